//! The texts of a test, one for each trial.
//!
//! Several *tactics* take turns, so that a short test has something of each. Most of them first work through a
//! plan that is made from the grammar, and then go on at random.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::misses::NearMisses;
use super::rows::{Filling, RowMaker};
use super::slips::{BlankRule, GapSlip, TokenSlip, gap_slips, name_like, token_slips};
use crate::analysis::ParentPlace;
use crate::base::prose::counted;
use crate::base::{Error, Meter, Result};
use crate::generate::{TextWriter, UsableRules, covering_trees};
use crate::grammar::{Grammar, Notation, Symbol, TermId, TermKind};
use crate::language::or_unknown;
use crate::lex::{TokenStyle, is_word, skips_white_space};
use crate::meaning::{Meaning, TextFinder};

#[derive(Clone, Copy, Debug)]
enum Tactic {
    Natural,
    Nested,
    Pumped,
    PlannedMiss,
    RandomMiss,
    TokenSlip,
    GapSlip,
}

/// The turns of the tactics. Planned misses have the most, since each can find only one fault.
const TURNS: [Tactic; 18] = [
    Tactic::Natural,
    Tactic::PlannedMiss,
    Tactic::TokenSlip,
    Tactic::Nested,
    Tactic::PlannedMiss,
    Tactic::Pumped,
    Tactic::TokenSlip,
    Tactic::PlannedMiss,
    Tactic::GapSlip,
    Tactic::Natural,
    Tactic::PlannedMiss,
    Tactic::TokenSlip,
    Tactic::Nested,
    Tactic::PlannedMiss,
    Tactic::Pumped,
    Tactic::TokenSlip,
    Tactic::PlannedMiss,
    Tactic::RandomMiss,
];

/// The rounds that the planned recursions go. The last two pass the range of a byte, and a stack of 1,024.
const PLANNED_ROUNDS: [usize; 5] = [6, 3, 20, 300, 1100];
/// Each number of rounds is planned for at most this many recursive places.
const PLACES_PER_ROUNDS: usize = 10;
const MAX_RANDOM_ROUNDS: usize = 40;
/// Slips are planned for at most this many terminals, and with at most so many keywords in place of a name.
const MAX_SLIPPING_TERMINALS: usize = 200;
const MAX_KEYWORDS_AS_NAMES: usize = 8;
/// After this many draws without a new text, an old one will do.
const MAX_DRAWS: usize = 32;

/// So many rounds through a recursive place.
struct PlannedRecursion {
    place: ParentPlace,
    rounds: usize,
}

#[derive(Clone)]
struct PlannedSlip {
    term: TermId,
    slip: TokenSlip,
}

/// A token of a text.
struct PlacedToken {
    term: TermId,
    bytes: Range<usize>,
}

pub(super) struct TextSupply {
    meter: Meter,
    writer: TextWriter,
    maker: RowMaker,
    misses: NearMisses,
    /// Sentences that use every rule, and that are still to be tried.
    cover: Vec<String>,
    recursive_places: Vec<ParentPlace>,
    /// The next is last.
    recursions: Vec<PlannedRecursion>,
    token_slips: Vec<PlannedSlip>,
    gap_slips: Vec<GapSlip>,
    keywords: Vec<String>,
    /// How many turns have been taken in all, and by the two kinds of slip.
    turns: usize,
    token_turns: usize,
    gap_turns: usize,
    seen: FxHashSet<String>,
}

/// Planning.
impl TextSupply {
    pub(super) fn new(grammar: &Grammar, seed: u64, meter: &Meter) -> Result<Self> {
        let meaning = Meaning::new(grammar, meter)?;
        let mut writer = TextWriter::new(&meaning, seed, meter)?;
        let usable = UsableRules::new(&mut writer, meter)?;
        let least_length = usable.least_length(usable.cfg().start());
        if least_length > meter.max_length() {
            return Err(Error::invalid(format!(
                "the shortest sentence has {}, but the maximum length for a trial is {}",
                counted(least_length, "terminal"),
                meter.max_length()
            )));
        }
        let mut cover = covering_trees(&usable, &mut writer, seed, meter)?;
        if cover.is_empty() {
            return Err(Error::invalid("no text was found that the grammar accepts"));
        }
        cover.retain(|written| written.tree.terminals(usable.cfg()).len() <= meter.max_length());

        let mut maker = RowMaker::new(grammar, usable, seed, meter);
        let mut gap_slips =
            gap_slips(blank_rule(grammar), TextFinder::new(&meaning, seed, meter)?.separators());
        maker.dice.shuffle(&mut gap_slips);
        let recursive_places = maker.recursive_places();
        let terminals = maker.terminals().into_iter().map(|term| grammar.terminal(term));
        let literals = terminals.filter(|terminal| terminal.kind == TermKind::Literal);
        let mut supply = Self {
            meter: meter.clone(),
            writer,
            misses: NearMisses::new(&mut maker),
            maker,
            cover: cover.into_iter().map(|written| written.text).collect(),
            recursions: planned_recursions(&recursive_places),
            recursive_places,
            token_slips: Vec::new(),
            gap_slips,
            keywords: literals.map(|literal| literal.name.clone()).filter(|name| is_word(name)).collect(),
            turns: 0,
            token_turns: 0,
            gap_turns: 0,
            seen: FxHashSet::default(),
        };
        supply.plan_token_slips(grammar)?;
        Ok(supply)
    }

