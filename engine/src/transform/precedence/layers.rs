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
//! a class only with those whose rarest rule it has.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::partition::{NodeParents, Partition};
use crate::analysis::{Derivable, productive};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Resolved, Rule, RuleId, Symbol, VarId};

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

/// Finds the next layer of a class: the largest class that has some of its rules, but not all, and no others.
struct LayerFinder {
    /// The rules of each class. Equal rules of one variable's classes have the same number.
    rules_of_class: Vec<Vec<usize>>,
    /// For each rule, the classes of which it is the rarest rule, in rising order.
    candidates: Vec<Vec<LayerCandidate>>,
    /// For each rule, the last class that was asked about and has it.
    holder: Vec<Option<usize>>,
}

/// A class that may be a layer. The largest is the best, and among equals the latest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct LayerCandidate {
    rule_count: usize,
    class: usize,
}

impl LayerFinder {
    fn new(classes: &[VariantClass]) -> Self {
        let mut distinct = IndexSet::<(VarId, &ClassRule), FxBuildHasher>::default();
        let mut rules_of_class = Vec::with_capacity(classes.len());
        for class in classes {
            let mut numbers = Vec::with_capacity(class.rules.len());
            for rule in &class.rules {
                let (number, _) = distinct.insert_full((class.origin, rule));
                numbers.push(number);
            }
            rules_of_class.push(numbers);
        }
        let mut uses = vec![0_usize; distinct.len()];
        for &rule in rules_of_class.iter().flatten() {
            uses[rule] += 1;
        }

        // A class lies within another only if that has its rarest rule, and few others do.
        let mut candidates = vec![Vec::new(); distinct.len()];
        for (class, rules) in rules_of_class.iter().enumerate() {
            if let Some(&rarest) = rules.iter().min_by_key(|&&rule| uses[rule]) {
                candidates[rarest].push(LayerCandidate { rule_count: rules.len(), class });
            }
        }
        for of_rule in &mut candidates {
            of_rule.sort_unstable();
        }
        Self { rules_of_class, candidates, holder: vec![None; distinct.len()] }
    }

    fn next_layer(&mut self, class: usize) -> Option<usize> {
        let rules = &self.rules_of_class[class];
        for &rule in rules {
            self.holder[rule] = Some(class);
        }
        let is_own = |&rule: &usize| self.holder[rule] == Some(class);
        let mut best = None;
        for &rule in rules {
            for &candidate in self.candidates[rule].iter().rev() {
                if Some(candidate) < best {
                    break;
                }
                if candidate.rule_count < rules.len()
                    && self.rules_of_class[candidate.class].iter().all(is_own)
                {
                    best = Some(candidate);
                }
            }
        }
        best.map(|candidate| candidate.class)
    }
}

/// Simplifies `split`, whose first `user_vars` variables are the user's own. Those keep their numbers.
pub(super) fn simplify(split: &Resolved, user_vars: usize, meter: &Meter) -> Result<Resolved> {
    let classes = classes(split, meter)?;
    debug_assert!((0..user_vars).all(|index| classes[index].origin.index() == index));

    let mut layers = LayerFinder::new(&classes);
    let mut rules = Vec::new();
    let mut rule_origins = Vec::new();
    for (index, class) in classes.iter().enumerate() {
        meter.time()?;
        let next_layer = layers.next_layer(index);
        let lhs = VarId::new(index);
        for rule in &class.rules {
            if next_layer.is_none_or(|layer| classes[layer].rules.binary_search(rule).is_err()) {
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
