//! Chooses the names of the generated enums, of their variants, and of named fields.
//!
//! An enum is named after its variable. A choice such as `('+' | '-')` has no name, so it takes that of the
//! variable in whose rule it stands, with `Choice` after it. A variant takes the first of these that applies:
//!
//! | The alternative | Example | Its name |
//! |---|---|---|
//! | has a label | `expr '+' expr %name Add` | `Add` |
//! | is the only one of its variable | `pair -> key ':' value` | `Pair` |
//! | has literals | `'if' cond 'then' stmt` | `IfThen` |
//! | has other symbols | `term factor` | `TermFactor` |
//! | is empty | `ε` | `Empty` |
//!
//! If some symbol of an alternative has a label, all its fields have names: their labels, or else their symbols.

use super::identifier::{distinct, field_word, unreserved, words};
use crate::base::Diagnostic;
use crate::base::prose::code;
use crate::grammar::{Grammar, Role, RuleId, Symbol, TermKind, VarId, joined_labels};
use crate::parse::{RowField, is_field, row_fields};

/// The names that a generated module needs for itself.
const RESERVED: &[&str] = &["SyntaxTree", "Typed"];

/// The most symbols of an alternative that go into its name.
const MAX_NAMING_SYMBOLS: usize = 5;

/// No more labels than this are warned of, as a reader stops at so many warnings too.
const MAX_LABEL_WARNINGS: usize = 50;

/// The name of the enum of each of `vars`, which are named variables and choices.
pub(super) fn enum_names(grammar: &Grammar, vars: &[VarId]) -> Vec<String> {
    let owners = owners(grammar);
    let mut wanted = Vec::with_capacity(vars.len());
    for &var in vars {
        let mut name = match owners[var.index()] {
            Some(owner) => words(&grammar.variable(owner).name),
            None => String::new(),
        };
        if grammar.variable(var).is_operator() {
            name.push_str("Choice");
        }
        wanted.push(name);
    }
    distinct(wanted.iter().map(String::as_str), RESERVED)
}

/// For each variable, the named variable that it is named after. A named variable is its own owner, and
/// an operator has the owner of the first variable that is found to use it.
fn owners(grammar: &Grammar) -> Vec<Option<VarId>> {
    let cfg = grammar.cfg();
    let (operators, named): (Vec<VarId>, Vec<VarId>) =
        cfg.vars().partition(|&var| grammar.variable(var).is_operator());
    let mut owners = vec![None; cfg.var_count()];
    for &var in &named {
        owners[var.index()] = Some(var);
    }

    // An operator has a higher number than the operators inside it, so this order goes from the outside in.
    for &outer in named.iter().chain(operators.iter().rev()) {
        for inner in cfg.rules_of(outer).flat_map(|(_, rule)| rule.vars()) {
            if owners[inner.index()].is_none() {
                owners[inner.index()] = owners[outer.index()];
            }
        }
    }
    owners
}

/// The name of the variant for each rule of `var`, in the order of the rules.
pub(super) fn variant_names(grammar: &Grammar, var: VarId) -> Vec<String> {
    let rules = grammar.cfg().rule_ids(var);
    let wanted: Vec<String> = rules.iter().map(|&rule| variant_words(grammar, rule)).collect();
    distinct_with_labels_first(&wanted, |index| grammar.notes(rules[index]).label.is_some())
}

/// Makes distinct identifiers of the `wanted` names. One that `is_label` is kept before any that is made up.
fn distinct_with_labels_first(wanted: &[String], is_label: impl Fn(usize) -> bool) -> Vec<String> {
    let mut order: Vec<usize> = (0..wanted.len()).collect();
    order.sort_by_key(|&index| !is_label(index));

    let granted = distinct(order.iter().map(|&index| wanted[index].as_str()), &[]);
    let mut names = vec![String::new(); wanted.len()];
    for (index, name) in order.into_iter().zip(granted) {
        names[index] = name;
    }
    names
}

