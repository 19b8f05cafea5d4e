//! The horizontal and vertical test, on regular supersets of the rules' languages.
//!
//! # What it computes
//!
//! Walk down two different trees of one sentence to a highest node at which they differ. There one
//! variable derives one sentence in two ways, and either
//!
//! - it uses two different rules, which is a *vertical* ambiguity, or
//! - it uses one rule, whose symbols split the sentence differently, which is a *horizontal* one.
//!
//! So a grammar is unambiguous if no variable has either. That is undecidable for the real languages of the
//! symbols, but it can be decided for regular supersets of them, which [`Approximation`] gives. That is a
//! finite automaton which follows the rules, but forgets where a recursive variable was called from: at the
//! variable's end, it may go on after any of those calls.
//!
//! One search for each variable covers both kinds. The automaton labels each terminal that it reads
//! with its *owner*: the rule of the variable, and the symbol of that rule, below which the terminal
//! lies. Two copies of the automaton read the same sentence. They have *disagreed* once they have given
//! a terminal different owners. The variable passes if they cannot both accept after that.
//!
//! # Why that is right
//!
//! Each derivation is an accepting run of the automaton, with its true owners. Two derivations by
//! different rules differ in the owner of every terminal. Two by the same rule with different splits
//! differ in the owner of some terminal. Either way the search finds the two runs. The empty sentence
//! has no terminal to disagree on and only one split, so it is checked apart: at most one rule may
//! accept it. The automaton also has runs that are no derivations, and those can only make the test fail.
//!
//! With a [`Weigher`], the copies may not make a first disagreement that it rules out. The runs of two
//! derivations never make such a one, so they are still found.
//!
//! # Example
//!
//! The palindromes `S → aSa | bSb | a | b | ε` are not LR(k) for any k. But even if the inner `S`
//! could be any sentence at all, the length and the first terminal would tell the rule, and the outer
//! terminals of `aSa` could only be the first and the last. So the test succeeds.
//!
//! It fails on `E → E+T | T` with `T → (E) | a`. The supersets forget that brackets match, so `(a+a)`
//! seems to be both a `T` and an `E+T`, with `(a` for `E` and `a)` for `T`. Tagging the symbols with
//! their depth in brackets first removes this false alarm.
//!
//! # Cost
//!
//! For each variable, the search visits each pair of the automaton's states at most twice.
//!
//! Brabrand, Giegerich and Møller, "Analyzing ambiguity of context-free grammars", Science of
//! Computer Programming 75(3), 2010, who build the automata in full and intersect them pair by pair.

use rustc_hash::FxHashSet;

use super::counting::Weigher;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, VarId};
use crate::language::{Approximation, Moves, NfaState};

/// The memory that one pair takes in the set and on the work list, with room for both to grow.
const BYTES_PER_PAIR: usize = 48;

/// Reading the clock costs more than a step does, so the budget is checked once in this many steps.
const STEPS_PER_CHECK: usize = 64;

/// The states of the two copies. The copies are interchangeable, so the smaller state is stored first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct RunPair {
    first: NfaState,
    second: NfaState,
    /// Whether the copies have given some terminal different owners.
    disagreed: bool,
}

/// Whether the test shows that `cfg` is unambiguous.
///
/// The supersets are made from `refined`. That is `cfg` itself, or a larger grammar in which each
/// variable and rule of `cfg` has the same number and the same ambiguities.
pub(super) fn proves(cfg: &Cfg, refined: &Cfg, mut weigher: Option<Weigher>, meter: &Meter) -> Result<bool> {
    let mut automaton = Approximation::new(refined);
    for var in cfg.left_sides() {
        if may_be_ambiguous(&mut automaton, var, weigher.as_mut(), meter)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the supersets allow a vertical or a horizontal ambiguity at `var`.
fn may_be_ambiguous(
    automaton: &mut Approximation,
    var: VarId,
    weigher: Option<&mut Weigher>,
    meter: &Meter,
) -> Result<bool> {
    let start = automaton.begin(var, meter)?;
    if start.ends > 1 {
        // `ends` counts the rules that can accept here, so two rules accept the empty sentence.
        return Ok(true);
    }

    let mut search = RunPairSearch { seen: FxHashSet::default(), pending: Vec::new(), weigher, meter };
    search.read_terminal(&start, &start, false, automaton.bytes)?;
    while let Some(pair) = search.pending.pop() {
        let first = automaton.moves(pair.first, meter)?;
        let second = automaton.moves(pair.second, meter)?;
        let both_accept = first.ends > 0 && second.ends > 0;
        if pair.disagreed && both_accept {
            return Ok(true);
        }
        search.read_terminal(&first, &second, pair.disagreed, automaton.bytes)?;
    }
    Ok(false)
}

/// A depth-first search through the product of the automaton with itself.
struct RunPairSearch<'a, 'cfg> {
    seen: FxHashSet<RunPair>,
    /// The pairs that have been seen, but whose moves have not been tried yet.
    pending: Vec<RunPair>,
    weigher: Option<&'a mut Weigher<'cfg>>,
    meter: &'a Meter,
}

impl RunPairSearch<'_, '_> {
    /// Lets both copies read one more terminal, the same for both, in every way that their moves allow.
    fn read_terminal(&mut self, a: &Moves, b: &Moves, disagreed: bool, automaton_bytes: usize) -> Result<()> {
        for (index, &(term, a_next, a_owner)) in a.steps.iter().enumerate() {
            if index % STEPS_PER_CHECK == 0 {
                let bytes = automaton_bytes + BYTES_PER_PAIR * self.seen.len();
                self.meter.check("the regular approximation", bytes)?;
            }
            // Steps are sorted by terminal, so those of `b` that read `term` are adjacent.
            let first_match = b.steps.partition_point(|&(b_term, ..)| b_term < term);
            for &(b_term, b_next, b_owner) in &b.steps[first_match..] {
                if b_term != term {
                    break;
                }
                let is_first_disagreement = !disagreed && a_owner != b_owner;
                if is_first_disagreement
                    && let Some(weigher) = &mut self.weigher
                    && weigher.rules_out(a_owner, b_owner, self.meter)?
                {
                    continue;
                }
                self.visit(a_next, b_next, disagreed || is_first_disagreement);
            }
        }
        Ok(())
    }

    fn visit(&mut self, a: NfaState, b: NfaState, disagreed: bool) {
        let pair = RunPair { first: a.min(b), second: a.max(b), disagreed };
        if self.seen.insert(pair) {
            self.pending.push(pair);
        }
    }
}
