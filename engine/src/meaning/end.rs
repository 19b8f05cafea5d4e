//! The end of the input as a terminal: ANTLR's `EOF`, Bison's token 0, and `%eof`.
//!
//! It consumes no text. It can match only after the last token, and there any number of times. To the rules
//! it is a terminal like any other, so they also derive sentences such as `a EOF b`, which no input is.
//! [`EndOfInput::restrict`] takes those away, by intersecting the grammar with `other* EOF*`.
//!
//! Each variable gets three variants, by where its stretch of the sentence lies: before the first `EOF`,
//! around it, or after it. A rule of the middle variant chooses the symbol that holds the first `EOF`:
//!
//! ```text
//! lines → line lines | ε          lines.around → line.around lines.after | line.before lines.around
//! line  → a ; | a EOF             lines.before → line.before lines.before | ε       lines.after → ε
//!                                 line.before  → a ;        line.around → a EOF
//! ```
//!
//! A tree determines where its first `EOF` is, so the trees that remain keep their number.
//!
//! Cost: besides its copies for before and after, a rule is copied once for each of its symbols that can
//! derive the end terminal.

use std::cmp::Ordering;

use super::traced::TracedRules;
use crate::analysis::{productive, trimmed};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Grammar, Rule, Symbol, TermId, TermKind, VarId};

/// A grammar's end terminal, if it has one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EndOfInput(Option<TermId>);

/// Where a stretch of a sentence lies, seen from the first end terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum EndSide {
    /// It has no end terminal.
    Before,
    /// It has the first end terminal, and nothing but end terminals after that.
    Around,
    /// It has nothing but end terminals.
    After,
}

impl EndSide {
    const COUNT: usize = 3;

    /// The side of the symbol at `position`, in a rule whose symbol at `first_end` has the first end terminal.
    fn at(position: usize, first_end: usize) -> Self {
        match position.cmp(&first_end) {
            Ordering::Less => Self::Before,
            Ordering::Equal => Self::Around,
            Ordering::Greater => Self::After,
        }
    }
}

impl EndOfInput {
    pub(crate) fn of(grammar: &Grammar) -> Self {
        Self(grammar.cfg().terms().find(|&term| grammar.terminal(term).kind == TermKind::End))
    }

    pub(crate) fn is(self, term: TermId) -> bool {
        self.0 == Some(term)
    }

    /// The useful rules for those sentences of `cfg` in which no other terminal follows the end terminal.
    pub(crate) fn restrict(self, cfg: &Cfg, meter: &Meter) -> Result<Cfg> {
        if self.0.is_none() {
            return Ok(trimmed(cfg));
        }
        let origins = vec![None; cfg.rule_count()];
        Ok(self.restrict_traced(&TracedRules { cfg: cfg.clone(), origins }, meter)?.cfg)
    }

    /// Does what [`restrict`](Self::restrict) does. Each copy of a rule keeps the rule's origin.
    pub(crate) fn restrict_traced(self, traced: &TracedRules, meter: &Meter) -> Result<TracedRules> {
        let traced = traced.trimmed();
        let Some(end) = self.0 else { return Ok(traced) };
        let cfg = &traced.cfg;
        let variants = EndVariants { end, vars: cfg.var_count(), derives_end: derives(cfg, end) };

        let mut rules = Vec::new();
        let mut origins = Vec::new();
        let mut size = 0;
        for (id, rule) in cfg.rules() {
            for side in [EndSide::Before, EndSide::After] {
                if let Some(variant) = variants.rule(rule, side, |_| side) {
                    rules.push(variant);
                }
            }
            for first_end in 0..rule.rhs.len() {
                if variants.symbol(rule.rhs[first_end], EndSide::Around).is_none() {
                    continue;
                }
                size += rule.rhs.len();
                meter.size("the grammar with the end of the input applied", size)?;
                let side_at = |position| EndSide::at(position, first_end);
                if let Some(variant) = variants.rule(rule, EndSide::Around, side_at) {
                    rules.push(variant);
                }
            }
            origins.resize(rules.len(), traced.origins[id.index()]);
        }

        // A whole sentence has an end terminal or has none. A new start symbol is needed only if both occur.
        let top = VarId::new(EndSide::COUNT * variants.vars);
        let with_start = |start, rules| Cfg::new(cfg.term_count(), top.index() + 1, start, rules);
        let productive = productive(&with_start(top, rules.clone()));
        let mut starts =
            vec![variants.var(cfg.start(), EndSide::Before), variants.var(cfg.start(), EndSide::Around)];
        starts.retain(|&start| productive.contains(start));
        if let [start] = starts[..] {
            return Ok(TracedRules { cfg: with_start(start, rules), origins }.trimmed());
        }
        rules.extend(starts.into_iter().map(|start| Rule::new(top, [Symbol::Var(start)])));
        origins.resize(rules.len(), None);
        Ok(TracedRules { cfg: with_start(top, rules), origins }.trimmed())
    }

