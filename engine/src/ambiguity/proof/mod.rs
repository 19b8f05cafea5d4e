//! Proofs that a grammar is unambiguous.
//!
//! Ambiguity is undecidable, so no method can prove every unambiguous grammar. Each method here is
//! sound: if it succeeds, no sentence has two trees. If it fails, that tells nothing, and the next
//! method is tried.
//!
//! | Method | Why success means that there is no second tree | Example |
//! |---|---|---|
//! | LALR(1), LR(k) | A table without conflicts allows one run of the parser on each sentence, and each tree would be a run. | `E → E+a \| a` |
//! | mirrored LR(k) | Reversing every rule mirrors every tree, so it keeps the number of trees. | `S → ALy \| BLz`, `A → c`, `B → c`, `L → Lx \| x`: from the left, the deciding `y` or `z` is arbitrarily far away |
//! | [`supersets`] | No two rules of a variable share a sentence, and no rule splits one in two ways, even if each symbol stands for a regular superset of its sentences. | the palindromes |
//! | the same after [`unfold`] | The supersets are smaller, because they remember how deep the brackets are. | `E → E+T \| T`, `T → (E) \| a`, on which the plain supersets fail |
//! | [`noncanonical`] | Two parsers that have once disagreed cannot both reach the end. | as for mirrored LR(k) |
//! | [`counting`] | As for the supersets, but where those overlap, the sentences differ in their weight. | `S → xSy \| T`, `T → xTyy \| ε` |

mod bounds;
mod counting;
mod noncanonical;
mod supersets;
#[cfg(test)]
mod tests;
mod unfold;

pub(crate) use bounds::Scale;
use counting::Weigher;
pub(crate) use counting::likely_weights;

use crate::analysis::lr::{Automaton, Canonical, Lookaheads, is_lr1};
use crate::base::{Meter, Result};
use crate::grammar::Cfg;
use crate::language::{Proof, or_unknown};
use crate::meaning::Meaning;

/// One method may take one of this many equal parts of the time that is left, so that a method
/// that explodes leaves time for the later ones.
const TIME_PARTS: usize = 3;

/// One way to prove a grammar unambiguous.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProofMethod {
    /// The LALR(1) table has no conflict.
    Lalr,
    /// The canonical LR(k) table of the grammar, or of its mirror image, has no conflict.
    Lr { k: u32, mirrored: bool },
    /// The test on regular supersets, with symbols tagged by their bracket depth up to `depth`.
    Supersets { depth: usize },
    /// Schmitz's noncanonical test.
    Noncanonical,
    /// The test on regular supersets, where weights for the terminals rule out false alarms.
    Counting,
}

impl ProofMethod {
    /// Every method, in the order in which they are tried: the cheap ones come first.
    pub(crate) const ALL: [Self; 13] = [
        Self::Lalr,
        Self::Lr { k: 1, mirrored: false },
        Self::Lr { k: 1, mirrored: true },
        Self::Lr { k: 2, mirrored: false },
        Self::Supersets { depth: 0 },
        Self::Noncanonical,
        Self::Supersets { depth: 1 },
        Self::Supersets { depth: 2 },
        Self::Counting,
        Self::Lr { k: 2, mirrored: true },
        Self::Lr { k: 3, mirrored: false },
        Self::Supersets { depth: 3 },
        Self::Lr { k: 3, mirrored: true },
    ];

