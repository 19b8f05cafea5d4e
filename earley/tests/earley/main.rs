//! Tests of the Earley backend through its own interface, without the engine.

mod cases;
mod growth;
mod limits;
mod notation;
mod oracle;
mod random;
mod work;
