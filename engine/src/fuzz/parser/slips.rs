//! Slips: changes to the text of one token, or to what lies between tokens.
//!
//! A hand-written lexer often leans on its language's own idea of a number, a letter or a blank, which is
//! wider or narrower than the grammar's. The tables below hold the texts on which those ideas differ. Some of
//! them the grammar accepts and some it rejects, and both are worth a trial.

use std::ops::Range;

use crate::fuzz::dice::Dice;

/// A change to the text of one token.
#[derive(Clone, Debug)]
pub(super) enum TokenSlip {
    /// Another text, in which `%` stands for the old one.
    Around(&'static str),
    /// This is put in after the first character.
    Inside(&'static str),
    Replace(String),
    DropFirst,
    DropLast,
    Uppercase,
    Capitalize,
    OtherQuotes,
    /// So many copies of a character are put in after the first.
    Stretch {
        filler: char,
        copies: usize,
    },
}

/// Numbers that some lexers take and others do not.
const NUMBER_SLIPS: &[&str] = &[
    "0%",
    "0",
    "00",
    "-0",
    "-0%",
    "+%",
    "-%",
    "--%",
    "- %",
    "%.",
    ".%",
    "%.5",
    "%.5.5",
    "%e",
    "%e5",
    "%E5",
    "%e+5",
    "%e-",
    "%.e5",
    "%_0",
    "0x1F",
    "%a",
    "% %",
    "1234567890",
    "٣",
    "²",
    "NaN",
    "Infinity",
];
/// What may or may not stand inside a string.
const STRING_SLIPS: &[&str] = &[
    "\\",
    "\\\\",
    "\\\"",
    "\\'",
    "\\/",
    "\\n",
    "\\b\\f\\r\\t",
    "\\q",
    "\\0",
    "\\x41",
    "\\u00e9",
    "\\u00E9",
    "\\u12",
    "\\u12g4",
    "\\u+123",
    "\\ud800",
    "\n",
    "\t",
    "\u{1f}",
    "\u{7f}",
    " ",
    "é",
    "😀",
    "[{(,:#",
];
const WORD_SLIPS: &[&str] = &["%x", "%1", "%_", "_%", "%é", "%X", "1%", "%-x"];
/// These lengths pass a 64-bit integer, and a buffer of 256 bytes.
const STRETCHES: [usize; 2] = [24, 300];

/// What may or may not be skipped.
const BLANKS: &[&str] = &["", " ", "  ", "\t", "\n", "\r\n"];
const RARE_BLANKS: &[&str] = &["\u{c}", "\u{b}", "\u{a0}"];
/// Characters that a lexer may drop in silence, or take for the end of its input.
const STRAYS: &[&str] = &["@", "#", "$", ";", "\0", "é"];

/// The slips that suit a token of which `word` is a text. A `keyword` is a literal that is a word.
pub(super) fn token_slips(word: &str, is_literal: bool, keywords: &[String]) -> Vec<TokenSlip> {
    let Some(first) = word.chars().next() else { return Vec::new() };
    let mut slips = Vec::new();
    if word.chars().count() > 1 {
        slips.extend([TokenSlip::DropFirst, TokenSlip::DropLast, TokenSlip::Inside(" ")]);
    }
    if first.is_alphabetic() {
        slips.extend([TokenSlip::Uppercase, TokenSlip::Capitalize, TokenSlip::Around("%x")]);
    }
    if is_literal {
        return slips;
    }

    let filler = if first.is_ascii_digit() { '9' } else { 'z' };
    slips.extend(STRETCHES.map(|copies| TokenSlip::Stretch { filler, copies }));
    if first.is_ascii_digit() {
        slips.extend(NUMBER_SLIPS.iter().copied().map(TokenSlip::Around));
    } else if matches!(first, '"' | '\'') {
        slips.extend(STRING_SLIPS.iter().copied().map(TokenSlip::Inside));
        slips.extend([r#""""#, "''", r#""\""#, r#""\\""#].map(TokenSlip::Around));
        slips.push(TokenSlip::OtherQuotes);
    } else {
        slips.extend(WORD_SLIPS.iter().copied().map(TokenSlip::Around));
        slips.extend(keywords.iter().cloned().map(TokenSlip::Replace));
    }
    slips
}

impl TokenSlip {
    pub(super) fn apply(&self, word: &str) -> String {
        let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
        match self {
            Self::Around(pattern) => pattern.replace('%', word),
            Self::Inside(text) => [first, text, rest].concat(),
            Self::Replace(text) => text.clone(),
            Self::DropFirst => rest.to_owned(),
            Self::DropLast => without_last(word).to_owned(),
            Self::Uppercase => word.to_uppercase(),
            Self::Capitalize => first.to_uppercase() + rest,
            Self::OtherQuotes if first == "'" => word.replace('\'', "\""),
            Self::OtherQuotes => word.replace('"', "'"),
            Self::Stretch { filler, copies } => [first, &filler.to_string().repeat(*copies), rest].concat(),
        }
    }
}

/// A name that a careless lexer takes for a keyword, or for a keyword and more.
pub(super) fn name_like(keyword: &str, dice: &mut Dice) -> String {
    match dice.below(6) {
        0 => without_last(keyword).to_owned(),
        1 => format!("x{keyword}"),
        _ => format!("{keyword}x"),
    }
}

fn without_last(word: &str) -> &str {
    word.char_indices().next_back().map_or("", |(last, _)| &word[..last])
}

/// A change to what lies around the tokens of a text.
#[derive(Clone, Debug)]
pub(super) struct GapSlip {
    text: String,
    place: GapPlace,
}

#[derive(Clone, Copy, Debug)]
enum GapPlace {
    /// The text takes the place of every gap between two tokens.
    Everywhere,
    /// The text is put in before one token.
    Somewhere,
    Beginning,
    End,
}

/// How much a grammar says about white space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BlankRule {
    /// It says what is skipped, or that nothing is.
    Stated,
    /// It says nothing, and has words that only blanks can keep apart. Any parser must skip the common ones.
    Customary,
    /// It says nothing, and is written like `aSb`. A parser is free to skip blanks or to refuse them.
    Unspoken,
}

/// The slips between tokens. `skipped` has samples of what the grammar skips, such as comments.
pub(super) fn gap_slips(rule: BlankRule, skipped: &[String]) -> Vec<GapSlip> {
    let mut slips = Vec::new();
    let mut add = |text: &str, places: &[GapPlace]| {
        slips.extend(places.iter().map(|&place| GapSlip { text: text.to_owned(), place }));
    };
    let all_places = [GapPlace::Everywhere, GapPlace::Beginning, GapPlace::End];
    for stray in STRAYS {
        add(stray, &[GapPlace::Somewhere, GapPlace::End]);
    }
    if rule != BlankRule::Unspoken {
        for blank in BLANKS {
            add(blank, if blank.is_empty() { &[GapPlace::Everywhere] } else { &all_places });
        }
    }
    if rule == BlankRule::Stated {
        for blank in RARE_BLANKS {
            add(blank, &[GapPlace::Somewhere]);
        }
        for comment in skipped.iter().filter(|text| !text.trim().is_empty()) {
            add(comment, &all_places);
            add(without_last(comment), &[GapPlace::End]);
        }
    }
    slips
}

impl GapSlip {
    /// `tokens` are the bytes of the tokens of `text`, in order.
    pub(super) fn apply(&self, text: &str, tokens: &[Range<usize>], dice: &mut Dice) -> String {
        match self.place {
            GapPlace::Everywhere if !tokens.is_empty() => {
                tokens.iter().map(|token| &text[token.clone()]).collect::<Vec<_>>().join(&self.text)
            }
            GapPlace::Somewhere if !tokens.is_empty() => {
                let (before, after) = text.split_at(dice.pick(tokens).start);
                [before, &self.text, after].concat()
            }
            GapPlace::Beginning => [&self.text, text].concat(),
            _ => [text, &self.text].concat(),
        }
    }
}
