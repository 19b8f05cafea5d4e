//! Which engine a token's pattern needs.

use fancy_regex::{ByteSet, Regex, RegexInput, RegexOptionsBuilder};
use regex_syntax::hir::{self, Hir, HirKind, Look};

use crate::grammar::Pattern;

/// The memory that one automaton may take before it has run.
pub(super) const MAX_AUTOMATON_BYTES: usize = 64 << 20;
/// The same for a single token.
pub(super) const MAX_REGEX_BYTES: usize = 8 << 20;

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

/// Fails with the reason in words.
pub(super) fn compile(pattern: &Pattern) -> Result<Compiled, String> {
    let regex = match pattern {
        Pattern::Literal(text) => return Ok(Compiled::Plain(Hir::literal(text.as_bytes()))),
        Pattern::Regex(regex) => regex,
    };
    let strict = match regex_syntax::parse(regex) {
        Ok(hir) if hir::visit(&hir, Plainness).is_ok() => return Ok(Compiled::Plain(hir)),
        parsed => parsed.err(),
    };
    let mut builder = RegexOptionsBuilder::new();
    builder.delegate_size_limit(MAX_REGEX_BYTES);
    match (builder.build(regex.clone()), strict) {
        (Ok(compiled), _) => Ok(Compiled::Alone(Matcher {
            regex: compiled,
            first_bytes: builder.start_bytes(regex).ok().flatten(),
        })),
        (_, Some(regex_syntax::Error::Parse(error)))
            if !error.kind().to_string().contains("not supported") =>
        {
            Err(error.kind().to_string())
        }
        (_, Some(regex_syntax::Error::Translate(error))) => Err(error.kind().to_string()),
        (Err(error), _) => Err(error.to_string()),
    }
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
    pub(super) fn end(&self, text: &str, start: usize) -> Result<Option<usize>, ()> {
        let found = self.regex.find_input(RegexInput::new(text).from_pos(start).anchored(true));
        found.map(|found| found.map(|found| found.end())).map_err(drop)
    }
}
