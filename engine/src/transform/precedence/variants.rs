//! Splits each variable by the bans on its two edges.
//!
//! A ban on what may end before a terminal must know the terminal. Where a variable follows instead,
//! that variable is split too: by how it begins, and by whether it is empty.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Resolved;
use super::bans::{Bans, Rules};
use crate::analysis::{BitMatrix, First, corners};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Rule, RuleId, Symbol, TermId, VarId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Begin {
    Anyhow,
    Empty,
    With(Vec<TermId>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Variant {
    var: VarId,
    left: Rules,
    right: Rules,
    begin: Begin,
}

/// Which rules each variable can have on one of its edges.
struct Edge(BitMatrix);

impl Edge {
    fn new<'a>(
        cfg: &'a Cfg,
        banned: impl Iterator<Item = &'a Rules>,
        outer: impl Fn(&Rule) -> Vec<VarId>,
        meter: &Meter,
    ) -> Result<Self> {
        let mut reach = BitMatrix::new(cfg.var_count(), cfg.rule_count(), meter)?;
        banned.flatten().for_each(|&rule| reach.insert(cfg[rule].lhs.index(), rule.index()));
        reach.close(
            cfg.rules()
                .flat_map(|(_, rule)| outer(rule).into_iter().map(|var| (rule.lhs.raw(), var.raw())))
                .collect(),
        );
        Ok(Self(reach))
    }

    /// Those of `rules` that can be on the edge of one of `symbols`.
    fn relevant(&self, rules: &Rules, symbols: &[Symbol]) -> Rules {
        let vars = symbols.iter().filter_map(|symbol| symbol.var());
        rules
            .iter()
            .copied()
            .filter(|rule| vars.clone().any(|var| self.0.contains(var.index(), rule.index())))
            .collect()
    }
}

struct Splitter<'a> {
    cfg: &'a Cfg,
    bans: &'a Bans,
    first: First,
    left_edge: Edge,
    right_edge: Edge,
    variants: IndexSet<Variant, FxBuildHasher>,
}

pub(super) fn split(cfg: &Cfg, bans: &Bans, meter: &Meter) -> Result<Resolved> {
    let first = First::new(cfg, meter)?;
    let leftmost = |rule: &Rule| {
        rule.rhs.first().and_then(|s| s.var()).filter(|&var| bans.left_crosses_variables || var == rule.lhs)
    };
    let left_edge = Edge::new(cfg, bans.left.values(), |rule| leftmost(rule).into_iter().collect(), meter)?;
    let rightmost =
        |rule: &Rule| last_corners(&rule.rhs, &first).iter().filter_map(|symbol| symbol.var()).collect();
    let right_edge = Edge::new(cfg, bans.right.values().chain(bans.before.values()), rightmost, meter)?;
    let free = |var| Variant { var, left: Rules::new(), right: Rules::new(), begin: Begin::Anyhow };
    let mut splitter =
        Splitter { cfg, bans, first, left_edge, right_edge, variants: cfg.vars().map(free).collect() };

    let (mut rules, mut rule_origins, mut size) = (Vec::new(), Vec::new(), 0);
    let mut done = 0;
    while let Some(variant) = splitter.variants.get_index(done).cloned() {
        meter.time()?;
        let is_allowed =
            |id: &&RuleId| ![&variant.left, &variant.right, &bans.dropped].iter().any(|ban| ban.contains(id));
        for &id in cfg.rule_ids(variant.var).iter().filter(is_allowed) {
            for begins in splitter.beginnings(&cfg[id].rhs, &variant.begin) {
                for rhs in splitter.right_sides(&variant, id, &begins, meter)? {
                    size += rhs.len() + 1;
                    rules.push(Rule::new(VarId::new(done), rhs));
                    rule_origins.push(Some(id));
                }
            }
        }
        meter.size("the grammar with its precedence applied", size)?;
        done += 1;
    }
    let var_origins = splitter.variants.iter().map(|variant| variant.var).collect();
    Ok(Resolved {
        cfg: Cfg::new(cfg.term_count(), done, cfg.start(), rules),
        var_origins,
        rule_origins,
        warnings: Vec::new(),
    })
}

/// The symbols that can be the last non-empty one.
fn last_corners<'a>(symbols: &'a [Symbol], first: &First) -> &'a [Symbol] {
    &symbols[symbols.iter().rposition(|&symbol| !first.nullable.has(symbol)).unwrap_or(0)..]
}

