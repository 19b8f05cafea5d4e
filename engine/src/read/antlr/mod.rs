//! Reads ANTLR 4, as one combined grammar or split into a lexer and a parser.
//!
//! 1. [`imports`] finds all the files, and [`outline`] finds the rules of each without reading them.
//! 2. [`lexer_rules`] reads the rules whose names are capitalized, and [`tokens`] makes regexes of them.
//! 3. [`parser_rules`] reads the others. They come last, because the meaning of their literals and wildcards
//!    depends on the tokens. The [`vocabulary`] keeps track of that.

mod case;
mod chars;
mod commands;
mod elements;
mod imports;
mod lexer;
mod lexer_rules;
mod outline;
mod parser_rules;
mod properties;
mod tokens;
mod vocabulary;

use commands::ModeNames;
use lexer::is_token_name;
use lexer_rules::LexerRule;
use outline::{AntlrFile, UnreadRule};
use rustc_hash::FxHashSet;
use vocabulary::Vocabulary;

use super::reader::{File, Reader};
use crate::base::Result;
use crate::base::prose::code;
use crate::grammar::{LexerKind, Style};

pub(super) fn read(reader: &mut Reader, file: &File) -> Result<()> {
    reader.syntax.style = Style::of_format("ANTLR");
    reader.syntax.lexer_kind = LexerKind::Exact;
    // An ANTLR grammar has no start symbol: its user may begin to parse at any rule.
    reader.syntax.start_is_guessed = true;
    let files = imports::gather(reader, file)?;
    let main = &files[0].outline;

    let (lexer_rules, parser_rules): (Vec<_>, Vec<_>) =
        rules_in_force(reader, &files).into_iter().partition(|rule| is_token_name(&rule.head.name));
    if parser_rules.is_empty() && !lexer_rules.is_empty() {
        reader
            .error(main.name.span, "this grammar has lexer rules only")
            .help("give the parser grammar: its `tokenVocab` leads to this file");
    }
    // A missing file or rule would cause many further messages that only mislead.
    if reader.has_errors() {
        return Ok(());
    }

    let mut modes = ModeNames::from([""]);
    modes.extend(files.iter().flat_map(|file| &file.outline.modes).map(String::as_str));
    let lexer_rules: Vec<LexerRule> =
        lexer_rules.into_iter().map(|rule| LexerRule::read(reader, rule, &modes)).collect::<Result<_>>()?;
    let tokens = tokens::make_tokens(reader, &lexer_rules)?;

    let declared = files.iter().flat_map(|file| &file.outline.declared_tokens).map(String::as_str).collect();
    let mut vocabulary = Vocabulary::new(&lexer_rules, tokens, declared);
    parser_rules::read(reader, parser_rules, &mut vocabulary)?;
    vocabulary.finish(reader, main.ignore_case);
    Ok(())
}

/// Returns the rules of all files. A rule of an earlier file overrides one of the same name in a later file.
fn rules_in_force<'a>(reader: &mut Reader, files: &'a [AntlrFile]) -> Vec<UnreadRule<'a>> {
    let mut rules = Vec::new();
    let mut names_in_force = FxHashSet::default();
    for file in files {
        let mut names_in_file = FxHashSet::default();
        for head in &file.outline.rules {
            if !names_in_file.insert(&head.name) {
                reader.error(head.span, format!("{} is defined twice", code(&head.name)));
            } else if names_in_force.insert(&head.name) {
                rules.push(UnreadRule { head, body: file.lexed.slice(head.body.clone()) });
            }
        }
    }
    rules
}
