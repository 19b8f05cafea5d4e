//! The module `gramlab._native`, through which the Python package calls the engine.
//!
//! It is private to the package. The classes that users see are Python, in `gramlab/`, and `_native.pyi` there
//! declares what this crate exports. Results cross over as plain data: a struct that derives `IntoPyObject`
//! arrives as a `dict`. So they can be pickled, and hold on to no grammar.
//!
//! | File | Job |
//! |---|---|
//! | `work` | limits, and running the engine so that other threads go on and Ctrl-C stops it |
//! | `failure` | errors and warnings, with Python's names for the settings that they suggest |
//! | `grammar`, `reading` | a grammar and the calls on it |
//! | `input`, `parser`, `tree` | parsing a text or a list of terminals, and its trees |
//! | `verdicts`, `sentences`, `fuzz` | the results of the other commands |

// PyO3 hands over the arguments of a call by value.
#![allow(clippy::needless_pass_by_value)]

mod failure;
mod fuzz;
mod grammar;
mod input;
mod parser;
mod reading;
mod sentences;
mod tree;
mod verdicts;
mod work;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<grammar::NativeGrammar>()?;
    module.add_class::<parser::NativeParser>()?;
    module.add_class::<parser::NativeForest>()?;
    module.add_class::<parser::NativeTrees>()?;
    module.add_class::<sentences::NativeSentences>()?;
    module.add_function(wrap_pyfunction!(reading::read, module)?)?;
    module.add_function(wrap_pyfunction!(reading::load, module)?)?;
    module.add_function(wrap_pyfunction!(reading::build, module)?)?;
    module.add_function(wrap_pyfunction!(reading::restore, module)?)?;
    module.add_function(wrap_pyfunction!(tree::draw, module)?)?;
    module.add_function(wrap_pyfunction!(fuzz::fuzz_transform, module)?)?;
    module.add_function(wrap_pyfunction!(fuzz::fuzz_parser, module)?)?;
    Ok(())
}
