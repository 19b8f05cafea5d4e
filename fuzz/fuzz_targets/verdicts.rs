//! Fuzzes [`verdicts::hold`] and [`proofs::hold`].

#![cfg_attr(fuzzing, no_main)]

use arbitrary::Arbitrary;
use gramlab_fuzz::Checked;
use gramlab_fuzz::laws::{proofs, verdicts};

#[derive(Debug, Arbitrary)]
enum VerdictCase {
    Drawn(verdicts::SketchPair),
    Spoiled(proofs::SpoiledPair),
}

fn hold(case: &VerdictCase) -> Checked {
    match case {
        VerdictCase::Drawn(pair) => verdicts::hold(pair),
        VerdictCase::Spoiled(pair) => proofs::hold(pair),
    }
}

gramlab_fuzz::target!(hold);