    fn plan_token_slips(&mut self, grammar: &Grammar) -> Result<()> {
        let keywords = &self.keywords[..self.keywords.len().min(MAX_KEYWORDS_AS_NAMES)];
        let is_literal = |term: TermId| grammar.terminal(term).kind == TermKind::Literal;
        let mut terminals = self.maker.terminals();
        terminals.sort_by_key(|&term| is_literal(term));
        for term in terminals.into_iter().take(MAX_SLIPPING_TERMINALS) {
            let Some(word) = self.writer.draft(&[term], TokenStyle::Plain)? else { continue };
            for slip in token_slips(&word, is_literal(term), keywords) {
                self.token_slips.push(PlannedSlip { term, slip });
            }
        }
        self.maker.dice.shuffle(&mut self.token_slips);
        Ok(())
    }

    /// The text of a shortest sentence, or the empty text if none is found.
    pub(super) fn shortest_text(&mut self) -> Result<String> {
        let row = self.maker.fill(&[Symbol::Var(self.maker.cfg().start())], Filling::Shortest)?;
        Ok(self.writer.draft(&row, TokenStyle::Plain)?.unwrap_or_default())
    }
}

/// Drawing.
impl TextSupply {
    /// The text of one trial. The trials must be asked for in order.
    pub(super) fn draw(&mut self, number: usize) -> Result<String> {
        if number == 0 {
            return self.shortest_text();
        }
        if number == 1 {
            return Ok(String::new());
        }
        // Until the cover is used up, every other text is from that.
        if number.is_multiple_of(2)
            && let Some(covering) = self.cover.pop()
        {
            return Ok(covering);
        }
        let mut text = String::new();
        for _ in 0..MAX_DRAWS {
            self.meter.time()?;
            let tactic = TURNS[self.turns % TURNS.len()];
            self.turns += 1;
            // One sentence that is too large for the budget is no reason to end the test.
            if let Some(drawn) = or_unknown(self.text_by(tactic))? {
                text = drawn;
                if self.seen.insert(text.clone()) {
                    break;
                }
            }
        }
        Ok(text)
    }

    fn text_by(&mut self, tactic: Tactic) -> Result<Option<String>> {
        let row = match tactic {
            Tactic::Natural => self.maker.natural()?,
            Tactic::Nested => self.maker.nested()?,
            Tactic::Pumped => self.pumped_row()?,
            Tactic::PlannedMiss => return self.planned_miss(),
            Tactic::RandomMiss => self.misses.random(&mut self.maker)?,
            Tactic::TokenSlip => return self.with_token_slip(),
            Tactic::GapSlip => return self.with_gap_slip(),
        };
        // An odd token could hide the fault that a near miss is after, by giving another reason to reject it.
        let is_sentence = matches!(tactic, Tactic::Natural | Tactic::Nested | Tactic::Pumped);
        let is_adventurous = is_sentence && self.maker.dice.one_in(2);
        let style = if is_adventurous { TokenStyle::Adventurous } else { TokenStyle::Plain };
        if matches!(tactic, Tactic::Natural) && self.maker.dice.one_in(3) {
            return self.with_names_like_keywords(&row);
        }
        self.write(&row, style)
    }

    fn write(&mut self, row: &[TermId], style: TokenStyle) -> Result<Option<String>> {
        if row.len() > self.meter.max_length() {
            return Ok(None);
        }
        self.writer.draft(row, style)
    }

    /// Much damage gives a sentence again, as when an optional part is dropped. That is passed over.
    fn planned_miss(&mut self) -> Result<Option<String>> {
        for _ in 0..MAX_DRAWS {
            let row = self.misses.planned(&mut self.maker)?;
            if let Some(text) = self.write(&row, TokenStyle::Plain)?
                && !self.writer.meaning().accepts(&text)?
            {
                return Ok(Some(text));
            }
        }
        Ok(None)
    }

