//! The working of a transformation: one record, which [`markup`] and [`json`] render.
//!
//! Symbols stay numbers until they are rendered, so that each format can spell them in its own way.

mod json;
mod markup;

use std::fmt;

use markup::Markup;

use super::plain::pruned;
use crate::analysis::Derivable;
use crate::grammar::{Cfg, Grammar, Rule, Symbol, VarId};

/// A transformed grammar, with the working if that was asked for.
///
/// It displays as text, and serializes as the grammar with one more field, `steps`.
#[derive(Clone, Debug)]
pub struct Transformed {
    pub(super) grammar: Grammar,
    pub(super) steps: Option<Vec<Step>>,
}

impl Transformed {
    /// The result.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The result alone.
    #[must_use]
    pub fn without_steps(self) -> Self {
        Self { steps: None, ..self }
    }

    /// The working and the result in Markdown.
    pub fn to_markdown(&self) -> String {
        Markup::Markdown.document(self)
    }

    /// The working and the result, for the body of a LaTeX document.
    pub fn to_latex(&self) -> String {
        Markup::Latex.document(self)
    }
}

impl fmt::Display for Transformed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&Markup::Text.document(self))
    }
}

/// What one pass found and did. All its symbols are those of `grammar`.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(super) pass: &'static str,
    pub(super) title: &'static str,
    pub(super) findings: Vec<Finding>,
    /// A step that makes a whole new grammar lists none.
    pub(super) changes: Option<Vec<Change>>,
    /// The grammar afterwards.
    pub(super) grammar: Grammar,
}

impl Step {
    /// A step that arrives at `grammar`. `pass` is its name in JSON.
    pub(crate) fn new(pass: &'static str, title: &'static str, grammar: Grammar) -> Self {
        Self { pass, title, findings: Vec::new(), changes: None, grammar }
    }

    /// The grammar afterwards, as it is shown.
    fn result(&self) -> Grammar {
        pruned(&self.grammar)
    }

    /// Adds a sentence of explanation.
    pub(crate) fn saying(mut self, remark: impl Into<Phrase>) -> Self {
        self.findings.push(Finding::Remark(remark.into()));
        self
    }
}

/// The variables that join a set in one round, each with the rule that brings it in.
type Round = Vec<(VarId, Option<Rule>)>;

#[derive(Clone, Debug)]
pub(super) enum Finding {
    Remark(Phrase),
    /// A set of variables that grows in rounds, such as the `nullable` ones.
    Rounds(&'static str, Vec<Round>),
    /// Variables, each with the others that unit rules lead it to.
    UnitPairs(Vec<(VarId, Vec<VarId>)>),
}

impl Finding {
    pub(super) fn rounds(name: &'static str, cfg: &Cfg, set: &Derivable) -> Self {
        let rounds = set.rounds().into_iter().map(|round| {
            round.into_iter().map(|(var, rule)| (var, rule.map(|id| cfg[id].clone()))).collect()
        });
        Self::Rounds(name, rounds.collect())
    }
}

impl From<Phrase> for Finding {
    fn from(remark: Phrase) -> Self {
        Self::Remark(remark)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Change {
    pub(super) is_added: bool,
    pub(super) rule: Rule,
    pub(super) reason: Phrase,
}

/// Words with symbols among them. Each `{}` of the template stands for the next part.
#[derive(Clone, Debug)]
pub(crate) struct Phrase {
    pub(super) template: &'static str,
    pub(super) parts: Vec<Part>,
}

#[derive(Clone, Debug)]
pub(super) enum Part {
    /// Plain text, which may be the user's.
    Words(String),
    Symbols(Vec<Symbol>),
    /// Variables, with commas between them.
    List(Vec<VarId>),
    Rule(Rule),
}

/// Builds a [`Phrase`] as `format!` builds a string.
macro_rules! phrase {
    ($template:literal $(, $part:expr)*) => {
        $crate::transform::Phrase { template: $template, parts: vec![$($part.into()),*] }
    };
}
pub(super) use phrase;

impl Phrase {
    /// The number of symbols that it holds.
    pub(super) fn size(&self) -> usize {
        let size = |part: &Part| match part {
            Part::Words(_) => 1,
            Part::Symbols(symbols) => symbols.len(),
            Part::List(vars) => vars.len(),
            Part::Rule(rule) => rule.rhs.len() + 1,
        };
        self.parts.iter().map(size).sum()
    }
}

impl<T: Into<String>> From<T> for Phrase {
    fn from(words: T) -> Self {
        Self { template: "{}", parts: vec![Part::Words(words.into())] }
    }
}

impl From<&[Symbol]> for Part {
    fn from(symbols: &[Symbol]) -> Self {
        Self::Symbols(symbols.to_vec())
    }
}

impl From<Symbol> for Part {
    fn from(symbol: Symbol) -> Self {
        Self::Symbols(vec![symbol])
    }
}

impl From<VarId> for Part {
    fn from(var: VarId) -> Self {
        Symbol::Var(var).into()
    }
}

impl From<Vec<VarId>> for Part {
    fn from(vars: Vec<VarId>) -> Self {
        Self::List(vars)
    }
}

impl From<Rule> for Part {
    fn from(rule: Rule) -> Self {
        Self::Rule(rule)
    }
}
