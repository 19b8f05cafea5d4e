//! An edit of some rules, the place where one is wanted, and the tool with which one is made.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::Meter;
use crate::grammar::{Cfg, Rule, RuleId, Symbol, VarId};
use crate::language::Proof;

/// What an edit does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::repair) enum EditKind {
    Covered,
    Blanks,
    Grouping,
    Commuting,
    Narrow,
    Substitute,
    EmptyRules,
    Regular,
    FirstReturn,
}

impl EditKind {
    /// How far an edit of this kind takes a grammar from what its author wrote.
    pub(in crate::repair) fn cost(self) -> usize {
        match self {
            Self::Covered | Self::Blanks => 1,
            Self::Grouping => 2,
            Self::Commuting | Self::Narrow | Self::Substitute => 3,
            Self::EmptyRules => 4,
            Self::Regular => 5,
            Self::FirstReturn => 6,
        }
    }

    /// The name of its step in JSON.
    pub(in crate::repair) fn name(self) -> &'static str {
        match self {
            Self::Covered => "covered",
            Self::Blanks => "blanks",
            Self::Grouping => "regroup",
            Self::Commuting => "order",
            Self::Narrow => "narrow",
            Self::Substitute => "substitute",
            Self::EmptyRules => "epsilon",
            Self::Regular => "regular",
            Self::FirstReturn => "first-return",
        }
    }

    pub(in crate::repair) fn title(self) -> &'static str {
        match self {
            Self::Covered => "Drop a rule that the others cover",
            Self::Blanks => "Keep one of two neighbouring repetitions",
            Self::Grouping => "Allow one grouping",
            Self::Commuting => "Put rules that commute in order",
            Self::Narrow => "Narrow a variable in one rule",
            Self::Substitute => "Write a variable out in place",
            Self::EmptyRules => "Remove competing ε-rules",
            Self::Regular => "Write a regular part deterministically",
            Self::FirstReturn => "Count to the first return",
        }
    }

    /// What the edit does to the variable of this name, and why that helps.
    pub(in crate::repair) fn explanation(self, name: &str) -> String {
        match self {
            Self::Covered => format!("The other rules give every sentence that this rule of {name} gives."),
            Self::Blanks => format!("Two {name} in a row match no more than one does, so one of them goes."),
            Self::Grouping => format!(
                "The operators of {name} get levels and associate to the left, and an optional tail goes to \
                 the nearest rule that can take it."
            ),
            Self::Commuting => format!(
                "These rules of {name} give the same sentence in any order. Each gets a variable that leads \
                 on to the next, which leaves one order."
            ),
            Self::Narrow => format!("A rule of {name} needs only some of the sentences of a variable in it."),
            Self::Substitute => {
                format!("The alternatives of {name} take its place in a rule, and equal rules become one.")
            }
            Self::EmptyRules => {
                format!("{name} gives up ε, and each rule that uses it gets a copy without it.")
            }
            Self::Regular => format!(
                "These rules of {name} spell a regular language. Each new variable is a state of its smallest \
                 deterministic automaton, which reads a sentence in only one way."
            ),
            Self::FirstReturn => format!(
                "The numbers of terminals decide what {name} derives. Each new variable reads until their \
                 balance first reaches some level, which happens at only one place."
            ),
        }
    }
}

/// Why an edit keeps the language.
#[derive(Clone, Debug)]
pub(in crate::repair) enum Justification {
    Construction,
    /// It is only a guess so far.
    Missing,
    Proof(Proof),
}

/// Rules after one change. Variables keep their numbers, and new ones come after them.
#[derive(Clone, Debug)]
pub(in crate::repair) struct Edit {
    pub(in crate::repair) kind: EditKind,
    /// The variable that the edit is about.
    pub(in crate::repair) subject: VarId,
    pub(in crate::repair) cfg: Cfg,
    /// For each new variable, the old one that it is named after.
    pub(in crate::repair) parents: Vec<VarId>,
    pub(in crate::repair) justification: Justification,
}

/// Ambiguous rules, for which edits are wanted.
pub(in crate::repair) struct EditSite<'a> {
    /// Each rule is useful to some entry.
    pub(in crate::repair) cfg: &'a Cfg,
    /// The variables whose languages must stay.
    pub(in crate::repair) entries: &'a [VarId],
    /// The rules at which two trees part, in order.
    pub(in crate::repair) suspects: &'a [RuleId],
    /// The names of the first terminals. The others stand for variables.
    pub(in crate::repair) names: &'a [&'a str],
    /// Whether no edit has been made yet. Edits keep the language, so what is guessed from it is guessed once.
    pub(in crate::repair) is_unedited: bool,
    pub(in crate::repair) meter: &'a Meter,
}

impl EditSite<'_> {
    /// The left sides of the suspects.
    pub(super) fn suspect_vars(&self) -> IndexSet<VarId, FxBuildHasher> {
        self.suspects.iter().map(|&id| self.cfg[id].lhs).collect()
    }

    /// The rules of the suspects' left sides, and of the variables in the suspects.
    pub(super) fn nearby_rules(&self) -> Vec<RuleId> {
        let mut vars = self.suspect_vars();
        vars.extend(self.suspects.iter().flat_map(|&id| self.cfg[id].vars()));
        // Of two rules that cover each other, the earlier one should stay.
        vars.into_iter().flat_map(|var| self.cfg.rule_ids(var).iter().rev().copied()).collect()
    }
}

