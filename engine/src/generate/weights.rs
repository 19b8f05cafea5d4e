//! How likely each rule is in a sentence of natural shape.
//!
//! A rule *closes* if it begins a shortest tree of its variable, and any other rule *grows*. Closing rules
//! never lead in a circle, so a tree can always be finished with them. To grow at a variable is to go down
//! closing rules until a growing one is taken.
//!
//! If each rule of a variable were equally likely, then with
//!
//! ```text
//! sum → product | sum + product      product → atom | product * atom      atom → NAME | ( sum ) | NAME [ sum ]
//! ```
//!
//! half of all growth would be `+`, and with the fifteen levels of C, nearly none would reach an atom. So a
//! closing rule weighs as much as all the growth below it, which makes the four growing rules equally likely.
//!
//! The rest is taste. Lists get longer more often than other things happen. A name is likelier than all the
//! keywords that may stand for it. Control characters, idle white space and unary operators are rare.

use super::lottery::Lottery;
use super::rules::UsableRules;
use crate::analysis::{Components, Derivable, derives_nonempty, productive, recursion};
use crate::grammar::{Cfg, Rule, RuleId, Symbol, TermId, VarId};

/// The weight of a rule that cannot do without a line break or a control character. The usual weight is 1.
const UNPRINTABLE_WEIGHT: f64 = 0.005;
/// A variable with this many rules of one keyword each is a list of keywords.
const MIN_KEYWORDS: usize = 12;
/// The weight of a list of keywords, where a single terminal could stand instead.
const KEYWORDS_WEIGHT: f64 = 0.05;
/// A name weighs this many times as much as all the keywords beside it.
const VALUE_WEIGHT: f64 = 2.0;
/// A closing rule of several parts weighs at most this much, since it is one construct among its siblings.
const MAX_CONSTRUCT_WEIGHT: f64 = 2.0;
/// A rule that adds to a list has at least this weight, and this share of the weight of its siblings.
const MIN_LIST_WEIGHT: f64 = 3.0;
const LIST_SHARE: f64 = 0.4;
/// No variable passes more weight up than this, which keeps the sums finite.
const MAX_GROWTH: f64 = 1000.0;

/// What a rule does to the shape of a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RuleShape {
    /// It closes, with one variable that is not nullable and nothing else that must be there.
    Passes,
    /// It closes in another way.
    Closes,
    /// It grows by one more item of a list.
    Lengthens,
    /// It grows by fixed tokens around one operand, as a sign or a pair of parentheses does.
    Wraps,
    /// It grows by white space alone.
    Pads,
    /// It grows in another way.
    Grows,
}

impl RuleShape {
    pub(super) fn closes(self) -> bool {
        matches!(self, Self::Passes | Self::Closes)
    }
}

#[derive(Debug)]
pub(super) struct RuleWeights {
    /// For each rule, its shape.
    pub(super) shapes: Vec<RuleShape>,
    /// For each rule, whether it can do without line breaks and control characters.
    pub(super) is_printable: Vec<bool>,
    /// For each variable, its closing rules.
    pub(super) closing: Vec<Lottery<RuleId>>,
    /// For each variable, its growing rules and the closing rules that lead to some.
    pub(super) growing: Vec<Lottery<RuleId>>,
    /// For each variable, whether it leads to no recursion.
    pub(super) is_bounded: Vec<bool>,
}

impl RuleWeights {
    pub(super) fn new(rules: &UsableRules) -> Self {
        let cfg = rules.cfg();
        let judge = ShapeJudge::new(rules);
        let is_printable = printable_rules(rules);
        let mut weights = Self {
            shapes: judge.shapes(),
            is_printable,
            closing: vec![Lottery::default(); cfg.var_count()],
            growing: vec![Lottery::default(); cfg.var_count()],
            is_bounded: judge.is_bounded,
        };
        let tastes = weights.tastes(rules);
        // Each variable comes after those that its closing rules use.
        let order = components(cfg, |rule| weights.shapes[rule.index()].closes());
        debug_assert!(!order.has_cycle());
        for &var in order.iter().flatten() {
            weights.weigh(cfg, VarId::new(var), &tastes);
        }
        weights
    }

    /// The weight of all the ways to grow at `symbol`, which is zero if there is none.
    pub(super) fn growth(&self, symbol: Symbol) -> f64 {
        symbol.var().map_or(0.0, |var| self.growing[var.index()].total().min(MAX_GROWTH))
    }

