//! A grammar in the shape that lets its sentences be worked out length by length.
//!
//! Three steps make a [`BinaryGrammar`], and each keeps the language:
//!
//! 1. Useless rules are dropped.
//! 2. Long rules are split, so that every right side is ε, one terminal, one variable or two variables.
//!    `S → aSb | ε` becomes `S → A X | ε`, `X → S B`, `A → a` and `B → b`.
//! 3. The variables of each *cycle* are merged into one. Those are variables that derive each other
//!    with nothing around them, such as `A → B` and `B → A C` with a nullable `C`. They have the same
//!    sentences, each with infinitely many trees.
//!
//! Unlike Chomsky normal form, this keeps ε-rules and unit rules. A variable from step 2 has one rule, so
//! apart from the cycles, the trees correspond one for one to those of the original grammar.
//!
//! Invariant: if a rule lets `A` derive `B` with nothing around it, then `B` is `A` or has a lower number.
//! So the sentences of `A` with `n` terminals depend only on shorter sentences, on the sentences of earlier
//! variables with `n` terminals, and on themselves. That last dependency adds no sentence. One pass over
//! the variables in order therefore finishes a length, with no fixed point to iterate to.
//!
//! The result is at most a constant times as large as the original.

use rustc_hash::FxHashMap;

use crate::analysis::{derives_nonempty, nullable, recursion, trimmed, unit_cycles};
use crate::grammar::{Cfg, Rule, RuleId, Symbol, TermId, VarId};

/// A grammar whose rules have at most two symbols, and whose cycles are merged.
#[derive(Debug)]
pub(crate) struct BinaryGrammar {
    /// The rules. The terminals are those of the original grammar, but the variables are numbered anew.
    pub(crate) cfg: Cfg,
    /// For each variable, whether it stands for a cycle.
    pub(crate) cyclic: Vec<bool>,
    /// For each rule, the first useful rule that it is a part of, by its number among the useful ones.
    pub(crate) origins: Vec<RuleId>,
}

/// The right side of a rule of a [`BinaryGrammar`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum RightSide {
    Empty,
    Term(TermId),
    Unit(VarId),
    Pair(VarId, VarId),
}

impl BinaryGrammar {
    pub(crate) fn new(cfg: &Cfg) -> Self {
        let (split, origins) = split_rules(&trimmed(cfg));

        // Each component becomes one variable. No edge leads to a later component, which is the invariant.
        let cycles = unit_cycles(&split, &nullable(&split));
        let merged_var = |var: VarId| VarId::new(cycles.index(var.index()));
        let merged_symbol = |&symbol: &Symbol| match symbol {
            Symbol::Var(var) => Symbol::Var(merged_var(var)),
            Symbol::Term(_) => symbol,
        };
        let mut rules = Vec::with_capacity(split.rule_count());
        for (_, rule) in split.rules() {
            let rhs: Vec<Symbol> = rule.rhs.iter().map(merged_symbol).collect();
            rules.push(Rule::new(merged_var(rule.lhs), rhs));
        }

        let cyclic: Vec<bool> = cycles.iter().map(|members| cycles.is_cyclic(members[0])).collect();
        Self {
            cfg: Cfg::new(cfg.term_count(), cyclic.len(), merged_var(cfg.start()), rules),
            cyclic,
            origins,
        }
    }

    /// The right sides of the rules of `var`, in their order.
    pub(crate) fn right_sides(&self, var: VarId) -> impl Iterator<Item = RightSide> {
        self.cfg.rules_of(var).map(|(_, rule)| match rule.rhs[..] {
            [] => RightSide::Empty,
            [Symbol::Term(term)] => RightSide::Term(term),
            [Symbol::Var(only)] => RightSide::Unit(only),
            [Symbol::Var(left), Symbol::Var(right)] => RightSide::Pair(left, right),
            _ => unreachable!("every rule has been split"),
        })
    }

