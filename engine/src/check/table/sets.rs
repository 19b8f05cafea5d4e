//! The parts of a report that are tables: FIRST and FOLLOW, and the classes.

use crate::base::{Budget, Result};
use crate::check::class::Class;
use crate::check::report::Report;
use crate::check::sets::VariableSets;
use crate::grammar::{Grammar, TermId};
use crate::write::Grid;

impl Report {
    /// Returns two grids: nullable, FIRST and FOLLOW of every variable, and the classes that the grammar is in.
    ///
    /// ```
    /// let report = "S -> aSb | ε".parse::<gramlab::Grammar>()?.check(&gramlab::Budget::new())?;
    /// assert_eq!(report.grids()[0].rows().next().unwrap(), ["S", "yes", "a", "b $"]);
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn grids(&self) -> Vec<Grid> {
        let mut classes = Grid::new("Classes", &["Class", "The grammar is in it"]);
        for &class in Class::ALL {
            classes.push(&[class.to_string().as_str(), yes_or_no(self.is_in(class))]);
        }
        vec![self.sets.grid(), classes]
    }
}

impl Grammar {
    /// Returns the first of [`Report::grids`], without the work that the rest of a report takes.
    ///
    /// # Errors
    ///
    /// Fails if the sets pass a limit of the budget.
    #[doc(hidden)]
    pub fn sets_grid(&self, budget: &Budget) -> Result<Grid> {
        Ok(VariableSets::new(self, &budget.start())?.grid())
    }
}

impl VariableSets {
    fn grid(&self) -> Grid {
        let mut grid = Grid::new("FIRST and FOLLOW", &["Variable", "Nullable", "FIRST", "FOLLOW"]);
        for row in &self.rows {
            let first = self.whole_set(&row.first);
            let follow = self.whole_set(&row.follow);
            grid.push(&[row.shown.as_str(), yes_or_no(row.is_nullable), &first, &follow]);
        }
        grid
    }

    fn whole_set(&self, terms: &[TermId]) -> String {
        if terms.is_empty() {
            return "∅".to_owned();
        }
        terms.iter().map(|&term| self.alphabet.shown(term)).collect::<Vec<_>>().join(" ")
    }
}

fn yes_or_no(holds: bool) -> &'static str {
    if holds { "yes" } else { "no" }
}
