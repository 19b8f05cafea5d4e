//! The flat tables that the parser reads.
//!
//! The dotted rules of all rules lie in one array, and are called by their index, a *dot*. Moving the
//! dot over a symbol adds one to it. For `S → A b` and `A → ε`:
//!
//! ```text
//! dot                 next        symbol
//!  0    S → • A b     Nullable    A
//!  1    S → A • b     Terminal    b
//!  2    S → A b •     End         S
//!  3    A → •         End         A
//! ```
//!
//! Both `A` and `b` are *left corners* of the first rule: only nullable symbols stand before them.

use std::sync::OnceLock;

use crate::ledger::Ledger;
use crate::lists::KeyedLists;
use crate::lookahead::LookaheadRows;
use crate::properties::SymbolFacts;
use crate::rules::Rules;
use crate::tally::Tally;

/// What stands after a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AfterDot {
    Terminal,
    /// A variable that is not nullable.
    Variable,
    /// A nullable variable.
    Nullable,
    /// The end of the rule.
    End,
}

/// A rule with a dot in its right side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DotEntry {
    pub(crate) next: AfterDot,
    /// The symbol after the dot, or the left side if the dot is at the end.
    pub(crate) symbol: u32,
    /// The offset of the row of lookahead: FIRST of the next symbol, or FOLLOW of the left side.
    pub(crate) lookahead: u32,
    pub(crate) rule: u32,
    /// Whether the next symbol is right-recursive with the left side, and only ε can come after it.
    pub(crate) is_tail: bool,
}

/// A place where a symbol can be the first non-empty part of a rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CornerPlace {
    pub(crate) lhs: u32,
    /// The dot before the symbol.
    pub(crate) dot: u32,
    /// The entry of [`Grammar::viable_tokens`] for the dot after the symbol, which saves a look-up.
    pub(crate) viable_after: u32,
}

/// A grammar that is ready for parsing.
#[derive(Debug)]
pub struct Grammar {
    pub(crate) rules: Rules,
    pub(crate) facts: SymbolFacts,
    pub(crate) lookahead: LookaheadRows,
    pub(crate) dots: Vec<DotEntry>,
    /// For each dot, the offset of the row of the tokens before which an item there may lead anywhere. That is
    /// its own row of lookahead, unless the dot can step over a nullable variable.
    pub(crate) viable_tokens: Vec<u32>,
    /// For each symbol, the places at which it is a left corner.
    pub(crate) corners: KeyedLists<CornerPlace>,
    /// For each variable, the variables that are left corners of its rules.
    pub(crate) predicts: KeyedLists<u32>,
    /// The first dot of the added rule `accept → start end`.
    pub(crate) accept_dot: u32,
    pub(crate) max_bits: u64,
    /// For each nullable variable, its number of trees for ε. They can be huge, so only a count makes them.
    empty_trees: OnceLock<Vec<Tally>>,
}

impl Grammar {
    /// Prepares `rules` with the symbol `start`. Counts of more than `max_bits` bits may be given up.
    pub fn new(mut rules: Rules, start: u32, max_bits: u64) -> Self {
        let accept_rule = rules.add_accept_rule(start);
        let facts = SymbolFacts::new(&rules);
        let lookahead = LookaheadRows::new(&rules, &facts);
        let dots = dot_entries(&rules, &facts, &lookahead);
        let viable_at = |entry: &DotEntry| match entry.next {
            AfterDot::Nullable => lookahead.anything(),
            _ => entry.lookahead,
        };
        let viable_tokens: Vec<u32> = dots.iter().map(viable_at).collect();

        let mut corners = Vec::new();
        let mut predicts = Vec::new();
        for (rule, (lhs, rhs)) in (0..).zip(rules.iter()) {
            // A rule that derives no sentence is never begun, so every prefix that is taken can be finished.
            if !rhs.iter().all(|&symbol| facts.productive[symbol as usize]) {
                continue;
            }
            for (dot, &symbol) in (rules.first_dot(rule)..).zip(rhs) {
                let viable_after = viable_tokens[dot as usize + 1];
                corners.push((symbol, CornerPlace { lhs, dot, viable_after }));
                if rules.is_variable(symbol) {
                    predicts.push((lhs, symbol));
                }
                if !facts.nullable[symbol as usize] {
                    break;
                }
            }
        }

        Self {
            corners: KeyedLists::new(rules.symbols(), &corners),
            predicts: KeyedLists::new(rules.symbols(), &predicts),
            accept_dot: rules.first_dot(accept_rule),
            empty_trees: OnceLock::new(),
            rules,
            facts,
            lookahead,
            dots,
            viable_tokens,
            max_bits,
        }
    }

