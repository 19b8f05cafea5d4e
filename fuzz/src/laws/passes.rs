//! Passes give the form that they promise, and keep the language.

use arbitrary::{Arbitrary, Unstructured};
use gramlab::{Backend, Count, Grammar, ParserOptions, Pass, TransformOptions};

use super::{budget, forms, reader, rules, within_limits};
use crate::Sketch;

/// A grammar and what is done to it.
#[derive(Debug, Arbitrary)]
pub struct Case {
    #[arbitrary(with = passes)]
    passes: Vec<Pass>,
    drop_empty: bool,
    sketch: Sketch,
}

fn passes(bytes: &mut Unstructured) -> arbitrary::Result<Vec<Pass>> {
    (0..bytes.int_in_range(1..=3)?).map(|_| bytes.choose(Pass::ALL).copied()).collect()
}

/// The last pass's form holds, the language is the same, the weighted normal form of the CYK backend
/// keeps each count, the result reads back, and recording the steps changes nothing.
pub fn hold(case: &Case) {
    let before = case.sketch.grammar();
    let options = TransformOptions::new().drop_empty(case.drop_empty).budget(budget());
    let Some(result) = within_limits(options.apply(&before, &case.passes)) else { return };
    let after = result.grammar();
    let last = case.passes[case.passes.len() - 1];
    assert!(forms::holds(last, after), "`{last}` does not give its form:\n{after}");
    reader::reads_back(after);
    keeps_language(case, &before, after);

    let Some(worked) = within_limits(options.steps(true).apply(&before, &case.passes)) else { return };
    assert_eq!(rules(worked.grammar()), rules(after), "the result with steps");
    if after.rules().len() < 50 {
        assert!(worked.to_string().ends_with(&after.to_string()), "the working ends in the result");
        assert!(serde_json::to_value(&worked).is_ok_and(|json| json["steps"].is_array()));
    }
}

/// Earley before, CYK after.
fn keeps_language(case: &Case, before: &Grammar, after: &Grammar) {
    let inputs = case.sketch.inputs();
    let counts = |grammar: &Grammar, backend| -> Option<Vec<Count>> {
        let parser = within_limits(ParserOptions::new().backend(backend).budget(budget()).build(grammar))?;
        within_limits(inputs.iter().map(|input| parser.count(input)).collect())
    };
    let Some(expected) = counts(before, Backend::Earley) else { return };
    if let Some(weighted) = counts(before, Backend::Cyk) {
        assert_eq!(weighted, expected, "the counts of the weighted normal form");
    }
    let keeps_trees =
        |pass: &Pass| matches!(pass, Pass::Useless | Pass::Mixed | Pass::Long | Pass::LeftFactor);
    let keeps_trees = !case.drop_empty && case.passes.iter().all(keeps_trees);
    for ((input, expected), actual) in
        inputs.iter().zip(expected).zip(counts(after, Backend::Cyk).unwrap_or_default())
    {
        let is_sentence = expected != 0 && !(case.drop_empty && input.is_empty());
        assert_eq!(actual != 0, is_sentence, "whether {input:?} is a sentence of\n{after}");
        assert!(!keeps_trees || actual == expected, "the trees of {input:?} in\n{after}");
    }
}