    /// Fills both lotteries of `var`.
    fn weigh(&mut self, cfg: &Cfg, var: VarId, tastes: &[f64]) {
        let mut growing = Lottery::default();
        let mut lists = Vec::new();
        for (id, rule) in cfg.rules_of(var) {
            let taste = tastes[id.index()];
            let shape = self.shapes[id.index()];
            if shape.closes() {
                self.closing[var.index()].add(id, taste);
                let below: f64 = rule.rhs.iter().map(|&symbol| self.growth(symbol)).sum();
                let below = if shape == RuleShape::Passes { below } else { below.min(MAX_CONSTRUCT_WEIGHT) };
                growing.add(id, taste.min(1.0) * below);
            } else if shape == RuleShape::Lengthens {
                lists.push(id);
            } else {
                growing.add(id, taste);
            }
        }
        let list_weight = MIN_LIST_WEIGHT.max(LIST_SHARE * growing.total());
        for id in lists {
            growing.add(id, list_weight);
        }
        self.growing[var.index()] = growing;
    }

    /// For each rule, its weight among its siblings by the look of its terminals.
    fn tastes(&self, rules: &UsableRules) -> Vec<f64> {
        let cfg = rules.cfg();
        let mut keywords = vec![0; cfg.var_count()];
        let mut has_lone_terminal = vec![false; cfg.var_count()];
        for (_, rule) in cfg.rules() {
            if let [Symbol::Term(term)] = rule.rhs[..] {
                has_lone_terminal[rule.lhs.index()] = true;
                keywords[rule.lhs.index()] += usize::from(is_keyword(rules, term));
            }
        }

        let mut tastes = Vec::with_capacity(cfg.rule_count());
        for (id, rule) in cfg.rules() {
            let lhs = rule.lhs.index();
            tastes.push(match rule.rhs[..] {
                _ if !self.is_printable[id.index()] => UNPRINTABLE_WEIGHT,
                [Symbol::Term(term)] if rules.sample(term).is_value => {
                    VALUE_WEIGHT * keywords[lhs].max(1) as f64
                }
                [Symbol::Var(list)] if keywords[list.index()] >= MIN_KEYWORDS && has_lone_terminal[lhs] => {
                    KEYWORDS_WEIGHT
                }
                _ => 1.0,
            });
        }
        tastes
    }
}

fn is_keyword(rules: &UsableRules, term: TermId) -> bool {
    let sample = rules.sample(term);
    !sample.is_value && sample.word.starts_with(char::is_alphabetic)
}

/// For each rule, whether it derives a sentence whose text needs no line break or control character.
fn printable_rules(rules: &UsableRules) -> Vec<bool> {
    let cfg = rules.cfg();
    let has_printable_terminals = |rule: &Rule| {
        let mut terms = rule.rhs.iter().filter_map(|symbol| symbol.term());
        terms.all(|term| !rules.sample(term).word.contains(char::is_control))
    };
    let kept = cfg.rules().map(|(_, rule)| rule).filter(|rule| has_printable_terminals(rule));
    let printable_vars = productive(&cfg.with_rules(kept.cloned().collect()));
    if !printable_vars.contains(cfg.start()) {
        // This is a language of lines, in which a line break is nothing odd.
        return vec![true; cfg.rule_count()];
    }
    cfg.rules().map(|(_, rule)| has_printable_terminals(rule) && printable_vars.covers(rule)).collect()
}

/// The components of the graph in which a variable leads to those in its rules for which `is_edge` holds.
fn components(cfg: &Cfg, is_edge: impl Fn(RuleId) -> bool) -> Components {
    let mut edges = Vec::new();
    for (id, rule) in cfg.rules() {
        if is_edge(id) {
            edges.extend(rule.vars().map(|var| (rule.lhs.raw(), var.raw())));
        }
    }
    Components::new(cfg.var_count(), &edges)
}

/// The facts from which the shape of a rule is told.
struct ShapeJudge<'a> {
    rules: &'a UsableRules,
    recursion: Components,
    /// The components by the rules that add no terminal, such as `S → S S` with a nullable `S`.
    idle_recursion: Components,
    is_bounded: Vec<bool>,
    /// The variables that can derive a name, a number or a string.
    derives_value: Derivable,
    /// The variables that can derive something other than white space.
    derives_ink: Derivable,
}

