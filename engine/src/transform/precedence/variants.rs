//! Splits each variable into *variants*, one for each set of bans that it can be under.
//!
//! Invariant: a variant derives those trees of its variable that obey all bans, that have none of the
//! variant's own banned rules on their left and right edges, and that begin as the variant says.
//!
//! A variant has its variable's rules, less the banned ones. In each, the first child inherits the bans on
//! the left edge, the last child those on the right edge, and every child gets the bans that the rule itself
//! puts on it. (A left ban that comes from ANTLR's ranks is inherited only by a child of the same variable.)
//! For `E → E+E | a`, where no sum may stand on the left edge of a sum's last child:
//!
//! ```text
//! E                     → E + E[no sum on the left]  |  a
//! E[no sum on the left] → a
//! ```
//!
//! A ban on what may end before a terminal must know that terminal. Say that `E → -E` may not end before a
//! `*`. In `E → E op E`, with `op → + | *`, the next symbol is the variable `op`, so the terminal is not
//! known. Then `op` is split too, by how it begins, and the rule with it:
//!
//! ```text
//! E → E op[begins with +] E  |  E[no -E on the right] op[begins with *] E
//! ```
//!
//! On the right, an empty child hides nothing: its left neighbour ends at the same place, and so inherits its
//! bans. So a nullable variable may also be split by whether it is empty. The cases of a split are disjoint
//! and complete, which is why each allowed tree arises exactly once.
//!
//! Cost: that of the result. Bans are [saturated](super::edges), so that `k` levels of infix operators give
//! O(k) variants, and O(k²) with prefix or postfix operators between them. Other bans can give exponentially
//! many, up to the meter's limit.

use std::collections::BTreeMap;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::bans::{Bans, ChildPlace, SUBJECT};
use super::edges::{ChildBans, EdgeGraph, RuleMarks, last_corners};
use super::marks::MarkSet;
use crate::analysis::{First, corners};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Resolved, Rule, RuleId, Symbol, TermId, VarId};

/// How the sentences of a variant begin.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum VariantBeginning {
    /// In any way, or not at all.
    Anyhow,
    /// They are empty.
    Empty,
    /// With one of these terminals, which are sorted.
    With(Vec<TermId>),
}

/// A variable, with what its trees must obey.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct VariantKey {
    var: VarId,
    /// The rules that may not stand on the left edge.
    left: MarkSet,
    /// The rules that may not stand on the right edge.
    right: MarkSet,
    beginning: VariantBeginning,
}

/// One way for a child to begin, with the rules that then may not end just before it.
struct BeginningCase {
    beginning: VariantBeginning,
    banned_before: MarkSet,
}

/// The first terminals of a child, grouped by the rules that may not end just before them.
type TermsByBans = BTreeMap<MarkSet, Vec<TermId>>;

/// The last few children of a rule, as variants.
struct RuleSuffix {
    /// The children, the last one first.
    reversed: Vec<Symbol>,
    /// The rules that may not end just before them.
    banned_before: MarkSet,
}

impl RuleSuffix {
    fn into_symbols(mut self) -> Vec<Symbol> {
        self.reversed.reverse();
        self.reversed
    }
}

/// Splits the variables of `cfg`. The first variants stand for the variables themselves.
pub(super) fn split(cfg: &Cfg, bans: &Bans, meter: &Meter) -> Result<Resolved> {
    let mut splitter = VariantSplitter::new(cfg, bans, meter)?;
    let mut rules = Vec::new();
    let mut rule_origins = Vec::new();
    let mut size = 0;

    // Giving a variant its rules may discover new variants, which join the end of the list.
    let mut done = 0;
    while let Some(variant) = splitter.variants.get_index(done).cloned() {
        let keys = splitter.variants.len() + splitter.known_variants.len();
        meter.check(SUBJECT, keys.saturating_mul(2 * splitter.marks.bytes_per_set()))?;
        for &id in cfg.rule_ids(variant.var) {
            // A tree's root is on both of its edges.
            let marks = &splitter.marks;
            if marks.is_in(id, &variant.left) || marks.is_in(id, &variant.right) || bans.dropped.contains(&id)
            {
                continue;
            }
            for rhs in splitter.all_right_sides(&variant, id, meter)? {
                size += rhs.len() + 1;
                rules.push(Rule::new(VarId::new(done), rhs));
                rule_origins.push(Some(id));
            }
        }
        meter.size(SUBJECT, size)?;
        done += 1;
    }
    let var_origins = splitter.variants.iter().map(|variant| variant.var).collect();
    Ok(Resolved::of_variants(Cfg::new(cfg.term_count(), done, cfg.start(), rules), var_origins, rule_origins))
}

