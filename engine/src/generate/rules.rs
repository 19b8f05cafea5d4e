//! The rules that a text can use, with what is needed to build short derivations in them.
//!
//! They are the user's rules after three steps, each of which may leave some out: precedence is applied,
//! nothing may follow the end of the input, and every terminal must have a text. One of the user's rules can
//! have several *copies* here, for the variants of its variable.

use super::text::TextWriter;
use crate::analysis::{Contexts, ParentPlace, Shortest};
use crate::base::prose::code;
use crate::base::{Diagnostic, Error, ErrorKind, Meter, Result};
use crate::grammar::{Cfg, Grammar, Rule, RuleId, Symbol, TermId, VarId};
use crate::meaning::TracedRules;

/// What the plain text of a terminal looks like.
#[derive(Clone, Debug)]
pub(super) struct TerminalSample {
    pub(super) word: String,
    /// Whether it is a name, a number or a string, and not a keyword or punctuation.
    pub(super) is_value: bool,
}

#[derive(Debug)]
pub(crate) struct UsableRules {
    /// All of these rules are useful.
    traced: TracedRules,
    /// The rules before those were left out that have a terminal without text.
    pub(super) before_lexer: TracedRules,
    /// For each terminal of `before_lexer`, its sample, if it has a text.
    pub(super) samples: Vec<Option<TerminalSample>>,
    pub(super) shortest: Shortest,
    contexts: Contexts,
    /// For each variable, the places where it stands on a right side.
    users: Vec<Vec<ParentPlace>>,
    /// For each rule, by how many terminals it is at least longer than the shortest rule of its variable.
    extras: Vec<usize>,
}

impl UsableRules {
    /// Fails with [`ErrorKind::NoSentence`] if no rule is left.
    pub(crate) fn new(writer: &mut TextWriter, meter: &Meter) -> Result<Self> {
        let meaning = writer.meaning();
        let resolved = meaning.parser().resolved();
        let resolved = TracedRules { cfg: resolved.cfg.clone(), origins: resolved.rule_origins.clone() };
        let before_lexer = meaning.end().restrict_traced(&resolved, meter)?;

        let mut samples = Vec::new();
        for term in before_lexer.cfg.terms() {
            meter.time()?;
            let word = writer.plain_word(term)?;
            samples.push(word.map(|word| TerminalSample { is_value: writer.is_value(term, &word), word }));
        }
        let traced = before_lexer.filtered(|_, rule| unwritable(rule, &samples).is_none()).trimmed();
        let cfg = &traced.cfg;
        if cfg.rule_count() == 0 {
            return Err(no_text(writer.meaning().grammar(), &before_lexer.cfg, &samples));
        }

        let shortest = Shortest::new(cfg);
        let contexts = Contexts::new(cfg, &shortest);
        let mut users = vec![Vec::new(); cfg.var_count()];
        let mut extras = Vec::with_capacity(cfg.rule_count());
        for (id, rule) in cfg.rules() {
            for (position, symbol) in rule.rhs.iter().enumerate() {
                if let Symbol::Var(var) = symbol {
                    users[var.index()].push(ParentPlace { rule: id, position });
                }
            }
            let length = |symbols: &[Symbol]| shortest.of_all(symbols).expect("the rule is useful");
            extras.push(length(&rule.rhs) - length(&[Symbol::Var(rule.lhs)]));
        }
        Ok(Self { traced, before_lexer, samples, shortest, contexts, users, extras })
    }

    /// The rules, over the grammar's own terminals.
    pub(crate) fn cfg(&self) -> &Cfg {
        &self.traced.cfg
    }

    /// The user's rule that `rule` is a copy of. A unit rule that only joins variants has none.
    pub(crate) fn origin(&self, rule: RuleId) -> Option<RuleId> {
        self.traced.origins[rule.index()]
    }

    /// The number of terminals in a shortest sentence of a useful variable.
    pub(crate) fn least_length(&self, var: VarId) -> usize {
        self.shortest.of(Symbol::Var(var)).expect("the variable is useful")
    }

    /// By how many terminals `rule` makes a sentence at least longer than the shortest rule of its variable does.
    pub(super) fn extra(&self, rule: RuleId) -> usize {
        self.extras[rule.index()]
    }

    /// The number of terminals in a shortest whole sentence that uses `rule`.
    pub(super) fn least_length_with(&self, rule: RuleId) -> usize {
        let var = self.cfg()[rule].lhs;
        let context = self.contexts.length(var).expect("the rule is useful");
        context.saturating_add(self.least_length(var)).saturating_add(self.extra(rule))
    }

    pub(super) fn users(&self, var: VarId) -> &[ParentPlace] {
        &self.users[var.index()]
    }

    /// The way from the start symbol down to `var` that adds the fewest terminals.
    pub(super) fn shortest_path(&self, mut var: VarId) -> Vec<ParentPlace> {
        let mut path = Vec::new();
        while let Some(place) = self.contexts.parent(var) {
            path.push(place);
            var = self.cfg()[place.rule].lhs;
        }
        path.reverse();
        path
    }

    /// For each of the grammar's rules, its copies. Those that need the shortest sentence come first.
    pub(super) fn copies(&self, grammar: &Grammar) -> Vec<Vec<RuleId>> {
        let mut copies = vec![Vec::new(); grammar.cfg().rule_count()];
        for (id, _) in self.cfg().rules() {
            if let Some(origin) = self.origin(id) {
                copies[origin.index()].push(id);
            }
        }
        for list in &mut copies {
            list.sort_by_key(|&copy| self.least_length_with(copy));
        }
        copies
    }

    /// The sample of a terminal that one of the rules has.
    pub(super) fn sample(&self, term: TermId) -> &TerminalSample {
        self.samples[term.index()].as_ref().expect("the terminals of usable rules have a text")
    }
}

/// The first terminal of `rule` for which no text was found.
pub(super) fn unwritable(rule: &Rule, samples: &[Option<TerminalSample>]) -> Option<TermId> {
    rule.rhs.iter().filter_map(|symbol| symbol.term()).find(|term| samples[term.index()].is_none())
}

/// The error for a grammar that accepts no text. `cfg` has its useful rules, whatever their terminals.
fn no_text(grammar: &Grammar, cfg: &Cfg, samples: &[Option<TerminalSample>]) -> Error {
    let message = match cfg.rules().find_map(|(_, rule)| unwritable(rule, samples)) {
        Some(term) => format!(
            "every sentence has a token for which no text was found, such as {}",
            code(&grammar.terminal(term).name)
        ),
        None => format!("the language is empty: no sentence derives from {}", code(grammar.start())),
    };
    Error::new(ErrorKind::NoSentence, Diagnostic::error(message))
}
