//! Looks for inputs on which two parsers take different actions at a conflict, and then agree for as long as
//! possible. If they agree to the end, the input has two trees: it is a *unifying counterexample*.
//!
//! The search is best-first, over [`RivalParses`]. Small trees with few unmatched symbols come first.
//!
//! 1. Each parse grows until it waits for the conflict's lookahead, and both read that. From here on, finishing
//!    each parse by itself gives an example for each action, with the same input up to the lookahead.
//! 2. If both wait for the same symbol, both read it. A variable is read whole, so that it costs one step.
//! 3. If they wait for different symbols, one is expanded. It is the one that may begin with the other.
//! 4. A parse that waits for nothing is raised.
//!
//! A step is not taken if it leaves the parses with no terminal that both can read next.
//!
//! For `E → E+E | a`, the conflict is between `E → E • + E` and `E → E+E •`. The second is raised by
//! `E → • E+E`, both read `+` and `E`, and the first is raised by `E → E+ • E`. Now both are an `E` over the
//! same stack and wait for nothing, so `E+E • +E` has two trees.
//!
//! Cost: ambiguity is undecidable, so the caller limits the work.
//!
//! Isradisaikul and Myers, "Finding counterexamples from parsing conflicts", PLDI 2015. They search pairs of
//! paths of states. Here a set of states stands for all stacks that the symbols allow, and FIRST and FOLLOW
//! prune every step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::ground::{SearchGround, StateSet, Upcoming};
use super::parses::{RivalParses, WORK_PER_COPY};
use super::tree::ExampleTree;
use crate::analysis::lr::Item;
use crate::base::Result;
use crate::grammar::{RuleId, Symbol, TermId};

