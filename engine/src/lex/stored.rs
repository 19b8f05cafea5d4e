//! The order in which a generated module stores a lexer. `base::stored` says how it may change.
//!
//! A finished lexer is stored with its own entries, since its cells refer to them by number. The meaning of the
//! cells, and the padding after the last row, are as [`rows`](super::rows) describes them. Any other lexer is
//! compiled from the grammar by the library that loads it, so nothing that is stored may depend on its numbers.

use indexmap::IndexSet;

use super::empty::EmptyWinners;
use super::entry::EntryId;
use super::finished::{FinishedMode, RowMatch};
use super::lexer::{Lexer, ModeAutomata};
use super::rows::TokenRows;
use super::scanner::Scanner;
use super::unclosed::TokenDelimiters;
use crate::base::stored::{DAMAGED, DataReader, DataWriter, Stored, stored_struct};
use crate::grammar::{Grammar, LexerKind};

stored_struct!(Lexer {
    automata,
    mode_names,
    entries,
    first_token,
    is_contextual,
    has_priorities,
    empty_winners,
    may_end_unfinished,
    keeps_words,
    ends_in_letter,
    max_overrun,
});
stored_struct!(EmptyWinners { inside, takes_end });
stored_struct!(FinishedMode { rows, matches });
stored_struct!(RowMatch { offset, entry });
stored_struct!(TokenRows { classes, cells });
stored_struct!(StoredDelimiters { token, opener, closer, spans_lines });

/// [`TokenDelimiters`] with the index of one of the grammar's tokens, in place of the lexer's entry and mode.
struct StoredDelimiters {
    token: usize,
    opener: String,
    closer: String,
    spans_lines: bool,
}

impl Stored for ModeAutomata {
    fn store(&self, writer: &mut DataWriter) {
        match self {
            Self::Finished(modes) => writer.put(modes),
            #[cfg(feature = "regex")]
            Self::Lazy(_) => unreachable!("only a finished lexer is stored"),
        };
    }

    fn load(reader: &mut DataReader) -> Self {
        Self::Finished(reader.get())
    }
}

impl Stored for IndexSet<String> {
    fn store(&self, writer: &mut DataWriter) {
        writer.put(&self.iter().cloned().collect::<Vec<_>>());
    }

    fn load(reader: &mut DataReader) -> Self {
        reader.get::<Vec<String>>().into_iter().collect()
    }
}

impl Stored for [u8; 256] {
    fn store(&self, writer: &mut DataWriter) {
        for byte in self {
            writer.put(byte);
        }
    }

    fn load(reader: &mut DataReader) -> Self {
        std::array::from_fn(|_| reader.get())
    }
}

impl Scanner {
    /// Stores the scanner of `grammar`. Returns `false` if its patterns must be compiled when it is loaded.
    #[cfg(feature = "build")]
    pub(crate) fn store(
        grammar: &Grammar,
        writer: &mut DataWriter,
        meter: &crate::base::Meter,
    ) -> crate::Result<bool> {
        let lexer_kind = grammar.lexicon().lexer_kind;
        let mut finished = None;
        // The dynamic lexer runs the lazy DFA itself.
        if !matches!(lexer_kind, LexerKind::Chars | LexerKind::Dynamic) {
            let lexer = Lexer::new(&grammar.model().terminals, grammar.lexicon(), meter)?;
            if let Some(modes) = lexer.finished_modes() {
                finished = Some(Lexer { automata: ModeAutomata::Finished(modes), ..lexer });
            }
        }
        writer.put(&finished);
        Ok(finished.is_some() || lexer_kind == LexerKind::Chars)
    }

    /// Reads what [`store`](Self::store) wrote. Returns `None` if the patterns must be compiled.
    pub(crate) fn load(grammar: &Grammar, reader: &mut DataReader) -> Option<Self> {
        match reader.get() {
            Some(lexer) => Some(Self::Tokens(lexer)),
            None if grammar.lexicon().lexer_kind == LexerKind::Chars => {
                Some(Self::of_chars(&grammar.model().terminals))
            }
            None => None,
        }
    }

    /// Stores the delimiters of this scanner's tokens.
    #[cfg(feature = "build")]
    pub(crate) fn store_delimiters(&self, all: &[TokenDelimiters], writer: &mut DataWriter) {
        let first_token = self.lexer().map_or(0, |lexer| lexer.first_token);
        let mut stored = Vec::new();
        for delimiters in all {
            // The entries before the first token are literals, which have no delimiters.
            stored.push(StoredDelimiters {
                token: delimiters.entry as usize - first_token,
                opener: delimiters.opener.clone(),
                closer: delimiters.closer.clone(),
                spans_lines: delimiters.spans_lines,
            });
        }
        writer.put(&stored);
    }

    /// Reads what [`store_delimiters`](Self::store_delimiters) wrote.
    pub(crate) fn load_delimiters(&self, reader: &mut DataReader) -> Vec<TokenDelimiters> {
        let mut all = Vec::new();
        for StoredDelimiters { token, opener, closer, spans_lines } in reader.get::<Vec<_>>() {
            let lexer = self.lexer().expect(DAMAGED);
            let entry = (lexer.first_token + token) as EntryId;
            let mode = lexer.mode_index(&lexer.entry(entry).mode);
            all.push(TokenDelimiters { entry, mode, opener, closer, spans_lines });
        }
        all
    }
}
