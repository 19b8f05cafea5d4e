//! The forms that passes promise, by their plain definitions. None of this uses gramlab's analyses.

use std::collections::{HashMap, HashSet};

use gramlab::SymbolRef::{Terminal, Variable};
use gramlab::{Grammar, Pass, SymbolRef};

use super::{NamedRule, rules};

type Variables<'a> = HashSet<&'a str>;

/// Whether `grammar` has the form that `pass` promises.
pub(super) fn holds(pass: Pass, grammar: &Grammar) -> bool {
    let start = grammar.start();
    let rules = rules(grammar);
    let start_is_used = rules.iter().any(|(_, rhs)| rhs.contains(&Variable(start)));
    // Whatever the shape, a start symbol that no rule uses may have an ε-rule.
    let all = |shape: fn(&[SymbolRef]) -> bool| {
        rules.iter().all(|(lhs, rhs)| shape(rhs) || (rhs.is_empty() && *lhs == start && !start_is_used))
    };
    let all_are_useful = || useful_rules(start, &rules).len() == rules.len();
    match pass {
        Pass::Epsilon => all(|rhs| !rhs.is_empty()),
        Pass::Unit => all(|rhs| !matches!(rhs, [Variable(_)])),
        Pass::Useless => all_are_useful(),
        Pass::Mixed => all(|rhs| rhs.len() == 1 || are_variables(rhs)),
        Pass::Long => all(|rhs| rhs.len() <= 2),
        Pass::Cnf => all(|rhs| matches!(rhs, [Terminal(_)] | [Variable(_), Variable(_)])) && all_are_useful(),
        Pass::Gnf => all(|rhs| matches!(rhs, [Terminal(_), rest @ ..] if are_variables(rest))),
        Pass::LeftRecursion => !is_left_recursive(&rules),
        Pass::LeftFactor => {
            let mut beginnings = HashSet::new();
            rules.iter().all(|(lhs, rhs)| beginnings.insert((lhs, rhs.first())))
        }
        Pass::Ll1 => is_ll1(start, &rules),
        _ => panic!("`{pass}` has no law"),
    }
}

fn variables<'a>(symbols: &[SymbolRef<'a>]) -> impl Iterator<Item = &'a str> {
    symbols.iter().filter_map(|symbol| if let Variable(name) = symbol { Some(*name) } else { None })
}

fn are_variables(symbols: &[SymbolRef]) -> bool {
    variables(symbols).count() == symbols.len()
}

/// Applies `grow` to the empty set until nothing more comes.
fn least<'a>(grow: impl Fn(&Variables<'a>) -> Variables<'a>) -> Variables<'a> {
    let mut set = Variables::new();
    loop {
        let grown = grow(&set);
        if grown == set {
            return set;
        }
        set = grown;
    }
}

/// The least set with the left side of each `eligible` rule whose variables are all in it.
fn deriving<'a>(rules: &[NamedRule<'a>], eligible: fn(&[SymbolRef]) -> bool) -> Variables<'a> {
    least(|known| {
        let ready =
            rules.iter().filter(|(_, rhs)| eligible(rhs) && variables(rhs).all(|var| known.contains(var)));
        ready.map(|(lhs, _)| *lhs).collect()
    })
}

fn useful_rules<'a>(start: &'a str, rules: &[NamedRule<'a>]) -> Vec<NamedRule<'a>> {
    let productive = deriving(rules, |_| true);
    let mut useful = rules.to_vec();
    useful.retain(|(_, rhs)| variables(rhs).all(|var| productive.contains(var)));
    let reachable = least(|known| {
        let reached = useful.iter().filter(|(lhs, _)| known.contains(lhs));
        reached.flat_map(|(_, rhs)| variables(rhs)).chain([start]).collect()
    });
    useful.retain(|(lhs, _)| reachable.contains(lhs));
    useful
}

/// For each variable, some terminals. The empty name stands for the end of the input.
type TerminalSets<'a> = HashMap<&'a str, HashSet<&'a str>>;

/// Whether no terminal predicts two useful rules of one variable.
fn is_ll1<'a>(start: &'a str, rules: &[NamedRule<'a>]) -> bool {
    let rules = useful_rules(start, rules);
    let nullable = deriving(&rules, are_variables);
    // What can come first when `symbols` are followed by one of the terminals `after`.
    let next = |first: &TerminalSets<'a>, symbols: &[SymbolRef<'a>], after: Option<&HashSet<&'a str>>| {
        let mut terminals = HashSet::new();
        for &symbol in symbols {
            match symbol {
                Terminal(name) => terminals.extend([name]),
                Variable(name) => terminals.extend(first.get(name).into_iter().flatten()),
            }
            if !matches!(symbol, Variable(name) if nullable.contains(name)) {
                return terminals;
            }
        }
        terminals.extend(after.into_iter().flatten());
        terminals
    };

    let mut first = TerminalSets::new();
    let mut follow = TerminalSets::from([(start, HashSet::from([""]))]);
    loop {
        let old_first = first.clone();
        let old_follow = follow.clone();
        for (lhs, rhs) in &rules {
            first.entry(lhs).or_default().extend(next(&old_first, rhs, None));
            for (position, symbol) in rhs.iter().enumerate() {
                if let Variable(name) = symbol {
                    let after = next(&old_first, &rhs[position + 1..], old_follow.get(lhs));
                    follow.entry(name).or_default().extend(after);
                }
            }
        }
        if first == old_first && follow == old_follow {
            break;
        }
    }
    let mut cells = HashSet::new();
    rules.iter().all(|(lhs, rhs)| {
        next(&first, rhs, follow.get(lhs)).into_iter().all(|term| cells.insert((lhs, term)))
    })
}

/// An edge leads from each variable to those that can come first in its rules. Edges that lead to a dead end
/// are taken away until there are none. Whatever is left lies on a cycle, or leads to one.
fn is_left_recursive(rules: &[NamedRule]) -> bool {
    let nullable = deriving(rules, are_variables);
    let mut edges = HashSet::new();
    for (lhs, rhs) in rules {
        for symbol in rhs {
            let Variable(first) = *symbol else { break };
            edges.insert((*lhs, first));
            if !nullable.contains(first) {
                break;
            }
        }
    }
    loop {
        let count = edges.len();
        let sources: Variables = edges.iter().map(|(source, _)| *source).collect();
        edges.retain(|(_, target)| sources.contains(target));
        if edges.len() == count {
            return count > 0;
        }
    }
}
