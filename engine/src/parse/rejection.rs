//! Explains why an input is not in the language.
//!
//! Whichever backend rejected the input, Earley reads it once more. Earley stops at the first token that no
//! sentence can have there, and knows which terminals could have come instead. So every backend gives the
//! same message.

use std::cell::LazyCell;
use std::ops::Range;
use std::sync::Arc;

use gramlab_earley::Chart;

use super::backend::DeadEnd;
use super::expectation::Expectation;
use super::hints::{RejectionSite, likelier_start};
use super::prepared::Prepared;
use super::run::{Input, Run};
use crate::base::prose::code;
use crate::base::{Diagnostic, Error, Location, Meter, Rejection, Result, Setting, Source};
use crate::lex::{COMMENT_DELIMITERS, EnclosedKind, LexerPlace, Stop, TextWalker, Unclosed};

/// The openers and closers of the usual strings.
const STRING_DELIMITERS: [(&str, &str); 5] =
    [("\"\"\"", "\"\"\""), ("'''", "'''"), ("\"", "\""), ("'", "'"), ("`", "`")];

/// No closer of a string or a comment has more characters than this.
const MAX_CLOSER_CHARS: usize = 3;

/// All that is known of the point at which an input stops being the beginning of a sentence.
pub(super) struct RejectionCause {
    /// The text that was refused, or `None` if the whole input was taken.
    pub(super) stop: Option<Stop>,
    pub(super) expectation: Expectation,
    /// The string or comment that is to blame, if one is.
    pub(super) unclosed: Option<Unclosed>,
}

/// Returns the error for an input that a backend has rejected. It fails if the backends disagree.
pub(super) fn explain(run: &mut Run, dead_end: DeadEnd) -> Result<Error> {
    let DeadEnd { stop, mut chart } = dead_end;
    let prepared = run.prepared;
    let expectation = Expectation::of(prepared, &mut chart);
    if stop.is_none() && expectation.could_end {
        return Err(run.disagreement(&format!("Earley accepts what {} rejects", run.algorithm.name())));
    }

    let error_at = stop.as_ref().map_or(run.input.text().len(), |stop| stop.span.start);
    let unclosed = match run.input {
        Input::Tokens(..) => None,
        Input::Text(text) if prepared.lexes_by_chars() => {
            // Each open rule may ask for its first byte, so finding each from the start would be quadratic.
            let starts = LazyCell::new(|| text.char_indices().map(|(at, _)| at as u32).collect::<Vec<_>>());
            let byte_of = |token: usize| starts.get(token).map(|&at| at as usize);
            unclosed_in_chars(prepared, &mut chart, text, error_at, byte_of, &run.meter)?
        }
        Input::Text(text) => {
            let delimiters = prepared.delimiters(&mut run.scratch.lexer);
            let mut walker = TextWalker::new(&prepared.scanner, &mut run.scratch.lexer, text, &run.meter);
            if walker.may_have_unclosed(delimiters) {
                walker.unclosed(delimiters, LexerPlace::default(), error_at, &expectation.terms)?
            } else {
                None
            }
        }
    };
    run.scratch.recognizer = Some(chart);

    let source = Source::new("input", run.input.text());
    let error = RejectionCause { stop, expectation, unclosed }.error(prepared, run.input, &source);
    let Some(other) = likelier_start(&prepared.grammar) else { return Ok(error) };
    let before =
        format!("the start symbol is {}, the first rule; did you mean ", code(prepared.grammar.start()));
    Ok(error.with_suggestion(&before, Setting::Start(other.to_owned()), "?"))
}

