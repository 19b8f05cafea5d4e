//! The grammars that are a step simpler than a given one.
//!
//! Dropping rules and symbols is not enough. In `S → A b; A → B; B → ε` nothing can be dropped without losing
//! the nullable variable, so there are also steps that put a variable's rules in its place, or merge two
//! variables. A step need not keep the language: the subject is simply tried again.

use std::ops::Range;

use super::specimen::{START, Specimen, plain_terminal, plain_variable, with_name};
use crate::fuzz::trials::chunks;
use crate::grammar::{Rule, Symbol, TermId, VarId};

/// What makes one grammar simpler than another, the weightiest first. Every step lowers it, so shrinking ends.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Intricacy {
    rules: usize,
    symbols: usize,
    uses_of_variables: usize,
    names: usize,
    /// The number of names that are not the plain ones for their places.
    odd_names: usize,
    /// The sum of the numbers in which names end.
    numbers: usize,
}

impl Intricacy {
    fn of(specimen: &Specimen) -> Self {
        let odd = |names: &[String], plain: fn(usize) -> String| {
            names.iter().enumerate().filter(|&(index, name)| *name != plain(index)).count()
        };
        let numbers = specimen.variables.iter().filter_map(|name| split_number(name));
        Self {
            rules: specimen.rules.len(),
            symbols: specimen.rules.iter().map(|rule| rule.rhs.len()).sum(),
            uses_of_variables: specimen.rules.iter().map(|rule| rule.vars().count()).sum(),
            names: specimen.variables.len() + specimen.terminals.len(),
            odd_names: odd(&specimen.variables, plain_variable) + odd(&specimen.terminals, plain_terminal),
            numbers: numbers.map(|(_, number)| usize::from(number)).sum(),
        }
    }
}

/// The simpler grammars, the boldest steps first.
pub(super) fn simplifications(specimen: &Specimen) -> Vec<Specimen> {
    let mut steps = GrammarSteps { original: specimen, found: Vec::new() };
    steps.keep_parts();
    steps.drop_rules();
    for var in specimen.vars() {
        steps.eliminate(var);
    }
    for index in 0..specimen.rules.len() {
        steps.shorten(index);
    }
    steps.join_rules();
    steps.merge_symbols();
    steps.rename();

    let intricacy = Intricacy::of(specimen);
    steps.found.retain(|simpler| Intricacy::of(simpler) < intricacy);
    steps.found
}

struct GrammarSteps<'a> {
    original: &'a Specimen,
    found: Vec<Specimen>,
}

