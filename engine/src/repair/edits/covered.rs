//! Drops a rule that the others cover.
//!
//! If the other rules derive its right side from its left side, as `S ⇒ aSb ⇒ aaSbb` does for `S → aaSbb`, then
//! each use of the rule can be replaced by that derivation. Otherwise the edit is a guess.

use rustc_hash::FxHashSet;

use super::edit::{Edit, EditKind, EditSite, Justification, RuleEditor};
use crate::grammar::{Cfg, Rule, Symbol};

/// A longer right side is not parsed, since that takes cubic time.
const MAX_PARSED: usize = 16;

pub(super) fn propose(site: &EditSite, edits: &mut Vec<Edit>) {
    for id in site.nearby_rules() {
        let rule = &site.cfg[id];
        if site.cfg.rule_ids(rule.lhs).len() == 1 {
            continue;
        }
        let mut editor = RuleEditor::new(site.cfg);
        editor.replace(rule, Vec::new());
        let mut edit = editor.finish(EditKind::Covered, rule.lhs, Justification::Missing);
        let is_cycle = rule.unit() == Some(rule.lhs);
        if is_cycle || (site.suspects.contains(&id) && derives(&edit.cfg, rule)) {
            edit.justification = Justification::Construction;
        }
        edits.push(edit);
    }
}

/// Whether the rules of `cfg` derive the right side of `goal` from its left side.
fn derives(cfg: &Cfg, goal: &Rule) -> bool {
    let length = goal.rhs.len();
    if length > MAX_PARSED {
        return false;
    }
    // An entry says that a symbol derives the stretch of the right side between two positions.
    let mut spans = FxHashSet::default();
    spans.extend(goal.rhs.iter().enumerate().map(|(from, &symbol)| (symbol, from, from + 1)));
    for from in (0..=length).rev() {
        // What begins further right is final. What begins here can depend on itself.
        loop {
            let known = spans.len();
            for (_, rule) in cfg.rules() {
                let mut ends = vec![from];
                for &symbol in &rule.rhs {
                    let follows = |&to: &usize| ends.iter().any(|&end| spans.contains(&(symbol, end, to)));
                    ends = (from..=length).filter(follows).collect();
                }
                spans.extend(ends.into_iter().map(|to| (Symbol::Var(rule.lhs), from, to)));
            }
            if spans.len() == known {
                break;
            }
        }
    }
    spans.contains(&(Symbol::Var(goal.lhs), 0, length))
}
