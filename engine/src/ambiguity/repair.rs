//! Repairs: rewrites that keep the language, tried from the smallest change up until one is proven
//! unambiguous.

use super::overlap::OverlapDoubt;
use super::proof::by_settled_table;
use super::regroup::regrouped;
use super::search::{Decision, decide};
use crate::base::prose::code;
use crate::base::{Budget, Diagnostic, Error, ErrorKind, Limit, Meter, Result, Setting};
use crate::grammar::{Grammar, Model};
use crate::language::{Proof, or_unknown};
use crate::meaning::Meaning;
use crate::transform::{Pass, Pipeline, Step, Transformed};

/// What may come before regrouping: nothing, or removing competing ε-rules, cycles, or both.
const PREPARATIONS: [&[Pass]; 4] =
    [&[], &[Pass::Epsilon], &[Pass::Unit, Pass::Useless], &[Pass::Epsilon, Pass::Unit, Pass::Useless]];

impl Grammar {
    /// A grammar of the same language that is proven unambiguous, with the steps that lead to it.
    ///
    /// Operators bind as declared, or else associate to the left with later alternatives binding
    /// tighter. An `else` goes to the nearest `if`. Competing ε-rules and cycles are removed.
    /// If the language is empty, or the start symbol leaves rules out, the result has a warning that says so.
    ///
    /// ```
    /// let grammar: gramlab::Grammar = "E -> E+E | E*E | (E) | a".parse()?;
    /// let repaired = grammar.disambiguate(&gramlab::Budget::new())?;
    /// assert_eq!(repaired.grammar().to_string(), "E -> E+T | T\nT -> T*F | F\nF -> (E) | a\n");
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// With [`ErrorKind::NoRepair`] if each rewrite leaves an ambiguous sentence, and with
    /// [`ErrorKind::Limit`] if some rewrite could be neither proven nor refuted within the budget.
    pub fn disambiguate(&self, budget: &Budget) -> Result<Transformed> {
        let meter = budget.start_search();
        let meaning = Meaning::new(self, &meter)?;
        if let Some(doubt) = OverlapDoubt::of(self, meaning.rules(), &meter)? {
            let message =
                Diagnostic::error("no rewrite of the rules can rule out two tokenizations of one text");
            return Err(Error::new(ErrorKind::NoRepair, message.with_help(doubt.reason(self))));
        }
        let plain = Pipeline::new(self, true, &meter)?;
        if let Some(proof) = by_settled_table(&meaning) {
            return Ok(conclude(plain, &proof, &meaning));
        }

        // Whether a limit has kept some rewrite from being made or decided.
        let mut is_open = false;
        let mut candidates = vec![plain.clone()];
        for passes in PREPARATIONS {
            match or_unknown(rewritten(self, &plain, passes, &meter).map(Some))? {
                Some(Some(candidate)) => candidates.push(candidate),
                Some(None) => {}
                None => is_open = true,
            }
        }

        let mut last_witness = None;
        let total = candidates.len();
        for (index, candidate) in candidates.into_iter().enumerate() {
            let rules = meaning.end().restrict(candidate.grammar().cfg(), &meter)?;
            // Each candidate gets an equal share of the time that the earlier ones have left.
            match decide(&rules, &meter.slice(total - index))? {
                Decision::Unambiguous(proof) => return Ok(conclude(candidate, &proof, &meaning)),
                Decision::Ambiguous { sentence, .. } => last_witness = Some(self.show_sentence(&sentence)),
                Decision::Undecided(_) => is_open = true,
            }
        }
        meter.cancelled()?;
        Err(refusal(last_witness.as_deref(), is_open))
    }
}

/// The grammar after `passes` and regrouping. `None` if that is no different from an earlier attempt.
fn rewritten(
    original: &Grammar,
    plain: &Pipeline,
    passes: &[Pass],
    meter: &Meter,
) -> Result<Option<Pipeline>> {
    if passes.is_empty() {
        return regrouped(original, plain, meter);
    }
    let mut pipeline = plain.clone();
    for &pass in passes {
        if !has_work(pass, pipeline.grammar()) {
            return Ok(None);
        }
        pipeline.run(pass)?;
    }
    let regrouped = regrouped(pipeline.grammar(), &pipeline, meter)?;
    Ok(Some(regrouped.unwrap_or(pipeline)))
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

/// Ends the working with the proof, and says what the proof does not cover.
fn conclude(mut candidate: Pipeline, proof: &Proof, original: &Meaning) -> Transformed {
    let mut warnings = original.parser().resolved().losses(original.parser().grammar());
    if let Some(remark) = original.coverage().remark("the grammar") {
        let warning = Diagnostic::warning("the proof of unambiguity does not cover every rule");
        warnings.push(warning.with_help(remark));
    }
    let result = Model { warnings, ..candidate.grammar().model().clone() }.into();
    let reason = format!("It is unambiguous, by the proof {proof}: {}.", proof.reason());
    candidate.advance(Step::new("proof", "Prove the result unambiguous", result).saying(reason));
    candidate.finish()
}

fn refusal(witness: Option<&str>, is_open: bool) -> Error {
    let mut message = Diagnostic::error("no safe rewrite was found");
    if let Some(sentence) = witness {
        let fact = format!("{} keeps two trees; ", code(sentence));
        message.suggest(&fact, Setting::AmbiguitySearch, " shows the cause");
    }
    if is_open {
        let fact = "some rewrite was neither proven nor refuted; ";
        message.suggest(fact, Setting::Limit(Limit::Time), " allows more time");
        return Error::new(ErrorKind::Limit, message);
    }
    message.help(
        "gramlab only regroups operators and optional tails, and removes ε-rules and cycles; the language \
         may still have an unambiguous grammar of another shape",
    );
    Error::new(ErrorKind::NoRepair, message)
}
