//! Passes give the form that they promise, and keep the language.
//!
//! Those two laws are the library's own, which [`gramlab::fuzz`] holds any transformation to. The others here
//! are true only of gramlab's passes.

use arbitrary::{Arbitrary, Unstructured};
use gramlab::internals::broken_promise;
use gramlab::{Backend, Grammar, Pass, TransformOptions};

use super::{budget, counts, reader, rules, unless_refused, within_limits};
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
    if let Some(finding) = within_limits(broken_promise(&before, after, last, case.drop_empty, &budget()))? {
        panic!("{finding}");
    }
    reader::reads_back(after);
    keeps_counts(case, &before, after)?;

    let worked = within_limits(options.steps(true).apply(&before, &case.passes))?;
    assert_eq!(rules(worked.grammar()), rules(after), "the result with steps");
    if after.rules().len() < MAX_RULES_PRINTED {
        assert!(worked.to_string().ends_with(&after.to_string()), "the working ends in the result");
        assert!(serde_json::to_value(&worked).is_ok_and(|json| json["steps"].is_array()));
    }
    Ok(())
}

/// Earley parses the grammar before the passes, and CYK the one after.
fn keeps_counts(case: &PassCase, before: &Grammar, after: &Grammar) -> Checked {
    let inputs = case.sketch.inputs();
    let expected = counts(before, Backend::Earley, &inputs)?;
    assert_eq!(counts(before, Backend::Cyk, &inputs)?, expected, "the counts of the weighted normal form");

    let keeps_trees =
        |pass: &Pass| matches!(pass, Pass::Useless | Pass::Mixed | Pass::Long | Pass::LeftFactor);
    if case.drop_empty {
        assert_eq!(counts(after, Backend::Cyk, &[String::new()])?[0], 0, "the trees of ε in\n{after}");
    } else if case.passes.iter().all(keeps_trees) {
        assert_eq!(counts(after, Backend::Cyk, &inputs)?, expected, "the trees in\n{after}");
    }
    Ok(())
}
