//! Showing results to people: trees as text and as pictures.

mod automaton;
mod diagram;
mod dot;
mod figure;
mod forest;
mod json;
mod layers;
mod railroad;
mod svg;
mod text;
mod trees;

pub use diagram::Diagram;
pub use figure::Drawing;