struct VariantSplitter<'a> {
    cfg: &'a Cfg,
    bans: &'a Bans,
    first: First,
    marks: RuleMarks,
    /// For each rule, the bans on each child that is a variable.
    child_bans: Vec<Vec<Option<ChildBans>>>,
    /// For each terminal that has any, the rules that may not end just before it.
    banned_before: FxHashMap<TermId, MarkSet>,
    left_edges: EdgeGraph,
    right_edges: EdgeGraph,
    /// The variants, with saturated bans. A variant's index is its number as a variable.
    variants: IndexSet<VariantKey, FxBuildHasher>,
    /// The variant for each key that has been asked for, before its bans were saturated.
    known_variants: FxHashMap<VariantKey, VarId>,
    known_first_terms: FxHashMap<ChildPlace, Rc<TermsByBans>>,
}

impl<'a> VariantSplitter<'a> {
    fn new(cfg: &'a Cfg, bans: &'a Bans, meter: &Meter) -> Result<Self> {
        let first = First::new(cfg, meter)?;
        let marks = RuleMarks::new(cfg, bans);
        meter.check(SUBJECT, cfg.size().saturating_mul(2 * marks.bytes_per_set()))?;
        let child_bans: Vec<_> =
            cfg.rules().map(|(id, _)| ChildBans::of_rule(cfg, id, bans, &marks)).collect();
        let left_heirs = |rule: &Rule| 0..usize::from(inherits_left_bans(rule, bans));
        let right_heirs = |rule: &Rule| last_corners(&rule.rhs, &first.nullable);
        let mut splitter = Self {
            cfg,
            bans,
            banned_before: bans.before.iter().map(|(&term, rules)| (term, marks.of(Some(rules)))).collect(),
            left_edges: EdgeGraph::new(cfg, &marks, &child_bans, left_heirs, meter)?,
            right_edges: EdgeGraph::new(cfg, &marks, &child_bans, right_heirs, meter)?,
            first,
            marks,
            child_bans,
            variants: IndexSet::default(),
            known_variants: FxHashMap::default(),
            known_first_terms: FxHashMap::default(),
        };

        let left_of_start = splitter.marks.of(Some(&bans.left_of_start));
        let left_of_others = splitter.marks.of(Some(&bans.left_of_others));
        for var in cfg.vars() {
            let left = if var == cfg.start() { left_of_start.clone() } else { left_of_others.clone() };
            let key =
                VariantKey { var, left, right: splitter.marks.none(), beginning: VariantBeginning::Anyhow };
            let saturated = splitter.saturated(&key);
            splitter.variants.insert(saturated);
        }
        Ok(splitter)
    }

    /// The right sides, over variants, that rule `id` has in the variant `parent`.
    fn all_right_sides(
        &mut self,
        parent: &VariantKey,
        id: RuleId,
        meter: &Meter,
    ) -> Result<Vec<Vec<Symbol>>> {
        let rhs = &self.cfg[id].rhs;
        // Large grammars have hundreds of rules that are one keyword. Those need no splitting.
        if let [Symbol::Term(term)] = rhs[..] {
            let fits = match &parent.beginning {
                VariantBeginning::Anyhow => true,
                VariantBeginning::Empty => false,
                VariantBeginning::With(allowed) => allowed.binary_search(&term).is_ok(),
            };
            return Ok(if fits { vec![rhs.clone()] } else { Vec::new() });
        }
        let mut right_sides = Vec::new();
        for beginnings in self.beginnings_of_children(rhs, &parent.beginning) {
            right_sides.extend(self.right_sides(parent, id, &beginnings, meter)?);
        }
        Ok(right_sides)
    }

