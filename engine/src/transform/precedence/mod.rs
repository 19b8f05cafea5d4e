//! Precedence, as a rewrite from grammar to grammar. The backends know nothing of it.
//!
//! A declaration forbids certain rules on the edges of certain subtrees. With `*` above `+`, no sum
//! may stand on the right edge of a product's left operand, or on the left edge of its right one.
//! [`bans`] and [`yacc`] derive these, [`variants`] splits each variable by the bans that it is under, and
//! [`layers`] merges what is the same, which leaves the textbook's `E → E+T | T`.

mod bans;
mod layers;
mod variants;
mod yacc;

pub(crate) use bans::Bans;

use crate::base::{Diagnostic, Meter, Result};
use crate::grammar::{Cfg, Grammar, RuleId, VarId};

/// A grammar whose trees are those of the user's that precedence allows, one for one.
#[derive(Debug)]
pub(crate) struct Resolved {
    /// Over the user's terminals. The user's variables keep their numbers.
    pub(crate) cfg: Cfg,
    /// For each variable, the user's variable that it is a variant of.
    pub(crate) var_origins: Vec<VarId>,
    /// For each rule, the user's rule. A unit rule between two variants has none, and makes no node.
    pub(crate) rule_origins: Vec<Option<RuleId>>,
    /// The declarations that could not be honoured.
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Resolved {
    pub(crate) fn new(grammar: &Grammar, meter: &Meter) -> Result<Self> {
        let (bans, warnings) = Bans::declared(grammar, meter)?;
        Ok(Self { warnings, ..Self::under(grammar.cfg(), &bans, meter)? })
    }

    pub(crate) fn under(cfg: &Cfg, bans: &Bans, meter: &Meter) -> Result<Self> {
        if bans.is_empty() {
            let (var_origins, rule_origins) =
                (cfg.vars().collect(), cfg.rules().map(|(id, _)| Some(id)).collect());
            return Ok(Self { cfg: cfg.clone(), var_origins, rule_origins, warnings: Vec::new() });
        }
        layers::simplify(&variants::split(cfg, bans, meter)?, cfg.var_count(), meter)
    }
}
