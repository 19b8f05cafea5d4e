//! The normal forms, and the search for a rule that keeps a grammar out of one.

use std::fmt;
use std::str::FromStr;

use rustc_hash::FxHashSet;

use super::predict::Ll1Predictions;
use crate::analysis::{is_left_recursive, left_recursion, nullable, useful_rules};
use crate::base::prose::{code, listed};
use crate::base::{Budget, Error, Result};
use crate::grammar::{Cfg, RuleId, Symbol};
use crate::transform::Pass;

/// A normal form of grammars.
///
/// A form that prescribes the shape of rules allows `S → ε` if no rule uses the start symbol `S`. Otherwise no
/// language with ε could have the form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// Chomsky's normal form: a right side is one terminal or two variables.
    Cnf,
    /// Greibach's normal form: a right side is a terminal followed only by variables.
    Gnf,
    /// Only the last symbol of a right side may be a variable.
    RightLinear,
    /// Only the first symbol of a right side may be a variable.
    LeftLinear,
    /// No right side is empty.
    NoEpsilon,
    /// No right side is one variable.
    NoUnit,
    /// Every rule takes part in a tree of some sentence.
    NoUseless,
    /// No variable derives a row of symbols that begins with itself.
    NoLeftRecursion,
    /// No two rules of a variable begin with the same symbol.
    LeftFactored,
    /// A terminal is always alone in its right side.
    NoMixed,
    /// No right side has more than two symbols.
    NoLong,
    /// No terminal predicts two useful rules of one variable.
    Ll1,
}

impl Form {
    /// All forms, in the order in which messages list them.
    pub const ALL: &[Self] = &[
        Self::Cnf,
        Self::Gnf,
        Self::RightLinear,
        Self::LeftLinear,
        Self::NoEpsilon,
        Self::NoUnit,
        Self::NoUseless,
        Self::NoLeftRecursion,
        Self::LeftFactored,
        Self::NoMixed,
        Self::NoLong,
        Self::Ll1,
    ];

    /// Returns the form's name, such as `no-unit`, which [`str::parse`] reads back.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cnf => "cnf",
            Self::Gnf => "gnf",
            Self::RightLinear => "right-linear",
            Self::LeftLinear => "left-linear",
            Self::NoEpsilon => "no-epsilon",
            Self::NoUnit => "no-unit",
            Self::NoUseless => "no-useless",
            Self::NoLeftRecursion => "no-left-recursion",
            Self::LeftFactored => "left-factored",
            Self::NoMixed => "no-mixed",
            Self::NoLong => "no-long",
            Self::Ll1 => "ll1",
        }
    }

    /// The forms that the result of a pass has.
    pub(crate) fn promised_by(pass: Pass) -> &'static [Self] {
        match pass {
            Pass::Epsilon => &[Self::NoEpsilon],
            Pass::Unit => &[Self::NoUnit],
            Pass::Useless => &[Self::NoUseless],
            Pass::Mixed => &[Self::NoMixed],
            Pass::Long => &[Self::NoLong],
            Pass::Cnf => &[Self::Cnf, Self::NoUseless],
            Pass::Gnf => &[Self::Gnf],
            Pass::LeftRecursion => &[Self::NoLeftRecursion],
            Pass::LeftFactor => &[Self::LeftFactored],
            Pass::Ll1 => &[Self::Ll1],
        }
    }

    /// Whether a report lists the form. It leaves out the steps on the way to Chomsky's, and has LL(1) as a class.
    pub(super) fn is_listed(self) -> bool {
        !matches!(self, Self::NoMixed | Self::NoLong | Self::Ll1)
    }

    /// What is wrong with a rule that breaks the form, as the end of a sentence about that rule.
    pub(crate) fn complaint(self) -> &'static str {
        match self {
            Self::Cnf => "has neither one terminal nor two variables",
            Self::Gnf => "is not one terminal followed by variables",
            Self::RightLinear => "has a variable before its last symbol",
            Self::LeftLinear => "has a variable after its first symbol",
            Self::NoEpsilon => "is empty",
            Self::NoUnit => "is a unit rule",
            Self::NoUseless => "takes part in no sentence",
            Self::NoLeftRecursion => "is left-recursive",
            Self::LeftFactored => "begins like an earlier rule of its variable",
            Self::NoMixed => "has a terminal beside another symbol",
            Self::NoLong => "has more than two symbols",
            Self::Ll1 => "is predicted by the same lookahead as an earlier rule of its variable",
        }
    }

    pub(crate) fn holds(self, cfg: &Cfg) -> bool {
        self.broken_by(cfg).is_none()
    }

    /// The first rule that keeps the grammar out of this form.
    pub(crate) fn broken_by(self, cfg: &Cfg) -> Option<RuleId> {
        match self {
            Self::Cnf => misshapen(cfg, is_chomsky),
            Self::Gnf => misshapen(cfg, is_greibach),
            Self::RightLinear => misshapen(cfg, is_right_linear),
            Self::LeftLinear => misshapen(cfg, is_left_linear),
            Self::NoEpsilon => misshapen(cfg, |rhs| !rhs.is_empty()),
            Self::NoUnit => misshapen(cfg, |rhs| !matches!(rhs, [Symbol::Var(_)])),
            Self::NoUseless => useful_rules(cfg).iter().position(|is_useful| !is_useful).map(RuleId::new),
            Self::NoLeftRecursion => left_recursive(cfg),
            Self::LeftFactored => unfactored(cfg),
            Self::NoMixed => misshapen(cfg, |rhs| rhs.len() == 1 || are_variables(rhs)),
            Self::NoLong => misshapen(cfg, |rhs| rhs.len() <= 2),
            Self::Ll1 => unpredictable(cfg),
        }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Form {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        if let Some(&form) = Self::ALL.iter().find(|form| form.name().eq_ignore_ascii_case(name)) {
            return Ok(form);
        }
        let names = listed(Self::ALL, "and", usize::MAX);
        Err(Error::invalid(format!("there is no form {}; the forms are {names}", code(name))))
    }
}

