//! Which engine a token's pattern needs.

use fancy_regex::{ByteSet, CompileError, Regex, RegexInput, RegexOptionsBuilder};
use regex_syntax::hir::{self, Hir, HirKind, Look};

use crate::base::{Error, Limit, Meter, Result};
use crate::grammar::Pattern;

pub(super) enum Compiled {
    /// It takes its longest match, and can join the other tokens in one automaton.
    Plain(Hir),
    /// It is lazy or looks around, and is matched alone, as Perl would.
    Alone(Matcher),
}

#[derive(Debug)]
pub(super) struct Matcher {
    regex: Regex,
    first_bytes: Option<ByteSet>,
}

/// The error for an automaton that passes the limit.
pub(super) fn too_large(what: &str) -> Error {
    Error::past(Limit::Memory, format!("{what} would take too much memory"))
        .with_help("or use smaller counts")
}

/// The error for a match that passes the limit.
pub(super) fn too_slow() -> Error {
    Error::past(Limit::Backtracking, "a token's regex takes too much time on this input").with_help(
        "or rewrite it so that it cannot read far ahead and then fail, and has no nested repetition",
    )
}

/// If the regex is invalid, the error's message is the reason.
pub(super) fn compile(pattern: &Pattern, meter: &Meter) -> Result<Compiled> {
    let regex = match pattern {
        Pattern::Literal(text) => return Ok(Compiled::Plain(Hir::literal(text.as_bytes()))),
        Pattern::Regex(regex) => regex,
    };
    let strict = match regex_syntax::parse(regex) {
        Ok(hir) if hir::visit(&hir, Plainness).is_ok() => return Ok(Compiled::Plain(hir)),
        parsed => parsed.err(),
    };
    let mut builder = RegexOptionsBuilder::new();
    builder.delegate_size_limit(meter.max_regex_bytes()).backtrack_limit(meter.max_backtracking());
    match (builder.build(regex.clone()), strict) {
        (Ok(compiled), _) => Ok(Compiled::Alone(Matcher {
            regex: compiled,
            first_bytes: builder.start_bytes(regex).ok().flatten(),
        })),
        (Err(fancy_regex::Error::CompileError(error)), _) if is_too_large(&error) => {
            Err(too_large("this regex"))
        }
        (_, Some(regex_syntax::Error::Parse(error)))
            if !error.kind().to_string().contains("not supported") =>
        {
            Err(Error::invalid(error.kind().to_string()))
        }
        (_, Some(regex_syntax::Error::Translate(error))) => Err(Error::invalid(error.kind().to_string())),
        (Err(error), _) => Err(Error::invalid(error.to_string())),
    }
}

fn is_too_large(error: &CompileError) -> bool {
    matches!(error, CompileError::InnerError(inner) if inner.size_limit().is_some())
}

/// Fails at a lazy operator, and at an assertion that looks at anything but the end of a line.
struct Plainness;

impl hir::Visitor for Plainness {
    type Output = ();
    type Err = ();

    fn finish(self) -> Result<(), ()> {
        Ok(())
    }

    fn visit_pre(&mut self, hir: &Hir) -> Result<(), ()> {
        match hir.kind() {
            HirKind::Repetition(repetition) if !repetition.greedy => Err(()),
            HirKind::Look(look) if !matches!(look, Look::End | Look::EndLF) => Err(()),
            _ => Ok(()),
        }
    }
}

impl Matcher {
    #[inline]
    pub(super) fn may_begin_with(&self, byte: u8) -> bool {
        self.first_bytes.as_ref().is_none_or(|bytes| bytes.contains(byte))
    }

    /// The end of its match at `start`. Fails if it backtracks too much.
    pub(super) fn end(&self, text: &str, start: usize) -> Result<Option<usize>> {
        let found = self.regex.find_input(RegexInput::new(text).from_pos(start).anchored(true));
        found.map(|found| found.map(|found| found.end())).map_err(|_| too_slow())
    }
}
