//! Parsing with the dynamic lexer, under which all tokenizations of a text count.
//!
//! The backends take a plain row of terminals, so a text reaches them in two steps:
//!
//! 1. [`scan`] runs a recognizer over all tokenizations at once. That gives the verdict, and the *lattice* of
//!    the tokens that may be part of a tree.
//! 2. Mostly the lattice is a single row of tokens, which the backend parses as usual. Otherwise
//!    [`encoding`] turns the lattice and the rules into one row and one grammar with the same trees.

mod encoding;
mod lattice;
#[cfg(feature = "regex")]
mod scan;

pub(super) use encoding::EncodedLattice;
#[cfg(feature = "regex")]
pub(super) use scan::{find_dead_end, read_prefix};

use super::backend::{self, Answer, LalrCache, Want};
use super::options::Backend;
use super::run::{Input, Run};
use crate::base::{Count, Result};
use crate::lex::TokenList;

/// A backend's answer for an input that it accepts.
#[derive(Debug)]
pub(super) struct Accepted {
    pub(super) answer: Answer,
    /// If the text has several tokenizations, the answer is about this encoding of them.
    pub(super) encoding: Option<Box<EncodedLattice>>,
}

impl Accepted {
    /// Wraps an answer that is about the input's own tokens.
    pub(super) fn plain(answer: Answer) -> Self {
        Self { answer, encoding: None }
    }
}

/// Runs `backend` on all tokenizations of the text. Returns `None` if none of them is a sentence.
#[cfg(feature = "regex")]
pub(super) fn answer(
    run: &mut Run,
    backend: Backend,
    lalr: &LalrCache,
    want: Want,
) -> Result<Option<Accepted>> {
    let Some(lattice) = scan::lattice(run)? else { return Ok(None) };
    if want == Want::Verdict && matches!(backend, Backend::Auto | Backend::Earley) {
        let answer = Answer { count: Count::from(1), tokens: TokenList::default(), derivations: None };
        return Ok(Some(Accepted::plain(answer)));
    }

    let text = run.input.text();
    if let Some(tokens) = lattice.only_tokenization() {
        let mut run = Run::new(run.prepared, run.meter.clone(), Input::Tokens(text, &tokens))?;
        return Ok(backend::answer(&mut run, backend, lalr, want)?.map(Accepted::plain));
    }

    let encoding = Box::new(EncodedLattice::new(run.prepared, lattice, &run.meter)?);
    let answer = {
        let mut run = Run::new(&encoding.prepared, run.meter.clone(), Input::Tokens(text, &encoding.row))?;
        // The table would build a tree of the encoding, which only a derivation can be decoded from.
        backend::answer(&mut run, backend, &LalrCache::without_table(), want)?
    };
    Ok(answer.map(|answer| Accepted { answer, encoding: Some(encoding) }))
}
