//! Puts rules that commute in order.
//!
//! Two rules `A → u A v` and `A → x A y` *commute* if `ux = xu` and `yv = vy`, as rows of symbols. Where one is
//! used just inside the other, they can then swap without changing the sentence. So any run of such rules can
//! be sorted, and a chain of variables allows only the sorted runs:
//!
//! ```text
//! S → aSb | aSbb | c      becomes      S → aSb | T
//!                                      T → aTbb | c
//! ```
//!
//! The other rules move to the last variable as they are, so a new run can begin inside them.

use super::edit::{Edit, EditKind, EditSite, Justification, RuleEditor, renamed};
use crate::grammar::{Rule, Symbol};

/// A rule `A → before A after`, with no other `A`.
pub(super) struct Wrapping<'a> {
    pub(super) before: &'a [Symbol],
    pub(super) after: &'a [Symbol],
}

impl<'a> Wrapping<'a> {
    pub(super) fn of(rule: &'a Rule) -> Option<Self> {
        let mut parts = rule.rhs.split(|&symbol| symbol == Symbol::Var(rule.lhs));
        let wrapping = Self { before: parts.next()?, after: parts.next()? };
        parts.next().is_none().then_some(wrapping)
    }
}

fn commute(a: &Rule, b: &Rule) -> bool {
    let swaps = |x: &[Symbol], y: &[Symbol]| [x, y].concat() == [y, x].concat();
    match (Wrapping::of(a), Wrapping::of(b)) {
        (Some(a), Some(b)) => swaps(a.before, b.before) && swaps(a.after, b.after),
        _ => false,
    }
}

pub(super) fn propose(site: &EditSite, edits: &mut Vec<Edit>) {
    for &id in site.suspects {
        let first = &site.cfg[id];
        let var = first.lhs;
        let mut run = vec![first];
        let mut others = Vec::new();
        for (_, rule) in site.cfg.rules_of(var).filter(|&(other, _)| other != id) {
            if run.iter().all(|member| commute(member, rule)) {
                run.push(rule);
            } else {
                others.push(rule.rhs.clone());
            }
        }
        if run.len() == 1 {
            continue;
        }

        let mut editor = RuleEditor::new(site.cfg);
        let mut layer = var;
        *editor.of(layer) = vec![first.rhs.clone()];
        for rule in &run[1..] {
            let next = editor.fresh(var);
            editor.of(layer).push(vec![Symbol::Var(next)]);
            editor.of(next).push(renamed(&rule.rhs, var, next));
            layer = next;
        }
        editor.of(layer).append(&mut others);
        edits.push(editor.finish(EditKind::Commuting, var, Justification::Construction));
    }
}
