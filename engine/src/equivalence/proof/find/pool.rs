//! The lemmas that have been guessed so far, with the rules, by the row of symbols that each of them folds.

use super::super::certificate::{CaseStep, FoldReason, LemmaArgument};
use super::super::check::Premises;
use super::super::effort::Effort;
use super::rows::{RowId, RowTrie};
use super::samples::{Samples, TESTS};
use super::sets::VarSet;
use crate::grammar::{Symbol, VarId};

/// The cost of a new conjecture about a variable whose sentences are known, so that it needs no induction.
const EASY_GUESS_COST: usize = 4;
/// The cost of any other new conjecture, to which each symbol adds, and each variable of the other grammar.
const GUESS_COST: usize = 12;
const SYMBOL_COST: usize = 4;
const FOREIGN_COST: usize = 10;

/// The guess that a row lies within a variable. Folds refer to it by its index in the pool.
pub(super) struct Conjecture {
    pub(super) row: RowId,
    pub(super) var: VarId,
    pub(super) standing: ConjectureStanding,
}

pub(super) enum ConjectureStanding {
    /// No argument has been looked for, or the last one has lost its support.
    Open,
    /// It holds if the conjectures that it uses do.
    Argued(SupportedArgument),
    /// No argument was found.
    Dropped,
}

pub(super) struct SupportedArgument {
    pub(super) argument: LemmaArgument,
    pub(super) support: ArgumentSupport,
}

/// The conjectures that an argument uses.
#[derive(Default)]
pub(super) struct ArgumentSupport {
    pub(super) all: Vec<usize>,
    /// Those that it uses on a whole form. They must come earlier in the certificate.
    pub(super) on_whole: Vec<usize>,
}

/// The steps that close some cases.
#[derive(Default)]
pub(super) struct ClosedCases {
    pub(super) steps: Vec<CaseStep>,
    pub(super) support: ArgumentSupport,
}

impl ClosedCases {
    pub(super) fn append(&mut self, other: Self) {
        self.steps.extend(other.steps);
        self.support.all.extend(other.support.all);
        self.support.on_whole.extend(other.support.on_whole);
    }
}

/// What is known of one row.
#[derive(Clone)]
pub(super) struct RowKnowledge {
    /// The rules and conjectures that fold it, each with its variable.
    pub(super) folds: Vec<(VarId, FoldReason)>,
    /// Whether it begins the row of a rule or a conjecture.
    pub(super) is_prefix: bool,
    /// The variables that have passed the first `tests` tests for including it.
    pub(super) passing: VarSet,
    tests: usize,
}

pub(super) struct ConjecturePool {
    pub(super) conjectures: Vec<Conjecture>,
    pub(super) rows: RowTrie,
    knowledge: Vec<RowKnowledge>,
    /// The variables whose sentences are known. A form of any length may be guessed to lie within them.
    pub(super) known_vars: VarSet,
    /// The variables of the left grammar.
    left_vars: VarSet,
    all_vars: VarSet,
}

impl ConjecturePool {
    pub(super) fn new(premises: &Premises, known_vars: VarSet) -> Self {
        let mut pool = Self {
            conjectures: Vec::new(),
            rows: RowTrie::new(),
            knowledge: Vec::new(),
            known_vars,
            left_vars: premises.cfg.vars().filter(|var| premises.origins[var.index()].side == 0).collect(),
            all_vars: premises.cfg.vars().collect(),
        };
        for (id, rule) in premises.cfg.rules() {
            pool.add_fold(&rule.rhs, rule.lhs, FoldReason::Rule(id));
        }
        pool
    }

    pub(super) fn of_row(&self, row: RowId) -> &RowKnowledge {
        &self.knowledge[row.index()]
    }

    /// The row with one more symbol, which is added if it is new.
    pub(super) fn extend(&mut self, row: RowId, symbol: Symbol) -> RowId {
        let longer = self.rows.extend(row, symbol);
        let unknown = RowKnowledge { folds: Vec::new(), is_prefix: false, passing: self.all_vars, tests: 0 };
        self.knowledge.resize(self.rows.len(), unknown);
        longer
    }

    fn add_fold(&mut self, form: &[Symbol], var: VarId, reason: FoldReason) -> RowId {
        let mut row = RowId::EMPTY;
        for &symbol in form {
            row = self.extend(row, symbol);
            self.knowledge[row.index()].is_prefix = true;
        }
        self.knowledge[row.index()].folds.push((var, reason));
        row
    }

    /// The index of the conjecture `form ⊆ var`, which is added if it is new.
    pub(super) fn conjecture(&mut self, form: &[Symbol], var: VarId) -> usize {
        let is_same = |known: &Conjecture| known.var == var && self.rows.symbols(known.row) == form;
        if let Some(index) = self.conjectures.iter().position(is_same) {
            return index;
        }
        let index = self.conjectures.len();
        let row = self.add_fold(form, var, FoldReason::Lemma(index));
        self.conjectures.push(Conjecture { row, var, standing: ConjectureStanding::Open });
        index
    }

    /// Takes the newest conjectures out, from this index on. No argument may use them.
    pub(super) fn take_from(&mut self, first: usize) -> Vec<Conjecture> {
        let taken = self.conjectures.split_off(first);
        for conjecture in &taken {
            self.knowledge[conjecture.row.index()].folds.pop();
        }
        taken
    }

    /// Puts conjectures back at the indices from which they were taken.
    pub(super) fn restore(&mut self, taken: Vec<Conjecture>) {
        for conjecture in taken {
            let reason = FoldReason::Lemma(self.conjectures.len());
            self.knowledge[conjecture.row.index()].folds.push((conjecture.var, reason));
            self.conjectures.push(conjecture);
        }
    }

    /// How hard the conjecture `form ⊆ var` is likely to be.
    pub(super) fn cost(&self, form: &[Symbol], var: VarId) -> usize {
        if self.known_vars.contains(var) {
            return EASY_GUESS_COST;
        }
        let is_foreign = |other: &VarId| self.left_vars.contains(*other) != self.left_vars.contains(var);
        let foreign = form.iter().filter_map(|symbol| symbol.var()).filter(is_foreign).count();
        GUESS_COST + SYMBOL_COST * form.len() + FOREIGN_COST * foreign
    }

    /// Whether the samples allow that `row` lies within `var`. Tests are run only until one fails.
    pub(super) fn is_plausible(
        &mut self,
        row: RowId,
        var: VarId,
        samples: &mut Samples,
        effort: &mut Effort,
    ) -> bool {
        let knowledge = &mut self.knowledge[row.index()];
        while knowledge.tests < TESTS && knowledge.passing.contains(var) {
            knowledge.passing.keep(samples.passing(self.rows.symbols(row), knowledge.tests, effort));
            knowledge.tests += 1;
        }
        knowledge.passing.contains(var)
    }

    pub(super) fn support(&self, index: usize) -> Option<&ArgumentSupport> {
        match &self.conjectures[index].standing {
            ConjectureStanding::Argued(argued) => Some(&argued.support),
            _ => None,
        }
    }
}
