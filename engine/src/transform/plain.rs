//! The *plain* grammar that passes start from: it has no precedence, and every variable has an ordinary name.
//!
//! ```text
//! %left '+'                                 call -> 'f' sum_star
//! call -> 'f' sum*              becomes     sum -> sum '+' sum_1 | sum_1
//! sum -> sum '+' sum | 'n'                  sum_1 -> 'n'
//!                                           sum_star -> ε | sum_star sum
//! ```

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::derived::derived;
use super::names::{FreshNames, stem};
use super::precedence::Resolved;
use crate::analysis::reachable;
use crate::base::Diagnostic;
use crate::grammar::spelling::is_bare;
use crate::grammar::{Cfg, Grammar, Model, Notes, Role, Symbol, VarId, Variable};

/// What textbooks call the layers below `E`.
const TEXTBOOK_LAYERS: [&str; 2] = ["T", "F"];

impl Resolved {
    /// These rules as a grammar that prints and reads back. `original` is the one that was resolved.
    ///
    /// Variables and terminals keep their numbers. The variants of `E` are `T` and `F`, or else `E_1`,
    /// `E_2`, … from the loosest to the tightest, and those that nothing uses lose their rules.
    pub(crate) fn to_grammar(&self, original: &Grammar) -> Grammar {
        let families = self.families(original.cfg());
        let variables = self.named_variables(original, &families);

        let mut rules = Vec::new();
        let mut notes = Vec::new();
        let in_order = original.cfg().left_sides().flat_map(|var| &families[var.index()]);
        for &variant in in_order {
            for (id, rule) in self.cfg.rules_of(variant) {
                let mut kept = Notes::default();
                if let Some(origin) = self.rule_origins[id.index()] {
                    kept.span = original.notes(origin).span;
                    kept.label.clone_from(&original.notes(origin).label);
                }
                rules.push(rule.clone());
                notes.push(kept);
            }
        }
        let model = derived(original, variables, self.cfg.start(), rules);
        Model { notes, warnings: self.losses(original), ..model }.into()
    }

    /// A warning for each thing in `original` that a grammar which is rewritten from these rules lacks.
    pub(crate) fn losses(&self, original: &Grammar) -> Vec<Diagnostic> {
        let mut warnings = self.warnings.clone();
        if original.has_probabilities() {
            let warning = Diagnostic::warning("the probabilities are left out");
            warnings.push(warning.with_help("rewriting keeps the language, but not the probabilities"));
        }
        warnings
    }

    /// A variable for each variant. The first of a family has the user's name, and the others new ones.
    fn named_variables(&self, original: &Grammar, families: &[Vec<VarId>]) -> Vec<Variable> {
        let mut names = FreshNames::new(original);
        let own_names = ordinary_names(original, &mut names);
        let like_origin = |&origin: &VarId| Variable {
            span: original.variable(origin).span,
            ..Variable::named(&own_names[origin.index()])
        };
        let mut variables: Vec<Variable> = self.var_origins.iter().map(like_origin).collect();

        for (family, name) in families.iter().zip(&own_names) {
            let Some((_, layers)) = family.split_first() else { continue };
            let is_textbook = name == "E"
                && layers.len() <= TEXTBOOK_LAYERS.len()
                && TEXTBOOK_LAYERS.iter().all(|layer| names.is_free(layer));
            for (depth, layer) in layers.iter().enumerate() {
                variables[layer.index()].name =
                    if is_textbook { names.like(TEXTBOOK_LAYERS[depth]) } else { names.numbered(name) };
            }
        }
        variables
    }

    /// For each of the user's variables, its variants that are in use: itself first, then the loosest.
    fn families(&self, original: &Cfg) -> Vec<Vec<VarId>> {
        let is_used = self.used_variants(original);
        let mut families = vec![Vec::new(); original.var_count()];
        for var in self.cfg.vars().filter(|var| is_used[var.index()]) {
            families[self.var_origins[var.index()].index()].push(var);
        }
        for family in &mut families {
            family.sort_by_cached_key(|&var| {
                let is_new = var.index() >= original.var_count();
                (is_new, Reverse(self.allowed_rules(var)))
            });
        }
        families
    }

    /// For each variant, whether the start symbol leads to it.
    fn used_variants(&self, original: &Cfg) -> Vec<bool> {
        // What the start symbol did not reach before is not for precedence to remove, so it counts as used.
        let was_reached = reachable(original, |_| true);
        let mut pending: Vec<VarId> = original.vars().filter(|&var| !was_reached.contains(var)).collect();
        pending.push(self.cfg.start());

        let mut is_used = vec![false; self.cfg.var_count()];
        while let Some(var) = pending.pop() {
            if !is_used[var.index()] {
                is_used[var.index()] = true;
                pending.extend(self.cfg.rules_of(var).flat_map(|(_, rule)| rule.vars()));
            }
        }
        is_used
    }

    /// How many of the user's rules a variant allows, with those of the layers below it.
    fn allowed_rules(&self, var: VarId) -> usize {
        let mut count = 0;
        let mut next_layer = Some(var);
        while let Some(layer) = next_layer.take() {
            for (id, rule) in self.cfg.rules_of(layer) {
                match self.rule_origins[id.index()] {
                    Some(_) => count += 1,
                    None => next_layer = rule.unit(),
                }
            }
        }
        count
    }
}

/// A name for each variable. An operator is called after the one name in it, as `term_star` is, or else
/// after its owner, as `call_group` is.
fn ordinary_names(grammar: &Grammar, names: &mut FreshNames) -> Vec<String> {
    let mut ordinary = Vec::new();
    for (var, owner) in grammar.cfg().vars().zip(owners(grammar)) {
        let owner = grammar.name(Symbol::Var(owner));
        let mut called = |subject: &str, kind: &str| names.like(&format!("{}_{kind}", stem(subject)));
        ordinary.push(match &grammar.variable(var).role {
            Role::Named => owner.to_owned(),
            Role::Group => called(owner, "group"),
            Role::Class(_) => called(owner, "char"),
            Role::Word { .. } => called(owner, "word"),
            Role::Repeat { body, min, max } => {
                let subject = match body[..] {
                    [only] if is_bare(grammar.name(only)) => grammar.name(only),
                    _ => owner,
                };
                called(subject, repeat_kind(*min, *max))
            }
        });
    }
    ordinary
}

/// For each operator, the nearest named variable in whose rules it stands. A named variable owns itself.
fn owners(grammar: &Grammar) -> Vec<VarId> {
    let cfg = grammar.cfg();
    let mut pending: VecDeque<VarId> =
        cfg.vars().filter(|&var| !grammar.variable(var).is_operator()).collect();
    let mut owners = vec![None; cfg.var_count()];
    for &var in &pending {
        owners[var.index()] = Some(var);
    }
    while let Some(var) = pending.pop_front() {
        for inner in cfg.rules_of(var).flat_map(|(_, rule)| rule.vars()) {
            if owners[inner.index()].is_none() {
                owners[inner.index()] = owners[var.index()];
                pending.push_back(inner);
            }
        }
    }
    owners.into_iter().map(|owner| owner.unwrap_or(cfg.start())).collect()
}

fn repeat_kind(min: u32, max: Option<u32>) -> &'static str {
    match (min, max) {
        (0, Some(1)) => "opt",
        (0, None) => "star",
        (1, None) => "plus",
        _ => "rep",
    }
}
