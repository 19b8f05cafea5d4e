//! Which banned rules can stand on the edges of a variant, so that bans with one effect are written in one way.
//!
//! Take `k` levels of infix operators. An operand may be denied the levels below `i` on its left edge, and
//! those below `j` on its right edge, which makes `k²` pairs. But its root is on both edges, and below the root
//! stand only tighter operators. So all that matters is the larger of `i` and `j`, and `k` variants suffice.
//!
//! To find that out, the bans on an edge are *saturated*: every rule that cannot stand there anyway is banned
//! too. The rules that can are found by a search down the edge, from the allowed roots.
//!
//! Invariant: the search finds at least every rule that stands on that edge in some allowed tree. So
//! saturating removes no tree.
//!
//! Only the rules that some ban names play a part, and each of those has a *mark*: its number among them.
//!
//! Cost: with `m` marks, one search takes O(m²/64). The `k²` pairs above begin with only `k` sets of roots, and
//! their bans never get in the search's way, so they share `k` searches.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::bans::{Bans, ChildPlace, RuleSet};
use super::marks::MarkSet;
use crate::analysis::{BitMatrix, Derivable};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Rule, RuleId, Symbol, VarId};

/// The mark of each rule that some ban names.
pub(super) struct RuleMarks {
    of_rule: Vec<Option<usize>>,
    count: usize,
}

impl RuleMarks {
    pub(super) fn new(cfg: &Cfg, bans: &Bans) -> Self {
        let mut marks = Self { of_rule: vec![None; cfg.rule_count()], count: 0 };
        for rule in bans.on_edges().flatten() {
            if marks.of_rule[rule.index()].is_none() {
                marks.of_rule[rule.index()] = Some(marks.count);
                marks.count += 1;
            }
        }
        marks
    }

    pub(super) fn bytes_per_set(&self) -> usize {
        MarkSet::bytes(self.count)
    }

    pub(super) fn none(&self) -> MarkSet {
        MarkSet::new(self.count)
    }

    /// The marks of some banned rules, if there are any.
    pub(super) fn of(&self, rules: Option<&RuleSet>) -> MarkSet {
        let mut set = self.none();
        let Some(rules) = rules else { return set };
        for rule in rules {
            set.insert(self.of_rule[rule.index()].expect("a banned rule has a mark"));
        }
        set
    }

    pub(super) fn is_in(&self, rule: RuleId, set: &MarkSet) -> bool {
        self.of_rule[rule.index()].is_some_and(|mark| set.contains(mark))
    }
}

/// The bans that a rule itself puts on the edges of one of its children.
pub(super) struct ChildBans {
    pub(super) left: MarkSet,
    pub(super) right: MarkSet,
}

impl ChildBans {
    /// The bans on each child of a rule. Those that come from a terminal just after the child are included.
    pub(super) fn of_rule(cfg: &Cfg, id: RuleId, bans: &Bans, marks: &RuleMarks) -> Vec<Option<Self>> {
        let rhs = &cfg[id].rhs;
        let mut children = Vec::with_capacity(rhs.len());
        for (position, symbol) in rhs.iter().enumerate() {
            if symbol.term().is_some() {
                children.push(None);
                continue;
            }
            let place = ChildPlace { rule: id, position };
            let mut right = marks.of(bans.right.get(&place));
            if let Some(Symbol::Term(next)) = rhs.get(position + 1) {
                right.add(&marks.of(bans.before.get(next)));
            }
            children.push(Some(Self { left: marks.of(bans.left.get(&place)), right }));
        }
        children
    }

    /// What the child's root may not be, since that is on both edges.
    pub(super) fn on_root(&self) -> MarkSet {
        let mut banned = self.left.clone();
        banned.add(&self.right);
        banned
    }
}

/// The ways down one of the two edges, from each marked rule to the next.
pub(super) struct EdgeGraph {
    /// For each variable, its own marked rules.
    own: BitMatrix,
    /// For each variable, the first marked rules on the edge of a tree whose root has no mark.
    below_unmarked: BitMatrix,
    /// For each mark, the first marked rules on the edge below its rule.
    below_mark: BitMatrix,
    /// For each set of marks that a search has begun with, all that it finds if nothing is banned.
    found_without_bans: FxHashMap<MarkSet, MarkSet>,
    no_marks: MarkSet,
}