/// The first rule whose right side lacks a shape, other than the one ε-rule that every form allows.
fn misshapen(cfg: &Cfg, has_shape: fn(&[Symbol]) -> bool) -> Option<RuleId> {
    let may_start_be_empty = !cfg.uses(cfg.start());
    for (id, rule) in cfg.rules() {
        let is_excused = rule.rhs.is_empty() && rule.lhs == cfg.start() && may_start_be_empty;
        if !is_excused && !has_shape(&rule.rhs) {
            return Some(id);
        }
    }
    None
}

fn are_variables(symbols: &[Symbol]) -> bool {
    symbols.iter().all(|symbol| symbol.var().is_some())
}

fn is_chomsky(rhs: &[Symbol]) -> bool {
    matches!(rhs, [Symbol::Term(_)] | [Symbol::Var(_), Symbol::Var(_)])
}

fn is_greibach(rhs: &[Symbol]) -> bool {
    matches!(rhs, [Symbol::Term(_), rest @ ..] if are_variables(rest))
}

fn is_right_linear(rhs: &[Symbol]) -> bool {
    let [before_last @ .., _] = rhs else { return true };
    before_last.iter().all(|symbol| symbol.term().is_some())
}

fn is_left_linear(rhs: &[Symbol]) -> bool {
    let [_, after_first @ ..] = rhs else { return true };
    after_first.iter().all(|symbol| symbol.term().is_some())
}

/// The first rule with a left corner that leads back to the rule's own variable.
fn left_recursive(cfg: &Cfg) -> Option<RuleId> {
    let nullable = nullable(cfg);
    let components = left_recursion(cfg, &nullable);
    cfg.rules().find(|(_, rule)| is_left_recursive(rule, &nullable, &components)).map(|(id, _)| id)
}

/// The first rule that begins with the same symbol as an earlier rule of its variable.
fn unfactored(cfg: &Cfg) -> Option<RuleId> {
    let mut beginnings = FxHashSet::default();
    for (id, rule) in cfg.rules() {
        let is_new = beginnings.insert((rule.lhs, rule.rhs.first()));
        if !is_new {
            return Some(id);
        }
    }
    None
}

/// A rule that shares a cell of the LL(1) table with an earlier one. A grammar whose table passes the default
/// budget is not known to have one.
fn unpredictable(cfg: &Cfg) -> Option<RuleId> {
    let predictions = Ll1Predictions::new(cfg, &Budget::new().start()).ok()?;
    let mut cells = cfg.vars().flat_map(|var| predictions.row(var).into_values());
    let second = cells.find_map(|rules| rules.get(1).copied())?;
    // The table numbers only the useful rules.
    cfg.rules().find(|&(_, rule)| *rule == predictions.cfg[second]).map(|(id, _)| id)
}