    /// The length of a longest sentence, or `None` if the language is infinite.
    ///
    /// It is infinite exactly if some recursion can add a terminal, because that recursion can be repeated.
    /// Otherwise mutually recursive variables have the same sentences, and their recursive rules add none.
    pub(crate) fn longest(&self) -> Option<usize> {
        let derives_nonempty = derives_nonempty(&self.cfg);
        let components = recursion(&self.cfg);
        let mut longest = vec![0_usize; self.cfg.var_count()];

        // A component comes after all that it uses. Its own members count as 0 until it is done.
        for members in components.iter() {
            let mut component_longest = 0;
            for &member in members {
                let lhs = VarId::new(member);
                let pumps = |inner, beside| components.joins(inner, lhs) && derives_nonempty.contains(beside);
                for rhs in self.right_sides(lhs) {
                    let length = match rhs {
                        RightSide::Empty => 0,
                        RightSide::Term(_) => 1,
                        RightSide::Unit(only) => longest[only.index()],
                        RightSide::Pair(left, right) => {
                            if pumps(left, right) || pumps(right, left) {
                                return None;
                            }
                            longest[left.index()].saturating_add(longest[right.index()])
                        }
                    };
                    component_longest = component_longest.max(length);
                }
            }
            for &member in members {
                longest[member] = component_longest;
            }
        }
        Some(longest[self.cfg.start().index()])
    }
}

/// Splits each long rule into its first symbol and a new variable for the rest. Also returns the origin of each
/// new rule.
fn split_rules(cfg: &Cfg) -> (Cfg, Vec<RuleId>) {
    let mut binary =
        BinaryRules { rules: Vec::new(), helpers: FxHashMap::default(), old_vars: cfg.var_count() };
    let mut origins = Vec::new();
    for (id, rule) in cfg.rules() {
        let mut rhs = rule.rhs.clone();
        // A terminal may only stand alone.
        if rhs.len() > 1 {
            for symbol in &mut rhs {
                if symbol.term().is_some() {
                    *symbol = binary.helper_for(vec![*symbol]);
                }
            }
        }
        while rhs.len() > 2 {
            let last_two = rhs.split_off(rhs.len() - 2);
            rhs.push(binary.helper_for(last_two));
        }
        binary.rules.push(Rule::new(rule.lhs, rhs));
        origins.resize(binary.rules.len(), id);
    }
    (Cfg::new(cfg.term_count(), binary.var_count(), cfg.start(), binary.rules), origins)
}

/// The rules that [`split_rules`] has made so far.
struct BinaryRules {
    rules: Vec<Rule>,
    /// The new variable for each right side. Rules that end alike share them, and so share their work.
    helpers: FxHashMap<Vec<Symbol>, VarId>,
    /// The number of variables of the original grammar. The new ones come after those.
    old_vars: usize,
}

impl BinaryRules {
    fn var_count(&self) -> usize {
        self.old_vars + self.helpers.len()
    }

    /// The variable whose only rule has the right side `rhs`. It is made when it is first needed.
    fn helper_for(&mut self, rhs: Vec<Symbol>) -> Symbol {
        if let Some(&helper) = self.helpers.get(&rhs) {
            return Symbol::Var(helper);
        }
        let helper = VarId::new(self.var_count());
        self.rules.push(Rule::new(helper, rhs.clone()));
        self.helpers.insert(rhs, helper);
        Symbol::Var(helper)
    }
}

/// A value for each length at which a variable has sentences, as pairs in rising order of length.
///
/// The list is sparse, because many variables have sentences of only a few lengths.
#[derive(Clone, Debug)]
pub(crate) struct ByLength<T>(pub(crate) Vec<(usize, T)>);

impl<T> ByLength<T> {
    fn entries(&self) -> &[(usize, T)] {
        &self.0
    }

    /// The value at `length`, if there are sentences of that length.
    pub(crate) fn get(&self, length: usize) -> Option<&T> {
        let index = self.entries().binary_search_by_key(&length, |&(length, _)| length).ok()?;
        let (_, value) = &self.entries()[index];
        Some(value)
    }

    /// Each way to split `length` terminals between this variable and one to its `right`. An item holds
    /// the length of the left part, the left value and the right value.
    pub(crate) fn splits<'a>(
        &'a self,
        right: &'a Self,
        length: usize,
    ) -> impl Iterator<Item = (usize, &'a T, &'a T)> {
        // Walk the shorter list and search the longer one, so that `A → a B` takes one search.
        let walks_left = self.entries().len() <= right.entries().len();
        let walked = if walks_left { self } else { right };
        let searched = if walks_left { right } else { self };

        let short_enough = walked.entries().iter().take_while(move |&&(share, _)| share <= length);
        short_enough.filter_map(move |(share, value)| {
            let rest = length - share;
            let partner = searched.get(rest)?;
            Some(if walks_left { (*share, value, partner) } else { (rest, partner, value) })
        })
    }
}
