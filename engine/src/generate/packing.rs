//! Packs many new rules into one short derivation.
//!
//! A rule is *new* until some derivation has been planned with it. A derivation begins with the shortest path
//! to one given rule. Then each hole takes a *detour*: the way to a new rule that adds the fewest terminals,
//! if the sentence has room for it. For `S → (S) | S+S | a | b` and the rule `S → S+S`:
//!
//! ```text
//! S   ⇒   S+S   ⇒   S+a   ⇒   b+a          and the next sentence is (a)
//! ```
//!
//! The detours of all variables are found at once, by Dijkstra's algorithm from the new rules upwards. They
//! are found again only when one turns out to lead to a variable that has no new rule left.
//!
//! Cost: O(|G| log |G|) for each such search. There is at most one for each variable, and their work is capped.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::rules::UsableRules;
use super::tree::{OpenTree, RuleTree};
use crate::analysis::ParentPlace;
use crate::base::{Meter, Result};
use crate::grammar::{RuleId, VarId};

/// Detours may add this many terminals to a sentence.
const ROOM: usize = 20;
/// The searches for detours may look at this many symbols in all. After that, the last result has to do.
const MAX_SEARCH_WORK: usize = 50_000_000;

#[derive(Debug)]
pub(super) struct RulePacker<'a> {
    rules: &'a UsableRules,
    /// For each of the user's rules, whether it is no longer new.
    is_planned: Vec<bool>,
    /// For each variable, its rules that may still be new, with the shortest last.
    waiting: Vec<Vec<RuleId>>,
    /// For each variable, how its detour began at the time of the last search.
    signposts: Vec<Option<Signpost>>,
    searches_left: usize,
}

/// The first step of a variable's detour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Signpost {
    /// The terminals that the whole detour adds.
    extra: usize,
    var: VarId,
    /// `None` if the variable has the new rule itself.
    step: Option<ParentPlace>,
}

/// A way down to a new rule.
struct Detour {
    path: Vec<ParentPlace>,
    rule: RuleId,
}

impl<'a> RulePacker<'a> {
    /// `user_rules` is the number of the user's rules.
    pub(super) fn new(rules: &'a UsableRules, user_rules: usize) -> Self {
        let cfg = rules.cfg();
        let mut waiting = Vec::with_capacity(cfg.var_count());
        for var in cfg.vars() {
            let mut own = cfg.rule_ids(var).to_vec();
            own.sort_by_key(|&rule| Reverse((rules.extra(rule), rule)));
            waiting.push(own);
        }
        let mut packer = Self {
            rules,
            is_planned: vec![false; user_rules],
            waiting,
            signposts: Vec::new(),
            searches_left: MAX_SEARCH_WORK / (cfg.size() + cfg.var_count()),
        };
        packer.search();
        packer
    }

    /// The tree of a short sentence that uses `rule`, and as many new rules as there is room for.
    pub(super) fn pack(&mut self, rule: RuleId, meter: &Meter) -> Result<RuleTree> {
        let rules = self.rules;
        let mut tree = OpenTree::new(rules, rules.cfg().start());
        let first = Detour { path: rules.shortest_path(rules.cfg()[rule].lhs), rule };
        self.plan(&first);
        let mut holes = tree.fill_along(tree.root(), &first.path, first.rule);

        let longest = tree.length().saturating_add(ROOM);
        while let Some(hole) = holes.pop() {
            meter.time()?;
            if let Some(detour) = self.detour(hole.var, longest - tree.length()) {
                self.plan(&detour);
                holes.extend(tree.fill_along(hole, &detour.path, detour.rule));
            }
        }

        let tree = tree.close(|var| rules.shortest.rule(var), meter)?;
        for &rule in tree.rules() {
            self.plan_rule(rule);
        }
        Ok(tree)
    }

    fn plan(&mut self, detour: &Detour) {
        for place in &detour.path {
            self.plan_rule(place.rule);
        }
        self.plan_rule(detour.rule);
    }

    fn plan_rule(&mut self, rule: RuleId) {
        if let Some(origin) = self.rules.origin(rule) {
            self.is_planned[origin.index()] = true;
        }
    }

    /// The shortest of the new rules of `var`.
    fn new_rule(&mut self, var: VarId) -> Option<RuleId> {
        let waiting = &mut self.waiting[var.index()];
        while let Some(&rule) = waiting.last() {
            if self.rules.origin(rule).is_some_and(|origin| !self.is_planned[origin.index()]) {
                return Some(rule);
            }
            waiting.pop();
        }
        None
    }

    /// A detour from `from` that adds at most `room` terminals.
    fn detour(&mut self, from: VarId, room: usize) -> Option<Detour> {
        loop {
            // Detours only get longer, so one that was too long is so still.
            if self.signposts[from.index()]?.extra > room {
                return None;
            }
            let mut path = Vec::new();
            let mut extra = 0;
            let mut var = from;
            while let Some(place) = self.signposts[var.index()]?.step {
                path.push(place);
                extra += self.rules.extra(place.rule);
                var = self.rules.cfg()[place.rule].rhs[place.position].var()?;
            }
            if let Some(rule) = self.new_rule(var) {
                let fits = self.rules.extra(rule) <= room - extra;
                return fits.then_some(Detour { path, rule });
            }
            if self.searches_left == 0 {
                let rule = self.new_rule(from).filter(|&rule| self.rules.extra(rule) <= room)?;
                return Some(Detour { path: Vec::new(), rule });
            }
            self.searches_left -= 1;
            self.search();
        }
    }

    /// Sets the signpost of each variable that has a detour of at most [`ROOM`] terminals.
    fn search(&mut self) {
        let rules = self.rules;
        let mut offers = BinaryHeap::new();
        for var in rules.cfg().vars() {
            if let Some(rule) = self.new_rule(var) {
                offers.push(Reverse(Signpost { extra: rules.extra(rule), var, step: None }));
            }
        }
        self.signposts = vec![None; rules.cfg().var_count()];
        while let Some(Reverse(offer)) = offers.pop()
            && offer.extra <= ROOM
        {
            if self.signposts[offer.var.index()].is_some() {
                continue;
            }
            self.signposts[offer.var.index()] = Some(offer);
            for &place in rules.users(offer.var) {
                let var = rules.cfg()[place.rule].lhs;
                if self.signposts[var.index()].is_none() {
                    let extra = offer.extra.saturating_add(rules.extra(place.rule));
                    offers.push(Reverse(Signpost { extra, var, step: Some(place) }));
                }
            }
        }
    }
}
