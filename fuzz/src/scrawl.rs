//! Files that look somewhat like text grammars. Random bytes alone would seldom get past the arrow.

use std::fmt;

use arbitrary::{Arbitrary, Result, Unstructured};

#[rustfmt::skip]
const HEADS: &[&str] = &[
    "S -> ", "S -> ", "A → ", "B => ", "expr: ", "<a b> ::= ", "S' = ", "S_1 \\to ", "a-b -> ", "ID = ", "  | ",
    "%start ", "%left ", "%token ", "%skip ", "%lexer chars", "1. A -> ", "P = {", "G[S]:", "",
];

#[rustfmt::skip]
const PIECES: &[&str] = &[
    " ", " ", " ", " ", " | ", " | ", "S", "A", "B", "S'", "S_1", "S₁", "X", "expr", "ID", "a-b", "<a b>", "<c>", "a",
    "b", "id", "if", "0", "é", "e\u{301}", "ε", "λ", "eps", "'a'", "'b'", "\"c d\"", "'\\n'", "''", "'", "\"", "’",
    "(", ")", "[", "]", "{", "}", "{2,3}", "*", "+", "?", "/", "/[a-c]+/", "/[x-z]/", ";", ",", ".", ":", "=", "->",
    "<", ">", "#", "//", "$", "&", "\\", "\\mid", "%", "%empty", "%prec ", "%name ", "%action", "%eof", "\t", "\r",
];

/// The bytes of a file: raw, or lines made of the notation's pieces.
#[derive(Clone)]
pub struct Scrawl(pub Vec<u8>);

impl<'a> Arbitrary<'a> for Scrawl {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
        if bytes.ratio(1, 8)? {
            return Ok(Self(bytes.bytes(bytes.len())?.to_vec()));
        }
        let mut text = String::new();
        for _ in 0..bytes.int_in_range(1..=4)? {
            text += bytes.choose(HEADS)?;
            for _ in 0..bytes.int_in_range(0..=8)? {
                if bytes.ratio(1, 40)? {
                    text.push(bytes.arbitrary()?)
                } else {
                    text += bytes.choose(PIECES)?
                }
            }
            text.push('\n');
        }
        Ok(Self(text.into_bytes()))
    }
}

impl fmt::Debug for Scrawl {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        gramlab::decode(&self.0).fmt(f)
    }
}
