//! What each rule does to the shape of a sentence.
//!
//! A rule *closes* if it begins a shortest tree of its variable, and any other rule *grows*. Rules such as
//! `S → S S` with a nullable `S` count as growing, so closing rules never lead in a circle, and a tree can
//! always be finished with them.
//!
//! Some ways to grow look odd when they are repeated, as in `- - - x` or `;;;;`. They are told from the form of
//! the rule. A wrong guess makes sentences less pretty, and never wrong.

use super::rules::UsableRules;
use crate::analysis::{Components, Derivable, derives_nonempty, recursion};
use crate::grammar::{Cfg, Rule, RuleId, Symbol, TermId, VarId};

/// What a rule does to the shape of a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RuleShape {
    /// It closes, with one variable that is not nullable and nothing else that must be there.
    Passes,
    /// It closes in another way.
    Closes,
    /// It grows by one more item of a list.
    Lengthens,
    /// It puts one list after another with nothing between them, where each has separators of its own.
    RunsOn,
    /// It grows by fixed tokens around one operand, as a sign or a pair of parentheses does.
    Wraps,
    /// It wraps what can do nothing but be wrapped again, as in `name → ( name ) | NAME`.
    WrapsIdly,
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
pub(super) struct Shapes {
    pub(super) of_rules: Vec<RuleShape>,
    /// For each variable, whether its sentences should stay short. It leads to no recursion but that of
    /// wrapping, of white space, or of the letters in a word.
    pub(super) is_small: Vec<bool>,
}

impl Shapes {
    pub(super) fn new(rules: &UsableRules, is_over_chars: bool) -> Self {
        let cfg = rules.cfg();
        let judge = ShapeJudge::new(rules);
        let mut of_rules: Vec<RuleShape> = cfg.rules().map(|(id, rule)| judge.shape(id, rule)).collect();
        let component = |var: VarId| judge.recursion.index(var.index());

        // The components in which a recursion does more than wrap or pad.
        let mut has_substance = vec![false; cfg.var_count()];
        for (id, rule) in cfg.rules() {
            if !matches!(of_rules[id.index()], RuleShape::Wraps | RuleShape::Pads)
                && !of_rules[id.index()].closes()
                && rule.vars().any(|var| component(var) == component(rule.lhs))
            {
                has_substance[component(rule.lhs)] = true;
            }
        }
        let any_substance = has_substance.contains(&true);
        for (id, rule) in cfg.rules() {
            if of_rules[id.index()] != RuleShape::Wraps {
                continue;
            }
            if !any_substance {
                // In `S → (S) | ε`, nothing but wrapping makes a long sentence, so it must not be rare.
                of_rules[id.index()] = RuleShape::Grows;
            } else if !has_substance[component(rule.lhs)] && !rule.begins_open() {
                of_rules[id.index()] = RuleShape::WrapsIdly;
            }
        }

        let is_small = judge.without_recursion(|id, rule| match of_rules[id.index()] {
            RuleShape::Wraps | RuleShape::WrapsIdly | RuleShape::Pads => true,
            _ => is_over_chars && (rule.begins_open() || rule.ends_open()),
        });
        Self { of_rules, is_small }
    }
}

/// The components of the graph in which a variable leads to those in its rules for which `is_edge` holds.
pub(super) fn components(cfg: &Cfg, is_edge: impl Fn(RuleId) -> bool) -> Components {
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
    /// The components by the rules that add no terminal.
    idle_recursion: Components,
    /// For each variable, whether it leads to no recursion.
    is_bounded: Vec<bool>,
    /// The variables that can derive a name, a number or a string.
    derives_value: Derivable,
    /// The variables that can derive something other than white space.
    derives_ink: Derivable,
}