impl GrammarSteps<'_> {
    /// Offers the useful ones of these rules, and then all of them.
    fn offer(&mut self, start: VarId, rules: &[Rule]) {
        let specimen = self.original.with_rules(start, rules);
        self.found.push(specimen.trimmed());
        self.found.push(specimen);
    }

    /// Keeps one rule alone, or what one variable needs.
    fn keep_parts(&mut self) {
        let rules = &self.original.rules;
        for rule in rules {
            self.offer(rule.lhs, std::slice::from_ref(rule));
        }
        for var in self.original.vars() {
            self.offer(var, rules);
        }
    }

    fn drop_rules(&mut self) {
        for range in chunks(self.original.rules.len()) {
            let mut rules = self.original.rules.clone();
            rules.drain(range);
            self.offer(START, &rules);
        }
    }

    /// Gets rid of a variable other than the start symbol.
    fn eliminate(&mut self, var: VarId) {
        if var == START {
            return;
        }
        let symbol = Symbol::Var(var);
        let mut others = self.original.rules.clone();
        others.retain(|rule| rule.lhs != var);
        let mut bodies: Vec<&[Symbol]> = self.original.rules_of(var).map(|rule| &rule.rhs[..]).collect();
        bodies.retain(|body| !body.contains(&symbol));

        let mut with_each_body = Vec::new();
        for body in bodies {
            let rules = replaced(&others, symbol, body);
            self.offer(START, &rules);
            with_each_body.extend(rules);
        }
        self.offer(START, &with_each_body);
        self.offer(START, &replaced(&others, symbol, &[]));
        for terminal in self.terminals() {
            self.offer(START, &replaced(&others, symbol, &[terminal]));
        }
        others.retain(|rule| !rule.rhs.contains(&symbol));
        self.offer(START, &others);
    }

    /// Drops symbols from one rule, or replaces one of its variables.
    fn shorten(&mut self, index: usize) {
        let rhs = &self.original.rules[index].rhs;
        for range in chunks(rhs.len()) {
            self.splice(index, range, &[]);
        }
        for (position, symbol) in rhs.iter().enumerate() {
            let Symbol::Var(var) = *symbol else { continue };
            for rule in self.original.rules_of(var) {
                self.splice(index, position..position + 1, &rule.rhs);
            }
            for terminal in self.terminals() {
                self.splice(index, position..position + 1, &[terminal]);
            }
        }
    }

    fn splice(&mut self, index: usize, range: Range<usize>, symbols: &[Symbol]) {
        let mut rules = self.original.rules.clone();
        rules[index].rhs.splice(range, symbols.iter().copied());
        self.offer(START, &rules);
    }

    /// Makes one long rule of two, for a fault that needs only enough symbols in all.
    fn join_rules(&mut self) {
        for second in 1..self.original.rules.len() {
            let mut rules = self.original.rules.clone();
            let joined = rules.remove(second);
            rules[second - 1].rhs.extend(joined.rhs);
            self.offer(START, &rules);
        }
    }

    /// Makes one symbol of two.
    fn merge_symbols(&mut self) {
        /// In a larger grammar, a variable is merged only with so many neighbours on either side.
        const NEIGHBOURS: usize = 4;

        for gone in self.original.vars() {
            for kept in self.original.vars() {
                if gone == kept || gone.index().abs_diff(kept.index()) > NEIGHBOURS {
                    continue;
                }
                let mut rules = replaced(&self.original.rules, Symbol::Var(gone), &[Symbol::Var(kept)]);
                for rule in &mut rules {
                    if rule.lhs == gone {
                        rule.lhs = kept;
                    }
                }
                let start = if gone == START { kept } else { START };
                self.offer(start, &rules);
                // A unit rule between the two has become `A → A`.
                rules.retain(|rule| rule.unit() != Some(rule.lhs));
                self.offer(start, &rules);
            }
        }
        for gone in self.terminals() {
            for kept in self.terminals() {
                self.offer(START, &replaced(&self.original.rules, gone, &[kept]));
            }
        }
    }

    /// Gives symbols their plain names, or lower numbers.
    fn rename(&mut self) {
        let original = self.original;
        self.found.push(Specimen::with_plain_names(START, &original.rules));
        for (index, name) in original.variables.iter().enumerate() {
            let mut names = vec![plain_variable(index)];
            // `X3` collides with the third new variable. As `X1` it lets the rules that need the other two go.
            if let Some((stem, number)) = split_number(name) {
                for lower in [0, 1, 2, number / 2, number.saturating_sub(1)] {
                    names.push(format!("{stem}{lower}"));
                }
            }
            for name in names {
                let variables = with_name(&original.variables, index, name);
                self.found.push(Specimen { variables, ..original.clone() });
            }
        }
        for index in 0..original.terminals.len() {
            let terminals = with_name(&original.terminals, index, plain_terminal(index));
            self.found.push(Specimen { terminals, ..original.clone() });
        }
    }

    fn terminals(&self) -> impl Iterator<Item = Symbol> + use<> {
        (0..self.original.terminals.len()).map(|index| Symbol::Term(TermId::new(index)))
    }
}

/// The rules with `new` in place of each `old` on their right sides.
fn replaced(rules: &[Rule], old: Symbol, new: &[Symbol]) -> Vec<Rule> {
    let mut result = Vec::new();
    for rule in rules {
        let parts: Vec<&[Symbol]> = rule.rhs.split(|&symbol| symbol == old).collect();
        result.push(Rule::new(rule.lhs, parts.join(new)));
    }
    result
}

/// The stem and the number of a name such as `X12`.
fn split_number(name: &str) -> Option<(&str, u16)> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, name[stem.len()..].parse().ok()?))
}
