//! What can come next at some point of an input, and how a message says so.

use gramlab_earley::Chart;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::display_names::DisplayNameIndex;
use super::endings::Endings;
use super::prepared::Prepared;
use super::punctuation::Punctuation;
use crate::base::prose::{code, listed, visible};
use crate::grammar::{TermId, TermKind};
use crate::lex::{self, Scanner, TokenDelimiters};

/// A message names this many expected terminals, and gives only the number of the others.
const MAX_LISTED: usize = 12;

/// What can follow the tokens that a chart has taken.
#[derive(Debug)]
pub(super) struct Expectation {
    /// The terminals that can come next, closing brackets and separators first.
    pub(super) terms: Vec<TermId>,
    /// Whether the input can end here.
    pub(super) could_end: bool,
    /// The variables with a display name that can begin here, by their places in the [`DisplayNameIndex`].
    displayed: Vec<usize>,
}

impl Expectation {
    pub(super) fn of(prepared: &Prepared, chart: &mut Chart<()>) -> Self {
        let outlook = chart.outlook();
        let mut terms: Vec<TermId> =
            outlook.terminals.iter().map(|&term| TermId::new(term as usize)).collect();
        prepared.punctuation().sort(&mut terms);
        let mut displayed = Vec::new();
        for (index, variable) in prepared.display_names().variables.iter().enumerate() {
            if chart.predicts(&outlook, variable.var.raw()) {
                displayed.push(index);
            }
        }
        Self { terms, could_end: outlook.could_end, displayed }
    }

    /// Says what can come, as in "expected `a`, `b` or the end".
    pub(super) fn describe(&self, prepared: &Prepared) -> String {
        let names = prepared.display_names();
        let mut claimed: FxHashMap<TermId, &str> = FxHashMap::default();
        for &index in &self.displayed {
            let variable = &names.variables[index];
            for &term in &variable.first {
                claimed.entry(term).or_insert(&variable.text);
            }
        }
        let mut options = IndexSet::new();
        for &term in &self.terms {
            let display_name = claimed.get(&term).copied().or(names.of_terminal(term));
            options.insert(display_name.map_or_else(|| show_terminal(prepared, term), visible));
        }
        if self.could_end {
            options.insert("the end".to_owned());
        }
        if options.is_empty() {
            return "the language is empty".to_owned();
        }
        format!("expected {}", listed(options, "or", MAX_LISTED))
    }
}

/// Shows a terminal by its text, or else by its name. A literal keeps its quotes if a token has the same name.
fn show_terminal(prepared: &Prepared, term: TermId) -> String {
    let terminal = &prepared.alphabet[term.index()];
    if terminal.kind == TermKind::Literal && prepared.names()[&terminal.name] != term {
        return code(&terminal.spelled());
    }
    code(prepared.shown_text(term).unwrap_or(&terminal.name))
}

/// The facts that only errors need.
impl Prepared {
    pub(super) fn punctuation(&self) -> &Punctuation {
        self.error_facts.punctuation.get_or_init(|| Punctuation::new(&self.grammar, &self.alphabet))
    }

    /// Returns what a user types for a terminal, if it matches only one text.
    pub(super) fn typed_text(&self, term: TermId) -> Option<&str> {
        let text = self.punctuation().text(term)?;
        let is_typed_by_name = matches!(*self.scanner, Scanner::Names(_));
        Some(if is_typed_by_name { &self.alphabet[term.index()].name } else { text })
    }

    /// Returns the text by which messages show a terminal. A name such as `NEWLINE` says more than white space.
    pub(super) fn shown_text(&self, term: TermId) -> Option<&str> {
        self.typed_text(term).filter(|text| !text.trim().is_empty())
    }

    pub(super) fn display_names(&self) -> &DisplayNameIndex {
        let build =
            || DisplayNameIndex::new(&self.grammar, &self.alphabet, self.cfg(), &self.resolved.var_origins);
        self.error_facts.display_names.get_or_init(build)
    }

    pub(super) fn endings(&self) -> &Endings {
        self.error_facts.endings.get_or_init(|| Endings::new(self.cfg(), &self.alphabet))
    }

    pub(super) fn delimiters(&self, cache: &mut lex::Cache) -> &[TokenDelimiters] {
        self.error_facts.delimiters.get_or_init(|| match self.scanner.lexer() {
            // A generated parser has them stored.
            #[cfg(feature = "build")]
            Some(lexer) => lexer.delimiters(cache),
            _ => Vec::new(),
        })
    }
}
