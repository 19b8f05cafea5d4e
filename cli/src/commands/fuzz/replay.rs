//! The shell command that gives a program the input of a finding again.

use crate::messages::shell_word;

/// Returns one line for a POSIX shell, which pipes exactly `input` into the command.
pub(super) fn replay_command(input: &str, command: &[String]) -> String {
    let words: Vec<String> = command.iter().map(|word| quoted(word)).collect();
    format!("{} | {}", printf(input), words.join(" "))
}

fn printf(text: &str) -> String {
    let is_printable = |line: &str| line.chars().all(|c| matches!(c, ' '..='~'));
    if is_printable(text) {
        return format!("printf %s {}", quoted(text));
    }
    if let Some(lines) = text.strip_suffix('\n')
        && lines.split('\n').all(is_printable)
    {
        let lines: Vec<String> = lines.split('\n').map(quoted).collect();
        return format!(r"printf '%s\n' {}", lines.join(" "));
    }
    let mut escaped = String::new();
    for byte in text.bytes() {
        match byte {
            b'\n' => escaped.push_str(r"\n"),
            b'\t' => escaped.push_str(r"\t"),
            b'\\' => escaped.push_str(r"\\"),
            b' '..=b'~' => escaped.push(byte.into()),
            _ => escaped += &format!(r"\0{byte:03o}"),
        }
    }
    format!("printf %b {}", quoted(&escaped))
}

/// Prefers double quotes for a grammar, whose many single quotes would each need an escape.
fn quoted(text: &str) -> String {
    let is_safe_in_double_quotes = !text.contains(['"', '$', '`', '\\', '!']);
    if text.contains('\'') && is_safe_in_double_quotes { format!("\"{text}\"") } else { shell_word(text) }
}
