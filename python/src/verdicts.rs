//! The results of `ambiguity`, `equiv` and `check`, as plain data.

use gramlab::{Ambiguity, Comparison, Report};
use pyo3::prelude::*;

use crate::failure::{Outcome, reports};
use crate::input::IndexedInput;
use crate::tree::TreeData;

#[derive(Debug, Default, IntoPyObject)]
pub(crate) struct AmbiguityData {
    verdict: &'static str,
    report: String,
    /// The input that the trees are of. For regex tokens it has their names, and `sample` has a real input.
    text: Option<String>,
    sample: Option<String>,
    sentence: Option<Vec<String>>,
    trees: Vec<TreeData>,
    cause: Option<String>,
    proof: Option<String>,
}

impl AmbiguityData {
    pub(crate) fn of(ambiguity: &Ambiguity, max_memory: usize) -> Outcome<Self> {
        let mut data = Self { verdict: "unknown", report: ambiguity.to_string(), ..Self::default() };
        if let Ambiguity::Unambiguous(proof) = ambiguity {
            data.verdict = "unambiguous";
            data.proof = Some(proof.to_string());
        }
        if let Some(witness) = ambiguity.witness() {
            let text = witness.trees()[0].input();
            let input = IndexedInput::of_text(text.to_owned());
            data.verdict = "ambiguous";
            data.text = Some(text.to_owned());
            data.sample = witness.sample().map(str::to_owned);
            data.sentence = Some(witness.sentence().map(str::to_owned).collect());
            data.trees = TreeData::of_all(witness.trees(), &input, max_memory)?;
            data.cause = Some(witness.cause().to_string());
        }
        Ok(data)
    }
}

#[derive(Debug, Default, IntoPyObject)]
pub(crate) struct ComparisonData {
    verdict: &'static str,
    report: String,
    text: Option<String>,
    sentence: Option<Vec<String>>,
    accepted_by: Option<&'static str>,
    proof: Option<String>,
}

impl ComparisonData {
    pub(crate) fn of(comparison: &Comparison) -> Self {
        let mut data = Self { verdict: "unknown", report: comparison.to_string(), ..Self::default() };
        if let Comparison::Equivalent(proof) = comparison {
            data.verdict = "equivalent";
            data.proof = Some(proof.to_string());
        }
        if let Comparison::Different(counterexample) = comparison {
            data.verdict = "different";
            data.text = Some(counterexample.text().to_owned());
            data.sentence = Some(counterexample.sentence().map(str::to_owned).collect());
            data.accepted_by = Some(if counterexample.is_in_left() { "left" } else { "right" });
        }
        data
    }
}

#[derive(Debug, IntoPyObject)]
pub(crate) struct CheckData {
    report: String,
    json: String,
    findings: Vec<String>,
}

impl CheckData {
    pub(crate) fn of(report: &Report) -> Self {
        Self {
            report: report.to_string(),
            json: serde_json::to_string(report).expect("a report has JSON"),
            findings: reports(report.findings()),
        }
    }
}
