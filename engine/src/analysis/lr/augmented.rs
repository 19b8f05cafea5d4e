//! Grammars that come with a start rule of their own, such as `S' → S`.
//!
//! An [`Automaton`] always adds `$accept → S' $`. Where the user has augmented the grammar
//! already, that rule only adds one item to the first state, and two states that hold nothing else. So a
//! table or a picture leaves those out, and accepts where it would reduce by the user's start rule.

use super::automaton::{Automaton, START_STATE};
use crate::analysis::derive::productive;
use crate::grammar::{Cfg, Grammar, RuleId, Symbol};

/// The rule `S' → S` or `S' → S $` with which `grammar` is already augmented, if it is.
///
/// A Bison file never counts as augmented, since Bison adds its own rule in any case.
pub(crate) fn given_start_rule(grammar: &Grammar) -> Option<RuleId> {
    let cfg = grammar.cfg();
    let &[id] = cfg.rule_ids(cfg.start()) else { return None };
    let has_shape = match cfg[id].rhs[..] {
        [Symbol::Var(_)] => true,
        [Symbol::Var(_), end @ Symbol::Term(_)] => {
            grammar.name(end) == "$"
                && cfg.rules().all(|(other, rule)| other == id || !rule.rhs.contains(&end))
        }
        _ => false,
    };
    let is_augmented = has_shape
        && grammar.read_as() != "Bison"
        && !cfg.uses(cfg.start())
        && productive(cfg).contains(cfg.start());
    is_augmented.then_some(id)
}

/// The user's own rule `S' → S`, in the rules `augmented` of an automaton.
pub(super) fn unit_start_rule(augmented: &Cfg) -> Option<RuleId> {
    let added = augmented.rule_ids(augmented.start())[0];
    let start = augmented[added].rhs[0].var()?;
    let &[id] = augmented.rule_ids(start) else { return None };
    let is_used =
        augmented.rules().any(|(other, rule)| other != added && rule.vars().any(|var| var == start));
    if is_used || augmented[id].unit().is_none() { None } else { Some(id) }
}

/// Numbers the states of an automaton without gaps, when a few of them are not shown.
#[derive(Debug, Default)]
pub(crate) struct ShownStates {
    hidden: Vec<usize>,
}

impl ShownStates {
    /// The states of the automaton of `grammar` that have a row in a table, which accepts where the automaton
    /// shifts the end of the input.
    pub(crate) fn of(grammar: &Grammar, automaton: &Automaton) -> Self {
        let mut shown = Self::default();
        let after_start = automaton.target(START_STATE, Symbol::Var(grammar.cfg().start()));
        shown.hide(automaton.target(after_start, Symbol::Term(automaton.end())));
        if given_start_rule(grammar).is_some() {
            shown.hide(after_start);
        }
        shown
    }

    pub(crate) fn hide(&mut self, state: usize) {
        self.hidden.push(state);
    }

    pub(crate) fn is_hidden(&self, state: usize) -> bool {
        self.hidden.contains(&state)
    }

    /// The number of a state among those that are shown.
    pub(crate) fn number(&self, state: usize) -> usize {
        state - self.hidden.iter().filter(|&&hidden| hidden < state).count()
    }
}
