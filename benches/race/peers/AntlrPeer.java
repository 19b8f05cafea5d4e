import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.runtime.tree.TerminalNode;

/**
 * Runs a parser that ANTLR has generated, with its default prediction, and prints the tree as an s-expression.
 *
 * <p>The arguments are the lexer's class, the parser's class, the start rule and the input file. Nothing is printed
 * if the input has a syntax error.
 */
public final class AntlrPeer {
    private AntlrPeer() {}

    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        CharStream text = CharStreams.fromFileName(arguments[3], StandardCharsets.UTF_8);
        Lexer lexer = Class.forName(arguments[0])
                .asSubclass(Lexer.class)
                .getConstructor(CharStream.class)
                .newInstance(text);
        Parser parser = Class.forName(arguments[1])
                .asSubclass(Parser.class)
                .getConstructor(TokenStream.class)
                .newInstance(new CommonTokenStream(lexer));
        ParseTree tree = (ParseTree) parser.getClass().getMethod(arguments[2]).invoke(parser);
        if (parser.getNumberOfSyntaxErrors() == 0) {
            var sexp = new StringBuilder();
            appendTree(tree, parser.getRuleNames(), sexp);
            new PrintStream(System.out, true, StandardCharsets.UTF_8).println(sexp);
        }
    }

    /** Appends a space and the tree. The end of the input is left out. */
    private static void appendTree(ParseTree tree, String[] ruleNames, StringBuilder sexp) {
        if (tree instanceof TerminalNode leaf) {
            if (leaf.getSymbol().getType() != Token.EOF) {
                appendToken(leaf.getText(), sexp);
            }
            return;
        }
        sexp.append(" (").append(ruleNames[((ParserRuleContext) tree).getRuleIndex()]);
        for (int index = 0; index < tree.getChildCount(); index++) {
            appendTree(tree.getChild(index), ruleNames, sexp);
        }
        sexp.append(')');
    }

    /** Appends a space and the text as a JSON string. */
    private static void appendToken(String text, StringBuilder sexp) {
        sexp.append(" \"");
        for (char unit : text.toCharArray()) {
            if (unit == '"' || unit == '\\') {
                sexp.append('\\').append(unit);
            } else if (unit < ' ') {
                sexp.append(unit < 0x10 ? "\\u000" : "\\u00").append(Integer.toHexString(unit));
            } else {
                sexp.append(unit);
            }
        }
        sexp.append('"');
    }
}
