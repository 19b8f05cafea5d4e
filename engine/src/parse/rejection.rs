//! Why an input is no sentence. Earley explains it, whichever backend found it out.

use super::earley::Patience;
use super::hints::{Place, likelier_start};
use super::run::{Online, Run, Want};

use crate::base::prose::{code, listed};

use crate::base::{Diagnostic, Error, Location, Rejection, Result, Source};
use crate::grammar::{TermKind, Terminal};
use crate::lex::{Scanner, Stop};

impl Run<'_> {
    pub(super) fn rejection(&mut self) -> Result<Error> {
        let (prepared, text) = (self.prepared, self.input.text());
        let used = self.scratch.recognizer.take();
        let mut session = self.session(used, Want::Verdict, Patience::Endless);
        let stop = self.drive(&mut session)?;
        let could_end = session.could_end();
        if stop.is_none() && could_end {
            return Err(self.disagreement("Earley accepts what the other rejects"));
        }
        let mut expected: Vec<&Terminal> = Vec::new();
        for (term, terminal) in (0..).zip(&prepared.alphabet) {
            self.meter.time()?;
            expected.extend(session.chart.allows(term).then_some(terminal));
        }
        self.scratch.recognizer = Some(session.chart);

        let is_by_chars = matches!(prepared.scanner, Scanner::Chars(_));
        let last = if is_by_chars { text.len() } else { text.trim_end().len() };
        let span = stop.as_ref().map_or(last..last, |stop| stop.span.clone());
        let found = code(&text[span.clone()]);
        let mut diagnostic = Diagnostic::error(match &stop {
            None => "the input ends too early".to_owned(),
            Some(Stop { term: Some(_), .. }) => format!("{found} cannot come here"),
            Some(Stop { term: None, .. }) => format!("{found} is no terminal of this grammar"),
        });
        // A token and a literal may have the same name.
        let shown = |terminal: &Terminal| match terminal.kind {
            TermKind::Literal if prepared.alphabet[prepared.names()[&terminal.name].index()] != *terminal => {
                code(&terminal.spelled())
            }
            _ => code(&terminal.name),
        };
        let options =
            expected.iter().map(|terminal| shown(terminal)).chain(could_end.then(|| "the end".to_owned()));
        diagnostic.label(match listed(options, "or", 12) {
            none if none.is_empty() => "the language is empty".to_owned(),
            options => format!("expected {options}"),
        });

        let place = Place {
            prepared,
            input: self.input,
            stop: stop.as_ref(),
            span: span.clone(),
            expected: &expected,
            could_end,
        };
        for hint in place.cause().into_iter().chain(likelier_start(&prepared.grammar)) {
            diagnostic.help(hint);
        }
        let location = Location::new(Source::new("input", text), span);
        let expected = expected.iter().map(|terminal| terminal.name.clone()).collect();
        Ok(Error::rejected(Rejection { location, expected, could_end }, diagnostic))
    }
}
