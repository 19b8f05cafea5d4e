//! Compiles a token's pattern for the engine that it needs.
//!
//! Most patterns take their longest match, and all of those share one automaton. A pattern with a lazy
//! operator, look-around or a back-reference takes the match that Perl would, and is run on its own by a
//! backtracking engine. An ANTLR pattern that the automaton cannot express is run by a [`Simulation`].

use fancy_regex::{ByteSet, CompileError, Regex, RegexInput, RegexOptionsBuilder};
use regex_syntax::hir::{self, Hir, HirKind, Look};

pub(super) use super::entry::too_slow;
use super::simulation::{Simulation, needs_simulation};
use crate::base::{Error, Limit, Meter, Result};
use crate::grammar::Pattern;

pub(super) enum Compiled {
    /// The pattern takes its longest match, and can join the other tokens in one automaton.
    Plain(Hir),
    /// The pattern is run on its own.
    Backtracking(Matcher),
}

/// A pattern that is run on its own.
#[derive(Debug)]
pub(super) struct Matcher {
    engine: MatchEngine,
    /// The bytes that a match can begin with, if they are known.
    first_bytes: Option<ByteSet>,
}

#[derive(Debug)]
enum MatchEngine {
    Perl(Regex),
    Antlr(Box<Simulation>),
}

/// The error for an automaton that passes the memory limit.
pub(super) fn too_large(what: &str) -> Error {
    Error::past(Limit::Memory, format!("{what} would take too much memory"))
        .with_help("or use smaller counts in repetitions such as `{1000}`")
}

/// Compiles a pattern. If its regex is invalid, the error's message is the reason.
pub(super) fn compile(pattern: &Pattern, meter: &Meter) -> Result<Compiled> {
    let regex = match pattern {
        Pattern::Literal(text) => return Ok(Compiled::Plain(Hir::literal(text.as_bytes()))),
        Pattern::Regex(regex) => regex,
        Pattern::Antlr(regex) => return compile_antlr(regex, meter),
    };
    let syntax_error = match regex_syntax::parse(regex) {
        Ok(hir) if is_plain(&hir) => return Ok(Compiled::Plain(hir)),
        Ok(_) => None,
        Err(error) => Some(error),
    };

    let mut builder = RegexOptionsBuilder::new();
    builder.delegate_size_limit(meter.max_regex_bytes()).backtrack_limit(meter.max_backtracking());
    match builder.build(regex.clone()) {
        Ok(compiled) => {
            let first_bytes = builder.start_bytes(regex).ok().flatten();
            Ok(Compiled::Backtracking(Matcher { engine: MatchEngine::Perl(compiled), first_bytes }))
        }
        Err(fancy_regex::Error::CompileError(error)) if is_too_large(&error) => Err(too_large("this regex")),
        Err(error) => Err(Error::invalid(reason(&error, syntax_error))),
    }
}

fn compile_antlr(regex: &str, meter: &Meter) -> Result<Compiled> {
    // This also refuses what ANTLR's patterns cannot have.
    let simulation = Simulation::new(regex, meter)?;
    if !needs_simulation(regex)
        && let Ok(hir) = regex_syntax::parse(regex)
    {
        return Ok(Compiled::Plain(hir));
    }
    let first_bytes = Some(simulation.beginning()?.first_bytes);
    Ok(Compiled::Backtracking(Matcher { engine: MatchEngine::Antlr(Box::new(simulation)), first_bytes }))
}

fn is_too_large(error: &CompileError) -> bool {
    matches!(error, CompileError::InnerError(inner) if inner.size_limit().is_some())
}

/// Why a regex is invalid. The plain engine words that better, unless it only lacks a feature.
fn reason(error: &fancy_regex::Error, syntax_error: Option<regex_syntax::Error>) -> String {
    if let fancy_regex::Error::ParseError(_, fancy_regex::ParseError::RecursionExceeded) = error {
        return "its groups nest too deep".to_owned();
    }
    match syntax_error {
        Some(regex_syntax::Error::Parse(plain)) if !plain.kind().to_string().contains("not supported") => {
            plain.kind().to_string()
        }
        Some(regex_syntax::Error::Translate(plain)) => plain.kind().to_string(),
        _ => error.to_string(),
    }
}

/// Whether a regex takes its longest match.
pub(super) fn is_plain(regex: &Hir) -> bool {
    hir::visit(regex, PlainnessCheck).is_ok()
}

/// Visits a regex, and fails at a lazy operator or at any assertion but the end of a line.
struct PlainnessCheck;

impl hir::Visitor for PlainnessCheck {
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

    /// The end of the match that begins at `start`, if there is one. Fails if it backtracks too much.
    pub(super) fn end(&self, text: &str, start: usize) -> Result<Option<usize>> {
        Ok(self.reach(text, start)?.map(|reach| reach.min(text.len())))
    }

    /// Like [`end`](Self::end), but one more if an ANTLR pattern takes the end of the input. So that match
    /// beats one of the same text that does not.
    pub(super) fn reach(&self, text: &str, start: usize) -> Result<Option<usize>> {
        let regex = match &self.engine {
            MatchEngine::Perl(regex) => regex,
            MatchEngine::Antlr(simulation) => return simulation.reach(text, start),
        };
        match regex.find_input(RegexInput::new(text).from_pos(start).anchored(true)) {
            Ok(found) => Ok(found.map(|found| found.end())),
            Err(_) => Err(too_slow()),
        }
    }
}