/// The words for one alternative, by the table at the top of this file.
fn variant_words(grammar: &Grammar, id: RuleId) -> String {
    if let Some(label) = &grammar.notes(id).label {
        return words(label);
    }
    let rule = &grammar.cfg()[id];
    if grammar.cfg().rule_ids(rule.lhs).len() == 1 {
        return symbol_words(grammar, Symbol::Var(rule.lhs));
    }
    if rule.rhs.is_empty() {
        return "Empty".to_owned();
    }

    let (fields, literals): (Vec<Symbol>, Vec<Symbol>) =
        rule.rhs.iter().partition(|&&symbol| is_field(grammar, symbol));
    // `EOF` says little about an alternative, so it is used alone only if there is nothing else.
    let has_telling_literal = literals.iter().any(|&symbol| !is_end(grammar, symbol));
    let symbols = if has_telling_literal || fields.is_empty() { literals } else { fields };
    symbols.iter().take(MAX_NAMING_SYMBOLS).map(|&symbol| symbol_words(grammar, symbol)).collect()
}

/// The name of one field of a variant.
pub(super) struct FieldName {
    pub(super) identifier: String,
    /// The field's label, if an earlier field has taken that name.
    taken_label: Option<String>,
}

/// The name of each field of a rule, or nothing if the rule has no label of a field.
pub(super) fn field_names(grammar: &Grammar, rule: RuleId) -> Vec<FieldName> {
    let labels = grammar.field_labels(rule);
    if labels.is_empty() {
        return Vec::new();
    }
    let symbols = &grammar.cfg()[rule].rhs;
    let mut own_labels = Vec::new();
    let mut wanted = Vec::new();
    for field in row_fields(grammar, symbols, labels) {
        let positions = field.positions();
        // The symbols after the first item of a list repeat its label, or have none.
        let named = if let RowField::List { item, .. } = field { item } else { positions };
        let label = joined_labels(&labels[named.clone()], "_");
        let first_field = symbols[named].iter().find(|&&symbol| is_field(grammar, symbol));
        let name = label.clone().or_else(|| first_field.map(|&symbol| symbol_words(grammar, symbol)));
        wanted.push(field_word(&name.expect("a literal is a field only by its label")));
        own_labels.push(label);
    }

    let mut names = Vec::new();
    let granted = distinct_with_labels_first(&wanted, |index| own_labels[index].is_some());
    for ((name, wanted), label) in granted.into_iter().zip(wanted).zip(own_labels) {
        // A long name is only cut short, and one that was taken gets a number.
        let taken_label = if wanted.starts_with(&name) { None } else { label };
        names.push(FieldName { identifier: unreserved(name), taken_label });
    }
    names
}

/// Warns of each label that stands on several fields of one rule.
pub(super) fn warnings_of_labels(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (rule, _) in grammar.cfg().rules() {
        for FieldName { identifier, taken_label } in field_names(grammar, rule) {
            let Some(label) = taken_label else { continue };
            if warnings.len() == MAX_LABEL_WARNINGS {
                return warnings;
            }
            let message = format!(
                "two fields are labelled {}, so the later one is {}",
                code(&label),
                code(&identifier)
            );
            warnings.push(Diagnostic::warning(message).at(grammar.locate(grammar.notes(rule).span)));
        }
    }
    warnings
}

fn is_end(grammar: &Grammar, symbol: Symbol) -> bool {
    symbol.term().is_some_and(|term| grammar.terminal(term).kind == TermKind::End)
}

/// The words that one symbol adds to a name.
fn symbol_words(grammar: &Grammar, mut symbol: Symbol) -> String {
    loop {
        let name = match symbol {
            Symbol::Term(term) if grammar.terminal(term).is_anonymous() => "Token",
            Symbol::Term(_) => grammar.name(symbol),
            Symbol::Var(var) => match &grammar.variable(var).role {
                Role::Named => grammar.name(symbol),
                Role::Group => "Choice",
                Role::Class(_) => "Character",
                Role::Word { text, .. } => text,
                Role::Repeat { body, .. } => {
                    // A repetition is named after its first field, or else after its first literal.
                    let first_field = body.iter().find(|&&part| is_field(grammar, part));
                    symbol = *first_field.unwrap_or(&body[0]);
                    continue;
                }
            },
        };
        return words(name);
    }
}
