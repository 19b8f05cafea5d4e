//! Tests a guess `α ⊆ X` on a few short sentences of `α`. A failed test refutes it; passed tests prove nothing.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;

use super::super::check::Premises;
use super::super::effort::Effort;
use super::rows::{RowId, RowTrie};
use super::sets::{VarSet, members};
use crate::analysis::Shortest;
use crate::grammar::{Symbol, TermId, VarId};

/// How many tests a guess must pass.
pub(super) const TESTS: usize = 40;
/// The tests for a first impression: the shortest sentence, and three that vary every variable.
const QUICK_TESTS: [usize; 4] = [0, TESTS - 3, TESTS - 2, TESTS - 1];
/// How many sentences are drawn for each variable. Many are drawn twice.
const DRAWS: usize = 64;
/// A sample has at most this many terminals more than the shortest sentence of its variable.
const MAX_SLACK: usize = 8;
/// The places in a sentence that is parsed are the bits of one `u64`.
const MAX_LENGTH: usize = u64::BITS as usize - 1;

pub(super) struct Samples {
    /// For each variable, some sentences, the shortest first. There is none if all are too long.
    of_var: Vec<Vec<Vec<TermId>>>,
    /// The right sides of the rules.
    rules: RowTrie,
    /// For each of those rows, the variables that have it as a right side.
    left_sides: Vec<VarSet>,
    /// The variables that derive each sentence that has been tested.
    parsed: FxHashMap<Vec<TermId>, VarSet>,
}

/// A sentence of a form.
struct FormSample {
    sentence: Vec<TermId>,
    /// Where the part of each symbol begins, and last where the sentence ends.
    borders: Vec<usize>,
}

impl Samples {
    pub(super) fn new(premises: &Premises) -> Self {
        let shortest = Shortest::new(&premises.cfg);
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let mut of_var = Vec::new();
        for var in premises.cfg.vars() {
            let mut sentences = Vec::new();
            if shortest.of(Symbol::Var(var)).is_some_and(|length| length <= MAX_LENGTH) {
                for round in 0..DRAWS {
                    sentences.push(draw(premises, &shortest, var, round % (MAX_SLACK + 1), &mut rng));
                }
            }
            sentences.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
            sentences.dedup();
            of_var.push(sentences);
        }

        let mut rules = RowTrie::new();
        let mut left_sides = Vec::new();
        for (_, rule) in premises.cfg.rules() {
            let row = rules.insert(&rule.rhs);
            left_sides.resize(rules.len(), VarSet::NONE);
            left_sides[row.index()].insert(rule.lhs);
        }
        Self { of_var, rules, left_sides, parsed: FxHashMap::default() }
    }

    /// The variables that pass the test with this number, for the guess that they include `form`.
    pub(super) fn passing(&mut self, form: &[Symbol], test: usize, effort: &mut Effort) -> VarSet {
        effort.spend(4 + form.len());
        let Some(FormSample { sentence, .. }) = self.sample(form, test) else { return VarSet::ALL };
        if let Some(&known) = self.parsed.get(&sentence) {
            return known;
        }
        let passing = deriving(&self.parse(&sentence, effort)[0], sentence.len());
        self.parsed.insert(sentence, passing);
        passing
    }

    /// For each start and end in `form`, the variables that pass a few tests for that stretch.
    pub(super) fn passing_by_stretch(&self, form: &[Symbol], effort: &mut Effort) -> Vec<Vec<VarSet>> {
        let mut passing = vec![vec![VarSet::ALL; form.len() + 1]; form.len()];
        for test in QUICK_TESTS {
            let Some(FormSample { sentence, borders }) = self.sample(form, test) else { continue };
            let ends = self.parse(&sentence, effort);
            for start in 0..form.len() {
                for end in start + 1..=form.len() {
                    passing[start][end].keep(deriving(&ends[borders[start]], borders[end]));
                }
            }
        }
        passing
    }

