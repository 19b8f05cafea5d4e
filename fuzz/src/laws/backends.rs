//! Every backend counts as the definition does, and lists the same trees.

use std::collections::HashSet;

use gramlab::{Backend, Budget, Grammar, Parser, ParserOptions, ReadOptions, Result, SymbolRef, Tree};

use super::{budget, within_limits};
use crate::{Sketch, brute};

/// On every short input against brute force, and on a long sentence against each other.
pub fn hold(sketch: &Sketch) {
    let bare = ReadOptions::new().precedence(false).read(&sketch.to_string()).expect("a sketch is a grammar");
    let (inputs, Some(unsettled)) = (sketch.inputs(), parsers(&bare)) else { return };
    for (input, expected) in inputs.iter().zip(brute::counts(&bare, &inputs)) {
        for parser in &unsettled {
            let Some(count) = within_limits(parser.count(input)) else { continue };
            let agrees = if expected == brute::MANY {
                count > u64::MAX
            } else {
                count.to_string() == expected.to_string()
            };
            assert!(agrees, "{count} trees of {input:?}, not {expected}");
        }
    }

    let grammar = sketch.grammar();
    let Some(settled) = parsers(&grammar) else { return };
    // Long enough for right recursion to leap, and for rows to cross a word.
    let lengths = [9, 10, 62 + inputs.len() % 5];
    let long = lengths
        .into_iter()
        .filter_map(|length| grammar.random_sentences(length, 0, &budget()).ok()?.next()?.ok());
    for input in inputs.iter().step_by(3).cloned().chain(long.map(|sentence| sentence.to_string())) {
        let [cyk, earley, auto] = settled.each_ref().map(|parser| outcome(parser, &input));
        if let (Some(cyk), Some(earley), Some(auto)) = (cyk, earley, auto) {
            assert_eq!((&cyk, &auto), (&earley, &earley), "on {input:?}");
        }
    }
}

/// CYK, Earley, and an automatic parser that has seen enough input to have built its table.
fn parsers(grammar: &Grammar) -> Option<[Parser; 3]> {
    let limits: Budget = budget().max_digits(2000).max_memory(16 << 20);
    let build =
        |backend| within_limits(ParserOptions::new().backend(backend).budget(limits.clone()).build(grammar));
    let auto = build(Backend::Auto)?;
    assert_eq!(auto.count(&"~".repeat(20_000)).ok()?, 0);
    Some([build(Backend::Cyk)?, build(Backend::Earley)?, auto])
}

/// The count and the first trees, or the rejection.
fn outcome(parser: &Parser, input: &str) -> Option<Vec<String>> {
    const TREES: usize = 6;
    let verdict = parser.recognize(input);
    let forest = match parser.parse(input) {
        Err(error) if error.rejection().is_some() => {
            assert!(verdict.is_err(), "{input:?} is recognized but not parsed");
            return Some(vec![error.to_string()]);
        }
        parsed => within_limits(verdict.and(parsed))?,
    };
    let trees = within_limits(forest.trees().take(TREES).collect::<Result<Vec<_>>>())?;
    trees.iter().for_each(|tree| derives(tree, input));
    let mut printed: Vec<String> = trees.iter().map(Tree::to_json).collect();
    let expected = forest.count().to_u64().map_or(TREES, |count| count.min(TREES as u64) as usize);
    assert_eq!(printed.iter().collect::<HashSet<_>>().len(), expected, "different trees of {input:?}");
    printed.push(forest.count().to_string());
    Some(printed)
}

fn derives(tree: &Tree, input: &str) {
    let mut leaves = String::new();
    for node in tree.root().descendants() {
        let Some(rule) = node.rule() else {
            assert_eq!(node.name(), node.text());
            leaves += node.name();
            continue;
        };
        let symbol = |child: gramlab::Node<'_>| (child.is_terminal(), child.name().to_owned());
        let expected = rule.rhs().map(|symbol| match symbol {
            SymbolRef::Terminal(name) => (true, name.to_owned()),
            SymbolRef::Variable(name) => (false, name.to_owned()),
        });
        assert!(node.children().map(symbol).eq(expected), "a node of {input:?} does not apply {rule}");
    }
    assert_eq!(leaves, input.replace(' ', ""));
}
