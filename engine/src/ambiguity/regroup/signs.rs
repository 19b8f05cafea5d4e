//! The *sign* of an operator is what stands beside its operands: the `+` of `E → E+E`.
//!
//! A sign may stand in a variable of its own, as in `E → E O E` with `O → + | *`. One rule has one level, so
//! such a variable is first split by the levels of its terminals: `E → E O₁ E | E O₂ E`, `O₁ → +`, `O₂ → *`.
//! That keeps the trees one for one, and each node keeps its children.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use crate::analysis::lr::Yacc;
use crate::grammar::{Cfg, Grammar, Model, Notes, Rank, Rule, RuleId, Symbol, TermId, VarId, Variable};
use crate::transform::FreshNames;

/// The familiar operators, the loosest first, in lower case. A prefix operator has `_` for its operand.
const USUAL_LEVELS: [&[&str]; 8] = [
    &["or", "||", "∨"],
    &["and", "&&", "∧"],
    &["not_", "¬_"],
    &["=", "==", "!=", "<>", "≠", "<", "<=", "≤", ">", ">=", "≥"],
    &["+", "-", "−", "plus", "minus"],
    &["*", "/", "%", "×", "÷", "·", "∗", "times", "div", "mod"],
    &["+_", "-_", "−_", "plus_", "minus_", "!_"],
    &["^", "**", "↑"],
];

/// A variable of signs is looked into only if it has this many symbols at most, with the variables in it.
const MAX_SIGNS: usize = 1000;

/// The sign of an infix or a prefix operator.
pub(super) struct Sign {
    /// Its terminals, such as `<` and `=`. For a variable of signs, this is the first of them.
    terms: Vec<TermId>,
    is_prefix: bool,
}

impl Sign {
    pub(super) fn of(cfg: &Cfg, rule: &Rule) -> Option<Self> {
        let symbols = beside_operands(rule)?;
        let terms = match *symbols {
            [Symbol::Var(var)] => vec![*signs_in(cfg, var)?.first()?],
            _ => symbols.iter().map(|symbol| symbol.term()).collect::<Option<_>>()?,
        };
        Some(Self { terms, is_prefix: !rule.begins_open() })
    }
}

/// The `α` of `A → A α A` or `A → α A`.
fn beside_operands(rule: &Rule) -> Option<&[Symbol]> {
    if !rule.ends_open() {
        return None;
    }
    Some(&rule.rhs[usize::from(rule.begins_open())..rule.rhs.len() - 1])
}

/// The sentences of `var`, if each is one terminal, and each has one tree.
fn signs_in(cfg: &Cfg, var: VarId) -> Option<Vec<TermId>> {
    let mut seen = IndexSet::<Symbol, FxBuildHasher>::from_iter([Symbol::Var(var)]);
    let mut done = 0;
    while let Some(&symbol) = seen.get_index(done) {
        done += 1;
        let Symbol::Var(var) = symbol else { continue };
        for (_, rule) in cfg.rules_of(var) {
            if rule.rhs.len() != 1 || !seen.insert(rule.rhs[0]) || seen.len() > MAX_SIGNS {
                return None;
            }
        }
    }
    Some(seen.into_iter().filter_map(Symbol::term).collect())
}

/// What is known of each terminal as a sign.
pub(super) struct SignBook<'a> {
    /// A terminal beyond the end of this list has no name.
    names: &'a [&'a str],
    yacc: Option<Yacc<'a>>,
}

impl<'a> SignBook<'a> {
    pub(super) fn new(names: &'a [&'a str], yacc: Option<Yacc<'a>>) -> Self {
        Self { names, yacc }
    }

    pub(super) fn declared_rank(&self, sign: &Sign) -> Option<Rank> {
        self.yacc.as_ref()?.rank_of(*sign.terms.last()?)
    }

    /// The level that mathematics and most programming languages give a sign. A higher one binds tighter.
    pub(super) fn usual_level(&self, sign: &Sign) -> Option<usize> {
        let mut spelling = String::new();
        for term in &sign.terms {
            spelling += &self.names.get(term.index())?.to_lowercase();
        }
        if sign.is_prefix {
            spelling.push('_');
        }
        USUAL_LEVELS.iter().position(|level| level.contains(&spelling.as_str()))
    }

    /// The signs that share a level when they are infix, level by level. All unfamiliar ones share one.
    fn by_level(&self, terms: &[TermId]) -> Vec<Vec<TermId>> {
        let mut levels = IndexMap::<_, Vec<TermId>, FxBuildHasher>::default();
        for &term in terms {
            let sign = Sign { terms: vec![term], is_prefix: false };
            let declared = self.declared_rank(&sign).map(|rank| rank.level);
            let usual = if declared.is_some() { None } else { self.usual_level(&sign) };
            levels.entry((declared, usual)).or_default().push(term);
        }
        levels.into_values().collect()
    }
}

