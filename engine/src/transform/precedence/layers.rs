//! Makes a grammar of variants small: equal variants merge, and one that holds all the rules of
//! another refers to that other instead. Keeps every tree.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Resolved;
use crate::analysis::productive;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Rule, RuleId, Symbol, VarId};

/// A variant's rules, each with its origin, sorted.
type Alternatives = Vec<(Option<RuleId>, Vec<Symbol>)>;

/// The first `users` variables are the user's own, and keep their numbers.
pub(super) fn simplify(split: &Resolved, users: usize, meter: &Meter) -> Result<Resolved> {
    let (cfg, productive) = (&split.cfg, productive(&split.cfg));
    let alternatives = |var: VarId, classes: &[VarId]| {
        let rename = |&symbol: &Symbol| symbol.var().map_or(symbol, |var| Symbol::Var(classes[var.index()]));
        let live = cfg.rules_of(var).filter(|(_, rule)| productive.covers(rule));
        let mut all: Alternatives = live
            .map(|(id, rule)| (split.rule_origins[id.index()], rule.rhs.iter().map(rename).collect()))
            .collect();
        all.sort();
        all
    };

    // Refine the partition by origin until variants of one class have the same rules over classes.
    let (mut classes, mut count) = (split.var_origins.clone(), users);
    let merged = loop {
        meter.time()?;
        let mut signatures = IndexSet::<(VarId, Alternatives), FxBuildHasher>::default();
        let number = |var: VarId| {
            VarId::new(signatures.insert_full((classes[var.index()], alternatives(var, &classes))).0)
        };
        classes = cfg.vars().map(number).collect();
        if signatures.len() == std::mem::replace(&mut count, signatures.len()) {
            break signatures;
        }
    };
    let mut var_origins = vec![VarId::default(); count];
    cfg.vars().for_each(|var| var_origins[classes[var.index()].index()] = split.var_origins[var.index()]);

    let mut siblings = vec![Vec::new(); users];
    var_origins.iter().enumerate().for_each(|(class, origin)| siblings[origin.index()].push(class));
    let (mut rules, mut rule_origins) = (Vec::new(), Vec::new());
    for (class, (_, own)) in merged.iter().enumerate() {
        meter.time()?;
        let is_part = |&&other: &&usize| {
            let part = &merged[other].1;
            (1..own.len()).contains(&part.len()) && part.iter().all(|rule| own.binary_search(rule).is_ok())
        };
        let layer = siblings[var_origins[class].index()]
            .iter()
            .filter(is_part)
            .max_by_key(|&&other| merged[other].1.len());
        let is_own = |rule: &&_| layer.is_none_or(|&layer| merged[layer].1.binary_search(rule).is_err());
        let unit = layer.map(|&layer| (None, vec![Symbol::Var(VarId::new(layer))]));
        for (origin, rhs) in own.iter().filter(is_own).cloned().chain(unit) {
            rules.push(Rule::new(VarId::new(class), rhs));
            rule_origins.push(origin);
        }
    }
    Ok(Resolved {
        cfg: Cfg::new(cfg.term_count(), count, cfg.start(), rules),
        var_origins,
        rule_origins,
        warnings: Vec::new(),
    })
}
