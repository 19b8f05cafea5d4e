//! What may come after the beginning of an input, as an editor asks in order to offer completions.

use std::fmt;

use serde::Serialize;

use super::dynamic;
use super::endings::is_error_token;
use super::expectation::Expectation;
use super::parser::Parser;
use super::resumable::ResumableParser;
use super::run::{DynamicLexing, Input, Run};
use crate::base::Result;
use crate::grammar::TermKind;
use crate::lex::{Finds, Offer};

/// What may follow the beginning of an input. It displays as a message would, as in "expected `)` or `+`".
#[derive(Clone, Debug, Serialize)]
pub struct Continuation {
    terminals: Vec<NextTerminal>,
    is_sentence: bool,
    #[serde(skip)]
    description: String,
}

/// A terminal that may come next.
#[derive(Clone, Debug, Serialize)]
pub struct NextTerminal {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    display_name: Option<String>,
}

impl Parser {
    /// Tells what may follow `prefix`, and whether that is a sentence already.
    ///
    /// The last token of the prefix counts as whole. To complete a word, pass the text before that word, and keep
    /// the terminals whose [text](NextTerminal::text) begins with it.
    ///
    /// ```
    /// let parser = gramlab::Parser::new(&"sum -> term ('+' term)*\nterm -> 'x' | '(' sum ')'".parse()?)?;
    /// let next = parser.continuation("(x")?;
    /// let names: Vec<_> = next.terminals().iter().map(|terminal| terminal.name()).collect();
    /// assert_eq!(names, [")", "+"]);
    /// assert!(!next.is_sentence() && parser.continuation("(x)")?.is_sentence());
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails with [`ErrorKind::Rejected`](crate::ErrorKind::Rejected) if no sentence begins with the tokens of
    /// `prefix`. It also fails if a limit is reached.
    pub fn continuation(&self, prefix: &str) -> Result<Continuation> {
        let rejection = match self.recognize(prefix) {
            Ok(()) => None,
            Err(error) if error.rejection().is_some() => Some(error),
            Err(error) => return Err(error),
        };
        let is_sentence = rejection.is_none();
        let mut run = self.start(Input::Text(prefix))?;
        let Some(mut expectation) = self.expectation_after(&mut run)? else {
            return Err(rejection.unwrap_or_else(|| run.disagreement("Earley rejects an accepted prefix")));
        };

        // A user types neither the end of the input nor Bison's `error`.
        let prepared = &*self.prepared;
        expectation.could_end = is_sentence;
        expectation.terms.retain(|term| {
            let terminal = &prepared.alphabet[term.index()];
            terminal.kind != TermKind::End && !is_error_token(terminal)
        });
        let mut terminals = Vec::new();
        for &term in &expectation.terms {
            terminals.push(NextTerminal {
                name: prepared.alphabet[term.index()].name.clone(),
                text: prepared.typed_text(term).map(str::to_owned),
                display_name: prepared.display_names().of_terminal(term).map(str::to_owned),
            });
        }
        Ok(Continuation { terminals, is_sentence, description: expectation.describe(prepared) })
    }

    /// Returns what can follow the whole input, or `None` if some token of it is refused.
    fn expectation_after(&self, run: &mut Run) -> Result<Option<Expectation>> {
        let prepared = run.prepared;
        if self.dynamic_lexing != DynamicLexing::Never {
            let mut end = dynamic::read_prefix(run)?;
            let is_taken = end.stop.is_none();
            return Ok(is_taken.then(|| Expectation::of(prepared, &mut end.chart)));
        }
        let mut parser = ResumableParser::new(prepared, &mut run.scratch.lexer, run.input.text(), &run.meter);
        loop {
            if let Offer::Refused(token) = parser.take_next()? {
                let is_taken = token.finds == Finds::End;
                return Ok(is_taken.then(|| Expectation::of(prepared, &mut parser.chart)));
            }
        }
    }
}

impl Continuation {
    /// Returns the terminals with which some sentence goes on, closing brackets and separators first.
    pub fn terminals(&self) -> &[NextTerminal] {
        &self.terminals
    }

    /// Tells whether the input is in the language as it stands.
    pub fn is_sentence(&self) -> bool {
        self.is_sentence
    }
}

impl fmt::Display for Continuation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.description)
    }
}

impl NextTerminal {
    /// Returns the name of the terminal, as trees and rejections give it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns what to type for the terminal, unless a pattern says that.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// Returns what the grammar's `%display` calls the terminal, such as "a number".
    pub fn display_name(&self) -> Option<&str> {
        self.display_name.as_deref()
    }
}
