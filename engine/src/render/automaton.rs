//! Turns the LALR(1) automaton into a diagram, with a box for each state.
//!
//! Cost: apart from building the automaton and scanning its rows of bits, linear in the picture. A long list
//! of lookaheads is only counted, and each symbol is spelled once.

use rustc_hash::FxHashSet;

use super::diagram::{Diagram, Flow, Vertex, VertexLine};
use super::layers::Arrow;
use super::tone::Tone;
use crate::analysis::lr::{
    Automaton, Conflict, Item, Lookaheads, START_STATE, ShownStates, Yacc, given_start_rule,
};
use crate::analysis::{ones, with_open_groups};
use crate::base::prose::abridged;
use crate::base::{Budget, Meter, Result};
use crate::grammar::{Grammar, RuleId, Symbol, TermId};

/// A state lists this many of its predicted items. Completed items and those in a conflict are always listed.
const MAX_PREDICTED: usize = 12;
/// An item shows this many symbols on either side of its dot.
const MAX_SYMBOLS_BESIDE_DOT: usize = 40;
/// The characters that are shown of a symbol's name.
const MAX_NAME_CHARS: usize = 40;
/// A list of up to this many terminals is shown whole.
const MAX_WHOLE_LIST: usize = 8;
/// A longer list shows this many, and gives the number of the others.
const SHORTENED_LIST: usize = 6;

/// Estimates of the memory that the picture takes: for a state, a line of it, an edge, and each piece of an
/// edge.
const BYTES_PER_STATE: usize = 4096;
const BYTES_PER_LINE: usize = 256;
const BYTES_PER_EDGE: usize = 1024;
const BYTES_PER_EDGE_PIECE: usize = 512;

impl Grammar {
    /// Returns the LALR(1) automaton as a diagram. Each completed rule is shown with its lookaheads, and the
    /// conflicts that precedence does not settle are marked. A group of operators, as in `e ('+' | '-') e`,
    /// counts as one rule for each. A grammar that is already augmented gets no second start rule.
    ///
    /// ```
    /// let grammar: gramlab::Grammar = "E -> E+E | a".parse()?;
    /// assert!(grammar.automaton(&gramlab::Budget::new())?.to_svg().contains("shift/reduce on +"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the automaton or its picture exceeds the budget.
    pub fn automaton(&self, budget: &Budget) -> Result<Diagram> {
        let meter = budget.start();
        let grammar = with_open_groups(self);
        let automaton = Automaton::new(grammar.cfg(), &meter)?;
        let lookaheads = Lookaheads::lalr(&automaton, &meter)?;
        let labeller = StateLabeller::new(&grammar, &automaton, &lookaheads);
        let shown = &labeller.shown;
        let precedence = Yacc::new(&grammar);
        let mut all_conflicts = lookaheads.conflicts(&automaton).peekable();

        let mut vertices: Vec<Vertex> = Vec::new();
        let mut arrows = Vec::new();
        let mut bytes = 0;
        for (state, last_step) in automaton.paths().into_iter().enumerate() {
            let mut conflicts = Vec::new();
            while let Some(mut conflict) = all_conflicts.next_if(|conflict| conflict.state == state) {
                precedence.apply(&mut conflict);
                conflicts.push(conflict);
            }
            if shown.is_hidden(state) {
                continue;
            }
            let mut vertex = labeller.vertex(state, &conflicts);
            // A state's layer is its distance from the start. All moves into a state have the same symbol.
            if let Some((symbol, previous)) = last_step {
                vertex.entry_label = Some(labeller.name(symbol).to_owned());
                vertex.layer = vertices[shown.number(previous)].layer + 1;
            }
            for &(_, target) in automaton.moves(state) {
                if !shown.is_hidden(target as usize) {
                    arrows.push(Arrow { source: vertices.len(), target: shown.number(target as usize) });
                }
            }
            bytes += BYTES_PER_STATE + BYTES_PER_LINE * vertex.lines.len();
            meter.check("the picture", bytes + BYTES_PER_EDGE * arrows.len())?;
            vertices.push(vertex);
        }
        check_room_for_lanes(&vertices, &arrows, &meter)?;
        Ok(Diagram { title: "The LALR(1) automaton", flow: Flow::Right, vertices, arrows })
    }
}

