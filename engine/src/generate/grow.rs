//! Random derivations of natural shape.
//!
//! A tree begins as one hole, and gets a random number of terminals to spend. Again and again, a random hole
//! either grows by one construct or is left alone. When the terminals are spent, the remaining holes are closed
//! with random shortest trees. For `E → E+E | (E) | a` and four terminals to spend:
//!
//! ```text
//! E   ⇒   E+E   ⇒   (E)+E   ⇒   (a)+a
//! ```
//!
//! So the size is chosen first, and does not depend on whether the grammar's recursion tends to explode or to
//! die out. Chance alone would seldom find a rule that lies deep in the grammar. So most trees begin with the
//! shortest path to a rule that no tree has used for a while, and grow around that.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::lottery::Lottery;
use super::rules::UsableRules;
use super::shapes::RuleShape;
use super::tree::{Hole, OpenTree, RuleTree};
use super::weights::RuleWeights;
use crate::analysis::ParentPlace;
use crate::base::{Meter, Result};
use crate::grammar::{Grammar, LexerKind, RuleId, Symbol, VarId};

/// The terminals that a tree may spend are drawn up to one of these, so that small and large trees both occur.
const SIZE_CLASSES: [usize; 5] = [6, 12, 20, 32, 64];
/// Where each character is a terminal, a tree may spend this many times as much.
const CHARS_PER_TOKEN: usize = 2;
/// The last construct may take this many terminals more than are left to spend.
const OVERSHOOT: usize = 8;
/// For each terminal to spend, growth is tried this often.
const TRIES_PER_TERMINAL: usize = 4;
/// The share of the trees that begin with the path to a neglected rule.
const FEATURED_SHARE: f64 = 0.7;
/// A rule that needs this many terminals more than a shortest sentence has is never sought out.
const MAX_FEATURED_EXTRA: usize = 500;
/// The chance that a hole is left alone for good when it is picked.
const REST_CHANCE: f64 = 0.35;
/// The same for a hole whose sentences should stay short.
const SMALL_REST_CHANCE: f64 = 0.5;
/// The chance that a unary operator, or white space, is kept when it is drawn.
const WRAP_CHANCE: f64 = 0.3;
const PAD_CHANCE: f64 = 0.1;
/// The same for a unary operator directly inside another, and for other growth that says nothing.
const TOWER_CHANCE: f64 = 0.03;
/// A random path from a rule to the start symbol takes at most this many steps before it takes the shortest.
const MAX_WANDERING: usize = 6;

/// Makes random trees. The same seed and the same calls give the same trees.
#[derive(Debug)]
pub(crate) struct TreeGrower {
    weights: RuleWeights,
    rng: ChaCha8Rng,
    terminals_per_token: usize,
    /// For each of the user's variables, a copy of each of its rules that is worth seeking out.
    featured: Vec<Vec<RuleId>>,
    /// The rules that are still to be sought out in this round, with the next one last.
    deck: Vec<RuleId>,
    /// For each of the user's rules, whether a tree of this round has used it.
    is_used: Vec<bool>,
}

/// A hole that may still grow.
#[derive(Clone, Copy)]
struct Bud {
    hole: Hole,
    /// Whether it is the operand of a unary operator, or part of a list that should not run on.
    is_wrapped: bool,
}

/// Closing rules that lead down to a growing one.
struct Shoot {
    path: Vec<ParentPlace>,
    rule: RuleId,
}

impl TreeGrower {
    pub(crate) fn new(grammar: &Grammar, rules: &UsableRules, seed: u64) -> Self {
        let is_over_chars = grammar.lexicon().lexer_kind == LexerKind::Chars;
        let weights = RuleWeights::new(rules, is_over_chars);
        let longest = rules.least_length(rules.cfg().start()).saturating_add(MAX_FEATURED_EXTRA);
        let mut featured = vec![Vec::new(); grammar.cfg().var_count()];
        for ((_, rule), copies) in grammar.cfg().rules().zip(rules.copies(grammar)) {
            if let Some(&copy) = copies.first()
                && weights.is_printable[copy.index()]
                && weights.shapes[copy.index()] != RuleShape::Pads
                && rules.least_length_with(copy) <= longest
            {
                featured[rule.lhs.index()].push(copy);
            }
        }
        Self {
            weights,
            rng: ChaCha8Rng::seed_from_u64(seed),
            terminals_per_token: if is_over_chars { CHARS_PER_TOKEN } else { 1 },
            featured,
            deck: Vec::new(),
            is_used: vec![false; grammar.cfg().rule_count()],
        }
    }

