//! Text for a terminal in a chosen style: easy for people to read, or hard for a lexer to get right.
//!
//! A draw from `[a-z_][a-z0-9_]*` is a word such as `q7`, which nobody would write. So a readable word is
//! taken from lists of everyday names, numbers and strings, if the token matches those. The lexer is asked
//! about each, so a word that the grammar reserves is never given as a name.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::draw::{CharChoice, Variety, has_loop};
use super::lexer::ModeStack;
use super::mode::{EntryId, Match};
use super::sample::Sampler;
use super::scanner::Scanner;
use crate::base::Result;
use crate::grammar::{Action, TermId};

/// A token takes its words from the first of these lists of which it matches [`MIN_EVERYDAY_WORDS`].
const EVERYDAY_WORDS: [&[&str]; 6] = [
    &["a", "b", "c", "i", "n", "x", "y", "z", "foo", "bar", "baz", "item", "total", "size"],
    &["0", "1", "2", "3", "5", "7", "10", "12", "42", "100", "0.5", "1.5", "2.0", "3.14"],
    &["A", "B", "C", "T", "X", "Y", "Foo", "Bar", "Baz", "Item", "FOO", "BAR", "BAZ"],
    &["\"a\"", "\"b\"", "\"x\"", "\"foo\"", "\"bar\"", "\"key\"", "\"name\"", "\"hello\""],
    &["'a'", "'b'", "'x'", "'foo'", "'bar'", "'key'", "'name'", "'hello'"],
    &["$a", "$b", "$x", "$foo", "@a", "@b", "@x", "@foo", "%a", "%b", "%x", "?a", "?b", "?x"],
];
/// A token that matches fewer words of a list does so by chance, as `a|the` does.
const MIN_EVERYDAY_WORDS: usize = 3;
/// How many words are drawn in a style before any word will do.
const STYLED_DRAWS: usize = 8;
/// An adventurous repetition takes at most this many rounds beyond those that it must.
const MAX_EXTRA_REPEATS: usize = 6;

/// How much harder than punctuation these characters are to read.
const NON_ASCII_ODDNESS: usize = 100;
const CONTROL_ODDNESS: usize = 10_000;

/// How the text of a regex token or a character class is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenStyle {
    /// Short names, numbers and strings, printable and on one line wherever the token allows it.
    Plain,
    /// Any branch of the regex, with escapes, exponents, and the characters at the edges of its classes.
    Adventurous,
}

/// The text of one terminal, after that of any tokens which lead into its mode.
#[derive(Clone, Debug, Default)]
pub(crate) struct TextPiece {
    pub(crate) text: String,
    /// The byte at which the terminal's own token begins.
    last_token: usize,
    /// The modes in which that token is matched, and which it leaves the lexer in.
    mode: usize,
    next_mode: usize,
}

impl TextPiece {
    pub(crate) fn changes_mode(&self) -> bool {
        self.mode != self.next_mode
    }
}

impl Sampler {
    /// A piece for `term` in the state `modes`, which is advanced past it. `None` if none is found.
    pub(crate) fn styled_piece(
        &mut self,
        term: TermId,
        modes: &mut ModeStack,
        style: TokenStyle,
    ) -> Result<Option<TextPiece>> {
        let Scanner::Tokens(lexer) = &self.scanner else {
            let character = self.styled_character(term, style);
            return Ok(character.map(|text| TextPiece { text, ..TextPiece::default() }));
        };
        let mut routes = self.routes(lexer, term, modes);
        if style == TokenStyle::Adventurous {
            routes.shuffle(&mut self.drawer.rng);
        } else if routes.len() > 1 {
            self.put_plainest_first(&mut routes)?;
        }
        for route in routes {
            if let Some(piece) = self.piece_along(&route, modes, style)? {
                return Ok(Some(piece));
            }
        }
        Ok(None)
    }

