//! Proof by rewriting: two grammars are equivalent if rewrites that keep the language make them alike.
//! That covers an exercise and its solution, such as a grammar and its layered or normal form.

use super::alphabet::Pair;

use crate::ambiguity::regrouped;
use crate::base::{Meter, Result};
use crate::grammar::Grammar;
use crate::language::{Proof, are_alike};
use crate::transform::{Pass, Pipeline};

/// Beyond this many symbols, trying all forms would cost more than it is likely to gain.
const MAX_SIZE: usize = 2000;

const NORMALIZATIONS: [&[Pass]; 6] = [
    &[],
    Pass::SIMPLIFY,
    &[Pass::Cnf],
    &[Pass::LeftRecursion],
    &[Pass::LeftFactor],
    &[Pass::LeftRecursion, Pass::LeftFactor],
];

pub(super) fn prove(grammars: [&Grammar; 2], meter: &Meter) -> Result<Option<Proof>> {
    if grammars.iter().any(|grammar| grammar.cfg().size() > MAX_SIZE) {
        return Ok(None);
    }
    let meter = meter.at_most_size(10 * MAX_SIZE);
    let [left, right] = grammars.map(|grammar| groupings(grammar, &meter));
    let (left, right) = (left?, right?);
    for passes in NORMALIZATIONS {
        let [left, right] = [&left, &right]
            .map(|forms| forms.iter().map(|form| normalized(form, passes)).collect::<Result<Vec<_>>>());
        let (left, right) = (left?, right?);
        for pair in left.iter().flat_map(|left| right.iter().map(move |right| [left, right])) {
            if are_alike(&Pair::new(pair, &meter)?.cfgs, &meter)? {
                return Ok(Some(Proof::new(
                    "rewriting",
                    "rewrites that keep the language give both the same rules",
                )));
            }
        }
    }
    Ok(None)
}

/// The grammar as it is, and with one grouping of its operators.
fn groupings(grammar: &Grammar, meter: &Meter) -> Result<Vec<Pipeline>> {
    let plain = Pipeline::new(grammar, false, meter)?;
    let regrouped = regrouped(grammar, &plain, meter)?;
    Ok([plain].into_iter().chain(regrouped).collect())
}

fn normalized(form: &Pipeline, passes: &[Pass]) -> Result<Grammar> {
    let mut form = form.clone();
    passes.iter().try_for_each(|&pass| form.run(pass))?;
    Ok(form.grammar().clone())
}
