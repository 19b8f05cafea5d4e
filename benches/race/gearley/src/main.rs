//! `gearley-peer recognize|count GRAMMAR INPUT`, for a grammar such as `E=E+E E=a` in which each
//! character is a symbol. It prints 1 or 0, or the number of trees.

use std::collections::HashMap;

use cfg::Symbol;
use cfg::earley::Grammar;
use gearley::forest::{Forest, NullForest};
use gearley::grammar::InternalGrammar;
use gearley::item::CompletedItem;
use gearley::recognizer::Recognizer;
use num_bigint::BigUint;

/// Counts as it goes, which is faster than building gearley's own forest and walking it.
struct Counter {
    /// Node 0 is every leaf.
    nodes: Vec<BigUint>,
    sum: BigUint,
}

impl Forest for Counter {
    type NodeRef = u32;
    type LeafValue = ();
    const FOREST_BYTES_PER_RECOGNIZER_BYTE: usize = 0;

    fn begin_sum(&mut self) {}

    fn push_summand(&mut self, item: CompletedItem<u32>) {
        self.sum += &self.nodes[item.left_node as usize] * &self.nodes[item.right_node.unwrap_or(0) as usize];
    }

    fn sum(&mut self, _: Symbol, _: u32) -> u32 {
        self.nodes.push(std::mem::take(&mut self.sum));
        self.nodes.len() as u32 - 1
    }

    fn leaf(&mut self, _: Symbol, _: u32, (): ()) -> u32 {
        0
    }

    fn nulling(&self, _: Symbol) -> u32 {
        0
    }
}

fn run<F: Forest<LeafValue = ()>>(recognizer: &mut Recognizer<F>, tokens: &[Symbol]) -> bool {
    let takes = |(index, &token): (usize, &Symbol)| {
        recognizer.begin_earleme();
        recognizer.scan(token, ());
        recognizer.lookahead_hint(tokens.get(index + 1).copied());
        recognizer.end_earleme()
    };
    tokens.iter().enumerate().all(takes) && recognizer.is_finished()
}

fn main() -> std::io::Result<()> {
    let [_, job, rules, path] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err(std::io::Error::other("usage: gearley-peer recognize|count GRAMMAR INPUT"));
    };
    let (mut grammar, mut symbols) = (Grammar::new(), HashMap::<u8, Symbol>::new());
    for rule in rules.split(' ').map(str::as_bytes) {
        let mut symbol = |byte: &u8| *symbols.entry(*byte).or_insert_with(|| grammar.sym());
        let (lhs, rhs) = (symbol(&rule[0]), rule[2..].iter().map(&mut symbol).collect::<Vec<_>>());
        grammar.rule(lhs).rhs(rhs);
    }
    grammar.set_start(symbols[&rules.as_bytes()[0]]);
    let grammar = InternalGrammar::from_grammar(&grammar);
    let table: Vec<Option<Symbol>> = (0..=u8::MAX).map(|byte| symbols.get(&byte).copied()).collect();
    let tokens: Vec<Symbol> =
        std::fs::read(path)?.into_iter().filter_map(|byte| table[usize::from(byte)]).collect();

    if job == "recognize" {
        println!("{}", u8::from(run(&mut Recognizer::new(&grammar, NullForest), &tokens)));
    } else {
        let mut recognizer =
            Recognizer::new(&grammar, Counter { nodes: vec![1_u8.into()], sum: BigUint::ZERO });
        let root = run(&mut recognizer, &tokens).then(|| recognizer.finished_node()).flatten();
        println!("{}", root.map_or(&BigUint::ZERO, |root| &recognizer.forest.nodes[root as usize]));
    }
    Ok(())
}