impl RejectionCause {
    /// Makes the error. `source` has the text of `input`.
    pub(super) fn error(&self, prepared: &Prepared, input: Input, source: &Arc<Source>) -> Error {
        let span = match &self.stop {
            Some(stop) => stop.span.clone(),
            None => end_of_input(prepared, input.text()),
        };
        let locate = |span: &Range<usize>| Location::new(Arc::clone(source), span.clone());
        let expected = &self.expectation.terms;
        let rejection = Rejection {
            location: locate(&span),
            expected: expected.iter().map(|term| prepared.alphabet[term.index()].name.clone()).collect(),
            could_end: self.expectation.could_end,
            unclosed: self.unclosed.as_ref().map(|unclosed| locate(&unclosed.opening)),
        };
        if let Some(unclosed) = &self.unclosed {
            let diagnostic = describe_unclosed(prepared, unclosed).at(rejection.unclosed.clone());
            return Error::rejected(rejection, diagnostic);
        }

        let found = code(rejection.location.text());
        let mut diagnostic = Diagnostic::error(match &self.stop {
            None => "the input ends too early".to_owned(),
            Some(Stop { term: Some(_), .. }) => format!("{found} cannot come here"),
            Some(Stop { term: None, .. }) => format!("{found} is no terminal of this grammar"),
        });
        diagnostic.label(self.expectation.describe(prepared));
        if let Some(stop) = &self.stop {
            let site = RejectionSite { prepared, input, stop, expected, could_end: rejection.could_end };
            site.add_hints(&mut diagnostic);
        }
        let diagnostic = diagnostic.at(rejection.location.clone());
        Error::rejected(rejection, diagnostic)
    }
}

/// Returns the empty span at which an input ends too early. It lies before any white space that the lexer
/// skips, so that the message points at the last line that has text.
fn end_of_input(prepared: &Prepared, text: &str) -> Range<usize> {
    let end = if prepared.lexes_by_chars() { text.len() } else { text.trim_end().len() };
    end..end
}

fn describe_unclosed(prepared: &Prepared, unclosed: &Unclosed) -> Diagnostic {
    let noun = match unclosed.kind {
        EnclosedKind::String => "string".to_owned(),
        EnclosedKind::Comment => "comment".to_owned(),
        EnclosedKind::Token(term) => {
            let name = &prepared.alphabet[term.index()].name;
            let lowercase = name.to_lowercase();
            let usual = ["comment", "string"].into_iter().find(|noun| lowercase.contains(noun));
            usual.map_or_else(|| code(name), str::to_owned)
        }
    };
    let container = if unclosed.spans_lines { "input" } else { "line" };
    let mut diagnostic = Diagnostic::error(format!("this {noun} is not closed"));
    diagnostic.label(match &unclosed.closer {
        Some(closer) => format!("it begins here, and the {container} ends before its {}", code(closer)),
        None => format!("it begins here, and the {container} ends inside it"),
    });
    diagnostic
}

/// Finds an unclosed string or comment in a grammar over characters, which has no token for one.
///
/// There is one if the line ends at the error, the shortest ending begins with a usual closer, and a rule that
/// this finishes began with the opener. `byte_of` gives the place of the token with some index.
pub(super) fn unclosed_in_chars(
    prepared: &Prepared,
    chart: &mut Chart<()>,
    text: &str,
    error_at: usize,
    byte_of: impl Fn(usize) -> Option<usize>,
    meter: &Meter,
) -> Result<Option<Unclosed>> {
    let is_at_end = error_at == text.len();
    if !is_at_end && !text[error_at..].starts_with(['\r', '\n']) {
        return Ok(None);
    }
    let mut missing = String::new();
    for step in prepared.endings().of(prepared.cfg(), chart, MAX_CLOSER_CHARS, meter)? {
        missing.extend(step.terms.iter().map(|term| prepared.alphabet[term.index()].name.as_str()));
        for &(opener, closer) in STRING_DELIMITERS.iter().chain(&COMMENT_DELIMITERS) {
            // The input may end in the first part of the closer, as `/* a *` does.
            if !missing.is_empty()
                && closer.ends_with(&missing)
                && text[..error_at].ends_with(&closer[..closer.len() - missing.len()])
                && let Some(start) = byte_of(step.origin)
                && text[start..].starts_with(opener)
            {
                return Ok(Some(Unclosed {
                    kind: if opener == closer { EnclosedKind::String } else { EnclosedKind::Comment },
                    opening: start..start + opener.len(),
                    closer: Some(closer.to_owned()),
                    spans_lines: is_at_end,
                    token: None,
                }));
            }
        }
    }
    Ok(None)
}
