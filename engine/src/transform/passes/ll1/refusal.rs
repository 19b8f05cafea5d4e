//! Says which conflict could not be removed, and why.
//!
//! By the time the pass gives up, its grammar is full of new variables that nobody can read. So the message
//! shows a conflict that kept coming back, in the form in which it first appeared.

use std::time::Duration;

use indexmap::IndexMap;

use super::conflicts::{Ll1Conflicts, Ll1Remedy, RuleClash};
use super::known::KnownVariables;
use crate::base::prose::code;
use crate::base::{Diagnostic, Error, ErrorKind, Location, Meter};
use crate::grammar::{Grammar, Symbol, TermId, VarId};
use crate::transform::names::stem;
use crate::{Ambiguity, Cause, Witness};

/// How long, and up to how many terminals, a sentence with two trees is looked for.
const SEARCH_TIME: Duration = Duration::from_secs(1);
const SEARCH_LENGTH: usize = 32;

/// What stays the same when a conflict comes back in a new variable.
#[derive(PartialEq, Eq, Hash)]
enum LastingConflict {
    /// Rules that come from one variable begin alike.
    First { origin: VarId, term: Option<TermId> },
    /// A terminal can begin and follow a variable. Such a conflict moves to the variables that use it.
    Follow { term: Option<TermId> },
}

/// The first appearance of a conflict.
struct ConflictSighting {
    grammar: Grammar,
    clash: RuleClash,
    origin: VarId,
    latest_round: usize,
}

/// The conflicts that factoring alone did not remove, in the order in which they appeared.
pub(super) struct ConflictHistory {
    /// The grammar before the pass.
    original: Grammar,
    sightings: IndexMap<LastingConflict, ConflictSighting>,
}

impl ConflictHistory {
    pub(super) fn new(original: &Grammar) -> Self {
        Self { original: original.clone(), sightings: IndexMap::new() }
    }

    /// Notes the conflicts that this round works on.
    pub(super) fn record(
        &mut self,
        round: usize,
        grammar: &Grammar,
        conflicts: &Ll1Conflicts,
        known: &KnownVariables,
    ) {
        let mut note = |own_key, clash: RuleClash| {
            // All that goes wrong in rules that have taken in a context is put down to the conflict behind that.
            let key = match known.contexts.get(&clash.var) {
                Some(&term) => LastingConflict::Follow { term: Some(term) },
                None => own_key,
            };
            let origin = known.origin(clash.var);
            let first = || ConflictSighting { grammar: grammar.clone(), clash, origin, latest_round: round };
            self.sightings.entry(key).or_insert_with(first).latest_round = round;
        };
        match conflicts.remedy() {
            Some(Ll1Remedy::Substitute) => {
                for clash in conflicts.of_first.iter().map(|conflict| conflict.clash) {
                    note(LastingConflict::First { origin: known.origin(clash.var), term: clash.term }, clash);
                }
            }
            Some(Ll1Remedy::TakeContext) => {
                for &clash in &conflicts.of_follow {
                    note(LastingConflict::Follow { term: clash.term }, clash);
                }
            }
            _ => {}
        }
    }

    /// Makes the error for a pass that has given up.
    pub(super) fn refusal(&self, meter: &Meter) -> Error {
        let mut diagnostic = self.lasting_conflict().unwrap_or_else(|| {
            Diagnostic::error("no LL(1) grammar was found: factoring makes the grammar too large")
        });
        // The search only adds to the message, so it does not matter if it fails.
        let budget = meter.afresh().timeout(SEARCH_TIME).max_length(SEARCH_LENGTH.min(meter.max_length()));
        match self.original.ambiguity(&budget) {
            Ok(Ambiguity::Ambiguous(witness)) => blame_ambiguity(&mut diagnostic, &witness),
            verdict => {
                let lead = match verdict {
                    Ok(Ambiguity::Unambiguous(_)) => "the grammar is unambiguous, but ",
                    _ => "",
                };
                diagnostic.help(format!("{lead}substituting and factoring only move this choice further on"));
                diagnostic.help("some languages have no LL(1) grammar, and this may be one of them");
            }
        }
        Error::new(ErrorKind::NoRepair, diagnostic)
    }

    /// Describes the earliest conflict that was still there in the last quarter of the rounds.
    fn lasting_conflict(&self) -> Option<Diagnostic> {
        let last_round = self.sightings.values().map(|sighting| sighting.latest_round).max()?;
        let is_lasting = |sighting: &ConflictSighting| sighting.latest_round >= last_round - last_round / 4;
        let (key, sighting) = self.sightings.iter().find(|(_, sighting)| is_lasting(sighting))?;
        let ConflictSighting { grammar, clash, origin, .. } = sighting;

        let one = code(&grammar.show_rule(&grammar.cfg()[clash.rules[0]]));
        let other = code(&grammar.show_rule(&grammar.cfg()[clash.rules[1]]));
        let var = code(&grammar.show_var(clash.var));
        let term = clash.term.map(|term| code(&grammar.show(&[Symbol::Term(term)])));
        let reason = match (key, term) {
            (_, None) => "both rules can be empty".to_owned(),
            (LastingConflict::First { .. }, Some(term)) => format!("both rules can begin with {term}"),
            (LastingConflict::Follow { .. }, Some(term)) => {
                format!("{term} can begin the first rule, and can also follow an empty {var}")
            }
        };
        let message = format!("no LL(1) grammar was found: a conflict remains between {one} and {other}");
        let mut diagnostic = Diagnostic::error(message).at(place_of(grammar, *origin));
        diagnostic.help(reason);
        if clash.var.index() >= self.original.cfg().var_count() {
            diagnostic
                .help(format!("{var} is a new variable, from factoring or from removing left recursion"));
        }
        Some(diagnostic)
    }
}

/// Where a variable is defined. The `A'` that removing left recursion has made gets the place of `A`.
fn place_of(grammar: &Grammar, var: VarId) -> Option<Location> {
    let variable = grammar.variable(var);
    let namesake = || grammar.model().variables.iter().find(|other| other.name == stem(&variable.name));
    grammar.locate(variable.span.or_else(|| namesake()?.span))
}

fn blame_ambiguity(diagnostic: &mut Diagnostic, witness: &Witness) {
    let text = witness.sample().unwrap_or(witness.trees()[0].input());
    let shown = if text.is_empty() { "the empty input".to_owned() } else { code(text) };
    diagnostic.help(format!("the grammar is ambiguous, which no LL(1) grammar is: {shown} has two trees"));
    diagnostic.help(match witness.cause() {
        Cause::DanglingAttachment => {
            "an optional ending can belong to two rules, as a dangling else can; give the rule a closing word, \
             or let the parser prefer the rule that is not empty"
        }
        Cause::SymmetricRecursion => {
            "remove the ambiguity first; for operators it is enough to declare their precedence with `%left` or `%right`"
        }
        _ => "remove the ambiguity first",
    });
}
