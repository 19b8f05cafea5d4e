//! Keeps one of two neighbouring repetitions, such as optional blanks on both sides of every token.
//!
//! A *star* is a variable `W` for any number of something. Two in a row match what one does. So a `W` can go
//! if, wherever its rule is used, another `W` stands just before it, however far away in the tree. All those
//! can go at once, because the first `W` of each run stays. The same then holds from the right.
//!
//! ```text
//! text  → W value W                     text  → W value W
//! value → n | W [ W value W ] W         value → n | [ W value W ]
//! ```
//!
//! Whether a `W` always comes before a place is found as a greatest fixed point: it is assumed everywhere,
//! and given up where some rule shows otherwise. Each round is one pass over the rules.

use std::cmp::Reverse;

use super::edit::{Edit, EditKind, EditSite, Justification, RuleEditor};
use crate::analysis::reachable_from;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Rule, Symbol, VarId};

/// Each star costs a few passes over the rules, and a copy of them. This bounds the stars times the symbols.
const MAX_MERGING_WORK: usize = 2_000_000;

pub(super) fn propose(site: &EditSite, edits: &mut Vec<Edit>) -> Result<()> {
    if let Some(first) = merge_blanks(site.cfg, site.entries, site.meter)?.into_iter().next() {
        edits.push(first);
    }
    Ok(())
}

/// One edit for each star that has needless occurrences. Each edit builds on the one before it.
pub(in crate::repair) fn merge_blanks(cfg: &Cfg, entries: &[VarId], meter: &Meter) -> Result<Vec<Edit>> {
    let mut edits: Vec<Edit> = Vec::new();
    for star in most_used_stars(cfg) {
        let current = edits.last().map_or(cfg, |edit| &edit.cfg);
        // An earlier edit may have changed its rules.
        if !is_star(current, star) {
            continue;
        }
        let forwards = without_repeats(current, star, entries, meter)?;
        let merged = without_repeats(&forwards.mirrored(), star, entries, meter)?.mirrored();
        if merged.size() < current.size() {
            edits.push(RuleEditor::new(&merged).finish(EditKind::Blanks, star, Justification::Construction));
        }
    }
    Ok(edits)
}

/// The stars that other variables use twice or more, in order. If they are too many for [`MAX_MERGING_WORK`],
/// those with the most uses are kept, as blanks are sure to be.
fn most_used_stars(cfg: &Cfg) -> Vec<VarId> {
    let mut uses = vec![0_usize; cfg.var_count()];
    for (_, rule) in cfg.rules() {
        for var in rule.vars().filter(|&var| var != rule.lhs) {
            uses[var.index()] += 1;
        }
    }
    let mut stars: Vec<VarId> =
        cfg.vars().filter(|&var| uses[var.index()] >= 2 && is_star(cfg, var)).collect();
    stars.sort_by_key(|star| Reverse(uses[star.index()]));
    stars.truncate(MAX_MERGING_WORK.div_ceil(cfg.size().max(1)));
    stars.sort_unstable();
    stars
}

/// Whether the rules of `var` show that it is a star: as `x*`, as `(x+)?`, or as another name for one of those.
fn is_star(cfg: &Cfg, var: VarId) -> bool {
    let alias = match cfg.rule_ids(var) {
        &[only] => cfg[only].unit(),
        _ => None,
    };
    let var = alias.unwrap_or(var);
    let (empty, others): (Vec<&Rule>, Vec<&Rule>) =
        cfg.rules_of(var).map(|(_, rule)| rule).partition(|rule| rule.rhs.is_empty());
    if empty.is_empty() || others.is_empty() {
        return false;
    }
    if let [only] = others[..]
        && let Some(list) = only.unit()
    {
        return is_list(cfg, list);
    }
    others.iter().all(|rule| rule.begins_open()) || others.iter().all(|rule| rule.ends_open())
}

/// Whether the rules of `var` are `x | var x` or `x | x var`.
fn is_list(cfg: &Cfg, var: VarId) -> bool {
    let &[a, b] = cfg.rule_ids(var) else { return false };
    let repeats = |one: &[Symbol], more: &[Symbol]| {
        more.strip_prefix(&[Symbol::Var(var)]) == Some(one)
            || more.strip_suffix(&[Symbol::Var(var)]) == Some(one)
    };
    repeats(&cfg[a].rhs, &cfg[b].rhs) || repeats(&cfg[b].rhs, &cfg[a].rhs)
}

/// What is still assumed of each variable. The star itself is never looked into.
struct StarNeighbours {
    star: VarId,
    /// Whether all that the variable derives ends in the star.
    ends_in_star: Vec<bool>,
    /// Whether all that it derives is empty or ends in the star.
    keeps_star: Vec<bool>,
    /// Whether it stands only just after the star.
    follows_star: Vec<bool>,
}

impl StarNeighbours {
    /// Whether the star is sure to come just before the place after `symbol`, given the same of that before it.
    fn after(&self, is_after_star: bool, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Term(_) => false,
            Symbol::Var(var) if var == self.star => true,
            Symbol::Var(var) if is_after_star => self.keeps_star[var.index()],
            Symbol::Var(var) => self.ends_in_star[var.index()],
        }
    }

    /// Gives up the assumptions that `rule` refutes, and returns whether there were any.
    fn learn_from(&mut self, rule: &Rule) -> bool {
        let lhs = rule.lhs.index();
        let ends = rule.rhs.iter().fold(false, |is_after, &symbol| self.after(is_after, symbol));
        let keeps = rule.rhs.iter().fold(true, |is_after, &symbol| self.after(is_after, symbol));
        let mut has_learnt = (self.ends_in_star[lhs] && !ends) || (self.keeps_star[lhs] && !keeps);
        self.ends_in_star[lhs] &= ends;
        self.keeps_star[lhs] &= keeps;

        let mut is_after_star = self.follows_star[lhs];
        for &symbol in &rule.rhs {
            if !is_after_star && let Symbol::Var(var) = symbol {
                has_learnt |= self.follows_star[var.index()];
                self.follows_star[var.index()] = false;
            }
            is_after_star = self.after(is_after_star, symbol);
        }
        has_learnt
    }
}

/// `cfg` without the occurrences of `star` that always come just after another.
fn without_repeats(cfg: &Cfg, star: VarId, entries: &[VarId], meter: &Meter) -> Result<Cfg> {
    let everywhere = vec![true; cfg.var_count()];
    let mut known = StarNeighbours {
        star,
        ends_in_star: everywhere.clone(),
        keeps_star: everywhere.clone(),
        follows_star: everywhere,
    };
    for entry in entries {
        known.follows_star[entry.index()] = false;
    }
    let mut has_learnt = true;
    while has_learnt {
        meter.time()?;
        has_learnt = false;
        // Some facts travel up the grammar and some down, so the rules are taken in both orders.
        for (_, rule) in cfg.rules().chain(cfg.rules().rev()) {
            has_learnt |= known.learn_from(rule);
        }
    }

    // The star must keep its own language, so the rules below it stay.
    let is_below_star = reachable_from(cfg, star, |_| true);
    let mut rules = Vec::new();
    for (_, rule) in cfg.rules() {
        let mut rule = rule.clone();
        if !is_below_star.contains(rule.lhs) {
            let mut is_after_star = known.follows_star[rule.lhs.index()];
            rule.rhs.retain(|&symbol| {
                let is_repeat = is_after_star && symbol == Symbol::Var(star);
                is_after_star = known.after(is_after_star, symbol);
                !is_repeat
            });
        }
        rules.push(rule);
    }
    Ok(cfg.with_rules(rules))
}
