//! Doubts that do not depend on how symbols are cut. Each function finds the first place of one kind.

use std::ops::Range;

use crate::read::Reader;
use crate::read::text::lexeme::{Kind, Lexeme, extent, text_of, trim};
use crate::read::text::normalize::Page;
use crate::read::text::outline::{Outline, RawRule};

/// Probabilities are taken out here too.
pub(in crate::read::text) fn about_lines(
    reader: &mut Reader,
    page: &Page,
    outline: &mut Outline,
    quoted: bool,
) {
    drop_probabilities(reader, page, outline);
    let mut doubt = |place: Option<Range<usize>>, message: &str, help: &str| {
        if let Some(place) = place {
            reader.warn(page.span(place.clone()), message.replace("{}", &page.text[place])).help(help);
        }
    };
    let rules = || outline.rules.iter();
    for rule in rules() {
        let help =
            "if a line break was lost and a new rule begins before it, put that rule on a line of its own";
        doubt(second_arrow(rule), "this second arrow is read as a terminal", help);
    }
    let help = "if it only ends the rule, remove it";
    match ending_of_every_line(outline) {
        None => doubt(full_stop(outline), "this final `.` is read as a terminal", help),
        ending => doubt(ending, "the `{}` that ends every line is read as a terminal", help),
    }
    doubt(
        rules().find_map(|rule| dots(rule).or_else(|| class(rule).filter(|_| !quoted))),
        "`{}` is read as it stands, not as a range",
        "write out each alternative, or define a token such as `DIGIT = /[0-9]/`",
    );
    doubt(
        double_bar(outline).filter(|bars| quoted || !page.text[bars.end..].starts_with(' ')),
        "`||` separates nothing",
        "for an empty alternative, write `| ε |`",
    );
    doubt(
        rules().find_map(|rule| leading_bar(rule, page)),
        "there is an empty alternative before this `|`",
        "if that is meant, write `ε` there; if not, remove the `|`",
    );
    doubt(
        rules().find_map(equation_number),
        "`{}` is read as part of the rule",
        "if it only numbers the rule, remove it",
    );
}

fn second_arrow(rule: &RawRule) -> Option<Range<usize>> {
    let begins_rule = |&at: &usize| {
        let (before, arrow) = (trim(&rule.body[..at]), rule.body[at]);
        let follows = |signs: &[&str]| before.iter().rev().take(3).any(|lexeme| signs.contains(&lexeme.text));
        before.last().is_some_and(Lexeme::is_name)
            && match arrow.kind {
                Kind::Arrow => arrow.text == rule.arrow.text || follows(&[";", ","]),
                _ => arrow.text == rule.arrow.text && follows(&[";"]),
            }
    };
    (0..rule.body.len()).find(begins_rule).map(|at| rule.body[at].range())
}

fn ending_of_every_line(outline: &Outline) -> Option<Range<usize>> {
    let mut endings: Vec<_> = outline.rules.iter().map(|rule| trim(&rule.body).last()).collect();
    let first = endings.first()?.filter(|first| [";", ",", "."].contains(&first.text))?;
    // A list ends in a full stop, or in nothing, as often as in its separator.
    if endings.len() > 2 || first.text == "," {
        endings.pop();
    }
    let is_alike =
        |ending: &Option<&Lexeme>| ending.is_some_and(|ending| [first.text, "."].contains(&ending.text));
    endings.iter().all(is_alike).then(|| first.range())
}

/// The grammar's only `.`, if it comes right after the last symbol.
fn full_stop(outline: &Outline) -> Option<Range<usize>> {
    let [.., before, stop] = outline.alternatives().last()? else { return None };
    let first = outline.alternatives().flatten().find(|lexeme| lexeme.text == ".")?;
    (first.start == stop.start && !before.is_space()).then(|| stop.range())
}

/// `...` anywhere, or an alternative that is `..` or `. . .`.
fn dots(rule: &RawRule) -> Option<Range<usize>> {
    let is_dots =
        |run: &&[Lexeme]| run.len() > 1 && run.iter().all(|lexeme| lexeme.text == "." || lexeme.is_space());
    let anywhere = rule.body.windows(3).find(|three| three.iter().all(|lexeme| lexeme.text == "."));
    anywhere.or_else(|| rule.alternatives().find(is_dots)).map(extent)
}

/// `[0-9]`.
fn class(rule: &RawRule) -> Option<Range<usize>> {
    let is_class = |five: &&[Lexeme]| matches!(text_of(five).as_bytes(), [b'[', low @ b'0'..=b'9', b'-', high @ b'0'..=b'9', b']'] | [b'[', low @ b'a'..=b'z', b'-', high @ b'a'..=b'z', b']'] if low < high);
    rule.body.windows(5).filter(|five| five[0].text == "[").find(is_class).map(extent)
}

fn double_bar(outline: &Outline) -> Option<Range<usize>> {
    outline.alternatives().flatten().find(|lexeme| lexeme.text == "||").map(Lexeme::range)
}

/// A `|` on the line after a bare arrow. That is how ML writes a first alternative, and Yacc, whose arrow
/// is `:`, a second.
fn leading_bar(rule: &RawRule, page: &Page) -> Option<Range<usize>> {
    let bar = trim(&rule.body).first().filter(|first| first.text == "|" && rule.arrow.kind == Kind::Arrow)?;
    page.text[rule.arrow.start..bar.start].contains('\n').then(|| bar.range())
}

/// The `(4.1)`, or the `(4)` at some distance, that ends a rule.
fn equation_number(rule: &RawRule) -> Option<Range<usize>> {
    let last = rule.alternatives().last()?;
    let (gap, label) = last[last.iter().rposition(Lexeme::is_space)?..].split_first()?;
    let text = text_of(label);
    let number = text.strip_prefix('(')?.strip_suffix(')')?;
    let is_apart = number.contains('.') || gap.text != " ";
    (is_apart && number.split('.').all(|part| part.parse::<u16>().is_ok())).then(|| extent(label))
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