impl<'a> ShapeJudge<'a> {
    fn new(rules: &'a UsableRules) -> Self {
        let cfg = rules.cfg();
        let recursion = recursion(cfg);
        let mut is_bounded = vec![false; cfg.var_count()];
        for &var in recursion.iter().flatten() {
            let mut below = cfg.rules_of(VarId::new(var)).flat_map(|(_, rule)| rule.vars());
            is_bounded[var] = !recursion.is_cyclic(var) && below.all(|child| is_bounded[child.index()]);
        }
        Self {
            rules,
            recursion,
            idle_recursion: components(cfg, |rule| rules.extra(rule) == 0),
            is_bounded,
            derives_value: derives_any(cfg, |term| rules.sample(term).is_value),
            derives_ink: derives_any(cfg, |term| !rules.sample(term).word.trim().is_empty()),
        }
    }

    fn shapes(&self) -> Vec<RuleShape> {
        let cfg = self.rules.cfg();
        let mut shapes: Vec<RuleShape> = cfg.rules().map(|(id, rule)| self.shape(id, rule)).collect();
        // In `S → (S) | ε`, nothing but wrapping makes a long sentence, so it must not be rare.
        let has_other_recursion = cfg.rules().any(|(id, rule)| {
            matches!(shapes[id.index()], RuleShape::Lengthens | RuleShape::Grows)
                && rule.vars().any(|var| self.recursion.joins(var, rule.lhs))
        });
        for shape in &mut shapes {
            if *shape == RuleShape::Wraps && !has_other_recursion {
                *shape = RuleShape::Grows;
            }
        }
        shapes
    }

    fn shape(&self, id: RuleId, rule: &Rule) -> RuleShape {
        let may_circle = rule.vars().any(|var| self.idle_recursion.joins(var, rule.lhs));
        if id == self.rules.shortest.rule(rule.lhs) || (self.rules.extra(id) == 0 && !may_circle) {
            if self.passes(rule) { RuleShape::Passes } else { RuleShape::Closes }
        } else if !rule.rhs.iter().any(|&symbol| self.has_ink(symbol)) {
            RuleShape::Pads
        } else if self.wraps(rule) {
            RuleShape::Wraps
        } else if self.lengthens(rule) {
            RuleShape::Lengthens
        } else {
            RuleShape::Grows
        }
    }

    fn has_ink(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Term(term) => !self.rules.sample(term).word.trim().is_empty(),
            Symbol::Var(var) => self.derives_ink.contains(var),
        }
    }

    fn passes(&self, rule: &Rule) -> bool {
        let needed_vars = rule.vars().filter(|&var| self.rules.least_length(var) > 0).count();
        needed_vars <= 1 && rule.vars().count() == rule.rhs.len()
    }

    fn wraps(&self, rule: &Rule) -> bool {
        // The parentheses may have a variable of their own, as in `atom → group` and `group → ( sum )`.
        let cfg = self.rules.cfg();
        let symbols = match rule.unit().map(|var| cfg.rule_ids(var)) {
            Some(&[only]) => &cfg[only].rhs,
            _ => &rule.rhs,
        };
        let is_fixed = |symbol: Symbol| match symbol {
            Symbol::Term(term) => !self.rules.sample(term).is_value,
            Symbol::Var(var) => self.is_bounded[var.index()] && !self.derives_value.contains(var),
        };
        let operands: Vec<Symbol> = symbols.iter().copied().filter(|&symbol| !is_fixed(symbol)).collect();
        let [Symbol::Var(operand)] = operands[..] else { return false };
        self.recursion.joins(operand, rule.lhs)
            && self.rules.least_length(operand) == self.rules.least_length(rule.lhs)
    }

    /// Whether the rule is `A → A x` or `A → x A`, perhaps with a comma or a semicolon between the two.
    fn lengthens(&self, rule: &Rule) -> bool {
        let is_separator = |symbol: &Symbol| {
            symbol.term().is_some_and(|term| matches!(self.rules.sample(term).word.as_str(), "," | ";"))
        };
        let is_open = rule.begins_open() || rule.ends_open();
        is_open && (rule.rhs.len() == 2 || rule.rhs.iter().any(is_separator))
    }
}

/// The variables that derive some sentence with a terminal for which `is_wanted` holds.
fn derives_any(cfg: &Cfg, is_wanted: impl Fn(TermId) -> bool) -> Derivable {
    let mut rules: Vec<Rule> = cfg.rules().map(|(_, rule)| rule.clone()).collect();
    for rule in &mut rules {
        rule.rhs.retain(|symbol| symbol.term().is_none_or(&is_wanted));
    }
    derives_nonempty(&cfg.with_rules(rules))
}
