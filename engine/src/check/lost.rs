//! Finds sentences that the rules derive, and that precedence makes unparsable.
//!
//! Precedence is meant to choose among trees. But the move that it drops may be one that a sentence's only
//! tree needs. With `%left 'a'`, `s: x 'a' | 'a' 'a' 'c'` and `x: 'a'`, the parser reduces a first `a` to `x`
//! whenever another follows, and so never accepts `a a c`.
//!
//! For each dropped move, a few short sentences are built around it:
//!
//! 1. Take a shortest parse stack that leads to the move's state.
//! 2. Make the move. After a reduction, go on reducing until the terminal can be shifted.
//! 3. Choose a rule that has shifted the terminal, and finish the parse with as few terminals as possible.
//!
//! The moves are those of the LR(0) automaton, so the rules derive the sentence. It is reported only if Earley's
//! parser then finds no tree of it with precedence applied. So a report is always right, but a loss may go
//! unnoticed: whether there is any is undecidable, and the work has a fixed limit.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use gramlab_earley::Chart;
use rustc_hash::{FxHashMap, FxHashSet};

use super::bison::BisonTable;
use crate::analysis::Shortest;
use crate::analysis::lr::{Automaton, DroppedMove, Item};
use crate::base::prose::code;
use crate::base::{Diagnostic, Meter, Result};
use crate::grammar::{Cfg, Grammar, RuleId, Symbol, TermId, TermKind};
use crate::parse::earley_grammar;

/// The most dropped moves that are tried.
const MAX_MOVES: usize = 200;
/// The most sentences that are built for one of them.
const MAX_SENTENCES_PER_MOVE: usize = 4;
/// The most terminals in such a sentence, and the most states on its first parse stack.
const MAX_LENGTH: usize = 60;
/// The most parse stacks that are visited in step 2.
const MAX_REDUCTIONS: usize = 200;
/// No further sentence is parsed once Earley's parser has moved this many items.
const MAX_EARLEY_WORK: u64 = 1_000_000;

/// A sentence of the rules that has no tree under their precedence.
pub(super) struct LostSentence {
    pub(super) sentence: Vec<TermId>,
    /// The name of the variable whose rule needs the dropped move.
    pub(super) variable: String,
    /// The finding, which is placed at the declaration.
    pub(super) warning: Diagnostic,
}

/// A sentence with a tree that needs a dropped move.
struct SuspectSentence {
    sentence: Vec<TermId>,
    /// The rule that makes the move.
    rule: RuleId,
}

/// At most one lost sentence for each level. `resolved` has the rules with precedence applied.
pub(super) fn find(table: &BisonTable, resolved: &Cfg, meter: &Meter) -> Result<Vec<LostSentence>> {
    if table.settled.dropped.is_empty() {
        return Ok(Vec::new());
    }
    let builder = SuspectBuilder { table, shortest: Shortest::new(&table.lalr().automaton.cfg), meter };
    let mut chart = Chart::<()>::new(earley_grammar(resolved, 0));
    let mut work = 0;
    let mut tried = FxHashSet::default();
    let mut blamed_levels = FxHashSet::default();
    let mut lost = Vec::new();
    for dropped in moves_to_try(&table.settled.dropped) {
        meter.time()?;
        let level = level_of(&table.grammar, dropped.term);
        for suspect in builder.suspects(dropped)? {
            if work > MAX_EARLEY_WORK || blamed_levels.contains(&level) {
                break;
            }
            if !tried.insert(suspect.sentence.clone()) {
                continue;
            }
            chart.reset(false);
            let is_read = suspect.sentence.iter().all(|term| chart.push(term.raw()));
            if !is_read || chart.finish().is_none() {
                blamed_levels.insert(level);
                lost.push(describe(&table.grammar, dropped, level, suspect));
            }
            work += chart.work();
        }
    }
    Ok(lost)
}

/// The dropped moves that there is time for. Each state gets its first turn before any gets a second, since
/// a few states with many operators would otherwise take all.
fn moves_to_try(dropped: &[DroppedMove]) -> Vec<DroppedMove> {
    let mut turns_of_state = FxHashMap::<usize, usize>::default();
    let mut by_turn = Vec::with_capacity(dropped.len());
    for &dropped in dropped {
        let turn = turns_of_state.entry(dropped.state).or_default();
        by_turn.push((*turn, dropped));
        *turn += 1;
    }
    by_turn.sort_by_key(|&(turn, _)| turn);
    let mut moves: Vec<DroppedMove> =
        by_turn.into_iter().take(MAX_MOVES).map(|(_, dropped)| dropped).collect();
    // What `%nonassoc` refuses is usually meant to be refused, so the other losses come first.
    moves.sort_by_key(|dropped| dropped.leaves_error);
    moves
}

/// The index of the level that a contested terminal has.
fn level_of(grammar: &Grammar, term: TermId) -> usize {
    let levels = &grammar.model().levels;
    levels.iter().rposition(|level| level.terminals.contains(&term)).expect("only a level drops a move")
}

fn describe(grammar: &Grammar, dropped: DroppedMove, level: usize, suspect: SuspectSentence) -> LostSentence {
    let level = &grammar.model().levels[level];
    let rule = &grammar.cfg()[suspect.rule];
    let term = code(&grammar.show(&[Symbol::Term(dropped.term)]));
    let shown_rule = code(&grammar.show_rule(rule));
    let cause = if dropped.leaves_error {
        format!("`%nonassoc` makes its {term} an error")
    } else if dropped.reduction.is_some() {
        format!("the parser does not reduce {shown_rule} before its {term}")
    } else {
        format!("the parser reduces where {shown_rule} must shift {term}")
    };
    let message =
        format!("precedence makes {} unparsable: {cause}", code(&grammar.show_sentence(&suspect.sentence)));
    LostSentence {
        sentence: suspect.sentence,
        variable: grammar.name(Symbol::Var(rule.lhs)).to_owned(),
        warning: Diagnostic::warning(message).at(grammar.locate(level.span)),
    }
}