/// Fails if the layout could exceed the budget. The edges to a state share one lane in each layer, from
/// that of the latest source back to its own. No edge skips a layer forwards, since layers are distances.
fn check_room_for_lanes(vertices: &[Vertex], arrows: &[Arrow], meter: &Meter) -> Result<()> {
    let mut lanes = vec![0; vertices.len()];
    for arrow in arrows {
        let passed = (vertices[arrow.source].layer + 1).saturating_sub(vertices[arrow.target].layer);
        lanes[arrow.target] = passed.max(lanes[arrow.target]);
    }
    let pieces = lanes.into_iter().fold(arrows.len(), usize::saturating_add);
    meter.check("the picture", pieces.saturating_mul(BYTES_PER_EDGE_PIECE))
}

/// Writes the text of the states.
struct StateLabeller<'a> {
    automaton: &'a Automaton,
    lookaheads: &'a Lookaheads,
    /// The names of the terminals and of the variables, which include those that the automaton adds.
    terminals: Vec<String>,
    variables: Vec<String>,
    /// Whether the user's own start rule takes the place of the automaton's.
    is_augmented: bool,
    shown: ShownStates,
}

/// The actions of a state that take part in a conflict which precedence leaves open.
#[derive(Default)]
struct ContestedActions {
    shifts: FxHashSet<TermId>,
    reductions: FxHashSet<RuleId>,
}

impl ContestedActions {
    fn new(conflicts: &[Conflict]) -> Self {
        let mut contested = Self::default();
        for conflict in conflicts.iter().filter(|conflict| conflict.is_open()) {
            if conflict.shifts {
                contested.shifts.insert(conflict.term);
            }
            contested.reductions.extend(&conflict.reductions);
        }
        contested
    }
}

impl<'a> StateLabeller<'a> {
    fn new(grammar: &Grammar, automaton: &'a Automaton, lookaheads: &'a Lookaheads) -> Self {
        let cfg = grammar.cfg();
        let name = |symbol| abridged(&grammar.show(&[symbol]), MAX_NAME_CHARS);
        let mut terminals: Vec<String> = cfg.terms().map(Symbol::Term).map(name).collect();
        terminals.push("$".to_owned());
        let mut variables: Vec<String> = cfg.vars().map(Symbol::Var).map(name).collect();
        variables.push("$accept".to_owned());

        let is_augmented = given_start_rule(grammar).is_some();
        let shown = ShownStates::of(grammar, automaton);
        Self { automaton, lookaheads, terminals, variables, is_augmented, shown }
    }

    /// Returns the box of a state, in the first layer: its number, its items, and a summary of its conflicts.
    fn vertex(&self, state: usize, conflicts: &[Conflict]) -> Vertex {
        let number = self.shown.number(state);
        let mut lines = vec![VertexLine { text: format!("State {number}"), tone: Tone::Faint }];
        lines.extend(self.item_lines(state, &ContestedActions::new(conflicts)));
        lines.extend(self.conflict_lines(conflicts));
        let tone = if conflicts.iter().any(Conflict::is_open) { Tone::Marked } else { Tone::Variable };
        Vertex { lines, tone, entry_label: None, layer: 0, order: number as f32 }
    }

