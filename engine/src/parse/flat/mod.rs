//! A parse tree as one flat array of numbers.
//!
//! `layout` says where the parts of a node lie in that array, and `spans` how a span fits in one number.
//! `builder` writes the array from the leaves up, as a shift-reduce parser finds the nodes. `tree` has the public
//! handles that read it, and `fields` reads it for the types of a generated parser, whose fields `rows` decides.
//! `comments` has what lies between the tokens.

mod builder;
mod comments;
mod fields;
mod layout;
mod rows;
mod spans;
mod tree;

pub(super) use builder::{TreeBuilder, TreeStacks};
pub use comments::{Comment, Comments};
pub(crate) use fields::{FieldReader, RepeatReader};
pub(crate) use layout::ListForm;
pub(super) use layout::TreeLayout;
pub(crate) use rows::{RowField, is_field, row_fields};
pub use tree::{Children, Node, Tree};
