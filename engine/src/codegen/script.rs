//! The parser generator in a build script. This is the one place where the library prints.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs};

use crate::base::prose::{code, visible};
use crate::base::{Diagnostic, Error, Result};
use crate::read::ReadOptions;

/// In a build script, turns a grammar file such as `calc.cfg` into the module `calc.rs` in `OUT_DIR`.
///
/// Cargo shows the grammar's warnings, and runs the script again when the file or one of its imports
/// changes. [`typed`](crate::typed) describes the module, and [`ReadOptions::build_parser`] gives
/// more control.
///
/// ```no_run
/// fn main() -> gramlab::Result<()> {
///     gramlab::build_parser("src/calc.cfg")
/// }
/// ```
///
/// The crate then takes the module in:
///
/// ```text
/// mod calc {
///     include!(concat!(env!("OUT_DIR"), "/calc.rs"));
/// }
/// ```
///
/// # Errors
///
/// With every error in the grammar, if a file cannot be read or written, if two grammars have
/// the same name, and outside a build script.
#[allow(clippy::needless_doctest_main, reason = "the example is a whole build script")]
pub fn build_parser(path: impl AsRef<Path>) -> Result<()> {
    ReadOptions::new().build_parser(path)
}

impl ReadOptions {
    /// [`build_parser`], with the grammar read by these options.
    ///
    /// # Errors
    ///
    /// As [`build_parser`].
    pub fn build_parser(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let folder = env::var_os("OUT_DIR").ok_or_else(|| {
            Error::invalid("`OUT_DIR` is not set, so this is no build script")
                .with_help("elsewhere, use `Grammar::to_rust`")
        })?;
        let grammar = self.load(path)?;
        for file in grammar.files().filter(|file| Path::new(file).is_file()) {
            println!("cargo:rerun-if-changed={}", visible(file));
        }
        let module = grammar.to_rust(self.limits())?;
        grammar.warnings().iter().chain(module.warnings()).for_each(warn);

        let target = Path::new(&folder).join(path.file_name().unwrap_or_default()).with_extension("rs");
        claim(&target, path)?;
        fs::write(&target, module.to_string()).map_err(|error| {
            Error::io(format!("cannot write {}: {error}", code(&target.to_string_lossy())), error)
        })
    }
}

/// Fails if this script has made `module` from another grammar already.
fn claim(module: &Path, grammar: &Path) -> Result<()> {
    static MADE: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());
    let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
    let first = made.entry(module.to_owned()).or_insert_with(|| grammar.to_owned());
    if first == grammar {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "`{}` and `{}` would both become `{}`",
        first.display(),
        grammar.display(),
        module.display()
    ))
    .with_help("rename one, or write what `Grammar::to_rust` gives to a file of your own"))
}

fn warn(warning: &Diagnostic) {
    let text = warning.to_string();
    for line in text.strip_prefix("warning: ").unwrap_or(&text).lines() {
        println!("cargo:warning={line}");
    }
}
