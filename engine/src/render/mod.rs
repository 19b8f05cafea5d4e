//! Showing results to people: trees as text and as pictures.

mod figure;
mod json;
mod text;

pub use figure::Drawing;
