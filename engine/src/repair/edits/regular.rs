//! Replaces rules whose [skeleton](super::skeleton) is regular by its smallest deterministic automaton.
//!
//! Each state becomes a variable, with a rule for each edge. A state that accepts what one of the user's
//! variables derives becomes that variable, and one that needs no variable of its own is written out in place.
//!
//! ```text
//! S → AabA               becomes      S → bS | aT
//! A → aA | bA | ε                     T → aT | bA
//!                                     A → aA | bA | ε
//! ```
//!
//! Where the recursion is all on one side, the automaton is constructed, and the edit is safe. Otherwise, as
//! for `S → aSa | SS | ε`, it is guessed from short sentences.

use super::edit::{Edit, EditKind, EditSite, Justification, RuleEditor};
use super::skeleton::{AtomChoice, Skeleton, exact_automaton};
use crate::analysis::reachable_from;
use crate::base::{Meter, Result};
use crate::equivalence::guessed_automaton;
use crate::grammar::{RuleId, Symbol, VarId};
use crate::read::RangeDfa;
use crate::repair::effort::within_limits;

/// The most states and edges that an automaton may have while it is built, and the memory for that.
const MAX_AUTOMATON_SIZE: usize = 4000;
const MAX_AUTOMATON_MEMORY: usize = 4 << 20;

/// An automaton with more states than this makes no grammar that anyone would read.
const MAX_STATES: usize = 100;

pub(super) fn propose(site: &EditSite, edits: &mut Vec<Edit>) -> Result<()> {
    let meter = site.meter.at_most_size(MAX_AUTOMATON_SIZE).at_most_memory(MAX_AUTOMATON_MEMORY);
    let mut vars = site.suspect_vars();
    vars.extend(site.entries);
    for var in vars {
        let all = site.cfg.rule_ids(var);
        let mut competing = all.to_vec();
        competing.retain(|id| site.suspects.contains(id));
        // The rules that compete with none can stay as they are, unless they repeat the others.
        let is_repeated = site.cfg.rules_of(var).any(|(_, rule)| rule.begins_open() || rule.ends_open());
        let mut choices = vec![all];
        if !is_repeated && !competing.is_empty() && competing.len() < all.len() {
            choices.insert(0, &competing);
        }
        for rules in choices {
            let part = RegularPart { site, var, rules, meter: &meter };
            for atoms in [AtomChoice::Most, AtomChoice::Needed, AtomChoice::Fewest] {
                if let Some(edit) = within_limits(part.edit(atoms), site.meter)?.flatten() {
                    edits.push(edit);
                }
            }
        }
    }
    Ok(())
}

/// Some rules of one variable, which an automaton is to replace.
struct RegularPart<'a> {
    site: &'a EditSite<'a>,
    var: VarId,
    rules: &'a [RuleId],
    meter: &'a Meter,
}

impl RegularPart<'_> {
    fn edit(&self, atoms: AtomChoice) -> Result<Option<Edit>> {
        let skeleton = Skeleton::new(self.site.cfg, self.var, atoms);
        let language =
            skeleton.language_of(self.rules.iter().map(|&id| skeleton.rules()[id].rhs.clone()).collect());
        let (dfa, justification) = match exact_automaton(&language, self.meter)? {
            Some(dfa) => (dfa, Justification::Construction),
            None if atoms == AtomChoice::Most || !self.site.is_unedited => return Ok(None),
            None => match guessed_automaton(&language, self.site.meter)? {
                Some(dfa) => (dfa, Justification::Missing),
                None => return Ok(None),
            },
        };
        if dfa.rows.len() > MAX_STATES {
            return Ok(None);
        }
        Ok(Some(self.written(&dfa, &skeleton)?.finish(EditKind::Regular, self.var, justification)))
    }

    /// The rules with the automaton in the place of the part.
    fn written(&self, dfa: &RangeDfa, skeleton: &Skeleton) -> Result<RuleEditor<'_>> {
        let cfg = self.site.cfg;
        let mut editor = RuleEditor::new(cfg);
        let is_whole = self.rules.len() == cfg.rule_ids(self.var).len();
        let known = self.known_states(dfa, skeleton)?;
        let mut state_vars = Vec::new();
        for (state, known) in known.iter().enumerate() {
            state_vars.push(match known {
                _ if state == 0 && is_whole => self.var,
                Some(var) => *var,
                None => editor.fresh(self.var),
            });
        }

        // The part's rules go. If others stay beside them, a unit rule for the start state takes their place.
        for (position, &id) in self.rules.iter().enumerate() {
            let leads_to_start = position == 0 && !is_whole;
            let right_sides =
                if leads_to_start { vec![vec![Symbol::Var(state_vars[0])]] } else { Vec::new() };
            editor.replace(&cfg[id], right_sides);
        }
        for (state, row) in dfa.rows.iter().enumerate() {
            // A variable of the user's has its rules already.
            if known[state] == Some(state_vars[state]) {
                continue;
            }
            let rules = editor.of(state_vars[state]);
            for edge in &row.edges {
                let next = Symbol::Var(state_vars[edge.to]);
                rules.extend((edge.low..=edge.high).map(|term| vec![skeleton.symbol(term as usize), next]));
            }
            if row.label.is_some() {
                rules.push(Vec::new());
            }
        }
        editor.write_out_trivial();
        Ok(editor)
    }

    /// For each state, a variable of the user's that derives just what it accepts, and in only one way.
    fn known_states(&self, dfa: &RangeDfa, skeleton: &Skeleton) -> Result<Vec<Option<VarId>>> {
        let cfg = self.site.cfg;
        let mut doubtful = self.site.suspect_vars();
        doubtful.insert(self.var);
        let below = reachable_from(skeleton.rules(), self.var, |_| true);
        let mut automata = Vec::new();
        for var in cfg.vars().filter(|&var| below.contains(var)) {
            let inside = reachable_from(cfg, var, |_| true);
            if !doubtful.iter().any(|&other| inside.contains(other))
                && let Some(own) =
                    exact_automaton(&skeleton.language_of(vec![vec![Symbol::Var(var)]]), self.meter)?
            {
                automata.push((var, own));
            }
        }

        let mut known = Vec::new();
        for state in 0..dfa.rows.len() {
            // States are numbered as they are reached, so equal languages give equal smallest automata.
            let rest = RangeDfa::explore(state, self.meter, |&state| Ok(dfa.rows[state].clone()))?;
            known.push(automata.iter().find(|(_, own)| own.rows == rest.rows).map(|&(var, _)| var));
        }
        Ok(known)
    }
}
