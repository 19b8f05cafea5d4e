//! `gramlab parse --show`: a parse as textbooks show it.

use std::io::{self, Write};

use clap::ValueEnum;
use gramlab::{Budget, CykTable, Derivation, EarleySets, Parser, Tree};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum View {
    /// The leftmost derivation of each tree
    Leftmost,
    /// The rightmost derivation of each tree
    Rightmost,
    /// The triangular table, over the grammar that `cnf` prints
    Cyk,
    /// The Earley sets
    Earley,
}

/// The views that were asked for.
#[derive(Debug, Serialize)]
pub(super) struct Views {
    #[serde(skip_serializing_if = "Option::is_none")]
    leftmost: Option<Vec<Derivation>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rightmost: Option<Vec<Derivation>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cyk: Option<CykTable>,
    #[serde(skip_serializing_if = "Option::is_none")]
    earley: Option<EarleySets>,
}

impl Views {
    pub(super) fn new(
        asked: &[View],
        parser: &Parser,
        text: &str,
        trees: &[Tree],
        budget: &Budget,
    ) -> gramlab::Result<Self> {
        let derivations = |view, derive: fn(&Tree, &Budget) -> gramlab::Result<Derivation>| {
            asked.contains(&view).then(|| trees.iter().map(|tree| derive(tree, budget)).collect()).transpose()
        };
        Ok(Self {
            leftmost: derivations(View::Leftmost, Tree::leftmost_derivation)?,
            rightmost: derivations(View::Rightmost, Tree::rightmost_derivation)?,
            cyk: asked.contains(&View::Cyk).then(|| parser.cyk_table(text)).transpose()?,
            earley: asked.contains(&View::Earley).then(|| parser.earley_sets(text)).transpose()?,
        })
    }

    pub(super) fn print(&self, out: &mut impl Write) -> io::Result<()> {
        for (order, derivations) in [("Leftmost", &self.leftmost), ("Rightmost", &self.rightmost)] {
            let derivations = derivations.as_deref().unwrap_or_default();
            for (number, derivation) in (1..).zip(derivations) {
                let which = if derivations.len() > 1 { format!(" of tree {number}") } else { String::new() };
                write!(out, "\n{order} derivation{which}\n\n{derivation}")?;
            }
        }
        if let Some(table) = &self.cyk {
            write!(out, "\nCYK table, over this Chomsky normal form\n\n{table}")?;
        }
        self.earley.iter().try_for_each(|sets| write!(out, "\nEarley sets\n\n{sets}"))
    }

    /// Adds its fields to a JSON object. That stays text, since its trees may be too deep for a value.
    pub(super) fn added_to(&self, mut object: String) -> io::Result<String> {
        let own = serde_json::to_string(self)?;
        if let Some(fields) = own.strip_prefix('{').filter(|&fields| fields != "}") {
            object.pop();
            object.extend([",", fields]);
        }
        Ok(object)
    }
}
