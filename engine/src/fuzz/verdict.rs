//! The result of a whole test.

use std::fmt;

use serde::{Serialize, Serializer};

use super::finding::{Finding, FindingJson};
use crate::base::prose::counted;

/// Whether a subject has passed all its trials. It displays as a report, and is serialized as one object.
#[derive(Clone, Debug)]
#[must_use]
pub struct Verdict {
    pub(super) runs: usize,
    pub(super) seed: u64,
    pub(super) finding: Option<Finding>,
    /// Whether the subject did not fail in the same way when it was given the finding's input once more.
    pub(super) is_flaky: bool,
}

#[derive(Serialize)]
struct FuzzVerdictJson<'a> {
    verdict: &'static str,
    #[serde(flatten)]
    finding: Option<FindingJson<'a>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    flaky: bool,
    runs: usize,
    seed: u64,
}

impl Verdict {
    pub(super) fn passed(runs: usize, seed: u64) -> Self {
        Self { runs, seed, finding: None, is_flaky: false }
    }

    /// Returns the first failure, shrunk, or `None` if every trial has passed.
    pub fn finding(&self) -> Option<&Finding> {
        self.finding.as_ref()
    }

    /// Returns the number of trials up to and including the first that failed. Those of shrinking do not count.
    pub fn runs(&self) -> usize {
        self.runs
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Some(finding) = &self.finding else {
            return writeln!(f, "passed: {} with seed {}", counted(self.runs, "trial"), self.seed);
        };
        writeln!(f, "failed: {finding}")?;
        writeln!(f, "This was found in trial {} with seed {}, and then shrunk.", self.runs, self.seed)?;
        if self.is_flaky {
            writeln!(
                f,
                "It did not fail in this way on a second try, so it depends on chance or on timing."
            )?;
        }
        Ok(())
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = FuzzVerdictJson {
            verdict: if self.finding.is_some() { "failed" } else { "passed" },
            finding: self.finding.as_ref().map(Finding::json),
            flaky: self.is_flaky,
            runs: self.runs,
            seed: self.seed,
        };
        json.serialize(serializer)
    }
}