impl EdgeGraph {
    /// `heirs` gives the positions of a rule's children at which the edge can go on.
    pub(super) fn new(
        cfg: &Cfg,
        marks: &RuleMarks,
        child_bans: &[Vec<Option<ChildBans>>],
        heirs: impl Fn(&Rule) -> Range<usize>,
        meter: &Meter,
    ) -> Result<Self> {
        let mut own = BitMatrix::new(cfg.var_count(), marks.count, meter)?;
        for (id, rule) in cfg.rules() {
            if let Some(mark) = marks.of_rule[id.index()] {
                own.insert(rule.lhs.index(), mark);
            }
        }

        let mut below_unmarked = BitMatrix::new(cfg.var_count(), marks.count, meter)?;
        let mut below_mark = BitMatrix::new(marks.count, marks.count, meter)?;
        let mut unmarked_steps = Vec::new();
        let mut marked_steps = Vec::new();
        for (id, rule) in cfg.rules() {
            for position in heirs(rule) {
                let Symbol::Var(child) = rule.rhs[position] else { continue };
                let bans = child_bans[id.index()][position].as_ref().expect("a variable has its bans");
                let mut roots = marks.none();
                roots.add_except(own.row(child.index()), &bans.on_root());
                if let Some(mark) = marks.of_rule[id.index()] {
                    below_mark.add(mark, roots.row());
                    marked_steps.push((mark, child));
                } else {
                    below_unmarked.add(rule.lhs.index(), roots.row());
                    unmarked_steps.push((rule.lhs.raw(), child.raw()));
                }
            }
        }
        // A child's root may have no mark either, and then the edge goes on below it.
        below_unmarked.close(unmarked_steps);
        for (mark, child) in marked_steps {
            below_mark.add(mark, below_unmarked.row(child.index()));
        }
        Ok(Self {
            own,
            below_unmarked,
            below_mark,
            found_without_bans: FxHashMap::default(),
            no_marks: marks.none(),
        })
    }

    /// Whether a marked rule can stand on this edge of `var` at all.
    pub(super) fn has_marks(&self, var: VarId) -> bool {
        let rows = [self.own.row(var.index()), self.below_unmarked.row(var.index())];
        rows.iter().any(|row| row.iter().any(|&word| word != 0))
    }

    /// Adds to `tops` the first marked rules on this edge of a tree of `var` whose root is none of `not_root`.
    pub(super) fn add_tops(&self, var: VarId, not_root: &MarkSet, tops: &mut MarkSet) {
        tops.add_except(self.own.row(var.index()), not_root);
        tops.add_row(self.below_unmarked.row(var.index()));
    }

    /// The `banned` rules, and all others that cannot stand on an edge that begins with one of `tops`.
    pub(super) fn saturate(&mut self, tops: &MarkSet, banned: &MarkSet) -> MarkSet {
        let mut allowed_tops = self.no_marks.clone();
        allowed_tops.add_except(tops.row(), banned);
        let found = match self.found_without_bans.get(&allowed_tops) {
            Some(found) => found.clone(),
            None => {
                let found = self.search(allowed_tops.clone(), &self.no_marks);
                self.found_without_bans.insert(allowed_tops.clone(), found.clone());
                found
            }
        };
        // Bans that the search never meets make no difference to it.
        let closed = if found.meets(banned) { self.search(allowed_tops, banned) } else { found };
        let mut saturated = closed.complement();
        saturated.add(banned);
        saturated
    }

    /// The `banned` marks, and those that the edge reaches from `pending` without passing a banned one.
    fn search(&self, mut pending: MarkSet, banned: &MarkSet) -> MarkSet {
        // These need no visit, because they are banned or have had one.
        let mut closed = banned.clone();
        while let Some(mark) = pending.pop() {
            closed.insert(mark);
            pending.add_except(self.below_mark.row(mark), &closed);
        }
        closed
    }
}

/// The positions of the symbols that can be the last non-empty one: the last that is not nullable, and all
/// after it.
pub(super) fn last_corners(symbols: &[Symbol], nullable: &Derivable) -> Range<usize> {
    let last_needed = symbols.iter().rposition(|&symbol| !nullable.has(symbol));
    last_needed.unwrap_or(0)..symbols.len()
}
