//! Precedence, as a rewrite from grammar to grammar. The backends know nothing of it.
//!
//! The *left edge* of a tree is the path from its root through each first child, and the *right edge* is the
//! path through each last child that is not empty. A declaration forbids certain rules on the edges of
//! certain subtrees. With `*` above `+`, no sum may stand on the right edge of a product's left operand, or
//! on the left edge of its right operand. Such a restriction is a *ban*. A second kind of ban forbids a rule
//! to end just before a certain terminal. Empty children are passed over on the right because a rule still
//! ends before that terminal if only empty children lie between them.
//!
//! Bans come from *levels*, which are Yacc's `%left` lines, and from *ranks*, which are ANTLR's order of
//! alternatives: an earlier one binds tighter. Levels express a restriction on a right edge by the second
//! kind of ban. In a Bison file, and under `%lalr`, the levels drop moves from the LALR(1) table, and the
//! bans say exactly which trees need those moves. In any other grammar they give only the bans that hold in
//! every state.
//!
//! The steps, for `E → E+E | E*E | a` with `%left '+'` and then `%left '*'`:
//!
//! | Module | Step | Result |
//! |---|---|---|
//! | [`bans`], [`yacc`] | find the bans that ranks and levels mean | no `E+E` ends just before a `*`, … |
//! | [`contexts`], [`copies`] | find them for a Bison file | the same, but a rule may get a copy for some states |
//! | [`variants`], [`edges`], [`marks`] | split each variable by the bans that it is under | an `E` without sums, … |
//! | [`layers`], [`partition`] | merge what is the same | `E → E+T \| T`, `T → T*F \| F`, `F → a` |
//!
//! A rule such as `E → E ('+' | '*') E` is first [opened](OpenGroups) into one rule for each operator, and
//! [`groups`] undoes that at the end.
//!
//! Invariant: the trees of the result are the user's trees that obey every ban, one for one. A variant of a
//! variable has just those of its rules that its bans allow, and hands the bans on to the children on that
//! edge. So by induction on height it derives exactly the allowed trees, and a tree decides which variant
//! each of its nodes is. The unit rules that `layers` adds make no node when a tree is read back.

mod bans;
mod contexts;
mod copies;
mod edges;
mod groups;
mod layers;
mod marks;
mod partition;
mod variants;
mod yacc;

pub(crate) use bans::Bans;
use contexts::ContextClasses;
use copies::RuleCopies;

use crate::analysis::lr::{LalrAutomaton, SettledTable};
use crate::analysis::{OpenGroups, with_action_variables, with_open_groups};
use crate::base::{Diagnostic, Meter, Result};
pub(crate) use crate::grammar::Resolved;
use crate::grammar::{Cfg, Grammar, Model};

impl Resolved {
    /// Applies the precedence that `grammar` declares.
    pub(crate) fn new(grammar: &Grammar, meter: &Meter) -> Result<Self> {
        Self::reusing(grammar, None, meter)
    }

    /// The same for a caller who may have the automaton of `grammar` already.
    pub(crate) fn reusing(grammar: &Grammar, lalr: Option<&LalrAutomaton>, meter: &Meter) -> Result<Self> {
        let Some(open) = OpenGroups::new(grammar) else {
            return DeclaredSplit::new(grammar, Bans::default(), lalr, meter)?.finish(grammar.cfg(), meter);
        };
        let mut declared = DeclaredSplit::new(&open.grammar, Bans::default(), None, meter)?;
        declared.warnings.extend(open.warnings(grammar));
        if declared.variants.is_none() {
            return declared.finish(grammar.cfg(), meter);
        }
        let opened = declared.finish(open.grammar.cfg(), meter)?;
        let closed = groups::close(&open, grammar.cfg(), &opened);
        Ok(Self { warnings: opened.warnings, is_deterministic: opened.is_deterministic, ..closed })
    }

    /// Keeps the trees of `cfg` that obey `bans`.
    pub(crate) fn under(cfg: &Cfg, bans: &Bans, meter: &Meter) -> Result<Self> {
        if bans.is_empty() {
            return Ok(Self::unchanged(cfg));
        }
        let split = variants::split(cfg, bans, meter)?;
        layers::simplify(&split, cfg.var_count(), meter)
    }