/// A parse that is being finished. The shortest sorts first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct UnfinishedParse {
    /// The number of terminals that `symbols` derive at the least.
    length: usize,
    /// How many states of the first parse stack are still there, below the state of `item`.
    depth: usize,
    /// The item that is finished next.
    item: Item,
    /// What has been read since the beginning, with the rest of `item`.
    symbols: Vec<Symbol>,
}

struct SuspectBuilder<'a> {
    table: &'a BisonTable<'a>,
    shortest: Shortest,
    meter: &'a Meter,
}

impl SuspectBuilder<'_> {
    fn automaton(&self) -> &Automaton {
        &self.table.lalr().automaton
    }

    /// Some short sentences that need `dropped`.
    fn suspects(&self, dropped: DroppedMove) -> Result<Vec<SuspectSentence>> {
        let automaton = self.automaton();
        // Step 1.
        let mut stack = self.table.settled.stack_to(dropped.state);
        if stack.len() > MAX_LENGTH {
            return Ok(Vec::new());
        }
        let mut read: Vec<Symbol> = stack[1..].iter().map(|&state| self.symbol_before(state)).collect();

        // Step 2.
        if let Some(rule) = dropped.reduction {
            let Some(ready) = self.reduce_until_shift(self.reduced(&stack, rule), dropped.term) else {
                return Ok(Vec::new());
            };
            stack = ready;
        }
        let shifted = automaton.target(stack[stack.len() - 1], Symbol::Term(dropped.term));
        read.push(Symbol::Term(dropped.term));

        // Step 3.
        let mut suspects = Vec::new();
        for &item in automaton.kernel(shifted).iter().take(MAX_SENTENCES_PER_MOVE) {
            let Some(form) = self.finish(&stack, item, &read) else { continue };
            let sentence = self.shortest.sentence(&automaton.cfg, &form, self.meter)?;
            if self.is_input(&sentence) {
                suspects.push(SuspectSentence { sentence, rule: dropped.reduction.unwrap_or(item.rule) });
            }
        }
        Ok(suspects)
    }

    /// The symbol of every transition into `state`, which is not the start state.
    fn symbol_before(&self, state: usize) -> Symbol {
        let Item { rule, position } = self.automaton().kernel(state)[0];
        self.automaton().cfg[rule].rhs[position as usize - 1]
    }

    /// The parse stack after a reduction.
    fn reduced(&self, stack: &[usize], rule: RuleId) -> Vec<usize> {
        let rule = &self.automaton().cfg[rule];
        let mut stack = stack[..stack.len() - rule.rhs.len()].to_vec();
        stack.push(self.automaton().target(stack[stack.len() - 1], Symbol::Var(rule.lhs)));
        stack
    }

    /// A parse stack that can shift `term`, and that reductions alone lead to from `stack`.
    fn reduce_until_shift(&self, stack: Vec<usize>, term: TermId) -> Option<Vec<usize>> {
        let automaton = self.automaton();
        let mut pending = VecDeque::from([stack]);
        for _ in 0..MAX_REDUCTIONS {
            let stack = pending.pop_front()?;
            let top = stack[stack.len() - 1];
            if automaton.transition(top, Symbol::Term(term)).is_some() {
                return Some(stack);
            }
            for reduction in automaton.reduction_range(top) {
                let has_room = pending.len() < MAX_REDUCTIONS;
                if has_room && self.table.lalr().lookaheads.contains(reduction, term) {
                    pending.push_back(self.reduced(&stack, automaton.reductions[reduction]));
                }
            }
        }
        None
    }

    /// A shortest sentential form that begins with `read` and goes on with the rest of `item`, unless it is too
    /// long. The state of `item` lies on top of `stack`. This is Dijkstra's search.
    fn finish(&self, stack: &[usize], item: Item, read: &[Symbol]) -> Option<Vec<Symbol>> {
        let automaton = self.automaton();
        let mut visited = FxHashSet::default();
        let mut queue = BinaryHeap::from([Reverse(self.going_on(read, item, stack.len()))]);
        while let Some(Reverse(UnfinishedParse { length, depth, item, mut symbols })) = queue.pop() {
            if length > MAX_LENGTH {
                break;
            }
            let lhs = automaton.cfg[item.rule].lhs;
            if lhs == automaton.cfg.start() {
                // This is the automaton's own rule, whose `$` is no part of the sentence.
                symbols.pop();
                return Some(symbols);
            }
            // To reduce is to pop the item's own state, and one more for each further symbol before its dot.
            let depth = depth + 1 - item.position as usize;
            let state = automaton.target(stack[depth - 1], Symbol::Var(lhs));
            if visited.insert((depth, state)) {
                for &next in automaton.kernel(state) {
                    queue.push(Reverse(self.going_on(&symbols, next, depth)));
                }
            }
        }
        None
    }

    fn going_on(&self, read: &[Symbol], item: Item, depth: usize) -> UnfinishedParse {
        let symbols = [read, self.automaton().rest(item)].concat();
        let length = self.shortest.of_all(&symbols).expect("the automaton has only productive rules");
        UnfinishedParse { length, depth, item, symbols }
    }

    /// Whether no other terminal follows one that stands for the end of the input.
    fn is_input(&self, sentence: &[TermId]) -> bool {
        let is_end = |term: &&TermId| self.table.grammar.terminal(**term).kind == TermKind::End;
        sentence.iter().skip_while(|term| !is_end(term)).all(|term| is_end(&term))
    }
}
