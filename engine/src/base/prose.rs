//! Small helpers for the wording of messages.

use std::fmt::Display;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The columns that a report or a drawing may take, unless the formatter gives a width.
pub(crate) const DEFAULT_WIDTH: usize = 100;

/// Writes a number with its noun: `1 tree`, `2 trees`.
pub(crate) fn counted(number: usize, noun: &str) -> String {
    let plural = if number == 1 { "" } else { "s" };
    format!("{number} {noun}{plural}")
}

/// Writes a list as `a, b or c`. A long one is `a, b or 7 more`, with `most` items written out.
pub(crate) fn listed<T: Display>(
    items: impl IntoIterator<Item = T>,
    conjunction: &str,
    most: usize,
) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    // "1 more" would take the room of the item that it hides.
    if items.len() > most.saturating_add(1) {
        let hidden = items.len() - most;
        items.truncate(most);
        items.push(format!("{hidden} more"));
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// Returns whether a character acts on the text around it instead of being shown: a control
/// character, a line or paragraph separator, or one that changes the direction of writing.
pub(crate) fn controls_display(c: char) -> bool {
    let is_direction_mark = matches!(c, '\u{061C}' | '\u{200E}' | '\u{200F}');
    let is_override_or_isolate = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let is_separator = matches!(c, '\u{2028}' | '\u{2029}');
    c.is_control() || is_direction_mark || is_override_or_isolate || is_separator
}

/// Makes users' text safe for one line of a terminal, by escaping all that [`controls_display`].
pub(crate) fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if controls_display(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Shortens text to at most `most` characters, by putting an ellipsis in place of its middle.
pub(crate) fn abridged(text: &str, most: usize) -> String {
    let length = text.chars().count();
    if length <= most {
        return text.to_owned();
    }
    let kept_at_start = most / 2;
    let kept_at_end = (most - 1) / 2;
    let mut shown: String = text.chars().take(kept_at_start).collect();
    shown.push('…');
    shown.extend(text.chars().skip(length - kept_at_end));
    shown
}

/// Puts users' text in backticks, made [`visible`] and short enough for a message.
pub(crate) fn code(text: &str) -> String {
    const MAX_CHARS: usize = 80;
    // A no-break space or a zero-width joiner would look like a plain space, or like nothing.
    if let Ok(only) = text.parse::<char>()
        && !only.is_ascii()
        && (only.is_whitespace() || text.width() == 0)
    {
        return format!("`{}`", only.escape_unicode());
    }
    format!("`{}`", visible(&abridged(text, MAX_CHARS)))
}

/// Finds the candidate that `name` is most likely a misspelling of. Of equally good ones, it takes the first.
pub(crate) fn lookalike<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed_edits = match name.chars().count() {
        // `a` and `A` are different symbols in most grammars.
        0 | 1 => return None,
        // Short names all resemble each other, and very long ones are slow to compare: only case may differ.
        2..=3 | 65.. => 0,
        4..=7 => 1,
        _ => 2,
    };
    let lowercase = name.to_lowercase();
    let mut best = None;
    let mut fewest_edits = allowed_edits + 1;
    for candidate in candidates {
        if candidate.len().abs_diff(name.len()) > allowed_edits {
            continue;
        }
        let edits = strsim::osa_distance(&lowercase, &candidate.to_lowercase());
        if edits < fewest_edits {
            best = Some(candidate);
            fewest_edits = edits;
        }
    }
    best
}

/// Lays out rows of cells as lines of aligned columns. A very wide cell does not widen its column.
pub(crate) fn columns(rows: &[Vec<String>], indent: &str) -> String {
    const WIDEST: usize = 48;
    const GAP: usize = 2;

    let column_count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut widths = vec![0; column_count];
    for row in rows {
        for (cell, width) in row.iter().zip(&mut widths) {
            if cell.width() <= WIDEST {
                *width = cell.width().max(*width);
            }
        }
    }

    let mut text = String::new();
    for row in rows {
        let mut line = indent.to_owned();
        for (cell, width) in row.iter().zip(&widths) {
            line.push_str(cell);
            line.push_str(&" ".repeat(width.saturating_sub(cell.width()) + GAP));
        }
        text.push_str(line.trim_end());
        text.push('\n');
    }
    text
}

/// Writes `text` after `label`, in lines of at most `width` columns that all begin below the first word. A line
/// breaks at a space, and within a word only if that is too long for any line. The result ends in a newline.
pub(crate) fn hanging(label: &str, text: &str, width: usize) -> String {
    /// Lines with less room than this could not be read, so they get it even if that makes them too wide.
    const MIN_ROOM: usize = 16;
    let room = width.saturating_sub(label.width()).max(MIN_ROOM);
    let line_break = format!("\n{}", " ".repeat(label.width()));

    let mut lines = label.to_owned();
    let mut used = 0;
    for (index, word) in text.split(' ').enumerate() {
        if used > 0 && used + 1 + word.width() > room {
            lines.truncate(lines.trim_end_matches(' ').len());
            lines += &line_break;
            used = 0;
        } else if index > 0 {
            lines.push(' ');
            used += 1;
        }
        for c in word.chars() {
            let columns = c.width().unwrap_or(0);
            if used + columns > room {
                lines += &line_break;
                used = 0;
            }
            lines.push(c);
            used += columns;
        }
    }
    lines + "\n"
}

/// Breaks each line of `text` that is wider than `width`. Its parts keep its indentation.
pub(crate) fn fitted(text: &str, width: usize) -> String {
    let mut lines = String::new();
    for line in text.lines() {
        let (indent, words) = line.split_at(line.len() - line.trim_start_matches(' ').len());
        lines += &hanging(indent, words, width);
    }
    lines
}

/// Writes a rule after `label` as [`hanging`] does, and then its place: in the same line if there is room.
pub(crate) fn placed(label: &str, rule: &str, place: Option<&impl Display>, width: usize) -> String {
    let Some(place) = place else { return hanging(label, rule, width) };
    let place = format!("at {}", visible(&place.to_string()));
    let one_line = format!("{label}{rule}   {place}");
    if one_line.width() <= width {
        return one_line + "\n";
    }
    // An editor can open the place only if it is in one piece, so it is never broken.
    format!("{}{}{place}\n", hanging(label, rule, width), " ".repeat(label.width()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn users_text_is_shown_without_acting_on_the_terminal() {
        let cases = [
            ("a\tb\u{1b}", r"`a\tb\u{1b}`"),
            ("a\u{202e}b\u{2069}", r"`a\u{202e}b\u{2069}`"),
            ("\u{200f}\u{61c}\u{2028}", r"`\u{200f}\u{61c}\u{2028}`"),
            ("\u{a0}", r"`\u{a0}`"),
            ("שלום é", "`שלום é`"),
        ];
        for (text, expected) in cases {
            assert_eq!(code(text), expected);
        }
    }

    #[test]
    fn long_lists_and_texts_are_shortened() {
        assert_eq!(listed(1..=3, "or", 2), "1, 2 or 3");
        assert_eq!(listed(1..=4, "or", 2), "1, 2 or 2 more");
        assert_eq!(abridged("αβγδεζη", 5), "αβ…ζη");
    }
}