    /// The disjoint ways in which the children can begin so that their parent begins as `wanted`.
    fn beginnings_of_children(
        &self,
        rhs: &[Symbol],
        wanted: &VariantBeginning,
    ) -> Vec<Vec<VariantBeginning>> {
        let allowed = match wanted {
            VariantBeginning::Anyhow => return vec![vec![VariantBeginning::Anyhow; rhs.len()]],
            VariantBeginning::Empty if self.first.nullable.has_all(rhs) => {
                return vec![vec![VariantBeginning::Empty; rhs.len()]];
            }
            VariantBeginning::Empty => return Vec::new(),
            VariantBeginning::With(allowed) => allowed,
        };
        // There is one way for each child that can be the first to be non-empty.
        let mut ways = Vec::new();
        for (position, &symbol) in corners(rhs, &self.first.nullable).iter().enumerate() {
            let mut terms = self.first.of(&[symbol]);
            terms.retain(|term| allowed.binary_search(term).is_ok());
            if !terms.is_empty() {
                let mut beginnings = vec![VariantBeginning::Empty; position];
                beginnings.push(VariantBeginning::With(terms));
                beginnings.resize(rhs.len(), VariantBeginning::Anyhow);
                ways.push(beginnings);
            }
        }
        ways
    }

    /// Those right sides whose children have these `beginnings`.
    ///
    /// They are built from the right, since what may end before a child depends on that child.
    fn right_sides(
        &mut self,
        parent: &VariantKey,
        id: RuleId,
        beginnings: &[VariantBeginning],
        meter: &Meter,
    ) -> Result<Vec<Vec<Symbol>>> {
        let rhs = &self.cfg[id].rhs;
        let mut suffixes = vec![RuleSuffix { reversed: Vec::new(), banned_before: parent.right.clone() }];
        for (position, &symbol) in rhs.iter().enumerate().rev() {
            match symbol {
                Symbol::Term(term) => {
                    for suffix in &mut suffixes {
                        suffix.reversed.push(symbol);
                        suffix.banned_before = self.bans_before(term);
                    }
                }
                Symbol::Var(var) => {
                    let place = ChildPlace { rule: id, position };
                    suffixes = self.prepend(var, place, parent, &beginnings[position], suffixes);
                    meter.size(SUBJECT, suffixes.len().saturating_mul(rhs.len()))?;
                }
            }
        }
        Ok(suffixes.into_iter().map(RuleSuffix::into_symbols).collect())
    }

    /// Puts each variant of `var` that fits in front of each suffix. `var` is the child of `parent` at `place`.
    fn prepend(
        &mut self,
        var: VarId,
        place: ChildPlace,
        parent: &VariantKey,
        wanted: &VariantBeginning,
        suffixes: Vec<RuleSuffix>,
    ) -> Vec<RuleSuffix> {
        let mut left = self.own_bans(place).left.clone();
        if place.position == 0 && inherits_left_bans(&self.cfg[place.rule], self.bans) {
            left.add(&parent.left);
        }
        let mut longer = Vec::new();
        for suffix in suffixes {
            let mut right = suffix.banned_before;
            right.add(&self.own_bans(place).right);
            for BeginningCase { beginning, banned_before } in self.cases(var, place, wanted, &right) {
                let child =
                    self.variant(VariantKey { var, left: left.clone(), right: right.clone(), beginning });
                let mut reversed = Vec::with_capacity(self.cfg[place.rule].rhs.len());
                reversed.extend_from_slice(&suffix.reversed);
                reversed.push(Symbol::Var(child));
                longer.push(RuleSuffix { reversed, banned_before });
            }
        }
        longer
    }

    fn own_bans(&self, place: ChildPlace) -> &ChildBans {
        self.child_bans[place.rule.index()][place.position].as_ref().expect("the child is a variable")
    }

    fn bans_before(&self, term: TermId) -> MarkSet {
        self.banned_before.get(&term).cloned().unwrap_or_else(|| self.marks.none())
    }

    /// The number of the variant that `key` describes.
    fn variant(&mut self, key: VariantKey) -> VarId {
        let is_out_of_reach = !self.left_edges.has_marks(key.var) && !self.right_edges.has_marks(key.var);
        if is_out_of_reach && key.beginning == VariantBeginning::Anyhow {
            return key.var;
        }
        if let Some(&known) = self.known_variants.get(&key) {
            return known;
        }
        let saturated = self.saturated(&key);
        let (index, _) = self.variants.insert_full(saturated);
        self.known_variants.insert(key, VarId::new(index));
        VarId::new(index)
    }

