//! Repairs: rewrites that keep the language, tried from the smallest change up until one is proven
//! unambiguous.

use super::regrouped;
use super::search::{Finding, decide};
use crate::analysis::trimmed;
use crate::base::prose::code;
use crate::base::{Budget, Diagnostic, Error, ErrorKind, Meter, Result};
use crate::grammar::{Grammar, Rule};
use crate::language::or_unknown;
use crate::transform::{Pass, Pipeline, Step, Transformed};

/// What may come before regrouping: nothing, or removing competing ε-rules, cycles, or both.
const PREPARATIONS: [&[Pass]; 4] =
    [&[], &[Pass::Epsilon], &[Pass::Unit, Pass::Useless], &[Pass::Epsilon, Pass::Unit, Pass::Useless]];

impl Grammar {
    /// A grammar of the same language that is proven unambiguous, with the steps that lead to it.
    ///
    /// Operators bind as declared, or else associate to the left with later alternatives binding
    /// tighter. An `else` goes to the nearest `if`. Competing ε-rules and cycles are removed.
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
    /// [`ErrorKind::Limit`] if some could be neither proven nor refuted within the budget.
    pub fn disambiguate(&self, budget: &Budget) -> Result<Transformed> {
        let meter = budget.start_search();
        let plain = Pipeline::new(self, true, &meter)?;
        let mut candidates = vec![plain.clone()];
        let (mut witness, mut is_open) = (None, false);
        for passes in PREPARATIONS {
            match or_unknown(rewritten(self, &plain, passes, &meter).map(Some))? {
                Some(found) => candidates.extend(found),
                None => is_open = true,
            }
        }
        let total = candidates.len();
        for (index, mut candidate) in candidates.into_iter().enumerate() {
            let grammar = candidate.grammar().clone();
            match decide(&trimmed(grammar.cfg()), &meter.slice(total - index))? {
                Finding::Proof(proof) => {
                    let reason = format!("It is unambiguous, by the proof {proof}: {}.", proof.reason());
                    candidate
                        .advance(Step::new("proof", "Prove the result unambiguous", grammar).saying(reason));
                    return Ok(candidate.finish());
                }
                Finding::Witness { sentence, .. } => {
                    witness = Some(code(&grammar.show_sentence(&sentence)));
                }
                Finding::Nothing(_) => is_open = true,
            }
        }
        meter.cancelled()?;
        Err(refusal(witness, is_open))
    }
}

/// The grammar after `passes` and regrouping. `None` if that is no different from an earlier attempt.
fn rewritten(
    original: &Grammar,
    plain: &Pipeline,
    passes: &[Pass],
    meter: &Meter,
) -> Result<Option<Pipeline>> {
    let mut pipeline = plain.clone();
    for &pass in passes {
        let has_rule =
            |wanted: fn(&Rule) -> bool| pipeline.grammar().cfg().rules().any(|(_, rule)| wanted(rule));
        let has_work = match pass {
            Pass::Epsilon => has_rule(|rule| rule.rhs.is_empty()),
            Pass::Unit => has_rule(|rule| rule.unit().is_some()),
            _ => true,
        };
        if !has_work {
            return Ok(None);
        }
        pipeline.run(pass)?;
    }
    if passes.is_empty() {
        return regrouped(original, plain, meter);
    }
    Ok(regrouped(pipeline.grammar(), &pipeline, meter)?.or(Some(pipeline)))
}

fn refusal(witness: Option<String>, is_open: bool) -> Error {
    let mut message = Diagnostic::error("no safe rewrite was found");
    if let Some(sentence) = witness {
        message.help(format!("{sentence} keeps two trees; `gramlab ambiguity` shows the cause"));
    }
    if is_open {
        message.help("some rewrite was neither proven nor refuted; `--timeout SECONDS` allows more time");
    } else {
        message.help("gramlab only regroups operators and optional tails, and removes ε-rules and cycles; a grammar of another shape may do, or none at all");
    }
    Error::new(if is_open { ErrorKind::Limit } else { ErrorKind::NoRepair }, message)
}
