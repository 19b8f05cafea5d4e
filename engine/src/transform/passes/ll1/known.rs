//! Remembers which alternatives each edited or new variable stands for, so that they need no second one.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::grammar::{Symbol, TermId, VarId};
use crate::transform::rewrite::Rewrite;

/// A new variable is written out in a key only while that has fewer alternatives than this. Otherwise the
/// keys could double in each round.
const MAX_WRITTEN_OUT: usize = 64;

/// A set of right sides. A new variable at the end of one is written out, so that `aS'` with `S' → b | c` is
/// the same as `ab | ac`.
type AlternativesKey = BTreeSet<Vec<Symbol>>;

#[derive(Default)]
pub(super) struct KnownVariables {
    by_alternatives: FxHashMap<AlternativesKey, VarId>,
    made: FxHashMap<VarId, MadeVariable>,
    /// For a variable whose rules have taken in a right context, the terminal whose conflict called for that.
    pub(super) contexts: FxHashMap<VarId, TermId>,
}

/// A variable that this pass has made.
struct MadeVariable {
    stands_for: AlternativesKey,
    origin: VarId,
}

impl KnownVariables {
    /// Notes the alternatives that `var` has, before they are edited.
    pub(super) fn remember(&mut self, rewrite: &Rewrite, var: VarId) {
        let key = self.key(rewrite.of(var));
        self.by_alternatives.entry(key).or_insert(var);
    }

    /// A variable that derives just what these alternatives do, if one is known.
    pub(super) fn find(&self, alternatives: &[Vec<Symbol>]) -> Option<VarId> {
        self.by_alternatives.get(&self.key(alternatives)).copied()
    }

    /// Makes a variable for these alternatives, and names it after `parent`. The caller gives it its rules.
    pub(super) fn make(
        &mut self,
        rewrite: &mut Rewrite,
        parent: VarId,
        alternatives: &[Vec<Symbol>],
    ) -> VarId {
        let var = rewrite.primed(parent);
        let stands_for = self.key(alternatives);
        self.by_alternatives.insert(stands_for.clone(), var);
        self.made.insert(var, MadeVariable { stands_for, origin: self.origin(parent) });
        if let Some(&term) = self.contexts.get(&parent) {
            self.contexts.insert(var, term);
        }
        var
    }

    /// The variable from whose rules `var` has come. One that was there before is its own origin.
    pub(super) fn origin(&self, var: VarId) -> VarId {
        self.made.get(&var).map_or(var, |made| made.origin)
    }

    fn key<'a>(&self, alternatives: impl IntoIterator<Item = &'a Vec<Symbol>>) -> AlternativesKey {
        let mut key = AlternativesKey::new();
        for rhs in alternatives {
            if let [before @ .., Symbol::Var(last)] = &rhs[..]
                && let Some(made) = self.made.get(last)
                && key.len() + made.stands_for.len() < MAX_WRITTEN_OUT
            {
                key.extend(made.stands_for.iter().map(|ending| [before, ending].concat()));
            } else {
                key.insert(rhs.clone());
            }
        }
        key
    }
}
