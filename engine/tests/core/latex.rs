//! The LaTeX that gramlab writes reads back as the same grammar, and keeps users' text as text.

use std::collections::BTreeSet;

use gramlab::{Format, Grammar, ReadOptions};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// What names and terminals are made of: all that means something to LaTeX or to the notation.
const PIECES: &[&str] = &[
    "a",
    "B",
    "S",
    "1",
    "_",
    "'",
    "\"",
    "|",
    "$",
    "&",
    "\\",
    "{",
    "}",
    " ",
    "ε",
    "λ",
    "→",
    "->",
    "::=",
    "%",
    "#",
    "~",
    "^",
    "<",
    ">",
    "`",
    "**",
    "/",
    ";",
    "(",
    "[",
    "-",
    "\n",
    "\t",
    "\\n",
    "\u{301}",
    "\u{202E}",
    "’",
    "𝑆",
    "eps",
    "\\end{array}",
    "\\\\",
    "% gramlab: ",
    "%%",
    "grammar G;",
    "{% id %}",
];

fn escaped_text(rng: &mut ChaCha8Rng) -> String {
    let pieces = rng.random_range(1..=3);
    let text: String = (0..pieces).map(|_| *PIECES.choose(rng).unwrap()).collect();
    text.escape_unicode().to_string()
}

/// Draws a grammar in the quoted style. Half of them have only rules.
fn draw_grammar(rng: &mut ChaCha8Rng) -> String {
    let mut variables = vec!["S".to_owned(), "T_1'".to_owned(), "<NP-SBJ>".to_owned()];
    variables.extend((0..2).map(|_| format!("<{}>", escaped_text(rng))));
    let mut symbols = variables.clone();
    symbols.extend((0..5).map(|_| format!("'{}'", escaped_text(rng))));
    let mut operators = vec![""];
    let mut notes = vec![""];
    let mut text = format!("%start {}\n", variables.choose(rng).unwrap());
    if rng.random() {
        text += "%left '+' '|'\n%right NEG\n";
        operators.extend(["", "", "*", "+", "?", "{2,3}"]);
        notes.extend([" %prec NEG", " %name Sum", " %action 'z'", " %rank 2 left"]);
        symbols.extend(["('+' | S 'x')", "%i'key'", "/[%{&]/"].map(str::to_owned));
        text += *["%lexer chars\n", "%lexer exact\n", "%lexer contextual\n", ""].choose(rng).unwrap();
        if !text.contains("chars") {
            text += "NUM = /[0-9]+\\$?/ %priority 2\n%token <odd token>\n%skip /\\s+|%[^\\n]*/\n";
            symbols.extend(["NUM", "<odd token>", "%eof"].map(str::to_owned));
        }
    }
    for _ in 0..rng.random_range(0..12) {
        text += &format!("{} ->", variables.choose(rng).unwrap());
        for _ in 0..rng.random_range(0..6) {
            text += &format!(" {}{}", symbols.choose(rng).unwrap(), operators.choose(rng).unwrap());
        }
        text += &format!("{}\n", notes.choose(rng).unwrap());
    }
    text
}

/// Returns all that a grammar says: its start symbol and its lines in the quoted style, in any order.
fn content(grammar: &Grammar) -> (String, BTreeSet<String>, Vec<String>) {
    let rules = super::notation::rules(grammar).split("; ").map(str::to_owned).collect();
    let text = grammar.to_string();
    let declarations =
        text.lines().filter(|line| line.starts_with(['%', 'N']) && !line.starts_with("NP-SBJ"));
    let mut directives: Vec<String> =
        declarations.filter(|line| !line.starts_with("%start")).map(str::to_owned).collect();
    for note in ["%prec NEG", "%name Sum", "%action", "%rank 2 left"] {
        directives.push(format!("{note} {}", text.matches(note).count()));
    }
    (grammar.start().to_owned(), rules, directives)
}