/// `grammar` with each variable of infix signs split by their levels. Symbols keep their numbers.
///
/// If levels are declared, the variable must stand nowhere but in operators that have none of their own. Its
/// parts then stand in just the places where it did, so an LR parser meets the same conflicts as before.
pub(super) fn with_split_signs(grammar: &Grammar, book: &SignBook) -> Grammar {
    let cfg = grammar.cfg();
    let parts = parts_of_signs(grammar, book);
    if parts.is_empty() {
        return grammar.clone();
    }

    let mut names = FreshNames::new(grammar);
    let mut variables = grammar.model().variables.clone();
    let mut part_vars = IndexMap::<VarId, Vec<VarId>, FxBuildHasher>::default();
    let mut part_rules = Vec::new();
    for (&var, levels) in &parts {
        let whole = grammar.variable(var);
        let stem = if whole.is_operator() { "sign" } else { &whole.name };
        for level in levels {
            let part = VarId::new(variables.len());
            variables.push(Variable::named(names.numbered(stem)));
            part_vars.entry(var).or_default().push(part);
            part_rules.extend(level.iter().map(|&term| Rule::new(part, [Symbol::Term(term)])));
        }
    }

    let mut rules = Vec::new();
    let mut notes = Vec::new();
    for (id, rule) in cfg.rules() {
        let Some(parts) = open_sign(grammar, id).and_then(|var| part_vars.get(&var)) else {
            rules.push(rule.clone());
            notes.push(grammar.notes(id).clone());
            continue;
        };
        for &part in parts {
            let mut copy = rule.clone();
            copy.rhs[rule.rhs.len() - 2] = Symbol::Var(part);
            rules.push(copy);
            notes.push(grammar.notes(id).clone());
        }
    }
    rules.append(&mut part_rules);
    notes.resize(rules.len(), Notes::default());
    let cfg = Cfg::new(cfg.term_count(), variables.len(), cfg.start(), rules);
    Model { cfg, variables, notes, ..grammar.model().clone() }.into()
}

/// The variable that is the whole sign of a rule, unless the rule has a level of its own.
fn open_sign(grammar: &Grammar, id: RuleId) -> Option<VarId> {
    let notes = grammar.notes(id);
    match *beside_operands(&grammar.cfg()[id])? {
        [Symbol::Var(var)] if notes.rank.is_none() && notes.prec.is_none() => Some(var),
        _ => None,
    }
}

/// The variables to split, each with the terminals of its parts.
fn parts_of_signs(grammar: &Grammar, book: &SignBook) -> IndexMap<VarId, Vec<Vec<TermId>>, FxBuildHasher> {
    let cfg = grammar.cfg();
    let mut parts = IndexMap::default();
    for (id, _) in cfg.rules().filter(|(_, rule)| rule.is_symmetric()) {
        let Some(var) = open_sign(grammar, id) else { continue };
        let levels = book.by_level(&signs_in(cfg, var).unwrap_or_default());
        if levels.len() > 1 {
            parts.insert(var, levels);
        }
    }

    // A variable of signs inside another one would give its terminals a second way to be reduced.
    let yacc = Yacc::new(grammar);
    if cfg.rules().any(|(id, rule)| rule.rhs.len() > 1 && yacc.rank(id).is_some()) {
        for (id, rule) in cfg.rules() {
            for var in rule.vars().filter(|&var| open_sign(grammar, id) != Some(var)) {
                parts.shift_remove(&var);
            }
        }
        parts.retain(|&var, _| cfg.rules_of(var).all(|(_, rule)| rule.unit().is_none()));
    }
    parts
}
