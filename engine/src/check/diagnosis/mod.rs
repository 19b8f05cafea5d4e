//! Tells why a table has a conflict: it finds an input for each action, and whether the conflict is an ambiguity.
//!
//! Every verdict rests on evidence, and without any it is "unknown". The work is counted and not timed, so a
//! grammar always gets the same result. Each module uses only those above it.
//!
//! | Module | Job |
//! |---|---|
//! | `ground` | facts about the automaton, and sets of its states |
//! | `tree`, `example` | the tree of an example, and how it is shown |
//! | `parses`, `search` | inputs on which two actions agree for long, or to the end |
//! | `lookahead` | the proof that the rest of the input decides |
//! | `examiner` | all of that for one conflict, and the proof that canonical LR(1) does not have it |
//!
//! An LL(1) conflict is examined as an LR conflict. Each competing rule gets a *marker* in front, which is a new
//! variable with one ε-rule. To reduce a marker is then to choose its rule before any of it has been read.

mod examiner;
mod example;
mod ground;
mod lookahead;
mod parses;
mod search;
mod tree;

use examiner::{CaseResult, ConflictCase, ConflictExaminer, TreeCounter};
use ground::SearchGround;

use super::alphabet::LookaheadNames;
use super::conflict::{ConflictVerdict, Explanation, Explanations, PlacedRule, show_item};
use crate::analysis::lr::{Automaton, SettledTable};
use crate::analysis::{is_left_recursive, left_recursion, nullable, trimmed};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Grammar, Rule, RuleId, Symbol, TermId, TermKind, VarId};

/// The work for the conflicts that Bison would report. A unit takes some tens of nanoseconds.
pub(super) const FULL_WORK: usize = 10_000_000;
/// The work for the conflicts of any other table.
pub(super) const LESSER_WORK: usize = 1_000_000;
/// One conflict may take one of this many parts of the work that is left, so that hard ones leave some for others.
const CONFLICT_PARTS: usize = 6;
/// The work for the first look at an LR conflict.
const QUICK_WORK: usize = 16_000;
/// With less work than this, hardly an example is found.
const MIN_CONFLICT_WORK: usize = 2_000;
/// The work of preparing a search, for each transition of the automaton and for each symbol of the grammar.
const PREPARATION_WORK: usize = 4;

/// A table with conflicts.
pub(super) struct LrSubject<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) automaton: &'a Automaton,
    /// What precedence does to the table, if it is applied.
    pub(super) settled: Option<&'a SettledTable>,
    /// The rules, over the same terminals, on which an ambiguity is confirmed.
    pub(super) meant: &'a Cfg,
}

/// Gives examples and a verdict to as many conflicts of an LALR(1) table as the work allows.
pub(super) fn diagnose_lr(
    subject: &LrSubject,
    explanations: &mut Explanations,
    work: usize,
    meter: &Meter,
) -> Result<()> {
    if explanations.is_empty() {
        return Ok(());
    }
    let LrSubject { grammar, automaton, settled, meant } = *subject;
    let mut counter = TreeCounter::new(meant);
    let mut examiner = ConflictExaminer {
        ground: SearchGround::new(automaton, meter)?,
        settled,
        end: end_terminal(grammar),
        counter: Some(&mut counter),
    };
    let alphabet = LookaheadNames::new(grammar);
    // Most conflicts are easy, so all get a quick look before a hard one can use up the work.
    for explanation in &mut explanations.listed {
        if examiner.ground.work > work / 2 {
            break;
        }
        diagnose_lr_conflict(&mut examiner, grammar, &alphabet, explanation, QUICK_WORK)?;
    }
    for explanation in &mut explanations.listed {
        let share = work.saturating_sub(examiner.ground.work) / CONFLICT_PARTS;
        if explanation.verdict == ConflictVerdict::Unknown && share > QUICK_WORK {
            diagnose_lr_conflict(&mut examiner, grammar, &alphabet, explanation, share)?;
        }
    }
    Ok(())
}

fn diagnose_lr_conflict(
    examiner: &mut ConflictExaminer,
    grammar: &Grammar,
    alphabet: &LookaheadNames,
    explanation: &mut Explanation,
    work: usize,
) -> Result<()> {
    let case = ConflictCase {
        states: vec![explanation.automaton_state as u32],
        lookaheads: &explanation.on.terms,
        actions: explanation.sides.iter().map(|side| side.rule).collect(),
    };
    let result = examiner.examine(&case, work)?;
    // Of the items that shift, the one that the example uses is named.
    if let (None, Some(tree)) = (case.actions[0], &result.trees[0]) {
        let item = tree.spine[0].item;
        explanation.sides[0].shown = PlacedRule::new(grammar, item.rule, show_item(grammar, alphabet, item));
    }
    record(grammar, &examiner.ground.automaton.cfg, &result, explanation);
    Ok(())
}

