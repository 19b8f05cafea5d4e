//! Keeps users' text from being read as Markdown.

/// The characters that Markdown, or one of its common extensions, may take for markup.
const SIGNS: &str = "\\`*_[]<>&|~$#";

/// Escapes text, so that it may stand in a paragraph or in a cell.
pub(crate) fn escape(words: &str) -> String {
    let mut escaped = String::new();
    for c in words.chars() {
        if SIGNS.contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// Writes the text of a cell: as it is if it is one word or number, and otherwise as code.
pub(super) fn cell(text: &str) -> String {
    if text.chars().all(char::is_alphanumeric) {
        return text.to_owned();
    }
    // Readers of Markdown disagree on a bar inside code, and a backtick would end the code.
    if text.contains(['|', '`']) { escape(text) } else { format!("`{text}`") }
}
