//! Warnings for the places where another reading is plausible. Each names the way to get it.

use rustc_hash::FxHashSet;

use super::Reader;
use super::lexeme::{Kind, Lexeme, extent, text_of, trim};
use super::normalize::Page;
use super::outline::Outline;
use super::style::is_short;
use super::unquoted::Piece;
use crate::base::Span;
use crate::base::prose::{code, lookalike};
use crate::grammar::Notation;
use crate::grammar::spelling::is_capital;

/// Doubts that do not depend on how symbols are cut. Probabilities are taken out here.
pub(super) fn about_lines(reader: &mut Reader, page: &Page, outline: &mut Outline, quoted: bool) {
    drop_probabilities(reader, page, outline);
    for rule in &outline.rules {
        let is_arrow = |&at: &usize| {
            let (before, after) = (trim(&rule.body[..at]), &rule.body[at..]);
            after[0].text == rule.arrow.text
                && before.last().is_some_and(Lexeme::is_name)
                && (after[0].kind == Kind::Arrow
                    || before.iter().rev().take(3).any(|lexeme| lexeme.text == ";"))
        };
        if let Some(at) = (0..rule.body.len()).find(is_arrow) {
            reader
                .warn(page.span(rule.body[at].range()), "this second arrow is read as a terminal")
                .help("if a line break was lost and a new rule begins before it, put that rule on a line of its own");
        }
    }
    let endings: Vec<_> = outline.rules.iter().map(|rule| trim(&rule.body).last()).collect();
    // A list ends in a full stop, or in nothing, as often as in its separator.
    let listed = if endings.len() > 2 { &endings[..endings.len() - 1] } else { &endings[..] };
    if let Some(Some(first)) = listed.first()
        && [";", ",", "."].contains(&first.text)
        && listed
            .iter()
            .all(|ending| ending.is_some_and(|ending| ending.text == first.text || ending.text == "."))
    {
        let message = format!("the `{}` that ends every line is read as a terminal", first.text);
        reader.warn(page.span(first.range()), message).help("if it only ends the rule, remove it");
    }
    let is_dots = |three: &&[Lexeme]| three.iter().all(|lexeme| lexeme.text == ".");
    if let Some(dots) = outline.rules.iter().find_map(|rule| rule.body.windows(3).find(is_dots)) {
        reader
            .warn(page.span(extent(dots)), "`...` is read as it stands, not as a range")
            .help("write out each alternative, or define a token such as `DIGIT = /[0-9]/`");
    }
    if let Some(bars) = outline.rules.iter().flat_map(|rule| &rule.body).find(|lexeme| lexeme.text == "||")
        && (quoted || !page.text[bars.range().end..].starts_with(' '))
    {
        reader
            .warn(page.span(bars.range()), "`||` separates nothing")
            .help("for an empty alternative, write `| ε |`");
    }
}

/// The number of lexemes in the `[0.5]` that an alternative ends with.
fn probability_length(alternative: &[Lexeme]) -> Option<usize> {
    let length = alternative.iter().rev().take(5).position(|lexeme| lexeme.text == "[")? + 1;
    let text = text_of(&alternative[alternative.len() - length..]);
    let number = text[1..].strip_suffix(']').filter(|number| number.contains('.') || *number == "1")?;
    number.parse::<f64>().is_ok_and(|p| p <= 1.0).then_some(length)
}

fn drop_probabilities(reader: &mut Reader, page: &Page, outline: &mut Outline) {
    let of = |alternative: &[Lexeme]| {
        probability_length(alternative).map(|length| extent(&alternative[alternative.len() - length..]))
    };
    let found: Vec<_> = outline.alternatives().filter_map(of).collect();
    let Some(first) = found.iter().find(|range| range.len() > 3) else { return };
    if found.len() < outline.alternatives().count() {
        let message = "this looks like a probability, but is read as part of the rule";
        reader.warn(page.span(first.clone()), message).help("remove the probabilities");
        return;
    }
    let message = "every alternative ends in a probability; the probabilities are ignored";
    reader.warn(page.span(first.clone()), message).help("if they are terminals, put them in quotes");
    for rule in &mut outline.rules {
        let is_inside = |at: usize| {
            found.get(found.partition_point(|range| range.end <= at)).is_some_and(|range| range.contains(&at))
        };
        rule.body.retain(|lexeme| !is_inside(lexeme.start));
    }
}

/// Warns of a sign that some books use for ε, where it is a whole alternative and occurs nowhere else.
pub(super) fn about_epsilon(
    reader: &mut Reader,
    sign: &str,
    span: Span,
    occurs_elsewhere: impl FnOnce() -> bool,
) -> bool {
    let is_doubtful = ["∈", "null", "NULL", "empty", "nil"].contains(&sign)
        || (["e", "$", "&", "^", "#", "@", "?", "€", ".", "∅", "є", "ℇ"].contains(&sign)
            && !occurs_elsewhere());
    if is_doubtful {
        let help = format!("if it means the empty word, write `ε` or pass `--epsilon '{sign}'`");
        reader.warn(span, format!("`{sign}` is read as a terminal")).help(help);
    }
    is_doubtful
}

