//! From declarations to the shapes of trees that they forbid.

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::lr::{Automaton, Item, Lookaheads, Settlement, Yacc};
use crate::analysis::{First, ones};
use crate::base::prose::{code, counted};
use crate::base::{Diagnostic, Meter, Result};
use crate::grammar::{Cfg, Grammar, Rank, RuleId, Symbol, TermId};

pub(super) type Rules = BTreeSet<RuleId>;

#[derive(Debug, Default)]
pub(crate) struct Bans {
    /// What may not stand on the left edge of a rule's last child.
    pub(super) left: BTreeMap<RuleId, Rules>,
    /// Whether that edge is followed into other variables, as an LR parser's state does.
    pub(super) left_crosses_variables: bool,
    /// What may not stand on the right edge of a rule's child at some position.
    pub(super) right: BTreeMap<(RuleId, usize), Rules>,
    /// What may not end just before a terminal.
    pub(super) before: BTreeMap<TermId, Rules>,
    /// What may not be used at all.
    pub(super) dropped: Rules,
}

impl Bans {
    pub(crate) fn is_empty(&self) -> bool {
        self.left.is_empty() && self.right.is_empty() && self.before.is_empty() && self.dropped.is_empty()
    }

    /// Whether no rule is dropped, and a rule is kept from ending before a terminal only where it
    /// `can_go_on` with that terminal instead.
    pub(crate) fn only_postpones(&self, can_go_on: impl Fn(RuleId, TermId) -> bool) -> bool {
        self.dropped.is_empty()
            && self.before.iter().all(|(&term, rules)| rules.iter().all(|&rule| can_go_on(rule, term)))
    }

    /// Forbids `rule` on the right edge of the child of `parent` at `position`.
    pub(crate) fn forbid_right(&mut self, parent: RuleId, position: usize, rule: RuleId) {
        self.right.entry((parent, position)).or_default().insert(rule);
    }

    /// Settles by rank between each rule that ends in its own variable and each that begins with it.
    pub(crate) fn rank(&mut self, cfg: &Cfg, rank: impl Fn(RuleId) -> Option<Rank>) {
        for var in cfg.vars() {
            let ranked = || cfg.rules_of(var).filter_map(|(id, rule)| Some((id, rule, rank(id)?)));
            for (open, _, own) in ranked().filter(|(_, rule, _)| rule.ends_open()) {
                for (next, _, other) in ranked().filter(|(_, rule, _)| rule.begins_open()) {
                    let settlement = Settlement::of(own.level.cmp(&other.level), other.assoc);
                    if matches!(settlement, Some(Settlement::Shift | Settlement::Neither)) {
                        self.forbid_right(next, 0, open);
                    }
                    if matches!(settlement, Some(Settlement::Reduce | Settlement::Neither)) {
                        self.left.entry(open).or_default().insert(next);
                    }
                }
            }
        }
    }

    /// The bans that a grammar declares, and a warning for the declarations that none expresses.
    pub(crate) fn declared(grammar: &Grammar, meter: &Meter) -> Result<(Self, Vec<Diagnostic>)> {
        let mut bans = Self::default();
        bans.rank(grammar.cfg(), |rule| grammar.notes(rule).rank);
        if grammar.model().levels.is_empty() {
            return Ok((bans, Vec::new()));
        }
        bans.left_crosses_variables = true;
        let ignored = bans.follow_yacc(grammar, meter)?;
        let warning = ignored.first().map(|&(rule, term)| {
            let (shown, next) =
                (grammar.show_rule(&grammar.cfg()[rule]), grammar.show(&[Symbol::Term(term)]));
            let message =
                format!("precedence is not applied between {} and a following {}", code(&shown), code(&next));
            let mut warning = Diagnostic::warning(message).at(grammar.locate(grammar.notes(rule).span));
            warning.help(
                "Bison settles this conflict, but it is not one between operators: both readings are kept",
            );
            if ignored.len() > 1 {
                warning.help(format!("the same holds for {}", counted(ignored.len() - 1, "further pair")));
            }
            warning
        });
        Ok((bans, warning.into_iter().collect()))
    }

    /// Bans what Yacc's parser never builds, as far as that is the same in every state.
    /// Returns the pairs of a rule and a terminal for which it is not.
    fn follow_yacc(&mut self, grammar: &Grammar, meter: &Meter) -> Result<BTreeSet<(RuleId, TermId)>> {
        let automaton = Automaton::new(grammar.cfg(), meter)?;
        let (lookaheads, yacc) = (Lookaheads::lalr(&automaton, meter)?, Yacc::new(grammar));
        let (cfg, first) = (&automaton.cfg, First::new(&automaton.cfg, meter)?);

        let mut settled = BTreeMap::<(RuleId, TermId), (Settlement, Vec<usize>)>::new();
        for conflict in lookaheads.conflicts(&automaton).filter(|conflict| conflict.shifts) {
            for rule in conflict.reductions {
                if let Some(settlement) = yacc.settle(rule, conflict.term) {
                    settled
                        .entry((rule, conflict.term))
                        .or_insert((settlement, Vec::new()))
                        .1
                        .push(conflict.state);
                }
            }
        }
        let mut rows = vec![Vec::new(); cfg.rule_count()];
        automaton.reductions.iter().enumerate().for_each(|(row, rule)| rows[rule.index()].push(row));
        let refuses = |rule: RuleId, term: TermId| {
            settled.get(&(rule, term)).is_some_and(|(how, states)| {
                *how != Settlement::Shift && states.len() == rows[rule.index()].len()
            })
        };

        let mut ignored = BTreeSet::new();
        for (&(rule, term), (settlement, states)) in &settled {
            meter.time()?;
            let reduced_on_term = rows[rule.index()]
                .iter()
                .filter(|&&row| ones(lookaheads.0.row(row)).any(|t| t == term.index()));
            if *settlement != Settlement::Reduce {
                if reduced_on_term.count() == states.len() {
                    self.before.entry(term).or_default().insert(rule);
                } else {
                    ignored.insert((rule, term));
                }
            }
            let items = states
                .iter()
                .filter(|_| *settlement != Settlement::Shift)
                .flat_map(|&state| automaton.kernel(state));
            for &Item { rule: rival, position } in items {
                let (begun, rest) = cfg[rival].rhs.split_at(position as usize);
                let terms = first.of(rest);
                if !terms.contains(&term) {
                    continue;
                }
                let always_loses =
                    !first.nullable.has_all(rest) && terms.iter().all(|&term| refuses(rule, term));
                let ends_open = cfg[rule].rhs.last().is_some_and(|last| last.var().is_some());
                if always_loses && ends_open && position == 1 {
                    self.left.entry(rule).or_default().insert(rival);
                } else if always_loses
                    && ends_open
                    && cfg[rival].lhs == cfg[rule].lhs
                    && begun == cfg[rule].rhs
                {
                    self.dropped.insert(rival);
                } else {
                    ignored.insert((rule, term));
                }
            }
            // An ε-rule competes with predicted rules, which no edge of a tree can tell apart.
            if *settlement != Settlement::Shift && cfg[rule].rhs.is_empty() {
                ignored.insert((rule, term));
            }
        }
        Ok(ignored)
    }
}
