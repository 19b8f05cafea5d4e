//! Lexing: from an input's text to its terminals, and back.
//!
//! A [`Scanner`] hands each terminal to a [`Sink`] as soon as it has matched. So recognizing an input
//! needs no memory for its tokens, and a contextual lexer learns from the sink's answer which terminals
//! can come next.
//!
//! | File | Job |
//! |---|---|
//! | `scanner`, `sink` | the three ways to read an input, and who takes its terminals |
//! | `lexer` | the rules by which one token wins over another |
//! | `implicit` | what is matched and skipped without a token |
//! | `entry`, `rows` | the automaton of one lexer mode as rows, and the loop that runs it |
//! | `compiled`, `mode`, `pattern`, `table` | compiling the patterns, and filling in the rows as they are met |
//! | `finished`, `stored` | a lexer with all its rows, as a generated parser holds it |
//! | `read_ahead` | notes and limits, so that long matches that are not taken cost linear time |
//! | `simulation`, `empty` | ANTLR's tokens: recursive, lazy or empty |
//! | `dynamic` | all the tokens that can come next, where none wins over another |
//! | `walker` | one token at a time, from any place |
//! | `delimiters`, `unclosed` | the tokens that are strings and comments, and one that is not closed |
//! | `comments` | what was skipped between the tokens of a tree |
//! | `chars` | grammars in which each character is a terminal |
//! | `check` | errors and warnings about a grammar's tokens |
//! | `draw`, `sample`, `styled` | random text for a pattern, and for a terminal: any, readable or adventurous |
//! | `compare` | whether two lexers read every text alike |
//! | `overlap`, `first_match`, with `automata` | whether tokens compete, and whether a regex takes Perl's match |

#[cfg(feature = "build")]
mod automata;
mod chars;
#[cfg(feature = "build")]
mod check;
mod comments;
#[cfg(feature = "build")]
mod compare;
#[cfg(feature = "regex")]
mod compiled;
#[cfg(feature = "build")]
mod delimiters;
#[cfg(feature = "build")]
mod draw;
#[cfg(feature = "regex")]
mod dynamic;
mod empty;
mod entry;
mod finished;
#[cfg(feature = "build")]
mod first_match;
mod implicit;
mod lexer;
#[cfg(feature = "regex")]
mod mode;
#[cfg(feature = "build")]
mod overlap;
#[cfg(feature = "regex")]
mod pattern;
mod read_ahead;
mod rows;
#[cfg(feature = "build")]
mod sample;
mod scanner;
#[cfg(feature = "regex")]
mod simulation;
mod sink;
mod stored;
#[cfg(feature = "build")]
mod styled;
#[cfg(feature = "regex")]
mod table;
mod unclosed;
mod walker;

#[cfg(feature = "build")]
pub(crate) use automata::loosened;
#[cfg(feature = "build")]
pub(crate) use check::{check_tokens, needs_lexer_state};
pub(crate) use comments::CommentPlace;
#[cfg(feature = "build")]
pub(crate) use compare::{LexerComparison, LexerInUse, TerminalPairs, compare_lexers};
#[cfg(feature = "regex")]
pub(crate) use dynamic::DynamicLexer;
#[cfg(feature = "build")]
pub(crate) use first_match::{takes_first_match, with_first_match, without_atomic_group};
pub(crate) use implicit::{implicit_terminals, is_word, skips_white_space, spellings};
pub(crate) use lexer::{Cache, ModeStack};
#[cfg(feature = "build")]
pub(crate) use overlap::{TokenOverlap, overlaps};
#[cfg(feature = "build")]
pub(crate) use sample::Sampler;
pub(crate) use scanner::{Scanner, feed, names};
#[cfg(feature = "regex")]
pub(crate) use simulation::{is_recursive, is_special_in_antlr, without_recursion};
pub(crate) use sink::{MatchedToken, Sink, Stop, TokenList};
#[cfg(feature = "build")]
pub(crate) use styled::{TextPiece, TokenStyle};
pub(crate) use unclosed::{COMMENT_DELIMITERS, EnclosedKind, TokenDelimiters, Unclosed};
pub(crate) use walker::{Finds, LexerPlace, Offer, TextWalker, WalkedToken};
