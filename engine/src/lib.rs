//! Parse with any context-free grammar, count its trees exactly, and find, explain and repair ambiguity.
//!
//! ```
//! let grammar: gramlab::Grammar = "E -> E+E | a".parse()?;
//! let forest = gramlab::Parser::new(&grammar)?.parse("a+a+a")?;
//! assert_eq!(*forest.count(), 2);
//! for node in forest.first()?.root().descendants() {
//!     println!("{} {:?} {}", node.name(), node.span(), node.text());
//! }
//! # Ok::<(), gramlab::Error>(())
//! ```
//!
//! A grammar is taken as it is written. It may have left recursion, empty rules and ambiguity, and there
//! are no conflicts to resolve. An input with several trees gives a [`Forest`] of them all.
//!
//! # Where to look
//!
//! | To | Use |
//! |---|---|
//! | read a grammar in any [`Format`] | [`str::parse`], [`Grammar::load`], [`ReadOptions`], [`Example`] |
//! | build a grammar from rules in code | [`GrammarBuilder`] |
//! | parse, or count trees | [`Parser`], which gives a [`Forest`] of [`Tree`]s made of [`Node`]s |
//! | get one tree without counting, for an ANTLR grammar the one that ANTLR builds | [`Parser::first`] |
//! | find the most probable trees | [`Parser::best`], [`Forest::best`], [`RuleRef::probability`] |
//! | go on after errors, or complete an input | [`Parser::recover`], [`Parser::continuation`] |
//! | turn the bytes of an input file into text | [`decode`], [`encoding_warning`], [`compose_accents`] |
//! | use a lexer of your own | [`Parser::parse_tokens`] |
//! | generate a parser with a typed syntax tree | [`build_parser`], [`BuildOptions`], [`Grammar::to_rust`], [`typed`] |
//! | get the comments of an input | [`Tree::comments`], [`Node::comments_before`] |
//! | find an ambiguity, or prove that there is none | [`Grammar::ambiguity`] |
//! | repair an ambiguity | [`Grammar::disambiguate`] |
//! | simplify, or reach a normal form | [`Grammar::transform`], [`Pass`], [`TransformOptions`] |
//! | see faults, FIRST and FOLLOW, and the LL and LR classes | [`Grammar::check`], [`Grammar::table`] |
//! | show a parse as textbooks do | [`Tree::leftmost_derivation`], [`Parser::cyk_table`], [`Parser::earley_sets`] |
//! | trace an LL or LR parse | [`Parser::trace`] |
//! | compare two languages | [`Grammar::compare`] |
//! | list or sample sentences | [`Grammar::sentences`], [`Grammar::random_sentences`] |
//! | make test data | [`Grammar::cover`], [`Grammar::varied_sentences`] |
//! | draw trees, forests and grammars | [`Drawing`], [`Forest::diagram`], [`Grammar::railroad_svg`], [`Grammar::automaton`] |
//! | test a transformation or a parser of your own | [`fuzz`] |
//! | write another format | [`Grammar::write`] |
//! | limit or cancel long work, or follow its progress | [`Budget`], [`Cancel`] |
//!
//! # Grammars
//!
//! A grammar can be written as in a textbook, like the one above. For a real language, put the terminals
//! in quotes. Then there are also tokens defined by regexes, the operators `?`, `*` and `+`, and
//! precedence as in Yacc, where a later `%left` line binds tighter. `%name` gives an alternative a name.
//!
//! ```
//! let grammar: gramlab::Grammar = r"
//!     NUMBER = /[0-9]+/
//!     %left '+'
//!     %left '*'
//!     expr -> expr '+' expr %name Add
//!           | expr '*' expr %name Multiply
//!           | '[' (expr (',' expr)*)? ']'
//!           | NUMBER
//! "
//! .parse()?;
//! let tree = gramlab::Parser::new(&grammar)?.parse("1 + 2 * [3, 4]")?.unique()?;
//! assert_eq!(tree.root().rule().and_then(|rule| rule.label()), Some("Add"));
//! # Ok::<(), gramlab::Error>(())
//! ```
//!
//! # Errors
//!
//! Every failure is an [`Error`]. It displays the place and the cause the way rustc does, and
//! [`Error::kind`] tells a rejected input from an ambiguous one, a bad grammar or a limit.
//!
//! ```
//! let parser = gramlab::Parser::new(&"E -> E+E | a".parse()?)?;
//! let error = parser.parse("a++a").unwrap_err();
//! let rejection = error.rejection().unwrap();
//! assert_eq!(rejection.location().column(), 3);
//! assert!(rejection.expected().eq(["a"]));
//! # Ok::<(), gramlab::Error>(())
//! ```
//!
//! A grammar that can be read but looks mistaken has [`Grammar::warnings`]. The library prints nothing
//! itself, so show them to whoever wrote the grammar.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | none | what a generated parser needs to run: trees, messages and error recovery |
//! | `regex` | the dynamic lexer, and tokens that no table can hold, such as those with look-around |
//! | `build` | reading grammars and generating parsers, for a build script; it includes `regex` |
//! | `full`, the default | all the rest; it includes `build` |

