//! What `%fields` adds to a right side: labels such as `left:expr`, and lists such as `expr* % ','`.

use super::lookahead::take;
use crate::read::Reader;
use crate::read::nest::Nest;
use crate::read::syntax::FieldLabel;
use crate::read::text::lexeme::{Lexeme, LexemeKind, extent};
use crate::read::text::page::Page;

/// The lexemes of a label: its name and the colon.
const LABEL_LENGTH: usize = 2;

/// Whether `rest` begins with a name that a colon touches.
pub(super) fn begins_with_label(rest: &[Lexeme]) -> bool {
    matches!(rest, [name, colon, ..] if name.is_name() && colon.text == ":")
}

/// Reads the label that `rest` begins with, and returns its number of lexemes.
pub(super) fn label(reader: &mut Reader, page: &Page, nest: &mut Nest, rest: &[Lexeme]) -> usize {
    let (label, after) = rest.split_at(LABEL_LENGTH);
    let span = page.span(extent(label));
    match take(after) {
        Some((_, length)) if begins_with_label(&after[length - 1..]) => {
            reader.error(span, "a symbol can have only one label");
        }
        Some(([next], _)) if begins_item(&next) => {
            nest.label_next(FieldLabel { name: label[0].content(), span });
        }
        _ => {
            reader
                .error(span, "this label stands before no symbol")
                .help("if the colon is a terminal, write ':'");
        }
    }
    LABEL_LENGTH
}

fn begins_item(lexeme: &Lexeme) -> bool {
    match lexeme.kind {
        LexemeKind::Word => lexeme.text != "ε",
        LexemeKind::Angled | LexemeKind::Quoted | LexemeKind::Regex => true,
        _ => lexeme.is_any(&["(", "[", "{", "%i", "%eof"]),
    }
}

/// The `%` or `%%` of a list, with the white space up to its separator.
pub(super) struct ListSign {
    pub(super) allows_trailing: bool,
    pub(super) length: usize,
}

/// Reads the sign of a list at the start of `rest`. Returns `None` if no terminal can follow it.
pub(super) fn list_sign(rest: &[Lexeme]) -> Option<ListSign> {
    let allows_trailing = rest.get(1)?.text == "%";
    let signs = 1 + usize::from(allows_trailing);
    let ([separator], length) = take(&rest[signs..])?;
    let may_be_terminal =
        separator.is_name() || matches!(separator.kind, LexemeKind::Quoted | LexemeKind::Regex);
    may_be_terminal.then_some(ListSign { allows_trailing, length: signs + length - 1 })
}
