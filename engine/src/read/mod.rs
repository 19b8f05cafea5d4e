//! Reads a grammar in any of the formats.
//!
//! 1. [`decode`](mod@decode) turns the file's bytes into text, and [`detect`] guesses its format.
//! 2. That format's reader fills in a [`syntax::Syntax`]: rules with names and operators, as they were
//!    written. It notes each error in the [`Reader`] and goes on, so that one run reports them all.
//! 3. [`lower`] turns the syntax into plain rules over numbered symbols. All formats share this step.
//! 4. The finished grammar is checked for faulty tokens, and against the limit on size.
//!
//! The readers share some tools: [`scan`] and [`cursor`] lex a file and walk over its lexemes, [`nest`] builds
//! a right side from brackets and operators, [`code`] skips embedded code, and [`pieces`] joins the
//! definitions of tokens into regexes. No reader recurses, so no file can overflow the stack.

mod abnf;
mod antlr;
mod automata;
mod bison;
mod builder;
mod code;
mod cursor;
mod decode;
mod detect;
mod ebnf;
mod flex;
mod format;
pub(crate) mod gbnf;
mod jflap;
mod json;
mod lark;
mod levels;
mod lower;
#[cfg(feature = "internals")]
pub(crate) mod marks;
mod nearley;
mod nest;
mod options;
mod pieces;
mod reader;
mod scan;
mod syntax;
mod text;

use std::path::Path;
use std::str::FromStr;

pub(crate) use automata::{DfaRow, RangeDfa, RangeEdge};
pub use builder::GrammarBuilder;
pub use decode::{decode, encoding_warning};
pub use format::Format;
pub(crate) use json::document;
pub use options::ReadOptions;
use reader::{File, Reader};
pub(crate) use text::notation;

use crate::analysis::nullable;
use crate::base::{Error, Limit, Meter, Result};
use crate::grammar::Grammar;
use crate::lex::check_tokens;

/// What is known of a file beside its syntax.
struct SyntaxReading {
    format: Format,
    derived_rules: json::DerivedRules,
}

impl ReadOptions {
    /// Reads a grammar from a string. It opens no file, so it can import only what
    /// [`import_text`](Self::import_text) has given.
    ///
    /// # Errors
    ///
    /// Fails with all the errors in the grammar, or with the limit of the budget that it passes.
    pub fn read(&self, text: &str) -> Result<Grammar> {
        decode::refuse_binary(&self.name, text)?;
        decode::check_size(text.len(), &self.budget.start())?;
        let mut reader = Reader::new(self, None);
        let file = reader.add_file(&self.name, text);
        self.read_file(reader, &self.name, &file)
    }

