//! Proofs of unambiguity. Each method is sound on its own, and none is complete: no method can be.

mod noncanonical;
mod supersets;
#[cfg(test)]
mod tests;
mod unfold;

use crate::analysis::lr::{Automaton, Canonical, Lookaheads, is_lr1};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Rule};
use crate::language::{Proof, or_unknown};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Lalr,
    /// LR(k), of the grammar or of its mirror image.
    Lr {
        k: u32,
        mirrored: bool,
    },
    /// With terminals tagged by their bracket depth, up to this depth.
    Supersets {
        depth: usize,
    },
    Noncanonical,
}

impl Method {
    /// The cheap ones first.
    pub(crate) const ALL: [Self; 12] = [
        Self::Lalr,
        Self::Lr { k: 1, mirrored: false },
        Self::Lr { k: 1, mirrored: true },
        Self::Lr { k: 2, mirrored: false },
        Self::Supersets { depth: 0 },
        Self::Noncanonical,
        Self::Supersets { depth: 1 },
        Self::Supersets { depth: 2 },
        Self::Lr { k: 2, mirrored: true },
        Self::Lr { k: 3, mirrored: false },
        Self::Supersets { depth: 3 },
        Self::Lr { k: 3, mirrored: true },
    ];

    /// Whether it shows that `cfg`, all of whose rules are useful, is unambiguous.
    pub(crate) fn proves(self, cfg: &Cfg, meter: &Meter) -> Result<bool> {
        match self {
            Self::Lalr => {
                let automaton = Automaton::new(cfg, meter)?;
                Ok(Lookaheads::lalr(&automaton, meter)?.conflicts(&automaton).next().is_none())
            }
            Self::Lr { k, mirrored: true } => Self::Lr { k, mirrored: false }.proves(&mirror(cfg), meter),
            Self::Lr { k: 1, .. } => {
                let automaton = Automaton::new(cfg, meter)?;
                is_lr1(
                    &automaton,
                    &Lookaheads::lalr(&automaton, meter)?.conflicts(&automaton).collect::<Vec<_>>(),
                    meter,
                )
            }
            Self::Lr { k, .. } => {
                Canonical::new(&Automaton::new(cfg, meter)?, k, None, meter)?.has_no_conflict()
            }
            Self::Supersets { depth: 0 } => supersets::proves(cfg, cfg, meter),
            Self::Supersets { depth } => unfold::unfold(cfg, depth)
                .map_or(Ok(false), |unfolded| supersets::proves(cfg, &unfolded, meter)),
            Self::Noncanonical => noncanonical::proves(cfg, meter),
        }
    }

    pub(crate) fn proof(self) -> Proof {
        const DETERMINISTIC: &str = "a parser that reads from left to right never has a choice";
        const DISJOINT: &str =
            "no two rules of a variable share a sentence, and no rule can cut a sentence in two ways";
        match self {
            Self::Lalr => Proof::new("LALR(1)", DETERMINISTIC),
            Self::Lr { k, mirrored: false } => Proof::new(format!("LR({k})"), DETERMINISTIC),
            Self::Lr { k, .. } => Proof::new(
                format!("mirrored LR({k})"),
                "a parser that reads from right to left never has a choice",
            ),
            Self::Supersets { depth: 0 } => Proof::new("regular supersets", DISJOINT),
            Self::Supersets { depth } => {
                Proof::new(format!("regular supersets to bracket depth {depth}"), DISJOINT)
            }
            Self::Noncanonical => {
                Proof::new("noncanonical test", "two parses that differ anywhere cannot both reach the end")
            }
        }
    }
}

fn mirror(cfg: &Cfg) -> Cfg {
    cfg.with_rules(
        cfg.rules()
            .map(|(_, rule)| Rule::new(rule.lhs, rule.rhs.iter().rev().copied().collect::<Vec<_>>()))
            .collect(),
    )
}

/// Tries the methods in turn. None may take more than a third of the time that is left.
pub(crate) fn prove(cfg: &Cfg, methods: &[Method], meter: &Meter) -> Result<Option<Proof>> {
    for method in methods {
        meter.time()?;

        if or_unknown(method.proves(cfg, &meter.slice(3)).map(Some))? == Some(true) {
            return Ok(Some(method.proof()));
        }
    }
    Ok(None)
}
