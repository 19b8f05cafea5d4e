//! Looks for a set of lemmas that support each other, and that include a goal.
//!
//! The goal is the first conjecture. An open conjecture is argued by splitting its form into cases and folding
//! each, which may make new conjectures. One that cannot be argued is dropped, and those that used it are open
//! again. The search ends when the goal is dropped, or when all that it needs is argued. Only conjectures that
//! the goal needs are ever looked at, so proofs stay short.
//!
//! For `S → SS | a` and `T → aT | a`, the goal `S ⊆ T` has the cases `a` and `SS`. The second folds into `TT` by
//! the goal itself, and into `T` by the new conjecture `TT ⊆ T`. That one needs nothing but itself.
//!
//! Cost: conjectures are short, so there are finitely many, and each is dropped at most once. That is still far
//! too many, so the effort bounds the search.
//!
//! Proving inclusions of forms by induction on length is from Madhavan, Mayer, Gulwani and Kuncak, OOPSLA 2015.
//! They split on the first terminal of a normal form; here any variable of the user's rules is split.

use super::super::certificate::{CaseStep, FoldReason, Lemma, LemmaArgument};
use super::super::check::Premises;
use super::super::effort::Effort;
use super::arguing::{CaseFailures, CaseSearch, LemmaShape};
use super::facts::VarFacts;
use super::folding::FoldingGoal;
use super::pool::{ArgumentSupport, ClosedCases, ConjecturePool, ConjectureStanding, SupportedArgument};
use super::samples::Samples;
use crate::grammar::{Symbol, VarId};

pub(super) struct LemmaSearch<'a, 'm> {
    premises: &'a Premises,
    facts: &'a VarFacts<'a>,
    samples: &'a mut Samples,
    effort: Effort<'m>,
    shape: LemmaShape,
    pool: ConjecturePool,
}

impl<'a, 'm> LemmaSearch<'a, 'm> {
    pub(super) fn new(
        premises: &'a Premises,
        facts: &'a VarFacts<'a>,
        samples: &'a mut Samples,
        shape: LemmaShape,
        effort: Effort<'m>,
    ) -> Self {
        Self {
            premises,
            facts,
            samples,
            effort,
            shape,
            pool: ConjecturePool::new(premises, facts.known_vars()),
        }
    }

    /// Tries to prove `form ⊆ var`. The `proven` lemmas may be used, and the new ones are added to them.
    pub(super) fn prove(mut self, form: &[Symbol], var: VarId, proven: &mut Vec<Lemma>) -> bool {
        for lemma in proven.iter() {
            let index = self.pool.conjecture(&lemma.form, lemma.var);
            let argued =
                SupportedArgument { argument: lemma.argument.clone(), support: ArgumentSupport::default() };
            self.pool.conjectures[index].standing = ConjectureStanding::Argued(argued);
        }
        debug_assert_eq!(self.pool.conjectures.len(), proven.len(), "proven lemmas keep their indices");

        let goal = self.pool.conjecture(form, var);
        loop {
            let needed = self.needed_by(goal);
            let Some(&open) = needed.iter().find(|&&index| self.pool.support(index).is_none()) else {
                self.write_out(&needed, proven);
                return true;
            };
            match self.argue(open) {
                Some(argued) => self.pool.conjectures[open].standing = ConjectureStanding::Argued(argued),
                None if open == goal || self.effort.is_spent() => return false,
                None => self.drop_conjecture(open),
            }
        }
    }

    /// The goal and all that its argument rests on, nearest first.
    fn needed_by(&mut self, goal: usize) -> Vec<usize> {
        self.effort.spend(self.pool.conjectures.len());
        let mut needed = vec![goal];
        let mut is_needed = vec![false; self.pool.conjectures.len()];
        is_needed[goal] = true;
        let mut done = 0;
        while let Some(&user) = needed.get(done) {
            done += 1;
            let Some(support) = self.pool.support(user) else { continue };
            for &used in &support.all {
                if !is_needed[used] {
                    is_needed[used] = true;
                    needed.push(used);
                }
            }
        }
        needed
    }

    fn drop_conjecture(&mut self, dropped: usize) {
        self.pool.conjectures[dropped].standing = ConjectureStanding::Dropped;
        for user in 0..self.pool.conjectures.len() {
            if self.pool.support(user).is_some_and(|support| support.all.contains(&dropped)) {
                self.pool.conjectures[user].standing = ConjectureStanding::Open;
            }
        }
    }

    /// Looks for an argument: by the facts, or else by cases.
    fn argue(&mut self, index: usize) -> Option<SupportedArgument> {
        let form = self.pool.rows.symbols(self.pool.conjectures[index].row).to_vec();
        let var = self.pool.conjectures[index].var;
        if let Some(argument) = self.facts.argument(&form, var, &mut self.effort) {
            return Some(SupportedArgument { argument, support: ArgumentSupport::default() });
        }
        let goal = FoldingGoal { index, form, var, barred: self.resting_wholly_on(index) };
        let mut search = CaseSearch {
            premises: self.premises,
            pool: &mut self.pool,
            samples: self.samples,
            effort: &mut self.effort,
            shape: self.shape,
            goal,
            failures: CaseFailures::default(),
        };
        let ClosedCases { steps, support } = search.argue()?;
        Some(SupportedArgument { argument: LemmaArgument::Cases(steps), support })
    }

    /// A conjecture, and those that lead to it by a chain of uses on whole forms.
    fn resting_wholly_on(&mut self, index: usize) -> Vec<usize> {
        let mut resting = vec![index];
        let mut done = 0;
        while let Some(&used) = resting.get(done) {
            done += 1;
            self.effort.spend(self.pool.conjectures.len());
            for user in 0..self.pool.conjectures.len() {
                let uses_it = self.pool.support(user).is_some_and(|support| support.on_whole.contains(&used));
                if uses_it && !resting.contains(&user) {
                    resting.push(user);
                }
            }
        }
        resting
    }

    /// Appends the `needed` conjectures to the `proven` lemmas, each after those that it uses on a whole form.
    fn write_out(&self, needed: &[usize], proven: &mut Vec<Lemma>) {
        // The conjecture at each place of the certificate. The goal comes as late as it can.
        let mut order: Vec<usize> = (0..proven.len()).collect();
        let is_ready = |index: usize, order: &[usize]| {
            let support = self.pool.support(index).expect("all that is needed has been argued");
            !order.contains(&index) && support.on_whole.iter().all(|used| order.contains(used))
        };
        while let Some(&next) = needed.iter().rev().find(|&&index| is_ready(index, &order)) {
            order.push(next);
        }

        for &index in &order[proven.len()..] {
            let conjecture = &self.pool.conjectures[index];
            let ConjectureStanding::Argued(argued) = &conjecture.standing else { continue };
            let mut argument = argued.argument.clone();
            renumber(&mut argument, &order);
            let form = self.pool.rows.symbols(conjecture.row).to_vec();
            proven.push(Lemma { form, var: conjecture.var, argument });
        }
    }
}

/// Makes the folds refer to lemmas by their places in `order`.
fn renumber(argument: &mut LemmaArgument, order: &[usize]) {
    let LemmaArgument::Cases(steps) = argument else { return };
    for step in steps {
        let CaseStep::Close(folds) = step else { continue };
        for fold in folds {
            if let FoldReason::Lemma(used) = &mut fold.by {
                *used = order.iter().position(|index| index == used).expect("whole uses go in no circle");
            }
        }
    }
}