/// The work that it takes to prepare a search on this automaton.
pub(super) fn preparation_work(automaton: &Automaton) -> usize {
    PREPARATION_WORK * (automaton.transitions.len() + automaton.cfg.size())
}

/// A grammar with LL(1) conflicts.
pub(super) struct LlSubject<'a> {
    pub(super) grammar: &'a Grammar,
    /// An automaton of the grammar, which tells how large those with markers will be.
    pub(super) automaton: &'a Automaton,
    /// The rules on which an ambiguity is confirmed, or `None` if there is none to be found.
    pub(super) meant: Option<&'a Cfg>,
    /// Whether the rules are unambiguous even without their precedence.
    pub(super) is_lr1: bool,
}

/// Gives examples and a verdict to as many LL(1) conflicts as the work allows.
pub(super) fn diagnose_ll(subject: &LlSubject, explanations: &mut Explanations, meter: &Meter) -> Result<()> {
    if explanations.is_empty() {
        return Ok(());
    }
    let grammar = subject.grammar;
    let mut counter = subject.meant.map(TreeCounter::new);
    let preparation = preparation_work(subject.automaton);
    let mut work_left = LESSER_WORK;
    for explanation in &mut explanations.listed {
        let share = work_left / CONFLICT_PARTS;
        if share < MIN_CONFLICT_WORK.max(preparation) {
            break;
        }
        let rules: Vec<RuleId> = explanation.sides.iter().filter_map(|side| side.rule).collect();
        let marked = with_markers(grammar.cfg(), &rules);
        let Some(automaton) = Automaton::within(&marked, share, meter)? else { break };
        let markers = (grammar.cfg().rule_count()..marked.rule_count()).map(RuleId::new);
        let case = ConflictCase {
            states: states_reducing(&automaton, RuleId::new(grammar.cfg().rule_count())),
            lookaheads: &explanation.on.terms,
            actions: markers.map(Some).collect(),
        };
        let mut examiner = ConflictExaminer {
            ground: SearchGround::new(&automaton, meter)?,
            settled: None,
            end: end_terminal(grammar),
            counter: counter.as_mut(),
        };
        let result = examiner.examine(&case, share)?;
        work_left = work_left.saturating_sub(preparation + examiner.ground.work);
        record(grammar, &automaton.cfg, &result, explanation);
    }
    add_plain_verdicts(subject, explanations);
    Ok(())
}

/// Gives the verdicts on LL(1) conflicts that need no search.
fn add_plain_verdicts(subject: &LlSubject, explanations: &mut Explanations) {
    let useful = trimmed(subject.grammar.cfg());
    let nullable = nullable(&useful);
    let left_corners = left_recursion(&useful, &nullable);
    let leads_back = |id: RuleId| is_left_recursive(&subject.grammar.cfg()[id], &nullable, &left_corners);
    for explanation in &mut explanations.listed {
        if explanation.verdict == ConflictVerdict::Ambiguous {
            continue;
        }
        if explanation.sides.iter().filter_map(|side| side.rule).any(leads_back) {
            explanation.verdict = ConflictVerdict::LeftRecursion;
        } else if subject.is_lr1 && explanation.verdict == ConflictVerdict::Unknown {
            explanation.verdict = ConflictVerdict::Lookahead { enough: None };
        }
    }
}

/// `cfg` with a marker in front of each of `rules`. The markers' own rules come last, in the same order.
fn with_markers(cfg: &Cfg, rules: &[RuleId]) -> Cfg {
    let mut marked = cfg.to_rules();
    for (index, id) in rules.iter().enumerate() {
        let marker = VarId::new(cfg.var_count() + index);
        marked[id.index()].rhs.insert(0, Symbol::Var(marker));
        marked.push(Rule::new(marker, []));
    }
    Cfg::new(cfg.term_count(), cfg.var_count() + rules.len(), cfg.start(), marked)
}

fn end_terminal(grammar: &Grammar) -> Option<TermId> {
    grammar.cfg().terms().find(|&term| grammar.terminal(term).kind == TermKind::End)
}

fn states_reducing(automaton: &Automaton, rule: RuleId) -> Vec<u32> {
    let reduces = |&state: &usize| automaton.reductions[automaton.reduction_range(state)].contains(&rule);
    (0..automaton.len()).filter(reduces).map(|state| state as u32).collect()
}

/// Writes a result, whose trees are over `cfg`, into its explanation.
fn record(grammar: &Grammar, cfg: &Cfg, result: &CaseResult, explanation: &mut Explanation) {
    explanation.verdict = result.verdict;
    for (action, (side, tree)) in explanation.sides.iter_mut().zip(&result.trees).enumerate() {
        let has_rival = result.rivals.is_some_and(|rivals| rivals.contains(&action));
        side.example = tree.as_ref().map(|tree| example::describe(grammar, cfg, tree, has_rival));
    }
}
