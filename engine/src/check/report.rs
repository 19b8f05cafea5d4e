//! The report on a grammar, and the questions that it answers.

use serde::Serialize;

use super::bison::{BisonConflicts, BisonTable};
use super::class::Class;
use super::diagnosis::{
    FULL_WORK, LESSER_WORK, LlSubject, LrSubject, diagnose_ll, diagnose_lr, preparation_work,
};
use super::findings::{self, GrammarFinding};
use super::lark::as_its_tool_builds_it;
use super::lost;
use super::membership::ClassConflicts;
use super::properties::Properties;
use super::sets::VariableSets;
use crate::analysis::lr::LalrAutomaton;
use crate::base::{Budget, Diagnostic, Meter, Result};
use crate::grammar::Grammar;
use crate::transform::Resolved;

/// Everything that [`Grammar::check`] finds.
///
/// It displays as much as fits a screen, and [`in_full`](Self::in_full) displays the rest too. It always
/// serializes in full. If the formatter has a width, as in `{report:80}`, longer lines are broken.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    #[serde(flatten)]
    pub(super) properties: Properties,
    pub(super) findings: Vec<GrammarFinding>,
    #[serde(flatten)]
    pub(super) sets: VariableSets,
    #[serde(flatten)]
    pub(super) classes: ClassConflicts,
    pub(super) conflicts: BisonConflicts,
}

/// The fields of a [`Report`] other than its findings and its sets.
#[derive(Serialize)]
struct ReportOverview<'a> {
    #[serde(flatten)]
    properties: &'a Properties,
    #[serde(flatten)]
    classes: &'a ClassConflicts,
    conflicts: &'a BisonConflicts,
}

impl Report {
    /// Returns whether the rules, without their precedence, are in a class. Useless rules play no part.
    pub fn is_in(&self, class: Class) -> bool {
        self.classes.of(class).is_empty()
    }

    /// Returns the number of shift/reduce conflicts that precedence leaves in the LALR(1) table, as Bison
    /// counts them.
    pub fn shift_reduce_conflicts(&self) -> usize {
        self.conflicts.shift_reduce
    }

    /// Returns the number of reduce/reduce conflicts in the LALR(1) table, as Bison counts them.
    pub fn reduce_reduce_conflicts(&self) -> usize {
        self.conflicts.reduce_reduce
    }

    /// Returns a warning, with its place, for each useless, cyclic or left-recursive variable, for each shape
    /// of rule that invites ambiguity, and for sentences that precedence makes unparsable. The gravest come
    /// first.
    pub fn findings(&self) -> impl ExactSizeIterator<Item = &Diagnostic> {
        self.findings.iter().map(|finding| &finding.warning)
    }

    /// Returns the names of the nullable variables, which are those that derive ε.
    pub fn nullable(&self) -> impl Iterator<Item = &str> {
        self.sets.nullable()
    }

    /// Returns FIRST of a variable: the terminals that can begin what it derives. The result is `None` if
    /// there is no such variable.
    pub fn first(&self, variable: &str) -> Option<Vec<&str>> {
        let row = self.sets.row(variable)?;
        Some(self.sets.names(&row.first))
    }

    /// Returns FOLLOW of a variable: the terminals that can come right after it. The result is `None` if
    /// there is no such variable.
    ///
    /// The end of the input is called `$`. If a terminal has that name, it is `$$`, and so on.
    pub fn follow(&self, variable: &str) -> Option<Vec<&str>> {
        let row = self.sets.row(variable)?;
        Some(self.sets.names(&row.follow))
    }

    /// Returns what serializes as the report does, but without the findings and the sets. FIRST and FOLLOW can
    /// have as many members as variables times terminals.
    #[doc(hidden)]
    pub fn overview(&self) -> impl Serialize + '_ {
        ReportOverview { properties: &self.properties, classes: &self.classes, conflicts: &self.conflicts }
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
    /// Fails if the work passes a limit of the budget, as the LR automata of a huge grammar can.
    pub fn check(&self, budget: &Budget) -> Result<Report> {
        let meter = budget.start();
        let for_lr = as_its_tool_builds_it(self, &meter)?;
        let lalr = LalrAutomaton::new(for_lr.cfg(), &meter)?;
        let resolved = Resolved::reusing(self, for_lr.is(self).then_some(&lalr), &meter)?;
        let table = BisonTable::new(&for_lr, &lalr, &resolved, &meter)?;
        let lost = lost::find(&table, &resolved.cfg, &meter)?;
        let mut report = Report {
            properties: Properties::new(self, &resolved, &meter)?,
            findings: findings::find(self, lost, &meter)?,
            sets: VariableSets::new(self, &meter)?,
            classes: ClassConflicts::new(self, &for_lr, &lalr, &meter)?,
            conflicts: BisonConflicts::new(&table, &meter)?,
        };
        let bare =
            LrSubject { grammar: &for_lr, automaton: &lalr.automaton, settled: None, meant: self.cfg() };
        report.diagnose_lr_conflicts(&table, &resolved, &bare, &meter)?;

        // Without a conflict that precedence leaves, there is no ambiguity to look for.
        let is_lr1 = report.is_in(Class::Lr1);
        let meant =
            if is_lr1 || report.conflicts.explanations.is_empty() { None } else { Some(&resolved.cfg) };
        let top_down = LlSubject { grammar: self, automaton: &lalr.automaton, meant, is_lr1 };
        diagnose_ll(&top_down, &mut report.classes.ll1, &meter)?;
        Ok(report)
    }
}

impl Report {
    /// Adds examples and verdicts to the conflicts of Bison's table, and to those of the `bare` rules.
    fn diagnose_lr_conflicts(
        &mut self,
        table: &BisonTable,
        resolved: &Resolved,
        bare: &LrSubject,
        meter: &Meter,
    ) -> Result<()> {
        let settled = LrSubject {
            grammar: &table.grammar,
            automaton: &table.lalr().automaton,
            settled: Some(&table.settled),
            meant: &resolved.cfg,
        };
        diagnose_lr(&settled, &mut self.conflicts.explanations, FULL_WORK, meter)?;
        if !self.conflicts.may_differ {
            self.classes.lalr1.clone_from(&self.conflicts.explanations);
        } else if let Some(work) = LESSER_WORK.checked_sub(preparation_work(bare.automaton)) {
            diagnose_lr(bare, &mut self.classes.lalr1, work, meter)?;
        }
        self.classes.share_lalr_verdicts();
        Ok(())
    }
}
