//! Repairs a grammar one place at a time, so that the work grows with the number of its variables.
//!
//! Each variable is looked at together with its nearest neighbours. If that [excerpt](super::excerpt) has a
//! short sentence with two trees, variables are closed again as long as some such sentence is left. That gives
//! a *trouble spot*: a small excerpt in which every variable takes part in the ambiguity. The search repairs it,
//! or else the variable at which the trees part is *stuck*. A stuck variable stays closed from then on, so that
//! it does not hide the ambiguities around it. Last come the ambiguities whose parts lie further apart, which
//! short sentences of the whole grammar show.

use rustc_hash::FxHashSet;

use super::edits::merge_blanks;
use super::effort::Effort;
use super::excerpt::Excerpt;
use super::search::find_repair;
use super::survey::{Survey, is_lalr, with_one_word_of_each_class};
use super::workpiece::Workpiece;
use crate::analysis::{productive, trimmed};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Rule, Symbol, TermId, VarId};

/// The most symbols in the rules of a variable and its neighbours.
const NEIGHBOURHOOD_SIZE: usize = 150;

/// One repair can bring another ambiguity to light, so there must be an end to those around one variable.
const MAX_SPOTS_PER_VARIABLE: usize = 8;

/// The most spots that are taken from witnesses of the whole grammar.
const MAX_DISTANT_SPOTS: usize = 20;

/// The steps on word sets that go into finding a witness in a neighbourhood, and in the whole grammar.
const NEARBY_STEPS: u32 = 3000;
const DISTANT_STEPS: u32 = 100_000;

/// No repair is searched for a spot whose rules have more symbols.
const MAX_SPOT_SIZE: usize = 600;

/// A proof that fails is the dearest thing in a sweep, so only this many may.
const MAX_FAILED_PROOFS: usize = 10;

/// An ambiguity that no repair was found for, in the symbols of the whole grammar.
pub(super) struct StuckSpot {
    /// The rules at which the two trees part. They may be the same rule.
    pub(super) rules: [Rule; 2],
    /// A variable with two trees for `form`.
    pub(super) root: VarId,
    pub(super) form: Vec<Symbol>,
    /// All rules of the excerpt in which it was found.
    context: Vec<Rule>,
}

impl StuckSpot {
    /// Whether `cfg` still has this ambiguity for sure. A later repair around it may have removed it.
    pub(super) fn is_in(&self, cfg: &Cfg) -> bool {
        self.context.chunk_by(|a, b| a.lhs == b.lhs).all(|of_var| {
            let present: FxHashSet<&Rule> = cfg.rules_of(of_var[0].lhs).map(|(_, rule)| rule).collect();
            of_var.iter().all(|rule| present.contains(rule))
        })
    }
}

struct TroubleSpot {
    excerpt: Excerpt,
    /// A sentence of the excerpt with two trees.
    sentence: Vec<TermId>,
    /// The rules of the excerpt at which those part.
    rivals: [Rule; 2],
}

impl TroubleSpot {
    /// The spot for a shortest witness of `rules`, which are useful, and some of those of `excerpt`.
    fn among(excerpt: Excerpt, rules: &Cfg, steps: u32, meter: &Meter) -> Result<Option<Self>> {
        let Some(clash) = Survey::first_clash(rules, steps, meter)? else { return Ok(None) };
        Ok(Some(Self { excerpt, sentence: clash.sentence, rivals: clash.rules.map(|id| rules[id].clone()) }))
    }

    /// The variable at which the two trees part.
    fn parting(&self) -> VarId {
        self.excerpt.open[self.rivals[0].lhs.index()]
    }

    fn form(&self) -> Vec<Symbol> {
        self.sentence.iter().map(|term| self.excerpt.leaves[term.index()]).collect()
    }

    /// The symbols of the sentence, and the variables that derive something made of those alone.
    fn involved_symbols(&self) -> FxHashSet<Symbol> {
        let mut involved: FxHashSet<Symbol> = self.form().into_iter().collect();
        let productive = productive(&self.excerpt.rules_over(|leaf| involved.contains(&leaf)));
        for var in self.excerpt.cfg.vars().filter(|&var| productive.contains(var)) {
            involved.insert(Symbol::Var(self.excerpt.open[var.index()]));
        }
        involved
    }

    fn in_grammar(&self) -> StuckSpot {
        let excerpt = &self.excerpt;
        let in_grammar = |rule| excerpt.rule_in_grammar(rule, &excerpt.open);
        StuckSpot {
            rules: self.rivals.each_ref().map(in_grammar),
            root: excerpt.open[0],
            form: self.form(),
            context: excerpt.cfg.rules().map(|(_, rule)| in_grammar(rule)).collect(),
        }
    }
}

/// Keeps one of two neighbouring repetitions, in the whole grammar. Its parts can be far apart.
pub(super) fn merge_all_blanks(workpiece: &mut Workpiece, meter: &Meter) -> Result<()> {
    let whole = workpiece.excerpt(workpiece.start(), |_| true);
    let edits = merge_blanks(&whole.cfg, &whole.entries, meter)?;
    workpiece.apply(&whole, edits);
    Ok(())
}

