//! The grammar under repair. It hands out excerpts, takes their edits back, and records those as steps.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::edits::{Edit, Justification};
use super::excerpt::Excerpt;
use crate::analysis::productive;
use crate::base::prose::code;
use crate::grammar::{Cfg, Grammar, Model, Notes, Rule, Symbol, VarId, Variable};
use crate::transform::{FreshNames, Pipeline, Step};

/// A step shows the whole grammar after it. So the edits of a grammar with more rules than this share one step.
const MAX_RULES_FOR_SINGLE_STEPS: usize = 100;

pub(super) struct Workpiece {
    /// The steps so far. Its grammar lacks the edits that are still `unrecorded`.
    pipeline: Pipeline,
    names: FreshNames,
    variables: Vec<Variable>,
    /// The right sides of each variable, without those that derive no sentence.
    alternatives: Vec<Vec<Vec<Symbol>>>,
    /// The rules that derive no sentence, which no edit sees.
    barren: Vec<Rule>,
    /// For each variable, its place in the printed grammar. Those with the same place go by number.
    places: Vec<usize>,
    /// How often each variable is used. Being the start symbol counts once.
    uses: Vec<usize>,
    unrecorded: Vec<AppliedEdit>,
}

/// What an edit has done, in the symbols of the whole grammar.
struct AppliedEdit {
    edit: Edit,
    subject: VarId,
    removed: Vec<Rule>,
    added: Vec<Rule>,
}

impl Workpiece {
    pub(super) fn new(pipeline: Pipeline) -> Self {
        let grammar = pipeline.grammar();
        let cfg = grammar.cfg();
        let productive = productive(cfg);
        let mut alternatives = vec![Vec::new(); cfg.var_count()];
        let mut barren = Vec::new();
        let mut uses = vec![0; cfg.var_count()];
        uses[cfg.start().index()] = 1;
        for (_, rule) in cfg.rules() {
            if !productive.covers(rule) {
                barren.push(rule.clone());
                continue;
            }
            alternatives[rule.lhs.index()].push(rule.rhs.clone());
            for var in rule.vars() {
                uses[var.index()] += 1;
            }
        }
        let place = |var| cfg.rule_ids(var).first().map_or(usize::MAX, |first| first.index());
        Self {
            names: FreshNames::new(grammar),
            variables: grammar.model().variables.clone(),
            places: cfg.vars().map(place).collect(),
            alternatives,
            barren,
            uses,
            unrecorded: Vec::new(),
            pipeline,
        }
    }

    pub(super) fn start(&self) -> VarId {
        self.pipeline.grammar().cfg().start()
    }

    /// The variables that take part in some sentence, the furthest from the start symbol first.
    pub(super) fn useful_vars(&self) -> Vec<VarId> {
        let mut vars = self.excerpt(self.start(), |_| true).open;
        vars.reverse();
        vars
    }

    pub(super) fn has_rules(&self, var: VarId) -> bool {
        !self.alternatives[var.index()].is_empty()
    }

    /// The excerpt of the variables that `root` leads to through open ones.
    pub(super) fn excerpt(&self, root: VarId, is_open: impl Fn(VarId) -> bool) -> Excerpt {
        let rules_of =
            |var: VarId| (var == root || is_open(var)).then(|| &self.alternatives[var.index()][..]);
        Excerpt::new(root, rules_of, &self.uses)
    }

    /// The variables nearest to `root` that `may_open`, as long as their rules have at most `max_size` symbols.
    /// It is empty if those of `root` alone have more.
    pub(super) fn neighbourhood(
        &self,
        root: VarId,
        max_size: usize,
        may_open: impl Fn(VarId) -> bool,
    ) -> IndexSet<VarId, FxBuildHasher> {
        let mut near = IndexSet::default();
        let mut seen = FxHashSet::from_iter([root]);
        let mut pending = VecDeque::from([root]);
        let mut room = max_size;
        while let Some(var) = pending.pop_front() {
            let alternatives = &self.alternatives[var.index()];
            // Counting stops early, so a variable with thousands of rules costs nothing.
            let size: usize = alternatives.iter().take(room + 1).map(|rhs| rhs.len() + 1).sum();
            if size > room {
                continue;
            }
            room -= size;
            near.insert(var);
            for used in alternatives.iter().flatten().filter_map(|symbol| symbol.var()) {
                if may_open(used) && seen.insert(used) {
                    pending.push_back(used);
                }
            }
        }
        near
    }

    /// The names of the terminals among the leaves of an excerpt.
    pub(super) fn terminal_names(&self, excerpt: &Excerpt) -> Vec<&str> {
        let terms = excerpt.leaves.iter().filter(|leaf| leaf.term().is_some());
        terms.map(|&term| self.pipeline.grammar().name(term)).collect()
    }