    fn saturated(&mut self, key: &VariantKey) -> VariantKey {
        let mut not_root = key.left.clone();
        not_root.add(&key.right);
        let saturate = |edges: &mut EdgeGraph, banned: &MarkSet| {
            let mut tops = self.marks.none();
            edges.add_tops(key.var, &not_root, &mut tops);
            edges.saturate(&tops, banned)
        };
        VariantKey {
            var: key.var,
            left: saturate(&mut self.left_edges, &key.left),
            right: saturate(&mut self.right_edges, &key.right),
            beginning: key.beginning.clone(),
        }
    }

    /// Splits the `wanted` beginning of `var`, the child at `place`, into cases that differ in what they
    /// forbid at the end of the children before it. `right` has the bans on its own right edge.
    fn cases(
        &mut self,
        var: VarId,
        place: ChildPlace,
        wanted: &VariantBeginning,
        right: &MarkSet,
    ) -> Vec<BeginningCase> {
        let before = &self.cfg[place.rule].rhs[..place.position];
        if before.last().is_none_or(|neighbour| neighbour.term().is_some()) {
            // No rule ends just before the child, so there is nothing to forbid.
            return vec![BeginningCase { beginning: wanted.clone(), banned_before: self.marks.none() }];
        }

        // The first terminals that forbid the same rules make one case.
        let mut cases = Vec::new();
        for (banned_before, terms) in self.first_terms(var, place).iter() {
            let mut terms = terms.clone();
            match wanted {
                VariantBeginning::Anyhow => {}
                VariantBeginning::Empty => terms.clear(),
                VariantBeginning::With(allowed) => terms.retain(|term| allowed.binary_search(term).is_ok()),
            }
            if !terms.is_empty() {
                let banned_before = banned_before.clone();
                cases.push(BeginningCase { beginning: VariantBeginning::With(terms), banned_before });
            }
        }

        // An empty child passes the bans on its own right edge on to its neighbours.
        if self.first.nullable.contains(var) && !matches!(wanted, VariantBeginning::With(_)) {
            let tops = self.tops_before(place);
            let banned_before = self.right_edges.saturate(&tops, right);
            cases.push(BeginningCase { beginning: VariantBeginning::Empty, banned_before });
        }

        // If all cases forbid the same, the child need not be split at all.
        if !cases.is_empty() && cases.iter().all(|case| case.banned_before == cases[0].banned_before) {
            cases.truncate(1);
            cases[0].beginning = wanted.clone();
        }
        cases
    }

    /// The first terminals of `var`, the child at `place`, by what they forbid at the end of its neighbours.
    fn first_terms(&mut self, var: VarId, place: ChildPlace) -> Rc<TermsByBans> {
        if let Some(known) = self.known_first_terms.get(&place) {
            return Rc::clone(known);
        }
        let tops = self.tops_before(place);
        let without_bans = self.right_edges.saturate(&tops, &self.marks.none());
        let mut terms_by_bans = TermsByBans::new();
        for term in self.first.of_var(var) {
            let banned = match self.banned_before.get(&term) {
                Some(banned) => self.right_edges.saturate(&tops, banned),
                None => without_bans.clone(),
            };
            terms_by_bans.entry(banned).or_default().push(term);
        }
        let terms_by_bans = Rc::new(terms_by_bans);
        self.known_first_terms.insert(place, Rc::clone(&terms_by_bans));
        terms_by_bans
    }

    /// The first marked rules on the right edges of the children that can end just before `place`.
    fn tops_before(&self, place: ChildPlace) -> MarkSet {
        let before = &self.cfg[place.rule].rhs[..place.position];
        let mut tops = self.marks.none();
        for position in last_corners(before, &self.first.nullable) {
            if let Symbol::Var(neighbour) = before[position] {
                let not_root = self.own_bans(ChildPlace { position, ..place }).on_root();
                self.right_edges.add_tops(neighbour, &not_root, &mut tops);
            }
        }
        tops
    }
}

/// Whether the first child of a rule inherits the bans on the left edge.
fn inherits_left_bans(rule: &Rule, bans: &Bans) -> bool {
    let Some(&Symbol::Var(child)) = rule.rhs.first() else { return false };
    bans.left_crosses_variables || child == rule.lhs
}
