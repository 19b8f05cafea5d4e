//! Decides the types of a typed syntax tree: an enum for each named variable and for each EBNF choice.
//!
//! Each rule is a variant, and each symbol that is not a literal is a field ([`row_fields`]). With a token `N`, the rule
//! `sum -> N (('+' | '-') N)*` gives, leaving out lifetimes:
//!
//! ```text
//! enum Sum { Sum(Node, Repeat<(Typed<SumChoice>, Node)>) }
//! enum SumChoice { Plus, Minus }
//! ```
//!
//! The type of a repetition is made of the types of the symbols inside it. An operator has a higher number
//! than the operators inside it, so one pass over the variables in order finds all types, without recursion.

use super::naming::{enum_names, field_names, variant_names};
use super::typed::v1::MAX_TUPLE;
use crate::base::prose::code;
use crate::base::{Error, Result};
use crate::grammar::{Grammar, Notation, Role, RuleId, Symbol, VarId};
use crate::parse::{RowField, row_fields};

/// Types that nest deeper than this would pass rustc's recursion limit.
const MAX_DEPTH: usize = 24;

/// The types of one generated module, as Rust source.
pub(super) struct ModuleTypes {
    /// The type of the start symbol's node.
    pub(super) root: String,
    pub(super) enums: Vec<EnumType>,
}

/// The enum of a named variable or of a choice.
pub(super) struct EnumType {
    pub(super) name: String,
    /// The variable or the choice, as the grammar writes it.
    pub(super) source: String,
    /// Whether any variant has a field. Fields borrow from the tree, so the enum then has the lifetime `'t`.
    pub(super) borrows: bool,
    pub(super) variants: Vec<EnumVariant>,
}

/// The variant for one rule.
pub(super) struct EnumVariant {
    pub(super) name: String,
    /// The right side of the rule, as the grammar writes it.
    pub(super) source: String,
    /// The type of each field.
    pub(super) fields: Vec<String>,
    /// The name and the symbols of each field. This is empty if the fields have no names.
    pub(super) named_fields: Vec<NamedField>,
}

pub(super) struct NamedField {
    pub(super) name: String,
    /// The symbols of the field, as the grammar writes them.
    pub(super) source: String,
}

/// Plans the types for a grammar.
pub(super) fn types(grammar: &Grammar) -> Result<ModuleTypes> {
    let vars = variables_with_enums(grammar);
    let names = enum_names(grammar, &vars);

    // A variable that is neither an enum nor a repetition, such as a character class, stays a plain node.
    let mut planner = TypePlanner { grammar, types: vec![FieldType::node(); grammar.cfg().var_count()] };
    for (&var, name) in vars.iter().zip(&names) {
        let lifetime = if planner.has_fields(var) { "<'t>" } else { "" };
        planner.types[var.index()].text = format!("Typed<'t, {name}{lifetime}>");
    }
    // The enum of a variable `option` would hide the standard type.
    let is_option_hidden = names.iter().any(|name| name == "Option");
    planner.add_repetitions(if is_option_hidden { "std::option::Option" } else { "Option" })?;

    Ok(ModuleTypes {
        root: planner.types[grammar.cfg().start().index()].text.clone(),
        enums: vars.into_iter().zip(names).map(|(var, name)| planner.enum_of(var, name)).collect(),
    })
}

/// The named variables, and after them the choices in the order in which their brackets open. That order
/// decides which choice is `ExprChoice` and which is `ExprChoice2`.
fn variables_with_enums(grammar: &Grammar) -> Vec<VarId> {
    let cfg = grammar.cfg();
    let is_operator = |var: VarId| grammar.variable(var).is_operator();
    let mut vars: Vec<VarId> = cfg.vars().filter(|&var| !is_operator(var)).collect();

    // A depth-first walk through the operators. They are pushed in reverse, so that the first comes off first.
    let mut stack: Vec<VarId> = vars.iter().rev().copied().collect();
    let mut seen = vec![false; cfg.var_count()];
    while let Some(var) = stack.pop() {
        if seen[var.index()] {
            continue;
        }
        seen[var.index()] = true;
        if grammar.variable(var).role == Role::Group {
            vars.push(var);
        }
        let used = cfg.rules_of(var).flat_map(|(_, rule)| rule.vars());
        stack.extend(used.filter(|&inner| is_operator(inner)).rev());
    }
    vars
}

/// The type of a field.
#[derive(Clone)]
struct FieldType {
    text: String,
    /// How deep tuples, options and repetitions nest in it.
    depth: usize,
}