// The modules that remain without some feature have items and re-exports that only the others use. The build
// with all features still finds those that nobody uses.
#![cfg_attr(not(feature = "full"), allow(dead_code, unused_imports))]
// A finished lexer has no use for the cache that is handed down to it.
#![cfg_attr(not(feature = "build"), allow(unused_variables))]

#[cfg(feature = "build")]
mod ambiguity;
mod analysis;
mod base;
#[cfg(feature = "full")]
mod check;
mod codegen;
#[cfg(feature = "full")]
mod equivalence;
#[cfg(feature = "full")]
mod example;
#[cfg(feature = "full")]
pub mod fuzz;
#[cfg(feature = "full")]
mod generate;
mod grammar;
#[doc(hidden)]
pub mod internals;
#[cfg(feature = "build")]
mod language;
mod lex;
#[cfg(feature = "build")]
mod meaning;
mod parse;
#[cfg(feature = "build")]
mod read;
#[cfg(feature = "build")]
mod render;
#[cfg(feature = "full")]
mod repair;
#[cfg(feature = "build")]
mod transform;
#[cfg(feature = "build")]
mod write;

#[cfg(feature = "build")]
pub use ambiguity::{Ambiguity, Witness};
pub use base::{
    Budget, Cancel, Count, Diagnostic, Error, ErrorKind, Limit, Location, Progress, Rejection, Result,
    compose_accents,
};
#[cfg(feature = "full")]
pub use check::{Class, Report, Table, TableAction, TableCell, Trace, TraceStep};
pub use codegen::typed;
#[cfg(feature = "build")]
pub use codegen::{AmbiguityCheck, BuildOptions, build_parser};
#[cfg(feature = "full")]
pub use equivalence::{Comparison, Counterexample};
#[cfg(feature = "full")]
pub use example::Example;
#[cfg(feature = "full")]
pub use generate::{Cover, RandomSentences, Sentence, Sentences, VariedSentences};
pub use grammar::{Grammar, LexerKind, Notation, RuleRef, SymbolRef};
#[cfg(feature = "build")]
pub use language::{Proof, ProofStep, Searched};
pub use parse::{
    Backend, Cause, Children, Comment, Comments, Difference, Forest, IntoTrees, Lexing, Mend, MendedError,
    Node, Parser, ParserOptions, Recovered, TerminalId, Tree, Trees,
};
#[cfg(feature = "full")]
pub use parse::{BestTrees, CykTable, Derivation, EarleySets};
#[cfg(feature = "build")]
pub use parse::{Continuation, NextTerminal};
#[cfg(feature = "build")]
pub use read::{Format, GrammarBuilder, ReadOptions, decode, encoding_warning};
#[cfg(feature = "build")]
pub use render::{Diagram, Drawing};
#[cfg(feature = "full")]
pub use repair::{PartialRepair, RemainingAmbiguity};
#[cfg(feature = "build")]
pub use transform::{ChangeRef, Pass, StepRef, TransformOptions, Transformed};
#[cfg(feature = "build")]
pub use write::Written;
