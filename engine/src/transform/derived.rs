//! Builds the grammars that passes make from another grammar.

use rustc_hash::FxHashSet;

use crate::grammar::{Cfg, Grammar, Model, Notes, Rule, Symbol, TreeOrder, VarId, Variable};

/// Other variables and rules over the terminals, tokens and style of `grammar`, without its precedence.
///
/// Every terminal stays, also one that no rule uses, because it still takes part in lexing.
pub(super) fn derived(grammar: &Grammar, variables: Vec<Variable>, start: VarId, rules: Vec<Rule>) -> Model {
    let model = grammar.model();
    Model {
        notes: vec![Notes::default(); rules.len()],
        cfg: Cfg::new(model.terminals.len(), variables.len(), start, rules),
        variables,
        terminals: model.terminals.clone(),
        lexicon: model.lexicon.clone(),
        levels: Vec::new(),
        has_lalr_precedence: false,
        has_named_fields: false,
        tree_order: TreeOrder::Plain,
        start_is_guessed: false,
        display_names: model.display_names.clone(),
        style: model.style.clone(),
        sources: model.sources.clone(),
        warnings: model.warnings.clone(),
    }
}

/// The grammar as it reads back: each rule stands once, the variables that occur nowhere are gone, and
/// the others are numbered with the left sides first.
pub(super) fn pruned(grammar: &Grammar) -> Grammar {
    let cfg = grammar.cfg();
    let mut numbers = vec![None; cfg.var_count()];
    let mut variables = Vec::new();
    let mut renumber = |var: VarId| {
        *numbers[var.index()].get_or_insert_with(|| {
            variables.push(grammar.variable(var).clone());
            VarId::new(variables.len() - 1)
        })
    };
    for var in cfg.left_sides() {
        renumber(var);
    }
    let start = renumber(cfg.start());

    let mut seen = FxHashSet::default();
    let mut rules = Vec::new();
    let mut notes = Vec::new();
    for (id, rule) in cfg.rules() {
        if !seen.insert(rule) {
            continue;
        }
        let mut rhs = rule.rhs.clone();
        for symbol in &mut rhs {
            if let Symbol::Var(var) = symbol {
                *var = renumber(*var);
            }
        }
        rules.push(Rule::new(renumber(rule.lhs), rhs));
        notes.push(grammar.notes(id).clone());
    }
    Model { notes, ..derived(grammar, variables, start, rules) }.into()
}
