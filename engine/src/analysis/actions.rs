//! Puts Bison's mid-rule actions in place, so that an LR automaton has the states that Bison's has.

use crate::grammar::{Cfg, Grammar, Notes, Role, Rule, Symbol, VarId, Variable};

/// The grammar with a new variable in the place of each mid-rule action: `s: a { … } b` becomes
/// `s: a $@1 b` and `$@1: ε`. The new variables and rules come after the others, which keep their numbers.
pub(crate) fn with_action_variables(grammar: &Grammar) -> Grammar {
    if grammar.model().notes.iter().all(|notes| notes.actions.is_empty()) {
        return grammar.clone();
    }
    let cfg = grammar.cfg();
    let mut model = grammar.model().clone();
    let mut rules = cfg.to_rules();
    let mut action_count = 0;
    for (id, _) in cfg.rules() {
        for (earlier_actions, &symbols_before) in grammar.notes(id).actions.iter().enumerate() {
            let action = VarId::new(cfg.var_count() + action_count);
            action_count += 1;

            // The variables of the rule's earlier actions have moved this place to the right.
            let rhs = &mut rules[id.index()].rhs;
            let place = (symbols_before as usize + earlier_actions).min(rhs.len());
            rhs.insert(place, Symbol::Var(action));

            // A group's name is shown without quotes, which is how Bison shows this one.
            let name = format!("$@{action_count}");
            model.variables.push(Variable { role: Role::Group, ..Variable::named(name) });
            rules.push(Rule::new(action, []));
            model.notes.push(Notes { span: grammar.notes(id).span, ..Notes::default() });
        }
    }
    model.cfg = Cfg::new(cfg.term_count(), model.variables.len(), cfg.start(), rules);
    model.into()
}
