use gramlab::{Backend, Budget, Count, Format, Grammar, Parser, ReadOptions};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{brackets, parser};

/// `+ * <` are infix, `- ~` prefix and `! ?` postfix. Each operator has a level and a directive.
type Levels = Vec<(char, usize, &'static str)>;

/// What Yacc's parser does, written as an operator-precedence parser.
fn shift_reduce(levels: &Levels, input: &str) -> Option<String> {
    let level =
        |operator: char| levels.iter().find(|level| level.0 == operator).map(|level| (level.1, level.2));
    let (mut operators, mut operands) = (Vec::new(), Vec::<String>::new());
    for next in input.chars().chain(['$']) {
        while let Some(&top) = operators.last().filter(|_| !"n-~".contains(next)) {
            match (level(top)?, level(next)) {
                ((own, _), Some((other, _))) if own < other => break,
                ((own, "%right"), Some((other, _))) if own == other => break,
                ((own, "%nonassoc"), Some((other, _))) if own == other => return None,
                _ => operators.pop(),
            };
            let right = operands.pop()?;
            let left = if "-~".contains(top) { String::new() } else { operands.pop()? + " " };
            operands.push(format!("[{left}{top} {right}]"));
        }
        match next {
            'n' => operands.push("n".to_owned()),
            '!' | '?' => *operands.last_mut()? = format!("[{} {next}]", operands.last()?),
            _ => operators.push(next),
        }
    }
    operands.pop()
}

#[test]
fn the_one_tree_left_is_the_one_that_yacc_builds() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..60 {
        let mut operators: Vec<char> = "+*<-~!?".chars().collect();
        operators.shuffle(&mut rng);
        let (mut text, mut levels) = (String::new(), Levels::new());
        for (index, group) in operators.chunks(rng.random_range(1..=3)).enumerate() {
            let directive = *["%left", "%right", "%nonassoc"].choose(&mut rng).unwrap();
            text += &format!("{directive}{}\n", group.iter().map(|c| format!(" '{c}'")).collect::<String>());
            levels.extend(group.iter().map(|&c| (c, index, directive)));
        }
        text += "e -> e '+' e | e '*' e | e '<' e | '-' e | '~' e | e '!' | e '?' | 'n'";
        let parser = parser(&text, Backend::Both);
        assert_eq!(parser.warnings().len(), 0, "{text}");
        for _ in 0..30 {
            let mut pick = |options: &[&'static str]| *options.choose(&mut rng).unwrap();
            let mut operand = || {
                [
                    pick(&["+", "*", "<"]),
                    pick(&["", "", "-", "~", "-~"]),
                    "n",
                    pick(&["", "", "!", "?", "?!"]),
                ]
                .concat()
            };
            let input = &[operand(), operand(), operand(), operand()].concat()[1..];
            let tree = parser.parse(input).ok().map(|forest| brackets(forest.unique().unwrap().root()));
            assert_eq!(tree, shift_reduce(&levels, input), "{input} with\n{text}");
        }
    }
}

#[test]
fn precedence_reaches_through_other_variables() {
    let cases = [
        (
            "%left '+'\n%left '*'\ne -> sum | product | 'n'\nsum -> e '+' e\nproduct -> e '*' e",
            "n+n*n+n",
            "[[n + [n * n]] + n]",
        ),
        ("%left '+' '-'\ne -> e op e %prec '+' | 'n'\nop -> '+' | '-'", "n-n+n", "[[n - n] + n]"),
        (
            "%nonassoc LOW\n%nonassoc 'e'\ns -> 'i' s tail | 's'\ntail -> ε %prec LOW | 'e' s",
            "iises",
            "[i [i s [e s]]]",
        ),
        ("%left '+'\n%left 'r'\ns -> 'r' e\ne -> e '+' e | 'n'", "rn+n", "[r [n + n]]"),
        ("e -> e '^' e %rank 2 right | e '+' e %rank 1 left | 'n'", "n+n^n^n+n", "[[n + [n ^ [n ^ n]]] + n]"),
    ];
    for (grammar, input, expected) in cases {
        let parser = parser(grammar, Backend::Both);
        assert_eq!(brackets(parser.parse(input).unwrap().unique().unwrap().root()), expected, "{grammar}");
        assert_eq!(parser.warnings().len(), 0, "{grammar}");
    }
}

#[test]
fn a_conflict_of_another_kind_keeps_its_trees_and_is_named() {
    let parser = parser("%left 'a'\ns -> x 'a' | 'a' 'a' | 'a' 'a' 'c'\nx -> 'a'", Backend::Auto);
    assert_eq!([parser.count("aa").unwrap(), parser.count("aac").unwrap()], [2, 1]);
    assert!(parser.warnings()[0].message().contains("x -> 'a'"));
}

#[test]
fn a_lost_shift_is_lost_to_the_longer_rule_too() {
    // Bison's parser reduces `t n` before the `+`, and so never gets to the `c`.
    let text = "%left '+'\n%precedence 't'\n%precedence 'c'\ne -> e '+' e | 't' e | 't' e 'c' e | 'n'";
    let parser = parser(text, Backend::Both);
    assert_eq!(
        ["tn+ncn", "ttn+ncn", "tncn+n", "ttncn"].map(|input| parser.count(input).unwrap()),
        [0, 0, 1, 1]
    );
    assert_eq!(parser.warnings().len(), 0);
}

/// Three levels for the operators of the grammars below.
const LEVELS: &str = "%nonassoc '<'\n%left '+' '-'\n%right '*' '!'\n";

/// Inputs with three operands, and with signs before, between and after them.
fn expressions() -> Vec<String> {
    let infixes = ["+", "-", "*", "<", "+-", "*-", "*+", "!+"];
    let mut inputs = Vec::new();
    for (prefix, postfix) in [("", ""), ("-", ""), ("!", ""), ("+", ""), ("", "!"), ("", "<")] {
        for first in infixes {
            for second in infixes {
                inputs.push(format!("{prefix}n{first}n{second}n{postfix}"));
            }
        }
    }
    inputs
}

#[test]
fn operators_in_a_group_count_as_if_each_had_its_own_rule() {
    let cases = [
        ("e ('+' | '-') e", "e '+' e | e '-' e"),
        ("e ('+' | '*' | '<') e", "e '+' e | e '*' e | e '<' e"),
        ("e ('+' | ('*' | '<')) e", "e '+' e | e '*' e | e '<' e"),
        ("('-' | '!') e | e '*' e", "'-' e | '!' e | e '*' e"),
        ("e ('<' | '!') | e '+' e", "e '<' | e '!' | e '+' e"),
        ("e ('+' e | '*' e | '!')", "e '+' e | e '*' e | e '!'"),
        ("(e '+' | e '*' | '-') e", "e '+' e | e '*' e | '-' e"),
        (
            "('-' | '+') e %prec '!' | e ('+' | '*') e",
            "'-' e %prec '!' | '+' e %prec '!' | e '+' e | e '*' e",
        ),
        ("e ('+' | '*') ('-' | ε) e", "e '+' '-' e | e '+' e | e '*' '-' e | e '*' e"),
    ];
    let inputs = expressions();
    for (grouped, separate) in cases {
        let grammar = |rules| format!("{LEVELS}e -> 'n' | {rules}").parse::<Grammar>().unwrap();
        let counts = |grammar: &Grammar| -> Vec<Count> {
            let parser = Parser::new(grammar).unwrap();
            inputs.iter().map(|input| parser.count(input).unwrap()).collect()
        };
        let conflicts = |grammar: &Grammar| grammar.check(&Budget::new()).unwrap().shift_reduce_conflicts();
        let expected = counts(&grammar(separate));
        let grouped = grammar(grouped);
        assert_eq!(counts(&grouped), expected, "{grouped}");
        assert_eq!(conflicts(&grouped), conflicts(&grammar(separate)), "{grouped}");
        for format in [Format::Text, Format::Json, Format::Bison] {
            let written = grouped.write(format).unwrap().to_string();
            assert_eq!(
                counts(&ReadOptions::new().format(format).read(&written).unwrap()),
                expected,
                "{written}"
            );
        }
        let repaired = grouped.disambiguate(&Budget::new()).unwrap();
        assert_eq!(counts(repaired.grammar()), expected, "{repaired}");
    }
}

#[test]
fn a_tree_keeps_the_node_of_a_group() {
    let parser = parser(&format!("{LEVELS}e -> e ('+' | '*') e | 'n'"), Backend::Both);
    let tree = parser.parse("n*n+n").unwrap().unique().unwrap();
    assert_eq!(brackets(tree.root()), "[[n * n] + n]");
    let group = tree.root().children().nth(1).unwrap();
    assert_eq!(group.name(), "('+' | '*')");
    assert_eq!(group.children().map(|leaf| leaf.text()).collect::<Vec<_>>(), ["+"]);
}

#[test]
fn a_rule_with_too_many_groups_keeps_them_and_is_named() {
    let parser = parser(&format!("{LEVELS}e -> {}", "('+' | '*') ".repeat(80)), Backend::Auto);
    assert_eq!(parser.count(&"+*".repeat(40)).unwrap(), 1);
    assert!(parser.warnings()[0].message().contains("the groups of this rule"));
}

#[test]
fn hundreds_of_levels_group_as_a_few_do() {
    // The bans of 300 operators do not fit the sets that lie inline.
    for count in [3, 300] {
        let levels: String = (0..count).map(|level| format!("%left 'o{level}'\n")).collect();
        let rules: String = (0..count).map(|level| format!("e 'o{level}' e | ")).collect();
        let parser = parser(&format!("{levels}e -> {rules}'n'"), Backend::Auto);
        let input = format!("n o{} n o0 n o1 n", count - 1);
        let tree = parser.parse(&input).unwrap().first().unwrap();
        assert_eq!(parser.count(&input).unwrap().to_string(), "1");
        assert_eq!(tree.root().children().nth(1).unwrap().name(), "o0");
    }
}
