//! The parser generator in a build script. This is the one place where the library prints.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs};

use super::options::BuildOptions;
use crate::base::prose::{code, visible};
use crate::base::{Diagnostic, Error, Result};
use crate::read::ReadOptions;

/// In a build script, turns a grammar file such as `calc.cfg` into the module `calc.rs` in `OUT_DIR`.
///
/// Cargo shows the grammar's warnings, among them an ambiguous input if a [brief search](crate::AmbiguityCheck)
/// finds one. It runs the script again when the file or one of its imports changes. [`typed`](crate::typed)
/// describes the module, and [`BuildOptions`] gives more control.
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
/// Fails if the grammar has errors, and then reports all of them. It also fails if a file cannot be read
/// or written, if two grammars would become the same module, or if it is called outside a build script.
#[allow(clippy::needless_doctest_main, reason = "the example is a whole build script")]
pub fn build_parser(path: impl AsRef<Path>) -> Result<()> {
    BuildOptions::new().build_parser(path)
}

impl ReadOptions {
    /// Does what [`build_parser`] does, but reads the grammar with these options.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`build_parser`].
    pub fn build_parser(&self, path: impl AsRef<Path>) -> Result<()> {
        BuildOptions::new().reading(self.clone()).build_parser(path)
    }
}

impl BuildOptions {
    /// Does what [`build_parser`] does, with these options.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`build_parser`] and [`to_rust`](Self::to_rust).
    pub fn build_parser(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let folder = env::var_os("OUT_DIR").ok_or_else(|| {
            Error::invalid("`OUT_DIR` is not set, so this is no build script")
                .with_help("elsewhere, use `Grammar::to_rust`")
        })?;
        let grammar = self.reading.load(path)?;
        for file in grammar.files().filter(|file| Path::new(file).is_file()) {
            println!("cargo:rerun-if-changed={}", visible(file));
        }
        let module = self.to_rust(&grammar, self.reading.limits())?;
        for warning in grammar.warnings().iter().chain(module.warnings()) {
            warn(warning);
        }

        let file_name = path.file_name().unwrap_or_default();
        let target = Path::new(&folder).join(file_name).with_extension("rs");
        claim(&target, path)?;
        fs::write(&target, module.to_string()).map_err(|error| {
            Error::io(format!("cannot write {}: {error}", code(&target.to_string_lossy())), error)
        })
    }
}

/// Records that `module` is made from `grammar`. Fails if this script has already made it from another
/// grammar, whose module would be overwritten.
fn claim(module: &Path, grammar: &Path) -> Result<()> {
    // For each module that this process has written, the grammar that it was made from.
    static MADE: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());
    let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
    let first = made.entry(module.to_owned()).or_insert_with(|| grammar.to_owned());
    if first == grammar {
        return Ok(());
    }
    let message =
        format!("`{}` and `{}` would both become `{}`", first.display(), grammar.display(), module.display());
    Err(Error::invalid(message)
        .with_help("rename one, or write what `Grammar::to_rust` gives to a file of your own"))
}

/// Has Cargo show a warning. Cargo takes one line at a time, and adds the word "warning" itself.
fn warn(warning: &Diagnostic) {
    let text = warning.to_string();
    for line in text.strip_prefix("warning: ").unwrap_or(&text).lines() {
        println!("cargo:warning={line}");
    }
}
