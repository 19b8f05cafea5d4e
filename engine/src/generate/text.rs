//! A text for a row of terminals, written as a person would write it, and read back by the lexer.
//!
//! A *draft* takes a piece for each terminal, and puts between two pieces the first gap that keeps them apart:
//! the one that `spacing` wishes for, then the other of a blank and nothing, then any other text that is
//! skipped. So `a - -1` keeps its blanks, and `1.e` gets them. A draft looks at two tokens at a time and may be
//! wrong, so the lexer reads all of it back. If a few drafts fail, the slower search of [`TextFinder`] takes
//! over.

use super::spacing::{SpacedToken, blanks_before, is_placeholder, looks_like_value};
use crate::base::{Meter, Result};
use crate::grammar::{Notation, TermId};
use crate::lex::{ModeStack, TextPiece, TokenStyle};
use crate::meaning::{Meaning, TextFinder};
use crate::read::decode;

/// The drafts that are tried for one text, in order.
const DRAFTS: [GapWish; 4] = [GapWish::Natural, GapWish::Natural, GapWish::Blank, GapWish::Nothing];

/// What a draft would like to put between two pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum GapWish {
    Natural,
    Blank,
    Nothing,
}

/// Turns rows of terminals into text. The same seed and the same calls give the same texts.
#[derive(Debug)]
pub(crate) struct TextWriter {
    meaning: Meaning,
    finder: TextFinder,
    /// The gaps to try where a blank is wished for, and where none is.
    wide_gaps: Vec<String>,
    narrow_gaps: Vec<String>,
    /// For each terminal, whether its token has many words.
    has_many_words: Vec<bool>,
    /// Whether any has.
    has_value_tokens: bool,
}

impl TextWriter {
    pub(crate) fn new(meaning: &Meaning, seed: u64, meter: &Meter) -> Result<Self> {
        let mut finder = TextFinder::new(meaning, seed, meter)?;
        // A comment or a line break stands between two tokens only if nothing else keeps them apart.
        let mut wide_gaps = finder.separators().to_vec();
        wide_gaps.sort_by_key(|gap| (gap != " ", !gap.is_empty(), gap.contains(['\n', '\r'])));
        let mut narrow_gaps = wide_gaps.clone();
        narrow_gaps.sort_by_key(|gap| !gap.is_empty());

        let terms = meaning.grammar().cfg().terms();
        let has_many_words: Vec<bool> = terms.map(|term| finder.sampler().has_many_words(term)).collect();
        let has_value_tokens = has_many_words.contains(&true);
        Ok(Self {
            meaning: meaning.clone(),
            finder,
            wide_gaps,
            narrow_gaps,
            has_many_words,
            has_value_tokens,
        })
    }

    pub(crate) fn meaning(&self) -> &Meaning {
        &self.meaning
    }

    /// A text that the lexer reads as exactly these terminals, or `None` if none is found. So if they are a
    /// sentence, the parser accepts it. End terminals take no text.
    ///
    /// A contextual lexer cannot read terminals that no sentence begins with. For those there is only
    /// [`draft`](Self::draft).
    pub(crate) fn text(
        &mut self,
        row: &[TermId],
        style: TokenStyle,
        meter: &Meter,
    ) -> Result<Option<String>> {
        if let Some(text) = self.checked_draft(row, style, meter)? {
            return Ok(Some(text));
        }
        Ok(self.finder.text(row, meter)?.filter(|text| survives_a_file(text)))
    }

    /// Does what [`text`](Self::text) does, without the search that gives up on style.
    pub(super) fn checked_draft(
        &mut self,
        row: &[TermId],
        style: TokenStyle,
        meter: &Meter,
    ) -> Result<Option<String>> {
        let terms = self.without_end(row);
        for wish in DRAFTS {
            meter.time()?;
            let Some(text) = self.draft_with(&terms, style, wish)? else { break };
            if survives_a_file(&text) && self.finder.is_lexed_as(&text, &terms, meter)? {
                return Ok(Some(text));
            }
        }
        Ok(None)
    }