    /// The tree of a whole sentence. It keeps to the meter's greatest length, if any sentence does.
    pub(crate) fn sentence(&mut self, rules: &UsableRules, meter: &Meter) -> Result<RuleTree> {
        let mut tree = OpenTree::new(rules, rules.cfg().start());
        let mut holes = vec![tree.root()];
        if self.rng.random_bool(FEATURED_SHARE)
            && let Some(rule) = self.neglected_rule(rules)
            && rules.least_length_with(rule) <= meter.max_length()
        {
            let path = rules.shortest_path(rules.cfg()[rule].lhs);
            holes = tree.fill_along(tree.root(), &path, rule);
            // A list that has had to run on once should not grow any further.
            for place in &path {
                if self.weights.shapes[place.rule.index()] == RuleShape::RunsOn {
                    holes.retain(|hole| hole.var != rules.cfg()[place.rule].lhs);
                }
            }
        }
        let most = self.terminals_per_token * SIZE_CLASSES.choose(&mut self.rng).expect("there are classes");
        let spare = self.rng.random_range(0..=most);
        let tree = self.grow(rules, tree, &holes, spare, meter)?;
        for origin in tree.rules().iter().filter_map(|&rule| rules.origin(rule)) {
            self.is_used[origin.index()] = true;
        }
        Ok(tree)
    }

    /// A tree of `var` with about `spare` terminals more than its shortest.
    pub(crate) fn subtree(
        &mut self,
        rules: &UsableRules,
        var: VarId,
        spare: usize,
        meter: &Meter,
    ) -> Result<RuleTree> {
        let tree = OpenTree::new(rules, var);
        let root = tree.root();
        self.grow(rules, tree, &[root], spare, meter)
    }

    /// The tree of a whole sentence that uses one of `copies` in a random context, and spends about `spare`.
    pub(super) fn sentence_with(
        &mut self,
        rules: &UsableRules,
        copies: &[RuleId],
        spare: usize,
        meter: &Meter,
    ) -> Result<RuleTree> {
        let rule = *copies.choose(&mut self.rng).expect("the rule has a copy");
        let mut var = rules.cfg()[rule].lhs;
        let mut way_up = Vec::new();
        for _ in 0..self.rng.random_range(0..=MAX_WANDERING) {
            let Some(&place) = rules.users(var).choose(&mut self.rng) else { break };
            if rules.extra(place.rule) <= MAX_FEATURED_EXTRA {
                way_up.push(place);
                var = rules.cfg()[place.rule].lhs;
            }
        }
        let mut path = rules.shortest_path(var);
        path.extend(way_up.iter().rev());

        let mut tree = OpenTree::new(rules, rules.cfg().start());
        let holes = tree.fill_along(tree.root(), &path, rule);
        self.grow(rules, tree, &holes, spare, meter)
    }

    /// The next rule that no tree of this round has used. After the last, a new round begins.
    fn neglected_rule(&mut self, rules: &UsableRules) -> Option<RuleId> {
        while let Some(rule) = self.deck.pop() {
            if rules.origin(rule).is_some_and(|origin| !self.is_used[origin.index()]) {
                return Some(rule);
            }
        }
        // The variables take turns, so that a long list of keywords does not crowd out the others.
        let mut by_turn = Vec::new();
        for list in &mut self.featured {
            list.shuffle(&mut self.rng);
            by_turn.extend(list.iter().copied().enumerate());
        }
        by_turn.shuffle(&mut self.rng);
        by_turn.sort_by_key(|&(turn, _)| turn);
        self.deck = by_turn.iter().rev().map(|&(_, rule)| rule).collect();
        self.is_used.fill(false);
        self.deck.pop()
    }