    fn item_lines(&self, state: usize, contested: &ContestedActions) -> Vec<VertexLine> {
        let kernel_size = self.automaton.kernel(state).len();
        let mut items = self.automaton.items(state);
        if self.is_augmented && state == START_STATE {
            // The user's start rule comes right after the added one, and becomes the kernel in its place.
            items.remove(0);
        }
        let mut lines = Vec::new();
        let mut left_out = 0;
        for (index, item) in items.into_iter().enumerate() {
            let next = self.automaton.next(item);
            let is_contested = match next {
                Some(Symbol::Term(term)) => contested.shifts.contains(&term),
                Some(Symbol::Var(_)) => false,
                None => contested.reductions.contains(&item.rule),
            };
            let tone = if is_contested {
                Tone::Marked
            } else if index < kernel_size {
                Tone::Variable
            } else if index < kernel_size + MAX_PREDICTED || next.is_none() {
                Tone::Faint
            } else {
                left_out += 1;
                continue;
            };
            lines.push(VertexLine { text: self.show_item(state, item), tone });
        }
        if left_out > 0 {
            lines.push(VertexLine { text: format!("… and {left_out} more"), tone: Tone::Faint });
        }
        lines
    }

    /// Returns a line for each kind of conflict that occurs, with the terminals on which it does.
    fn conflict_lines(&self, conflicts: &[Conflict]) -> Vec<VertexLine> {
        let mut shift_reduce = Vec::new();
        let mut reduce_reduce = Vec::new();
        let mut settled = Vec::new();
        for conflict in conflicts {
            if !conflict.is_open() {
                settled.push(conflict.term);
                continue;
            }
            if conflict.shifts {
                shift_reduce.push(conflict.term);
            }
            if conflict.reductions.len() > 1 {
                reduce_reduce.push(conflict.term);
            }
        }
        let kinds = [
            ("shift/reduce on", shift_reduce, Tone::Marked),
            ("reduce/reduce on", reduce_reduce, Tone::Marked),
            ("precedence settles", settled, Tone::Faint),
        ];
        let mut lines = Vec::new();
        for (words, terms, tone) in kinds {
            if !terms.is_empty() {
                let list = self.show_terms(terms.iter().copied(), terms.len());
                lines.push(VertexLine { text: format!("{words} {list}"), tone });
            }
        }
        lines
    }

    /// Shows an item, as in `E → E • + E`. A completed item is followed by its lookaheads in brackets.
    fn show_item(&self, state: usize, item: Item) -> String {
        let rule = &self.automaton.cfg[item.rule];
        let dot = item.position as usize;
        let first = dot.saturating_sub(MAX_SYMBOLS_BESIDE_DOT);
        let end = rule.rhs.len().min(dot + MAX_SYMBOLS_BESIDE_DOT);

        let mut words = vec![self.name(Symbol::Var(rule.lhs)), "→"];
        if first > 0 {
            words.push("…");
        }
        words.extend(rule.rhs[first..dot].iter().map(|&symbol| self.name(symbol)));
        words.push("•");
        words.extend(rule.rhs[dot..end].iter().map(|&symbol| self.name(symbol)));
        if end < rule.rhs.len() {
            words.push("…");
        }
        let mut text = words.join(" ");
        if dot == rule.rhs.len()
            && let Some(list) = self.show_lookaheads(state, item.rule)
        {
            text += &format!(" [{list}]");
        }
        text
    }

    /// Lists the terminals on which a state reduces by `rule`. The added start rule is never reduced.
    fn show_lookaheads(&self, state: usize, rule: RuleId) -> Option<String> {
        let reductions = self.automaton.reduction_range(state);
        let place = self.automaton.reductions[reductions.clone()].binary_search(&rule).ok()?;
        let Lookaheads(rows) = self.lookaheads;
        let row = rows.row(reductions.start + place);
        let count = row.iter().map(|word| word.count_ones() as usize).sum();
        Some(self.show_terms(ones(row).map(TermId::new), count))
    }

    /// Lists `count` terminals, and looks only at those that are shown.
    fn show_terms(&self, terms: impl Iterator<Item = TermId>, count: usize) -> String {
        let shown = if count > MAX_WHOLE_LIST { SHORTENED_LIST } else { count };
        let names: Vec<&str> = terms.take(shown).map(|term| self.name(Symbol::Term(term))).collect();
        if shown < count {
            format!("{} and {} more", names.join(", "), count - shown)
        } else {
            names.join(" ")
        }
    }

    fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Term(term) => &self.terminals[term.index()],
            Symbol::Var(var) => &self.variables[var.index()],
        }
    }
}
