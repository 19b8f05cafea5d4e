//! Near misses: rows of terminals that break one rule in one place.
//!
//! A hand-written parser has a piece of code for each rule, and its faults are checks that this code leaves out.
//! So each rule is damaged in the ways that such a check would notice, and the rest of the row is left right.
//! For `list → '[' items ']'` and `items → items ',' x | x`:
//!
//! | Damage | Row |
//! |---|---|
//! | a symbol is dropped | `[ x` and `[ x , ]` |
//! | a symbol is doubled | `[ x , , x ]` |
//! | a bracket is of another pair | `[ x )` |
//! | a terminal of the rule, or of its helpers, is put in | `[ , x ]` |
//! | an operand is of another kind | `{ 1 : x }`, where a key must be a string |
//!
//! These are tried one by one, the likeliest first. After them, and beside them, come random ones in random
//! contexts.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::rows::{Filling, RowMaker};
use crate::base::Result;
use crate::grammar::{Rule, Symbol, TermId, VarId};

/// Of a larger grammar, only so many rules are damaged one by one.
const MAX_RULES: usize = 1000;
/// A rule is damaged only within so many symbols from its beginning, one by one.
const MAX_POSITIONS: usize = 16;
/// At most this many terminals are tried in one place.
const MAX_TERMINALS: usize = 12;
/// The helpers of a rule are searched down to this depth, for at most so many terminals.
const HELPER_DEPTH: usize = 4;
const MAX_HELPER_TERMINALS: usize = 2;
/// An operand is replaced by at most this many others.
const MAX_OPERANDS: usize = 4;
/// A random edit moves, drops or repeats at most this many terminals.
const MAX_STRETCH: usize = 3;

/// A damaged rule, and what its variables are to be filled with.
struct DamagedRule {
    rule: Rule,
    filling: Filling,
}

pub(super) struct NearMisses {
    /// What is still to be tried, with the next last.
    planned: Vec<DamagedRule>,
    /// Different damage often gives the same row.
    seen: FxHashSet<Vec<TermId>>,
    terminals: Vec<TermId>,
}

impl NearMisses {
    pub(super) fn new(maker: &mut RowMaker) -> Self {
        let terminals = maker.terminals();
        let cfg = maker.cfg();
        let rules: Vec<&Rule> = maker.rules().iter().take(MAX_RULES).map(|&id| &cfg[id]).collect();
        let brackets = bracket_pairs(&rules);
        let operands = operands(&rules);
        let mut likely = Vec::new();
        let mut unlikely = Vec::new();
        for rule in rules {
            let rhs = &rule.rhs[..];
            plan(&mut likely, rule, with_gaps_and_repeats(rhs));
            // The other damage needs two symbols. A shorter rule gets it through the rules that use it.
            if rhs.len() < 2 {
                continue;
            }
            plan(&mut likely, rule, with_other_brackets(rhs, &brackets));
            plan(&mut likely, rule, with_other_operands(rhs, &operands));
            // Between brackets, the terminals of the helpers are the separators of a list.
            let tier = if BracketPair::of(rhs).is_some() { &mut likely } else { &mut unlikely };
            plan(tier, rule, with_intruders(rhs, &helper_terminals(maker, rule)));
            let own_terminals = rhs.iter().copied().filter(|symbol| symbol.term().is_some());
            plan(&mut unlikely, rule, with_intruders(rhs, &own_terminals.take(MAX_TERMINALS).collect()));
            plan(&mut unlikely, rule, with_swaps(rhs));
        }
        // A parser must also check that nothing is left over, and that it does not skip what comes first.
        let whole = Rule::new(cfg.start(), [Symbol::Var(cfg.start())]);
        plan(&mut likely, &whole, vec![whole.rhs.repeat(2)]);
        for &term in terminals.iter().take(MAX_TERMINALS) {
            plan(&mut likely, &whole, vec![vec![whole.rhs[0], Symbol::Term(term)]]);
            plan(&mut unlikely, &whole, vec![vec![Symbol::Term(term), whole.rhs[0]]]);
        }

        maker.dice.shuffle(&mut likely);
        maker.dice.shuffle(&mut unlikely);
        unlikely.append(&mut likely);
        Self { planned: unlikely, seen: FxHashSet::default(), terminals }
    }

    /// The next of the planned rows, or a random one when those have run out.
    pub(super) fn planned(&mut self, maker: &mut RowMaker) -> Result<Vec<TermId>> {
        while let Some(DamagedRule { rule, filling }) = self.planned.pop() {
            let row = maker.in_shortest_context(rule.lhs, &rule.rhs, filling)?;
            if self.seen.insert(row.clone()) {
                return Ok(row);
            }
        }
        self.random(maker)
    }

    pub(super) fn random(&self, maker: &mut RowMaker) -> Result<Vec<TermId>> {
        if maker.dice.one_in(3) {
            let mut row = maker.natural()?;
            self.edit(&mut row, |term| term, maker);
            return Ok(row);
        }
        let id = maker.any_rule();
        let mut rule = maker.cfg()[id].clone();
        if maker.dice.one_in(4) && !rule.rhs.is_empty() {
            // A parser may take any expression where only a name is allowed.
            let other = maker.any_rule();
            let place = maker.dice.below(rule.rhs.len());
            rule.rhs.splice(place..=place, maker.cfg()[other].rhs.iter().copied());
        } else {
            self.edit(&mut rule.rhs, Symbol::Term, maker);
        }
        if maker.dice.one_in(2) {
            maker.in_random_context(rule.lhs, &rule.rhs)
        } else {
            maker.in_shortest_context(rule.lhs, &rule.rhs, Filling::Random)
        }
    }

