//! What every command works with: the flags, the budget, the grammar's file and the output.

use std::io::{ErrorKind, Write};
use std::path::Path;
use std::sync::OnceLock;

use gramlab::{Budget, Diagnostic, Example, Format, Grammar, Lexing, ParserOptions};

use crate::input::{self, Origin};
use crate::messages::with_flags;
use crate::options::{Options, OutputFormat};
use crate::output::{Failure, Outcome, Output, tell};
use crate::progress::Spinner;

/// An argument that names no file is a grammar if it has one of these.
const ARROWS: &[&str] = &["->", "=>", "→", "⟶", "⇒", "−>", "::=", "\\to", "\\rightarrow"];

pub(crate) struct Context {
    pub(crate) options: Options,
    pub(crate) budget: Budget,
    result_kind: ResultKind,
    /// Set once the output file is found to be a grammar that was read.
    replaces_grammar: OnceLock<()>,
    out: Output,
    spinner: Spinner,
}

/// What a command writes, which decides whether it may replace the grammar that it reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ResultKind {
    Grammar,
    Other,
}

/// What a grammar on the command line stands for.
pub(crate) enum GrammarSource<'a> {
    File(&'a Path),
    /// A text, with the name that messages give it.
    Text {
        name: String,
        text: String,
    },
}

impl Context {
    pub(crate) fn new(mut options: Options, result_kind: ResultKind) -> Result<Self, Failure> {
        if options.output.as_deref() == Some(Path::new("-")) {
            options.output = None;
        }
        let out = Output::new(options.output.as_deref())?;
        let spinner = Spinner::default();
        let budget = spinner.attach_to(options.budget());
        Ok(Self { options, budget, result_kind, replaces_grammar: OnceLock::new(), out, spinner })
    }

    /// Flushes the output. A file is written only if the command ran to its end.
    pub(crate) fn finish(self, outcome: Outcome) -> Outcome {
        self.spinner.stop();
        let status = outcome?;
        match self.out.commit() {
            // Even if the reader has left, the status is the command's verdict.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(status),
        }
    }
}

/// Reading grammars.
impl Context {
    /// Reads the grammar that an argument stands for, and prints its warnings.
    pub(crate) fn grammar(&self, argument: &Path) -> Result<Grammar, Failure> {
        if self.options.scanner().is_some_and(|path| self.is_output(Origin::File(path))) {
            return Err(self.refusal_to_replace("the scanner"));
        }
        let grammar = match self.grammar_source(argument)? {
            GrammarSource::File(path) => self.grammar_from_file(path)?,
            GrammarSource::Text { name, text } => self.options.read_options().file_name(name).read(&text)?,
        };
        self.warn(grammar.warnings());
        Ok(grammar)
    }

    /// Finds out what an argument stands for. If that is standard input, it is read.
    pub(crate) fn grammar_source<'a>(&self, argument: &'a Path) -> Result<GrammarSource<'a>, Failure> {
        match Origin::of_argument(argument) {
            Origin::Stdin => {
                self.protect_grammar(Origin::Stdin)?;
                let name = Origin::Stdin.name();
                let text = self.decode(Origin::Stdin.read_all(self.options.max_memory())?, &name);
                Ok(GrammarSource::Text { name, text })
            }
            Origin::File(path) if path.exists() => Ok(GrammarSource::File(path)),
            Origin::File(_) => self.source_without_file(argument),
        }
    }

    fn grammar_from_file(&self, path: &Path) -> Result<Grammar, Failure> {
        self.protect_grammar(Origin::File(path))?;
        let grammar = self.options.read_options().load(path)?;
        for imported in grammar.files().skip(1) {
            self.protect_grammar(Origin::File(Path::new(imported)))?;
        }
        Ok(grammar)
    }

    /// An argument that names no file is the grammar itself, or the name of an example.
    fn source_without_file<'a>(&self, argument: &'a Path) -> Result<GrammarSource<'a>, Failure> {
        let decoded = input::decode(argument.as_os_str().as_encoded_bytes().to_vec(), "grammar");
        let text = decoded.text;
        if ARROWS.iter().any(|arrow| text.contains(arrow)) {
            self.warn(decoded.warning.as_slice());
            return Ok(GrammarSource::Text { name: "grammar".to_owned(), text });
        }
        if text.starts_with('@') || text.parse::<Example>().is_ok() {
            let example: Example = text.strip_prefix('@').unwrap_or(&text).parse()?;
            return Ok(GrammarSource::Text {
                name: example.name().to_owned(),
                text: example.text().to_owned(),
            });
        }
        if text.contains(['|', '=']) {
            return Err(Failure::Usage(format!(
                "there is no file `{text}`\n  = help: a grammar on the command line needs an arrow such as `->`"
            )));
        }
        // It was meant as a file, so let the library say why that cannot be read.
        Ok(GrammarSource::File(argument))
    }

    /// Decodes the bytes of the file that messages call `name`, and warns if they seem to be misread.
    pub(crate) fn decode(&self, bytes: Vec<u8>, name: &str) -> String {
        let decoded = input::decode(bytes, name);
        self.warn(decoded.warning.as_slice());
        decoded.text
    }

    /// Prints warnings to standard error, with an empty line after each.
    pub(crate) fn warn(&self, warnings: &[Diagnostic]) {
        for warning in warnings {
            tell(&format_args!("{:#}\n", with_flags(warning)));
        }
    }

    /// Warns if a verdict on the grammar leaves out tokenizations that parsing would try.
    pub(crate) fn warn_of_lexer(&self, grammar: &Grammar) -> Result<(), Failure> {
        self.warn(grammar.lexer_warning(&self.options.preparation_budget())?.as_slice());
        Ok(())
    }

    /// Warns of the precedence declarations that the grammar's trees do not honour.
    pub(crate) fn warn_of_precedence(&self, grammar: &Grammar) -> Result<(), Failure> {
        // Building a parser applies the declarations. With names as its input, it needs no lexer.
        let options = ParserOptions::new().lexing(Lexing::Names).budget(self.options.preparation_budget());
        self.warn(options.build(grammar)?.warnings());
        Ok(())
    }
}

