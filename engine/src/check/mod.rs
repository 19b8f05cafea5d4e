//! What kind of grammar this is: its faults, its language, its sets and its LL and LR classes.
//!
//! Each module works out one part of the [`Report`], in the user's names. [`text`] only lays it out.

mod bison;
mod classes;
mod conflict;
mod findings;
mod properties;
mod sets;
mod table;
mod text;

use std::fmt;
use std::str::FromStr;

use serde::Serialize;
pub use table::Table;

use crate::base::prose::{code, listed};
use crate::base::{Budget, Diagnostic, Error, Result};
use crate::grammar::Grammar;

/// A class of grammars that one kind of table parses without a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Class {
    /// LL(1).
    Ll1,
    /// LR(0), of the grammar with an end marker.
    Lr0,
    /// SLR(1).
    Slr1,
    /// LALR(1).
    Lalr1,
    /// Canonical LR(1).
    Lr1,
}

impl Class {
    /// Every class. From LR(0) on, each holds the one before.
    pub const ALL: &[Self] = &[Self::Ll1, Self::Lr0, Self::Slr1, Self::Lalr1, Self::Lr1];

    /// Its name on the command line and in JSON, such as `lalr1`. It displays as `LALR(1)`.
    pub fn name(self) -> &'static str {
        ["ll1", "lr0", "slr1", "lalr1", "lr1"][self as usize]
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(["LL(1)", "LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][*self as usize])
    }
}

impl FromStr for Class {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let plain = name.replace(['(', ')'], "").to_lowercase();
        Self::ALL.iter().copied().find(|class| class.name() == plain).ok_or_else(|| {
            let names = listed(Self::ALL.iter().map(|class| class.name()), "and", usize::MAX);
            Error::invalid(format!("there is no class {}", code(name)))
                .with_help(format!("the classes are {names}"))
        })
    }
}

/// All that [`Grammar::check`] finds. It displays what fits a screen, and serializes whole.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    #[serde(flatten)]
    properties: properties::Properties,
    findings: Vec<findings::Finding>,
    #[serde(flatten)]
    sets: sets::Sets,
    #[serde(flatten)]
    classes: classes::Classes,
    conflicts: bison::Conflicts,
}

impl Report {
    /// Whether the rules, without their precedence, are in a class. Useless rules play no part.
    pub fn is_in(&self, class: Class) -> bool {
        self.classes.of(class).listed.is_empty()
    }

    /// The shift/reduce conflicts that precedence leaves in the LALR(1) table, as Bison counts them.
    pub fn shift_reduce_conflicts(&self) -> usize {
        self.conflicts.shift_reduce
    }

    /// The reduce/reduce conflicts of the LALR(1) table, as Bison counts them.
    pub fn reduce_reduce_conflicts(&self) -> usize {
        self.conflicts.reduce_reduce
    }

    /// The useless, cyclic and left-recursive variables, and the shapes that invite ambiguity, as warnings
    /// with their places. The gravest come first.
    pub fn findings(&self) -> impl ExactSizeIterator<Item = &Diagnostic> {
        self.findings.iter().map(|finding| &finding.warning)
    }

    /// The variables that derive ε.
    pub fn nullable(&self) -> impl Iterator<Item = &str> {
        self.sets.nullable()
    }

    /// The terminals that can begin a variable. `None` if there is no such variable.
    pub fn first(&self, variable: &str) -> Option<Vec<&str>> {
        self.sets.row(variable).map(|row| self.sets.names(&row.first))
    }

    /// The terminals that can follow a variable. The end of the input is `$`, with as many more as it
    /// takes to differ from every terminal. `None` if there is no such variable.
    pub fn follow(&self, variable: &str) -> Option<Vec<&str>> {
        self.sets.row(variable).map(|row| self.sets.names(&row.follow))
    }

    /// The text with no list cut short.
    pub fn in_full(&self) -> impl fmt::Display {
        text::Layout::full(self)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        text::Layout::brief(self).fmt(f)
    }
}

impl Grammar {
    /// Looks for faults, and works out the language's properties, FIRST and FOLLOW, and the classes.
    ///
    /// ```
    /// use gramlab::{Budget, Class, Grammar};
    ///
    /// let grammar: Grammar = "E -> E+a | a".parse()?;
    /// let report = grammar.check(&Budget::new())?;
    /// assert!(report.is_in(Class::Lalr1) && !report.is_in(Class::Ll1));
    /// assert_eq!(report.follow("E"), Some(vec!["+", "$"]));
    /// assert_eq!(report.findings().next().unwrap().message(), "`E` is left-recursive");
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an automaton passes a limit.
    pub fn check(&self, budget: &Budget) -> Result<Report> {
        let meter = budget.start();
        let lalr = classes::Lalr::new(self.cfg(), &meter)?;
        Ok(Report {
            properties: properties::Properties::new(self, &meter)?,
            findings: findings::find(self, &meter)?,
            sets: sets::Sets::new(self, &meter)?,
            classes: classes::Classes::new(self, &lalr, &meter)?,
            conflicts: bison::Conflicts::new(self, &lalr, &meter)?,
        })
    }
}
