//! The order in which a grammar's repairs are attempted. The first result that is proven unambiguous counts.
//!
//! 1. The grammar as it is.
//! 2. The grammar with one grouping of its operators and optional tails.
//! 3. For a small grammar, the cheapest edits that a search of the whole finds.
//! 4. The grammar regrouped after its ε-rules or unit rules are removed.
//! 5. The repairs of one trouble spot after another. What those leave is the partial result.

use super::effort::{Effort, within_limits};
use super::partial::RemainingAmbiguity;
use super::search::find_repair;
use super::survey::{Survey, is_lalr, quick_proof, with_one_word_of_each_class};
use super::sweep::{StuckSpot, merge_all_blanks, sweep};
use super::workpiece::Workpiece;
use crate::ambiguity::{Decision, ProofMethod, by_settled_table, decide, regrouped};
use crate::analysis::useful_rules;
use crate::base::{ErrorKind, Limit, Meter, Result};
use crate::grammar::{Cfg, Grammar, Symbol, TermId};
use crate::language::Proof;
use crate::meaning::Meaning;
use crate::transform::{Pass, Pipeline};

/// A grammar whose useful rules have at most this many symbols is *small*, and is searched as a whole.
const SMALL_SIZE: usize = 200;

/// The passes that are tried before regrouping: removing competing ε-rules, cycles, or both.
const PREPARATIONS: [&[Pass]; 3] =
    [&[Pass::Epsilon], &[Pass::Unit, Pass::Useless], &[Pass::Epsilon, Pass::Unit, Pass::Useless]];

/// Those passes may make a grammar this many times as large, on top of [`SPARE_SIZE`].
const MAX_GROWTH: usize = 4;
const SPARE_SIZE: usize = 2000;

pub(super) struct RepairOutcome {
    /// The steps to a grammar of the same language.
    pub(super) pipeline: Pipeline,
    pub(super) verdict: RepairVerdict,
    /// Whether anything has been repaired.
    pub(super) has_changed: bool,
}

pub(super) enum RepairVerdict {
    Proven(Proof),
    Unproven {
        remaining: Vec<RemainingAmbiguity>,
        /// The limit that has cut the work short. If none has, some ambiguity remains.
        limit: Option<Limit>,
    },
}

struct RepairAttempts<'a> {
    meaning: &'a Meaning,
    meter: &'a Meter,
    /// The grammar as plain rules.
    plain: Pipeline,
    /// The result so far.
    best: Pipeline,
    /// The ambiguities that `best` is known to have.
    stuck: Vec<StuckSpot>,
    /// The limit that the regrouped grammar would have passed. An ambiguity that remains may be due to it.
    regrouping_limit: Option<Limit>,
}

/// Repairs as much as it can. To reach a limit on the way is no error.
pub(super) fn repair(meaning: &Meaning, meter: &Meter) -> Result<RepairOutcome> {
    let plain = Pipeline::new(meaning.grammar(), true, meter)?;
    let mut attempts = RepairAttempts {
        meaning,
        meter,
        best: plain.clone(),
        plain,
        stuck: Vec::new(),
        regrouping_limit: None,
    };
    let verdict = match attempts.run() {
        Ok(verdict) => verdict,
        Err(error) if error.kind() == ErrorKind::Limit => {
            let limit = error.limit().unwrap_or(Limit::Time);
            RepairVerdict::Unproven { remaining: attempts.remaining(), limit: Some(limit) }
        }
        Err(error) => return Err(error),
    };
    let has_changed = !attempts.best.grammar().is(attempts.plain.grammar());
    Ok(RepairOutcome { pipeline: attempts.best, verdict, has_changed })
}

