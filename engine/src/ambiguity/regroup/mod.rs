//! Chooses one grouping for operators and for optional tails, in a way that keeps the language.
//!
//! Three shapes of rule let a sentence be grouped in several ways. For each, this module *bans* the
//! unwanted groupings, where a ban says that some rule may not stand at some edge below another rule.
//! [`Resolved`] then splits the variables, so that the new grammar has just the trees that obey the bans.
//!
//! | Shape | Example | The grouping that is kept |
//! |---|---|---|
//! | operators | `E → E+E \| E*E \| a` | `(a+a)+(a*a)`: to the left, and by [`ranks`] |
//! | a power | `S → SSS \| a` | `(aaa)aa`: the rule nests only in its first symbol |
//! | an optional tail | `S → iS \| iSeS \| x` | `i(ixex)`: the tail goes to the nearest rule |
//!
//! # Why no sentence is lost
//!
//! Bans only remove trees, so no sentence is gained. And any tree can be turned into one that obeys
//! them and has the same leaves:
//!
//! - The rules that begin or end with their own variable are prefix, infix and postfix operators. Their
//!   ranks are in a total order, so an operator-precedence parser can regroup any row of them.
//! - A power's variable has no other operator, so the nested powers are a row of operands, and every way
//!   to nest the same number of powers gives the same row.
//! - A tail that hangs on an outer rule can move to the inner rule that ends just before it. Each move
//!   brings a tail nearer, so the moves come to an end, and regrouping operators does not undo them.
//!
//! Declared precedence can remove sentences, as `%nonassoc` does. So a grammar that has some is regrouped
//! only if its declarations allow every tree that is kept.
//!
//! The result may still be ambiguous for some other reason. The caller has to test it.

mod layers;
mod ranks;
mod signs;
mod tails;

use indexmap::IndexMap;
use layers::in_layers;
use ranks::{declared_ranks, is_operator, ranks};
use rustc_hash::FxBuildHasher;
use signs::{SignBook, with_split_signs};
use tails::{optional_tails, with_open_tails};

use crate::analysis::lr::Yacc;
use crate::analysis::{reachable, trimmed, with_open_groups};
use crate::base::{Meter, Result};
use crate::grammar::{Assoc, Cfg, Grammar, Model, Notes, Rank, Rule, Symbol, VarId};
use crate::language::are_alike;
use crate::transform::{Bans, Pipeline, Resolved, Step};

const DECLARED_OPERATORS_REMARK: &str = "Operators bind as declared. Those without a declaration associate \
    to the left, and bind tighter than the alternative before them.";
const OPERATORS_REMARK: &str = "Operators associate to the left. Familiar ones have their usual levels, and \
    of the others a later alternative binds tighter.";
const LEVELS_REMARK: &str =
    "Each level gets a variable, which allows only the operators of that level and the tighter ones.";
const TAILS_REMARK: &str = "An optional tail, such as an `else`, goes to the nearest rule that can take it: \
    just before the tail stands a variable whose sentences never end in the short rule.";

/// The trees of a grammar that have the chosen grouping.
struct Regrouping {
    resolved: Resolved,
    bans: Bans,
    has_operators: bool,
    has_tails: bool,
}

/// Returns `plain` with further steps, which allow only one grouping, or `None` if there is nothing
/// to regroup. The grammar of `plain` must have the trees of `original`, but no precedence.
pub(crate) fn regrouped(original: &Grammar, plain: &Pipeline, meter: &Meter) -> Result<Option<Pipeline>> {
    let mut pipeline = plain.clone();
    let mut has_changed = false;
    // Declared precedence is best completed on the rules that it was declared for.
    if original.has_precedence()
        && let Some(step) = regroup(&with_open_groups(original), plain.grammar(), meter)?
    {
        pipeline.advance(step);
        has_changed = true;
    }

    // Tails can be opened only now, because a new rule would not have the level of the old one.
    let opened = with_open_tails(pipeline.grammar());
    let is_done = has_changed && opened.is(pipeline.grammar());
    if !is_done && let Some(step) = regroup(&opened, plain.grammar(), meter)? {
        pipeline.advance(step);
        has_changed = true;
    }
    Ok(has_changed.then_some(pipeline))
}

