//! Predictions as interned bit rows.
//!
//! A predicted item says nothing but "this variable may begin here". So an Earley set stores no such
//! items, only the number of a row with one bit for each variable, and equal sets share the row.

use bitvec::prelude::*;
use rustc_hash::FxHashMap;

use crate::Grammar;

/// The number of a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Predicted(u32);

impl Predicted {
    pub(crate) const NOTHING: Self = Self(0);
}

#[derive(Clone, Debug)]
pub(crate) struct Predictions {
    /// The rows, end to end, each `words` long and indexed by symbol.
    rows: Vec<u64>,
    words: usize,
    /// For each variable, what it predicts alone; `NOTHING` until that is first needed.
    alone: Vec<Predicted>,
    unions: FxHashMap<(Predicted, u32), Predicted>,
}

impl Predictions {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let symbols = grammar.rules.symbols();
        let words = symbols.div_ceil(64);
        let alone = vec![Predicted::NOTHING; symbols];
        Self { rows: vec![0; words], words, alone, unions: FxHashMap::default() }
    }

    #[inline]
    pub(crate) fn contains(&self, row: Predicted, variable: u32) -> bool {
        self.rows[row.0 as usize * self.words + variable as usize / 64] >> (variable % 64) & 1 != 0
    }

    /// The row that holds `row`, `variable` and all that can begin `variable`.
    #[inline]
    pub(crate) fn with(&mut self, grammar: &Grammar, row: Predicted, variable: u32) -> Predicted {
        let known = match row {
            Predicted::NOTHING => Some(self.alone[variable as usize]).filter(|&alone| alone != row),
            _ if self.contains(row, variable) => Some(row),
            _ => self.unions.get(&(row, variable)).copied(),
        };
        known.unwrap_or_else(|| self.build(grammar, row, variable))
    }

    #[cold]
    fn build(&mut self, grammar: &Grammar, row: Predicted, variable: u32) -> Predicted {
        let (old, new) = (row.0 as usize * self.words, self.rows.len());
        self.rows.extend_from_within(old..old + self.words);
        let bits = self.rows[new..].view_bits_mut::<Lsb0>();
        let mut work = vec![variable];
        while let Some(variable) = work.pop() {
            if !bits.replace(variable as usize, true) {
                work.extend(grammar.predicts.get(variable));
            }
        }
        let built = Predicted((new / self.words) as u32);
        if row == Predicted::NOTHING {
            self.alone[variable as usize] = built;
        } else {
            self.unions.insert((row, variable), built);
        }
        built
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.rows) + 16 * self.unions.len()
    }
}
