//! Lays out one conflict with its verdict, the places of its rules and its examples:
//!
//! ```text
//! LALR(1) conflict in state 4: after iS, on e
//!   This is a real ambiguity: the input below has two trees.
//!   input    iia • ea
//!   shift    S -> i S • e S   at grammar:1:11
//!     tree   [S: i [S: i a e a]]
//!   reduce   S -> iS   at grammar:1:6
//!     in     S -> i S • e S   at grammar:1:11
//!     tree   [S: i [S: i a] e a]
//! ```

use super::class::Class;
use super::conflict::{ConflictSide, Explanation, PlacedRule};
use crate::base::prose::{counted, hanging, placed};

/// The columns of the word that begins a line, with its indentation.
const LABEL_WIDTH: usize = 11;

/// How much of a conflict is shown.
#[derive(Clone, Copy)]
pub(super) struct ConflictLayout {
    pub(super) width: usize,
    pub(super) lookaheads: usize,
    pub(super) actions: usize,
}

impl ConflictLayout {
    /// The lines for a conflict in the table of `class`.
    pub(super) fn text(self, class: Class, conflict: &Explanation) -> String {
        let place = match (conflict.state, &conflict.variable) {
            (Some(state), _) => format!("state {state}"),
            (None, variable) => variable.clone().unwrap_or_default(),
        };
        let heading = format!("{class} conflict in {place}: {}", conflict.situation(self.lookaheads));
        let mut text = hanging("", &heading, self.width);
        text += &hanging("  ", &conflict.verdict.in_words(), self.width);

        let mut examples = conflict.sides.iter().filter_map(|side| side.example.as_ref());
        if let Some(shared) = examples.find(|example| example.tree.is_some()) {
            text += &self.line("  input", &shared.text);
        }
        for side in conflict.sides.iter().take(self.actions) {
            text += &self.side(side);
        }
        if conflict.sides.len() > self.actions {
            text += &format!("  … and {}\n", counted(conflict.sides.len() - self.actions, "more action"));
        }
        text
    }

    fn side(self, side: &ConflictSide) -> String {
        let mut text = self.rule(&format!("  {}", side.action), &side.shown);
        let Some(example) = &side.example else { return text };
        if let Some(within) = &example.within {
            text += &self.rule("    in", within);
        }
        text += &match &example.tree {
            Some(tree) => self.line("    tree", tree),
            None => self.line("    input", &example.text),
        };
        text
    }

    fn rule(self, label: &str, rule: &PlacedRule) -> String {
        placed(&format!("{label:LABEL_WIDTH$}"), &rule.text, rule.location.as_ref(), self.width)
    }

    fn line(self, label: &str, text: &str) -> String {
        hanging(&format!("{label:LABEL_WIDTH$}"), text, self.width)
    }
}