    /// Reads a grammar file in any encoding that [`decode()`] knows. Imports are looked for beside it.
    ///
    /// # Errors
    ///
    /// Fails as [`read`](Self::read) does, and also if a file cannot be read.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Grammar> {
        let path = path.as_ref();
        let mut reader = Reader::new(self, path.parent());
        let file = reader.open(path)?;
        self.read_file(reader, &path.to_string_lossy(), &file)
    }

    fn read_file(&self, mut reader: Reader, name: &str, file: &File) -> Result<Grammar> {
        let reading = self.read_syntax(&mut reader, name, file)?;
        self.finish(reader, &reading)
    }

    /// Fills in the reader's syntax. Most errors are only noted in the reader.
    fn read_syntax(&self, reader: &mut Reader, name: &str, file: &File) -> Result<SyntaxReading> {
        let format = match self.format {
            Some(format) => format,
            None => detect::format(name, &file.text)?,
        };
        // The chosen lexer is set both before and after reading: it decides how a text grammar's regexes are
        // read, and the other readers set their own.
        reader.syntax.lexer_kind = self.lexer.unwrap_or_default();
        reader.syntax.has_named_fields = self.fields;
        let mut derived_rules = json::DerivedRules::default();
        match format {
            Format::Text | Format::Latex => text::read(reader, file)?,
            Format::Bison => bison::read(reader, file)?,
            Format::Abnf => abnf::read(reader, file)?,
            Format::Jflap => jflap::read(reader, file)?,
            Format::Ebnf => ebnf::read(reader, file)?,
            Format::Antlr => antlr::read(reader, file)?,
            Format::Lark => lark::read(reader, file)?,
            Format::Gbnf => gbnf::read(reader, file)?,
            Format::Nearley => nearley::read(reader, file)?,
            Format::Json => derived_rules = json::read(reader, file)?,
        }
        if let Some(kind) = self.lexer {
            reader.syntax.lexer_kind = kind;
            reader.syntax.is_lexer_guessed = false;
        }
        if self.start.is_some() {
            reader.syntax.start_is_guessed = false;
        }
        refuse_empty_grammar(reader, file, format);
        if self.scanner.is_some() && format != Format::Bison {
            reader.warn(file.span(0..0), "this is no Bison grammar, so the Flex scanner is not used for it");
        }
        Ok(SyntaxReading { format, derived_rules })
    }

    /// Makes the grammar of the reader's syntax, or fails with the errors that have been noted.
    fn finish(&self, mut reader: Reader, reading: &SyntaxReading) -> Result<Grammar> {
        let format = reading.format;
        reader.check()?;

        let mut model = lower::lower(&mut reader)?;
        reading.derived_rules.check(&mut reader, &model);
        if format == Format::Gbnf
            && let Some((span, warning)) = gbnf::left_recursion_warning(&model)
        {
            reader.warn(span.unwrap_or_default(), warning);
        }
        let mut faults = check_tokens(&model, &reader.meter)?;
        if self.scanner.is_some() && format == Format::Bison {
            flex::keep_faults_of_rules(&mut faults, &model);
        }
        for (span, fault) in faults {
            reader.note(span, fault);
        }
        reader.check()?;

        model.warnings = reader.take_warnings();
        let grammar = Grammar::from(model);
        check_nullable_runs(&grammar, &reader.meter)?;
        Ok(grammar)
    }
}

/// Notes an error if the file has no rule. A start symbol alone is allowed: it denotes the empty language.
fn refuse_empty_grammar(reader: &mut Reader, file: &File, format: Format) {
    let is_empty = reader.syntax.definitions.is_empty() && reader.syntax.start.is_none();
    if is_empty && !reader.has_errors() {
        let error = reader.error(file.span(0..0), "there is no rule in this grammar");
        if format == Format::Text {
            error.help("a rule looks like `S -> a S b | c`");
        }
    }
}

/// Holds runs of nullable variables, such as `a? b? c? d?`, to the limit on size.
///
/// Any variable of a run can be followed by any later one. So a FOLLOW set or an Earley set takes time in
/// the square of the run's length, and no clock interrupts that work. A run of `k` variables therefore
/// counts as `(k/4)²` symbols.
fn check_nullable_runs(grammar: &Grammar, meter: &Meter) -> Result<()> {
    /// A pair of variables costs far less than a symbol of the grammar, so a run is scaled down.
    const RUN_SCALE: usize = 4;

    let nullable = nullable(grammar.cfg());
    let mut size = 0_usize;
    for (id, rule) in grammar.cfg().rules() {
        for run in rule.rhs.split(|&symbol| !nullable.has(symbol)) {
            size = size.saturating_add((run.len() / RUN_SCALE).saturating_pow(2));
        }
        if meter.size("the grammar", size).is_err() {
            let error = Error::past(Limit::Size, "this rule has too many optional symbols in a row");
            return Err(error.at(grammar.locate(grammar.notes(id).span)));
        }
    }
    Ok(())
}

impl Grammar {
    /// Reads a grammar file of any [`Format`]. [`ReadOptions`] gives more control.
    ///
    /// # Errors
    ///
    /// Fails as [`ReadOptions::load`] does.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        ReadOptions::new().load(path)
    }
}

impl FromStr for Grammar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        ReadOptions::new().read(text)
    }
}