    /// The terminal that stands for the end of the input.
    pub fn end(&self) -> u32 {
        self.rules.end()
    }

    /// The symbol of the variable with this index.
    pub fn variable(&self, index: u32) -> u32 {
        self.rules.variable(index)
    }

    /// The left side of a dotted rule.
    pub(crate) fn lhs(&self, dot: u32) -> u32 {
        self.rules.lhs(self.dots[dot as usize].rule)
    }

    /// The number of trees in which a nullable variable derives ε.
    pub(crate) fn empty_trees(&self, variable: u32, ledger: &mut Ledger) -> Tally {
        match self.empty_trees.get().or_else(|| self.count_empty_trees(ledger)) {
            Some(counts) => counts[variable as usize].clone(),
            None => Tally::TooLarge,
        }
    }

    /// Counts the trees for ε of all variables, and keeps the counts for later inputs. If the ledger
    /// refuses, nothing is kept, because the next input may come with higher limits.
    #[cold]
    fn count_empty_trees(&self, ledger: &mut Ledger) -> Option<&Vec<Tally>> {
        if ledger.has_refused() {
            return None;
        }
        let SymbolFacts { nullable, units, .. } = &self.facts;
        let is_nullable = |rhs: &[u32]| rhs.iter().all(|&symbol| nullable[symbol as usize]);
        let mut nullable_rules: Vec<_> = self.rules.iter().filter(|(_, rhs)| is_nullable(rhs)).collect();
        // In this order, the variables on the right of a rule are counted before its left side.
        nullable_rules.sort_by_key(|&(lhs, _)| units.index[lhs as usize]);

        let mut counts = vec![Tally::Small(0); self.rules.symbols()];
        for (lhs, rhs) in nullable_rules {
            let mut trees = if units.cyclic[lhs as usize] { Tally::Infinite } else { Tally::Small(1) };
            for &symbol in rhs {
                trees = trees.product(&counts[symbol as usize], ledger);
            }
            counts[lhs as usize].increase(&trees, ledger);
        }
        if ledger.has_refused() {
            return None;
        }
        Some(self.empty_trees.get_or_init(|| counts))
    }
}

/// The dotted rules of all rules, in order.
fn dot_entries(rules: &Rules, facts: &SymbolFacts, rows: &LookaheadRows) -> Vec<DotEntry> {
    let mut dots = Vec::with_capacity(rules.dots());
    for (rule, (lhs, rhs)) in (0..).zip(rules.iter()) {
        let last_nonempty = rhs.iter().rposition(|&symbol| facts.derives_nonempty[symbol as usize]);
        for (position, &symbol) in rhs.iter().enumerate() {
            let next = if facts.nullable[symbol as usize] {
                AfterDot::Nullable
            } else if rules.is_variable(symbol) {
                AfterDot::Variable
            } else {
                AfterDot::Terminal
            };
            let is_tail = last_nonempty == Some(position) && facts.tails.joins(lhs, symbol);
            dots.push(DotEntry { next, symbol, lookahead: rows.first(symbol), rule, is_tail });
        }
        let lookahead = rows.follow(lhs);
        dots.push(DotEntry { next: AfterDot::End, symbol: lhs, lookahead, rule, is_tail: false });
    }
    dots
}
