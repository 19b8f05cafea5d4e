//! Parsing tables, their traces, and grids.

use gramlab::internals::Grid;
use gramlab::{Backend, Budget, Class, Trace};
use serde_json::{Value, json};

use super::{grammar, parser};

const LAYERED: &str = "E -> E+T | T; T -> T*F | F; F -> (E) | a";
const GROUPED: &str = "%left '+' '-'\nE -> E ('+' | '-') E | 'a'";

fn trace(text: &str, input: &str, class: Class) -> Trace {
    parser(text, Backend::Auto).trace(input, class).unwrap()
}

fn table(text: &str, class: Class) -> Value {
    json!(grammar(text).table(class, &Budget::new()).unwrap())
}

#[test]
fn traces_are_those_of_the_textbooks() {
    let lines = |trace: Trace| -> Vec<String> {
        trace.steps().iter().map(|step| [step.stack(), step.input(), step.action()].join(" / ")).collect()
    };
    let predictive = [
        "$ S / a b $ / expand 1: S -> aSb",
        "$ b S a / a b $ / match a",
        "$ b S / b $ / expand 2: S -> ε",
        "$ b / b $ / match b",
        "$ / $ / accept",
    ];
    assert_eq!(lines(trace("S -> aSb | ε", "ab", Class::Ll1)), predictive);
    let shift_reduce = [
        "0 / a b $ / shift 1",
        "0 a 1 / b $ / shift 2",
        "0 a 1 b 2 / $ / reduce 2: S -> b",
        "0 a 1 S 4 / $ / reduce 1: S -> aS",
        "0 S 3 / $ / accept",
    ];
    assert_eq!(lines(trace("S -> aS | b", "ab", Class::Slr1)), shift_reduce);
}

#[test]
fn a_trace_says_why_it_stops_and_what_it_did_at_a_conflict() {
    let cases = [
        ("S -> aS | b", "aa", Class::Ll1, "error: expected a or b, found $"),
        ("S -> aS | b", "ba", Class::Lalr1, "error: expected $, found a"),
        ("S -> aS | b", "a?", Class::Lr1, "error: no terminal can be read here"),
        ("s -> 'a' 'b' %eof", "aab", Class::Ll1, "error: expected 'b', found 'a'"),
        ("S -> aS", "a", Class::Ll1, "the grammar has no sentence"),
        (LAYERED, "a", Class::Ll1, "E is left-recursive"),
        ("S -> ab | ac", "ac", Class::Ll1, "is a sentence all the same"),
        ("S -> iSA | a; A -> ε | eS", "iaea", Class::Ll1, "expand 4: A -> eS  (conflict: 3 or 4)"),
        ("E -> E+E | a", "a+a+a", Class::Lalr1, "shift 3  (conflict: s3 or r1)"),
        ("%left '+'\nE -> E '+' E | 'a'", "a+a+a", Class::Lalr1, "(precedence settles s3 or r1)"),
        (GROUPED, "a-a+a", Class::Lalr1, "reduce 2: E -> E '-' E  (precedence settles"),
        (GROUPED, "a", Class::Slr1, "Each operator of a group has a rule of its own"),
        ("%left '+'\nE -> E O E | 'a'\nO -> '+'", "a+a+a", Class::Lalr1, "the grammar's tree may differ"),
        ("%nonassoc '<'\nE -> E '<' E | 'a'", "a<a<a", Class::Lalr1, "'<' is not associative"),
        ("S -> ASa | Bb; A -> ε; B -> ε", "b", Class::Lalr1, "would repeat forever"),
        ("S -> Ax; B -> A; A -> B | a; S -> Cy; C -> A", "ay", Class::Lr0, "would repeat forever"),
    ];
    for (text, input, class, expected) in cases {
        let shown = trace(text, input, class).to_string();
        assert!(shown.contains(expected), "{text} on {input:?}:\n{shown}");
    }
}

