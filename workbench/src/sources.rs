//! What all answers need: the grammar's files and settings, the budget, and the way from a location to a place.

use std::path::Path;

use gramlab::{
    Budget, Diagnostic, Error, Grammar, LexerKind, Lexing, Location, Notation, ParserOptions, ReadOptions,
};

use crate::message::Message;
use crate::place::{PageOffsets, Place};
use crate::question::{GrammarFile, Question, Settings};

/// The extensions of a Flex file.
const SCANNER_EXTENSIONS: [&str; 4] = ["l", "ll", "lex", "flex"];
/// What the library's messages call a scanner that it was given as text.
const SCANNER_NAME: &str = "scanner";

/// The grammar of a question, which is still to be read.
pub(crate) struct Sources<'a> {
    files: &'a [GrammarFile],
    settings: &'a Settings,
    pub(crate) budget: Budget,
    /// One entry for each file.
    offsets: Vec<PageOffsets>,
}

impl<'a> Sources<'a> {
    pub(crate) fn new(question: &'a Question, budget: Budget) -> Self {
        let Question { files, settings, .. } = question;
        let offsets = files.iter().map(|file| PageOffsets::of_grammar(&file.name, &file.text)).collect();
        Self { files, settings, budget, offsets }
    }

    /// Returns the text of the main file.
    pub(crate) fn text(&self) -> &'a str {
        self.files.first().map_or("", |file| &file.text)
    }

    /// Returns the options that suit any grammar in the page, also the second one of a comparison.
    pub(crate) fn common_options(&self) -> ReadOptions {
        let Settings { epsilon, or, precedence, lexer, .. } = self.settings;
        let mut options = ReadOptions::new().budget(self.budget.clone());
        options = options.epsilon(epsilon).separator(or).precedence(precedence != "off");
        if let Some(&kind) = LexerKind::ALL.iter().find(|kind| kind.name() == lexer) {
            options = options.lexer(kind);
        }
        for file in self.files {
            options = options.import_text(&file.name, &file.text);
        }
        options
    }

    /// Returns the options for the main file.
    pub(crate) fn read_options(&self) -> ReadOptions {
        let Settings { start, format, notation, .. } = self.settings;
        let mut options = self.common_options();
        if let Some(main) = self.files.first() {
            options = options.file_name(&main.name);
        }
        if let Some(index) = self.scanner() {
            options = options.scanner_text(&self.files[index].text);
        }
        if !start.is_empty() {
            options = options.start(start);
        }
        if let Ok(format) = format.parse() {
            options = options.format(format);
        }
        for choice in [Notation::Compact, Notation::Spaced, Notation::Quoted] {
            if Settings::notation_name(choice) == notation {
                options = options.notation(choice);
            }
        }
        options
    }

    pub(crate) fn read(&self) -> gramlab::Result<Grammar> {
        self.read_options().read(self.text())
    }

    pub(crate) fn parser_options(&self) -> ParserOptions {
        let lexing = match self.settings.lexing.as_str() {
            "names" => Lexing::Names,
            "chars" => Lexing::Chars,
            _ => Lexing::Grammar,
        };
        ParserOptions::new().lexing(lexing).budget(self.budget.clone())
    }

    /// Returns the index of the Flex file, if one is open beside the grammar.
    fn scanner(&self) -> Option<usize> {
        (1..self.files.len()).find(|&index| {
            let extension = Path::new(&self.files[index].name).extension().unwrap_or_default();
            SCANNER_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
        })
    }

    /// Returns the offsets of the file that a location is in, if the page has that file.
    pub(crate) fn offsets_for(&self, location: &Location) -> Option<&PageOffsets> {
        let by_name = self.offsets.iter().find(|offsets| offsets.file() == location.file());
        if by_name.is_none() && location.file() == SCANNER_NAME {
            return Some(&self.offsets[self.scanner()?]);
        }
        by_name
    }

    pub(crate) fn place(&self, location: Option<&Location>) -> Option<Place> {
        let location = location?;
        Some(self.offsets_for(location)?.place(location))
    }

    /// Converts messages about the grammar.
    pub(crate) fn messages<'d>(&self, diagnostics: impl IntoIterator<Item = &'d Diagnostic>) -> Vec<Message> {
        let convert = |diagnostic: &Diagnostic| Message::new(diagnostic, self.place(diagnostic.location()));
        diagnostics.into_iter().map(convert).collect()
    }

    /// Converts the messages of an error.
    pub(crate) fn failure(&self, error: &Error) -> Vec<Message> {
        self.messages(error.diagnostics())
    }
}

/// Converts messages whose places are all in one text.
pub(crate) fn messages_in(text: &PageOffsets, diagnostics: &[Diagnostic]) -> Vec<Message> {
    let convert = |diagnostic: &Diagnostic| {
        Message::new(diagnostic, diagnostic.location().map(|location| text.place(location)))
    };
    diagnostics.iter().map(convert).collect()
}