/// Doubts about the symbols of an unquoted grammar. `cut` holds every alternative.
pub(super) fn about_symbols(
    reader: &mut Reader,
    page: &Page,
    outline: &Outline,
    cut: &[Vec<Piece>],
    notation: Notation,
) {
    let names = outline.left_sides();
    let ordered = || outline.rules.iter().map(|rule| rule.name.as_str());
    let (angled, all_short) = (reader.syntax.style.angled, ordered().all(is_short));
    let mut seen = FxHashSet::default();
    for (pieces, piece) in cut.iter().flat_map(|pieces| pieces.iter().map(move |piece| (pieces, piece))) {
        let (name, span) = (piece.name.as_str(), page.span(piece.range.clone()));
        let is_bare = !page.text[piece.range.start..].starts_with('<');
        if !seen.insert((name, piece.is_variable, is_bare, pieces.len() == 1)) || reader.has_warned_enough() {
            continue;
        }
        let occurs_elsewhere = || {
            name != "e"
                && cut.iter().any(|other| other.len() > 1 && other.iter().any(|piece| piece.name == name))
        };
        if piece.is_variable {
            if angled
                && is_bare
                && is_capital(name)
                && !outline.rules.iter().any(|rule| rule.lhs.text == name)
            {
                let help = format!("write `<{name}>` to say so, or quote all terminals if it is one");
                reader.warn(span, format!("the bare capital `{name}` is read as a variable")).help(help);
            }
            continue;
        }
        let may_be_epsilon = pieces.len() == 1 && about_epsilon(reader, name, span, occurs_elsewhere);
        if !may_be_epsilon && notation == Notation::Spaced && seen.insert((name, false, false, false)) {
            if all_short
                && !angled
                && name.chars().any(|c| names.contains(&*c.to_string()))
                && !is_capitalized(name)
            {
                let help = "if it is several symbols, put spaces between them or pass `--notation compact`";
                reader.warn(span, format!("{} is read as one terminal", code(name))).help(help);
            } else if let Some(variable) = lookalike(name, ordered()).filter(|other| {
                !other.eq_ignore_ascii_case(name) || angled && *other == name || is_capitalized(name)
            }) {
                about_misspelling(reader, name, span, Some(variable));
            }
        }
    }
    if let Some(range) = cut.iter().find_map(|pieces| looks_like_ebnf(pieces, all_short && !angled, angled)) {
        reader
            .warn(page.span(range), "this looks like EBNF, but its brackets and signs are read as terminals")
            .help(
                "EBNF is for the quoted style: put each terminal in quotes, as in `sum -> term {'+' term}`",
            );
    }
}

fn is_capitalized(word: &str) -> bool {
    word.len() > 3
        && word.strip_prefix(char::is_uppercase).is_some_and(|rest| rest.chars().all(char::is_lowercase))
}

pub(super) fn about_misspelling(reader: &mut Reader, name: &str, span: Span, variable: Option<&str>) {
    let warning = reader.warn(span, format!("{} has no rules, so it is read as a terminal", code(name)));
    if let Some(variable) = variable {
        warning.label(format!("did you mean the variable {}?", code(variable)));
    }
    warning.help(format!("if it is meant as a terminal, write '{name}'"));
}

fn looks_like_ebnf(pieces: &[Piece], is_textbook: bool, angled: bool) -> Option<std::ops::Range<usize>> {
    let is = |at: usize, signs: &[&str]| {
        pieces.get(at).is_some_and(|piece| !piece.is_variable && signs.contains(&&*piece.name))
    };
    let open = (0..pieces.len()).find(|&at| is(at, &["{", "["]));
    let pair = open.and_then(|open| Some((open, (open..pieces.len()).find(|&at| is(at, &["}", "]"]))?)));
    let pair = pair.filter(|&(open, close)| match is_textbook {
        true => {
            open > 0 && close - open > 2 && !pieces[open + 1].is_variable && pieces[close - 1].is_variable
        }
        false => close - open > 1 && (angled || close - open + 1 < pieces.len()),
    });
    let last = pieces.len().checked_sub(1).filter(|&last| last > 0 && is(last, &["*", "+", "?"]));
    let postfix = last
        .filter(|&last| pieces[last - 1].range.end == pieces[last].range.start)
        .filter(|&last| is(last - 1, &[")"]) || (!is_textbook && pieces[last - 1].is_variable));
    let (first, last) = pair.or(postfix.map(|last| (last - 1, last)))?;
    Some(pieces[first].range.start..pieces[last].range.end)
}