/// Repairs what it can, and adds the rest to `stuck`. After an error, both hold what was done until then.
pub(super) fn sweep(workpiece: &mut Workpiece, stuck: &mut Vec<StuckSpot>, meter: &Meter) -> Result<()> {
    let vars = workpiece.useful_vars();
    let mut sweep =
        Sweep { workpiece, stuck, closed: FxHashSet::default(), failed_proofs: MAX_FAILED_PROOFS, meter };
    for (number, &var) in (1..).zip(&vars) {
        meter.report(format_args!("repairing around variable {number} of {}", vars.len()));
        for _ in 0..MAX_SPOTS_PER_VARIABLE {
            let Some(spot) = sweep.trouble_around(var)? else { break };
            sweep.repair(&spot)?;
        }
    }
    for _ in 0..MAX_DISTANT_SPOTS {
        let Some(spot) = sweep.trouble_anywhere()? else { break };
        sweep.repair(&spot)?;
    }
    Ok(())
}

struct Sweep<'a> {
    workpiece: &'a mut Workpiece,
    stuck: &'a mut Vec<StuckSpot>,
    /// The stuck variables.
    closed: FxHashSet<VarId>,
    /// How many more proofs may fail.
    failed_proofs: usize,
    meter: &'a Meter,
}

impl Sweep<'_> {
    fn repair(&mut self, spot: &TroubleSpot) -> Result<()> {
        if self.try_to_repair(&spot.excerpt)? {
            return Ok(());
        }
        // That a variable counts, or is regular, may show only when all below it is open.
        let root = spot.excerpt.open[0];
        let near = self.workpiece.neighbourhood(root, NEIGHBOURHOOD_SIZE, |var| !self.closed.contains(&var));
        let wider = self.workpiece.excerpt(root, |var| near.contains(&var));
        let is_self_contained = wider.leaves.iter().all(|leaf| leaf.term().is_some());
        if is_self_contained && wider.open.len() > spot.excerpt.open.len() && self.try_to_repair(&wider)? {
            return Ok(());
        }
        self.closed.insert(spot.parting());
        self.stuck.push(spot.in_grammar());
        Ok(())
    }

    /// Makes `excerpt` unambiguous, and tells whether that could be done.
    fn try_to_repair(&mut self, excerpt: &Excerpt) -> Result<bool> {
        if excerpt.cfg.size() > MAX_SPOT_SIZE {
            return Ok(false);
        }
        let allowed = self.failed_proofs.min(Effort::BRIEF.failed_proofs);
        let mut effort = Effort { failed_proofs: allowed, ..Effort::BRIEF };
        let names = self.workpiece.terminal_names(excerpt);
        let edits = find_repair(excerpt, &names, &mut effort, self.meter)?;
        self.failed_proofs -= allowed - effort.failed_proofs;
        let Some(edits) = edits else { return Ok(false) };
        self.workpiece.apply(excerpt, edits);
        Ok(true)
    }

    /// A trouble spot among the neighbours of `root`.
    fn trouble_around(&self, root: VarId) -> Result<Option<TroubleSpot>> {
        if self.closed.contains(&root) || !self.workpiece.has_rules(root) {
            return Ok(None);
        }
        let near = self.workpiece.neighbourhood(root, NEIGHBOURHOOD_SIZE, |var| !self.closed.contains(&var));
        if near.is_empty() {
            return Ok(None);
        }
        self.trouble_in(self.workpiece.excerpt(root, |var| near.contains(&var)), NEARBY_STEPS)
    }

    /// A trouble spot for a shortest witness of the whole grammar.
    fn trouble_anywhere(&self) -> Result<Option<TroubleSpot>> {
        let start = self.workpiece.start();
        if self.closed.contains(&start) {
            return Ok(None);
        }
        self.trouble_in(self.workpiece.excerpt(start, |var| !self.closed.contains(&var)), DISTANT_STEPS)
    }

    fn trouble_in(&self, excerpt: Excerpt, steps: u32) -> Result<Option<TroubleSpot>> {
        let rules = with_one_word_of_each_class(&excerpt.cfg);
        let is_near = rules.size() <= NEIGHBOURHOOD_SIZE;
        if is_near && is_lalr(&rules, self.meter)? {
            return Ok(None);
        }
        match TroubleSpot::among(excerpt, &rules, steps, self.meter)? {
            Some(spot) => self.narrowed(spot).map(Some),
            None => Ok(None),
        }
    }

    /// The spot with as few open variables as will do.
    fn narrowed(&self, mut spot: TroubleSpot) -> Result<TroubleSpot> {
        let involved = spot.involved_symbols();
        // Only the rules that the witness can use are surveyed, which makes each trial cheap.
        let smaller = |spot: &TroubleSpot, root: VarId, closing: Option<VarId>| {
            let open: FxHashSet<VarId> = spot.excerpt.open.iter().copied().collect();
            let is_open =
                |var| Some(var) != closing && open.contains(&var) && involved.contains(&Symbol::Var(var));
            let excerpt = self.workpiece.excerpt(root, is_open);
            let rules = trimmed(&excerpt.rules_over(|leaf| involved.contains(&leaf)));
            TroubleSpot::among(excerpt, &rules, Effort::BRIEF.survey_steps, self.meter)
        };
        let Some(inner) = smaller(&spot, spot.parting(), None)? else { return Ok(spot) };
        spot = inner;

        // The furthest variables are the likeliest to play no part.
        let candidates = spot.excerpt.open[1..].to_vec();
        for var in candidates.into_iter().rev() {
            if spot.excerpt.open.contains(&var)
                && let Some(without) = smaller(&spot, spot.excerpt.open[0], Some(var))?
            {
                spot = without;
            }
        }
        Ok(spot)
    }
}
