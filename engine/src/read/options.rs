//! The settings for reading a grammar.

use std::path::PathBuf;

use super::format::Format;
use crate::base::Budget;
use crate::grammar::{LexerKind, Notation};

/// Settings for reading a grammar. Whatever is not set is guessed from the file.
///
/// ```
/// let grammar = gramlab::ReadOptions::new().epsilon("$").read("S -> aS | $")?;
/// assert_eq!(grammar.to_string(), "S -> aS | ε\n");
/// # Ok::<(), gramlab::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ReadOptions {
    pub(super) name: String,
    pub(super) format: Option<Format>,
    pub(super) notation: Option<Notation>,
    pub(super) lexer: Option<LexerKind>,
    pub(super) start: Option<String>,
    pub(super) epsilon: Option<String>,
    pub(super) separator: Option<String>,
    pub(super) precedence: bool,
    pub(super) fields: bool,
    pub(super) scanner: Option<ScannerSource>,
    pub(super) budget: Budget,
    pub(super) import_paths: Vec<PathBuf>,
    pub(super) import_texts: Vec<ImportText>,
}

/// A file that can be imported without being opened.
#[derive(Clone, Debug)]
pub(super) struct ImportText {
    pub(super) name: String,
    pub(super) text: String,
}

/// Where the Flex scanner of a Bison grammar comes from.
#[derive(Clone, Debug)]
pub(super) enum ScannerSource {
    File(PathBuf),
    Text(String),
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl ReadOptions {
    /// Returns options that guess the format and the notation, and have the default budget.
    pub fn new() -> Self {
        Self {
            name: "grammar".to_owned(),
            format: None,
            notation: None,
            lexer: None,
            start: None,
            epsilon: None,
            separator: None,
            precedence: true,
            fields: false,
            scanner: None,
            budget: Budget::new(),
            import_paths: Vec::new(),
            import_texts: Vec::new(),
        }
    }

    /// Adds a folder in which imports are looked for, after the grammar's own and those added before. It
    /// serves only a grammar that is loaded from a file, since reading a string never opens one.
    pub fn import_path(mut self, folder: impl Into<PathBuf>) -> Self {
        self.import_paths.push(folder.into());
        self
    }

    /// Adds the text of a file that the grammar may import. It serves each import of a file with this name,
    /// in whatever folder, and also a grammar that is read from a string.
    ///
    /// ```
    /// let options = gramlab::ReadOptions::new().import_text("Words.g4", "lexer grammar Words; W : [a-z]+ ;");
    /// let grammar = options.read("parser grammar P; options { tokenVocab = Words; } s : W ;")?;
    /// gramlab::Parser::new(&grammar)?.recognize("hello")?;
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    pub fn import_text(mut self, file_name: impl Into<String>, text: impl Into<String>) -> Self {
        self.import_texts.push(ImportText { name: file_name.into(), text: text.into() });
        self
    }

    /// Sets the file name that messages give for a grammar that is read from a string.
    pub fn file_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Sets the format, which is otherwise guessed from the file's extension and content.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Sets the notation of a text grammar, which is otherwise guessed from its rules.
    pub fn notation(self, notation: Notation) -> Self {
        Self { notation: Some(notation), ..self }
    }

    /// Sets the kind of lexer, in place of the one that the grammar declares or that its format implies.
    ///
    /// ```
    /// use gramlab::{LexerKind, Parser, ReadOptions};
    ///
    /// let grammar = ReadOptions::new().lexer(LexerKind::Dynamic).read("s -> ('+' | '++')+")?;
    /// assert_eq!(Parser::new(&grammar)?.count("+++")?, 3);
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    pub fn lexer(self, kind: LexerKind) -> Self {
        Self { lexer: Some(kind), ..self }
    }

    /// Makes `variable` the start symbol, in place of the one that the grammar declares or begins with.
    pub fn start(self, variable: impl Into<String>) -> Self {
        Self { start: Some(variable.into()), ..self }
    }

    /// Sets a further symbol that means ε in a text grammar. An empty string sets none.
    pub fn epsilon(self, symbol: impl Into<String>) -> Self {
        Self { epsilon: unless_empty(symbol.into()), ..self }
    }

    /// Sets a further symbol that separates alternatives in a text grammar, as `|` does. An empty string
    /// sets none.
    pub fn separator(self, symbol: impl Into<String>) -> Self {
        Self { separator: unless_empty(symbol.into()), ..self }
    }

    /// Sets whether the precedence that the grammar declares is honoured. By default it is.
    pub fn precedence(self, honour: bool) -> Self {
        Self { precedence: honour, ..self }
    }

    /// Sets whether a grammar is read as if it had the line `%fields`. A generated parser then has
    /// [named fields and separated lists](crate::typed), and ANTLR's labels such as `left=expr` are kept for that.
    pub fn fields(self, fields: bool) -> Self {
        Self { fields, ..self }
    }

    /// Sets the Flex file that defines the tokens of a Bison grammar. Without one, the input of such a
    /// grammar is the names of its tokens.
    pub fn scanner(self, path: impl Into<PathBuf>) -> Self {
        Self { scanner: Some(ScannerSource::File(path.into())), ..self }
    }

    /// Sets a Flex scanner as [`scanner`](Self::scanner) does, but by its text.
    ///
    /// ```
    /// let options = gramlab::ReadOptions::new().scanner_text("%%\n[0-9]+ return NUM;\n[+] return '+';");
    /// let grammar = options.read("%token NUM\n%%\nsum: sum '+' NUM | NUM;")?;
    /// gramlab::Parser::new(&grammar)?.recognize("12+30")?;
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    pub fn scanner_text(self, text: impl Into<String>) -> Self {
        Self { scanner: Some(ScannerSource::Text(text.into())), ..self }
    }

    /// Sets the limits on the grammar's size and nesting, and on the time that reading may take.
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    pub(crate) fn limits(&self) -> &Budget {
        &self.budget
    }
}

fn unless_empty(symbol: String) -> Option<String> {
    if symbol.is_empty() { None } else { Some(symbol) }
}
