//! A weighted grammar in Chomsky normal form, indexed the way the kernels read it.

use num_bigint::BigUint;

/// A weight or a number of trees.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    /// A natural number.
    Finite(BigUint),
    /// A natural number with more bits than were allowed.
    TooLarge,
    /// Infinitely many.
    Infinite,
}

/// Collects the rules. A rule's weight is an index into the table given to [`build`](Self::build).
#[derive(Debug, Default)]
pub struct Builder {
    lexical: Vec<(u32, Head)>,
    binary: Vec<(u32, u32, Head)>,
}

/// The left side of a rule, with the rule's weight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Head {
    pub(crate) variable: u32,
    pub(crate) weight: u32,
}

/// All the rules that have the same two variables on the right.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) right: u32,
    heads: (u32, u32),
}

/// A grammar that is ready for parsing. It has no rule for ε.
#[derive(Debug)]
pub struct Grammar {
    pub(crate) variables: usize,
    pub(crate) start: u32,
    pub(crate) weights: Vec<Number>,
    /// For each variable, whether it derives nothing but single terminals.
    pub(crate) narrow: Vec<bool>,
    /// Sorted by terminal.
    lexical: Vec<(u32, Head)>,
    /// The pairs whose left variable is `B` are `pairs[first_pair[B]..first_pair[B + 1]]`.
    first_pair: Vec<u32>,
    pairs: Vec<Pair>,
    heads: Vec<Head>,
}

impl Builder {
    /// Adds the rule `variable → terminal`.
    pub fn lexical(&mut self, variable: u32, terminal: u32, weight: u32) {
        self.lexical.push((terminal, Head { variable, weight }));
    }

    /// Adds the rule `variable → left right`.
    pub fn binary(&mut self, variable: u32, left: u32, right: u32, weight: u32) {
        self.binary.push((left, right, Head { variable, weight }));
    }

    /// Finishes a grammar over the variables `0..variables`. No rule may have the weight zero.
    pub fn build(mut self, variables: usize, start: u32, weights: Vec<Number>) -> Grammar {
        self.lexical.sort_by_key(|rule| rule.0);
        self.binary.sort_unstable_by_key(|&(left, right, head)| (left, right, head.variable));
        let mut narrow = vec![true; variables];
        let mut first_pair = vec![0; variables + 1];
        let (mut pairs, mut heads) = (Vec::new(), Vec::with_capacity(self.binary.len()));
        for rules in self.binary.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (left, right, _) = rules[0];
            first_pair[left as usize + 1] += 1;
            pairs.push(Pair { right, heads: (heads.len() as u32, (heads.len() + rules.len()) as u32) });
            for &(.., head) in rules {
                narrow[head.variable as usize] = false;
                heads.push(head);
            }
        }
        for variable in 0..variables {
            first_pair[variable + 1] += first_pair[variable];
        }
        Grammar { variables, start, weights, narrow, lexical: self.lexical, first_pair, pairs, heads }
    }
}

impl Grammar {
    /// The rules `A → terminal`.
    pub(crate) fn lexical(&self, terminal: u32) -> impl Iterator<Item = Head> {
        let first = self.lexical.partition_point(|rule| rule.0 < terminal);
        self.lexical[first..].iter().take_while(move |rule| rule.0 == terminal).map(|rule| rule.1)
    }

    /// The right sides that begin with `left`.
    #[inline]
    pub(crate) fn pairs(&self, left: u32) -> &[Pair] {
        &self.pairs[self.first_pair[left as usize] as usize..self.first_pair[left as usize + 1] as usize]
    }

    /// The rules that have this right side.
    #[inline]
    pub(crate) fn heads(&self, pair: Pair) -> &[Head] {
        &self.heads[pair.heads.0 as usize..pair.heads.1 as usize]
    }
}
