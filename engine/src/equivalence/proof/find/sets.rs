//! Sets of the few variables that the premises can have, as the bits of one number.

use crate::grammar::VarId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct VarSet(u128);

impl VarSet {
    pub(super) const NONE: Self = Self(0);
    pub(super) const ALL: Self = Self(u128::MAX);

    pub(super) fn contains(self, var: VarId) -> bool {
        self.0 >> var.index() & 1 == 1
    }

    pub(super) fn insert(&mut self, var: VarId) {
        self.0 |= 1 << var.index();
    }

    /// Removes the variables that are not in `other`.
    pub(super) fn keep(&mut self, other: Self) {
        self.0 &= other.0;
    }

    pub(super) fn iter(self) -> impl Iterator<Item = VarId> {
        members(self.0).map(VarId::new)
    }
}

impl FromIterator<VarId> for VarSet {
    fn from_iter<I: IntoIterator<Item = VarId>>(vars: I) -> Self {
        let mut set = Self::NONE;
        for var in vars {
            set.insert(var);
        }
        set
    }
}

/// The positions of the bits that are set, in rising order.
pub(super) fn members(mut bits: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if bits == 0 {
            return None;
        }
        let lowest = bits.trailing_zeros() as usize;
        bits &= bits - 1;
        Some(lowest)
    })
}