/// Asserts that LaTeX would meet only gramlab's own commands, balanced braces, and rows of three cells.
fn assert_well_formed(latex: &str) {
    const COMMANDS: &str = "begin end rightarrow mid varepsilon emptyset texttt textit textsf textrm textsl \
                            textbackslash textasciitilde textasciicircum textless textgreater textbar";
    let lines = latex.lines().map(|line| line.split_once("% gramlab: ").map_or(line, |(code, _)| code));
    let code = lines.collect::<Vec<_>>().join("\n");
    let mut chars = code.chars().peekable();
    let mut depth = 0_usize;
    let mut cell_borders = 0;
    while let Some(c) = chars.next() {
        match c {
            '\\' if chars.peek().unwrap().is_ascii_alphabetic() => {
                let name: String = std::iter::from_fn(|| chars.next_if(char::is_ascii_alphabetic)).collect();
                assert!(COMMANDS.split(' ').any(|known| known == name), "{name} in {latex}");
            }
            '\\' => assert!("{}$&#%_ ;\\[]".contains(chars.next().unwrap()), "{latex}"),
            '{' => depth += 1,
            '}' => depth = depth.checked_sub(1).unwrap(),
            '&' => cell_borders += 1,
            '^' | '_' => assert_eq!(depth, 0, "{latex}"),
            _ => assert!(!"$#%~".contains(c) && (c == '\n' || !c.is_control()), "{latex}"),
        }
    }
    assert_eq!(depth, 0, "{latex}");
    assert_eq!(cell_borders, 2 * code.matches("\\rightarrow").count(), "{latex}");
    // A blank line would end the formula.
    assert!(latex.lines().all(|line| !line.trim().is_empty()), "{latex}");
}

#[test]
fn any_grammar_reads_back_from_latex() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for _ in 0..400 {
        let text = draw_grammar(&mut rng);
        let grammar: Grammar = text.parse().unwrap_or_else(|error| panic!("{text}\n{error}"));
        let latex = grammar.write(Format::Latex).unwrap().to_string();
        assert_well_formed(&latex);
        for name in ["g.tex", "pasted"] {
            let read = ReadOptions::new().file_name(name).read(&latex);
            let read = read.unwrap_or_else(|error| panic!("{latex}\n{error}"));
            assert_eq!(content(&read), content(&grammar), "{latex}");
        }
    }
}

#[test]
fn plain_rules_need_no_comments() {
    let grammar: Grammar = "S -> aSb | T_1\nT_1 -> ε".parse().unwrap();
    let expected = r"\[
\begin{array}{rcl}
  S & \rightarrow & \texttt{a} \; S \; \texttt{b} \mid T_{1} \\
  T_{1} & \rightarrow & \varepsilon
\end{array}
\]
";
    assert_eq!(grammar.write(Format::Latex).unwrap().to_string(), expected);
}

#[test]
fn an_array_that_a_person_wrote_or_edited_is_read_as_it_looks() {
    let array = r"\begin{array}{rcl} E & \rightarrow & ( \; E \; ) \mid a \end{array}";
    assert_eq!(super::notation::rules(&array.parse().unwrap()), "E: '(' E ')'; E: 'a'");
    let edited: Grammar = format!("% gramlab: %left '+'\n{array}").parse().unwrap();
    assert!(edited.warnings()[0].message().contains("ignored"));
}

#[test]
fn what_looks_like_latex_inside_a_quoted_terminal_is_text() {
    let cases = [
        ("%lexer chars\ns -> %i'a$\\\\b'", r"A$\b"),
        (r"s -> ('$\\a')+", r"$\a$\a"),
        ("%fields\ns -> sign:'$\\\\a'", r"$\a"),
    ];
    for (text, input) in cases {
        let grammar: Grammar = text.parse().unwrap();
        assert_eq!(gramlab::Parser::new(&grammar).unwrap().count(input).unwrap(), 1, "{text}");
    }
}