    /// A plain word for `term` in some mode, or `None` if none is found.
    pub(crate) fn plain_word(&mut self, term: TermId) -> Result<Option<String>> {
        if self.scanner.lexer().is_none() {
            return Ok(self.styled_character(term, TokenStyle::Plain));
        }
        let mut routes: Vec<_> = self.emitters[term.index()].iter().map(|&entry| vec![entry]).collect();
        self.put_plainest_first(&mut routes)?;
        for route in routes {
            if let Some(word) = self.styled_word(route[0], TokenStyle::Plain)? {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }

    /// Whether `term` has texts of many lengths, as a name has and a keyword has not.
    pub(crate) fn has_many_words(&self, term: TermId) -> bool {
        self.emitters[term.index()].iter().any(|&entry| self.loops(entry))
    }

    /// Whether the lexer ends a token after `left`, and then skips just `gap`, if `right` follows. This looks
    /// at two pieces only and asks no parser, so it is a guess.
    pub(crate) fn keeps_apart(&mut self, left: &TextPiece, gap: &str, right: &TextPiece) -> Result<bool> {
        let word = &left.text[left.last_token..];
        let text = [word, gap, &right.text].concat();
        let first = self.matches_at(left.mode, &text, 0)?;
        if !word.is_empty() && first.iter().any(|found| found.end > word.len()) {
            return Ok(false);
        }
        if gap.is_empty() {
            return Ok(true);
        }
        let second = self.matches_at(left.next_mode, &text, word.len())?;
        let Some(best) = second.first() else { return Ok(false) };
        Ok(self.action(best.entry) == Some(&Action::Skip) && best.end <= word.len() + gap.len())
    }

    /// Of the shortest routes, moves one to the front that ends in an everyday word. A scanner may have one
    /// rule for `42`, and others for `0x2A` and for named constants.
    fn put_plainest_first(&mut self, routes: &mut [Vec<EntryId>]) -> Result<()> {
        for index in 1..routes.len() {
            if let (Some(&first), Some(&other)) = (routes[0].last(), routes[index].last())
                && routes[index].len() == routes[0].len()
                && self.everyday_words_of(other)?.len() > self.everyday_words_of(first)?.len()
            {
                routes.swap(0, index);
            }
        }
        Ok(())
    }

    /// The text of a terminal in a grammar over characters.
    fn styled_character(&mut self, term: TermId, style: TokenStyle) -> Option<String> {
        let variety = self.variety(style);
        self.character(term, variety)
    }

    fn piece_along(
        &mut self,
        route: &[EntryId],
        modes: &mut ModeStack,
        style: TokenStyle,
    ) -> Result<Option<TextPiece>> {
        let mut piece = TextPiece::default();
        let mut later_modes = modes.clone();
        for &entry in route {
            let Some(word) = self.styled_word(entry, style)? else { return Ok(None) };
            piece.last_token = piece.text.len();
            piece.mode = later_modes.current;
            piece.text.push_str(&word);
            self.advance(&mut later_modes, entry);
        }
        piece.next_mode = later_modes.current;
        *modes = later_modes;
        Ok(Some(piece))
    }

    /// A word for an entry, in `style` if one is found soon.
    fn styled_word(&mut self, entry: EntryId, style: TokenStyle) -> Result<Option<String>> {
        let is_literal =
            self.scanner.lexer().is_some_and(|lexer| lexer.entry(entry).pattern.literal().is_some());
        if is_literal {
            return self.word(entry, 0);
        }
        if style == TokenStyle::Plain && !self.everyday_words_of(entry)?.is_empty() {
            return Ok(self.everyday_words[&entry].choose(&mut self.drawer.rng).map(|&word| word.to_owned()));
        }

        let mut plainest: Option<String> = None;
        for _ in 0..STYLED_DRAWS {
            let variety = self.variety(style);
            let word = self.drawer.draw(&self.patterns[entry as usize], variety);
            let is_plainer = plainest.as_ref().is_none_or(|best| oddness(&word) < oddness(best));
            if !is_plainer || !self.takes_whole(entry, &word)? {
                continue;
            }
            if style == TokenStyle::Adventurous {
                return Ok(Some(word));
            }
            // Choosing among a few fixed words, such as `<` and `<=`, would only lose some of them.
            let is_final = oddness(&word) == 0 || (oddness(&word) < NON_ASCII_ODDNESS && !self.loops(entry));
            plainest = Some(word);
            if is_final {
                break;
            }
        }
        match plainest {
            Some(word) => self.in_one_case(entry, word).map(Some),
            None => self.word(entry, 0),
        }
    }

    fn loops(&self, entry: EntryId) -> bool {
        has_loop(&self.patterns[entry as usize])
    }

    /// Turns `sELeCt` into `SELECT`, so that keywords stand out from names, and `0xaF` into `0xaf`, if the
    /// token allows it.
    fn in_one_case(&mut self, entry: EntryId, word: String) -> Result<String> {
        let is_keyword = word.len() > 1 && !self.loops(entry);
        let recased = if is_keyword { word.to_ascii_uppercase() } else { word.to_ascii_lowercase() };
        Ok(if recased != word && self.takes_whole(entry, &recased)? { recased } else { word })
    }

    fn variety(&mut self, style: TokenStyle) -> Variety {
        match style {
            TokenStyle::Plain => Variety::PLAIN,
            TokenStyle::Adventurous => Variety {
                extra_repeats: self.drawer.rng.random_range(1..=MAX_EXTRA_REPEATS),
                characters: CharChoice::WithEdges,
            },
        }
    }

    fn everyday_words_of(&mut self, entry: EntryId) -> Result<&[&'static str]> {
        if !self.everyday_words.contains_key(&entry) {
            let words = self.find_everyday_words(entry)?;
            self.everyday_words.insert(entry, words);
        }
        Ok(&self.everyday_words[&entry])
    }

    fn find_everyday_words(&mut self, entry: EntryId) -> Result<Vec<&'static str>> {
        let Scanner::Tokens(lexer) = &self.scanner else { return Ok(Vec::new()) };
        let mode = lexer.mode_index(&lexer.entry(entry).mode);
        for list in EVERYDAY_WORDS {
            let mut words = Vec::new();
            for &word in list {
                if lexer.winner(mode, word, &mut self.cache)? == Some(entry) {
                    words.push(word);
                }
            }
            if words.len() >= MIN_EVERYDAY_WORDS {
                return Ok(words);
            }
        }
        Ok(Vec::new())
    }

    /// Whether the lexer reads all of `word` as `entry`, or as another entry that does the same.
    fn takes_whole(&mut self, entry: EntryId, word: &str) -> Result<bool> {
        let Scanner::Tokens(lexer) = &self.scanner else { return Ok(false) };
        let token = lexer.entry(entry);
        let winner = lexer.winner(lexer.mode_index(&token.mode), word, &mut self.cache)?;
        let Some(winner) = winner.map(|winner| lexer.entry(winner)) else { return Ok(false) };
        Ok(winner.action == token.action && winner.changes == token.changes)
    }

    fn action(&self, entry: EntryId) -> Option<&Action<TermId>> {
        Some(&self.scanner.lexer()?.entry(entry).action)
    }

    /// The matches at the byte `at` in the mode with this index, the best first.
    fn matches_at(&mut self, mode: usize, text: &str, at: usize) -> Result<Vec<Match>> {
        match &self.scanner {
            Scanner::Tokens(lexer) if at < text.len() => lexer.candidates(mode, &mut self.cache, text, at),
            _ => Ok(Vec::new()),
        }
    }
}

/// How hard a word is to read. Letters and digits cost nothing.
fn oddness(word: &str) -> usize {
    let of_char = |c: char| match c {
        _ if c.is_ascii_alphanumeric() => 0,
        _ if c.is_control() => CONTROL_ODDNESS,
        _ if c.is_ascii() => 1,
        _ => NON_ASCII_ODDNESS,
    };
    word.chars().map(of_char).sum()
}
