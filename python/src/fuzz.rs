//! Lets the engine's fuzzer test a Python function.
//!
//! The function is called on the caller's own thread. So it needs no locks, sees the caller's context, and
//! gets Ctrl-C even if it is stuck in a loop.

use std::sync::mpsc::{self, Sender};

use gramlab::fuzz::{Fault, Form, FuzzOptions, Verdict};
use gramlab::{Budget, Cancel, Grammar};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;

use crate::grammar::NativeGrammar;
use crate::reading::choose;
use crate::work::{Limits, up_to, with_requests};

#[derive(Default, IntoPyObject)]
pub(crate) struct FuzzData {
    report: String,
    runs: usize,
    kind: Option<&'static str>,
    text: Option<String>,
    grammar: Option<NativeGrammar>,
    output: Option<NativeGrammar>,
    sentence: Option<Vec<String>>,
}

impl FuzzData {
    fn of(verdict: &Verdict) -> Self {
        let mut data = Self { report: verdict.to_string(), runs: verdict.runs(), ..Self::default() };
        if let Some(finding) = verdict.finding() {
            data.kind = Some(finding.kind().name());
            data.grammar = finding.grammar().cloned().map(NativeGrammar::from);
            data.output = finding.output().cloned().map(NativeGrammar::from);
            data.sentence = finding.sentence().map(<[String]>::to_vec);
            if finding.grammar().is_none() {
                data.text = Some(finding.text().to_owned());
            }
        }
        data
    }
}

/// The engine's request for one call of the function.
struct TrialRequest<I, O> {
    input: I,
    reply: Sender<Result<O, Fault>>,
}

/// Runs a whole test. `test` starts the engine on a subject, and for each trial of that, `call` calls the function.
/// `cancel` is the switch in the budget of the `options`.
fn run_trials<I: Send, O: Send>(
    py: Python<'_>,
    options: FuzzOptions,
    cancel: &Cancel,
    test: impl FnOnce(FuzzOptions, &(dyn Fn(I) -> Result<O, Fault> + Sync)) -> gramlab::Result<Verdict> + Send,
    call: impl Fn(Python<'_>, I) -> PyResult<O> + Sync,
) -> PyResult<FuzzData> {
    let options = options.threads(1);
    let work = |requests: &Sender<TrialRequest<I, O>>| {
        let subject = |input| {
            let (reply, answer) = mpsc::channel();
            // A request that is never served is dropped, and then the wait for its answer ends.
            let _ = requests.send(TrialRequest { input, reply });
            answer.recv().unwrap_or_else(|_| Err(Fault::abort("the test was interrupted")))
        };
        Ok(FuzzData::of(&test(options, &subject)?))
    };
    with_requests(py, cancel, work, |py, request| {
        let answer = match call(py, request.input) {
            Ok(output) => Ok(output),
            Err(error) if error.is_instance_of::<PyException>(py) => Err(crash(py, &error)),
            // An exception such as `KeyboardInterrupt` is no finding, but ends the whole test.
            Err(interrupt) => return Err(interrupt),
        };
        request.reply.send(answer).expect("the engine waits for each answer");
        Ok(())
    })
}

fn crash(py: Python<'_>, error: &PyErr) -> Fault {
    let traceback = error.traceback(py).and_then(|traceback| traceback.format().ok()).unwrap_or_default();
    Fault::crash("the function raised an exception").with_log(format!("{traceback}{error}"))
}

#[pyfunction]
pub(crate) fn fuzz_transform(
    py: Python<'_>,
    function: Py<PyAny>,
    forms: Vec<String>,
    given: Vec<String>,
    drop_empty: bool,
    runs: usize,
    seed: u64,
) -> PyResult<FuzzData> {
    let cancel = Cancel::new();
    let budget = Budget::new().cancel_with(&cancel);
    let mut options = FuzzOptions::new().runs(runs).seed(seed).drop_empty(drop_empty).budget(budget);
    for name in &forms {
        options = options.form(choose("form", name, Form::ALL, Form::name)?);
    }
    for name in &given {
        options = options.given(choose("form", name, Form::ALL, Form::name)?);
    }
    run_trials(
        py,
        options,
        &cancel,
        |options, subject| options.transform(|grammar| subject(grammar.clone())),
        |py, grammar: Grammar| {
            let result = function.bind(py).call1((NativeGrammar::from(grammar),))?;
            Ok(result.cast::<NativeGrammar>()?.get().grammar.clone())
        },
    )
}

#[pyfunction]
pub(crate) fn fuzz_parser(
    py: Python<'_>,
    grammar: &Bound<'_, NativeGrammar>,
    function: Py<PyAny>,
    max_length: Option<usize>,
    runs: usize,
    seed: u64,
    limits: Limits,
) -> PyResult<FuzzData> {
    let grammar = &grammar.get().grammar;
    let cancel = Cancel::new();
    let budget = up_to(max_length, limits.budget(&cancel));
    run_trials(
        py,
        FuzzOptions::new().runs(runs).seed(seed).budget(budget),
        &cancel,
        |options, subject| options.parser(grammar, |text| subject(text.to_owned())),
        |py, text: String| function.bind(py).call1((text,))?.is_truthy(),
    )
}