impl RepairAttempts<'_> {
    fn run(&mut self) -> Result<RepairVerdict> {
        if let Some(proof) = self.repair_as_a_whole()? {
            return Ok(RepairVerdict::Proven(proof));
        }
        self.repair_spots()?;
        if let Some(proof) = self.proof_of(&self.best)? {
            return Ok(RepairVerdict::Proven(proof));
        }

        let remaining = self.remaining();
        if !remaining.is_empty() {
            return Ok(RepairVerdict::Unproven { remaining, limit: self.regrouping_limit });
        }
        // No ambiguity is at hand, so the full searches and proofs get the rest of the time.
        let rules = self.rules_of(&self.best)?;
        if let Some(clash) = Survey::first_clash(&rules, Effort::THOROUGH.survey_steps, self.meter)? {
            return Ok(self.refuted_by(&clash.sentence));
        }
        Ok(match decide(&rules, self.meter)? {
            Decision::Unambiguous(proof) => RepairVerdict::Proven(proof),
            Decision::Ambiguous { sentence, .. } => self.refuted_by(&sentence),
            Decision::Undecided(_) => RepairVerdict::Unproven { remaining, limit: Some(Limit::Time) },
        })
    }

    /// Makes the first four attempts. If none succeeds, the result so far is the regrouped grammar.
    fn repair_as_a_whole(&mut self) -> Result<Option<Proof>> {
        let original = self.meaning.grammar();
        if let Some(proof) = by_settled_table(self.meaning) {
            return Ok(Some(proof));
        }
        // Hundreds of operators give a table with a conflict for each two, so that is not even built.
        let has_operators = self.meaning.rules().rules().any(|(_, rule)| rule.is_symmetric());
        if !has_operators && let Some(proof) = self.proof_of(&self.plain)? {
            return Ok(Some(proof));
        }
        let regrouping = regrouped(original, &self.plain, self.meter);
        if let Err(error) = &regrouping {
            self.regrouping_limit = error.limit();
        }
        if let Some(grouped) = within_limits(regrouping, self.meter)?.flatten() {
            self.best = grouped;
            if let Some(proof) = self.proof_of(&self.best)? {
                return Ok(Some(proof));
            }
        }

        if with_one_word_of_each_class(self.meaning.rules()).size() > SMALL_SIZE {
            return Ok(None);
        }
        self.repair_small_grammar()
    }

    /// Makes the third and the fourth attempt.
    fn repair_small_grammar(&mut self) -> Result<Option<Proof>> {
        // The search can regroup too, and does so after it has dropped what is needless. But it knows nothing of
        // declarations, nor of signs and tails that are variables.
        let mut beginnings = Vec::new();
        if !self.meaning.grammar().has_precedence() && !has_variable_signs(self.plain.grammar().cfg()) {
            beginnings.push(self.plain.clone());
        }
        if beginnings.is_empty() || !self.best.grammar().is(self.plain.grammar()) {
            beginnings.push(self.best.clone());
        }
        for beginning in beginnings {
            let candidate = self.searched(beginning)?;
            if let Some(proof) = self.accept(candidate)? {
                return Ok(Some(proof));
            }
        }
        for passes in PREPARATIONS {
            let candidate = within_limits(self.prepared(passes), self.meter)?.flatten();
            if let Some(proof) = self.accept(candidate)? {
                return Ok(Some(proof));
            }
        }
        Ok(None)
    }

    /// Makes `candidate` the result, if it is proven unambiguous.
    fn accept(&mut self, candidate: Option<Pipeline>) -> Result<Option<Proof>> {
        let Some(candidate) = candidate else { return Ok(None) };
        let proof = self.proof_of(&candidate)?;
        if proof.is_some() {
            self.best = candidate;
        }
        Ok(proof)
    }

    /// The grammar after the edits that a search of the whole finds. A lexicon stays closed.
    fn searched(&self, mut pipeline: Pipeline) -> Result<Option<Pipeline>> {
        // A useless rule would tie the search to the languages of the variables in it.
        let cfg = pipeline.grammar().cfg();
        if useful_rules(cfg).contains(&false) {
            pipeline.run(Pass::Useless)?;
        }
        let mut workpiece = Workpiece::new(pipeline);
        let open = workpiece.neighbourhood(workpiece.start(), MAX_GROWTH * SMALL_SIZE, |_| true);
        if open.is_empty() {
            return Ok(None);
        }
        let whole = workpiece.excerpt(workpiece.start(), |var| open.contains(&var));
        let names = workpiece.terminal_names(&whole);
        let mut effort = Effort::THOROUGH;
        let Some(edits) = find_repair(&whole, &names, &mut effort, self.meter)? else { return Ok(None) };
        workpiece.apply(&whole, edits);
        Ok(Some(workpiece.finish()))
    }

    /// The grammar after `passes` and regrouping, or `None` if some pass has nothing to do.
    fn prepared(&self, passes: &[Pass]) -> Result<Option<Pipeline>> {
        let max_size = SPARE_SIZE + MAX_GROWTH * self.plain.grammar().cfg().size();
        let meter = self.meter.at_most_size(max_size);
        let mut pipeline = self.plain.clone().with_meter(&meter);
        for &pass in passes {
            if !has_work(pass, pipeline.grammar()) {
                return Ok(None);
            }
            pipeline.run(pass)?;
        }
        let grouped = regrouped(pipeline.grammar(), &pipeline, &meter)?;
        Ok(Some(grouped.unwrap_or(pipeline)))
    }

    /// Makes the fifth attempt. The repairs that were made stay, even if a limit ends it.
    fn repair_spots(&mut self) -> Result<()> {
        let mut workpiece = Workpiece::new(self.best.clone());
        let ending = merge_all_blanks(&mut workpiece, self.meter)
            .and_then(|()| sweep(&mut workpiece, &mut self.stuck, self.meter));
        self.best = workpiece.finish();
        ending
    }

    /// The stuck spots that no later repair has removed.
    fn remaining(&self) -> Vec<RemainingAmbiguity> {
        let grammar = self.best.grammar();
        let present = self.stuck.iter().filter(|spot| spot.is_in(grammar.cfg()));
        present.map(|spot| RemainingAmbiguity::of_spot(grammar, spot)).collect()
    }

    /// The verdict for a result that has two trees for `sentence`.
    fn refuted_by(&self, sentence: &[TermId]) -> RepairVerdict {
        let grammar = self.best.grammar();
        let form: Vec<Symbol> = sentence.iter().copied().map(Symbol::Term).collect();
        let remaining = vec![RemainingAmbiguity::of_form(grammar, grammar.cfg().start(), &form)];
        RepairVerdict::Unproven { remaining, limit: self.regrouping_limit }
    }

    /// Useful rules that are ambiguous exactly if the candidate is.
    fn rules_of(&self, candidate: &Pipeline) -> Result<Cfg> {
        Ok(with_one_word_of_each_class(&self.meaning.end().restrict(candidate.grammar().cfg(), self.meter)?))
    }

    /// A proof for the candidate, if a bounded amount of work finds one.
    fn proof_of(&self, candidate: &Pipeline) -> Result<Option<Proof>> {
        let rules = self.rules_of(candidate)?;
        if is_lalr(&rules, self.meter)? {
            return Ok(Some(ProofMethod::Lalr.proof()));
        }
        if Survey::first_clash(&rules, Effort::THOROUGH.survey_steps, self.meter)?.is_some() {
            return Ok(None);
        }
        quick_proof(&rules, self.meter)
    }
}

/// Whether some rule is `A → A B A`, where `B` may stand for operators of several levels.
fn has_variable_signs(cfg: &Cfg) -> bool {
    cfg.rules().any(|(_, rule)| {
        rule.is_symmetric() && matches!(rule.rhs[..], [_, Symbol::Var(sign), _] if sign != rule.lhs)
    })
}

/// Whether a grammar has any of the rules that a pass removes.
fn has_work(pass: Pass, grammar: &Grammar) -> bool {
    let mut rules = grammar.cfg().rules();
    match pass {
        Pass::Epsilon => rules.any(|(_, rule)| rule.rhs.is_empty()),
        Pass::Unit => rules.any(|(_, rule)| rule.unit().is_some()),
        _ => true,
    }
}
