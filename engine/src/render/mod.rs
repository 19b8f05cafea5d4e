//! Shows results to people: trees as text and as pictures, and grammars and forests as diagrams.
//!
//! | Files | Job |
//! |---|---|
//! | `tone`, `svg`, `dot` | colours, and the elements of each file format |
//! | `figure`, `drawing` | which nodes of which trees are shown, and which of them are marked |
//! | `text`, `top_down`, `outline`, `block` | trees as text |
//! | `trees`, `tidy` | trees as SVG, DOT and LaTeX |
//! | `detached` | a tree that is plain data, without its grammar, as text and as SVG |
//! | `json`, `sexp` | a tree as JSON, and as an s-expression |
//! | `diagram`, `layers` | graphs of boxes and arrows |
//! | `forest`, `automaton` | the shared forest and the LR automaton as such graphs |
//! | `railroad`, `track` | railroad diagrams |
//!
//! Users' text is never trusted. Every label passes through `visible`, which escapes the characters that
//! would act on a terminal or reorder the text around them, and then through the escaping of its format.

mod automaton;
mod block;
#[cfg(feature = "internals")]
pub(crate) mod detached;
mod diagram;
mod dot;
mod drawing;
mod figure;
mod forest;
mod json;
mod layers;
mod outline;
pub(crate) mod railroad;
mod sexp;
mod svg;
mod text;
mod tidy;
mod tone;
mod top_down;
mod track;
mod trees;

pub use diagram::Diagram;
pub use drawing::Drawing;
