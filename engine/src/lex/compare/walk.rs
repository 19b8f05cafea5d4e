//! Runs the automata of two lexers side by side, over every text at once.
//!
//! The goal is a one-to-one pairing of terminals, such that on every text either
//!
//! - both lexers take the same first token, as terminals that are partners or as text that both skip, or
//! - each lexer fails, or gives a terminal that has no partner.
//!
//! Partners must also change the lexer's mode alike, so the same then holds for the second token, and so on.
//! The second case is safe because the rules are compared next, with partners as one terminal. If they have
//! the same sentences, then no sentence has a terminal without a partner, since the other grammar could not
//! have it. So both grammars reject such a text. A text on which no pairing can work is a *clue*, which may
//! help to tell the grammars apart.
//!
//! A lexer has a list of *entries*, each a pattern with what to do on a match, and one automaton for each of
//! its *modes*, which are the sets of entries that can be active. Its first token depends only on the longest
//! prefix of the text that some entry matches. So it is enough to visit each combination of the two
//! automata's states and their latest matches, and to ask there what the lexers would do if the text ended.
//! There are finitely many combinations.
//!
//! With `ID = /[a-z]+/` on both sides and `'if'` on the left only:
//!
//! ```text
//! text   left    right
//! a      ID      ID      pairs ID with ID
//! i      ID      ID      agrees with that
//! if     'if'    ID      the right ID would need a second partner: `if` is a clue, and there is no proof
//! ```
//!
//! The walk is a proof only where the longest prefix really decides. It does not if a shorter match can win by
//! its priority, if a pattern looks beyond its match, may win with an empty one or is not in the automaton, or if
//! the parser chooses among several matches, as it does for a contextual lexer. There the walk still
//! finds clues.
//!
//! Cost: one step of both automata for each combination and class of bytes.

use indexmap::IndexMap;
use regex_automata::hybrid::LazyStateID;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::pairs::{LexerInUse, Pairing, TerminalPairs};
use crate::base::{Meter, Result};
use crate::grammar::Action;
use crate::lex::lexer::Lexer;
use crate::lex::mode::{DfaCache, EntryId, Mode};

/// The walk gives up after this many combinations in one mode, which takes about a second.
const MAX_COMBINATIONS: usize = 100_000;
/// The walk ends once it has this many clues.
const MAX_CLUES: usize = 24;

pub(super) struct Walked {
    /// The pairs, if the lexers are proven to agree.
    pub(super) pairs: Option<TerminalPairs>,
    /// The shortest texts on which they differ.
    pub(super) clues: Vec<String>,
}

/// Where one automaton is after some text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    state: LazyStateID,
    /// The entry that won on the longest prefix of the text that matched.
    latest: Option<EntryId>,
    /// Whether that prefix is the whole text.
    is_fresh: bool,
}

/// For each combination that has been reached, the index of the one before it and the byte between them.
type Combinations = IndexMap<[Position; 2], Option<(usize, u8)>, FxBuildHasher>;

struct SideBySide<'a> {
    lexers: &'a [Lexer; 2],
    sides: &'a [LexerInUse<'a>; 2],
    pairing: Pairing<'a>,
    /// Whether all that has been seen so far still allows a proof.
    is_proof: bool,
    clues: Vec<String>,
}

pub(super) fn walk(lexers: &[Lexer; 2], sides: &[LexerInUse; 2], meter: &Meter) -> Result<Walked> {
    let is_plain = |lexer: &Lexer| {
        !lexer.has_priorities
            && lexer.modes().iter().all(|mode| mode.backtracking.is_empty() && !mode.looks_ahead())
            && lexer.empty_winners.iter().all(|winners| winners.at_end().is_none())
    };
    let is_proof = lexers.iter().all(is_plain)
        && lexers[0].mode_names == lexers[1].mode_names
        && lexers[0].may_end_unfinished == lexers[1].may_end_unfinished;
    let mut walk =
        SideBySide { lexers, sides, pairing: Pairing::new(lexers, sides), is_proof, clues: Vec::new() };
    for (left, name) in lexers[0].modes().iter().zip(&lexers[0].mode_names) {
        if let Some(index) = lexers[1].mode_names.get_index_of(name) {
            walk.walk_modes([left, &lexers[1].modes()[index]], meter)?;
        }
    }
    let pairs = if walk.is_proof { Some(walk.pairing.finish()) } else { None };
    Ok(Walked { pairs, clues: walk.clues })
}

