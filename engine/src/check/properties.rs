//! The size of a grammar, the basic facts about its language, and the normal forms that it is in.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::form::Form;
use crate::analysis::{Shortest, derives_nonempty, recursion, trimmed};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Grammar, Symbol};
use crate::transform::Resolved;

/// A shortest sentence can be exponentially long. One with more terminals than this is not spelled out.
const LONGEST_SHOWN: usize = 1000;

/// The first part of a report.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Properties {
    /// What the grammar was read as, such as `Bison`.
    pub(super) reading: String,
    pub(super) start: String,
    pub(super) size: GrammarSize,
    pub(super) language: LanguageFacts,
    /// The names of the normal forms that the grammar is in.
    pub(super) forms: Vec<&'static str>,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct GrammarSize {
    pub(super) variables: usize,
    /// A terminal that is declared but is in no rule does not count.
    pub(super) terminals: usize,
    pub(super) rules: usize,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct LanguageFacts {
    pub(super) empty: bool,
    pub(super) finite: bool,
    pub(super) has_epsilon: bool,
    /// The terminals of a shortest sentence, unless there is none or it is too long.
    pub(super) shortest: Option<Vec<String>>,
    /// The same sentence in the grammar's style.
    #[serde(skip)]
    pub(super) shown: Option<String>,
}

impl Properties {
    pub(super) fn new(grammar: &Grammar, resolved: &Resolved, meter: &Meter) -> Result<Self> {
        Ok(Self {
            reading: grammar.read_as().to_owned(),
            start: grammar.start().to_owned(),
            size: GrammarSize::new(grammar.cfg()),
            language: LanguageFacts::new(grammar, resolved, meter)?,
            forms: forms(grammar.cfg()),
        })
    }
}

impl GrammarSize {
    fn new(cfg: &Cfg) -> Self {
        let mut used_terminals = FxHashSet::default();
        for (_, rule) in cfg.rules() {
            used_terminals.extend(rule.rhs.iter().filter_map(|symbol| symbol.term()));
        }
        Self { variables: cfg.var_count(), terminals: used_terminals.len(), rules: cfg.rule_count() }
    }
}

impl LanguageFacts {
    fn new(grammar: &Grammar, resolved: &Resolved, meter: &Meter) -> Result<Self> {
        // Precedence can take sentences away, so it is applied first.
        let cfg = trimmed(&resolved.cfg);
        let start = Symbol::Var(cfg.start());
        let shortest = Shortest::new(&cfg);
        let length = shortest.of(start);

        let mut facts = Self {
            empty: length.is_none(),
            finite: !can_pump(&cfg),
            has_epsilon: length == Some(0),
            shortest: None,
            shown: None,
        };
        if length.is_some_and(|length| length <= LONGEST_SHOWN) {
            let sentence = shortest.sentence(&cfg, &[start], meter)?;
            facts.shortest = Some(sentence.iter().map(|&term| grammar.terminal(term).name.clone()).collect());
            facts.shown = Some(grammar.show_sentence(&sentence));
        }
        Ok(facts)
    }
}

/// Whether `A ⇒⁺ u A v` for some `A`, with `uv` not empty. If all rules are useful, the language is
/// infinite exactly then.
///
/// Such a derivation uses a rule with a variable that leads back to the rule's left side, and beside it
/// another symbol that can give a terminal.
fn can_pump(cfg: &Cfg) -> bool {
    let components = recursion(cfg);
    let derives_nonempty = derives_nonempty(cfg);
    let can_give_terminal = |symbol: Symbol| symbol.term().is_some() || derives_nonempty.has(symbol);
    for (_, rule) in cfg.rules() {
        let givers = rule.rhs.iter().filter(|&&symbol| can_give_terminal(symbol)).count();
        for var in rule.vars() {
            let other_givers = if derives_nonempty.contains(var) { givers - 1 } else { givers };
            if components.joins(var, rule.lhs) && other_givers > 0 {
                return true;
            }
        }
    }
    false
}

/// The names of the normal forms that the grammar is in.
fn forms(cfg: &Cfg) -> Vec<&'static str> {
    let held = Form::ALL.iter().filter(|form| form.is_listed() && form.holds(cfg));
    held.map(|form| form.name()).collect()
}
