//! Closes the groups of operators again, so that trees have the user's nodes.
//!
//! Precedence is applied to a grammar whose groups are [open](OpenGroups). That *resolves* it into variants,
//! which are copies of a variable with only some of its trees. Afterwards, the symbols that came out of a
//! group go back under a variant of that group:
//!
//! ```text
//! as written    e -> e ('+' | '-' | '*') e | 'n'
//! opened        e -> e '+' e | e '-' e | e '*' e | 'n'
//! resolved      e -> e '+' t | e '-' t | t      t -> t '*' f | f      f -> 'n'
//! closed        e -> e g t | t                  t -> t h f | f        f -> 'n'
//!               g -> '+' | '-'                  h -> '*'              (two variants of the group)
//! ```
//!
//! Invariant: each rule of a group's variant has one rule of that group as its origin, and each way to
//! expand the groups of a closed rule gives one resolved rule. So closing keeps the trees one for one.
//!
//! Cost: the size of the resolved rules, times the number of groups in a rule.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use crate::analysis::{OpenGroups, Opening};
use crate::grammar::{Cfg, Resolved, Rule, RuleId, Symbol, VarId};

/// Turns the resolved form of the opened grammar into that of `original`.
pub(super) fn close(open: &OpenGroups, original: &Cfg, resolved: &Resolved) -> Resolved {
    let mut variants = GroupVariants { first: resolved.cfg.var_count(), variants: IndexSet::default() };

    // The right sides of each variant, by the user's rule that they come from.
    let mut families = IndexMap::<(VarId, Option<RuleId>), Vec<Vec<Symbol>>, FxBuildHasher>::default();
    for (id, rule) in resolved.cfg.rules() {
        let opening = resolved.rule_origins[id.index()].map(|opened| &open.openings[opened.index()]);
        let rhs = match opening {
            Some(opening) if !opening.choices.is_empty() => {
                close_rule(open, original, opening, &rule.rhs, &mut variants)
            }
            _ => rule.rhs.clone(),
        };
        families.entry((rule.lhs, opening.map(|opening| opening.rule))).or_default().push(rhs);
    }

    let mut rules = Vec::new();
    let mut rule_origins = Vec::new();
    for ((lhs, origin), right_sides) in families {
        for rhs in variants.merge(right_sides) {
            rules.push(Rule::new(lhs, rhs));
            rule_origins.push(origin);
        }
    }
    let mut var_origins = resolved.var_origins.clone();
    for alternatives in variants.variants {
        let var = VarId::new(var_origins.len());
        var_origins.push(original[alternatives[0].origin].lhs);
        for GroupAlternative { origin, rhs } in alternatives {
            rules.push(Rule::new(var, rhs));
            rule_origins.push(Some(origin));
        }
    }
    let cfg = Cfg::new(original.term_count(), var_origins.len(), original.start(), rules);
    Resolved::of_variants(cfg, var_origins, rule_origins)
}

/// Puts the symbols of `flat` that came out of a group back under a variant of that group.
fn close_rule(
    open: &OpenGroups,
    original: &Cfg,
    opening: &Opening,
    flat: &[Symbol],
    variants: &mut GroupVariants,
) -> Vec<Symbol> {
    let mut flat = flat.iter().copied();
    let mut choices = opening.choices.iter().copied();
    // `choices` lists the alternative that was taken in each opened group, from left to right and outer
    // groups first. The user's rule is walked in that order. `outer` has the rules around the one that is
    // being rebuilt.
    let mut current = GroupAlternative { origin: opening.rule, rhs: Vec::new() };
    let mut outer = Vec::new();
    loop {
        match original[current.origin].rhs.get(current.rhs.len()) {
            Some(Symbol::Var(var)) if open.holds_operator[var.index()] => {
                let origin = choices.next().expect("each opened group has a choice");
                outer.push(current);
                current = GroupAlternative { origin, rhs: Vec::new() };
            }
            Some(_) => current.rhs.push(flat.next().expect("precedence keeps the length of a rule")),
            None => {
                let Some(mut parent) = outer.pop() else { return current.rhs };
                parent.rhs.push(variants.intern(vec![current]));
                current = parent;
            }
        }
    }
}

/// A rule of the user's, with variants in place of its variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct GroupAlternative {
    origin: RuleId,
    rhs: Vec<Symbol>,
}

/// The variants of groups that closing makes. Each has some of its group's alternatives.
struct GroupVariants {
    /// The number of the first one as a variable.
    first: usize,
    variants: IndexSet<Vec<GroupAlternative>, FxBuildHasher>,
}

impl GroupVariants {
    fn intern(&mut self, alternatives: Vec<GroupAlternative>) -> Symbol {
        let (index, _) = self.variants.insert_full(alternatives);
        Symbol::Var(VarId::new(self.first + index))
    }

    /// The alternatives of `symbol`, if it is one of these variants.
    fn get(&self, symbol: Symbol) -> Option<&Vec<GroupAlternative>> {
        self.variants.get_index(symbol.var()?.index().checked_sub(self.first)?)
    }

    /// Merges the right sides of one rule that differ in one group only: `e ('+') t` and `e ('-') t`
    /// become `e ('+' | '-') t`. This keeps every tree, and only makes the grammar smaller.
    fn merge(&mut self, mut right_sides: Vec<Vec<Symbol>>) -> Vec<Vec<Symbol>> {
        for position in 0..right_sides[0].len() {
            if self.get(right_sides[0][position]).is_none() {
                continue;
            }
            let mut by_context = IndexMap::<Vec<Symbol>, Vec<GroupAlternative>, FxBuildHasher>::default();
            for mut context in right_sides {
                let variant = context.remove(position);
                let alternatives = self.get(variant).expect("all copies of a rule have a group here");
                by_context.entry(context).or_default().extend_from_slice(alternatives);
            }
            right_sides = Vec::new();
            for (mut rhs, alternatives) in by_context {
                rhs.insert(position, self.intern(alternatives));
                right_sides.push(rhs);
            }
        }
        right_sides
    }
}
