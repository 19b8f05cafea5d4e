//! The three styles of the text notation, its warnings and its errors.

use gramlab::{Grammar, ReadOptions, SymbolRef};

/// Every rule, with its terminals in quotes.
pub(crate) fn rules(grammar: &Grammar) -> String {
    let symbol = |symbol| match symbol {
        SymbolRef::Terminal(name) => format!(" '{name}'"),
        SymbolRef::Variable(name) => format!(" {name}"),
    };
    let rules =
        grammar.rules().map(|rule| format!("{}:{}", rule.lhs(), rule.rhs().map(symbol).collect::<String>()));
    rules.collect::<Vec<_>>().join("; ")
}

#[test]
fn grammars_are_read_as_they_are_meant_and_print_back() {
    let cases = [
        ("X→0X1|01", "X: '0' X '1'; X: '0' '1'"),
        ("X -> 0 X 1 | 01", "X: '0' X '1'; X: '0' '1'"),
        ("L => L,num | num", "L: L ',' 'num'; L: 'num'"),
        ("P ⇒ P₁P' \nP₁ ⇒ p\nP' ⇒ Λ", "P: P₁ P'; P₁: 'p'; P':"),
        ("loop -> while c do loop | x := x", "loop: 'while' 'c' 'do' loop; loop: 'x' ':=' 'x'"),
        ("<a b> ::= <a b>c | eps", "a b: a b 'c'; a b:"),
        ("<if> ::= if <if> | x", "if: 'if' if; if: 'x'"),
        ("NP-SBJ -> 'the' NP-SBJ | \"o'clock\" # rare", "NP-SBJ: 'the' NP-SBJ; NP-SBJ: 'o'clock'"),
        ("list\n  : list 'x'\n  |\n  ;", "list: list 'x'; list:"),
        ("(1) S -> aB, B -> b", "S: 'a' B; B: 'b'"),
        ("R = {\n  S → aB,\n  B → b\n}", "S: 'a' B; B: 'b'"),
        ("G = ({S}, {a}, {S → aS, S → a}, S)", "S: 'a' S; S: 'a'"),
        ("V = {S, B}\nS = aB\nB = b", "S: 'a' B; B: 'b'"),
        ("S -> aB |\n     b\nB -> b\n  -> c", "S: 'a' B; S: 'b'; B: 'b'; B: 'c'"),
        ("𝑆\u{A0}⟶ 𝑎𝑆 ∣ 𝜖\r𝑆 –> （𝑆）", "S: 'a' S; S:; S: '(' S ')'"),
        ("S -> '’' S | “’”", "S: '’' S; S: '’'"),
        (r"\[ S \to \{ S \} S^{\prime} \quad S' \to \lambda \]", "S: '{' S '}' S'; S':"),
        (r"$\langle e \rangle \to \texttt{not}\ \langle e \rangle \mid x$", "e: 'not' e; e: 'x'"),
        (r"s -> '\' s | '\'' | '\u{e9}'", r"s: '\' s; s: '''; s: 'é'"),
        ("S -> 'a' S [0.4] | 'b' [0.6]", "S: 'a' S; S: 'b'"),
        ("a) S -> aB\n(ii) B -> b | ℇ", "S: 'a' B; B: 'b'; B:"),
        ("S \u{F0AE} aS \u{F07C} \u{F065}", "S: 'a' S; S:"),
        ("Rules:\nS = aS | b", "S: 'a' S; S: 'b'"),
        ("%lexer chars\ns -> %i'”a'", "s: %i'”a'; %i'”a': '”' '[Aa]'"),
        ("E -> E%E | i", "E: E '%' E; E: 'i'"),
        ("%start S", ""),
        ("%start s\ns:\nt: 'a'", "s:; t: 'a'"),
        (r"s -> 'a' /[^\x{0}-\x{10FFFF}]/", r"s: 'a' /[^\x{0}-\x{10FFFF}]/"),
    ];
    for (text, expected) in cases {
        let grammar: Grammar = text.parse().unwrap();
        assert_eq!(rules(&grammar), expected, "{text:?}");
        assert_eq!(rules(&grammar.to_string().parse().unwrap()), expected, "{text:?}, printed as {grammar}");
    }
}