impl Splitter<'_> {
    /// The disjoint ways in which the symbols can begin so that the whole begins as asked.
    fn beginnings(&self, rhs: &[Symbol], begin: &Begin) -> Vec<Vec<Begin>> {
        match begin {
            Begin::Anyhow => vec![vec![Begin::Anyhow; rhs.len()]],
            Begin::Empty => {
                Vec::from_iter(self.first.nullable.has_all(rhs).then(|| vec![Begin::Empty; rhs.len()]))
            }
            Begin::With(allowed) => {
                let from = |position: usize| {
                    let mut terms = self.first.of(&rhs[position..=position]);
                    terms.retain(|term| allowed.binary_search(term).is_ok());
                    let mut begins = vec![Begin::Empty; position];
                    begins.push(Begin::With(Some(terms).filter(|terms| !terms.is_empty())?));
                    begins.resize(rhs.len(), Begin::Anyhow);
                    Some(begins)
                };
                (0..corners(rhs, &self.first.nullable).len()).filter_map(from).collect()
            }
        }
    }

    /// The rule's right side over variants. It is built from the right, since bans pass leftwards.
    fn right_sides(
        &mut self,
        parent: &Variant,
        id: RuleId,
        begins: &[Begin],
        meter: &Meter,
    ) -> Result<Vec<Vec<Symbol>>> {
        let (rule, bans) = (&self.cfg[id], self.bans);
        let mut partial = vec![(Vec::new(), parent.right.clone())];
        for (position, &symbol) in rule.rhs.iter().enumerate().rev() {
            let mut left = Rules::new();
            if position == 0 && (bans.left_crosses_variables || symbol == Symbol::Var(rule.lhs)) {
                left.extend(&parent.left);
            }
            left.extend(bans.left.get(&(id, position)).into_iter().flatten());
            let left = self.left_edge.relevant(&left, &[symbol]);
            for (reversed, mut right) in std::mem::take(&mut partial) {
                right.extend(bans.right.get(&(id, position)).into_iter().flatten());
                for (begin, passed) in self.cases(&rule.rhs[..position], symbol, &begins[position], &right) {
                    let child = symbol.var().map_or(symbol, |var| {
                        let variant = Variant {
                            var,
                            left: left.clone(),
                            right: self.right_edge.relevant(&right, &[symbol]),
                            begin,
                        };
                        Symbol::Var(VarId::new(self.variants.insert_full(variant).0))
                    });
                    partial.push(([&reversed[..], &[child]].concat(), passed));
                }
            }
            meter.size("the grammar with its precedence applied", partial.len() * rule.rhs.len())?;
        }
        Ok(partial.into_iter().map(|(reversed, _)| reversed.into_iter().rev().collect()).collect())
    }

    /// The ways for `symbol` to begin that differ in what they forbid at the end of `before`.
    fn cases(&self, before: &[Symbol], symbol: Symbol, begin: &Begin, right: &Rules) -> Vec<(Begin, Rules)> {
        let neighbours = last_corners(before, &self.first);
        let terms = match begin {
            _ if neighbours.iter().all(|neighbour| neighbour.var().is_none()) => {
                return vec![(begin.clone(), Rules::new())];
            }
            Begin::Anyhow => self.first.of(&[symbol]),
            Begin::Empty => Vec::new(),
            Begin::With(terms) => terms.clone(),
        };
        let mut classes = BTreeMap::<Rules, Vec<TermId>>::new();
        for term in terms {
            let banned = self.bans.before.get(&term).map(|rules| self.right_edge.relevant(rules, neighbours));
            classes.entry(banned.unwrap_or_default()).or_default().push(term);
        }
        let mut cases: Vec<_> =
            classes.into_iter().map(|(banned, terms)| (Begin::With(terms), banned)).collect();
        if self.first.nullable.has(symbol) && !matches!(begin, Begin::With(_)) {
            cases.push((Begin::Empty, self.right_edge.relevant(right, neighbours)));
        }
        if cases.windows(2).all(|pair| pair[0].1 == pair[1].1) {
            cases.truncate(1);
            cases.iter_mut().for_each(|case| case.0 = begin.clone());
        }
        cases
    }
}
