//! Rewrites from grammar to grammar.

mod precedence;
mod weighted;

pub(crate) use precedence::{Bans, Resolved};
pub(crate) use weighted::Cnf;
