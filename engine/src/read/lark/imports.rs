//! Joins a Lark file with what it imports.
//!
//! An imported name brings along all that it uses, each under the name `module__name`, as in Lark.
//! Each file is read once, and the files that wait for their imports are on a stack.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::statements::{Entry, Import, Item, Statements, Verb};
use super::{library, python};
use crate::base::Result;
use crate::base::prose::{code, lookalike};
use crate::read::Reader;

/// The rules, templates and tokens of a file: its own, and then those that it imports.
pub(super) type Module = IndexMap<String, Entry>;

pub(super) fn resolve(reader: &mut Reader, main: Statements) -> Result<Module> {
    // A file that is still being read, or that could not be, has no module.
    let mut modules = FxHashMap::<PathBuf, Option<Module>>::default();
    let mut open = FxHashSet::default();
    let (mut path, mut statements, mut next) = (PathBuf::new(), main, 0);
    let (mut waiting, mut size) = (Vec::new(), 0);
    loop {
        let Some(import) = statements.imports.get(next) else {
            let module = join(reader, &path, statements, &modules, &mut size)?;
            let Some(importer) = waiting.pop() else { return Ok(module) };
            open.remove(&path);
            modules.insert(path, Some(module));
            (path, statements, next) = importer;
            continue;
        };
        next += 1;
        let Some(wanted) = file_of(import, &path) else { continue };
        if open.contains(&wanted) {
            reader.error(import.span, format!("the imports form a cycle through `{}`", wanted.display()));
        } else if !modules.contains_key(&wanted) {
            modules.insert(wanted.clone(), None);
            if let Some(file) = reader.import(&wanted, import.span) {
                open.insert(wanted.clone());
                waiting.push((path, statements, next));
                (path, statements, next) = (wanted, Statements::new(reader, &file), 0);
            }
        }
    }
}

fn built_in(import: &Import) -> Option<&'static [library::Token]> {
    library::tokens(&import.module.join(".")).filter(|_| !import.is_relative)
}

/// The path of an import from the main file's folder, unless it is built in.
fn file_of(import: &Import, importer: &Path) -> Option<PathBuf> {
    let folder = importer.parent().filter(|_| import.is_relative).unwrap_or(Path::new(""));
    built_in(import).is_none().then(|| folder.join(import.module.join("/") + ".lark"))
}

/// Makes the module of a file whose imports have been read. `size` counts all that was copied so far.
fn join(
    reader: &mut Reader,
    path: &Path,
    statements: Statements,
    modules: &FxHashMap<PathBuf, Option<Module>>,
    size: &mut usize,
) -> Result<Module> {
    let (mut module, mut by_file) = (Module::new(), IndexMap::<_, Vec<_>>::new());
    for import in &statements.imports {
        if let Some(tokens) = built_in(import) {
            let Some(&(_, length, regex)) = tokens.iter().find(|token| token.0 == import.name) else {
                report_missing(reader, import, tokens.iter().map(|token| token.0));
                continue;
            };
            let items = vec![(Item::Regex(python::translate(regex, "")), import.span)];
            module.insert(
                import.alias.clone(),
                Entry { length: Some(length), ..Entry::token(Some(items), import.span) },
            );
        }
        file_of(import, path).into_iter().for_each(|file| by_file.entry(file).or_default().push(import));
    }
    for (file, imports) in by_file {
        if let Some(source) = &modules[&file] {
            copy(reader, source, &imports, &mut module, size)
                .map_err(|error| reader.place(error, imports[0].span))?;
        }
    }
    let imported = module.len();
    for (verb, name, entry) in statements.entries {
        apply(reader, &mut module, verb, name, entry);
    }
    let mut own = module.split_off(imported);
    own.extend(module);
    Ok(own)
}

fn report_missing<'a>(reader: &mut Reader, import: &Import, names: impl Iterator<Item = &'a str>) {
    let error = reader
        .error(import.span, format!("{} has no {}", code(&import.module.join(".")), code(&import.name)));
    if let Some(other) = lookalike(&import.name, names) {
        error.label(format!("did you mean {}?", code(other)));
    }
}

/// Copies the imported entries of `source`, with all that they use.
fn copy(
    reader: &mut Reader,
    source: &Module,
    imports: &[&Import],
    module: &mut Module,
    size: &mut usize,
) -> Result<()> {
    let prefix = imports[0].module.join("__");
    let aliases: FxHashMap<&str, &str> =
        imports.iter().map(|import| (&import.name[..], &import.alias[..])).collect();
    let rename = |name: &str| match (aliases.get(name), name.strip_prefix('_')) {
        (Some(&alias), _) => alias.to_owned(),
        (None, Some(rest)) => format!("_{prefix}__{rest}"),
        (None, None) => format!("{prefix}__{name}"),
    };
    let mut wanted = Vec::new();
    for import in imports.iter().rev() {
        if source.contains_key(&import.name) {
            wanted.push((import.name.clone(), import.alias.clone()));
        } else if !reader.has_errors() {
            report_missing(reader, import, source.keys().map(String::as_str));
        }
    }
    let mut copied = FxHashSet::default();
    while let Some((name, new_name)) = wanted.pop() {
        let Some(mut entry) = source.get(&name).filter(|_| copied.insert(new_name.clone())).cloned() else {
            continue;
        };
        for (item, span) in entry.items.iter_mut().flatten() {
            *size += 1 + (span.end - span.start) as usize / 16;
            if let Item::Name(used) | Item::Template(used) = item {
                let renamed = rename(used);
                *size += renamed.len() / 8;
                wanted.push((std::mem::replace(used, renamed.clone()), renamed));
            }
        }
        reader.meter.size("the grammar with its imports", *size)?;
        entry.parameters.iter_mut().for_each(|parameter| *parameter = rename(parameter));
        if module.insert(new_name.clone(), entry).is_some() {
            reader.error(imports[0].span, format!("{} is imported twice", code(&new_name)));
        }
    }
    Ok(())
}

fn apply(reader: &mut Reader, module: &mut Module, verb: Verb, name: String, entry: Entry) {
    match (verb, module.get_mut(&name)) {
        (Verb::Define, None) | (Verb::Override, Some(_)) => _ = module.insert(name, entry),
        (Verb::Extend, Some(Entry { items: Some(items), length, .. })) => {
            *length = None;
            items.push((Item::Bar, entry.span));
            items.extend(entry.items.into_iter().flatten());
        }
        (Verb::Define, Some(_)) => {
            reader
                .error(entry.span, format!("{} is defined twice", code(&name)))
                .help("`%extend` adds alternatives, and `%override` replaces them");
        }
        _ => {
            reader.error(entry.span, format!("{} has no definition that this could change", code(&name)));
        }
    }
}