    /// Makes one random change to a row of terminals or symbols.
    fn edit<T: Clone>(&self, row: &mut Vec<T>, item: fn(TermId) -> T, maker: &mut RowMaker) {
        let dice = &mut maker.dice;
        if self.terminals.is_empty() {
            return;
        }
        let stranger = item(*dice.pick(&self.terminals));
        if row.is_empty() {
            row.push(stranger);
            return;
        }
        let start = dice.below(row.len());
        let end = row.len().min(start + dice.within(1..=MAX_STRETCH));
        match dice.below(8) {
            0 | 1 => row[start] = stranger,
            2 | 3 => row.insert(dice.within(0..=row.len()), stranger),
            4 => *row = [&row[..start], &row[end..]].concat(),
            5 => *row = [&row[..end], &row[start..]].concat(),
            6 => row[start..end].rotate_left(1),
            _ => row.truncate(start),
        }
    }
}

/// Plans each right side twice: `[ , x ]` needs a list that has items, and `[ , ]` one that has none.
fn plan(planned: &mut Vec<DamagedRule>, rule: &Rule, right_sides: Vec<Vec<Symbol>>) {
    for rhs in right_sides {
        for filling in [Filling::Shortest, Filling::Nonempty] {
            planned.push(DamagedRule { rule: Rule::new(rule.lhs, rhs.clone()), filling });
        }
    }
}

fn with_gaps_and_repeats(rhs: &[Symbol]) -> Vec<Vec<Symbol>> {
    let mut damaged = Vec::new();
    for position in 0..rhs.len().min(MAX_POSITIONS) {
        damaged.push([&rhs[..position], &rhs[position + 1..]].concat());
        damaged.push([&rhs[..=position], &rhs[position..]].concat());
    }
    // `a < b < c`, where the operator may occur only once.
    if rhs.len() > 2 {
        damaged.push([rhs, &rhs[1..]].concat());
    }
    damaged
}

/// The first and the last symbol of a right side, if both are terminals.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct BracketPair {
    open: Symbol,
    close: Symbol,
}

impl BracketPair {
    fn of(rhs: &[Symbol]) -> Option<Self> {
        let [open @ Symbol::Term(_), .., close @ Symbol::Term(_)] = *rhs else { return None };
        Some(Self { open, close })
    }
}

fn bracket_pairs(rules: &[&Rule]) -> IndexSet<BracketPair> {
    rules.iter().filter_map(|rule| BracketPair::of(&rule.rhs)).take(MAX_TERMINALS).collect()
}

fn with_other_brackets(rhs: &[Symbol], pairs: &IndexSet<BracketPair>) -> Vec<Vec<Symbol>> {
    let Some(own) = BracketPair::of(rhs) else { return Vec::new() };
    let inside = &rhs[1..rhs.len() - 1];
    let mut damaged = vec![[&[own.close], inside, &[own.open]].concat()];
    for other in pairs {
        damaged.push([&[own.open], inside, &[other.close]].concat());
        damaged.push([&[other.open], inside, &[other.close]].concat());
    }
    damaged
}

/// The terminals that are whole right sides, such as names and numbers.
fn operands(rules: &[&Rule]) -> IndexSet<Symbol> {
    let mut operands = IndexSet::new();
    for rule in rules {
        if let [only @ Symbol::Term(_)] = rule.rhs[..] {
            operands.insert(only);
        }
    }
    operands
}

fn with_other_operands(rhs: &[Symbol], operands: &IndexSet<Symbol>) -> Vec<Vec<Symbol>> {
    let mut damaged = Vec::new();
    for (position, symbol) in rhs.iter().enumerate().take(MAX_POSITIONS) {
        if operands.contains(symbol) {
            for &other in operands.iter().filter(|&other| other != symbol).take(MAX_OPERANDS) {
                damaged.push([&rhs[..position], &[other], &rhs[position + 1..]].concat());
            }
        }
    }
    damaged
}

/// The right side with one of the terminals between two of its symbols.
fn with_intruders(rhs: &[Symbol], terminals: &IndexSet<Symbol>) -> Vec<Vec<Symbol>> {
    let mut damaged = Vec::new();
    for gap in 1..rhs.len().min(MAX_POSITIONS) {
        for &terminal in terminals {
            damaged.push([&rhs[..gap], &[terminal], &rhs[gap..]].concat());
        }
    }
    damaged
}

fn with_swaps(rhs: &[Symbol]) -> Vec<Vec<Symbol>> {
    let mut damaged = Vec::new();
    for right in 1..rhs.len().min(MAX_POSITIONS) {
        let mut swapped = rhs.to_vec();
        swapped.swap(right - 1, right);
        damaged.push(swapped);
    }
    damaged
}

/// The first few terminals in the *helpers* of a rule, which are the lists and the private variables below it.
fn helper_terminals(maker: &RowMaker, rule: &Rule) -> IndexSet<Symbol> {
    let mut terminals = IndexSet::new();
    let mut level: IndexSet<VarId> = rule.vars().collect();
    for _ in 0..HELPER_DEPTH {
        let mut below = IndexSet::new();
        for &var in level.iter().filter(|&&var| maker.is_helper(var)) {
            for (_, rule) in maker.cfg().rules_of(var) {
                terminals.extend(rule.rhs.iter().filter(|symbol| symbol.term().is_some()));
                below.extend(rule.vars());
            }
        }
        level = below;
    }
    terminals.truncate(MAX_HELPER_TERMINALS);
    terminals
}
