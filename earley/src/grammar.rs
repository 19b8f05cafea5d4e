//! The numbered rules, and the flat tables that the chart reads.

use std::sync::OnceLock;

use crate::ledger::Ledger;
use crate::lookahead::Lookahead;
use crate::properties::{Lists, Properties};
use crate::{Tally, Weight};

/// Rules over numbered symbols: first the terminals, then one number that marks the end of the
/// input, then the variables. Rules are numbered in the order in which they are added.
#[derive(Debug)]
pub struct Rules {
    /// The number of terminals, the end marker included.
    pub(crate) terminals: u32,
    variables: u32,
    lhs: Vec<u32>,
    starts: Vec<u32>,
    rhs: Vec<u32>,
}

impl Rules {
    /// No rules yet, over this many terminals and variables.
    pub fn new(terminals: u32, variables: u32) -> Self {
        Self { terminals: terminals + 1, variables, lhs: Vec::new(), starts: vec![0], rhs: Vec::new() }
    }

    /// The symbol of the variable with this index. A terminal's symbol is its index.
    pub fn variable(&self, index: u32) -> u32 {
        self.terminals + index
    }

    /// Adds a rule between symbols.
    pub fn add(&mut self, lhs: u32, rhs: &[u32]) {
        self.lhs.push(lhs);
        self.rhs.extend(rhs);
        self.starts.push(self.rhs.len() as u32);
    }

    pub(crate) fn symbols(&self) -> usize {
        (self.terminals + self.variables) as usize
    }

    pub(crate) fn get(&self, rule: u32) -> (u32, &[u32]) {
        let rule = rule as usize;
        (self.lhs[rule], &self.rhs[self.starts[rule] as usize..self.starts[rule + 1] as usize])
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (u32, &[u32])> {
        (0..self.lhs.len() as u32).map(|rule| self.get(rule))
    }

    /// The number of the dotted rule whose dot stands before the first symbol.
    pub(crate) fn first_dot(&self, rule: u32) -> u32 {
        self.starts[rule as usize] + rule
    }
}

/// What stands after a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Next {
    Terminal,
    Variable,
    Nullable,
    End,
}

/// A dotted rule. Moving the dot over one symbol adds one to its number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dot {
    pub(crate) next: Next,
    /// The symbol after the dot, or the left side if there is none.
    pub(crate) symbol: u32,
    /// The offset of the lookahead row: FIRST of the next symbol, or FOLLOW of the left side.
    pub(crate) row: u32,
    pub(crate) rule: u32,
    /// Whether the next symbol recurses to the right, with nothing but ε after it.
    pub(crate) is_tail: bool,
}

/// A place where a symbol can be the first non-empty part of a rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner {
    pub(crate) lhs: u32,
    /// The dotted rule with the dot before the symbol.
    pub(crate) dot: u32,
}

/// A grammar that is ready for parsing.
#[derive(Debug)]
pub struct Grammar {
    pub(crate) rules: Rules,
    pub(crate) properties: Properties,
    pub(crate) lookahead: Lookahead,
    pub(crate) dots: Vec<Dot>,
    /// For each symbol, the rules that it can begin.
    pub(crate) corners: Lists<Corner>,
    /// For each variable, the variables that can begin it.
    pub(crate) predicts: Lists<u32>,
    /// The first dot of the added rule `accept → start end`.
    pub(crate) accept: u32,
    pub(crate) max_bits: u64,
    empty_trees: OnceLock<Vec<Tally>>,
}

