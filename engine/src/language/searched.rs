//! The two ways in which a search ends without a counterexample: with a proof, or with nothing.

use std::fmt;

use serde::Serialize;

use super::coverage::{Scope, ScopeJson};
use crate::base::prose::counted;

/// How a report says that it rests on a randomized method.
pub(crate) const BY_CHANCE: &str = "by a randomized method whose chance of error is below 2⁻⁴⁰";

/// The method that proved a verdict. It displays as the method's name, such as `LALR(1)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    name: String,
    reason: &'static str,
    steps: Vec<ProofStep>,
    scope: Scope,
}

/// One step of a [`Proof`]. Steps refer to each other by their numbers, which count from 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct ProofStep {
    claim: String,
    argument: Vec<String>,
}

impl ProofStep {
    pub(crate) fn new(claim: String, argument: Vec<String>) -> Self {
        Self { claim, argument }
    }

    /// What the step shows, such as `S S ⊆ T`.
    pub fn claim(&self) -> &str {
        &self.claim
    }

    /// The lines that show it. A case is indented below the line that opens it.
    pub fn argument(&self) -> impl ExactSizeIterator<Item = &str> {
        self.argument.iter().map(String::as_str)
    }
}

#[derive(Serialize)]
pub(crate) struct ProofJson<'a> {
    verdict: &'a str,
    proof: &'a str,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    steps: &'a [ProofStep],
    #[serde(flatten)]
    scope: ScopeJson<'a>,
}

impl Proof {
    pub(crate) fn new(name: impl Into<String>, reason: &'static str) -> Self {
        Self { name: name.into(), reason, steps: Vec::new(), scope: Scope::default() }
    }

    pub(crate) fn with_steps(self, steps: Vec<ProofStep>) -> Self {
        Self { steps, ..self }
    }

    pub(crate) fn covering(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    /// Why the method shows the verdict, in plain words.
    pub fn reason(&self) -> &str {
        self.reason
    }

    /// What a reader must know beside the verdict, one sentence each: that a language is empty, or that some
    /// rules play no part. It is empty if the proof is simply about the whole grammar.
    pub fn remarks(&self) -> Vec<String> {
        self.scope.remarks()
    }

    /// The proof in full, in the names of the grammars. Only
    /// [`Grammar::compare_with_steps`](crate::Grammar::compare_with_steps) gives steps.
    pub fn steps(&self) -> &[ProofStep] {
        &self.steps
    }

    pub(crate) fn json<'a>(&'a self, verdict: &'a str) -> ProofJson<'a> {
        ProofJson { verdict, proof: &self.name, steps: &self.steps, scope: self.scope.json() }
    }

    pub(crate) fn to_json(&self, verdict: &str) -> String {
        one_line(&self.json(verdict))
    }

    pub(crate) fn report(&self, verdict: &str, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{verdict}\n{}Proof: {self}: {}.\n", self.scope, self.reason)?;
        for (number, step) in (1..).zip(&self.steps) {
            let label = format!("({number}) ");
            writeln!(f, "\n{label}{}", step.claim)?;
            for line in &step.argument {
                writeln!(f, "{:indent$}{line}", "", indent = label.len())?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.name)
    }
}

/// How far a search got that found neither a counterexample nor a proof. It displays as a few sentences.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Searched {
    length: Option<usize>,
    randomized: bool,
    /// A sentence on what stands in the way of a verdict, if that is not the budget.
    obstacle: Option<String>,
    scope: Scope,
}

#[derive(Serialize)]
pub(crate) struct UnknownJson<'a> {
    verdict: &'a str,
    /// -1 if not even ε has been ruled out.
    searched_length: i128,
    randomized: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(flatten)]
    scope: ScopeJson<'a>,
}

impl Searched {
    /// Notes that all sentences shorter than `length` have been ruled out. Of two methods that get equally
    /// far, the exact one counts.
    pub(crate) fn reach_below(&mut self, length: usize, randomized: bool) {
        let longest = length.checked_sub(1);
        if longest > self.length || (longest == self.length && !randomized) {
            self.length = longest;
            self.randomized = randomized;
        }
    }

    /// The length of the shortest sentences that have not been ruled out.
    pub(crate) fn first_open_length(&self) -> usize {
        self.length.map_or(0, |length| length.saturating_add(1))
    }

    pub(crate) fn hindered_by(self, obstacle: impl Into<String>) -> Self {
        Self { obstacle: Some(obstacle.into()), ..self }
    }

    pub(crate) fn covering(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    /// The number of terminals up to which every sentence has been ruled out. `None` if not even ε has.
    pub fn length(&self) -> Option<usize> {
        self.length
    }

    /// Whether [`length`](Self::length) rests on a randomized method, whose chance of error is below 2⁻⁴⁰.
    pub fn is_randomized(&self) -> bool {
        self.randomized
    }

    pub(crate) fn to_json(&self) -> String {
        one_line(&self.json())
    }

    pub(crate) fn json(&self) -> UnknownJson<'_> {
        UnknownJson {
            verdict: "unknown",
            searched_length: self.length.map_or(-1, |length| length as i128),
            randomized: self.randomized,
            reason: self.obstacle.as_deref(),
            scope: self.scope.json(),
        }
    }

    /// The verdict `unknown`. `sought` names the counterexample that was looked for.
    pub(crate) fn report(&self, sought: &str, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "unknown\nNeither {sought} nor a proof was found.\n{self}\n{}", self.scope)
    }
}

impl fmt::Display for Searched {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.length {
            Some(length) => {
                write!(f, "Every sentence of up to {} has been ruled out", counted(length, "terminal"))?
            }
            None => f.write_str("No sentence has been ruled out")?,
        }
        if self.randomized {
            write!(f, ", {BY_CHANCE}")?;
        }
        f.write_str(".")?;
        if let Some(obstacle) = &self.obstacle {
            write!(f, " {obstacle}")?;
        }
        Ok(())
    }
}

/// A verdict as one line of JSON.
pub(crate) fn one_line(verdict: &impl Serialize) -> String {
    serde_json::to_string(verdict).expect("a verdict has only strings for keys")
}