    /// Keeps only trees that obey both `bans` and the precedence of `grammar`, whose groups must be open.
    pub(crate) fn under_declared_and(grammar: &Grammar, bans: Bans, meter: &Meter) -> Result<Self> {
        DeclaredSplit::new(grammar, bans, None, meter)?.finish(grammar.cfg(), meter)
    }
}

/// Whether the levels of `grammar` are known to leave the same trees in a Bison file as they do here.
pub(crate) fn means_the_same_in_bison(grammar: &Grammar, meter: &Meter) -> Result<bool> {
    let model = grammar.model();
    if model.has_lalr_precedence || model.levels.is_empty() {
        return Ok(true);
    }
    let here = with_open_groups(grammar);
    let in_bison = Model { has_lalr_precedence: true, ..here.model().clone() }.into();
    let variants_of = |grammar: &Grammar| -> Result<Resolved> {
        let declared = DeclaredSplit::new(grammar, Bans::default(), None, meter)?;
        Ok(declared.variants.unwrap_or_else(|| Resolved::unchanged(grammar.cfg())))
    };
    layers::have_equal_starts(&variants_of(&here)?, &variants_of(&in_bison)?, meter)
}

/// A grammar's variables, split by its precedence and not yet merged again.
#[derive(Default)]
struct DeclaredSplit {
    /// This is `None` if nothing is banned.
    variants: Option<Resolved>,
    warnings: Vec<Diagnostic>,
    is_deterministic: bool,
}

impl DeclaredSplit {
    /// Splits by the ranks and levels of `grammar`, and by the further `bans`. Operators in a group count
    /// only once it is [open](OpenGroups). `lalr` is the automaton of `grammar`, if that is at hand.
    fn new(grammar: &Grammar, mut bans: Bans, lalr: Option<&LalrAutomaton>, meter: &Meter) -> Result<Self> {
        bans.rank(grammar.cfg(), |rule| grammar.notes(rule).rank, meter)?;
        let model = grammar.model();
        if model.levels.is_empty() {
            return Self::by_bans(grammar.cfg(), &bans, meter);
        }

        let tabled = if model.has_lalr_precedence { with_action_variables(grammar) } else { grammar.clone() };
        let lalr = match lalr {
            Some(lalr) if tabled.is(grammar) => lalr,
            _ => &LalrAutomaton::new(tabled.cfg(), meter)?,
        };
        if !model.has_lalr_precedence {
            let warning = yacc::add_bans(grammar, lalr, &mut bans, meter)?;
            let warnings = warning.into_iter().collect();
            return Ok(Self { warnings, ..Self::by_bans(grammar.cfg(), &bans, meter)? });
        }

        let table = SettledTable::new(&tabled, lalr, meter)?;
        let is_deterministic = !table.has_conflict;
        if table.dropped.is_empty() {
            return Ok(Self { is_deterministic, ..Self::by_bans(grammar.cfg(), &bans, meter)? });
        }
        let contexts = ContextClasses::new(tabled.cfg(), lalr, &table, meter)?;
        let mut copies = RuleCopies::new(tabled.cfg(), grammar.cfg().var_count(), &contexts, meter)?;
        copies.add_bans(&bans);
        let variants = copies.restore(&variants::split(&copies.cfg, &copies.bans, meter)?);
        Ok(Self { variants: Some(variants), warnings: Vec::new(), is_deterministic })
    }

    fn by_bans(cfg: &Cfg, bans: &Bans, meter: &Meter) -> Result<Self> {
        if bans.is_empty() {
            return Ok(Self::default());
        }
        Ok(Self { variants: Some(variants::split(cfg, bans, meter)?), ..Self::default() })
    }

    /// Merges the equal variants of the variables of `cfg`, and makes layers of the others.
    fn finish(self, cfg: &Cfg, meter: &Meter) -> Result<Resolved> {
        let resolved = match &self.variants {
            Some(variants) => layers::simplify(variants, cfg.var_count(), meter)?,
            None => Resolved::unchanged(cfg),
        };
        Ok(Resolved { warnings: self.warnings, is_deterministic: self.is_deterministic, ..resolved })
    }
}