    /// Whether this method shows that `cfg` is unambiguous. All rules of `cfg` must be useful.
    pub(crate) fn proves(self, cfg: &Cfg, meter: &Meter) -> Result<bool> {
        match self {
            Self::Lalr => is_lalr(cfg, meter),
            Self::Lr { k, mirrored: false } => is_lr(cfg, k, meter),
            Self::Lr { k, mirrored: true } => is_lr(&cfg.mirrored(), k, meter),
            Self::Supersets { depth: 0 } => supersets::proves(cfg, cfg, None, meter),
            Self::Supersets { depth } => match unfold::unfold(cfg, depth) {
                Some(unfolded) => supersets::proves(cfg, &unfolded, None, meter),
                // Without brackets, this would only repeat the test at depth 0.
                None => Ok(false),
            },
            Self::Noncanonical => noncanonical::proves(cfg, meter),
            Self::Counting if cfg.size() > counting::MAX_SIZE => Ok(false),
            Self::Counting => {
                let unfolded = unfold::unfold(cfg, 1);
                supersets::proves(cfg, unfolded.as_ref().unwrap_or(cfg), Some(Weigher::new(cfg)), meter)
            }
        }
    }

    /// The name and the reason that the user sees when this method succeeds.
    pub(crate) fn proof(self) -> Proof {
        const FORWARDS: &str = "a parser that reads from left to right never has a choice";
        const BACKWARDS: &str = "a parser that reads from right to left never has a choice";
        const DISJOINT: &str =
            "no two rules of a variable share a sentence, and no rule can split a sentence in two ways";
        const STUCK: &str = "two parses that differ anywhere cannot both reach the end";
        const COUNTED: &str = "the order and the numbers of a sentence's terminals tell which rule derives it, \
            and how that rule splits it";
        match self {
            Self::Lalr => Proof::new("LALR(1)", FORWARDS),
            Self::Lr { k, mirrored: false } => Proof::new(format!("LR({k})"), FORWARDS),
            Self::Lr { k, mirrored: true } => Proof::new(format!("mirrored LR({k})"), BACKWARDS),
            Self::Supersets { depth: 0 } => Proof::new("regular supersets", DISJOINT),
            Self::Supersets { depth } => {
                Proof::new(format!("regular supersets to bracket depth {depth}"), DISJOINT)
            }
            Self::Noncanonical => Proof::new("noncanonical test", STUCK),
            Self::Counting => Proof::new("counting", COUNTED),
        }
    }
}

/// Tries the methods in turn, and returns the proof of the first that succeeds.
///
/// A method that runs out of its share of the time, or out of memory, counts as one that failed.
pub(crate) fn prove(cfg: &Cfg, methods: &[ProofMethod], meter: &Meter) -> Result<Option<Proof>> {
    for method in methods {
        meter.time()?;
        let attempt = method.proves(cfg, &meter.slice(TIME_PARTS));
        let verdict = or_unknown(attempt.map(Some))?;
        if verdict == Some(true) {
            return Ok(Some(method.proof()));
        }
    }
    Ok(None)
}

/// The proof for a grammar whose trees are the runs of Bison's table, if precedence leaves no conflict there.
pub(crate) fn by_settled_table(meaning: &Meaning) -> Option<Proof> {
    const REASON: &str =
        "a parser that reads from left to right has no choice that precedence does not settle";
    meaning.parser().resolved().is_deterministic.then(|| Proof::new("LALR(1)", REASON))
}

fn is_lalr(cfg: &Cfg, meter: &Meter) -> Result<bool> {
    let automaton = Automaton::new(cfg, meter)?;
    let lookaheads = Lookaheads::lalr(&automaton, meter)?;
    Ok(lookaheads.conflicts(&automaton).next().is_none())
}

fn is_lr(cfg: &Cfg, k: u32, meter: &Meter) -> Result<bool> {
    let automaton = Automaton::new(cfg, meter)?;
    if k == 1 {
        // An LR(1) conflict is also an LALR(1) conflict, so only those need a closer look. That is far
        // cheaper than the whole canonical automaton.
        let lookaheads = Lookaheads::lalr(&automaton, meter)?;
        let conflicts: Vec<_> = lookaheads.conflicts(&automaton).collect();
        return is_lr1(&automaton, &conflicts, meter);
    }
    Canonical::new(&automaton, k, None, meter)?.has_no_conflict()
}
