//! The tokens of an input, with their places.

use std::fmt;

use serde::{Serialize, Serializer};
use unicode_width::UnicodeWidthStr;

use super::input::UNFINISHED_INPUT;
use crate::base::Result;
use crate::base::prose::visible;
use crate::parse::backend::TokenizedInput;
use crate::parse::parser::Parser;
use crate::write::Grid;

/// What the lexer makes of an input: each token with its terminal, its text and its place. Skipped text is
/// not listed.
///
/// It displays as one line for each token, and serializes as a list.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct TokenTable {
    tokens: Vec<ShownToken>,
    /// Whether the lexer reached the end of the input.
    is_whole: bool,
}

#[derive(Clone, Debug, Serialize)]
struct ShownToken {
    #[serde(rename = "t")]
    terminal: String,
    text: String,
    span: [usize; 2],
    line: usize,
    column: usize,
}

impl Parser {
    /// Lists the tokens of `text`, as far as the lexer gets. The text need not be in the language.
    ///
    /// ```
    /// let parser = gramlab::Parser::new(&"N = /[0-9]+/\nsum -> N '+' N".parse()?)?;
    /// assert_eq!(parser.token_table("12 +")?.to_string(), "1:1  N  12\n1:4  +  +\n");
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if a limit is reached.
    #[doc(hidden)]
    pub fn token_table(&self, text: &str) -> Result<TokenTable> {
        let TokenizedInput { tokens: list, is_whole } = self.tokenize_past_errors(text)?;
        let meter = self.budget.start();
        let mut place = TextPlace { byte: 0, line: 1, column: 1 };
        let mut tokens = Vec::new();
        let mut bytes = 0;
        for (&term, span) in list.terms.iter().zip(&list.spans) {
            let span = span.start as usize..span.end as usize;
            place.move_to(span.start, text);
            let terminal = self.prepared.alphabet[term as usize].name.clone();
            bytes += size_of::<ShownToken>() + terminal.len() + span.len();
            meter.check("the list of tokens", bytes)?;
            tokens.push(ShownToken {
                terminal,
                text: text[span.clone()].to_owned(),
                span: [span.start, span.end],
                line: place.line,
                column: place.column,
            });
        }
        Ok(TokenTable { tokens, is_whole })
    }
}

/// A place that moves forward through a text. Finding each column anew would be quadratic on one long line.
struct TextPlace {
    byte: usize,
    line: usize,
    column: usize,
}

impl TextPlace {
    fn move_to(&mut self, byte: usize, text: &str) {
        for character in text[self.byte..byte].chars() {
            self.byte += character.len_utf8();
            let is_lone_cr = character == '\r' && !text[self.byte..].starts_with('\n');
            if character == '\n' || is_lone_cr {
                self.line += 1;
                self.column = 1;
            } else {
                self.column += 1;
            }
        }
    }
}

impl ShownToken {
    fn place(&self) -> String {
        format!("{}:{}", self.line, self.column)
    }

    /// Blank text gets quotes, so that it can be seen.
    fn shown_text(&self) -> String {
        let text = visible(&self.text);
        if text.trim().is_empty() { format!("'{text}'") } else { text }
    }
}

impl TokenTable {
    /// Returns the tokens as one grid, with a row for each.
    #[doc(hidden)]
    pub fn grids(&self) -> Vec<Grid> {
        let mut grid = Grid::new("Tokens", &["Place", "Terminal", "Text"]);
        for token in &self.tokens {
            grid.push(&[&token.place(), &token.terminal, &token.shown_text()]);
        }
        if !self.is_whole {
            grid.note(UNFINISHED_INPUT);
        }
        vec![grid]
    }
}

impl fmt::Display for TokenTable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let place_width = self.tokens.iter().map(|token| token.place().len()).max().unwrap_or(0);
        let name_width = self.tokens.iter().map(|token| visible(&token.terminal).width()).max().unwrap_or(0);
        for token in &self.tokens {
            let name = visible(&token.terminal);
            let padding = " ".repeat(name_width - name.width());
            writeln!(f, "{:place_width$}  {name}{padding}  {}", token.place(), token.shown_text())?;
        }
        if !self.is_whole {
            writeln!(f, "{UNFINISHED_INPUT}")?;
        }
        Ok(())
    }
}

impl Serialize for TokenTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.tokens.serialize(serializer)
    }
}