#[test]
fn a_trace_follows_its_table_and_without_conflicts_agrees_with_the_parser() {
    let grammars = [
        "S -> aSb | ε",
        "S' -> S; S -> Sa | b",
        "S -> AAb; A -> a | ε",
        "S -> SS | a | ε",
        "%start z\ns -> 'a' s | 'b'\nz -> s\ns -> 'b' 'b'",
        "s -> 'a'* 'b' %eof",
        "S -> aS",
    ];
    for text in grammars {
        let parser = parser(text, Backend::Auto);
        for &class in Class::ALL {
            let table = table(text, class);
            let is_in_class = parser.grammar().check(&Budget::new()).unwrap().is_in(class);
            assert_eq!(table["conflicts"] == json!([]), is_in_class, "{class} of {text}");
            for input in ["", "a", "b", "ab", "ba", "bb", "aab", "aabb", "abx"] {
                let trace = parser.trace(input, class).unwrap();
                if is_in_class {
                    assert_eq!(trace.is_accepted(), parser.recognize(input).is_ok(), "{text}:\n{trace}");
                }
                follows_table(&trace, &table);
            }
        }
    }
}

/// Each action is in the cell that its step names, and the pops and pushes rebuild each stack.
fn follows_table(trace: &Trace, table: &Value) {
    let json = json!(trace);
    let mut stack = json["stack"].as_array().unwrap().clone();
    for (step, json) in trace.steps().iter().zip(json["steps"].as_array().unwrap()) {
        let mut words = Vec::new();
        for entry in &stack {
            words.extend(entry["symbol"].as_str().map(str::to_owned));
            words.extend(entry["state"].as_u64().map(|state| state.to_string()));
        }
        assert_eq!(words.join(" "), step.stack());
        stack.truncate(stack.len() - json["pop"].as_u64().unwrap() as usize);
        stack.extend(json["push"].as_array().unwrap().iter().cloned());

        if let (Some(action), Some(column)) = (step.table_action(), json["cell"][1].as_str()) {
            let row =
                table["rows"].as_array().unwrap().iter().find(|row| row["name"] == json["cell"][0]).unwrap();
            assert!(row["cells"][column].as_array().unwrap().contains(&json!(action.to_string())), "{trace}");
        }
    }
}

#[test]
fn a_trace_grows_with_its_input_and_no_faster() {
    for class in [Class::Ll1, Class::Lalr1] {
        let size =
            |n: usize| trace("S -> aSb | ε", &("a".repeat(n) + &"b".repeat(n)), class).to_string().len();
        assert!(size(800) < 5 * size(200), "{class}");
    }
}

#[test]
fn an_augmented_grammar_gets_the_table_of_the_plain_one() {
    let cells = |table: &Value| -> Vec<Value> {
        table["rows"].as_array().unwrap().iter().map(|row| row["cells"].clone()).collect()
    };
    let augmented = format!("E' -> E; {LAYERED}");
    for class in [Class::Lr0, Class::Slr1, Class::Lalr1, Class::Lr1] {
        let given = table(&augmented, class);
        let plain = table(LAYERED, class);
        assert_eq!(cells(&given), cells(&plain), "{class}");
        assert_eq!(given["rules"], plain["rules"]);
        assert_eq!(given["numbered_rules"][0]["text"], "E' -> E");
    }
    let picture = grammar(&augmented).automaton(&Budget::new()).unwrap().to_dot();
    assert!(picture.contains("State 11") && !picture.contains("State 12") && !picture.contains("$accept"));
    // Bison adds its own rule in any case.
    assert_eq!(cells(&table("%%\ntop: s; s: 'x' s | 'y';", Class::Lalr1)).len(), 6);
}

#[test]
fn cyk_takes_a_grammar_in_normal_form_as_it_is() {
    let table = parser("S -> PQ; P -> x; Q -> y; R -> PQ", Backend::Auto).cyk_table("xy").unwrap();
    assert_eq!(table.variables(0..2).collect::<Vec<_>>(), ["S", "R"]);
}

#[test]
fn the_views_supply_the_end_of_the_input() {
    let parser = parser("s -> 'a' %eof", Backend::Auto);
    assert_eq!(json!(parser.cyk_table("a").unwrap())["accepted"], true);
    assert_eq!(json!(parser.earley_sets("a").unwrap())["spans"], json!([[0, 1], [1, 1]]));
}

#[test]
fn an_earley_item_names_the_one_that_added_it() {
    let sets = json!(parser("S -> aS | b", Backend::Auto).earley_sets("ab").unwrap());
    let expected = json!([
        {"item": "S -> b •", "origin": 1, "by": "scan", "source": 2, "rule": 1, "position": 1},
        {"item": "S -> a S •", "origin": 0, "by": "complete", "source": 0, "rule": 0, "position": 2},
    ]);
    assert_eq!(sets["sets"][2], expected);
}