#[test]
fn a_doubtful_reading_names_the_other() {
    let cases = [
        ("S -> aS | @", "ReadOptions::epsilon"),
        ("S -> aS | e", "ReadOptions::epsilon"),
        ("list -> x list | null", "ReadOptions::epsilon"),
        ("S -> aS / b", "ReadOptions::separator"),
        ("S -> a | b | … | z", "not as a range"),
        ("<call> ::= f [ <call> ]", "EBNF"),
        ("S -> aA.\nA -> b.", "ends every line"),
        ("S -> aA A -> b", "line break"),
        ("<s> ::= a S", "bare capital"),
        ("S -> if aSb | c", "Notation::Compact"),
        ("S -> 'a' (S) | 'b'", "group nothing"),
        ("%left '+'\n%right '+'\nE -> E '+' E | 'a'", "which this one replaces"),
        ("stmt -> do stmnt | x", "`stmt`"),
        ("S -> a | a", "twice"),
        ("S -> 'cafÃ©'", "Windows-1252"),
        ("Homework\nS -> a", "Homework"),
        ("(a) S -> a\n(b) S -> b", "`(b)` is no rule"),
        ("S -> 'a' Semi", "has no rules"),
        ("Grammar:\nS = aSb | ab", "`Grammar:` is no rule"),
        ("S -> aSb | null", r#"epsilon("null")"#),
        ("S -> aSb | <empty>", r#"epsilon("<empty>")"#),
        (r"S -> aSb | \epsilon", "ReadOptions::epsilon"),
        ("S -> aSb | E", r#"epsilon("E")"#),
        ("Expr -> Expr + Term | term\nTerm -> x", "`Term`"),
        ("Stmt -> if c then stmt | go", "`Stmt`"),
        ("%left '+'\nE -> E + E | 'a'", "write '+'"),
        ("E -> E*E | 'a'", "write '*'"),
        ("S -> aSb | 'c'", "put spaces"),
        ("s -> asb | ab", "put spaces"),
        ("s -> aSb | ε", "put spaces"),
        ("<S> -> aSb | ab", "put spaces"),
        ("S → aSb, S → λ.", "final `.`"),
        ("S → aSb,\nS → λ", "ends every line"),
        ("T → o; T -> b", "second arrow"),
        ("S ->\n  | a\n  | b", "empty alternative"),
        ("T → T * F | F   (4.1)\nF → a", "numbers the rule"),
        ("E -> E+E | int", "Notation::Spaced"),
        (r"S \to a S \mid b % note", "comment"),
        ("D -> [0-9]", "not as a range"),
        ("D -> 0|1|..|9", "not as a range"),
        ("D -> 0 | . . . | 9", "not as a range"),
        ("S -> aSb | Ab\nAb -> bA\nA -> a", "not context-free"),
    ];
    for (text, expected) in cases {
        let warnings: String =
            text.parse::<Grammar>().unwrap().warnings().iter().map(ToString::to_string).collect();
        assert!(warnings.contains(expected), "{text:?} gives {warnings}");
    }
    for clean in [
        "E -> E+T | T\nT -> T/F | F\nF -> (E) | id",
        "S -> [S] | {S} | SS | ε",
        "stmt -> if cond then stmt | go",
        "%left '+' '+'\nE -> E '+' E | 'a'",
        "Phrase -> Noun | If\nNoun -> noun | dog\nIf -> if Noun then Phrase",
        "E -> TEp\nEp -> +TEp | ε\nT -> a",
        "N -> D.D | D.\nD -> 0 | (1)",
        "s -> a+ a* 'b'\na -> 'a'",
        "list:\n  | list 'x'\n  ;",
        "json -> null | [ json ]\nnull -> n",
    ] {
        assert_eq!(clean.parse::<Grammar>().unwrap().warnings().len(), 0, "{clean:?}");
    }
}

#[test]
fn every_error_of_a_file_is_reported_with_its_place() {
    let error = ReadOptions::new()
        .file_name("g.txt")
        .read("s -> 'a' (\nnonsense\nt u -> 'b'\n%colour red\nv -> 'c")
        .unwrap_err();
    let lines = error
        .diagnostics()
        .iter()
        .filter(|fault| fault.is_error())
        .map(|fault| fault.location().unwrap().line());
    assert_eq!(lines.collect::<Vec<_>>(), [1, 3, 4, 5]);
    assert!(error.to_string().contains("g.txt:3:1") && error.to_string().contains("not context-free"));
}

#[test]
fn options_override_the_guesses() {
    let read = |options: ReadOptions, text| rules(&options.read(text).unwrap());
    assert_eq!(read(ReadOptions::new().separator("or"), "s -> x s or y"), "s: 'x' s; s: 'y'");
    assert_eq!(read(ReadOptions::new().epsilon("e"), "S -> aS | e"), "S: 'a' S; S:");
    assert_eq!(read(ReadOptions::new().notation(gramlab::Notation::Spaced), "S -> aSb"), "S: 'aSb'");
}

#[test]
fn bytes_are_decoded_as_people_save_them() {
    let text = "S → é";
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>();
    let utf32 = format!("\u{FEFF}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    for bytes in [
        utf32,
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        [&b"\xEF\xBB\xBF"[..], text.as_bytes()].concat(),
    ] {
        assert_eq!(gramlab::decode(&bytes), text);
    }
    assert!("\0\u{1}\u{2}".parse::<Grammar>().unwrap_err().to_string().contains("binary"));
}

#[test]
fn a_left_side_in_brackets_is_no_bullet() {
    for text in ["S -> (np)\n(np) -> john", "S -> [1]\n[1] -> a", "S -> (x)\n(x) -> a"] {
        assert!(text.parse::<Grammar>().unwrap_err().message().contains("not one variable"), "{text:?}");
    }
}
