//! A grammar, and the calls that the engine has for it.

use gramlab::internals::has_precedence;
use gramlab::{Format, Grammar, ParserOptions, Pass, SymbolRef, TransformOptions};
use pyo3::prelude::*;

use crate::failure::reports;
use crate::parser::NativeParser;
use crate::reading::choose;
use crate::sentences::{CoverData, NativeSentences};
use crate::verdicts::{AmbiguityData, CheckData, ComparisonData};
use crate::work::{Limits, up_to};

#[pyclass(frozen, module = "gramlab._native")]
pub(crate) struct NativeGrammar {
    pub(crate) grammar: Grammar,
    /// The warnings from making the grammar.
    #[pyo3(get)]
    warnings: Vec<String>,
}

#[derive(Debug, FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct RuleData {
    pub(crate) lhs: String,
    pub(crate) rhs: Vec<SymbolData>,
    pub(crate) probability: Option<f64>,
}

#[derive(Debug, FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct SymbolData {
    pub(crate) name: String,
    pub(crate) is_terminal: bool,
}

/// A grammar in some format, with a warning for each thing that the format has lost.
#[derive(Debug, IntoPyObject)]
struct WrittenData {
    text: String,
    warnings: Vec<String>,
}

impl From<Grammar> for NativeGrammar {
    fn from(grammar: Grammar) -> Self {
        Self { warnings: reports(grammar.warnings()), grammar }
    }
}

#[pymethods]
impl NativeGrammar {
    fn start(&self) -> &str {
        self.grammar.start()
    }

    fn variables(&self) -> Vec<&str> {
        self.grammar.variables().collect()
    }

    fn terminals(&self) -> Vec<&str> {
        self.grammar.terminals().collect()
    }

    fn rule_count(&self) -> usize {
        self.grammar.rules().len()
    }

    fn has_precedence(&self) -> bool {
        has_precedence(&self.grammar)
    }

    fn has_probabilities(&self) -> bool {
        self.grammar.rules().any(|rule| rule.probability().is_some())
    }

    fn rules(&self) -> Vec<RuleData> {
        let mut rules = Vec::new();
        for rule in self.grammar.rules() {
            let rhs = rule.rhs().map(|symbol| match symbol {
                SymbolRef::Terminal(name) => SymbolData { name: name.to_owned(), is_terminal: true },
                SymbolRef::Variable(name) => SymbolData { name: name.to_owned(), is_terminal: false },
            });
            rules.push(RuleData {
                lhs: rule.lhs().to_owned(),
                rhs: rhs.collect(),
                probability: rule.probability(),
            });
        }
        rules
    }

    fn text(&self, py: Python<'_>) -> String {
        py.detach(|| self.grammar.to_string())
    }

    /// Returns the grammar's JSON, which is what its pickle holds.
    fn save(&self, py: Python<'_>) -> String {
        py.detach(|| serde_json::to_string(&self.grammar).expect("a grammar has JSON"))
    }

    fn write(&self, py: Python<'_>, format: &str, limits: Limits) -> PyResult<WrittenData> {
        let format = choose("format", format, Format::ALL, Format::name)?;
        limits.run(py, |_| {
            let written = self.grammar.write(format)?;
            Ok(WrittenData { text: written.to_string(), warnings: reports(written.warnings()) })
        })
    }

    fn parser(&self, py: Python<'_>, limits: Limits) -> PyResult<NativeParser> {
        let parser =
            limits.run(py, |budget| Ok(ParserOptions::new().budget(budget).build(&self.grammar)?))?;
        Ok(NativeParser::new(parser, limits))
    }

    fn transform(
        &self,
        py: Python<'_>,
        names: Vec<String>,
        drop_empty: bool,
        limits: Limits,
    ) -> PyResult<Self> {
        let mut passes = Vec::new();
        for name in &names {
            passes.push(choose("pass", name, Pass::ALL, Pass::name)?);
        }
        self.run_passes(py, &passes, drop_empty, limits)
    }

    fn simplify(&self, py: Python<'_>, drop_empty: bool, limits: Limits) -> PyResult<Self> {
        self.run_passes(py, Pass::SIMPLIFY, drop_empty, limits)
    }

    fn disambiguate(&self, py: Python<'_>, partial: bool, limits: Limits) -> PyResult<Self> {
        limits.run(py, |budget| {
            if !partial {
                return Ok(self.grammar.disambiguate(&budget)?.grammar().clone().into());
            }
            let repair = self.grammar.disambiguate_partly(&budget)?;
            let mut result = Self::from(repair.result().grammar().clone());
            result.warnings.extend(reports(&repair.to_warnings()));
            Ok(result)
        })
    }

    fn ambiguity(
        &self,
        py: Python<'_>,
        max_length: Option<usize>,
        limits: Limits,
    ) -> PyResult<AmbiguityData> {
        limits.run(py, |budget| {
            AmbiguityData::of(&self.grammar.ambiguity(&up_to(max_length, budget))?, limits.max_memory)
        })
    }

    fn compare(
        &self,
        py: Python<'_>,
        other: &Bound<'_, Self>,
        steps: bool,
        max_length: Option<usize>,
        limits: Limits,
    ) -> PyResult<ComparisonData> {
        let other = &other.get().grammar;
        limits.run(py, |budget| {
            let budget = up_to(max_length, budget);
            let comparison = if steps {
                self.grammar.compare_with_steps(other, &budget)?
            } else {
                self.grammar.compare(other, &budget)?
            };
            Ok(ComparisonData::of(&comparison))
        })
    }

    fn check(&self, py: Python<'_>, limits: Limits) -> PyResult<CheckData> {
        limits.run(py, |budget| Ok(CheckData::of(&self.grammar.check(&budget)?)))
    }

    fn sentences(
        &self,
        py: Python<'_>,
        max_length: Option<usize>,
        limits: Limits,
    ) -> PyResult<NativeSentences> {
        NativeSentences::new(py, limits, |budget| self.grammar.sentences(&up_to(max_length, budget)))
    }

    fn random_sentences(
        &self,
        py: Python<'_>,
        length: usize,
        seed: u64,
        limits: Limits,
    ) -> PyResult<NativeSentences> {
        NativeSentences::new(py, limits, |budget| self.grammar.random_sentences(length, seed, &budget))
    }

    fn varied_sentences(
        &self,
        py: Python<'_>,
        max_length: Option<usize>,
        seed: u64,
        limits: Limits,
    ) -> PyResult<NativeSentences> {
        NativeSentences::new(py, limits, |budget| {
            self.grammar.varied_sentences(seed, &up_to(max_length, budget))
        })
    }

    fn cover(&self, py: Python<'_>, seed: u64, limits: Limits) -> PyResult<CoverData> {
        limits.run(py, |budget| Ok(CoverData::of(&self.grammar.cover(seed, &budget)?)))
    }
}

impl NativeGrammar {
    fn run_passes(
        &self,
        py: Python<'_>,
        passes: &[Pass],
        drop_empty: bool,
        limits: Limits,
    ) -> PyResult<Self> {
        limits.run(py, |budget| {
            let options = TransformOptions::new().drop_empty(drop_empty).budget(budget);
            Ok(options.apply(&self.grammar, passes)?.grammar().clone().into())
        })
    }
}