#[test]
fn the_automaton_honours_the_precedence_of_operators_in_groups() {
    let text = "%left '+' '-'\ne -> e ('+' | '-') e | 'n'";
    let picture = grammar(text).automaton(&Budget::new()).unwrap().to_dot();
    assert!(picture.contains("precedence settles") && !picture.contains("shift/reduce"), "{picture}");
}

#[test]
fn users_text_stays_text_in_every_grid() {
    for literal in ["|", "\\|", "`<b>`", "\\input{x}", "&%$#_^~", "a\nb", "[x](y)"] {
        let rules = json!({"start": "S", "rules": [{"lhs": "S", "rhs": [{"t": literal}]}]});
        let parser = parser(&rules.to_string(), Backend::Auto);
        let mut grids = parser.grammar().check(&Budget::new()).unwrap().grids();
        for &class in Class::ALL {
            grids.extend(parser.grammar().table(class, &Budget::new()).unwrap().grids());
            grids.extend(parser.trace(literal, class).unwrap().grids());
        }
        grids.extend(parser.cyk_table(literal).unwrap().grids());
        grids.extend(parser.earley_sets(literal).unwrap().grids());
        grids.extend(parser.token_table(literal).unwrap().grids());
        for grid in &grids {
            keeps_its_shape(grid);
        }
    }
}

#[test]
fn a_wide_grid_is_made_to_fit_the_page_in_latex() {
    let latex = |input| trace(LAYERED, input, Class::Slr1).grids()[0].to_latex();
    let cases = [("a", false, false), ("a*(a+a)+a*a", true, false), ("((((((((a+a))))))))", true, true)];
    for (input, is_small, has_broken_cells) in cases {
        assert_eq!(latex(input).contains("\\footnotesize"), is_small, "{input}");
        assert_eq!(latex(input).contains("\\parbox"), has_broken_cells, "{input}");
    }

    // Thirty columns are divided among tabulars, each of which names the row.
    let words: Vec<String> = (0..30).map(|number| format!("'word{number}'")).collect();
    let wide = grammar(&format!("s -> {}", words.join(" | "))).table(Class::Ll1, &Budget::new()).unwrap();
    let latex = wide.grids()[1].to_latex();
    let tabulars = latex.matches("\\begin{tabular}").count();
    assert!(tabulars > 1 && latex.matches("\\texttt{s} &").count() == tabulars, "{latex}");
    assert!(words.iter().all(|word| latex.matches(word).count() == 1), "{latex}");
}

#[test]
fn latex_has_commands_for_the_usual_signs_and_says_what_others_need() {
    let latex = |text| grammar(text).sets_grid(&Budget::new()).unwrap().to_latex();
    let logic = latex("S -> S∧S | α");
    assert!(logic.is_ascii() && logic.contains("$\\wedge$") && logic.contains("$\\alpha$"), "{logic}");
    assert!(!latex("S -> é").contains("XeLaTeX"));
    for text in ["S -> 字", "S -> 'się'", "S -> '«'"] {
        assert!(latex(text).starts_with("% Some symbols may need XeLaTeX"), "{text}");
    }
}

fn keeps_its_shape(grid: &Grid) {
    let unescaped = |line: &str, sign: char| {
        line.replace("\\\\", "").replace(&format!("\\{sign}"), "").matches(sign).count()
    };
    let columns = grid.headings().len();

    let markdown = grid.to_markdown();
    let lines: Vec<&str> = markdown.lines().filter(|line| line.starts_with('|')).collect();
    assert_eq!(lines.len(), grid.rows().len() + 2, "{markdown}");
    assert!(lines.iter().all(|line| unescaped(line, '|') == columns + 1), "{markdown}");
    assert!(!markdown.contains("<b>"), "{markdown}");

    let latex = grid.to_latex();
    assert!(latex.is_ascii() && !latex.contains("\\input"), "{latex}");
    for line in latex.lines().filter(|line| line.ends_with("\\\\")) {
        assert_eq!(unescaped(line, '&'), columns - 1, "{line}");
        assert_eq!(unescaped(line, '%') + unescaped(line, '#') + unescaped(line, '_'), 0, "{line}");
    }
}
