//! No verdict on a language contradicts an exhaustive search.

use std::time::Duration;

use arbitrary::Arbitrary;
use gramlab::{
    Ambiguity, Backend, Budget, Comparison, Count, ErrorKind, Grammar, ParserOptions, ReadOptions,
};

use super::{budget, within_limits};
use crate::Sketch;

/// The length up to which searches go. It lies beyond that of the exhaustive one.
const LENGTH: usize = 11;

/// Two grammars to ask about.
#[derive(Debug, Arbitrary)]
pub struct Case(Sketch, Sketch);

fn limits() -> Budget {
    budget().max_length(LENGTH).max_digits(2000).timeout(Duration::from_secs(2))
}

fn counts(grammar: &Grammar, inputs: &[String]) -> Option<Vec<Count>> {
    let parser =
        within_limits(ParserOptions::new().backend(Backend::Earley).budget(limits()).build(grammar))?;
    within_limits(inputs.iter().map(|input| parser.count(input)).collect())
}

/// The length of the first input whose index satisfies `is_wanted`.
fn shortest(inputs: &[String], is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
    (0..inputs.len()).find(|&index| is_wanted(index)).map(|index| inputs[index].split_whitespace().count())
}

/// Proofs, witnesses, repairs, comparisons and listings.
pub fn hold(Case(sketch, other): &Case) {
    let (grammar, inputs) = (sketch.grammar(), sketch.inputs());
    let Some(trees) = counts(&grammar, &inputs) else { return };
    each_proof_is_sound(sketch);
    ambiguity_is_right(&grammar, shortest(&inputs, |index| trees[index] > 1));
    listing_is_complete(&grammar, &inputs, &trees);
    match grammar.disambiguate(&limits()) {
        Ok(repaired) => {
            let Some(after) = counts(repaired.grammar(), &inputs) else { return };
            let differs = |index: usize| after[index] != u64::from(trees[index] > 0);
            assert_eq!(shortest(&inputs, differs), None, "the repair\n{repaired}");
            let comparison = within_limits(grammar.compare(repaired.grammar(), &limits()));
            assert!(
                !matches!(comparison, Some(Comparison::Different(_))),
                "{comparison:?} from the repair\n{repaired}"
            );
        }
        Err(error) => assert!(matches!(error.kind(), ErrorKind::NoRepair | ErrorKind::Limit), "{error}"),
    }
    let Some(other_trees) = counts(&other.grammar(), &inputs) else { return };
    let difference = shortest(&inputs, |index| (trees[index] > 0) != (other_trees[index] > 0));
    match (within_limits(grammar.compare(&other.grammar(), &limits())), difference) {
        (Some(Comparison::Different(found)), Some(length)) => assert!(found.sentence().len() <= length),
        (Some(Comparison::Equivalent(proof)), Some(_)) => panic!("`{proof}` proves too much"),
        (Some(Comparison::Unknown(searched)), Some(length)) => assert!(searched.length() < Some(length)),
        _ => {}
    }
}

/// Each method on its own, against the word sets, which reach further than trying every input.
fn each_proof_is_sound(sketch: &Sketch) {
    let bare = ReadOptions::new().precedence(false).read(&sketch.to_string()).expect("a sketch is a grammar");
    let Some(proofs) = within_limits(bare.each_proof(&limits())) else { return };
    let Some((method, _)) = proofs.iter().find(|(_, proves)| *proves) else { return };
    let inputs = sketch.inputs();
    assert!(
        counts(&bare, &inputs).into_iter().flatten().all(|count| count <= 1),
        "`{method}` proves too much"
    );
    let witnesses = within_limits(bare.each_witness(&limits())).unwrap_or_default();
    assert!(witnesses.is_empty(), "`{method}` proves too much: {}", witnesses[0]);
}

fn ambiguity_is_right(grammar: &Grammar, shortest: Option<usize>) {
    match (within_limits(grammar.ambiguity(&limits())), shortest) {
        (Some(Ambiguity::Ambiguous(witness)), _) => {
            assert!(!witness.to_string().is_empty() && witness.trees()[0] != witness.trees()[1]);
            assert!(
                !witness.is_shortest() || shortest.is_none_or(|length| length == witness.sentence().len()),
                "{witness}"
            );
        }
        (Some(Ambiguity::Unambiguous(proof)), Some(_)) => panic!("`{proof}` proves too much"),
        (Some(Ambiguity::Unknown(searched)), Some(length)) => assert!(searched.length() < Some(length)),
        _ => {}
    }
}

fn listing_is_complete(grammar: &Grammar, inputs: &[String], trees: &[Count]) {
    let longest = inputs.last().map_or(0, |input| input.split_whitespace().count());
    let Some(sentences) = within_limits(grammar.sentences(&limits().max_length(longest))) else { return };
    let words = sentences.map(|sentence| Ok(sentence?.terminals().collect::<Vec<_>>().join(" ")));
    let Some(mut listed) = within_limits(words.collect::<gramlab::Result<Vec<_>>>()) else { return };
    let mut expected: Vec<_> =
        inputs.iter().zip(trees).filter(|(_, trees)| **trees > 0).map(|(input, _)| input.clone()).collect();
    listed.sort_unstable();
    expected.sort_unstable();
    assert_eq!(listed, expected);
}
