//! Facts about the rules: the report of `check`, the sets, the automaton and the railroad diagrams.

use gramlab::internals::{self, StateWindow};
use gramlab::{Class, Grammar, Result};
use serde::Serialize;
use serde_json::Value;

use super::{ListPage, matches_filter};
use crate::json::{items_of, shorten, to_value};
use crate::message::Message;
use crate::question::ConflictCell;
use crate::sources::Sources;

/// The page gets this many conflicts of each table.
const MAX_CONFLICTS: usize = 100;
/// The page gets this many findings.
const MAX_FINDINGS: usize = 2000;
const SETS_PER_PAGE: usize = 40;
const RAILROADS_PER_PAGE: usize = 12;
/// A picture of more states is too large to read.
const MAX_DRAWN_STATES: usize = 60;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct CheckAnswer {
    has_precedence: bool,
    findings: Vec<Message>,
    /// The command's JSON, without the sets and the findings.
    report: Value,
}

pub(super) fn check(grammar: &Grammar, sources: &Sources) -> Result<CheckAnswer> {
    let full_report = grammar.check(&sources.budget)?;
    let mut report = to_value(&full_report.overview());
    shorten_conflicts(&mut report["conflicts"]);
    for class in Class::ALL {
        shorten_conflicts(&mut report["explanations"][class.name()]);
    }
    Ok(CheckAnswer {
        has_precedence: internals::has_precedence(grammar),
        findings: sources.messages(full_report.findings().take(MAX_FINDINGS)),
        report,
    })
}

fn shorten_conflicts(conflicts: &mut Value) {
    if shorten(&mut conflicts["listed"], MAX_CONFLICTS) > 0 {
        conflicts["truncated"] = true.into();
    }
}

#[derive(Serialize)]
pub(super) struct ConflictAnswer {
    /// There is none if the table has more conflicts than a report lists.
    conflict: Option<Value>,
}

/// Finds the report's explanation of a cell.
///
/// The report's states are not always the table's: canonical LR(1) splits them, and Bison's actions add some. So
/// the rules and the lookahead must agree, and the number of the state only chooses among several that do.
pub(super) fn conflict(grammar: &Grammar, sources: &Sources, cell: &ConflictCell) -> Result<ConflictAnswer> {
    let class: Class = cell.class.parse()?;
    let mut report = to_value(&grammar.check(&sources.budget)?.overview());
    let mut lists = vec![report["explanations"][class.name()]["listed"].take()];
    if class == Class::Lalr1 {
        // These conflicts are explained with precedence in mind, so they come first.
        lists.insert(0, report["conflicts"]["listed"].take());
    }
    let rules_field = if class == Class::Ll1 { "expand" } else { "reduce" };
    let rules = to_value(&cell.rules);
    let terminal = to_value(&cell.terminal);

    let mut fitting = Vec::new();
    for conflict in lists.iter_mut().flat_map(items_of) {
        let has_lookahead = conflict["on"].as_array().is_some_and(|terminals| terminals.contains(&terminal));
        if has_lookahead && conflict[rules_field] == rules {
            fitting.push(conflict.take());
        }
    }
    let best = fitting.iter().position(|conflict| conflict["state"] == cell.row).unwrap_or(0);
    Ok(ConflictAnswer { conflict: fitting.into_iter().nth(best) })
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct SetsAnswer {
    has_precedence: bool,
    /// Each item is a variable, whether it is nullable, FIRST and FOLLOW.
    #[serde(flatten)]
    rows: ListPage<Vec<String>>,
}

pub(super) fn sets(grammar: &Grammar, sources: &Sources, filter: &str, page: usize) -> Result<SetsAnswer> {
    let grid = grammar.sets_grid(&sources.budget)?;
    let rows = grid.rows().filter(|row| matches_filter(&row[0], filter)).map(<[String]>::to_vec).collect();
    Ok(SetsAnswer {
        has_precedence: internals::has_precedence(grammar),
        rows: ListPage::of(rows, page, SETS_PER_PAGE),
    })
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct AutomatonAnswer {
    #[serde(flatten)]
    state: StateWindow,
    can_be_drawn: bool,
    svg: Option<String>,
}

pub(super) fn automaton(
    grammar: &Grammar,
    sources: &Sources,
    state: usize,
    whole: bool,
) -> Result<AutomatonAnswer> {
    let state = internals::state_window(grammar, state, &sources.budget)?;
    let can_be_drawn = state.states() <= MAX_DRAWN_STATES;
    let svg = if whole && can_be_drawn { Some(grammar.automaton(&sources.budget)?.to_svg()) } else { None };
    Ok(AutomatonAnswer { state, can_be_drawn, svg })
}

#[derive(Serialize)]
pub(super) struct Railroad {
    name: String,
    svg: String,
}

pub(super) fn railroad(
    grammar: &Grammar,
    sources: &Sources,
    filter: &str,
    page: usize,
) -> Result<ListPage<Railroad>> {
    let mut names = internals::named_variables(grammar);
    names.retain(|name| matches_filter(name, filter));
    let ListPage { items: names, page, pages } = ListPage::of(names, page, RAILROADS_PER_PAGE);
    let pictures = internals::railroads(grammar, &names, &sources.budget)?;
    let mut items = Vec::new();
    for (name, svg) in names.into_iter().zip(pictures) {
        items.push(Railroad { name: name.to_owned(), svg });
    }
    Ok(ListPage { items, page, pages })
}
