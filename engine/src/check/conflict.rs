//! Explains the conflicts of a parsing table in the user's rules.
//!
//! A state's number means nothing to the user, so an explanation gives a shortest row of symbols that leads
//! to the state. Conflicts that differ only in their lookahead are explained together. For `E → E+E | a`
//! the explanation is: after `E+E`, on `+`, shift `E → E • + E` or reduce `E → E+E`.
//!
//! An explanation begins without examples and with the verdict "unknown", which `diagnosis` then fills in.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::alphabet::LookaheadNames;
use crate::analysis::lr::{Automaton, Conflict, Item, START_STATE, ShownStates};
use crate::base::prose::{counted, listed};
use crate::base::{Location, Meter, Result};
use crate::grammar::{Grammar, RuleId, Symbol, TermId};

/// The most explanations for one table. A grammar for a natural language has millions of conflicts.
const MAX_EXPLANATIONS: usize = 1000;

/// No explanation is added once those of a table have this many lookaheads. Each can have all words of a lexicon.
const MAX_LOOKAHEADS: usize = 500_000;

/// The most items that one explanation names as shifting.
const MAX_SHIFTS: usize = 3;

/// The most symbols of the way to a state that are shown. The last ones are kept.
const MAX_PATH_SYMBOLS: usize = 12;

/// The conflicts of one table.
#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Explanations {
    pub(super) listed: Vec<Explanation>,
    /// Whether the table may have conflicts that are not listed.
    pub(super) truncated: bool,
    /// The number of lookaheads in all that are listed.
    #[serde(skip)]
    lookaheads: usize,
}

/// One choice that a parser cannot make. All its text is in the grammar's style.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Explanation {
    /// For an LR table, the number of the state's row.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) state: Option<usize>,
    /// The number that the automaton has for that state.
    #[serde(skip)]
    pub(super) automaton_state: usize,
    /// For the LL(1) table, the variable of the row.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) variable: Option<String>,
    /// For an LR table, a shortest row of symbols that leads to the state.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) after: Option<String>,
    /// The lookaheads on which the choice arises.
    pub(super) on: ContestedTerminals,
    /// The rules that an LL parser could expand.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) expand: Vec<String>,
    /// The items with which an LR parser could shift.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) shift: Vec<String>,
    /// The rules that an LR parser could reduce.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) reduce: Vec<String>,
    #[serde(flatten, serialize_with = "serialize_verdict")]
    pub(super) verdict: ConflictVerdict,
    /// One entry for each action. A shift comes first.
    pub(super) sides: Vec<ConflictSide>,
}

/// Some lookaheads, in rising order. They serialize as their names.
#[derive(Clone, Debug)]
pub(super) struct ContestedTerminals {
    pub(super) terms: Vec<TermId>,
    alphabet: Arc<LookaheadNames>,
}

/// What is proven about a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "verdict", rename_all = "kebab-case")]
pub(super) enum ConflictVerdict {
    /// Two of the actions lead to trees of one sentence.
    Ambiguous,
    /// No input allows two of the actions. It is `enough` to see so many terminals, if a bound is known.
    Lookahead {
        enough: Option<usize>,
    },
    /// No canonical LR(1) state has the conflict.
    Merging,
    /// One of the rules that an LL parser could expand can begin with its own variable.
    LeftRecursion,
    Unknown,
}

impl ConflictVerdict {
    pub(super) fn in_words(self) -> String {
        match self {
            Self::Ambiguous => "This is a real ambiguity: the input below has two trees.".to_owned(),
            Self::Lookahead { enough: Some(terminals) } => {
                format!(
                    "This only needs more lookahead: a parser that sees {} can choose.",
                    counted(terminals, "terminal")
                )
            }
            Self::Lookahead { enough: None } => {
                "This only needs more lookahead, but what decides may be any distance away.".to_owned()
            }
            Self::Merging => {
                "This comes from merging states: canonical LR(1) and IELR(1) do not have it.".to_owned()
            }
            Self::LeftRecursion => {
                "This comes from left recursion, which no lookahead gets a top-down parser past.".to_owned()
            }
            Self::Unknown => "It is not known whether an input has two trees here.".to_owned(),
        }
    }
}

#[derive(Serialize)]
struct ConflictVerdictJson {
    #[serde(flatten)]
    verdict: ConflictVerdict,
    why: String,
}

fn serialize_verdict<S: Serializer>(verdict: &ConflictVerdict, serializer: S) -> Result<S::Ok, S::Error> {
    ConflictVerdictJson { verdict: *verdict, why: verdict.in_words() }.serialize(serializer)
}

