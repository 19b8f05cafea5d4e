//! The LALR(1) automaton as a diagram.

use super::diagram::{Diagram, Flow, Vertex};
use super::svg::Tone;
use crate::analysis::lr::{Automaton, Conflict, Item, Lookaheads, Yacc};
use crate::analysis::ones;
use crate::base::prose::{abridged, listed};
use crate::base::{Budget, Result};
use crate::grammar::{Grammar, Symbol, TermId};

/// A state lists this many of the items that it predicts, at most.
const MAX_PREDICTED: usize = 12;

impl Grammar {
    /// The LALR(1) automaton, with each completed rule's lookaheads, and with the conflicts marked that
    /// precedence leaves.
    ///
    /// ```
    /// let grammar: gramlab::Grammar = "E -> E+E | a".parse()?;
    /// assert!(grammar.automaton(&gramlab::Budget::new())?.to_svg().contains("shift/reduce on +"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it passes the budget.
    pub fn automaton(&self, budget: &Budget) -> Result<Diagram> {
        let meter = budget.start();
        let automaton = Automaton::new(self.cfg(), &meter)?;
        let lookaheads = Lookaheads::lalr(&automaton, &meter)?;
        let states = States { grammar: self, automaton: &automaton, lookaheads: &lookaheads };
        let (yacc, mut conflicts) = (Yacc::new(self), vec![Vec::new(); automaton.len()]);
        for mut conflict in lookaheads.conflicts(&automaton) {
            yacc.apply(&mut conflict);
            conflicts[conflict.state].push(conflict);
        }
        let (mut vertices, mut edges) = (Vec::<Vertex>::new(), Vec::new());
        for (state, path) in automaton.paths().into_iter().enumerate() {
            meter.check("the picture", 4096 * state + 1024 * edges.len())?;
            vertices.push(Vertex {
                lines: states.lines(state, &conflicts[state]),
                tone: if conflicts[state].iter().any(Conflict::is_open) {
                    Tone::Marked
                } else {
                    Tone::Variable
                },
                entry: path.map(|(symbol, _)| states.name(symbol)),
                layer: path.map_or(0, |(_, before)| vertices[before].layer + 1),
                order: state as f32,
            });
            edges.extend(automaton.moves(state).iter().map(|&(_, target)| (state, target as usize)));
        }
        let reach = |&(from, to): &(usize, usize)| vertices[from].layer.abs_diff(vertices[to].layer) + 1;
        meter.check("the picture", 512 * edges.iter().map(reach).sum::<usize>())?;
        Ok(Diagram { title: "The LALR(1) automaton", flow: Flow::Right, vertices, edges })
    }
}

struct States<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    lookaheads: &'a Lookaheads,
}

impl States<'_> {
    /// Also names the two symbols that the augmented grammar adds.
    fn name(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Term(term) if term == self.automaton.end() => "$".to_owned(),
            Symbol::Var(var) if var == self.automaton.cfg.start() => "$accept".to_owned(),
            _ => abridged(&self.grammar.show(&[symbol]), 40),
        }
    }

    fn lines(&self, state: usize, conflicts: &[Conflict]) -> Vec<(String, Tone)> {
        let (items, kernel) = (self.automaton.items(state), self.automaton.kernel(state).len());
        let (mut lines, mut left_out) = (vec![(format!("State {state}"), Tone::Faint)], 0);
        for (index, &item) in items.iter().enumerate() {
            let next = self.automaton.next(item);
            let competes = |conflict: &Conflict| match next {
                Some(symbol) => conflict.shifts && symbol == Symbol::Term(conflict.term),
                None => conflict.reductions.contains(&item.rule),
            };
            let tone = match index {
                _ if conflicts.iter().any(|conflict| conflict.is_open() && competes(conflict)) => {
                    Tone::Marked
                }
                _ if index < kernel => Tone::Variable,
                _ if index < kernel + MAX_PREDICTED || next.is_none() => Tone::Faint,
                _ => {
                    left_out += 1;
                    continue;
                }
            };
            lines.push((self.item(state, item), tone));
        }
        lines.extend((left_out > 0).then(|| (format!("… and {left_out} more"), Tone::Faint)));
        let mut summarize = |what: &str, tone: Tone, is_of_kind: fn(&Conflict) -> bool| {
            let terms = self.terms(conflicts.iter().filter(|c| is_of_kind(c)).map(|conflict| conflict.term));
            lines.extend((!terms.is_empty()).then(|| (format!("{what} {terms}"), tone)));
        };
        summarize("shift/reduce on", Tone::Marked, |conflict| conflict.shifts && conflict.is_open());
        summarize("reduce/reduce on", Tone::Marked, |conflict| conflict.reductions.len() > 1);
        summarize("precedence settles", Tone::Faint, |conflict| !conflict.is_open());
        lines
    }

    fn item(&self, state: usize, item: Item) -> String {
        let (rule, position) = (&self.automaton.cfg[item.rule], item.position as usize);
        let names =
            |symbols: &[Symbol]| symbols.iter().map(|&symbol| self.name(symbol) + " ").collect::<String>();
        let (before, after) = rule.rhs.split_at(position);
        let (before, after) = (&before[position.saturating_sub(40)..], &after[..after.len().min(40)]);
        let ellipsis = |is_cut: bool| if is_cut { "… " } else { "" };
        let text = format!(
            "{} → {}{}• {}{}",
            self.name(Symbol::Var(rule.lhs)),
            ellipsis(before.len() < position),
            names(before),
            names(after),
            ellipsis(position + after.len() < rule.rhs.len()),
        );
        let mut rows = self.automaton.reduction_range(state).filter(|_| after.is_empty());
        match rows.find(|&row| self.automaton.reductions[row] == item.rule) {
            Some(row) => format!("{text}[{}]", self.terms(ones(self.lookaheads.0.row(row)).map(TermId::new))),
            None => text.trim_end().to_owned(),
        }
    }

    fn terms(&self, terms: impl Iterator<Item = TermId>) -> String {
        let names: Vec<String> = terms.map(|term| self.name(Symbol::Term(term))).collect();
        if names.len() > 8 { listed(names, "and", 6) } else { names.join(" ") }
    }
}
