//! Random sentences of one length, each parse tree equally likely.
//!
//! First the trees of every variable and length are counted. Then a tree is drawn from the root down, and
//! each choice of a rule and a split is as likely as the share of the trees that lie below it. For
//! `S → SS | a` and the length 4, the splits 1+3, 2+2 and 3+1 have 2, 1 and 2 of the 5 trees.
//!
//! Going round a cycle is never chosen, since it would give infinitely many trees.
//!
//! Cost: O(|G|·n²) steps in floating point to count, and at most as many for each sentence.
//!
//! Hickey and Cohen, SIAM Journal on Computing 12(4), 1983.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::counts::TreeCounts;
use super::sentence::{Sentence, SentenceMaker, SentenceSource, UntilError};
use crate::base::prose::counted;
use crate::base::{Budget, Diagnostic, Error, ErrorKind, Meter, Result};
use crate::grammar::{Grammar, TermId};
use crate::language::{BinaryGrammar, RightSide};

/// Endlessly many random sentences, from [`Grammar::random_sentences`]. The iterator ends after an error.
#[derive(Debug)]
pub struct RandomSentences {
    sentences: UntilError<UniformSource>,
}

#[derive(Debug)]
struct UniformSource {
    meter: Meter,
    maker: SentenceMaker,
    counts: TreeCounts,
    length: usize,
    rng: ChaCha8Rng,
}

impl Grammar {
    /// Random sentences of `length` terminals. In one release, the same seed gives the same sentences.
    ///
    /// Each parse tree is equally likely, but for rounding: the chance of each choice of a rule and a split is
    /// off by about 10⁻¹⁶ for each alternative that it has.
    ///
    /// # Errors
    ///
    /// With [`ErrorKind::NoSentence`] if no sentence has that length. This call and each item fail if a limit
    /// is reached. The time is counted from this call.
    pub fn random_sentences(&self, length: usize, seed: u64, budget: &Budget) -> Result<RandomSentences> {
        let meter = budget.start();
        meter.size("a sentence", length)?;
        let maker = SentenceMaker::new(self, seed, &meter)?;
        let counts = TreeCounts::new(BinaryGrammar::new(&maker.rules), length, &meter)?;

        let longest = counts.longest(counts.grammar.cfg.start());
        if longest != Some(length) {
            let mut error = Diagnostic::error(format!("no sentence has {}", counted(length, "terminal")));
            if let Some(shorter) = longest {
                error.help(format!("the longest sentence below that has {}", counted(shorter, "terminal")));
            }
            return Err(Error::new(ErrorKind::NoSentence, error));
        }
        let rng = ChaCha8Rng::seed_from_u64(seed);
        Ok(RandomSentences {
            sentences: UntilError::new(UniformSource { meter, maker, counts, length, rng }),
        })
    }
}

impl RandomSentences {
    /// Whether each parse tree is equally likely. That is impossible where a variable derives itself, since
    /// there are then infinitely many trees.
    pub fn is_uniform(&self) -> bool {
        !self.sentences.source.counts.grammar.cyclic.contains(&true)
    }
}

impl SentenceSource for UniformSource {
    fn next_sentence(&mut self) -> Result<Option<Sentence>> {
        let mut terms: Vec<TermId> = Vec::new();
        // What is still to be derived, and to how many terminals. The leftmost goal is on top.
        let mut goals = vec![(self.counts.grammar.cfg.start(), self.length)];
        while let Some((var, length)) = goals.pop() {
            self.meter.time()?;
            if length == 0 {
                continue;
            }
            let choice = self.counts.choose(var, length, self.rng.random());
            match choice.right_side {
                RightSide::Empty => {}
                RightSide::Term(term) => terms.push(term),
                RightSide::Unit(only) => goals.push((only, length)),
                RightSide::Pair(left, right) => {
                    goals.push((right, length - choice.first_length));
                    goals.push((left, choice.first_length));
                }
            }
        }
        self.maker.make(terms, &self.meter).map(Some)
    }
}

impl Iterator for RandomSentences {
    type Item = Result<Sentence>;

    fn next(&mut self) -> Option<Result<Sentence>> {
        self.sentences.next()
    }
}

impl std::iter::FusedIterator for RandomSentences {}