/// The bare rules with one grouping, or `None` if there is nothing to regroup. `names` are those of the first
/// terminals. Each variable keeps its number and its language.
pub(crate) fn regrouped_rules(cfg: &Cfg, names: &[&str], meter: &Meter) -> Result<Option<Resolved>> {
    let ranks = ranks(cfg, &vec![None; cfg.rule_count()], &SignBook::new(names, None));
    Ok(Regrouping::with_layers(cfg, &ranks, meter)?.map(|regrouping| regrouping.resolved))
}

/// The step that regroups `grammar`. Returns `None` if there is nothing to regroup, or if regrouping could
/// change the language. The result keeps the warnings of `plain`, which say what a rewritten grammar lacks.
fn regroup(grammar: &Grammar, plain: &Grammar, meter: &Meter) -> Result<Option<Step>> {
    let names: Vec<&str> = grammar.terminals().collect();
    let book = SignBook::new(&names, Some(Yacc::new(grammar)));
    let split = without_abandoned(&with_split_signs(grammar, &book), grammar);
    let ranks = ranks(split.cfg(), &declared_ranks(&split, &book), &book);
    let regrouping = if split.has_precedence() {
        Regrouping::new(split.cfg(), &ranks, meter)?
    } else {
        Regrouping::with_layers(split.cfg(), &ranks, meter)?
    };
    let Some(regrouping) = regrouping else { return Ok(None) };
    if split.has_precedence()
        && !obeys_declarations(&split, &regrouping.resolved.cfg, regrouping.bans, meter)?
    {
        return Ok(None);
    }

    let grouped = without_empty_layers(&regrouping.resolved.to_grammar(&split), split.cfg().var_count());
    let result = Model { warnings: plain.model().warnings.clone(), ..grouped }.into();
    let mut step = Step::new("regroup", "Allow one grouping", result);
    if regrouping.has_operators {
        let remark = if grammar.has_precedence() { DECLARED_OPERATORS_REMARK } else { OPERATORS_REMARK };
        step = step.saying(remark).saying(LEVELS_REMARK);
    }
    if regrouping.has_tails {
        step = step.saying(TAILS_REMARK);
    }
    Ok(Some(step))
}

/// `grammar` without the rules of the variables that the start symbol reached `before`, and reaches no more.
fn without_abandoned(grammar: &Grammar, before: &Grammar) -> Grammar {
    if grammar.is(before) {
        return grammar.clone();
    }
    let cfg = grammar.cfg();
    let was_reached = reachable(before.cfg(), |_| true);
    let is_reached = reachable(cfg, |_| true);
    let mut rules = Vec::new();
    let mut notes = Vec::new();
    for (id, rule) in cfg.rules() {
        let is_old = rule.lhs.index() < before.cfg().var_count();
        if is_reached.contains(rule.lhs) || !is_old || !was_reached.contains(rule.lhs) {
            rules.push(rule.clone());
            notes.push(grammar.notes(id).clone());
        }
    }
    Model { cfg: cfg.with_rules(rules), notes, ..grammar.model().clone() }.into()
}

