//! The answer to each question. All that they say comes from the library.

mod check;
mod input;
mod language;
mod reading;
mod steps;
mod test_inputs;
mod transform;
mod trees;

use gramlab::{Budget, Grammar, Result};
use serde::Serialize;

use crate::json::to_json;
use crate::message::Message;
use crate::question::{Question, Subject};
use crate::sources::Sources;

/// The answer if the library refuses.
#[derive(Serialize)]
struct Failed {
    failure: Vec<Message>,
}

/// The answer of a view if the grammar cannot be read. The editor shows the errors.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct BrokenGrammar {
    is_grammar_broken: bool,
}

/// One page of a long list.
#[derive(Serialize)]
struct ListPage<T> {
    items: Vec<T>,
    page: usize,
    pages: usize,
}

impl<T> ListPage<T> {
    /// Takes the page with this index, or else the last one.
    fn of(all: Vec<T>, page: usize, page_size: usize) -> Self {
        let pages = all.len().div_ceil(page_size).max(1);
        let page = page.min(pages - 1);
        let items = all.into_iter().skip(page * page_size).take(page_size).collect();
        Self { items, page, pages }
    }
}

/// Tells whether a name passes the filter of a list.
fn matches_filter(name: &str, filter: &str) -> bool {
    name.to_lowercase().contains(&filter.trim().to_lowercase())
}

/// Returns the answer as one line of JSON.
pub(crate) fn answer(question: &Question, budget: Budget) -> String {
    let sources = Sources::new(question, budget);
    match &question.subject {
        Subject::Catalogue => to_json(&reading::catalogue()),
        Subject::Decode { name, bytes } => to_json(&reading::decode(name, bytes)),
        Subject::Reading => to_json(&reading::reading(&sources)),
        subject => {
            let Ok(grammar) = sources.read() else {
                return to_json(&BrokenGrammar { is_grammar_broken: true });
            };
            let answer = about_grammar(subject, &grammar, &sources);
            answer.unwrap_or_else(|error| to_json(&Failed { failure: sources.failure(&error) }))
        }
    }
}

fn about_grammar(subject: &Subject, grammar: &Grammar, sources: &Sources) -> Result<String> {
    Ok(match subject {
        Subject::Catalogue | Subject::Decode { .. } | Subject::Reading => {
            unreachable!("these are answered without a grammar")
        }
        Subject::Warnings => to_json(&reading::warnings(grammar, sources)?),
        Subject::Understood => to_json(&reading::understood(grammar)),
        Subject::Parse { input, tree, download } => {
            to_json(&trees::parse(grammar, sources, input, *tree, *download)?)
        }
        Subject::Tests { inputs } => to_json(&test_inputs::tests(grammar, sources, inputs)?),
        Subject::Cyk { input } => to_json(&steps::cyk(grammar, sources, input)?),
        Subject::Earley { input } => to_json(&steps::earley(grammar, sources, input)?),
        Subject::Trace { input, class } => to_json(&steps::trace(grammar, sources, input, class.parse()?)?),
        Subject::Check => to_json(&check::check(grammar, sources)?),
        Subject::Conflict(cell) => to_json(&check::conflict(grammar, sources, cell)?),
        Subject::Sets { filter, page } => to_json(&check::sets(grammar, sources, filter, *page)?),
        Subject::Table { class, row, page } => {
            to_json(&gramlab::internals::table_window(grammar, class.parse()?, *row, *page, &sources.budget)?)
        }
        Subject::Automaton { state, whole } => to_json(&check::automaton(grammar, sources, *state, *whole)?),
        Subject::Railroad { filter, page } => to_json(&check::railroad(grammar, sources, filter, *page)?),
        Subject::Transform { passes } => to_json(&transform::transform(grammar, sources, passes)?),
        Subject::Repair { partial: false } => to_json(&transform::repair(grammar, sources)?),
        Subject::Repair { partial: true } => to_json(&transform::repair_partly(grammar, sources)?),
        Subject::Ambiguity { download } => to_json(&language::ambiguity(grammar, sources, *download)?),
        Subject::Sentences { choice, seed } => {
            to_json(&language::sentences(grammar, sources, *choice, *seed)?)
        }
        Subject::Compare { other } => to_json(&language::compare(grammar, sources, other)?),
    })
}
