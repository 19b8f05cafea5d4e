//! Recognizes the syntax of tools that gramlab cannot read, in a whole file or in a few pasted rules.
//!
//! The text notation would take such a file, make terminals of its actions, and then give verdicts on a
//! grammar that nobody wrote. So the file is refused, in one message that names the tool.
//!
//! The signs are looked for in the file's *skeleton*: its text without comments, and with each string
//! emptied to `""` or `''`. That way no terminal of a quoted grammar can pass for one.

use std::cell::LazyCell;
use std::path::Path;

use super::arrow::FirstArrow;
use super::signs::{shows, shows_any};
use crate::base::{Diagnostic, Error, ErrorKind, Result, Setting};
use crate::read::Format;
use crate::read::text::notation::{LexemeKind, lex_quoted};

/// Another tool's syntax.
struct ForeignSyntax {
    /// What a file in it is, as the message says.
    description: &'static str,
    extensions: &'static [&'static str],
    /// Texts of which each sign holds one. They spare most grammars the regexes.
    hints: &'static [&'static str],
    /// Regexes that no text grammar matches.
    signs: &'static [&'static str],
}

impl ForeignSyntax {
    fn is_hinted_at(&self, text: &str) -> bool {
        self.hints.iter().any(|hint| text.contains(hint))
    }

    fn shows_in(&self, text: &str) -> bool {
        self.is_hinted_at(text) && shows_any(text, self.signs)
    }
}

