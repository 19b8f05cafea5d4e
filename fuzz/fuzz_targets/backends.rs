//! Fuzzes the laws of parsing: those of [`backends`], [`probabilities`] and [`recovery`].

#![cfg_attr(fuzzing, no_main)]

use arbitrary::Arbitrary;
use gramlab_fuzz::laws::{backends, probabilities, recovery};
use gramlab_fuzz::{Checked, Design, Sketch};

#[derive(Debug, Arbitrary)]
enum ParsingCase {
    Backends(Sketch),
    Probabilities { seed: u64 },
    RecoveryWithLexer(Design),
    Recovery(Sketch),
}

fn hold(case: &ParsingCase) -> Checked {
    match case {
        ParsingCase::Backends(sketch) => backends::hold(sketch),
        ParsingCase::Probabilities { seed } => probabilities::hold(seed),
        ParsingCase::RecoveryWithLexer(design) => recovery::hold(design),
        ParsingCase::Recovery(sketch) => recovery::hold_of_text(sketch),
    }
}

gramlab_fuzz::target!(hold);
