//! Fuzzes [`verdicts::hold`], [`proofs::hold`] and [`repairs::hold`].

#![cfg_attr(fuzzing, no_main)]

use arbitrary::Arbitrary;
use gramlab_fuzz::Checked;
use gramlab_fuzz::laws::{proofs, repairs, verdicts};

#[derive(Debug, Arbitrary)]
enum VerdictCase {
    Drawn(verdicts::SketchPair),
    Spoiled(proofs::SpoiledPair),
    Exercise(repairs::Exercise),
}

fn hold(case: &VerdictCase) -> Checked {
    match case {
        VerdictCase::Drawn(pair) => verdicts::hold(pair),
        VerdictCase::Spoiled(pair) => proofs::hold(pair),
        VerdictCase::Exercise(exercise) => repairs::hold(exercise),
    }
}

gramlab_fuzz::target!(hold);
