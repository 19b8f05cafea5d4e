//! Sets of *marks*, which are the numbers of the rules that some ban names.
//!
//! Splitting a grammar copies several such sets for each rule that it makes. So a narrow set, which is what nearly
//! every grammar has, lies inline and needs no allocation.

const WORD_BITS: usize = usize::BITS as usize;
const INLINE_WORDS: usize = 4;

/// A set of marks, as a row of bits. All sets of one grammar are equally wide.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum MarkSet {
    /// Only the first `width` words are in use.
    Narrow {
        words: [usize; INLINE_WORDS],
        width: u8,
    },
    Wide(Vec<usize>),
}

impl MarkSet {
    /// The empty set, with room for this many marks.
    pub(super) fn new(marks: usize) -> Self {
        let width = marks.div_ceil(WORD_BITS);
        if width <= INLINE_WORDS {
            Self::Narrow { words: [0; INLINE_WORDS], width: width as u8 }
        } else {
            Self::Wide(vec![0; width])
        }
    }

    /// The memory of a set with room for this many marks.
    pub(super) fn bytes(marks: usize) -> usize {
        let width = marks.div_ceil(WORD_BITS);
        size_of::<Self>() + if width <= INLINE_WORDS { 0 } else { width * size_of::<usize>() }
    }

    pub(super) fn row(&self) -> &[usize] {
        match self {
            Self::Narrow { words, width } => &words[..usize::from(*width)],
            Self::Wide(words) => words,
        }
    }

    fn row_mut(&mut self) -> &mut [usize] {
        match self {
            Self::Narrow { words, width } => &mut words[..usize::from(*width)],
            Self::Wide(words) => words,
        }
    }

    pub(super) fn contains(&self, mark: usize) -> bool {
        self.row()[mark / WORD_BITS] & (1 << (mark % WORD_BITS)) != 0
    }

    pub(super) fn insert(&mut self, mark: usize) {
        self.row_mut()[mark / WORD_BITS] |= 1 << (mark % WORD_BITS);
    }

    /// Removes the lowest mark, and returns it.
    pub(super) fn pop(&mut self) -> Option<usize> {
        let row = self.row_mut();
        let index = row.iter().position(|&word| word != 0)?;
        let bit = row[index].trailing_zeros() as usize;
        row[index] &= !(1 << bit);
        Some(index * WORD_BITS + bit)
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.add_row(other.row());
    }

    pub(super) fn add_row(&mut self, row: &[usize]) {
        for (word, other) in self.row_mut().iter_mut().zip(row) {
            *word |= other;
        }
    }

    /// Adds the marks of `row` that are not in `excepted`.
    pub(super) fn add_except(&mut self, row: &[usize], excepted: &Self) {
        let excepted = excepted.row();
        for (index, word) in self.row_mut().iter_mut().enumerate() {
            *word |= row[index] & !excepted[index];
        }
    }

    pub(super) fn meets(&self, other: &Self) -> bool {
        self.row().iter().zip(other.row()).any(|(word, other)| word & other != 0)
    }

    pub(super) fn complement(mut self) -> Self {
        for word in self.row_mut() {
            *word = !*word;
        }
        self
    }
}
