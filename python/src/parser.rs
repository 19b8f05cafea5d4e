//! A prepared parser, the forest of one input, and the iterator over its trees.

use std::sync::Arc;

use gramlab::{Cancel, Count, Forest, Parser, Trees};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};
use pyo3::{IntoPyObjectExt, intern};

use crate::failure::{FailureData, Outcome, reports};
use crate::input::IndexedInput;
use crate::tree::TreeData;
use crate::work::{Limits, interruptibly};

#[pyclass(frozen, module = "gramlab._native")]
pub(crate) struct NativeParser {
    parser: Parser,
    limits: Limits,
}

#[derive(Debug, IntoPyObject)]
struct RecoveryData {
    tree: TreeData,
    errors: Vec<FailureData>,
}

#[derive(Debug, IntoPyObject)]
struct BestData {
    trees: Vec<TreeData>,
    total_log_probability: f64,
}

impl NativeParser {
    pub(crate) fn new(parser: Parser, limits: Limits) -> Self {
        Self { parser, limits }
    }

    fn run<T: Send>(&self, py: Python<'_>, work: impl FnOnce(&Parser) -> Outcome<T> + Send) -> PyResult<T> {
        self.limits.run(py, |budget| work(&self.parser.with_budget(budget)))
    }
}

#[pymethods]
impl NativeParser {
    fn warnings(&self) -> Vec<String> {
        reports(self.parser.warnings())
    }

    fn count<'py>(&self, py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
        let count = self.run(py, |parser| Ok(parser.count(text)?))?;
        number(py, &count)
    }

    fn parse(&self, py: Python<'_>, input: &Bound<'_, PyAny>) -> PyResult<NativeForest> {
        let input = IndexedInput::new(input)?;
        let cancel = Cancel::new();
        let parser = self.parser.with_budget(self.limits.budget(&cancel));
        let forest = interruptibly(py, &cancel, || input.parse(&parser))?;
        let max_memory = self.limits.max_memory;
        Ok(NativeForest { parsed: Arc::new(ParsedInput { forest, input, cancel, max_memory }) })
    }

    /// Raises a `ParseError` unless the input is in the language.
    fn recognize(&self, py: Python<'_>, input: &Bound<'_, PyAny>) -> PyResult<()> {
        let input = IndexedInput::new(input)?;
        self.run(py, |parser| input.recognize(parser))
    }

    fn best(&self, py: Python<'_>, input: &Bound<'_, PyAny>, most: usize) -> PyResult<BestData> {
        let input = IndexedInput::new(input)?;
        self.run(py, |parser| {
            let best = input.best(parser, most)?;
            let trees = TreeData::of_all(best.trees(), &input, self.limits.max_memory)?;
            Ok(BestData { trees, total_log_probability: best.total_log_probability() })
        })
    }

    fn recover(&self, py: Python<'_>, text: &str) -> PyResult<RecoveryData> {
        self.run(py, |parser| {
            let input = IndexedInput::of_text(text.to_owned());
            let recovered = input.located(parser.recover(text))?;
            let mut errors = Vec::new();
            for mended in recovered.errors() {
                errors.push(FailureData {
                    mend: Some(mended.mend().to_string()),
                    ..input.locate(mended.error())
                });
            }
            Ok(RecoveryData { tree: TreeData::of(recovered.tree(), &input, self.limits.max_memory)?, errors })
        })
    }
}

/// Returns a count as an `int`, or as `math.inf`. It goes by bytes, since Python refuses long decimal numbers.
fn number<'py>(py: Python<'py>, count: &Count) -> PyResult<Bound<'py, PyAny>> {
    let Some(limbs) = count.to_limbs() else {
        return f64::INFINITY.into_bound_py_any(py);
    };
    let bytes: Vec<u8> = limbs.into_iter().flat_map(u64::to_le_bytes).collect();
    py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), (PyBytes::new(py, &bytes), "little"))
}

/// What a forest shares with its iterators.
struct ParsedInput {
    forest: Forest,
    input: IndexedInput,
    /// The switch in the forest's budget. Once it is thrown, the forest can do no more work.
    cancel: Cancel,
    max_memory: usize,
}

#[pyclass(frozen, module = "gramlab._native")]
pub(crate) struct NativeForest {
    parsed: Arc<ParsedInput>,
}

#[pymethods]
impl NativeForest {
    fn is_cancelled(&self) -> bool {
        self.parsed.cancel.is_cancelled()
    }

    fn count<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        number(py, self.parsed.forest.count())
    }

    fn count_in_words(&self) -> String {
        self.parsed.forest.count().of_trees()
    }

    fn trees(&self, py: Python<'_>) -> NativeTrees {
        // Another thread may be reading the forest, and then this waits for its turn.
        let cursor = py.detach(|| TreeCursor::new(Arc::clone(&self.parsed), |parsed| parsed.forest.trees()));
        NativeTrees { cursor }
    }
}

self_cell::self_cell! {
    /// An iterator together with the forest that it borrows, since a Python object cannot have a lifetime.
    struct TreeCursor {
        owner: Arc<ParsedInput>,
        #[not_covariant]
        dependent: Trees,
    }
}

#[pyclass(module = "gramlab._native")]
pub(crate) struct NativeTrees {
    cursor: TreeCursor,
}

#[pymethods]
impl NativeTrees {
    fn next_tree(&mut self, py: Python<'_>) -> PyResult<Option<TreeData>> {
        self.cursor.with_dependent_mut(|parsed, trees| {
            interruptibly(py, &parsed.cancel, || {
                let Some(tree) = trees.next().transpose()? else { return Ok(None) };
                Ok(Some(TreeData::of(&tree, &parsed.input, parsed.max_memory)?))
            })
        })
    }
}
