//! An *excerpt* is the rules of a few variables as a grammar of their own, in which the others are terminals.
//!
//! The variables with rules are *open*, and the others *closed*. An *entry* is an open variable that the rest
//! of the grammar uses, or the start symbol. Two facts make it enough to work on an excerpt:
//!
//! - Two trees in the excerpt are two trees in the grammar, once each closed variable gets some tree.
//! - If new rules give each entry the same rows of terminals and closed variables, the whole language stays.
//!   A tree of the grammar falls into trees of entries and trees of closed variables, and each of the former
//!   can be replaced on its own. That holds even where a closed variable leads back into the excerpt.
//!
//! For `list → list list | item`, the excerpt of `list` has `item` as a terminal, however large that is.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::analysis::useful_rules;
use crate::grammar::{Cfg, Rule, Symbol, TermId, VarId};

#[derive(Clone, Debug)]
pub(super) struct Excerpt {
    /// Its start symbol is the first open variable, which leads to all others.
    pub(super) cfg: Cfg,
    pub(super) entries: Vec<VarId>,
    /// For each variable of `cfg`, that of the grammar.
    pub(super) open: Vec<VarId>,
    /// For each terminal of `cfg`, the symbol of the grammar. Terminals come before closed variables.
    pub(super) leaves: Vec<Symbol>,
}

impl Excerpt {
    /// Opens `root`, and those variables that it leads to through variables for which `rules_of` has rules.
    /// `uses` tells how often the whole grammar uses a variable, where being the start symbol counts once.
    pub(super) fn new<'a>(
        root: VarId,
        mut rules_of: impl FnMut(VarId) -> Option<&'a [Vec<Symbol>]>,
        uses: &[usize],
    ) -> Self {
        // The walk is breadth first, so the open variables are in order of their distance from the root.
        let mut seen = IndexSet::<Symbol, FxBuildHasher>::from_iter([Symbol::Var(root)]);
        let mut open = Vec::new();
        let mut right_sides = Vec::new();
        let mut leaves = Vec::new();
        let mut done = 0;
        while let Some(&symbol) = seen.get_index(done) {
            done += 1;
            if let Symbol::Var(var) = symbol
                && let Some(alternatives) = rules_of(var)
            {
                open.push(var);
                right_sides.push(alternatives);
                seen.extend(alternatives.iter().flatten());
            } else {
                leaves.push(symbol);
            }
        }
        leaves.sort_unstable();

        // For each symbol of the grammar that was met, that of the excerpt.
        let mut local = FxHashMap::default();
        for (index, &var) in open.iter().enumerate() {
            local.insert(Symbol::Var(var), Symbol::Var(VarId::new(index)));
        }
        for (index, &leaf) in leaves.iter().enumerate() {
            local.insert(leaf, Symbol::Term(TermId::new(index)));
        }
        let mut rules = Vec::new();
        for (index, alternatives) in right_sides.into_iter().enumerate() {
            for rhs in alternatives {
                let rhs = rhs.iter().map(|symbol| local[symbol]).collect();
                rules.push(Rule { lhs: VarId::new(index), rhs });
            }
        }
        let cfg = Cfg::new(leaves.len(), open.len(), VarId::new(0), rules);

        // An entry is used more often in the grammar than in the excerpt.
        let mut inner_uses = vec![0; open.len()];
        for var in cfg.rules().flat_map(|(_, rule)| rule.vars()) {
            inner_uses[var.index()] += 1;
        }
        let entries =
            cfg.vars().filter(|var| uses[open[var.index()].index()] > inner_uses[var.index()]).collect();
        Self { cfg, entries, open, leaves }
    }

    /// A symbol of this excerpt or of an edit of it, as one of the grammar. `vars` gives that for each variable.
    pub(super) fn symbol_in_grammar(&self, symbol: Symbol, vars: &[VarId]) -> Symbol {
        match symbol {
            Symbol::Term(term) => self.leaves[term.index()],
            Symbol::Var(var) => Symbol::Var(vars[var.index()]),
        }
    }

    /// The same for a rule.
    pub(super) fn rule_in_grammar(&self, rule: &Rule, vars: &[VarId]) -> Rule {
        let rhs = rule.rhs.iter().map(|&symbol| self.symbol_in_grammar(symbol, vars)).collect();
        Rule { lhs: vars[rule.lhs.index()], rhs }
    }

    /// The rules in which every leaf is wanted.
    pub(super) fn rules_over(&self, is_wanted: impl Fn(Symbol) -> bool) -> Cfg {
        let is_allowed =
            |symbol: &Symbol| symbol.term().is_none_or(|term| is_wanted(self.leaves[term.index()]));
        let mut rules = self.cfg.to_rules();
        rules.retain(|rule| rule.rhs.iter().all(is_allowed));
        self.cfg.with_rules(rules)
    }

    /// `cfg`, which is an edit of this excerpt, with a start symbol that has the sentences of all entries. Where
    /// there are several, each comes after a terminal of its own. Rules keep their numbers.
    pub(super) fn rooted(&self, cfg: &Cfg) -> Cfg {
        if let [only] = self.entries[..] {
            return cfg.starting_at(only);
        }
        let marker = |index| Symbol::Term(TermId::new(cfg.term_count() + index));
        let marked =
            self.entries.iter().enumerate().map(|(index, &entry)| vec![marker(index), Symbol::Var(entry)]);
        cfg.with_new_start(marked)
    }

    /// `cfg` without the rules that no entry needs, or `None` if some entry derives no sentence.
    pub(super) fn tidied(&self, cfg: &Cfg) -> Option<Cfg> {
        let is_useful = useful_rules(&self.rooted(cfg));
        let useful = cfg.rules().filter(|(id, _)| is_useful[id.index()]);
        let tidy = cfg.with_rules(useful.map(|(_, rule)| rule.clone()).collect());
        self.entries.iter().all(|&entry| !tidy.rule_ids(entry).is_empty()).then_some(tidy)
    }
}