/// A copy of some rules that is being changed.
#[derive(Clone)]
pub(super) struct RuleEditor<'a> {
    before: &'a Cfg,
    /// The right sides of each variable.
    alternatives: Vec<Vec<Vec<Symbol>>>,
    parents: Vec<VarId>,
}

impl<'a> RuleEditor<'a> {
    pub(super) fn new(before: &'a Cfg) -> Self {
        let of_var = |var| before.rules_of(var).map(|(_, rule)| rule.rhs.clone()).collect();
        Self { before, alternatives: before.vars().map(of_var).collect(), parents: Vec::new() }
    }

    pub(super) fn of(&mut self, var: VarId) -> &mut Vec<Vec<Symbol>> {
        &mut self.alternatives[var.index()]
    }

    /// A new variable without rules.
    pub(super) fn fresh(&mut self, parent: VarId) -> VarId {
        self.parents.push(parent);
        self.alternatives.push(Vec::new());
        VarId::new(self.alternatives.len() - 1)
    }

    /// Puts other right sides in the place of a rule, if it is there.
    pub(super) fn replace(&mut self, rule: &Rule, right_sides: Vec<Vec<Symbol>>) {
        let alternatives = self.of(rule.lhs);
        if let Some(index) = alternatives.iter().position(|rhs| *rhs == rule.rhs) {
            alternatives.splice(index..=index, right_sides);
        }
    }

    /// Writes out each new variable that is not recursive and has one rule, or stands in one place.
    pub(super) fn write_out_trivial(&mut self) {
        for var in (self.before.var_count()..self.alternatives.len()).rev().map(VarId::new) {
            let symbol = Symbol::Var(var);
            let own = &self.alternatives[var.index()];
            let uses = self.alternatives.iter().flatten().flatten().filter(|&&used| used == symbol).count();
            if own.iter().any(|rhs| rhs.contains(&symbol)) || (own.len() > 1 && uses > 1) {
                continue;
            }
            let own = std::mem::take(self.of(var));
            for alternatives in &mut self.alternatives {
                while let Some(index) = alternatives.iter().position(|rhs| rhs.contains(&symbol)) {
                    let rhs = &alternatives[index];
                    let position = rhs.iter().position(|&used| used == symbol).unwrap_or_default();
                    let written: Vec<_> = own.iter().map(|middle| spliced(rhs, position, middle)).collect();
                    alternatives.splice(index..=index, written);
                }
            }
        }
    }

    /// The rules, of which none stands twice, and none is `A → A`.
    pub(super) fn rules(self) -> Cfg {
        let vars = self.alternatives.len();
        let mut rules = IndexSet::<Rule, FxBuildHasher>::default();
        for (index, alternatives) in self.alternatives.into_iter().enumerate() {
            let all = alternatives.into_iter().map(|rhs| Rule::new(VarId::new(index), rhs));
            rules.extend(all.filter(|rule| rule.unit() != Some(rule.lhs)));
        }
        Cfg::new(self.before.term_count(), vars, self.before.start(), rules.into_iter().collect())
    }

    pub(super) fn finish(mut self, kind: EditKind, subject: VarId, justification: Justification) -> Edit {
        let parents = std::mem::take(&mut self.parents);
        Edit { kind, subject, cfg: self.rules(), parents, justification }
    }
}

/// `cfg` without the variables from `first_new` on that only derive ε, or only give another its rules.
pub(in crate::repair) fn without_idle_variables(cfg: &Cfg, first_new: usize) -> Cfg {
    let mut editor = RuleEditor::new(cfg);
    for idle in (first_new..cfg.var_count()).map(VarId::new) {
        let is_alias =
            |var: &VarId| *var != idle && editor.alternatives[var.index()] == [[Symbol::Var(idle)]];
        if let Some(heir) = cfg.vars().find(is_alias) {
            *editor.of(heir) = std::mem::take(editor.of(idle));
            for rhs in editor.alternatives.iter_mut().flatten() {
                *rhs = renamed(rhs, idle, heir);
            }
        } else if *editor.of(idle) == [[]] {
            editor.of(idle).clear();
            for rhs in editor.alternatives.iter_mut().flatten() {
                rhs.retain(|&symbol| symbol != Symbol::Var(idle));
            }
        }
    }
    editor.rules()
}

/// `rhs` with `middle` in the place of the symbol at `position`.
pub(super) fn spliced(rhs: &[Symbol], position: usize, middle: &[Symbol]) -> Vec<Symbol> {
    [&rhs[..position], middle, &rhs[position + 1..]].concat()
}

/// `rhs` with `new` in each place of `old`.
pub(super) fn renamed(rhs: &[Symbol], old: VarId, new: VarId) -> Vec<Symbol> {
    rhs.iter().map(|&symbol| if symbol == Symbol::Var(old) { Symbol::Var(new) } else { symbol }).collect()
}