    /// The variable of `cfg` that a variable of its [`restrict`](Self::restrict)ed rules stands for.
    pub(super) fn origin(var: VarId, cfg: &Cfg) -> VarId {
        let is_new_start = var.index() == EndSide::COUNT * cfg.var_count();
        if is_new_start { cfg.start() } else { VarId::new(var.index() % cfg.var_count()) }
    }

    /// The same rules with the end terminal left out.
    pub(crate) fn erase(self, cfg: &Cfg) -> Cfg {
        let mut rules = cfg.to_rules();
        for rule in &mut rules {
            rule.rhs.retain(|symbol| symbol.term().is_none_or(|term| !self.is(term)));
        }
        cfg.with_rules(rules)
    }

    /// Rules for listing inputs. `a`, `a EOF` and `a EOF EOF` are one input, so they become one sentence,
    /// which has the trees of all three. It is `a EOF` if no sentence of the restricted `cfg` can do without
    /// the end terminal, since that is how such a grammar's author writes it, and `a` otherwise.
    pub(crate) fn at_most_once(self, cfg: &Cfg) -> Cfg {
        let Some(end) = self.0 else { return cfg.clone() };
        let mut without_end = cfg.to_rules();
        without_end.retain(|rule| !rule.rhs.contains(&Symbol::Term(end)));
        let can_do_without = productive(&cfg.with_rules(without_end)).contains(cfg.start());
        let erased = self.erase(cfg);
        if can_do_without {
            return erased;
        }
        trimmed(&erased.with_new_start([vec![Symbol::Var(cfg.start()), Symbol::Term(end)]]))
    }
}

/// Numbers the three variants of each variable. The variants `Before` keep the variables' own numbers.
struct EndVariants {
    end: TermId,
    vars: usize,
    derives_end: Vec<bool>,
}

impl EndVariants {
    fn var(&self, var: VarId, side: EndSide) -> VarId {
        VarId::new(side as usize * self.vars + var.index())
    }

    /// The variant of a symbol, or `None` if it cannot lie on that side.
    fn symbol(&self, symbol: Symbol, side: EndSide) -> Option<Symbol> {
        match symbol {
            Symbol::Term(term) if (term == self.end) == (side == EndSide::Before) => None,
            Symbol::Term(_) => Some(symbol),
            Symbol::Var(var) if side == EndSide::Around && !self.derives_end[var.index()] => None,
            Symbol::Var(var) => Some(Symbol::Var(self.var(var, side))),
        }
    }

    /// The variant of a rule for one side, with each symbol on the side that `side_at` gives its position.
    fn rule(&self, rule: &Rule, side: EndSide, side_at: impl Fn(usize) -> EndSide) -> Option<Rule> {
        let mut rhs = Vec::with_capacity(rule.rhs.len());
        for (position, &symbol) in rule.rhs.iter().enumerate() {
            rhs.push(self.symbol(symbol, side_at(position))?);
        }
        Some(Rule::new(self.var(rule.lhs, side), rhs))
    }
}

/// For each variable, whether `term` occurs in something that it derives.
fn derives(cfg: &Cfg, term: TermId) -> Vec<bool> {
    let mut users = vec![Vec::new(); cfg.var_count()];
    let mut pending = Vec::new();
    for (_, rule) in cfg.rules() {
        for var in rule.vars() {
            users[var.index()].push(rule.lhs);
        }
        if rule.rhs.contains(&Symbol::Term(term)) {
            pending.push(rule.lhs);
        }
    }
    let mut derives = vec![false; cfg.var_count()];
    while let Some(var) = pending.pop() {
        if !derives[var.index()] {
            derives[var.index()] = true;
            pending.extend(&users[var.index()]);
        }
    }
    derives
}
