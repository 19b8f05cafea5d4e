//! The page's files, which are compiled into the command.

/// A file of the page.
#[derive(Clone, Copy, Debug)]
pub struct PageFile {
    /// Its media type, such as `text/css`.
    pub media_type: &'static str,
    /// Its content.
    pub text: &'static str,
}

/// Pairs each path with the content of that file in the folder `page`.
macro_rules! with_contents {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!("../page/", $path)))),*]
    };
}

/// All files that the page needs when a server answers its questions.
const FILES: &[(&str, &str)] = with_contents![
    "dom.js",
    "editor/dividers.js",
    "editor/editor.js",
    "editor/marks.js",
    "editor/opening.js",
    "editor/reading.js",
    "editor/settings.js",
    "editor/sources.js",
    "engine/channel.js",
    "index.html",
    "link.js",
    "messages.js",
    "page.css",
    "page.js",
    "results.js",
    "storage.js",
    "styles/editor.css",
    "styles/pictures.css",
    "styles/views.css",
    "tree/diagram.js",
    "tree/model.js",
    "tree/trees.js",
    "tree/viewer.js",
    "views/ambiguity.js",
    "views/automaton.js",
    "views/check.js",
    "views/compare.js",
    "views/conflicts.js",
    "views/cyk.js",
    "views/earley.js",
    "views/index.js",
    "views/parse.js",
    "views/parts.js",
    "views/railroad.js",
    "views/sentences.js",
    "views/stepper.js",
    "views/tables.js",
    "views/tests.js",
    "views/trace.js",
    "views/transform.js",
    "work.js",
    "workbench.js",
    "zoom.js",
];

/// Returns the file at this path of a URL.
pub fn page_file(path: &str) -> Option<PageFile> {
    let name = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let &(_, text) = FILES.iter().find(|(known, _)| *known == name)?;
    let media_type = match name.rsplit_once('.')? {
        (_, "html") => "text/html",
        (_, "css") => "text/css",
        _ => "text/javascript",
    };
    Some(PageFile { media_type, text })
}

#[cfg(test)]
mod tests {
    use super::FILES;

    #[test]
    fn every_module_that_a_script_imports_is_listed() {
        for (path, text) in FILES {
            for import in text.lines().filter(|line| line.contains(" from \".")) {
                let relative = import.split('"').nth(1).unwrap().trim_start_matches(['.', '/']);
                assert!(FILES.iter().any(|(other, _)| other.ends_with(relative)), "{path}: {import}");
            }
        }
    }
}