impl SideBySide<'_> {
    /// Visits the combinations of two modes, breadth first.
    fn walk_modes(&mut self, modes: [&Mode; 2], meter: &Meter) -> Result<()> {
        let bytes = distinct_bytes(modes);
        let mut caches = modes.map(Mode::cache);
        let start = std::array::from_fn(|side| Position {
            state: modes[side].start(&mut caches[side]),
            latest: None,
            is_fresh: false,
        });
        let mut combinations = Combinations::default();
        combinations.insert(start, None);

        let mut index = 0;
        while let Some((&positions, _)) = combinations.get_index(index) {
            meter.time()?;
            if !self.agree(positions) {
                self.is_proof = false;
                self.clues.extend(text_of(&combinations, index));
            }
            if combinations.len() > MAX_COMBINATIONS || self.clues.len() >= MAX_CLUES {
                self.is_proof = false;
                return Ok(());
            }
            for &byte in &bytes {
                let left = self.step(0, modes[0], &mut caches[0], positions[0], byte);
                let right = self.step(1, modes[1], &mut caches[1], positions[1], byte);
                let (Some(left), Some(right)) = (left, right) else {
                    self.is_proof = false;
                    return Ok(());
                };
                if !(left.state.is_dead() && right.state.is_dead()) {
                    combinations.entry([left, right]).or_insert(Some((index, byte)));
                }
            }
            index += 1;
        }
        Ok(())
    }

    /// The position after one more byte, or `None` if the automaton has run out of memory.
    fn step(
        &mut self,
        side: usize,
        mode: &Mode,
        cache: &mut DfaCache,
        from: Position,
        byte: u8,
    ) -> Option<Position> {
        let state = mode.step(cache, from.state, byte);
        if !cache.is_whole() {
            return None;
        }
        let mut matches: Vec<EntryId> = mode.matches_at(cache, state).collect();
        if !cache.is_whole() {
            return None;
        }
        if self.lexers[side].is_contextual {
            // The parser refuses an unused terminal, and the lexer goes on as if it had not matched.
            matches.retain(|&entry| !self.is_unused(side, entry));
            // If two entries match at one place, the parser chooses, and the automaton cannot tell how.
            let mut rivals = matches.iter().chain(&from.latest);
            if let Some(first) = rivals.next()
                && rivals.any(|rival| rival != first)
            {
                self.is_proof = false;
            }
        }
        let winner = matches.into_iter().min();
        Some(Position { state, latest: winner.or(from.latest), is_fresh: winner.is_some() })
    }

    fn is_unused(&self, side: usize, entry: EntryId) -> bool {
        matches!(self.lexers[side].entry(entry).action, Action::Emit(term) if !self.sides[side].uses(term))
    }

    /// Whether the lexers do the same if the text ends at these positions.
    fn agree(&mut self, positions: [Position; 2]) -> bool {
        let [left, right] = positions;
        if !left.is_fresh && !right.is_fresh {
            // Each would back up to its latest match. That was judged when the later of the two was fresh.
            return true;
        }
        // A terminal that no rule uses ends the parse, just as if nothing had matched.
        let winners: [Option<EntryId>; 2] =
            std::array::from_fn(|side| positions[side].latest.filter(|&entry| !self.is_unused(side, entry)));
        if let [Some(first), Some(second)] = winners
            && left.is_fresh
            && right.is_fresh
        {
            return self.pairing.pair([first, second]);
        }
        // The tokens differ in length, or one lexer has none. That is allowed only of terminals without a partner.
        (0..2).all(|side| winners[side].is_none_or(|entry| self.pairing.leave_alone(side, entry)))
    }
}

/// One byte for each class that either automaton tells apart. Bytes that are easy to read are preferred.
fn distinct_bytes(modes: [&Mode; 2]) -> Vec<u8> {
    let mut seen = FxHashSet::default();
    let mut bytes = Vec::new();
    for byte in (b'a'..=b'z').chain(b' '..=b'~').chain([b'\n']).chain(0..=u8::MAX) {
        if seen.insert(modes.map(|mode| mode.class_of(byte))) {
            bytes.push(byte);
        }
    }
    bytes
}

/// The text that leads to a combination, unless it ends in the middle of a character.
fn text_of(combinations: &Combinations, mut index: usize) -> Option<String> {
    let mut bytes = Vec::new();
    while let Some((before, byte)) = combinations[index] {
        bytes.push(byte);
        index = before;
    }
    bytes.reverse();
    String::from_utf8(bytes).ok()
}
