//! One input on its way to a backend.
//!
//! A [`Run`] holds what every backend needs for one input: the prepared grammar, the meter and scratch
//! memory. It knows no backend. It hands terminals to whichever one it is given, and can do so any number of
//! times, so that one backend can take over from another.

use super::prepared::Prepared;
use super::scratch::PooledScratch;
use crate::base::prose::code;
use crate::base::{Error, Meter, Result};
use crate::grammar::TermId;
use crate::lex::{self, Sink, Stop, TokenList};

/// Positions are stored in 32 bits, so an input must be shorter than this many bytes.
const INPUT_LIMIT: usize = 1 << 31;

/// How many end terminals an empty input is offered. Each byte of input allows one more.
pub(super) const SPARE_ENDS: usize = 16;

/// The budget is checked each time that this many end terminals have been offered.
const ENDS_PER_CHECK: usize = 64;

/// What is to be parsed.
#[derive(Clone, Copy, Debug)]
pub(super) enum Input<'a> {
    /// Text, for the grammar's lexer.
    Text(&'a str),
    /// Text with the tokens that the caller has found in it.
    Tokens(&'a str, &'a TokenList),
}

impl<'a> Input<'a> {
    pub(super) fn text(self) -> &'a str {
        match self {
            Self::Text(text) | Self::Tokens(text, _) => text,
        }
    }
}

/// When a text is lexed dynamically.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DynamicLexing {
    Never,
    /// Only after the grammar's own lexer has led to a rejection.
    AsSecondTry,
    Always,
}

/// An algorithm that can answer for an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ParseAlgorithm {
    Lalr,
    Earley,
    Cyk,
}

impl ParseAlgorithm {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Lalr => "LALR(1)",
            Self::Earley => "Earley",
            Self::Cyk => "CYK",
        }
    }
}

/// A backend that takes one terminal at a time, from left to right.
pub(super) trait OnlineParser: Sink {
    /// Tells whether the terminals taken so far are a sentence.
    fn could_end(&mut self) -> bool;

    /// Fails if the time is up, or if the backend uses more memory than its budget allows.
    fn check_budget(&self) -> Result<()>;
}

/// The parse of one input.
pub(super) struct Run<'a> {
    pub(super) prepared: &'a Prepared,
    pub(super) meter: Meter,
    pub(super) input: Input<'a>,
    pub(super) scratch: PooledScratch<'a>,
    /// The algorithm that last set out to answer. Each backend enters itself here.
    pub(super) algorithm: ParseAlgorithm,
}

impl<'a> Run<'a> {
    pub(super) fn new(prepared: &'a Prepared, meter: Meter, input: Input<'a>) -> Result<Self> {
        if input.text().len() >= INPUT_LIMIT {
            return Err(Error::invalid("an input must be shorter than 2 GiB"));
        }
        meter.time()?;
        Ok(Self { prepared, meter, input, scratch: prepared.pool.get(), algorithm: ParseAlgorithm::Earley })
    }

    /// Hands the input's terminals to `sink`. If it cannot hand over all of them, it says where it stopped.
    #[inline]
    pub(super) fn scan(&mut self, sink: &mut impl Sink) -> Result<Option<Stop>> {
        match self.input {
            Input::Text(text) => self.prepared.scanner.scan(text, &mut self.scratch.lexer, sink, &self.meter),
            Input::Tokens(_, tokens) => {
                let terms = tokens.terms.iter().map(|&term| Some(TermId::new(term as usize)));
                let spans = tokens.spans.iter().map(|span| span.start as usize..span.end as usize);
                lex::feed(terms.zip(spans), sink)
            }
        }
    }

    /// Does what [`scan`](Self::scan) does, and then supplies the end terminal if the grammar has one.
    #[inline]
    pub(super) fn drive(&mut self, parser: &mut impl OnlineParser) -> Result<Option<Stop>> {
        let stop = self.scan(parser)?;
        if stop.is_none()
            && let Some(end) = self.prepared.end
        {
            self.supply_ends(end, parser)?;
        }
        Ok(stop)
    }

    /// Offers the end terminal until the input is a sentence, or until the parser refuses it.
    ///
    /// The end of the input matches no text, so it can match many times: under
    /// `block → '{' block? ('}' | EOF)`, the input `{{{` needs it three times. But under `s → EOF* 'a'` a
    /// parser would take it for ever, so there is a bound. The bound grows with the input, because each byte
    /// may have opened something that an end must close.
    fn supply_ends(&self, end: TermId, parser: &mut impl OnlineParser) -> Result<()> {
        let length = self.input.text().len();
        for offered in 1..=SPARE_ENDS + length {
            if parser.could_end() || !parser.push(end, length..length)? {
                break;
            }
            if offered % ENDS_PER_CHECK == 0 {
                parser.check_budget()?;
            }
        }
        Ok(())
    }

    /// Makes the error for two backends that contradict each other, with all that a bug report needs.
    pub(super) fn disagreement(&self, what: &str) -> Error {
        let error = Error::disagreement(format!("the backends disagree: {what}"))
            .with_help(format!("the input is {}", code(self.input.text())));
        #[cfg(feature = "build")]
        let error = error.with_help(format!("the grammar is\n{}", self.prepared.grammar));
        error
    }
}