    /// A text that is most likely read as these terminals, but has not been checked. `None` if one of them has
    /// no text in the mode that the lexer would be in.
    pub(crate) fn draft(&mut self, row: &[TermId], style: TokenStyle) -> Result<Option<String>> {
        self.draft_with(&self.without_end(row), style, GapWish::Natural)
    }

    /// A plain text of `term` alone, in whichever mode has one. `None` if none is found.
    pub(super) fn plain_word(&mut self, term: TermId) -> Result<Option<String>> {
        if self.meaning.end().is(term) {
            return Ok(Some(String::new()));
        }
        self.finder.sampler().plain_word(term)
    }

    /// Whether `term`, of which `word` is a text, is a name, a number or a string.
    pub(super) fn is_value(&self, term: TermId, word: &str) -> bool {
        if self.has_value_tokens { self.has_many_words[term.index()] } else { is_placeholder(word) }
    }

    fn without_end(&self, row: &[TermId]) -> Vec<TermId> {
        row.iter().copied().filter(|&term| !self.meaning.end().is(term)).collect()
    }

    fn draft_with(&mut self, terms: &[TermId], style: TokenStyle, wish: GapWish) -> Result<Option<String>> {
        let mut modes = ModeStack::default();
        let mut pieces = Vec::with_capacity(terms.len());
        for &term in terms {
            let Some(piece) = self.finder.sampler().styled_piece(term, &mut modes, style)? else {
                return Ok(None);
            };
            pieces.push(piece);
        }

        // Who writes `aSb` expects `aabb`, and no two of those letters are likely to run together.
        let is_compact = self.meaning.grammar().model().style.notation == Notation::Compact;
        let has_no_gaps = self.wide_gaps.len() == 1;
        let blanks = match wish {
            GapWish::Natural if is_compact || has_no_gaps => {
                return Ok(Some(pieces.iter().map(|piece| piece.text.as_str()).collect()));
            }
            GapWish::Natural => self.natural_blanks(terms, &pieces),
            GapWish::Blank | GapWish::Nothing => vec![wish == GapWish::Blank; pieces.len()],
        };
        self.join(&pieces, &blanks).map(Some)
    }

    fn natural_blanks(&self, terms: &[TermId], pieces: &[TextPiece]) -> Vec<bool> {
        let mut tokens = Vec::with_capacity(pieces.len());
        for (&term, piece) in terms.iter().zip(pieces) {
            tokens.push(SpacedToken {
                text: &piece.text,
                is_value: self.has_many_words[term.index()] || looks_like_value(&piece.text),
                changes_mode: piece.changes_mode(),
            });
        }
        blanks_before(&tokens)
    }

    /// Joins the pieces, with a blank before those that wish for one, as far as the lexer allows.
    fn join(&mut self, pieces: &[TextPiece], blanks: &[bool]) -> Result<String> {
        let mut text = String::new();
        for (index, piece) in pieces.iter().enumerate() {
            if index > 0 {
                let gaps = if blanks[index] { &self.wide_gaps } else { &self.narrow_gaps };
                // If no gap seems to serve, a contextual lexer may still manage with the first.
                let mut chosen = &gaps[0];
                for gap in gaps {
                    if self.finder.sampler().keeps_apart(&pieces[index - 1], gap, piece)? {
                        chosen = gap;
                        break;
                    }
                }
                text.push_str(chosen);
            }
            text.push_str(&piece.text);
        }
        Ok(text)
    }
}

/// Whether a file with this text is read as this text. It is not if it begins like a byte-order mark, or has
/// so many zero bytes that it looks like UTF-16.
fn survives_a_file(text: &str) -> bool {
    !text.contains(['\0', '\u{FEFF}']) || decode(text.as_bytes()) == text
}
