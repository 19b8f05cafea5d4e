//! Typography means what it looks like. What stands in quotes or in a regex is left as it is.

use std::ops::Range;

use super::lexeme::{quoted_length, regex_length};
use super::{File, Reader, latex};
use crate::base::Span;
use crate::base::typography::push_plain;
use crate::grammar::spelling::{self, is_word_char};

/// A text made from a file, which remembers where each of its bytes came from.
#[derive(Debug)]
pub(super) struct Page {
    pub(super) text: String,
    /// The offset in the file of each byte, and of the end. Empty if nothing was changed.
    origins: Vec<u32>,
    file: File,
}

impl Page {
    pub(super) fn span(&self, range: Range<usize>) -> Span {
        self.file.span(self.origin(range.start)..self.origin(range.end))
    }

    fn origin(&self, at: usize) -> usize {
        self.origins.get(at).map_or(at, |&origin| origin as usize)
    }

    /// Makes another page of this one. `step` is given the offset reached and the new text so far. It
    /// appends to that text, and returns how many bytes it has used up.
    pub(super) fn rewrite(&self, mut step: impl FnMut(usize, &mut String) -> usize) -> Self {
        let (mut text, mut origins, mut at) = (String::new(), Vec::new(), 0);
        while at < self.text.len() {
            let used = step(at, &mut text);
            let is_copy = text.len() - origins.len() == used;
            origins.extend(
                (0..text.len() - origins.len())
                    .map(|byte| self.origin(at + byte * usize::from(is_copy)) as u32),
            );
            at += used;
        }
        origins.push(self.origin(at) as u32);
        Self { text, origins, file: self.file.clone() }
    }
}

pub(super) fn normalize(reader: &mut Reader, file: &File) -> Page {
    let mut page = Page { text: file.text.to_string(), origins: Vec::new(), file: file.clone() };
    if latex::is_latex(&page.text) {
        page = latex::translate(reader, &page);
    }
    if page.text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n' | b'\t')) {
        return page;
    }
    let may_have_regexes =
        page.text.contains(['%', '"', '=']) || page.text.contains(" '") || page.text.contains("/[");
    page.rewrite(|at, out| {
        let rest = &page.text[at..];
        let c = rest.chars().next().unwrap_or(' ');
        let after_word = out.trim_end_matches('\'').ends_with(is_word_char) && !out.ends_with("%i");
        let verbatim = match c {
            '\'' if after_word => None,
            '\'' | '"' => quoted_length(rest),
            '/' if may_have_regexes && out.ends_with([' ', '=', '(']) && !rest[1..].starts_with(' ') => {
                regex_length(rest)
            }
            _ => None,
        };
        if let Some(length) = verbatim {
            out.push_str(&rest[..length]);
            return length;
        }
        if let Some((content, length)) = curly_string(rest).filter(|_| !after_word) {
            out.push_str(&spelling::literal(content));
            return length;
        }
        push_plain(out, c);
        c.len_utf8()
    })
}

/// The content and the length of the string in curly quotes that `text` begins with.
fn curly_string(text: &str) -> Option<(&str, usize)> {
    let opener = text.chars().next()?;
    let closers: &[char] = match opener {
        '‘' | '’' | '‚' => &['’', '‘'],
        '“' | '”' | '„' => &['”', '“'],
        _ => return None,
    };
    let rest = &text[opener.len_utf8()..];
    let (end, closer) =
        rest.char_indices().take(200).take_while(|&(_, c)| c != '\n').find(|(_, c)| closers.contains(c))?;
    Some((&rest[..end], opener.len_utf8() + end + closer.len_utf8()))
}
