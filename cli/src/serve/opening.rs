//! The grammar that `gramlab serve GRAMMAR` opens on: its files as they are written, and the flags that read them.

use std::path::Path;

use gramlab::Grammar;
use gramlab_workbench::{GrammarFile, Settings};
use serde::Serialize;

use crate::Context;
use crate::context::GrammarSource;
use crate::input::Origin;
use crate::output::Failure;

#[derive(Debug, Serialize)]
pub(crate) struct Opening {
    files: Vec<GrammarFile>,
    settings: Settings,
    /// The grammar in the text notation, or its file if that has errors.
    #[serde(skip)]
    understood: String,
}

impl Opening {
    /// Reads the grammar and the files that it needs. A grammar with errors opens too, since the page is a
    /// good place to mend it.
    pub(crate) fn new(argument: &Path, context: &Context) -> Result<Self, Failure> {
        let options = context.options.read_options();
        let (main, result) = match context.grammar_source(argument)? {
            GrammarSource::File(path) => (read_file(path, context)?, options.load(path)),
            GrammarSource::Text { name, text } => {
                let result = options.file_name(&name).read(&text);
                (GrammarFile { name, text }, result)
            }
        };
        let understood = result.as_ref().map_or_else(|_| main.text.clone(), Grammar::to_string);

        let mut files = vec![main];
        let scanner = context.options.scanner();
        for path in other_files(&result).into_iter().chain(scanner) {
            // A library that is built into gramlab is among a grammar's files, but is on no disk.
            if path.is_file() && files.iter().all(|file| file.name != file_name(path)) {
                files.push(read_file(path, context)?);
            }
        }
        Ok(Self { files, settings: context.options.page_settings(), understood })
    }

    pub(super) fn understood(&self) -> &str {
        &self.understood
    }
}

/// Returns the files that the grammar imports. If it has errors, only the files that hold them are known.
fn other_files(result: &gramlab::Result<Grammar>) -> Vec<&Path> {
    match result {
        Ok(grammar) => grammar.files().skip(1).map(Path::new).collect(),
        Err(error) => {
            let places = error.diagnostics().iter().filter_map(|diagnostic| diagnostic.location());
            places.map(|place| Path::new(place.file())).collect()
        }
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn read_file(path: &Path, context: &Context) -> Result<GrammarFile, Failure> {
    let bytes = Origin::File(path).read_all(context.options.max_memory())?;
    Ok(GrammarFile { name: file_name(path), text: context.decode(bytes, &path.to_string_lossy()) })
}