impl FieldType {
    /// The type of a token, or of anything else that has no enum.
    fn node() -> Self {
        Self { text: "gramlab::Node<'t>".to_owned(), depth: 0 }
    }

    fn tuple(elements: &[Self]) -> Self {
        let texts: Vec<&str> = elements.iter().map(|element| element.text.as_str()).collect();
        let deepest = elements.iter().map(|element| element.depth).max().unwrap_or(0);
        Self { text: format!("({})", texts.join(", ")), depth: deepest + 1 }
    }

    /// The type of one repeat with these fields: a node if there is none, the field itself if there is
    /// one, and otherwise a tuple. If they are too many for one tuple, its last element is another.
    fn of_one_repeat(mut fields: Vec<Self>) -> Self {
        while fields.len() > 1 {
            let last_fields = fields.split_off(fields.len().saturating_sub(MAX_TUPLE));
            fields.push(Self::tuple(&last_fields));
        }
        fields.pop().unwrap_or_else(Self::node)
    }
}

struct TypePlanner<'a> {
    grammar: &'a Grammar,
    /// For each variable, the type of a field that holds it.
    types: Vec<FieldType>,
}

impl TypePlanner<'_> {
    fn has_fields(&self, var: VarId) -> bool {
        let grammar = self.grammar;
        let mut rules = grammar.cfg().rules_of(var);
        rules.any(|(id, rule)| !row_fields(grammar, &rule.rhs, grammar.field_labels(id)).is_empty())
    }

    /// The types of the fields among `symbols`, which have these `labels`.
    fn fields(&self, symbols: &[Symbol], labels: &[Option<String>]) -> Vec<FieldType> {
        let mut fields = Vec::new();
        for field in row_fields(self.grammar, symbols, labels) {
            fields.push(match field {
                RowField::Symbol(position) => match symbols[position] {
                    Symbol::Var(var) => self.types[var.index()].clone(),
                    Symbol::Term(_) => FieldType::node(),
                },
                RowField::List { item, .. } => {
                    let item = FieldType::of_one_repeat(self.fields(&symbols[item], &[]));
                    FieldType { text: format!("typed::Separated<'t, {}>", item.text), depth: item.depth + 1 }
                }
                RowField::OptionalList { list, .. } => FieldType::of_one_repeat(self.fields(list, &[])),
            });
        }
        fields
    }

    /// Gives each repetition its type, the inner ones first. `option` is the path of the standard `Option`.
    fn add_repetitions(&mut self, option: &str) -> Result<()> {
        for var in self.grammar.cfg().vars() {
            let variable = self.grammar.variable(var);
            let Role::Repeat { body, min, max } = &variable.role else { continue };
            let item = FieldType::of_one_repeat(self.fields(body, &[]));
            if item.depth >= MAX_DEPTH {
                let message = format!("{} is too intricate for a Rust type", code(&variable.name));
                return Err(Error::invalid(message).with_help("give a part of it a rule of its own"));
            }
            let is_optional = *min == 0 && *max == Some(1);
            let text = if is_optional {
                format!("{option}<{}>", item.text)
            } else {
                format!("typed::Repeat<'t, {}>", item.text)
            };
            self.types[var.index()] = FieldType { text, depth: item.depth + 1 };
        }
        Ok(())
    }

    fn named_fields(&self, rule: RuleId) -> Vec<NamedField> {
        let symbols = &self.grammar.cfg()[rule].rhs;
        let fields = row_fields(self.grammar, symbols, self.grammar.field_labels(rule));
        let mut named = Vec::new();
        for (name, field) in field_names(self.grammar, rule).into_iter().zip(fields) {
            let source = self.grammar.spell_all(&symbols[field.positions()], Notation::Quoted);
            named.push(NamedField { name: name.identifier, source });
        }
        named
    }

    fn enum_of(&self, var: VarId, name: String) -> EnumType {
        let mut variants = Vec::new();
        for ((id, rule), name) in self.grammar.cfg().rules_of(var).zip(variant_names(self.grammar, var)) {
            let fields = self.fields(&rule.rhs, self.grammar.field_labels(id));
            variants.push(EnumVariant {
                name,
                source: self.grammar.spell_all(&rule.rhs, Notation::Quoted),
                fields: fields.into_iter().map(|field| field.text).collect(),
                named_fields: self.named_fields(id),
            });
        }
        EnumType {
            name,
            source: self.grammar.variable(var).spelled(),
            borrows: self.has_fields(var),
            variants,
        }
    }
}