    /// The sentence of `form` for one test, unless it is too long. Test 0 takes the shortest. The first half of
    /// the tests vary one variable each, since guesses tend to fail at the edges. The rest vary them all.
    fn sample(&self, form: &[Symbol], test: usize) -> Option<FormSample> {
        let var_count = form.iter().filter(|symbol| symbol.var().is_some()).count();
        let mut sample = FormSample { sentence: Vec::new(), borders: vec![0] };
        let mut nth_var = 0;
        for &symbol in form {
            match symbol {
                Symbol::Term(term) => sample.sentence.push(term),
                Symbol::Var(var) => {
                    let choice = if test >= TESTS / 2 {
                        test + scattered(test * nth_var)
                    } else if test % var_count == nth_var {
                        test.div_ceil(var_count)
                    } else {
                        0
                    };
                    let sentences = &self.of_var[var.index()];
                    sample.sentence.extend(&sentences[choice.checked_rem(sentences.len())?]);
                    nth_var += 1;
                }
            }
            sample.borders.push(sample.sentence.len());
        }
        if sample.sentence.len() > MAX_LENGTH { None } else { Some(sample) }
    }

    /// For each start in the sentence and each variable, the ends of the spans that it derives, as bits.
    ///
    /// This is CYK on the trie of right sides. Starts are taken from the last to the first, so whatever can
    /// follow the first symbol of a rule is known already.
    fn parse(&self, sentence: &[TermId], effort: &mut Effort) -> Vec<Vec<u64>> {
        let mut ends = vec![vec![0; self.of_var.len()]; sentence.len() + 1];
        let mut row_ends = vec![0_u64; self.rules.len()];
        let mut pending: Vec<(RowId, u64)> = Vec::new();
        for start in (0..sentence.len()).rev() {
            row_ends.fill(0);
            if let Some(row) = self.rules.longer(RowId::EMPTY, Symbol::Term(sentence[start])) {
                pending.push((row, 1 << (start + 1)));
            }
            while let Some((row, found)) = pending.pop() {
                let new = found & !row_ends[row.index()];
                if new == 0 {
                    continue;
                }
                row_ends[row.index()] |= new;
                for var in self.left_sides[row.index()].iter() {
                    ends[start][var.index()] |= new;
                    if let Some(row) = self.rules.longer(RowId::EMPTY, Symbol::Var(var)) {
                        pending.push((row, new));
                    }
                }
                for &(symbol, longer) in self.rules.extensions(row) {
                    pending.push((longer, ends_after(new, symbol, sentence, &ends)));
                }
                effort.spend(1 + self.rules.extensions(row).len());
            }
        }
        effort.spend(4 * sentence.len());
        ends
    }
}

/// The places at which `symbol` can end, if it begins at one of `starts`.
fn ends_after(starts: u64, symbol: Symbol, sentence: &[TermId], ends: &[Vec<u64>]) -> u64 {
    let mut after = 0;
    for start in members(starts.into()) {
        match symbol {
            Symbol::Var(var) => after |= ends[start][var.index()],
            Symbol::Term(term) if sentence.get(start) == Some(&term) => after |= 1 << (start + 1),
            Symbol::Term(_) => {}
        }
    }
    after
}

/// The variables that have `end` among their ends.
fn deriving(ends_by_var: &[u64], end: usize) -> VarSet {
    let mut vars = VarSet::NONE;
    for (index, ends) in ends_by_var.iter().enumerate() {
        if ends >> end & 1 == 1 {
            vars.insert(VarId::new(index));
        }
    }
    vars
}

/// A number below 256 that looks unrelated to `number`, by Fibonacci hashing. It is the same on every platform.
fn scattered(number: usize) -> usize {
    const GOLDEN_RATIO: u32 = 0x9e37_79b9;
    ((number as u32).wrapping_mul(GOLDEN_RATIO) >> 24) as usize
}

/// A random sentence of `var` that has at most `slack` terminals more than its shortest.
fn draw(
    premises: &Premises,
    shortest: &Shortest,
    var: VarId,
    mut slack: usize,
    rng: &mut ChaCha8Rng,
) -> Vec<TermId> {
    let length = |form: &[Symbol]| shortest.of_all(form).expect("all rules of the premises are useful");
    let mut form = vec![Symbol::Var(var)];
    loop {
        // The variable is chosen at random, or else the first ones would use up the slack.
        let first = rng.random_range(0..form.len());
        let mut positions = (first..form.len()).chain(0..first);
        let Some((position, var)) = positions.find_map(|position| Some((position, form[position].var()?)))
        else {
            return form.iter().filter_map(|symbol| symbol.term()).collect();
        };
        let least = length(&[Symbol::Var(var)]);
        let affordable: Vec<&Vec<Symbol>> =
            premises.cases(var).iter().filter(|case| length(case) - least <= slack).collect();
        let case = *affordable.choose(rng).expect("the case of a shortest sentence costs nothing");
        slack -= length(case) - least;
        form.splice(position..=position, case.iter().copied());
    }
}