    fn pumped_row(&mut self) -> Result<Vec<TermId>> {
        if let Some(PlannedRecursion { place, rounds }) = self.recursions.pop() {
            return self.maker.pumped(place, rounds);
        }
        if self.recursive_places.is_empty() {
            return self.maker.nested();
        }
        let place = *self.maker.dice.pick(&self.recursive_places);
        let most_rounds = self.maker.dice.within(2..=MAX_RANDOM_ROUNDS);
        let rounds = self.maker.dice.within(2..=most_rounds);
        self.maker.pumped(place, rounds)
    }

    /// The first time round, the slips are made in plain tokens and short texts. Later both are random.
    fn with_token_slip(&mut self) -> Result<Option<String>> {
        if self.token_slips.is_empty() {
            return Ok(None);
        }
        let is_first_time = self.token_turns < self.token_slips.len();
        if !is_first_time && self.maker.dice.one_in(2) {
            return Ok(None);
        }
        let PlannedSlip { term, slip } = self.token_slips[self.token_turns % self.token_slips.len()].clone();
        self.token_turns += 1;

        let mut users = self.maker.rules().to_vec();
        users.retain(|&rule| self.maker.cfg()[rule].rhs.contains(&Symbol::Term(term)));
        let user = *self.maker.dice.pick(&users);
        let rule = self.maker.cfg()[user].clone();
        let drafted = if is_first_time {
            let row = self.maker.in_shortest_context(rule.lhs, &rule.rhs, Filling::Shortest)?;
            self.write(&row, TokenStyle::Plain)?
        } else {
            let row = self.maker.in_random_context(rule.lhs, &rule.rhs)?;
            self.write(&row, TokenStyle::Adventurous)?
        };
        let Some(mut text) = drafted else { return Ok(None) };
        let mut tokens = self.tokens_of(&text)?;
        tokens.retain(|token| token.term == term);
        if !tokens.is_empty() {
            let bytes = self.maker.dice.pick(&tokens).bytes.clone();
            let slipped = slip.apply(&text[bytes.clone()]);
            text.replace_range(bytes, &slipped);
        }
        Ok(Some(text))
    }

    fn with_gap_slip(&mut self) -> Result<Option<String>> {
        let row = self.maker.nested()?;
        let Some(text) = self.write(&row, TokenStyle::Plain)? else { return Ok(None) };
        let tokens: Vec<Range<usize>> = self.tokens_of(&text)?.into_iter().map(|token| token.bytes).collect();
        let slip = &self.gap_slips[self.gap_turns % self.gap_slips.len()];
        self.gap_turns += 1;
        Ok(Some(slip.apply(&text, &tokens, &mut self.maker.dice)))
    }

    /// The text of a sentence in which each name begins or ends like a keyword.
    fn with_names_like_keywords(&mut self, row: &[TermId]) -> Result<Option<String>> {
        let Some(mut text) = self.write(row, TokenStyle::Plain)? else { return Ok(None) };
        // From the right, so that the earlier places stay valid.
        for token in self.tokens_of(&text)?.into_iter().rev() {
            let is_named = self.writer.meaning().grammar().terminal(token.term).kind == TermKind::Named;
            let is_name = is_named && text[token.bytes.clone()].starts_with(char::is_alphabetic);
            if is_name && !self.keywords.is_empty() {
                let keyword = self.maker.dice.pick(&self.keywords);
                text.replace_range(token.bytes, &name_like(keyword, &mut self.maker.dice));
            }
        }
        Ok(Some(text))
    }

    /// The tokens of a text that have any characters, as far as the lexer gets.
    fn tokens_of(&self, text: &str) -> Result<Vec<PlacedToken>> {
        let (list, _) = self.writer.meaning().parser().tokenize(text)?;
        let mut tokens = Vec::new();
        for (&term, span) in list.terms.iter().zip(&list.spans) {
            if !span.is_empty() {
                let bytes = span.start as usize..span.end as usize;
                tokens.push(PlacedToken { term: TermId::new(term as usize), bytes });
            }
        }
        Ok(tokens)
    }
}

fn blank_rule(grammar: &Grammar) -> BlankRule {
    if !skips_white_space(grammar.lexicon()) {
        BlankRule::Stated
    } else if grammar.model().style.notation == Notation::Compact {
        BlankRule::Unspoken
    } else {
        BlankRule::Customary
    }
}

/// The recursions to try, with the first one last.
fn planned_recursions(places: &[ParentPlace]) -> Vec<PlannedRecursion> {
    let mut planned = Vec::new();
    for rounds in PLANNED_ROUNDS {
        for &place in places.iter().take(PLACES_PER_ROUNDS) {
            planned.push(PlannedRecursion { place, rounds });
        }
    }
    planned.reverse();
    planned
}
