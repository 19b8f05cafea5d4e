//! Decides the types of a typed syntax tree: an enum for each variable and for each EBNF choice.
//!
//! An operator has a higher number than the operators inside it, so one pass upwards finds the
//! type of each field, and one pass downwards the variable that each choice is named after.

use super::names;
use super::typed::is_field;
use super::typed::v1::MAX_TUPLE;
use crate::base::prose::code;
use crate::base::{Error, Result};
use crate::grammar::{Grammar, Notation, Role, RuleId, Symbol, TermKind, VarId};

/// The names that a module needs for itself.
const RESERVED: &[&str] = &["SyntaxTree", "Typed"];

/// Deeper types would pass rustc's recursion limit.
const MAX_DEPTH: usize = 24;

/// How many symbols of an alternative make its name.
const NAMING_SYMBOLS: usize = 5;

pub(super) struct Types {
    /// The type of the start symbol's node.
    pub(super) root: String,
    pub(super) enums: Vec<Enum>,
}

pub(super) struct Enum {
    pub(super) name: String,
    /// The variable or choice, as the grammar writes it.
    pub(super) source: String,
    /// Whether it has the lifetime `'t`.
    pub(super) borrows: bool,
    pub(super) variants: Vec<Variant>,
}

pub(super) struct Variant {
    pub(super) name: String,
    /// The alternative, as the grammar writes it.
    pub(super) source: String,
    pub(super) fields: Vec<String>,
}

#[derive(Clone)]
struct FieldType {
    text: String,
    depth: usize,
}

pub(super) fn types(grammar: &Grammar) -> Result<Types> {
    let vars = with_enums(grammar);
    let names = enum_names(grammar, &vars);

    let mut planner = Planner { grammar, types: vec![FieldType::node(); grammar.cfg().var_count()] };
    for (&var, name) in vars.iter().zip(&names) {
        let lifetime = if planner.borrows(var) { "<'t>" } else { "" };
        planner.types[var.index()].text = format!("Typed<'t, {name}{lifetime}>");
    }
    let is_shadowed = names.iter().any(|name| name == "Option");
    planner.type_repeats(if is_shadowed { "std::option::Option" } else { "Option" })?;
    Ok(Types {
        root: planner.types[grammar.cfg().start().index()].text.clone(),
        enums: vars.into_iter().zip(names).map(|(var, name)| planner.enum_of(var, name)).collect(),
    })
}

/// The named variables, and then the choices in the order in which their brackets open.
fn with_enums(grammar: &Grammar) -> Vec<VarId> {
    let (cfg, role) = (grammar.cfg(), |var: VarId| &grammar.variable(var).role);
    let mut vars: Vec<VarId> = cfg.vars().filter(|&var| *role(var) == Role::Named).collect();
    let (mut pending, mut seen) =
        (vars.iter().rev().copied().collect::<Vec<_>>(), vec![false; cfg.var_count()]);
    while let Some(var) = pending.pop() {
        if !std::mem::replace(&mut seen[var.index()], true) {
            vars.extend((*role(var) == Role::Group).then_some(var));
            let inner = cfg.rules_of(var).flat_map(|(_, rule)| rule.vars());
            pending.extend(inner.filter(|&inner| *role(inner) != Role::Named).rev());
        }
    }
    vars
}

fn enum_names(grammar: &Grammar, vars: &[VarId]) -> Vec<String> {
    let (cfg, is_operator) = (grammar.cfg(), |var: &VarId| grammar.variable(*var).is_operator());
    let mut owners: Vec<Option<VarId>> = cfg.vars().map(|var| (!is_operator(&var)).then_some(var)).collect();
    let outer_first = cfg.vars().filter(|var| !is_operator(var)).chain(cfg.vars().rev().filter(is_operator));
    for outer in outer_first {
        for inner in cfg.rules_of(outer).flat_map(|(_, rule)| rule.vars()) {
            owners[inner.index()] = owners[inner.index()].or(owners[outer.index()]);
        }
    }
    let wanted = vars.iter().map(|var| {
        let owner = owners[var.index()].map(|owner| names::words(&grammar.variable(owner).name));
        owner.unwrap_or_default() + if is_operator(var) { "Choice" } else { "" }
    });
    names::distinct(wanted.collect::<Vec<_>>().iter().map(String::as_str), RESERVED)
}

impl FieldType {
    fn node() -> Self {
        Self { text: "gramlab::Node<'t>".to_owned(), depth: 0 }
    }

    /// The type of one repeat. What does not fit in a tuple goes into its last element.
    fn row(mut fields: Vec<Self>) -> Self {
        while fields.len() > 1 {
            let last = fields.split_off(fields.len().saturating_sub(MAX_TUPLE));
            let texts: Vec<&str> = last.iter().map(|field| field.text.as_str()).collect();
            let depth = last.iter().map(|field| field.depth + 1).max().unwrap_or(0);
            fields.push(Self { text: format!("({})", texts.join(", ")), depth });
        }
        fields.pop().unwrap_or_else(Self::node)
    }
}

