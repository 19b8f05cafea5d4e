//! The input of a view, as a sentence of the user's own terminals.

use crate::base::{Error, ErrorKind, Result, Setting};
use crate::grammar::{TermId, Terminal};
use crate::parse::backend::TokenizedInput;
use crate::parse::options::Lexing;
use crate::parse::parser::Parser;

/// The last line of a view whose input the lexer could not finish.
pub(super) const UNFINISHED_INPUT: &str = "What follows in the input is no terminal.";

/// The terminals of a text, as far as the lexer got. If the rules have an end terminal, it is among them.
#[derive(Clone, Debug)]
pub(crate) struct ViewInput {
    pub(crate) terms: Vec<TermId>,
    /// The bytes of the text that each terminal covers.
    pub(crate) spans: Vec<[usize; 2]>,
    /// Whether the lexer reached the end of the text.
    pub(crate) is_whole: bool,
}

impl ViewInput {
    pub(crate) fn new(parser: &Parser, text: &str) -> Result<Self> {
        let TokenizedInput { mut tokens, is_whole } = parser.tokenize_past_errors(text)?;
        if is_whole && let Some(end) = parser.prepared.end {
            // The end matches no text, so only a tree tells how often a sentence has it.
            match parser.first(text) {
                Ok(tree) => tokens = tree.tokens(),
                Err(error) if error.kind() != ErrorKind::Rejected => return Err(error),
                Err(_) if tokens.terms.last() == Some(&end.raw()) => {}
                Err(_) => tokens.add(end, text.len()..text.len()),
            }
        }
        let Some(own_ids) = own_ids(&parser.prepared.alphabet, &parser.grammar().model().terminals) else {
            let error = Error::invalid("this view shows whole terminals, and some have several characters");
            return Err(error.with_suggestion("leave out ", Setting::Lexing(Lexing::Chars), ""));
        };
        let terms = tokens.terms.iter().map(|&term| own_ids[term as usize]).collect();
        let spans = tokens.spans.iter().map(|span| [span.start as usize, span.end as usize]).collect();
        Ok(Self { terms, spans, is_whole })
    }
}

/// For each terminal that the backends see, returns its number among the grammar's `own` terminals.
///
/// The two lists differ only if literals are spelled out as characters. Then there is no such numbering,
/// unless each literal is a single character.
fn own_ids(alphabet: &[Terminal], own: &[Terminal]) -> Option<Vec<TermId>> {
    if alphabet == own {
        return Some((0..own.len()).map(TermId::new).collect());
    }
    if alphabet.len() != own.len() {
        return None;
    }
    let mut ids = Vec::new();
    for character in alphabet {
        let index = own.iter().position(|terminal| terminal == character)?;
        ids.push(TermId::new(index));
    }
    Some(ids)
}
