//! What a grammar means: a set of texts, and for each text its trees.
//!
//! The rules alone do not say that. Precedence takes trees away, nothing can follow the end of the input,
//! and the lexer decides which sentences can be written at all. A [`Parser`] knows all of it. So every
//! question about a grammar's language starts from a [`Meaning`], which is built on a parser, and is answered
//! in two steps:
//!
//! 1. The search or proof works on [`Meaning::rules`] or [`Meaning::language`]. They hold every tree that
//!    the parser can build, so a proof that something does not occur there holds for all texts.
//! 2. Whatever is found there is only a candidate, until a [`TextFinder`] has turned it into a text and the
//!    parser has confirmed it on that text.

mod end;
mod text;
mod traced;
mod variations;

pub(crate) use end::EndOfInput;
pub(crate) use text::TextFinder;
pub(crate) use traced::TracedRules;
pub(crate) use variations::{short_sentences, variations};

use crate::analysis::trimmed;
use crate::base::{ErrorKind, Meter, Result};
use crate::grammar::{Cfg, Grammar, TermId, VarId};
use crate::language::Coverage;
use crate::parse::{Backend, Parser, ParserOptions};

#[derive(Clone, Debug)]
pub(crate) struct Meaning {
    parser: Parser,
    rules: Cfg,
    end: EndOfInput,
}

impl Meaning {
    pub(crate) fn new(grammar: &Grammar, meter: &Meter) -> Result<Self> {
        // A result that is found at the last moment must still be confirmed, so the parser has its own clock.
        let budget = meter.afresh();
        let parser = ParserOptions::new().backend(Backend::Earley).budget(budget.clone()).build(grammar)?;
        let parser = parser.without_second_try();
        let end = EndOfInput::of(grammar);
        let rules = end.restrict(&parser.resolved().cfg, &budget.start())?;
        Ok(Self { parser, rules, end })
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        self.parser.grammar()
    }

    pub(crate) fn parser(&self) -> &Parser {
        &self.parser
    }

    pub(crate) fn end(&self) -> EndOfInput {
        self.end
    }

    /// The useful rules, with precedence applied and nothing after the end of the input. They are over the
    /// grammar's own terminals, and each tree that the parser can build is one tree of them.
    pub(crate) fn rules(&self) -> &Cfg {
        &self.rules
    }

    /// [`rules`](Self::rules) without the end terminal. Its sentences are the rows of terminals that the
    /// parser accepts from the lexer.
    pub(crate) fn language(&self) -> Cfg {
        self.end.erase(&self.rules)
    }

    /// The name of the user's variable that a variable of [`rules`](Self::rules) is a variant of.
    pub(crate) fn name_of(&self, var: VarId) -> &str {
        let resolved = self.parser.resolved();
        let origin = resolved.var_origins[EndOfInput::origin(var, &resolved.cfg).index()];
        &self.grammar().variable(origin).name
    }

    /// The rules that the parser can begin on, whether or not an input can finish them.
    pub(crate) fn parser_rules(&self) -> Cfg {
        trimmed(&self.parser.resolved().cfg)
    }

    /// How much of the grammar a verdict on this meaning is about.
    pub(crate) fn coverage(&self) -> Coverage {
        Coverage::new(self.grammar(), &[self.grammar().cfg().start()], self.rules.rule_count() == 0)
    }

    pub(crate) fn accepts(&self, text: &str) -> Result<bool> {
        match self.parser.recognize(text) {
            Ok(()) => Ok(true),
            Err(error) if error.kind() == ErrorKind::Rejected => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// The terminals that the parser takes from `text`, end terminals included. `None` if it stops early.
    pub(crate) fn terminals_of(&self, text: &str) -> Result<Option<Vec<TermId>>> {
        let (tokens, is_whole) = self.parser.tokenize(text)?;
        if !is_whole {
            return Ok(None);
        }
        Ok(Some(tokens.terms.iter().map(|&term| TermId::new(term as usize)).collect()))
    }
}