    /// Carries edits of `excerpt`, each of which builds on the one before, over to the grammar.
    pub(super) fn apply(&mut self, excerpt: &Excerpt, edits: Vec<Edit>) {
        let mut before = excerpt.cfg.clone();
        // For each variable of the edits, that of the grammar. A new one that has no rules keeps its parent's.
        let mut vars = excerpt.open.clone();
        for edit in edits {
            for parent in &edit.parents {
                let is_needed = !edit.cfg.rule_ids(VarId::new(vars.len())).is_empty();
                let parent = vars[parent.index()];
                vars.push(if is_needed { self.fresh(parent) } else { parent });
            }
            let in_grammar = |cfg: &Cfg| -> IndexSet<Rule, FxBuildHasher> {
                cfg.rules().map(|(_, rule)| excerpt.rule_in_grammar(rule, &vars)).collect()
            };
            let old = in_grammar(&before);
            let new = in_grammar(&edit.cfg);
            self.exchange(&old, &new);

            before = edit.cfg.clone();
            self.unrecorded.push(AppliedEdit {
                subject: vars[edit.subject.index()],
                removed: old.difference(&new).cloned().collect(),
                added: new.difference(&old).cloned().collect(),
                edit,
            });
            if self.pipeline.grammar().cfg().rule_count() <= MAX_RULES_FOR_SINGLE_STEPS {
                self.record();
            }
        }
    }

    fn fresh(&mut self, parent: VarId) -> VarId {
        let name = self.names.numbered(&self.variables[parent.index()].name);
        self.variables.push(Variable { span: self.variables[parent.index()].span, ..Variable::named(name) });
        self.alternatives.push(Vec::new());
        self.places.push(self.places[parent.index()]);
        self.uses.push(0);
        VarId::new(self.variables.len() - 1)
    }

    /// Replaces `old`, which are all the rules of their left sides, by `new`.
    fn exchange(&mut self, old: &IndexSet<Rule, FxBuildHasher>, new: &IndexSet<Rule, FxBuildHasher>) {
        for rule in old {
            for rhs in std::mem::take(&mut self.alternatives[rule.lhs.index()]) {
                for var in rhs.iter().filter_map(|symbol| symbol.var()) {
                    self.uses[var.index()] -= 1;
                }
            }
        }
        for rule in new {
            self.alternatives[rule.lhs.index()].push(rule.rhs.clone());
            for var in rule.vars() {
                self.uses[var.index()] += 1;
            }
        }
    }

    /// The rules as they are now, in the order in which they are printed.
    fn rules(&self) -> Cfg {
        let mut rules = Vec::new();
        for (index, alternatives) in self.alternatives.iter().enumerate() {
            rules.extend(alternatives.iter().map(|rhs| Rule::new(VarId::new(index), &rhs[..])));
        }
        rules.extend_from_slice(&self.barren);
        rules.sort_by_key(|rule| (self.places[rule.lhs.index()], rule.lhs));
        Cfg::new(self.pipeline.grammar().cfg().term_count(), self.variables.len(), self.start(), rules)
    }

    /// The grammar as it is now. A rule that was there before keeps its place in the source, and its label.
    fn grammar(&self) -> Grammar {
        let before = self.pipeline.grammar();
        let known: FxHashMap<&Rule, &Notes> =
            before.cfg().rules().map(|(id, rule)| (rule, before.notes(id))).collect();
        let cfg = self.rules();
        let notes =
            cfg.rules().map(|(_, rule)| known.get(rule).copied().cloned().unwrap_or_default()).collect();
        Model { cfg, notes, variables: self.variables.clone(), ..before.model().clone() }.into()
    }

    /// Makes one step of the edits that have none yet.
    fn record(&mut self) {
        let (name, title) = match &self.unrecorded[..] {
            [] => return,
            [only] => (only.edit.kind.name(), only.edit.kind.title()),
            _ => ("local", "Repair one place after another"),
        };
        let grammar = self.grammar();
        let mut step = Step::new(name, title, grammar.clone());
        for (number, applied) in (1..).zip(&self.unrecorded) {
            let mut remark = applied.edit.kind.explanation(&code(&grammar.show_var(applied.subject)));
            remark += &match &applied.edit.justification {
                Justification::Proof(proof) => {
                    format!(" The language stays, by the proof {proof}: {}.", proof.reason())
                }
                Justification::Construction => " Such a change always keeps the language.".to_owned(),
                Justification::Missing => unreachable!("only a proven edit is applied"),
            };
            let mut reason = String::new();
            if self.unrecorded.len() > 1 {
                remark = format!("({number}) {remark}");
                reason = format!("by {number}");
            }
            step = step.saying(remark).exchanging(&applied.removed, &applied.added, &reason);
        }
        self.unrecorded.clear();
        self.pipeline.advance(step);
    }

    /// The steps, which lead to the grammar as it is now.
    pub(super) fn finish(mut self) -> Pipeline {
        self.record();
        self.pipeline
    }
}