impl<'a> ShapeJudge<'a> {
    fn new(rules: &'a UsableRules) -> Self {
        let cfg = rules.cfg();
        let mut judge = Self {
            rules,
            recursion: recursion(cfg),
            idle_recursion: components(cfg, |rule| rules.extra(rule) == 0),
            is_bounded: Vec::new(),
            derives_value: derives_any(cfg, |term| rules.sample(term).is_value),
            derives_ink: derives_any(cfg, |term| !rules.sample(term).word.trim().is_empty()),
        };
        judge.is_bounded = judge.without_recursion(|_, _| false);
        judge
    }

    /// For each variable, whether it leads to no recursion, but for that of a rule which `is_excused` into its
    /// own variable.
    fn without_recursion(&self, is_excused: impl Fn(RuleId, &Rule) -> bool) -> Vec<bool> {
        let cfg = self.rules.cfg();
        let mut is_free = vec![false; cfg.var_count()];
        // A variable comes after all that it uses, except those of its own component, which are still false.
        for &var in self.recursion.iter().flatten() {
            is_free[var] = cfg.rules_of(VarId::new(var)).all(|(id, rule)| {
                rule.vars().all(|child| is_free[child.index()] || (child == rule.lhs && is_excused(id, rule)))
            });
        }
        is_free
    }

    fn shape(&self, id: RuleId, rule: &Rule) -> RuleShape {
        let may_circle = rule.vars().any(|var| self.idle_recursion.joins(var, rule.lhs));
        if id == self.rules.shortest.rule(rule.lhs) || (self.rules.extra(id) == 0 && !may_circle) {
            if self.passes(rule) { RuleShape::Passes } else { RuleShape::Closes }
        } else if !rule.rhs.iter().any(|&symbol| self.has_ink(symbol)) {
            RuleShape::Pads
        } else if self.wraps(rule) {
            RuleShape::Wraps
        } else if self.runs_on(rule) {
            RuleShape::RunsOn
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
        let symbols = &rule.unit().and_then(|var| self.only_rule(var)).unwrap_or(rule).rhs;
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
        let is_open = rule.begins_open() || rule.ends_open();
        is_open && (rule.rhs.len() == 2 || self.has_separator(rule))
    }

    /// Whether a rule has a comma or a semicolon, alone or as in `';'+`.
    fn has_separator(&self, rule: &Rule) -> bool {
        rule.rhs.iter().any(|&symbol| {
            let shortest: &[Symbol] = match symbol {
                Symbol::Term(_) => &[symbol],
                Symbol::Var(var) if self.derives_value.contains(var) => &[],
                Symbol::Var(var) => &self.rules.cfg()[self.rules.shortest.rule(var)].rhs,
            };
            matches!(shortest, &[Symbol::Term(term)] if matches!(self.rules.sample(term).word.as_str(), "," | ";"))
        })
    }

    /// Whether the rule is `A → A B`, and the only rule of `B` can end in a list with separators.
    fn runs_on(&self, rule: &Rule) -> bool {
        let [Symbol::Var(list), Symbol::Var(item)] = rule.rhs[..] else { return false };
        let Some(item_rule) = self.only_rule(item) else { return false };
        let is_optional = |symbol: &&Symbol| self.rules.shortest.of(**symbol) == Some(0);
        let mut tail = item_rule.rhs.iter().rev().take_while(is_optional).filter_map(|symbol| symbol.var());
        let adds_separated_item = |(_, rule): (RuleId, &Rule)| rule.begins_open() && self.has_separator(rule);
        list == rule.lhs && tail.any(|var| self.rules.cfg().rules_of(var).any(adds_separated_item))
    }

    fn only_rule(&self, var: VarId) -> Option<&Rule> {
        let cfg = self.rules.cfg();
        if let &[only] = cfg.rule_ids(var) { Some(&cfg[only]) } else { None }
    }
}

/// The variables that derive some sentence with a terminal for which `is_wanted` holds.
fn derives_any(cfg: &Cfg, is_wanted: impl Fn(TermId) -> bool) -> Derivable {
    let mut rules = cfg.to_rules();
    for rule in &mut rules {
        rule.rhs.retain(|symbol| symbol.term().is_none_or(&is_wanted));
    }
    derives_nonempty(&cfg.with_rules(rules))
}
