//! The trees of an accepted input, in the user's own rules.
//!
//! A backend leaves a record of what derives what. `goals` reads any backend's record in one way, `cycles`
//! makes sure that following it ends, and `derivations` lists the derivations in it. `replay` turns one of them
//! into a [`Tree`](super::Tree), and `shared` turns all of them into one graph. `lister` puts ANTLR's tree first. A
//! [`Forest`] is the public handle on all this, and `difference` explains where two of its trees part: `shape`
//! tells the `cause`, and `remedy` what to do about it.

mod cause;
mod cycles;
mod derivations;
mod difference;
mod forest;
mod goals;
mod lister;
mod remedy;
mod replay;
mod shape;
#[cfg(feature = "build")]
mod shared;

pub use cause::Cause;
#[cfg(feature = "full")]
pub(super) use derivations::{BYTES_PER_RULE, Deviation};
pub use difference::Difference;
#[cfg(feature = "full")]
pub(super) use forest::BYTES_PER_SHOWN_NODE;
pub use forest::{Forest, IntoTrees, Trees};
pub(super) use lister::TreeInput;
#[cfg(feature = "build")]
pub(crate) use shared::SharedNode;
