//! Finds the comments of a text whose tokens are known.
//!
//! A parse keeps nothing of what the lexer skips. So the *gaps* between the tokens are lexed again on request.
//! Which matches are tried there depends on the lexer's mode, so the tokens are replayed for their changes of
//! mode. No parser is needed, not even for a contextual lexer: whatever lies in a gap was not taken as a terminal.
//!
//! A *comment* is a skipped match without the white space at its ends, if anything is left. Matches with the
//! action `More` belong to the next one. A skipped match that enters a mode goes on until that mode is left, so
//! `/*`, `x` and `*/` are one comment although a lexer with a mode for comments skips them one by one.
//!
//! A gap may also hold text that error recovery has deleted. That is passed over, a token at a time.
//!
//! Cost: one run of the lexer over the gaps, and over the tokens too if there are modes.

use std::ops::Range;

use super::empty::EmptyStreak;
use super::entry::Match;
use super::lexer::{Cache, Lexer, ModeStack};
use super::read_ahead::ReadAhead;
use super::scanner::Scanner;
use super::sink::TokenList;
use crate::grammar::{Action, TermId};

/// The bytes of a comment, and of the gap that it lies in. Tokens without text do not end a gap.
#[derive(Clone, Debug)]
pub(crate) struct CommentPlace {
    pub(crate) span: Range<usize>,
    pub(crate) gap: Range<usize>,
}

impl Scanner {
    /// Returns the comments between the `tokens` of `text`, from left to right.
    pub(crate) fn comments(&self, text: &str, tokens: &TokenList) -> Vec<CommentPlace> {
        let Some(lexer) = self.lexer() else { return Vec::new() };
        let has_modes = lexer.entries.iter().any(|entry| !entry.changes.is_empty());
        let mut finder = CommentFinder {
            lexer,
            text,
            cache: Cache::default(),
            read_ahead: ReadAhead::unlimited(),
            modes: ModeStack::default(),
            streak: EmptyStreak::default(),
            at: 0,
            spans: Vec::new(),
        };
        let mut comments = Vec::new();
        let mut gap_start = 0;
        for (&term, span) in tokens.terms.iter().zip(&tokens.spans) {
            let span = span.start as usize..span.end as usize;
            finder.read_gap(span.start);
            if has_modes {
                finder.replay_token(TermId::new(term as usize), span.end);
            }
            finder.at = finder.at.max(span.end);
            if !span.is_empty() {
                finder.move_comments(gap_start..span.start, &mut comments);
                gap_start = span.end;
            }
        }
        finder.read_gap(text.len());
        finder.move_comments(gap_start..text.len(), &mut comments);
        comments
    }
}

struct CommentFinder<'a> {
    lexer: &'a Lexer,
    text: &'a str,
    cache: Cache,
    read_ahead: ReadAhead,
    modes: ModeStack,
    streak: EmptyStreak,
    at: usize,
    /// The comments of the current gap.
    spans: Vec<Range<usize>>,
}

/// Skipped text that is not finished yet.
struct OpenComment {
    start: usize,
    /// The mode that it began in, and the number of modes around that one.
    mode: usize,
    depth: usize,
}

impl CommentFinder<'_> {
    /// Returns the matches at the current byte that end by `end`, the best first.
    fn matches_up_to(&mut self, end: usize) -> Vec<Match> {
        // The parse has run the same patterns here, so none of them is too slow.
        let mut matches = self
            .lexer
            .candidates_in_text(self.modes.current, &mut self.cache, self.text, self.at, &mut self.read_ahead)
            .unwrap_or_default();
        if matches.is_empty()
            && let Some(empty) = self.lexer.empty_match(&self.modes, self.at, &mut self.streak)
        {
            matches.push(empty);
        }
        matches.retain(|found| found.end <= end);
        matches
    }

    fn take(&mut self, found: Match) {
        self.lexer.change_modes(&mut self.modes, self.lexer.entry(found.entry));
        self.at = found.end;
    }

    /// Lexes up to the byte `end`, and notes the comments.
    fn read_gap(&mut self, end: usize) {
        let lexer = self.lexer;
        let mut open = None;
        while self.at < end {
            let matches = self.matches_up_to(end);
            let is_dropped = |found: &&Match| !matches!(lexer.entry(found.entry).action, Action::Emit(_));
            let Some(&found) = matches.iter().find(is_dropped) else {
                // Recovery has deleted this text, or the tokens are not this lexer's.
                open = None;
                let next_char = self.at + self.text[self.at..].chars().next().map_or(1, char::len_utf8);
                self.at = matches.first().map_or(next_char, |deleted| deleted.end.max(next_char));
                continue;
            };

            let OpenComment { start, mode, depth } = *open.get_or_insert(OpenComment {
                start: self.at,
                mode: self.modes.current,
                depth: self.modes.outer.len(),
            });
            self.take(found);
            let is_back = self.modes.current == mode && self.modes.outer.len() == depth;
            let has_left = self.modes.outer.len() < depth;
            let is_blank = || self.text[start..self.at].trim_start().is_empty();
            if lexer.entry(found.entry).action == Action::Skip && (is_back || has_left || is_blank()) {
                self.add_comment(start..self.at);
                open = None;
            }
        }
        if let Some(OpenComment { start, .. }) = open {
            self.add_comment(start..self.at);
        }
    }

    fn add_comment(&mut self, skipped: Range<usize>) {
        let from_start = self.text[skipped.clone()].trim_start();
        let start = skipped.end - from_start.len();
        let length = from_start.trim_end().len();
        if length > 0 {
            self.spans.push(start..start + length);
        }
    }

    fn move_comments(&mut self, gap: Range<usize>, comments: &mut Vec<CommentPlace>) {
        comments.extend(self.spans.drain(..).map(|span| CommentPlace { span, gap: gap.clone() }));
    }

    /// Makes the changes of mode of a token of `term` that begins at the current byte and ends at `end`.
    fn replay_token(&mut self, term: TermId, end: usize) {
        let lexer = self.lexer;
        while self.at < end {
            let at = self.at;
            let is_part = |found: &Match| match lexer.entry(found.entry).action {
                Action::Emit(emitted) => emitted == term && found.end == end,
                Action::More => true,
                Action::Skip => found.end == at,
            };
            let Some(found) = self.matches_up_to(end).into_iter().find(is_part) else { break };
            self.take(found);
            if lexer.entry(found.entry).action == Action::Emit(term) {
                return;
            }
        }
        // The last match is empty, or recovery has put it in.
        let mut of_term = lexer.entries.iter().filter(|entry| entry.action == Action::Emit(term));
        if let Some(entry) = of_term.find(|entry| lexer.mode_index(&entry.mode) == self.modes.current) {
            lexer.change_modes(&mut self.modes, entry);
        }
    }
}