struct Planner<'a> {
    grammar: &'a Grammar,
    /// For each variable, the type of a field that holds it.
    types: Vec<FieldType>,
}

impl Planner<'_> {
    fn borrows(&self, var: VarId) -> bool {
        let mut symbols = self.grammar.cfg().rules_of(var).flat_map(|(_, rule)| &rule.rhs);
        symbols.any(|&symbol| is_field(self.grammar, symbol))
    }

    fn fields(&self, symbols: &[Symbol]) -> Vec<FieldType> {
        let symbols = symbols.iter().filter(|&&symbol| is_field(self.grammar, symbol));
        symbols
            .map(|symbol| symbol.var().map_or_else(FieldType::node, |var| self.types[var.index()].clone()))
            .collect()
    }

    fn type_repeats(&mut self, option: &str) -> Result<()> {
        for var in self.grammar.cfg().vars() {
            let variable = self.grammar.variable(var);
            let Role::Repeat { body, min, max } = &variable.role else { continue };
            let FieldType { text, depth } = FieldType::row(self.fields(body));
            if depth >= MAX_DEPTH {
                let message = format!("{} is too intricate for a Rust type", code(&variable.name));
                return Err(Error::invalid(message).with_help("give a part of it a rule of its own"));
            }
            let text = match (min, max) {
                (0, Some(1)) => format!("{option}<{text}>"),
                _ => format!("typed::Repeat<'t, {text}>"),
            };
            self.types[var.index()] = FieldType { text, depth: depth + 1 };
        }
        Ok(())
    }

    fn enum_of(&self, var: VarId, name: String) -> Enum {
        let rules = self.grammar.cfg().rule_ids(var);
        let variants = rules.iter().zip(self.variant_names(rules)).map(|(&rule, name)| {
            let rhs = &self.grammar.cfg()[rule].rhs;
            let fields = self.fields(rhs).into_iter().map(|field| field.text).collect();
            Variant { name, source: self.grammar.spell_all(rhs, Notation::Quoted), fields }
        });
        let source = self.grammar.variable(var).spelled();
        Enum { name, source, borrows: self.borrows(var), variants: variants.collect() }
    }

    /// The names that the grammar gives are served before those that are made up.
    fn variant_names(&self, rules: &[RuleId]) -> Vec<String> {
        let mut wanted: Vec<(RuleId, String)> =
            rules.iter().map(|&rule| (rule, self.variant_words(rule))).collect();
        wanted.sort_by_key(|&(rule, _)| self.grammar.notes(rule).label.is_none());
        let names = names::distinct(wanted.iter().map(|(_, words)| words.as_str()), &[]);
        let mut named: Vec<(RuleId, String)> = wanted.iter().map(|&(rule, _)| rule).zip(names).collect();
        named.sort_unstable();
        named.into_iter().map(|(_, name)| name).collect()
    }

    /// Its label, or else its variable's name if it is alone, or else its literals, or else its symbols.
    fn variant_words(&self, rule: RuleId) -> String {
        if let Some(label) = &self.grammar.notes(rule).label {
            return names::words(label);
        }
        let lhs = self.grammar.cfg()[rule].lhs;
        if self.grammar.cfg().rule_ids(lhs).len() == 1 {
            return self.symbol_words(Symbol::Var(lhs));
        }
        let (fields, literals): (Vec<Symbol>, Vec<Symbol>) =
            self.grammar.cfg()[rule].rhs.iter().partition(|&&symbol| is_field(self.grammar, symbol));
        let is_telling = literals.iter().any(|&symbol| !self.is_end(symbol));
        match if is_telling || fields.is_empty() { literals } else { fields } {
            none if none.is_empty() => "Empty".to_owned(),
            symbols => symbols.iter().take(NAMING_SYMBOLS).map(|&symbol| self.symbol_words(symbol)).collect(),
        }
    }

    fn is_end(&self, symbol: Symbol) -> bool {
        symbol.term().is_some_and(|term| self.grammar.terminal(term).kind == TermKind::End)
    }

    fn symbol_words(&self, mut symbol: Symbol) -> String {
        loop {
            let words = match symbol {
                Symbol::Term(term) if self.grammar.terminal(term).is_anonymous() => "Token",
                Symbol::Term(_) => self.grammar.name(symbol),
                Symbol::Var(var) => match &self.grammar.variable(var).role {
                    Role::Named => self.grammar.name(symbol),
                    Role::Group => "Choice",
                    Role::Class(_) => "Character",
                    Role::Word { text, .. } => text,
                    Role::Repeat { body, .. } => {
                        symbol = *body.iter().find(|&&part| is_field(self.grammar, part)).unwrap_or(&body[0]);
                        continue;
                    }
                },
            };
            return names::words(words);
        }
    }
}
