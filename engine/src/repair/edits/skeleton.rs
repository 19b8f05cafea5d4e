//! The *skeleton* of some rules: their language over terminals and *atoms*, which are variables left as they are.
//!
//! `S → (S) | SS | ε` is not regular. But with the `S` inside the brackets as an atom, it says that `S` is
//! `((S))*`, which is. Any rules for that regular language, with the variable put back for its atom, give `S`
//! the same sentences: the least solution of a system of equations can be taken for some occurrences of the
//! variables first, and for the others afterwards (Bekić's theorem).
//!
//! A variable that is recursive on both sides, `A → αA | Aβ | AγA | δ`, is `α*δβ*(γα*δβ*)*`. The skeleton writes
//! that as `A → αA | δA'` and `A' → βA' | γA | ε`, which recurses only on the right.

use super::edit::RuleEditor;
use crate::analysis::{Components, nullable, reachable_from, recursion, trimmed};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Rule, Symbol, TermId, VarId};
use crate::language::{Approximation, NfaState};
use crate::read::{DfaRow, RangeDfa, RangeEdge};

/// Which occurrences of variables are atoms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AtomChoice {
    /// The nested recursive calls, and all variables that are not recursive with the subject.
    Most,
    /// The nested recursive calls, and the variables that cannot be regular or are [isolated](is_isolated).
    Needed,
    /// Only the isolated variables.
    Fewest,
}

pub(super) struct Skeleton {
    /// The atom for variable `v` is terminal number `terms + v`. Variables keep their numbers.
    cfg: Cfg,
    terms: usize,
}

impl Skeleton {
    /// The skeleton of all rules, with atoms that suit the variable `subject`.
    pub(super) fn new(cfg: &Cfg, subject: VarId, choice: AtomChoice) -> Self {
        let components = recursion(cfg);
        let is_atom = atom_variables(cfg, subject, choice, &components);
        let mut rules = Vec::new();
        for (_, rule) in cfg.rules() {
            let mut rule = rule.clone();
            for position in 0..rule.rhs.len() {
                let Symbol::Var(var) = rule.rhs[position] else { continue };
                if is_atom[var.index()]
                    || (choice != AtomChoice::Fewest && is_nested(&rule, position, &components))
                {
                    rule.rhs[position] = Symbol::Term(TermId::new(cfg.term_count() + var.index()));
                }
            }
            rules.push(rule);
        }
        let with_atoms = Cfg::new(cfg.term_count() + cfg.var_count(), cfg.var_count(), cfg.start(), rules);
        Self { cfg: with_atoms, terms: cfg.term_count() }
    }

    /// The skeleton's rules, with the same numbers as those that it was made from.
    pub(super) fn rules(&self) -> &Cfg {
        &self.cfg
    }

    /// The symbol that a terminal of the skeleton stands for.
    pub(super) fn symbol(&self, term: usize) -> Symbol {
        match term.checked_sub(self.terms) {
            Some(var) => Symbol::Var(VarId::new(var)),
            None => Symbol::Term(TermId::new(term)),
        }
    }

    /// A grammar for the union of these right sides of the skeleton, with only useful rules.
    pub(super) fn language_of(&self, right_sides: Vec<Vec<Symbol>>) -> Cfg {
        let mut editor = RuleEditor::new(&self.cfg);
        for var in self.cfg.vars() {
            let rules = || self.cfg.rules_of(var).map(|(_, rule)| rule);
            if rules().any(Rule::begins_open) && rules().any(Rule::ends_open) {
                turn_to_the_right(&mut editor, var);
            }
        }
        let start = editor.fresh(self.cfg.start());
        *editor.of(start) = right_sides;
        trimmed(&editor.rules().starting_at(start))
    }
}

/// Whether the symbol at `position` is a recursive call with symbols on both sides.
fn is_nested(rule: &Rule, position: usize, components: &Components) -> bool {
    let is_recursive = rule.rhs[position].var().is_some_and(|var| components.joins(var, rule.lhs));
    is_recursive && position > 0 && position + 1 < rule.rhs.len()
}