    /// Spends about `spare` terminals on these holes and on those that come of them, and closes the tree.
    fn grow(
        &mut self,
        rules: &UsableRules,
        mut tree: OpenTree,
        holes: &[Hole],
        mut spare: usize,
        meter: &Meter,
    ) -> Result<RuleTree> {
        meter.time()?;
        let mut buds = Vec::new();
        self.add_buds(&mut buds, holes, false);
        let mut has_just_wrapped = false;
        for _ in 0..TRIES_PER_TERMINAL * spare {
            if spare == 0 || buds.is_empty() {
                break;
            }
            // Parentheses are there for what is in them, so that comes next.
            let picked = if has_just_wrapped { buds.pop() } else { self.pick(&mut buds) };
            has_just_wrapped = false;
            let Some(bud) = picked else { continue };

            let shoot = self.draw_shoot(rules, bud.hole.var);
            let extra = rules.extra(shoot.rule);
            let room = meter.max_length().saturating_sub(tree.length());
            if extra > room.min(spare + OVERSHOOT) || !self.keeps(shoot.rule, bud) {
                // The hole gets another chance, unless it has little else to offer.
                if !self.is_small(bud) {
                    buds.push(bud);
                }
                continue;
            }
            self.graft(&mut tree, bud.hole, &shoot, &mut buds);
            has_just_wrapped = self.weights.shapes[shoot.rule.index()] == RuleShape::Wraps;
            // A rule that adds no terminal costs one too, so that growth comes to an end.
            spare = spare.saturating_sub(extra.max(1));
        }
        tree.close(|var| self.weights.closing[var.index()].draw(&mut self.rng), meter)
    }

    /// Takes a random bud out of `buds`, and returns it unless it is to be left alone.
    fn pick(&mut self, buds: &mut Vec<Bud>) -> Option<Bud> {
        let bud = buds.swap_remove(self.rng.random_range(0..buds.len()));
        let rest_chance = if self.is_small(bud) {
            SMALL_REST_CHANCE
        } else if buds.iter().all(|&other| self.is_small(other)) {
            // This is the last hole that can take the remaining terminals.
            0.0
        } else {
            REST_CHANCE
        };
        if self.rng.random_bool(rest_chance) { None } else { Some(bud) }
    }

    fn is_small(&self, bud: Bud) -> bool {
        self.weights.is_small[bud.hole.var.index()]
    }

    /// Goes down from `var`, which can grow, until a growing rule is drawn.
    fn draw_shoot(&mut self, rules: &UsableRules, mut var: VarId) -> Shoot {
        let mut path = Vec::new();
        loop {
            let rule = self.weights.growing[var.index()].draw(&mut self.rng);
            if !self.weights.shapes[rule.index()].closes() {
                return Shoot { path, rule };
            }
            let rhs = &rules.cfg()[rule].rhs;
            let mut positions = Lottery::default();
            for (position, &symbol) in rhs.iter().enumerate() {
                positions.add(position, self.weights.growth(symbol));
            }
            let position = positions.draw(&mut self.rng);
            path.push(ParentPlace { rule, position });
            var = rhs[position].var().expect("only a variable can grow");
        }
    }

    /// Decides whether a growing rule that has been drawn is applied.
    fn keeps(&mut self, rule: RuleId, bud: Bud) -> bool {
        match self.weights.shapes[rule.index()] {
            RuleShape::Wraps | RuleShape::RunsOn if bud.is_wrapped => self.rng.random_bool(TOWER_CHANCE),
            RuleShape::WrapsIdly => self.rng.random_bool(TOWER_CHANCE),
            RuleShape::Wraps => self.rng.random_bool(WRAP_CHANCE),
            RuleShape::Pads => self.rng.random_bool(PAD_CHANCE),
            _ => true,
        }
    }

    /// Applies a shoot to a hole, and adds the holes that come of it to `buds`.
    fn graft(&mut self, tree: &mut OpenTree, mut hole: Hole, shoot: &Shoot, buds: &mut Vec<Bud>) {
        let mut parts = Vec::new();
        let mut passed = Vec::new();
        for &place in &shoot.path {
            let passes = self.weights.shapes[place.rule.index()] == RuleShape::Passes;
            hole = tree.descend(hole, place, if passes { &mut passed } else { &mut parts });
        }
        // With `sum → product ('+' product)*`, each level leaves a hole. Together they count as one, or else
        // expressions would take all the terminals.
        passed.retain(|hole| self.weights.growth(Symbol::Var(hole.var)) > 0.0);
        if let Some(&one) = passed.choose(&mut self.rng) {
            parts.push(one);
        }
        self.add_buds(buds, &parts, false);

        let is_wrapped =
            matches!(self.weights.shapes[shoot.rule.index()], RuleShape::Wraps | RuleShape::RunsOn);
        self.add_buds(buds, &tree.fill(hole, shoot.rule), is_wrapped);
    }

    fn add_buds(&self, buds: &mut Vec<Bud>, holes: &[Hole], is_wrapped: bool) {
        for &hole in holes {
            if self.weights.growth(Symbol::Var(hole.var)) > 0.0 {
                buds.push(Bud { hole, is_wrapped });
            }
        }
    }
}
