//! Makes the grammar small again, after each of the user's variables has been split into *variants*: copies
//! of it that have only some of its trees. There are two steps, and both keep every tree.
//!
//! 1. **Equal variants merge.** Two variants of one variable are equal if they have the same rules, once
//!    equal variants are taken for one. As when a DFA is minimized, the variants of each variable start in
//!    one class, and classes are split until the members of each agree. By induction on height, they then
//!    have the same trees.
//! 2. **A variant that has all the rules of another refers to that other**, by a unit rule. Each of its
//!    rules is still reached in exactly one way, and the unit rule makes no node in a tree.
//!
//! ```text
//! after step 1                    after step 2
//! E → E+T | T*F | a               E → E+T | T
//! T →       T*F | a               T → T*F | F
//! F →             a               F → a
//! ```
//!
//! Cost: step 1 sorts a variant's rules again whenever one of its children changes its class. Step 2 compares
//! each two classes of one variable at most.

use super::partition::{NodeParents, Partition};
use crate::analysis::{Derivable, productive};
use crate::base::{Meter, Result};
use crate::grammar::Resolved;
use crate::grammar::{Cfg, Rule, RuleId, Symbol, VarId};

/// A rule of a variant, with classes in place of the variants on its right side.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct ClassRule {
    origin: Option<RuleId>,
    rhs: Vec<Symbol>,
}

/// Variants that are equal. Each class becomes a variable of the result.
struct VariantClass {
    /// The user's variable that they are variants of.
    origin: VarId,
    /// Their rules, sorted.
    rules: Vec<ClassRule>,
}

impl VariantClass {
    fn has(&self, rule: &ClassRule) -> bool {
        self.rules.binary_search(rule).is_ok()
    }

    /// Whether `other` has some of these rules, but not all, and no others.
    fn includes(&self, other: &Self) -> bool {
        !other.rules.is_empty()
            && other.rules.len() < self.rules.len()
            && other.rules.iter().all(|rule| self.has(rule))
    }
}

/// Simplifies `split`, whose first `user_vars` variables are the user's own. Those keep their numbers.
pub(super) fn simplify(split: &Resolved, user_vars: usize, meter: &Meter) -> Result<Resolved> {
    let classes = classes(split, meter)?;
    debug_assert!((0..user_vars).all(|index| classes[index].origin.index() == index));

    let mut classes_by_origin = vec![Vec::new(); user_vars];
    for (index, class) in classes.iter().enumerate() {
        classes_by_origin[class.origin.index()].push(index);
    }
    for siblings in &mut classes_by_origin {
        siblings.sort_by_key(|&sibling| classes[sibling].rules.len());
    }

    let mut rules = Vec::new();
    let mut rule_origins = Vec::new();
    for (index, class) in classes.iter().enumerate() {
        meter.time()?;
        // The next layer is the largest class within this one.
        let siblings = classes_by_origin[class.origin.index()].iter().copied();
        let next_layer = siblings.rev().find(|&other| class.includes(&classes[other]));

        let lhs = VarId::new(index);
        for rule in &class.rules {
            if next_layer.is_none_or(|layer| !classes[layer].has(rule)) {
                rules.push(Rule::new(lhs, rule.rhs.clone()));
                rule_origins.push(rule.origin);
            }
        }
        if let Some(layer) = next_layer {
            rules.push(Rule::new(lhs, [Symbol::Var(VarId::new(layer))]));
            rule_origins.push(None);
        }
    }
    let cfg = Cfg::new(split.cfg.term_count(), classes.len(), split.cfg.start(), rules);
    Ok(Resolved::of_variants(cfg, classes.iter().map(|class| class.origin).collect(), rule_origins))
}

/// Whether the start symbols of two splits of one grammar are equal variants, and so have the same trees.
pub(super) fn have_equal_starts(one: &Resolved, other: &Resolved, meter: &Meter) -> Result<bool> {
    // In the joint grammar, the variants of `other` come after those of `one`.
    let moved = |var: VarId| VarId::new(one.cfg.var_count() + var.index());
    let mut rules = one.cfg.to_rules();
    for (_, rule) in other.cfg.rules() {
        let rhs = rule.rhs.iter().map(|&symbol| symbol.var().map_or(symbol, |var| Symbol::Var(moved(var))));
        rules.push(Rule { lhs: moved(rule.lhs), rhs: rhs.collect() });
    }
    let var_origins = [&one.var_origins[..], &other.var_origins].concat();
    let rule_origins = [&one.rule_origins[..], &other.rule_origins].concat();
    let cfg = Cfg::new(one.cfg.term_count(), var_origins.len(), one.cfg.start(), rules);
    let joint = Resolved::of_variants(cfg, var_origins, rule_origins);

    let class_of = equal_variants(&joint, &productive(&joint.cfg), meter)?.class_of;
    Ok(class_of[one.cfg.start().index()] == class_of[moved(other.cfg.start()).index()])
}

/// The classes of equal variants, in the order of their first members.
fn classes(split: &Resolved, meter: &Meter) -> Result<Vec<VariantClass>> {
    let productive = productive(&split.cfg);
    let Partition { class_of, first_members } = equal_variants(split, &productive, meter)?;
    let class = |member: usize| VariantClass {
        origin: split.var_origins[member],
        rules: rules_over_classes(split, VarId::new(member), &class_of, &productive),
    };
    Ok(first_members.into_iter().map(class).collect())
}

fn equal_variants(split: &Resolved, productive: &Derivable, meter: &Meter) -> Result<Partition> {
    let mut parents = NodeParents::new(split.cfg.var_count());
    for (_, rule) in split.cfg.rules().filter(|(_, rule)| productive.covers(rule)) {
        for child in rule.vars() {
            parents.add(rule.lhs.index(), child.index());
        }
    }
    let signature =
        |variant, class_of: &[VarId]| rules_over_classes(split, VarId::new(variant), class_of, productive);
    Partition::refine(split.var_origins.clone(), &parents, signature, meter)
}

/// The rules of a variant, sorted. A rule that derives no sentence is left out, lest it keep equal variants
/// apart.
fn rules_over_classes(
    split: &Resolved,
    var: VarId,
    class_of: &[VarId],
    productive: &Derivable,
) -> Vec<ClassRule> {
    let rename = |&symbol: &Symbol| match symbol {
        Symbol::Var(variant) => Symbol::Var(class_of[variant.index()]),
        Symbol::Term(_) => symbol,
    };
    let mut rules = Vec::new();
    for (id, rule) in split.cfg.rules_of(var).filter(|(_, rule)| productive.covers(rule)) {
        rules.push(ClassRule {
            origin: split.rule_origins[id.index()],
            rhs: rule.rhs.iter().map(rename).collect(),
        });
    }
    rules.sort();
    rules
}