/// `grammar` without the variables from `first_new` on whose only rule is an ε-rule. So the last layer of
/// `S → SaS | ε` goes, which leaves `S → Sa | ε`.
fn without_empty_layers(grammar: &Grammar, first_new: usize) -> Model {
    let cfg = grammar.cfg();
    let is_empty_layer = |var: VarId| {
        let has_only_empty_rule = matches!(cfg.rule_ids(var), &[only] if cfg[only].rhs.is_empty());
        has_only_empty_rule && var.index() >= first_new && var != cfg.start()
    };
    // Two rules may become the same one.
    let mut rules = IndexMap::<Rule, Notes, FxBuildHasher>::default();
    for (id, rule) in cfg.rules().filter(|(_, rule)| !is_empty_layer(rule.lhs)) {
        let mut shorter = rule.clone();
        shorter.rhs.retain(|symbol| !symbol.var().is_some_and(is_empty_layer));
        let has_become_cycle = shorter != *rule && shorter.unit() == Some(rule.lhs);
        if !has_become_cycle {
            rules.entry(shorter).or_insert_with(|| grammar.notes(id).clone());
        }
    }
    let (rules, notes) = rules.into_iter().unzip();
    Model { cfg: cfg.with_rules(rules), notes, ..grammar.model().clone() }
}

impl Regrouping {
    /// The same as [`new`](Self::new), but faster, and with only those bans that layers cannot replace.
    fn with_layers(cfg: &Cfg, ranks: &[Rank], meter: &Meter) -> Result<Option<Self>> {
        let layered = in_layers(cfg, ranks);
        if layered.cfg.var_count() == cfg.var_count() {
            return Self::new(cfg, ranks, meter);
        }
        // The rules between layers are no operators, so any rank will do for them.
        let mut ranks = ranks.to_vec();
        ranks.resize(layered.cfg.rule_count(), Rank::new(0, Assoc::Left));
        Ok(Some(match Self::new(&layered.cfg, &ranks, meter)? {
            Some(rest) => Self { resolved: rest.resolved.after(&layered), has_operators: true, ..rest },
            None => Self { resolved: layered, bans: Bans::default(), has_operators: true, has_tails: false },
        }))
    }

    /// Returns `None` if every tree has the chosen grouping already.
    fn new(cfg: &Cfg, ranks: &[Rank], meter: &Meter) -> Result<Option<Self>> {
        let mut bans = Bans::default();
        bans.rank(cfg, |rule| Some(ranks[rule.index()]), meter)?;
        let has_operators = !bans.is_empty();

        // The ranks cover the two ends of a power, but not the symbols between them.
        for (id, rule) in cfg.rules() {
            if is_power(cfg, rule) {
                for position in 1..rule.rhs.len() - 1 {
                    bans.forbid_right(id, position, id);
                }
            }
        }

        // What stands just before a tail may not end in the short rule, which could take that tail itself.
        let tails = optional_tails(cfg);
        for tail in &tails {
            let before_tail = cfg[tail.short].rhs.len() - 1;
            bans.forbid_right(tail.long, before_tail, tail.short);
        }

        let resolved = Resolved::under(cfg, &bans, meter)?;
        if resolved.cfg.var_count() == cfg.var_count() {
            // No variable had to be split, so the bans remove no tree.
            return Ok(None);
        }
        Ok(Some(Self { resolved, bans, has_operators, has_tails: !tails.is_empty() }))
    }
}

/// Whether a rule is `A → A A A …`, and `A` has no other operator.
fn is_power(cfg: &Cfg, rule: &Rule) -> bool {
    rule.rhs.len() > 2
        && rule.rhs.iter().all(|&symbol| symbol == Symbol::Var(rule.lhs))
        && cfg.rules_of(rule.lhs).all(|(_, other)| other == rule || !is_operator(other))
}

/// Whether the declared precedence allows every tree of `regrouped`, which is `grammar` under `bans`.
///
/// Regrouping keeps every sentence of the bare rules. If adding the declared bans changes nothing, the
/// declarations keep every sentence too, and so the two languages are equal.
fn obeys_declarations(grammar: &Grammar, regrouped: &Cfg, bans: Bans, meter: &Meter) -> Result<bool> {
    let under_both = Resolved::under_declared_and(grammar, bans, meter)?.cfg;
    are_alike(&[trimmed(regrouped), trimmed(&under_both)], meter)
}