/// What it costs to expand a variable that both parses could read whole, counted in terminals.
const COST_OF_DETOUR: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum SearchPhase {
    BeforeLookahead,
    AfterLookahead,
    /// Both parses wait for one variable, but are to split the input differently, so one must expand it.
    Detour,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct SearchPoint {
    rivals: RivalParses,
    phase: SearchPhase,
}

#[derive(Clone, Copy)]
enum ParseStep {
    /// The parses begin with the items of this number.
    Begin(usize),
    Raise {
        side: usize,
        item: Item,
    },
    Expand {
        side: usize,
        rule: RuleId,
    },
    /// The next symbol of one parse derives ε.
    Erase {
        side: usize,
    },
    /// All parses read their next symbol.
    Read,
    Detour,
}

/// How the search came to a [`SearchPoint`].
#[derive(Clone, Copy)]
struct Arrival {
    from: usize,
    step: ParseStep,
    /// The terminals on the stack and of the input that has been read, and the cost of the detours.
    cost: usize,
    /// The terminals that have been read since the conflict.
    read: usize,
}

/// A point at which all parses have just read the same input, or have become the same.
#[derive(Clone, Copy)]
pub(super) struct Agreement {
    point: usize,
    /// The number of terminals after the point of choice on which the parses agree.
    pub(super) length: usize,
    pub(super) is_unified: bool,
}

pub(super) struct ExampleSearch {
    lookahead: TermId,
    /// Each way to begin, as one item for each parse.
    beginnings: Vec<Vec<Item>>,
    points: IndexSet<SearchPoint, FxBuildHasher>,
    arrivals: Vec<Arrival>,
    /// The points that have not been visited, as (priority, number).
    queue: BinaryHeap<Reverse<(usize, usize)>>,
}

impl ExampleSearch {
    /// Each of the `beginnings` has one item, or two that compete on `lookahead`, of each of the `states`.
    pub(super) fn new(
        ground: &mut SearchGround,
        states: StateSet,
        lookahead: TermId,
        beginnings: Vec<Vec<Item>>,
    ) -> Self {
        let mut search = Self {
            lookahead,
            beginnings: Vec::new(),
            points: IndexSet::default(),
            arrivals: Vec::new(),
            queue: BinaryHeap::new(),
        };
        for (number, items) in beginnings.iter().enumerate() {
            if let Some(rivals) = RivalParses::begin(ground, states, items) {
                let cost = items.iter().map(|&item| stack_length(ground, item)).max().unwrap_or(0);
                let arrival = Arrival { from: 0, step: ParseStep::Begin(number), cost, read: 0 };
                search.add(ground, SearchPoint { rivals, phase: SearchPhase::BeforeLookahead }, arrival);
            }
        }
        search.beginnings = beginnings;
        search
    }

    /// The next agreement, unless there is none or the ground's work passes `work_limit` first.
    pub(super) fn next(&mut self, ground: &mut SearchGround, work_limit: usize) -> Result<Option<Agreement>> {
        while ground.work < work_limit
            && let Some(Reverse((_, number))) = self.queue.pop()
        {
            ground.meter.time()?;
            let point = self.points[number].clone();
            let Arrival { step, read, .. } = self.arrivals[number];
            let is_unified = point.phase == SearchPhase::AfterLookahead && point.rivals.is_unified();
            if point.phase == SearchPhase::BeforeLookahead {
                self.approach_lookahead(ground, number, &point);
            } else if point.rivals.parses.len() == 2 && !is_unified {
                self.approach_each_other(ground, number, &point);
            }
            if is_unified || matches!(step, ParseStep::Read) {
                return Ok(Some(Agreement { point: number, length: read, is_unified }));
            }
        }
        Ok(None)
    }

    /// Step 1.
    fn approach_lookahead(&mut self, ground: &mut SearchGround, from: usize, point: &SearchPoint) {
        let lookahead = Symbol::Term(self.lookahead);
        let parses = &point.rivals.parses;
        let Some(side) = parses.iter().position(|parse| parse.rest.first() != Some(&lookahead)) else {
            self.read(ground, from, point);
            return;
        };
        if parses[side].rest.is_empty() {
            self.raise(ground, from, point, side);
        } else {
            self.erase(ground, from, point, side);
            self.expand(ground, from, point, side);
        }
    }

    /// Steps 2 to 4.
    fn approach_each_other(&mut self, ground: &mut SearchGround, from: usize, point: &SearchPoint) {
        let parses = &point.rivals.parses;
        match (parses[0].rest.first(), parses[1].rest.first()) {
            (Some(&one), Some(&other)) if one == other && point.phase != SearchPhase::Detour => {
                self.read(ground, from, point);
                if one.var().is_some() {
                    let detour = SearchPoint { phase: SearchPhase::Detour, ..point.clone() };
                    self.add(ground, detour, self.arrival(from, ParseStep::Detour, COST_OF_DETOUR));
                }
            }
            (Some(&one), Some(&other)) => {
                let height = |symbol: Symbol| symbol.var().map(|var| ground.left_corners.index(var.index()));
                let heights = [height(one), height(other)];
                for side in 0..2 {
                    self.erase(ground, from, point, side);
                    if heights[side] >= heights[1 - side] {
                        self.expand(ground, from, point, side);
                    }
                }
            }
            (None, None) => {
                // The parse with symbols below it must be raised in any case, so the other can wait.
                for side in 0..2 {
                    if parses[1 - side].below.is_empty() {
                        self.raise(ground, from, point, side);
                    }
                }
            }
            (one, _) => {
                let finished = usize::from(one.is_some());
                self.raise(ground, from, point, finished);
                self.erase(ground, from, point, 1 - finished);
            }
        }
    }

    fn read(&mut self, ground: &mut SearchGround, from: usize, point: &SearchPoint) {
        let mut rivals = point.rivals.clone();
        let length = ground.length(&rivals.parses[0].rest[..1]);
        for parse in &mut rivals.parses {
            parse.rest.remove(0);
        }
        let mut arrival = self.arrival(from, ParseStep::Read, length);
        arrival.read = arrival.read.saturating_add(length);
        self.add(ground, SearchPoint { rivals, phase: SearchPhase::AfterLookahead }, arrival);
    }

    fn raise(&mut self, ground: &mut SearchGround, from: usize, point: &SearchPoint, side: usize) {
        let automaton = ground.automaton;
        let parse = &point.rivals.parses[side];
        for index in 0..ground.uses[parse.root.index()].len() {
            let item = ground.uses[parse.root.index()][index];
            ground.work += 1;
            let root = automaton.cfg[item.rule].lhs;
            if !self.can_go_on(ground, point, side, Upcoming { rest: automaton.rest(item.advanced()), root })
            {
                continue;
            }
            ground.work += WORK_PER_COPY;
            if let Some(rivals) = point.rivals.raised(ground, side, item) {
                // The symbols that were known to be on the stack have been paid for.
                let cost = stack_length(ground, item).saturating_sub(ground.length(&parse.below));
                let arrival = self.arrival(from, ParseStep::Raise { side, item }, cost);
                self.add(ground, SearchPoint { rivals, phase: point.phase }, arrival);
            }
        }
    }

    fn erase(&mut self, ground: &mut SearchGround, from: usize, point: &SearchPoint, side: usize) {
        if ground.first.nullable.has(point.rivals.parses[side].rest[0]) {
            self.replace_next(ground, point, side, &[], self.arrival(from, ParseStep::Erase { side }, 0));
        }
    }

    fn expand(&mut self, ground: &mut SearchGround, from: usize, point: &SearchPoint, side: usize) {
        let automaton = ground.automaton;
        let Symbol::Var(var) = point.rivals.parses[side].rest[0] else { return };
        for &rule in automaton.live_rules(var) {
            ground.work += 1;
            let rhs = &automaton.cfg[rule].rhs;
            if !rhs.is_empty() && self.can_go_on(ground, point, side, Upcoming { rest: rhs, root: var }) {
                let arrival = self.arrival(from, ParseStep::Expand { side, rule }, 0);
                self.replace_next(ground, point, side, rhs, arrival);
            }
        }
    }

    /// Adds the point at which one parse waits for `symbols` in place of its next symbol.
    fn replace_next(
        &mut self,
        ground: &mut SearchGround,
        point: &SearchPoint,
        side: usize,
        symbols: &[Symbol],
        arrival: Arrival,
    ) {
        let mut replaced = point.clone();
        replaced.rivals.parses[side].rest.splice(..1, symbols.iter().copied());
        if replaced.phase == SearchPhase::Detour {
            replaced.phase = SearchPhase::AfterLookahead;
        }
        self.add(ground, replaced, arrival);
    }

    /// Whether there is a terminal that can be read next, if one parse of `point` has `upcoming` ahead.
    fn can_go_on(&self, ground: &SearchGround, point: &SearchPoint, side: usize, upcoming: Upcoming) -> bool {
        if point.phase == SearchPhase::BeforeLookahead {
            return ground.can_see(upcoming, self.lookahead);
        }
        point.rivals.parses.get(1 - side).is_none_or(|other| ground.can_meet(upcoming, other.upcoming()))
    }

    fn arrival(&self, from: usize, step: ParseStep, cost: usize) -> Arrival {
        let before = self.arrivals[from];
        Arrival { from, step, cost: before.cost.saturating_add(cost), read: before.read }
    }

    fn add(&mut self, ground: &mut SearchGround, point: SearchPoint, arrival: Arrival) {
        let mut longest_rest = 0;
        let mut unmatched = 0;
        for parse in &point.rivals.parses {
            longest_rest = ground.length(&parse.rest).max(longest_rest);
            unmatched += parse.rest.len() + parse.below.len();
        }
        ground.work += WORK_PER_COPY + unmatched;

        // Parses that have just read a symbol are an agreement, even if they part at the next one.
        let mut parses = point.rivals.parses.iter().enumerate();
        let can_go_on = parses.all(|(side, parse)| self.can_go_on(ground, &point, side, parse.upcoming()));
        if !can_go_on && !matches!(arrival.step, ParseStep::Read) {
            return;
        }
        let (number, is_new) = self.points.insert_full(point);
        if is_new {
            self.arrivals.push(arrival);
            let priority = arrival.cost.saturating_add(longest_rest).saturating_add(unmatched);
            self.queue.push(Reverse((priority, number)));
        }
    }

    /// A whole tree for each parse of an agreement, unless one of them would be too large.
    pub(super) fn trees(
        &self,
        ground: &mut SearchGround,
        agreement: Agreement,
    ) -> Result<Option<Vec<ExampleTree>>> {
        let Some(endings) = self.points[agreement.point].rivals.finish(ground)? else { return Ok(None) };
        let cfg = &ground.automaton.cfg;

        let mut steps = Vec::new();
        let mut arrival = self.arrivals[agreement.point];
        let beginning = loop {
            if let ParseStep::Begin(number) = arrival.step {
                break &self.beginnings[number];
            }
            steps.push(arrival.step);
            arrival = self.arrivals[arrival.from];
        };
        let mut trees: Vec<ExampleTree> = beginning.iter().map(|&item| ExampleTree::new(cfg, item)).collect();
        for &step in steps.iter().rev() {
            match step {
                ParseStep::Raise { side, item } => trees[side].raise(cfg, item),
                ParseStep::Expand { side, rule } => trees[side].expand_next(cfg, rule),
                ParseStep::Erase { side } => trees[side].pass_next(),
                ParseStep::Read => {
                    for tree in &mut trees {
                        tree.pass_next();
                    }
                }
                ParseStep::Begin(_) | ParseStep::Detour => {}
            }
        }
        for (tree, ending) in trees.iter_mut().zip(endings) {
            let is_whole = tree.finish(cfg, &ground.shortest, &ending);
            ground.work += tree.size();
            if !is_whole {
                return Ok(None);
            }
        }
        Ok(Some(trees))
    }
}

/// The least number of terminals that the symbols before the dot derive.
fn stack_length(ground: &SearchGround, item: Item) -> usize {
    ground.length(&ground.automaton.cfg[item.rule].rhs[..item.position as usize])
}