/// One action of a conflict.
#[derive(Clone, Debug, Serialize)]
pub(super) struct ConflictSide {
    /// It is `shift`, `reduce` or `expand`.
    pub(super) action: &'static str,
    /// The rule to reduce or expand, or `None` for the shift.
    #[serde(skip)]
    pub(super) rule: Option<RuleId>,
    #[serde(flatten)]
    pub(super) shown: PlacedRule,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) example: Option<ConflictExample>,
}

/// A whole input on which one action of a conflict is right.
#[derive(Clone, Debug, Serialize)]
pub(super) struct ConflictExample {
    /// The names of its terminals.
    pub(super) sentence: Vec<String>,
    /// The number of terminals before the lookahead.
    pub(super) point_of_choice: usize,
    /// The sentence with a dot at that point.
    pub(super) text: String,
    /// The rule around the action's own that makes the action possible here.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) within: Option<PlacedRule>,
    /// How this action groups the sentence, if another action has the same sentence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) tree: Option<String>,
}

/// A rule or an item, with the place at which it is written.
#[derive(Clone, Debug)]
pub(super) struct PlacedRule {
    pub(super) text: String,
    pub(super) location: Option<Location>,
}

impl PlacedRule {
    /// `text` shows the rule `id`, which may also be the one that an automaton adds to the grammar.
    pub(super) fn new(grammar: &Grammar, id: RuleId, text: String) -> Self {
        if id.index() >= grammar.cfg().rule_count() {
            return Self { text, location: None };
        }
        let span = grammar.notes(id).span.or(grammar.variable(grammar.cfg()[id].lhs).span);
        Self { text, location: grammar.locate(span) }
    }
}

impl Serialize for PlacedRule {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("rule", &self.text)?;
        if let Some(location) = &self.location {
            location.add_to(&mut map)?;
        }
        map.end()
    }
}

impl ContestedTerminals {
    pub(super) fn new(terms: Vec<TermId>, alphabet: &Arc<LookaheadNames>) -> Self {
        Self { terms, alphabet: Arc::clone(alphabet) }
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.terms.iter().map(|&term| self.alphabet.shown(term))
    }
}

impl Serialize for ContestedTerminals {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.names())
    }
}

impl ConflictSide {
    fn of_rule(grammar: &Grammar, action: &'static str, id: RuleId) -> Self {
        let shown = PlacedRule::new(grammar, id, grammar.show_rule(&grammar.cfg()[id]));
        Self { action, rule: Some(id), shown, example: None }
    }
}

impl Explanation {
    /// The conflict in the LL(1) table between some `rules` of one variable.
    pub(super) fn of_expansions(grammar: &Grammar, rules: &[RuleId], on: ContestedTerminals) -> Self {
        let sides: Vec<_> = rules.iter().map(|&id| ConflictSide::of_rule(grammar, "expand", id)).collect();
        Self {
            state: None,
            automaton_state: START_STATE,
            variable: Some(grammar.show_var(grammar.cfg()[rules[0]].lhs)),
            after: None,
            on,
            expand: sides.iter().map(|side| side.shown.text.clone()).collect(),
            shift: Vec::new(),
            reduce: Vec::new(),
            verdict: ConflictVerdict::Unknown,
            sides,
        }
    }

    /// Says when the choice arises, as in `after iS, on e`, with `most` of the lookaheads written out.
    pub(super) fn situation(&self, most: usize) -> String {
        let place = match self.after.as_deref() {
            None => String::new(),
            Some("ε") => "at the start, ".to_owned(),
            Some(symbols) => format!("after {symbols}, "),
        };
        format!("{place}on {}", listed(self.on.names(), "or", most))
    }

    /// Whether both are the same choice on the same lookaheads, in tables on one automaton.
    pub(super) fn is_same_choice(&self, other: &Self) -> bool {
        self.automaton_state == other.automaton_state
            && self.on.terms == other.on.terms
            && self.sides.iter().map(|side| side.rule).eq(other.sides.iter().map(|side| side.rule))
    }
}

impl Explanations {
    /// Whether the table has no conflict.
    pub(super) fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }

    /// Adds an explanation, or marks the list as truncated if it is full.
    pub(super) fn push(&mut self, explanation: Explanation) {
        if self.listed.len() < MAX_EXPLANATIONS && self.lookaheads < MAX_LOOKAHEADS {
            self.lookaheads += explanation.on.terms.len();
            self.listed.push(explanation);
        } else {
            self.truncated = true;
        }
    }
}

/// The actions that compete in an LR conflict.
#[derive(PartialEq, Eq, Hash)]
struct RivalActions {
    shifts: bool,
    reductions: Vec<RuleId>,
}

