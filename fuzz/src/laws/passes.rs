//! Passes give the form that they promise, and keep the language.

use arbitrary::{Arbitrary, Unstructured};
use gramlab::{Backend, Grammar, Pass, TransformOptions};

use super::{budget, counts, forms, reader, rules, unless_refused, within_limits};
use crate::{Checked, Sketch};

/// The working of a result with more rules than this is too slow to print for every case.
const MAX_RULES_PRINTED: usize = 50;

/// A grammar and what is done to it.
#[derive(Debug, Arbitrary)]
pub struct PassCase {
    #[arbitrary(with = some_passes)]
    passes: Vec<Pass>,
    drop_empty: bool,
    sketch: Sketch,
}

fn some_passes(bytes: &mut Unstructured) -> arbitrary::Result<Vec<Pass>> {
    (0..bytes.int_in_range(1..=3)?).map(|_| bytes.choose(Pass::ALL).copied()).collect()
}

/// The last pass's form holds, the language is the same, the weighted normal form of the CYK backend
/// keeps each count, the result reads back, and recording the steps changes nothing.
pub fn hold(case: &PassCase) -> Checked {
    let before = case.sketch.grammar();
    let options = TransformOptions::new().drop_empty(case.drop_empty).budget(budget());
    let result = unless_refused(&case.passes, options.apply(&before, &case.passes))?;
    let after = result.grammar();
    let last = case.passes[case.passes.len() - 1];
    assert!(forms::holds(last, after), "`{last}` does not give its form:\n{after}");
    reader::reads_back(after);
    keeps_language(case, &before, after)?;

    let worked = within_limits(options.steps(true).apply(&before, &case.passes))?;
    assert_eq!(rules(worked.grammar()), rules(after), "the result with steps");
    if after.rules().len() < MAX_RULES_PRINTED {
        assert!(worked.to_string().ends_with(&after.to_string()), "the working ends in the result");
        assert!(serde_json::to_value(&worked).is_ok_and(|json| json["steps"].is_array()));
    }
    Ok(())
}

/// Earley parses the grammar before the passes, and CYK the one after.
fn keeps_language(case: &PassCase, before: &Grammar, after: &Grammar) -> Checked {
    let inputs = case.sketch.inputs();
    let expected = counts(before, Backend::Earley, &inputs)?;
    assert_eq!(counts(before, Backend::Cyk, &inputs)?, expected, "the counts of the weighted normal form");

    let keeps_trees =
        |pass: &Pass| matches!(pass, Pass::Useless | Pass::Mixed | Pass::Long | Pass::LeftFactor);
    let all_keep_trees = !case.drop_empty && case.passes.iter().all(keeps_trees);
    let actual = counts(after, Backend::Cyk, &inputs)?;
    for (index, input) in inputs.iter().enumerate() {
        let is_sentence = expected[index] != 0 && !(case.drop_empty && input.is_empty());
        assert_eq!(actual[index] != 0, is_sentence, "whether {input:?} is a sentence of\n{after}");
        if all_keep_trees {
            assert_eq!(actual[index], expected[index], "the trees of {input:?} in\n{after}");
        }
    }
    Ok(())
}
