//! `gramlab parse --show`: a parse as textbooks show it.

use std::collections::BTreeMap;
use std::io::{self, Write};

use clap::ValueEnum;
use gramlab::internals::{Grid, TokenTable};
use gramlab::{Budget, Class, CykTable, Derivation, EarleySets, Parser, Trace, Tree};
use serde::Serialize;

use crate::options::OutputFormat;

/// The formats of a command that shows tables.
pub(super) const TABLE_FORMATS: &[OutputFormat] =
    &[OutputFormat::Text, OutputFormat::Json, OutputFormat::Markdown, OutputFormat::Latex];

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum View {
    /// The tokens of the input, with their places
    Tokens,
    /// The leftmost derivation of each tree
    Leftmost,
    /// The rightmost derivation of each tree
    Rightmost,
    /// The CYK table, for the grammar in Chomsky normal form
    Cyk,
    /// The Earley set at each position of the input
    Earley,
    /// The stack, input and action of each step of a predictive parse
    Ll1,
    /// The same for a shift-reduce parse, with the LALR(1) table
    Lr,
    /// The shift-reduce parse with the LR(0) table
    Lr0,
    /// The shift-reduce parse with the SLR(1) table
    Slr1,
    /// The shift-reduce parse with the LALR(1) table
    Lalr1,
    /// The shift-reduce parse with the canonical LR(1) table
    Lr1,
}

/// Each view that is a trace, with its field in JSON and the class of its table.
const TRACES: [(View, &str, Class); 6] = [
    (View::Ll1, "ll1", Class::Ll1),
    (View::Lr, "lr", Class::Lalr1),
    (View::Lr0, "lr0", Class::Lr0),
    (View::Slr1, "slr1", Class::Slr1),
    (View::Lalr1, "lalr1", Class::Lalr1),
    (View::Lr1, "lr1", Class::Lr1),
];

/// The views that were asked for.
#[derive(Debug, Default, Serialize)]
pub(super) struct Views {
    #[serde(skip_serializing_if = "Option::is_none")]
    tokens: Option<TokenTable>,
    #[serde(skip_serializing_if = "Option::is_none")]
    leftmost: Option<Vec<Derivation>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rightmost: Option<Vec<Derivation>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cyk: Option<CykTable>,
    #[serde(skip_serializing_if = "Option::is_none")]
    earley: Option<EarleySets>,
    #[serde(flatten)]
    traces: BTreeMap<&'static str, Trace>,
}

impl Views {
    /// Works out the views of a text and its trees. A rejected text has no trees, but has the other views.
    pub(super) fn new(
        asked: &[View],
        parser: &Parser,
        text: &str,
        trees: &[Tree],
        budget: &Budget,
    ) -> gramlab::Result<Self> {
        let mut views = Self::default();
        if asked.contains(&View::Tokens) {
            views.tokens = Some(parser.token_table(text)?);
        }
        if asked.contains(&View::Leftmost) {
            let derivations = trees.iter().map(|tree| tree.leftmost_derivation(budget));
            views.leftmost = Some(derivations.collect::<Result<_, _>>()?);
        }
        if asked.contains(&View::Rightmost) {
            let derivations = trees.iter().map(|tree| tree.rightmost_derivation(budget));
            views.rightmost = Some(derivations.collect::<Result<_, _>>()?);
        }
        if asked.contains(&View::Cyk) {
            views.cyk = Some(parser.cyk_table(text)?);
        }
        if asked.contains(&View::Earley) {
            views.earley = Some(parser.earley_sets(text)?);
        }
        for (view, field, class) in TRACES {
            if asked.contains(&view) {
                views.traces.insert(field, parser.trace(text, class)?);
            }
        }
        Ok(views)
    }

    pub(super) fn grids(&self) -> Vec<Grid> {
        let mut grids = Vec::new();
        if let Some(tokens) = &self.tokens {
            grids.extend(tokens.grids());
        }
        for derivation in self.leftmost.iter().chain(&self.rightmost).flatten() {
            grids.extend(derivation.grids());
        }
        if let Some(table) = &self.cyk {
            grids.extend(table.grids());
        }
        if let Some(sets) = &self.earley {
            grids.extend(sets.grids());
        }
        grids.extend(self.traces.values().flat_map(Trace::grids));
        grids
    }

    pub(super) fn print(&self, out: &mut impl Write) -> io::Result<()> {
        if let Some(tokens) = &self.tokens {
            write!(out, "\nTokens\n\n{tokens}")?;
        }
        if let Some(derivations) = &self.leftmost {
            print_derivations("Leftmost", derivations, out)?;
        }
        if let Some(derivations) = &self.rightmost {
            print_derivations("Rightmost", derivations, out)?;
        }
        if let Some(table) = &self.cyk {
            write!(out, "\nCYK table, over this Chomsky normal form\n\n{table}")?;
        }
        if let Some(sets) = &self.earley {
            write!(out, "\nEarley sets\n\n{sets}")?;
        }
        for trace in self.traces.values() {
            write!(out, "\n{trace}")?;
        }
        Ok(())
    }
}

/// Whether a format is one that [`print_grids`] writes.
pub(super) fn is_document(format: OutputFormat) -> bool {
    matches!(format, OutputFormat::Markdown | OutputFormat::Latex)
}

/// Prints grids as Markdown or LaTeX, with an empty line between them.
pub(super) fn print_grids(grids: &[Grid], format: OutputFormat, out: &mut impl Write) -> io::Result<()> {
    let write = if format == OutputFormat::Latex { Grid::to_latex } else { Grid::to_markdown };
    write!(out, "{}", grids.iter().map(write).collect::<Vec<_>>().join("\n"))
}

fn print_derivations(order: &str, derivations: &[Derivation], out: &mut impl Write) -> io::Result<()> {
    for (index, derivation) in derivations.iter().enumerate() {
        write!(out, "\n{order} derivation")?;
        if derivations.len() > 1 {
            write!(out, " of tree {}", index + 1)?;
        }
        write!(out, "\n\n{derivation}")?;
    }
    Ok(())
}