/// Explains the conflicts of the tables that are built on one LR(0) automaton.
pub(super) struct ConflictExplainer<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    alphabet: Arc<LookaheadNames>,
    /// For each state but the first, the last symbol of a shortest way to it, and the state before that.
    paths: Vec<Option<(Symbol, usize)>>,
    /// The states that have a row in a printed table.
    rows: ShownStates,
}

impl<'a> ConflictExplainer<'a> {
    pub(super) fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        Self {
            grammar,
            automaton,
            alphabet: Arc::new(LookaheadNames::new(grammar)),
            paths: automaton.paths(),
            rows: ShownStates::of(grammar, automaton),
        }
    }

    /// Explains `conflicts`, which must be sorted by state and then by terminal.
    pub(super) fn explain(
        &self,
        conflicts: impl Iterator<Item = Conflict>,
        meter: &Meter,
    ) -> Result<Explanations> {
        let mut conflicts = conflicts.peekable();
        let mut explanations = Explanations::default();
        while let Some(&Conflict { state, .. }) = conflicts.peek() {
            meter.time()?;
            let mut lookaheads_by_actions = IndexMap::<RivalActions, Vec<TermId>, FxBuildHasher>::default();
            while let Some(conflict) = conflicts.next_if(|conflict| conflict.state == state) {
                let actions = RivalActions { shifts: conflict.shifts, reductions: conflict.reductions };
                lookaheads_by_actions.entry(actions).or_default().push(conflict.term);
            }

            let items = self.automaton.items(state);
            for (actions, lookaheads) in lookaheads_by_actions {
                explanations.push(self.explanation(state, &items, &actions, lookaheads));
                if explanations.truncated {
                    return Ok(explanations);
                }
            }
        }
        Ok(explanations)
    }

    /// `items` are those of `state`.
    fn explanation(
        &self,
        state: usize,
        items: &[Item],
        actions: &RivalActions,
        lookaheads: Vec<TermId>,
    ) -> Explanation {
        let shifting = if actions.shifts { self.shifting_items(items, &lookaheads) } else { Vec::new() };
        let shift: Vec<String> =
            shifting.iter().map(|&item| show_item(self.grammar, &self.alphabet, item)).collect();
        let mut sides = Vec::new();
        if let Some(item) = shifting.first() {
            let shown = PlacedRule::new(self.grammar, item.rule, shift[0].clone());
            sides.push(ConflictSide { action: "shift", rule: None, shown, example: None });
        }
        let mut reduce = Vec::new();
        for &id in &actions.reductions {
            let side = ConflictSide::of_rule(self.grammar, "reduce", id);
            reduce.push(side.shown.text.clone());
            sides.push(side);
        }
        Explanation {
            state: Some(self.rows.number(state)),
            automaton_state: state,
            variable: None,
            after: Some(self.way_to(state)),
            on: ContestedTerminals::new(lookaheads, &self.alphabet),
            expand: Vec::new(),
            shift,
            reduce,
            verdict: ConflictVerdict::Unknown,
            sides,
        }
    }

    /// The first few of `items` that have one of the sorted `lookaheads` after their dot.
    fn shifting_items(&self, items: &[Item], lookaheads: &[TermId]) -> Vec<Item> {
        let shifts = |&item: &Item| match self.automaton.next(item) {
            Some(Symbol::Term(term)) => lookaheads.binary_search(&term).is_ok(),
            _ => false,
        };
        items.iter().copied().filter(shifts).take(MAX_SHIFTS).collect()
    }

    /// A shortest row of symbols that leads from the first state to `state`.
    fn way_to(&self, mut state: usize) -> String {
        let mut symbols = Vec::new();
        let mut ellipsis = "";
        while let Some((symbol, before)) = self.paths[state] {
            if symbols.len() == MAX_PATH_SYMBOLS {
                ellipsis = "… ";
                break;
            }
            symbols.push(symbol);
            state = before;
        }
        symbols.reverse();
        format!("{ellipsis}{}", self.grammar.show(&symbols))
    }
}

/// Shows an item of an LR automaton. The rule that the automaton adds to the grammar is written as Bison
/// writes it: `$accept → S $`.
pub(super) fn show_item(grammar: &Grammar, alphabet: &LookaheadNames, item: Item) -> String {
    let cfg = grammar.cfg();
    if item.rule.index() < cfg.rule_count() {
        return grammar.show_item(&cfg[item.rule], item.position as usize);
    }
    let start = grammar.show_var(cfg.start());
    let mut parts = vec![start.as_str(), alphabet.shown(alphabet.end())];
    parts.insert(item.position as usize, "•");
    format!("$accept {} {}", grammar.model().style.arrow, parts.join(" "))
}
