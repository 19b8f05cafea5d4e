//! Reading the text notation, parsing, and the questions about languages, through the public API.

mod ambiguity;
mod antlr_lexer;
mod bison;
mod build_check;
mod builder;
mod causes;
mod comments;
mod conflicts;
mod dynamic;
mod equivalence;
mod fields;
mod first_tree;
mod flex;
mod foreign;
mod fuzz_parser;
mod fuzz_transform;
mod gbnf;
mod generate;
mod latex;
mod lexing;
mod ll1;
mod nearley;
mod notation;
mod parsing;
mod pasted;
mod pictures;
mod precedence;
mod probabilities;
mod recovery;
mod rejections;
mod repair;
mod tables;

use gramlab::{Backend, Grammar, Node, Parser, ParserOptions};

fn grammar(text: &str) -> Grammar {
    text.parse().unwrap()
}

fn parser(text: &str, backend: Backend) -> Parser {
    ParserOptions::new().backend(backend).build(&grammar(text)).unwrap()
}

/// A bracket pair around each node that has more than one non-empty child.
fn brackets(node: Node) -> String {
    let parts: Vec<String> = node.children().map(brackets).filter(|part| !part.is_empty()).collect();
    match parts.len() {
        0 => node.text().to_owned(),
        1 => parts.concat(),
        _ => format!("[{}]", parts.join(" ")),
    }
}