/// Keeping `--output` from destroying a file that the command reads. Only a grammar may replace a grammar.
impl Context {
    /// Fails if the output would replace this input.
    pub(crate) fn protect_input(&self, input: Origin) -> Result<(), Failure> {
        if self.is_output(input) { Err(self.refusal_to_replace("the input")) } else { Ok(()) }
    }

    /// Fails if the output would replace this file of a grammar, and is no grammar itself.
    fn protect_grammar(&self, file: Origin) -> Result<(), Failure> {
        if self.is_output(file) {
            self.replaces_grammar.get_or_init(|| ());
        }
        match self.result_kind {
            ResultKind::Grammar => Ok(()),
            ResultKind::Other => self.keep_grammar_files(),
        }
    }

    /// Fails if the output would replace a grammar that has been read. A command that usually writes
    /// a grammar calls this when its flags make it write something else.
    pub(crate) fn keep_grammar_files(&self) -> Result<(), Failure> {
        match self.replaces_grammar.get() {
            Some(()) => Err(self.refusal_to_replace("a grammar")),
            None => Ok(()),
        }
    }

    fn is_output(&self, origin: Origin) -> bool {
        self.options.output.as_deref().is_some_and(|output| origin.is_same_file(output))
    }

    fn refusal_to_replace(&self, what: &str) -> Failure {
        let name = self.options.output.clone().unwrap_or_default();
        Failure::Usage(format!(
            "`{}` is {what} that this command reads, and the result would replace it\n  \
             = help: give `-o` another file",
            name.display()
        ))
    }
}

/// Writing results.
impl Context {
    /// Returns where results go.
    pub(crate) fn out(&mut self) -> &mut Output {
        self.spinner.stop();
        &mut self.out
    }

    /// Leaves the file that `--output` names as it is, when there is nothing to put in it.
    pub(crate) fn discard_output(&mut self) {
        self.out = Output::stdout();
    }

    /// Chooses the output format among those that the command has: the one that `--format` names, or
    /// else the one that the extension of `--output` names, or else the first.
    pub(crate) fn format(&self, allowed: &[OutputFormat]) -> Result<OutputFormat, Failure> {
        let by_extension = self.options.output.as_deref().and_then(OutputFormat::of_path);
        let format = self.options.format.or(by_extension).unwrap_or(allowed[0]);
        if allowed.contains(&format) {
            return Ok(format);
        }
        let names: Vec<String> = allowed.iter().map(OutputFormat::to_string).collect();
        Err(Failure::Usage(format!(
            "the format `{format}` is not available here; `--format` chooses from {}",
            names.join(", ")
        )))
    }

    /// Returns the format of another tool that the name of the output file asks for, as `fixed.y` does.
    pub(crate) fn foreign_format(&self) -> Option<Format> {
        if self.options.format.is_some() {
            return None;
        }
        match Format::of_path(self.options.output.as_ref()?)? {
            // These are output formats too, which `format` finds.
            Format::Text | Format::Json | Format::Latex => None,
            foreign => Some(foreign),
        }
    }

    /// Prints a grammar, and warns of what the format cannot express.
    pub(crate) fn write_grammar(&mut self, grammar: &Grammar, format: Format) -> Result<(), Failure> {
        let written = grammar.write(format)?;
        self.warn(written.warnings());
        write!(self.out(), "{written}")?;
        Ok(())
    }
}
