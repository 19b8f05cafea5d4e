use std::collections::HashSet;
use std::sync::mpsc;

use gramlab::{Backend, Budget, Cancel, Drawing, ErrorKind, Limit, ParserOptions, Tree};
use num_bigint::BigUint;

use crate::{brackets, grammar, parser};

const BACKENDS: [Backend; 3] = [Backend::Cyk, Backend::Earley, Backend::Auto];
const LAYERED: &str = "E -> E+T | T\nT -> T*F | F\nF -> (E) | a";

fn trees(parser: &gramlab::Parser, input: &str, most: usize) -> Vec<Tree> {
    parser.parse(input).unwrap().trees().take(most).collect::<Result<_, _>>().unwrap()
}

#[test]
fn trees_are_counted_on_the_grammar_as_written() {
    let cases = [
        ("S -> AA\nA -> a | ε", "a", "2"),
        ("S -> AAA\nA -> B | C\nB -> ε\nC -> ε", "", "8"),
        ("S -> S | a", "a", "infinite"),
        ("S -> SN | a\nN -> ε", "a", "infinite"),
        ("S -> a | Bb\nB -> B | b", "a", "1"),
        ("S -> NSb | a\nN -> n | ε", "nabb", "2"),
        ("S -> aSN | a\nN -> ε | M\nM -> ε", "aaaa", "8"),
        ("S -> aT | a\nT -> NS\nN -> ε | M\nM -> ε", "aaaa", "8"),
        ("S -> aS | Sa | a", "aaaaa", "16"),
        ("s -> 'a'* 'a'*", "aaa", "4"),
        ("s -> 'a'{2,4} 'a'{1,}", "aaaaa", "3"),
        ("s -> ('a' | ε)?", "", "2"),
        ("%lexer chars\ns -> /[a-z]/ | /[a-f]/", "c", "2"),
        ("S -> Sa", "a", "0"),
    ];
    for (grammar, input, expected) in cases {
        for backend in BACKENDS {
            let actual = parser(grammar, backend).count(input).unwrap().to_string();
            assert_eq!(actual, expected, "{backend:?}: {grammar:?} on {input:?}");
        }
    }
}

#[test]
fn sums_have_catalan_many_trees_across_word_boundaries() {
    let parsers = BACKENDS.map(|backend| parser("E -> E+E | a", backend));
    let mut catalan = BigUint::from(1_u8);
    for operands in 1..=129_u32 {
        if operands <= 40 || [63, 64, 65, 128, 129].contains(&operands) {
            let input = vec!["a"; operands as usize].join("+");
            for parser in &parsers {
                assert_eq!(
                    parser.count(&input).unwrap().to_string(),
                    catalan.to_string(),
                    "{operands} operands"
                );
            }
        }
        catalan = catalan * (4 * operands - 2) / (operands + 1);
    }
}

#[test]
fn every_backend_lists_the_same_different_trees() {
    let cases = [
        ("E -> E+E | a", "a+a+a+a+a", 14),
        ("S -> SS | (S) | ε", "()()", 50),
        ("S -> bSb | ab | A\nA -> ε | SSS", "babb", 50),
        ("S -> b | bB\nA -> aa | ε | baA\nB -> A | BAB | b", "bbbbb", 50),
        ("S -> aS | aT | a\nT -> aS", "aaaaaa", 8),
    ];
    for (grammar, input, expected) in cases {
        let [cyk, earley, auto] = BACKENDS.map(|backend| {
            trees(&parser(grammar, backend), input, 50).iter().map(Tree::to_json).collect::<Vec<_>>()
        });
        assert_eq!(earley.iter().collect::<HashSet<_>>().len(), expected, "{grammar:?}");
        assert_eq!((&cyk, &auto), (&earley, &earley), "{grammar:?}");
    }
}

