//! Narrows one variable in one rule to some of its sentences. Every edit here is a guess.
//!
//! In `E → E+T | T` with `T → E! | a`, the `E` before the `!` can become any of these:
//!
//! - one of its alternatives, such as `T`, or a variable that unit rules lead to from there;
//! - nothing, if it is nullable;
//! - a new variable that lacks one of its rules, either at the root of a tree or all the way down.
//!
//! A rule that only wraps its own variable can also be limited to a few uses in a row.

use super::commuting::Wrapping;
use super::edit::{Edit, EditKind, EditSite, Justification, RuleEditor, renamed, spliced};
use crate::analysis::{nullable, reachable_from};
use crate::grammar::{Cfg, Rule, Symbol, VarId};

/// Of a variable with more rules than this, only the suspects are left out in turn.
const FEW_RULES: usize = 5;

/// The most uses in a row to which a rule is limited.
const MAX_USES: usize = 3;

pub(super) fn propose(site: &EditSite, edits: &mut Vec<Edit>) {
    let cfg = site.cfg;
    propose_lower_levels(site, edits);
    let nullable = nullable(cfg);
    for id in site.nearby_rules() {
        let rule = &cfg[id];
        let mut editors = limited_uses(cfg, rule);
        for (position, symbol) in rule.rhs.iter().enumerate() {
            let Symbol::Var(var) = *symbol else { continue };
            let is_at_edge = position == 0 || position == rule.rhs.len() - 1;
            if !is_at_edge && !site.suspects.contains(&id) {
                continue;
            }
            let mut middles = Vec::new();
            if (2..=FEW_RULES).contains(&cfg.rule_ids(var).len()) {
                middles.extend(cfg.rules_of(var).map(|(_, inner)| inner.rhs.clone()));
            }
            if nullable.contains(var) {
                middles.push(Vec::new());
            }
            for middle in middles {
                let mut editor = RuleEditor::new(cfg);
                editor.replace(rule, vec![spliced(&rule.rhs, position, &middle)]);
                editors.push(editor);
            }
            editors.append(&mut without_one_rule(site, rule, position, var));
        }
        for editor in editors {
            edits.push(editor.finish(EditKind::Narrow, rule.lhs, Justification::Missing));
        }
    }
}

/// Narrows a variable to one that unit rules lead to. That keeps the shape of the rule, so it comes first.
fn propose_lower_levels(site: &EditSite, edits: &mut Vec<Edit>) {
    let cfg = site.cfg;
    for id in site.nearby_rules() {
        let rule = &cfg[id];
        for (position, symbol) in rule.rhs.iter().enumerate() {
            let Symbol::Var(var) = *symbol else { continue };
            let below = reachable_from(cfg, var, |rule| rule.unit().is_some());
            for lower in cfg.vars().filter(|&lower| lower != var && below.contains(lower)) {
                let mut editor = RuleEditor::new(cfg);
                editor.replace(rule, vec![spliced(&rule.rhs, position, &[Symbol::Var(lower)])]);
                edits.push(editor.finish(EditKind::Narrow, rule.lhs, Justification::Missing));
            }
        }
    }
}

/// `rule` with a variable at `position` that has all rules of `var` but one.
fn without_one_rule<'a>(
    site: &EditSite<'a>,
    rule: &Rule,
    position: usize,
    var: VarId,
) -> Vec<RuleEditor<'a>> {
    let cfg = site.cfg;
    let rule_count = cfg.rule_ids(var).len();
    let mut editors = Vec::new();
    for (id, left_out) in cfg.rules_of(var) {
        if rule_count == 1 || (rule_count > FEW_RULES && !site.suspects.contains(&id)) {
            continue;
        }
        let mut editor = RuleEditor::new(cfg);
        let narrow = editor.fresh(var);
        let narrowed = spliced(&rule.rhs, position, &[Symbol::Var(narrow)]);
        editor.replace(rule, vec![narrowed.clone()]);
        let omitted = if left_out == rule { &narrowed } else { &left_out.rhs };
        let mut kept = editor.of(var).clone();
        kept.retain(|rhs| rhs != omitted);

        if kept.iter().flatten().any(|&symbol| symbol == Symbol::Var(var)) {
            let mut throughout = editor.clone();
            *throughout.of(narrow) = kept.iter().map(|rhs| renamed(rhs, var, narrow)).collect();
            editors.push(throughout);
        }
        // The old variable becomes a layer above the new one. One rule alone is written out instead.
        if kept.len() > 1 {
            *editor.of(var) = vec![omitted.clone(), vec![Symbol::Var(narrow)]];
            *editor.of(narrow) = kept;
            editors.push(editor);
        }
    }
    editors
}

/// For `A → u A v | β`, the rules `A → u β v | β`, then those with `u u β v v` too, and so on.
fn limited_uses<'a>(cfg: &'a Cfg, rule: &Rule) -> Vec<RuleEditor<'a>> {
    let Some(Wrapping { before, after }) = Wrapping::of(rule) else { return Vec::new() };
    let mut editor = RuleEditor::new(cfg);
    editor.replace(rule, Vec::new());
    let mut wrapped = editor.of(rule.lhs).clone();
    if wrapped.len() > FEW_RULES || wrapped.iter().flatten().any(|&symbol| symbol == Symbol::Var(rule.lhs)) {
        return Vec::new();
    }
    let mut editors = Vec::new();
    for _ in 0..MAX_USES {
        for rhs in &mut wrapped {
            *rhs = [before, rhs, after].concat();
        }
        editor.of(rule.lhs).extend_from_slice(&wrapped);
        editors.push(editor.clone());
    }
    editors
}