/// For each variable, whether it is an atom wherever it stands.
fn atom_variables(cfg: &Cfg, subject: VarId, choice: AtomChoice, components: &Components) -> Vec<bool> {
    let nullable = nullable(cfg);
    let nests = |member: &usize| {
        let mut rules = cfg.rules_of(VarId::new(*member));
        rules.any(|(_, rule)| (0..rule.rhs.len()).any(|position| is_nested(rule, position, components)))
    };
    let is_atom = |var: VarId| {
        let cannot_be_regular =
            choice == AtomChoice::Needed && components.around(var.index()).iter().any(nests);
        choice == AtomChoice::Most
            || cannot_be_regular
            || (!nullable.contains(var) && is_isolated(cfg, subject, var))
    };
    cfg.vars().map(|var| !components.joins(var, subject) && is_atom(var)).collect()
}

/// Whether `var` has no recursion, and `subject` gets its terminals only through it. There is then little
/// to gain by looking into it, and its name is worth keeping.
fn is_isolated(cfg: &Cfg, subject: VarId, var: VarId) -> bool {
    let inside = reachable_from(cfg, var, |_| true);
    let outside = reachable_from(cfg, subject, |rule| rule.lhs != var);
    let mut is_own = vec![false; cfg.term_count()];
    for (_, rule) in cfg.rules().filter(|(_, rule)| inside.contains(rule.lhs)) {
        if rule.rhs.len() > 1 {
            return false;
        }
        if let [Symbol::Term(term)] = rule.rhs[..] {
            is_own[term.index()] = true;
        }
    }
    let others = cfg.rules().filter(|(_, rule)| outside.contains(rule.lhs) && rule.lhs != var);
    !others
        .flat_map(|(_, rule)| &rule.rhs)
        .any(|symbol| symbol.term().is_some_and(|term| is_own[term.index()]))
}

/// Rewrites the rules of `var` as the header says.
fn turn_to_the_right(editor: &mut RuleEditor, var: VarId) {
    let own = Symbol::Var(var);
    let rest = editor.fresh(var);
    editor.of(rest).push(Vec::new());
    for mut rhs in std::mem::take(editor.of(var)) {
        let begins_open = rhs.first() == Some(&own);
        if begins_open {
            rhs.remove(0);
        }
        if rhs.last() != Some(&own) {
            rhs.push(Symbol::Var(rest));
        }
        editor.of(if begins_open { rest } else { var }).push(rhs);
    }
}

/// The smallest deterministic automaton for a grammar, if its recursion is all on one side.
pub(super) fn exact_automaton(cfg: &Cfg, meter: &Meter) -> Result<Option<RangeDfa>> {
    let mut nfa = Approximation::new(cfg);
    if !nfa.is_exact() {
        return Ok(None);
    }
    // This is the subset construction. The start is no state of the approximation, and has the empty set.
    let row_of = |members: &Vec<NfaState>| {
        let mut all = if members.is_empty() { nfa.begin(cfg.start(), meter)? } else { Default::default() };
        for &member in members {
            let moves = nfa.moves(member, meter)?;
            all.steps.extend(&moves.steps);
            all.ends += moves.ends;
        }
        let mut steps: Vec<(TermId, NfaState)> =
            all.steps.iter().map(|&(term, next, _)| (term, next)).collect();
        steps.sort_unstable();
        steps.dedup();
        let mut edges = Vec::new();
        for group in steps.chunk_by(|(a, _), (b, _)| a == b) {
            let (term, _) = group[0];
            let to = group.iter().map(|&(_, next)| next).collect();
            edges.push(RangeEdge { low: term.raw(), high: term.raw(), to });
        }
        Ok(DfaRow { label: (all.ends > 0).then_some(0), edges })
    };
    RangeDfa::explore(Vec::new(), meter, row_of)?.minimized(meter).map(Some)
}