#[test]
fn the_table_that_serves_long_input_gives_earleys_trees_and_messages() {
    let (auto, earley) = (parser(LAYERED, Backend::Auto), parser(LAYERED, Backend::Earley));
    let long = "(a + a) * a + ".repeat(2000);
    assert_eq!(trees(&auto, &format!("{long}a"), 2), trees(&earley, &format!("{long}a"), 2));
    for ending in ["", ")", "(a", "b"] {
        let [auto, earley] = [&auto, &earley]
            .map(|parser| parser.recognize(&format!("{long}{ending}")).unwrap_err().to_string());
        assert_eq!(auto, earley);
    }
}

#[test]
fn a_rejection_gives_the_place_and_what_could_come() {
    for backend in BACKENDS {
        let error =
            parser("E -> E+E | (E) | id | xU\nU -> Ux", backend).recognize("id +\n( + id)").unwrap_err();
        let rejection = error.rejection().unwrap();
        assert_eq!((rejection.location().line(), rejection.location().column()), (2, 3));
        assert_eq!(rejection.expected().collect::<Vec<_>>(), ["(", "id"]);
    }
    let says = |grammar, input| parser(grammar, Backend::Auto).recognize(input).unwrap_err().to_string();
    assert!(says("item -> 'x'\nlist -> item+", "x x").contains(r#"ReadOptions::start("list")"#));
    assert!(says("%lexer chars\ns -> 'x'", "x\n").contains("final newline"));
}

#[test]
fn the_end_of_the_input_closes_any_number_of_blocks() {
    let blocks = "block -> '{' block? ('}' | %eof)";
    // The longest input also pays for the LALR(1) table. CYK is left out there for its memory.
    let cases = [1, 16, 17, 18, 300].into_iter().flat_map(|open| BACKENDS.map(|backend| (open, backend)));
    for (open, backend) in cases.chain([(20_000, Backend::Earley), (20_000, Backend::Auto)]) {
        let forest = parser(blocks, backend).parse(&"{".repeat(open)).unwrap();
        let tree = forest.unique().unwrap();
        let terminals = tree.root().descendants().filter(|node| node.is_terminal()).count();
        assert_eq!(terminals, 2 * open, "{backend:?} with {open} open blocks");
    }
}

#[test]
fn the_end_of_the_input_is_supplied_only_until_there_is_a_sentence() {
    let cases = [("s -> 'a' %eof*", "1"), ("s -> 'a' %eof+", "1"), ("s -> 'a' %eof* 'b'", "0")];
    for (grammar, expected) in cases {
        for backend in BACKENDS {
            let count = parser(grammar, backend).count("a").unwrap();
            assert_eq!(count.to_string(), expected, "{backend:?}: {grammar:?}");
        }
    }
}

#[test]
fn supplying_the_end_of_the_input_stays_within_the_budget() {
    // The blanks cost nothing, but each allows one more end, and this grammar takes them all.
    let input = "a".to_owned() + &" ".repeat(400_000);
    for backend in BACKENDS {
        let parser = parser("s -> 'a' ends\nends -> %eof ends | 'b'", backend);
        let error = parser.with_budget(Budget::new().max_memory(1 << 20)).count(&input).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Memory), "{backend:?}: {error}");
    }
}

