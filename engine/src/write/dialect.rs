//! How a format writes operators, and regexes spelled out with those operators.

use regex_syntax::hir::{Class, Hir, HirKind, Look};

use crate::grammar::{CharSet, Pattern, spelling};

/// A regex that would be longer than this when spelled out is not.
const MAX_BYTES: usize = 1 << 20;

/// A piece of a right side.
#[derive(Clone, Debug, Default)]
pub(super) struct Phrase {
    pub(super) text: String,
    /// Whether an operator can be applied to it without brackets.
    pub(super) is_atom: bool,
}

impl Phrase {
    pub(super) fn atom(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_atom: true }
    }

    pub(super) fn loose(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_atom: false }
    }
}

/// The defaults are those of a format with `( | )`, `?`, `*` and `+`.
pub(super) trait Dialect {
    const BAR: &str = " | ";
    const SPACE: &str = " ";
    const EMPTY: &str = "";
    const OPEN: &str = "(";
    const HAS_GROUPS: bool = true;
    /// What follows an operator to make it lazy.
    const LAZY: Option<&str> = None;
    /// What matches only at the end of the input.
    const END: Option<&str> = None;

    fn literal(text: &str) -> Phrase;

    /// A class that may stand in a token, and with [`Self::word`] in a rule.
    fn class(_: &CharSet) -> Option<Phrase> {
        None
    }

    /// A string of a grammar over characters, in a format that matches characters.
    fn word(_text: &str, _ignore_case: bool) -> Option<Phrase> {
        None
    }

    /// The operator for these bounds, applied to `operand`.
    fn repeat(operand: &Phrase, min: u32, max: Option<u32>) -> Option<Phrase> {
        let is_sign = matches!((min, max), (0, Some(1)) | (0 | 1, None));
        is_sign.then(|| Phrase::loose(Self::bracketed(operand) + &spelling::repeats(min, max)))
    }

    fn bracketed(phrase: &Phrase) -> String {
        if phrase.is_atom { phrase.text.clone() } else { format!("{}{})", Self::OPEN, phrase.text) }
    }

    fn sequence(parts: impl IntoIterator<Item = Phrase>) -> Phrase {
        let mut parts: Vec<Phrase> = parts.into_iter().filter(|part| !part.text.is_empty()).collect();
        match parts.len() {
            0 => Phrase::loose(Self::EMPTY),
            1 => parts.remove(0),
            _ => Phrase::loose(parts.iter().map(|part| &part.text[..]).collect::<Vec<_>>().join(Self::SPACE)),
        }
    }

    fn choice(parts: impl IntoIterator<Item = Phrase>) -> Phrase {
        let mut parts: Vec<Phrase> = parts.into_iter().collect();
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let texts: Vec<&str> = parts.iter().map(|part| &part.text[..]).collect();
        Phrase::atom(format!("{}{})", Self::OPEN, texts.join(Self::BAR)))
    }
}

/// A token's pattern in the operators of `D`, if they can express it.
pub(super) fn spell_out<D: Dialect>(pattern: &Pattern) -> Option<Phrase> {
    match pattern {
        Pattern::Literal(text) => Some(D::literal(text)),
        Pattern::Regex(regex) => phrase::<D>(&regex_syntax::parse(regex).ok()?),
    }
}

/// The depth of this recursion is bounded by the regex parser's own limit on nesting.
fn phrase<D: Dialect>(hir: &Hir) -> Option<Phrase> {
    let all = |parts: &[Hir]| {
        let mut bytes = 0;
        let fits = |part: &Phrase| {
            bytes += part.text.len();
            bytes <= MAX_BYTES
        };
        let spelled: Vec<Phrase> = parts.iter().map_while(phrase::<D>).take_while(fits).collect();
        (spelled.len() == parts.len()).then_some(spelled)
    };
    match hir.kind() {
        HirKind::Empty => Some(D::sequence([])),
        HirKind::Literal(literal) => Some(D::literal(std::str::from_utf8(&literal.0).ok()?)),
        HirKind::Class(Class::Unicode(class)) => {
            D::class(&CharSet::new(class.iter().map(|range| (range.start(), range.end()))))
        }
        HirKind::Class(Class::Bytes(class)) => {
            D::class(&CharSet::new(class.iter().map(|range| (range.start().into(), range.end().into()))))
        }
        HirKind::Look(Look::End) => D::END.map(Phrase::loose),
        HirKind::Look(_) => None,
        HirKind::Capture(capture) => phrase::<D>(&capture.sub),
        HirKind::Concat(parts) => all(parts).map(D::sequence),
        HirKind::Alternation(parts) => all(parts).map(D::choice),
        HirKind::Repetition(repetition) => {
            let (operand, min, max) = (phrase::<D>(&repetition.sub)?, repetition.min, repetition.max);
            let laziness = if repetition.greedy { "" } else { D::LAZY? };
            let repeat =
                |min, max| D::repeat(&operand, min, max).map(|phrase| Phrase::loose(phrase.text + laziness));
            repeat(min, max).or_else(|| {
                let (rest, times) = match max {
                    Some(max) => (repeat(0, Some(1))?, max - min),
                    None => (repeat(0, None)?, 1),
                };
                let copies = std::iter::repeat_n(operand.clone(), min as usize);
                let fits = (min as usize + times as usize).saturating_mul(rest.text.len()) <= MAX_BYTES;
                fits.then(|| D::sequence(copies.chain(std::iter::repeat_n(rest, times as usize))))
            })
        }
    }
}
