//! Generated sentences, one at a time or as a cover of the rules.

use std::sync::{Mutex, PoisonError};

use gramlab::{Budget, Cancel, Cover, Sentence};
use pyo3::prelude::*;

use crate::failure::reports;
use crate::work::{Limits, interruptibly};

#[derive(Debug, IntoPyObject)]
struct SentenceData {
    text: Option<String>,
    terminals: Vec<String>,
}

impl SentenceData {
    fn of(sentence: &Sentence) -> Self {
        Self {
            text: sentence.text().map(str::to_owned),
            terminals: sentence.terminals().map(str::to_owned).collect(),
        }
    }
}

#[derive(Debug, IntoPyObject)]
pub(crate) struct CoverData {
    sentences: Vec<SentenceData>,
    warnings: Vec<String>,
}

impl CoverData {
    pub(crate) fn of(cover: &Cover) -> Self {
        Self {
            sentences: cover.sentences().iter().map(SentenceData::of).collect(),
            warnings: reports(&cover.warnings()),
        }
    }
}

type SentenceSource = Box<dyn Iterator<Item = gramlab::Result<Sentence>> + Send>;

#[pyclass(frozen, module = "gramlab._native")]
pub(crate) struct NativeSentences {
    source: Mutex<SentenceSource>,
    /// The switch in the source's budget.
    cancel: Cancel,
}

impl NativeSentences {
    pub(crate) fn new<I>(
        py: Python<'_>,
        limits: Limits,
        begin: impl FnOnce(Budget) -> gramlab::Result<I> + Send,
    ) -> PyResult<Self>
    where
        I: Iterator<Item = gramlab::Result<Sentence>> + Send + 'static,
    {
        let cancel = Cancel::new();
        let budget = limits.budget(&cancel);
        let source = interruptibly(py, &cancel, || Ok(begin(budget)?))?;
        Ok(Self { source: Mutex::new(Box::new(source)), cancel })
    }
}

#[pymethods]
impl NativeSentences {
    fn next_sentence(&self, py: Python<'_>) -> PyResult<Option<SentenceData>> {
        interruptibly(py, &self.cancel, || {
            let mut source = self.source.lock().unwrap_or_else(PoisonError::into_inner);
            Ok(source.next().transpose()?.as_ref().map(SentenceData::of))
        })
    }
}