impl Grammar {
    /// Prepares `rules` with the symbol `start`. Counts of more than `max_bits` bits are given up.
    pub fn new(mut rules: Rules, start: u32, max_bits: u64) -> Self {
        let accept_rule = rules.lhs.len() as u32;
        rules.add(rules.variable(rules.variables), &[start, rules.terminals - 1]);
        rules.variables += 1;
        let properties = Properties::new(&rules);
        let lookahead = Lookahead::new(&rules, &properties);

        let mut dots = Vec::with_capacity(rules.rhs.len() + rules.lhs.len());
        let (mut corners, mut predicts) = (Vec::new(), Vec::new());
        for (rule, (lhs, rhs)) in (0..).zip(rules.iter()) {
            // A rule that derives no sentence is never begun, so every prefix taken can be finished.
            let mut is_corner = rhs.iter().all(|&symbol| properties.productive[symbol as usize]);
            let last_solid = rhs.iter().rposition(|&symbol| properties.solid[symbol as usize]);
            for (position, &symbol) in rhs.iter().enumerate() {
                let next = match properties.nullable[symbol as usize] {
                    true => Next::Nullable,
                    false if symbol < rules.terminals => Next::Terminal,
                    false => Next::Variable,
                };
                if is_corner {
                    corners.push((symbol, Corner { lhs, dot: dots.len() as u32 }));
                    predicts.extend((next != Next::Terminal).then_some((lhs, symbol)));
                }
                is_corner &= next == Next::Nullable;
                let tails = &properties.tails.index;
                let is_tail = last_solid == Some(position) && tails[lhs as usize] == tails[symbol as usize];
                dots.push(Dot { next, symbol, row: lookahead.first(symbol), rule, is_tail });
            }
            dots.push(Dot { next: Next::End, symbol: lhs, row: lookahead.follow(lhs), rule, is_tail: false });
        }
        Self {
            corners: Lists::new(rules.symbols(), &corners),
            predicts: Lists::new(rules.symbols(), &predicts),
            accept: rules.first_dot(accept_rule),
            empty_trees: OnceLock::new(),
            rules,
            properties,
            lookahead,
            dots,
            max_bits,
        }
    }

    /// The terminal that stands for the end of the input.
    pub fn end(&self) -> u32 {
        self.rules.terminals - 1
    }

    /// The symbol of the variable with this index.
    pub fn variable(&self, index: u32) -> u32 {
        self.rules.variable(index)
    }

    pub(crate) fn lhs(&self, dot: u32) -> u32 {
        self.rules.lhs[self.dots[dot as usize].rule as usize]
    }

    /// The weight of the symbols before `dot`, all of them empty.
    #[inline]
    pub(crate) fn empty_before<W: Weight>(&self, dot: u32, ledger: &mut Ledger) -> W {
        let before = self.dots[..dot as usize].iter().rev();
        if W::COUNTS { self.all_empty(before, ledger) } else { W::ONE }
    }

    /// The weight of the symbols after the one at `dot`, all of them empty.
    pub(crate) fn empty_after<W: Weight>(&self, dot: u32, ledger: &mut Ledger) -> W {
        let after = self.dots[dot as usize + 1..].iter();
        if W::COUNTS { self.all_empty(after, ledger) } else { W::ONE }
    }

    #[inline]
    fn all_empty<'a, W: Weight>(&self, dots: impl Iterator<Item = &'a Dot>, ledger: &mut Ledger) -> W {
        dots.take_while(|dot| dot.next != Next::End)
            .fold(W::ONE, |weight, dot| weight.times(&W::of_empty(self, dot.symbol, ledger), ledger))
    }

    /// The number of trees in which a nullable variable derives ε.
    pub(crate) fn empty_trees(&self, variable: u32, ledger: &mut Ledger) -> Tally {
        let counts = self.empty_trees.get().or_else(|| self.count_empty_trees(ledger));
        counts.map_or(Tally::TooLarge, |counts| counts[variable as usize].clone())
    }

    /// Counts them for all variables. What the ledger cuts short is not kept for the next input.
    #[cold]
    fn count_empty_trees(&self, ledger: &mut Ledger) -> Option<&Vec<Tally>> {
        if ledger.has_refused() {
            return None;
        }
        let Properties { nullable, units, .. } = &self.properties;
        let mut rules: Vec<_> =
            self.rules.iter().filter(|(_, rhs)| rhs.iter().all(|&s| nullable[s as usize])).collect();
        rules.sort_by_key(|&(lhs, _)| units.index[lhs as usize]);
        let mut counts = vec![Tally::Small(0); self.rules.symbols()];
        for (lhs, rhs) in rules {
            let trees = match units.cyclic[lhs as usize] {
                true => Tally::Infinite,
                false => rhs.iter().fold(Tally::ONE, |trees, &s| trees.times(&counts[s as usize], ledger)),
            };
            counts[lhs as usize].add(&trees, ledger);
        }
        (!ledger.has_refused()).then(|| self.empty_trees.get_or_init(|| counts))
    }
}