#[test]
fn a_very_deep_tree_is_built_printed_and_dropped() {
    let depth = 200_000;
    let nested = "(".repeat(depth) + "a" + &")".repeat(depth);
    for (grammar, input, backend) in [
        ("S -> (S) | a", &nested, Backend::Auto),
        ("S -> aSN | a\nN -> ε", &"a".repeat(depth + 1), Backend::Earley),
    ] {
        let tree = parser(grammar, backend).parse(input).unwrap().first().unwrap();
        assert_eq!(tree.to_json().matches(r#""n":"S""#).count(), depth + 1);
        assert!(tree.to_string().lines().count() < 300);
    }
}

#[test]
fn limits_are_errors_that_name_their_flag() {
    let doubling =
        (0..40).map(|i| format!("A{i} -> A{0} A{0}\n", i + 1)).collect::<String>() + "A40 -> ε | N\nN -> ε";
    let cases = [
        (
            "E -> E+E | a",
            "a+".repeat(10_000) + "a",
            Backend::Cyk,
            Budget::new().max_memory(1 << 20),
            "Budget::max_memory",
        ),
        (
            LAYERED,
            "(".repeat(200_000) + "a" + &")".repeat(200_000),
            Backend::Earley,
            Budget::new().max_memory(1 << 20),
            "Budget::max_memory",
        ),
        (&doubling, String::new(), Backend::Earley, Budget::new().max_digits(1000), "Budget::max_digits"),
        (&doubling, String::new(), Backend::Cyk, Budget::new().max_digits(1000), "Budget::max_digits"),
        ("S -> SS | a", "a".repeat(100), Backend::Cyk, Budget::new().max_digits(30), "Budget::max_digits"),
    ];
    for (text, input, backend, budget, flag) in cases {
        let error = ParserOptions::new()
            .backend(backend)
            .budget(budget)
            .build(&grammar(text))
            .unwrap()
            .count(&input)
            .unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(flag), "{error}");
    }
    let cancel = Cancel::new();
    let parser = parser(LAYERED, Backend::Auto).with_budget(Budget::new().cancel_with(&cancel));
    cancel.cancel();
    assert_eq!(parser.count("a").unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn large_numbers_count_against_the_memory_limit_within_one_token() {
    let doubling: String = (0..16).map(|i| format!("A{i} -> A{0} A{0}\n", i + 1)).collect();
    let doubling = doubling + "A16 -> ε | N\nN -> ε";
    let of_empty: String = (0..999).map(|i| format!("B{i} -> B{} | A0 A0\n", i + 1)).collect();
    let of_token: String = (0..999).map(|i| format!("B{i} -> B{} | A0 'a' A0\n", i + 1)).collect();
    let cases = [(of_empty + "B999 -> A0 A0\n", ""), (of_token + "B999 -> A0 'a' A0\n", "a")];
    for ((rules, input), backend) in cases.iter().flat_map(|case| BACKENDS.map(|by| (case, by))) {
        let parser = parser(&format!("{rules}{doubling}"), backend);
        let error = parser.with_budget(Budget::new().max_memory(1 << 20)).count(input).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Limit && error.to_string().contains("Budget::max_memory"),
            "{error}"
        );
        // Nothing of the refused work is left for the next input.
        if backend == Backend::Earley {
            let count = BigUint::from(1000_u32) << (1_u32 << 17);
            assert_eq!(parser.count(input).unwrap().to_string(), count.to_string());
        }
    }
}

#[test]
fn each_budget_of_a_parser_has_its_own_limit_on_digits() {
    let doubling: String = (0..8).map(|i| format!("A{i} -> A{0} A{0}\n", i + 1)).collect();
    for backend in BACKENDS {
        let parser = parser(&format!("S -> A0 'a'\n{doubling}A8 -> ε | N\nN -> ε"), backend);
        let count = |digits| parser.with_budget(Budget::new().max_digits(digits)).count("a");
        let (exact, found) =
            (BigUint::from(2_u8).pow(256).to_string(), [20, 78, 77, u64::MAX, 20].map(count));
        let found = found.map(|count| count.ok().map(|count| count.to_string() == exact));
        assert_eq!(found, [None, Some(true), None, Some(true), None], "{backend:?}");
    }
}

#[test]
fn a_parser_keeps_no_callback_of_a_budget_that_is_gone() {
    for backend in BACKENDS {
        let (parser, (sender, receiver)) = (parser(LAYERED, backend), mpsc::channel());
        let budget = Budget::new().on_progress(move |_| sender.send(()).unwrap());
        assert_eq!(parser.with_budget(budget).count("a+a").unwrap(), 1);
        receiver.try_iter().for_each(drop);
        assert_eq!(receiver.try_recv(), Err(mpsc::TryRecvError::Disconnected), "{backend:?}");
    }
}

#[test]
fn two_trees_are_drawn_side_by_side_with_their_difference_in_heavy_lines() {
    let trees = trees(&parser("E -> E+E | a", Backend::Auto), "a+a+a", 2);
    let expected = "      E         E
  ┏━━━╋━┓     ┏━╋━━━┓
  E   + E     E +   E
┏━╋━┓   │     │   ┏━╋━┓
E + E   a     a   E + E
│   │             │   │
a   a             a   a
";
    assert_eq!(Drawing::new(&trees).to_string(), expected);
    assert_eq!(brackets(trees[0].root()), "[[a + a] + a]");
}

#[test]
fn a_repetition_is_one_node_over_its_items() {
    let tree = trees(&parser("s -> ('a' 'b')*", Backend::Auto), "a b a b", 1).remove(0);
    let repetition = tree.root().children().next().unwrap();
    assert_eq!(repetition.name(), "('a' 'b')*");
    assert_eq!(repetition.items().map(|item| item.span()).collect::<Vec<_>>(), [0..1, 2..3, 4..5, 6..7]);
}

/// The nodes of a loop share one block, so their rules and spans are worked out when they are asked for.
#[test]
fn each_node_of_a_repetition_has_its_own_span() {
    let cases = [
        ("s -> '(' 'a'* ')'", "( a a )", "s@0..7 (@0..1 'a'*@2..5 'a'*@2..3 'a'*@2..2 a@2..3 a@4..5 )@6..7"),
        ("s -> '(' 'a'* ')'", "( )", "s@0..3 (@0..1 'a'*@1..1 )@2..3"),
        ("s -> 'a'+", " a a", "s@1..4 'a'+@1..4 'a'+@1..2 a@1..2 a@3..4"),
        ("s -> 'a'* 'b'", " b", "s@1..2 'a'*@1..1 b@1..2"),
        ("s -> 'a'{0,2} 'b'", " b", "s@1..2 'a'{0,2}@1..1 b@1..2"),
        ("s -> 'a'{2,}", "a a a", "s@0..5 'a'{2,}@0..5 a@0..1 a@2..3 'a'*@4..5 'a'*@4..4 a@4..5"),
        (
            "s -> ('a' 'b'*)+",
            "a a b",
            "s@0..5 ('a' 'b'*)+@0..5 ('a' 'b'*)+@0..1 a@0..1 'b'*@1..1 a@2..3 'b'*@4..5 'b'*@4..4 b@4..5",
        ),
    ];
    for (grammar, input, expected) in cases {
        let tree = gramlab::Parser::new(&grammar.parse().unwrap()).unwrap().first(input).unwrap();
        let nodes: Vec<String> = tree.root().descendants().map(|node| format!("{node:?}")).collect();
        assert_eq!(nodes.join(" "), expected, "{grammar:?} on {input:?}");
        for node in tree.root().descendants() {
            assert_eq!(node.children().len(), node.rule().map_or(0, |rule| rule.rhs().len()), "{node:?}");
        }
    }
}

/// In a long input, a span of more than some hundred bytes does not fit in one word of the tree.
#[test]
fn long_nodes_and_long_tokens_keep_their_spans() {
    let parser = gramlab::Parser::new(&"W = /[a-z]+/\ns -> row*\nrow -> W+ ';'".parse().unwrap()).unwrap();
    let row = format!("{} b {};", "a".repeat(40_000), "c".repeat(9));
    let tree = parser.first(&row.repeat(4)).unwrap();
    let rows: Vec<_> = tree.root().flat_children().collect();
    assert_eq!(rows.len(), 4);
    for node in rows {
        assert_eq!(node.text(), row);
        assert!(node.flat_children().map(|word| word.span().len()).eq([40_000, 1, 9, 1]));
    }
}
