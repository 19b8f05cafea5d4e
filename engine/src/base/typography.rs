//! What the characters of word processors, slides and PDF files look like.

use unicode_normalization::UnicodeNormalization;

/// Appends the plain text that `c` looks like, which is mostly itself.
pub(crate) fn push_plain(out: &mut String, c: char) {
    let plain = match c {
        '\n' | '\t' | ' '..='~' => return out.push(c),
        '\u{85}' | '\u{2028}' | '\u{2029}' => "\n",
        _ if c.is_whitespace() => " ",
        '\u{1A}' | '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}'..='\u{2064}' | '\u{FEFF}' => "",
        '’' | '‘' | '′' | '´' | 'ʹ' | 'ʼ' => "'",
        '″' => "''",
        '‴' => "'''",
        '“' | '”' => "\"",
        '⟨' | '〈' | '‹' => "<",
        '⟩' | '〉' | '›' => ">",
        '∣' | '│' | '¦' | '⏐' => "|",
        '−' | '–' | '—' | '‐' | '‑' => "-",
        '∗' => "*",
        '…' | '⋯' => "...",
        '⩴' => "::=",
        'ϵ' | 'Ɛ' | 'ɛ' | 'ℇ' => "ε",
        // What a word processor's symbol fonts leave.
        '\u{F065}' => "ε",
        '\u{F06C}' => "λ",
        '\u{F07C}' => "|",
        '\u{F0AE}' | '\u{F0E0}' => "→",
        '➔' | '➝' | '➞' | '➜' | '⭢' | '🡒' | '🡪' => "→",
        // Mathematical alphabets with the letters that they borrow, ligatures, and full-width forms.
        '𝐀'..='𝟿' | 'ℂ'..='ℴ' | 'ﬀ'..='ﬄ' | '！'..='～' | '￨' | '￫' => {
            return out.extend(c.nfkc().map(|c| if c == '│' { '|' } else { c }));
        }
        _ => return out.push(c),
    };
    out.push_str(plain);
}