const TREE_SITTER: ForeignSyntax = ForeignSyntax {
    description: "a Tree-sitter grammar",
    extensions: &[],
    hints: &["grammar", "\"type\""],
    signs: &[r"^(module\.exports *=|export default) *grammar *\(", r#""type": *"(SEQ|CHOICE|SYMBOL)""#],
};

const PEG: ForeignSyntax = ForeignSyntax {
    description: "a PEG",
    extensions: &["peg", "pegjs", "peggy", "ohm", "leg"],
    hints: &["<-", "←"],
    // The bytes are those of `←`.
    signs: &[r"^\w+\s*(<-|\xE2\x86\x90)\s"],
};

const FLEX: ForeignSyntax = ForeignSyntax {
    description: "a Lex or Flex scanner",
    extensions: &["l", "ll", "lex", "flex"],
    hints: &["%option "],
    signs: &[r"^%option "],
};

const JAVACC: ForeignSyntax = ForeignSyntax {
    description: "a JavaCC grammar",
    extensions: &["jj", "jjt"],
    hints: &["PARSER_BEGIN"],
    signs: &[r"^PARSER_BEGIN\("],
};

const XTEXT: ForeignSyntax = ForeignSyntax {
    description: "an Xtext or Langium grammar",
    extensions: &["xtext", "langium"],
    hints: &[],
    signs: &[],
};

const PEST: ForeignSyntax = ForeignSyntax {
    description: "a pest grammar (a PEG)",
    extensions: &["pest"],
    hints: &["{"],
    signs: &[
        // `name = @{`
        r"^[ \t]*\w+\s*=\s*[_@$!]\{",
        // `name = { a ~ b }`, but not the set of rules in `P = { S -> a ~ b }`
        r#"^[ \t]*\w+\s*=\s*\{[\w\s"'|()*+?!&^.]*[\w"')*+?]\s*~\s*[\w"'(!&^]"#,
        // `name = { ASCII_DIGIT+ }`, `name = { '0'..'9' }`
        r#"^[ \t]*\w+\s*=\s*\{[\w\s"'|()*+?]*(\bASCII_[A-Z]+|'' *\.\. *'')[^{}]*\}[ \t]*$"#,
        // Several rules, each with braces around all of its right side
        r#"\A(\s*\w+\s*=\s*\{[\w\s"'|()*+?^]*\})+\s*\w+\s*=\s*\{[\w\s|()*+?^]*""[\w\s"'|()*+?^]*\}\s*\z"#,
        r#"\A\s*\w+\s*=\s*\{[\w\s|()*+?^]*""[\w\s"'|()*+?^]*\}(\s*\w+\s*=\s*\{[\w\s"'|()*+?^]*\})+\s*\z"#,
    ],
};

const LALRPOP: ForeignSyntax = ForeignSyntax {
    description: "a LALRPOP grammar",
    extensions: &["lalrpop"],
    hints: &["=>", "grammar", "pub", "};", ">;"],
    signs: &[
        // `grammar;`, `grammar<'input>(scale: i32);`
        r"^[ \t]*grammar(<[^\n]*)?(\([^\n]*\))?;",
        // `pub Expr: i32 =`
        r"^[ \t]*pub(\(\w+\))? +\w+(<[\w, ]+>)? *(:[^=\n]+= |= *[{<])",
        // `Num: i32 = "1" =>`, `Op: Opcode = { "+" =>`
        r#"^[ \t]*\w+(<[\w, ]+>)? *:[^=\n|"]+=\s+(\{[^;{}]*|[^;{}\n]*)(""|\w>)\s*=>"#,
        // `<l:Expr> "+" <r:Term> =>`
        r#"<(mut )?[a-z_]\w*: ?[A-Z"r(@][^\n]*=>"#,
        // `=> Box::new(<>)`, `"+" => Op::Add`
        r#"=>[^\n]*\(<>\)|"" *=> *\w+::\w"#,
        // `Term = { Num, "(" <Expr> ")", };`, with a comma at its end or at the end of each line
        r#"^[ \t]*\w+(<[\w, ]+>)? *(:[^=\n|"]+)?= *\{[^;{}=]*(""[^;{}=]*,\s*|,\s*""[^;{}=]*,\s*|"" <\w+>[^;{}=]*)\};"#,
    ],
};

const LEMON: ForeignSyntax = ForeignSyntax {
    description: "a Lemon grammar",
    extensions: &["lemon"],
    hints: &["::="],
    signs: &[
        r"^[ \t]*%(token_type|token_prefix|extra_argument|syntax_error|parse_accept|parse_failure|start_symbol)\b",
        r"^[ \t]*%include\s*\{",
        // `%left PLUS MINUS.`
        r"^[ \t]*%(left|right|nonassoc)( +[A-Z_]+)+ *\.[ \t]*$",
        // `expr(A) ::= NUM(B).`
        r"^[ \t]*[a-z]\w*\(\w+\) *::=[\w\s()|]*\.",
        // `program ::= expr(A). { … }`, `expr ::= MINUS expr. [NOT]`
        r"^[ \t]*[a-z]\w* *::=([\w ()]*[\w)]| *)\.\s*(\{[^}]*[;=(]|\[[A-Z_]{2,}\])",
        // Several rules of one alternative each, with full stops, in which variables and tokens differ in case
        r"\A(\s*[a-z]\w* *::=( +\w+)* *\.)*\s*[a-z]\w* *::=( +\w+)* +[A-Z][A-Z_]+( +\w+)* *\.(\s*[a-z]\w* *::=( +\w+)* *\.)+\s*\z",
        r"\A(\s*[a-z]\w* *::=( +\w+)* *\.)+\s*[a-z]\w* *::=( +\w+)* +[A-Z][A-Z_]+( +\w+)* *\.\s*\z",
    ],
};

const HAPPY: ForeignSyntax = ForeignSyntax {
    description: "a Happy grammar",
    extensions: &["ly"],
    hints: &["%tokentype", "%monad", "%name", "::"],
    signs: &[
        r"^>?[ \t]*%(tokentype|monad) *\{",
        // `%name parse`, and then `%token` with a pattern in braces
        r"^%name +\w+(?s:.*)^%token\s+\S+\s+\{",
        // `Exp :: { Int }`
        r"^\w+ +:: *\{",
    ],
};

const JISON: ForeignSyntax = ForeignSyntax {
    description: "a Jison grammar",
    extensions: &["jison"],
    hints: &["%lex", "/lex", "%ebnf"],
    signs: &[r"^[ \t]*(%lex|/lex|%ebnf)[ \t]*$"],
};

const MENHIR: ForeignSyntax = ForeignSyntax {
    description: "a Menhir or ocamlyacc grammar",
    extensions: &["mly"],
    hints: &["%start", "%inline", "%public", "separated_", ":="],
    signs: &[
        // `%start <int> main`
        r"^[ \t]*%start *<[^\n]*> *[a-z]",
        r"^[ \t]*%(inline|public) +[a-z]",
        r"\bseparated_(nonempty_)?list\(",
        // `let expr :=`, in the newer syntax
        r"^let +[a-z]\w*(\([\w, ]*\))? *:=\s",
    ],
};

/// Rules whose actions show no more than the family of their tool.
const YACC_ACTIONS: &str = "a piece of a Bison, Yacc or Jison grammar, with actions";
const FUNCTIONAL_ACTIONS: &str = "a piece of a Happy, Menhir or ocamlyacc grammar, with actions";

const ALL: [&ForeignSyntax; 11] =
    [&TREE_SITTER, &PEG, &FLEX, &JAVACC, &XTEXT, &PEST, &LALRPOP, &LEMON, &HAPPY, &JISON, &MENHIR];

fn refusal(name: &str, description: &str) -> Error {
    // Flex files are read, but only beside a grammar.
    let is_scanner = description == FLEX.description;
    let verdict = if is_scanner { "not a grammar" } else { "and that format is out of gramlab's scope" };
    let mut message = Diagnostic::error(format!("`{name}` is {description}, {verdict}"));
    if description == YACC_ACTIONS {
        message.help("put a line with `%%` above the rules to read them as Bison's");
    }
    if is_scanner {
        message.suggest("give its Bison grammar instead, and this file with ", Setting::Scanner, "");
    }
    message
        .help("gramlab reads text, Bison, ABNF, EBNF, ANTLR 4, Lark, GBNF, nearley, JFLAP and its own JSON");
    message.suggest("if it is one of those, name it with ", Setting::ReadFormat, "");
    Error::new(ErrorKind::Invalid, message)
}

fn refuse_first_shown(name: &str, text: &str, syntaxes: &[&ForeignSyntax]) -> Result<()> {
    match syntaxes.iter().find(|syntax| syntax.shows_in(text)) {
        Some(syntax) => Err(refusal(name, syntax.description)),
        None => Ok(()),
    }
}

pub(super) fn refuse_by_extension(name: &str) -> Result<()> {
    let extension = Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match ALL.iter().find(|syntax| syntax.extensions.contains(&extension.as_str())) {
        Some(syntax) => Err(refusal(name, syntax.description)),
        None => Ok(()),
    }
}

/// Refuses a file that passes for Bison's. `has_extension` says whether its name does, or only its `%%`.
pub(super) fn refuse_relatives_of_yacc(name: &str, text: &str, has_extension: bool) -> Result<()> {
    if !text.lines().any(|line| line.trim_start().starts_with("%%")) {
        return refuse_first_shown(name, text, &[&LEMON, &HAPPY]);
    }
    refuse_first_shown(name, text, &[&JISON, &HAPPY])?;
    if has_extension {
        return Ok(());
    }
    refuse_first_shown(name, text, &[&FLEX, &MENHIR])?;
    // Only Bison's actions have `$$`, and only OCaml's comments begin with `(*`.
    if !text.contains("$$") && (shows(text, r"^[ \t]*\(\* ") || names_its_values(&skeleton(text))) {
        return Err(refusal(name, MENHIR.description));
    }
    Ok(())
}

/// Refuses a file that would otherwise be read in `format`.
pub(super) fn refuse_by_content(name: &str, text: &str, arrow: FirstArrow, format: Format) -> Result<()> {
    let has_text_arrow = arrow == FirstArrow::Text;
    if format == Format::Json {
        return refuse_first_shown(name, text, &[&TREE_SITTER]);
    }
    if !has_text_arrow {
        refuse_first_shown(name, text, &[&TREE_SITTER, &PEG, &FLEX, &JAVACC, &JISON])?;
    }
    // An arrow in an action may pass for that of a rule, so the first arrow rules out only some tools.
    let mut candidates = vec![&LALRPOP, &LEMON];
    if !has_text_arrow {
        candidates.extend([&PEST, &HAPPY, &MENHIR]);
    }
    let skeleton = LazyCell::new(|| skeleton(text));
    if candidates.iter().any(|syntax| syntax.is_hinted_at(text)) {
        refuse_first_shown(name, &skeleton, &candidates)?;
    }
    if format == Format::Text
        && arrow == FirstArrow::Other
        && text.contains(['{', '$'])
        && let Some(description) = describe_actions(&skeleton)
    {
        return Err(refusal(name, description));
    }
    Ok(())
}

/// Returns the text without comments, and with its strings and regexes emptied.
pub(super) fn skeleton(text: &str) -> String {
    let mut skeleton = String::with_capacity(text.len());
    for lexeme in lex_quoted(text) {
        skeleton.push_str(match lexeme.kind {
            LexemeKind::Quoted if lexeme.text.starts_with('"') => "\"\"",
            LexemeKind::Quoted | LexemeKind::Regex => "''",
            LexemeKind::Space => " ",
            _ => lexeme.text,
        });
    }
    skeleton
}

/// Says whose actions the rules have, if they are in Yacc's layout but without its `%%`.
fn describe_actions(skeleton: &str) -> Option<&'static str> {
    const IMPERATIVE: [&str; 2] = [
        // `{ $$ = $1; }`, `{ return $1; }`, `{ print(yytext); }`
        r"\{[^{}]*(\$\$ *=|return +\$\d|yytext|\$\d[^{}]*;\s*\})",
        // Jison's `-> $1 + $3`
        r"-> [^\n]*\$\d",
    ];
    const FUNCTIONAL: [&str; 2] = [
        // `{ Plus $1 $3 }`
        r"\s\{[^{}]*\$\d[^{}]*\}[ ;]*$",
        // `| PLUS { Add }` and `| MINUS { Sub }` on lines of their own
        r"^ *(\w+ *)?[|:][^\n{}|]* \{ [A-Z]\w* \} *\n *\|[^\n{}|]* \{ [A-Z]\w* \}[ ;]*$",
    ];
    if shows_any(skeleton, &IMPERATIVE) {
        Some(YACC_ACTIONS)
    } else if names_its_values(skeleton) {
        Some(MENHIR.description)
    } else if shows_any(skeleton, &FUNCTIONAL) || shows(skeleton, r"^%type *<") {
        Some(FUNCTIONAL_ACTIONS)
    } else {
        None
    }
}

/// Whether some alternative is like Menhir's `n = INT { Num n }`: its action uses a name that it binds.
fn names_its_values(skeleton: &str) -> bool {
    /// An alternative with more bindings is judged by its first ones, which keeps this linear.
    const MAX_BINDINGS: usize = 8;
    let is_separator = |c: char| !c.is_ascii_alphanumeric() && c != '_';
    for up_to_brace in skeleton.split('}') {
        let Some((rules, action)) = up_to_brace.split_once('{') else { continue };
        // The braces of `id = expr { , id = expr }` are EBNF, and those of `{ x = 1; }` a block.
        if action.contains(['=', ';']) || action.trim_start().starts_with([',', '\'', '"']) {
            continue;
        }
        let Some((_, alternative)) = rules.rsplit_once(['|', ':']) else { continue };
        let Some((bindings, _)) = alternative.rsplit_once('=') else { continue };
        for before_sign in bindings.split('=').take(MAX_BINDINGS) {
            let name = before_sign.trim_end().rsplit(is_separator).next().unwrap_or_default();
            if name.starts_with(|c: char| c.is_ascii_lowercase())
                && action.split(is_separator).any(|word| word == name)
            {
                return true;
            }
        }
    }
    false
}
