//! The parts of a report that are tables: FIRST and FOLLOW, and the classes.

use crate::check::class::Class;
use crate::check::report::Report;
use crate::grammar::TermId;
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
        let mut sets = Grid::new("FIRST and FOLLOW", &["Variable", "Nullable", "FIRST", "FOLLOW"]);
        for row in &self.sets.rows {
            let first = self.whole_set(&row.first);
            let follow = self.whole_set(&row.follow);
            sets.push(&[row.shown.as_str(), yes_or_no(row.is_nullable), &first, &follow]);
        }
        let mut classes = Grid::new("Classes", &["Class", "The grammar is in it"]);
        for &class in Class::ALL {
            classes.push(&[class.to_string().as_str(), yes_or_no(self.is_in(class))]);
        }
        vec![sets, classes]
    }

    fn whole_set(&self, terms: &[TermId]) -> String {
        if terms.is_empty() {
            return "∅".to_owned();
        }
        terms.iter().map(|&term| self.sets.alphabet.shown(term)).collect::<Vec<_>>().join(" ")
    }
}

fn yes_or_no(holds: bool) -> &'static str {
    if holds { "yes" } else { "no" }
}
