//! Edits that bring competing rules into the open, where they merge or another edit can reach them.
//!
//! - To *substitute* is to write out a variable in one rule: `S → aB | ab` with `B → b | c` becomes
//!   `S → ab | ac`.
//! - To remove ε-rules is to give each rule a copy for each way to leave out some nullable variables.

use super::edit::{Edit, EditKind, EditSite, Justification, RuleEditor, renamed, spliced};
use crate::analysis::{nullable, reachable_from};
use crate::grammar::{Symbol, VarId};

/// A variable with more alternatives is not written out.
const MAX_ALTERNATIVES: usize = 8;

/// A rule with more nullable variables would get too many copies.
const MAX_OPTIONAL: usize = 5;

pub(super) fn propose(site: &EditSite, edits: &mut Vec<Edit>) {
    let cfg = site.cfg;
    let nullable = nullable(cfg);
    let mut optional = Vec::new();
    for &id in site.suspects {
        let rule = &cfg[id];
        for (position, symbol) in rule.rhs.iter().enumerate() {
            let Symbol::Var(var) = *symbol else { continue };
            if nullable.contains(var) && !optional.contains(&var) {
                optional.push(var);
            }
            if var != rule.lhs && cfg.rule_ids(var).len() <= MAX_ALTERNATIVES {
                let written = cfg.rules_of(var).map(|(_, inner)| spliced(&rule.rhs, position, &inner.rhs));
                let mut editor = RuleEditor::new(cfg);
                editor.replace(rule, written.collect());
                edits.push(editor.finish(EditKind::Substitute, var, Justification::Construction));
            }
        }
    }

    for var in optional {
        // The variable loses ε only if those do through which it derives ε.
        let is_emptied = reachable_from(cfg, var, |rule| nullable.has_all(&rule.rhs));
        let emptied: Vec<VarId> = cfg.vars().filter(|&other| is_emptied.contains(other)).collect();
        if let Some(editor) = without_empty(site, &emptied) {
            edits.push(editor.finish(EditKind::EmptyRules, var, Justification::Construction));
        }
    }
}

/// The rules in which the nullable variables `emptied` derive ε no more, except as entries.
fn without_empty<'a>(site: &EditSite<'a>, emptied: &[VarId]) -> Option<RuleEditor<'a>> {
    let cfg = site.cfg;
    let is_emptied = |symbol: Symbol| symbol.var().is_some_and(|var| emptied.contains(&var));
    let mut editor = RuleEditor::new(cfg);
    for var in cfg.vars() {
        editor.of(var).clear();
    }

    // An entry keeps ε, and hands its other sentences to a new variable.
    let mut heirs: Vec<VarId> = cfg.vars().collect();
    for &entry in site.entries.iter().filter(|entry| emptied.contains(entry)) {
        let heir = editor.fresh(entry);
        *editor.of(entry) = vec![vec![Symbol::Var(heir)], Vec::new()];
        heirs[entry.index()] = heir;
    }

    for (_, rule) in cfg.rules() {
        if rule.rhs.iter().filter(|&&symbol| is_emptied(symbol)).count() > MAX_OPTIONAL {
            return None;
        }
        let mut copies = vec![Vec::new()];
        for &symbol in &rule.rhs {
            let without = if is_emptied(symbol) { copies.clone() } else { Vec::new() };
            for copy in &mut copies {
                copy.push(symbol);
            }
            copies.extend(without);
        }
        for mut copy in copies {
            for &entry in site.entries {
                copy = renamed(&copy, entry, heirs[entry.index()]);
            }
            if !copy.is_empty() || !emptied.contains(&rule.lhs) {
                editor.of(heirs[rule.lhs.index()]).push(copy);
            }
        }
    }
    Some(editor)
}
