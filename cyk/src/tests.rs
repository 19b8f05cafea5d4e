//! Every instruction set that this machine has, against the textbook's table.

use std::convert::Infallible;

use num_bigint::BigUint;
use pulp::Arch;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{Arena, Builder, Chart, Number};

const VARIABLES: u32 = 4;
const WEIGHTS: [u64; 3] = [1, 3, u64::MAX];

/// Each rule is its left side, its right side and the index of its weight.
struct Case {
    lexical: Vec<(u32, u32, u32)>,
    binary: Vec<(u32, u32, u32, u32)>,
    tokens: Vec<u32>,
}

impl Case {
    fn random(rng: &mut ChaCha8Rng, length: usize) -> Self {
        let mut below = |bound: u32| rng.random_range(0..bound);
        // The last variable has no binary rule, and so takes the path for single tokens.
        let lexical = (0..5).map(|index| (below(VARIABLES), index % 2, below(3))).collect();
        let binary =
            (0..6).map(|_| (below(VARIABLES - 1), below(VARIABLES), below(VARIABLES), below(3))).collect();
        Self { lexical, binary, tokens: (0..length).map(|_| u32::from(below(5) == 0)).collect() }
    }

    /// `table[start][end][variable]`, in any semiring.
    fn textbook<T: Clone + Default>(&self, one: &T, add: impl Fn(&mut T, &T, &T, u64)) -> Vec<Vec<Vec<T>>> {
        let n = self.tokens.len();
        let mut table = vec![vec![vec![T::default(); VARIABLES as usize]; n + 1]; n];
        for i in (0..n).rev() {
            for &(a, _, w) in self.lexical.iter().filter(|rule| rule.1 == self.tokens[i]) {
                add(&mut table[i][i + 1][a as usize], one, one, WEIGHTS[w as usize]);
            }
            for j in i + 2..=n {
                let mut cell = std::mem::take(&mut table[i][j]);
                for (k, right) in table.iter().enumerate().take(j).skip(i + 1) {
                    for &(a, b, c, w) in &self.binary {
                        add(
                            &mut cell[a as usize],
                            &table[i][k][b as usize],
                            &right[j][c as usize],
                            WEIGHTS[w as usize],
                        );
                    }
                }
                table[i][j] = cell;
            }
        }
        table
    }

    fn on_each_instruction_set(&self, check: impl Fn(&Chart, &dyn Fn() -> Number)) {
        let mut builder = Builder::default();
        self.lexical.iter().for_each(|&(a, t, w)| builder.lexical(a, t, w));
        self.binary.iter().for_each(|&(a, b, c, w)| builder.binary(a, b, c, w));
        let grammar = builder.build(VARIABLES as usize, 0, WEIGHTS.map(|w| Number::Finite(w.into())).into());
        for arch in [Arch::Scalar, Arch::new()] {
            let go_on = |_| Ok::<(), Infallible>(());
            let Ok(chart) = Chart::fill_on(arch, &grammar, &self.tokens, Arena::default(), &mut { go_on });
            check(&chart, &|| chart.count(&grammar, &self.tokens, 1 << 20, &mut { go_on }).unwrap());
        }
    }
}

#[test]
fn spans_equal_the_textbook_table_across_word_and_vector_boundaries() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (length, cases) in
        [(1, 20), (7, 50), (63, 8), (64, 8), (65, 8), (129, 2), (255, 1), (256, 1), (257, 1)]
    {
        for _ in 0..cases {
            let case = Case::random(&mut rng, length);
            let table = case.textbook(&true, |cell, left, right, _| *cell |= left & right);
            case.on_each_instruction_set(|chart, _| {
                for (i, j) in (0..length).flat_map(|i| (i + 1..=length).map(move |j| (i, j))) {
                    let found: Vec<bool> =
                        (0..VARIABLES).map(|variable| chart.spans(variable, i, j)).collect();
                    assert_eq!(found, table[i][j], "{i}..{j} of {length}");
                }
            });
        }
    }
}

#[test]
fn a_row_that_is_reached_again_in_a_later_word_is_tried_afresh() {
    // E → P E | a, P → E T, T → +. Every word of a row of P has the same bits.
    let tokens = (0..257).map(|index| index % 2).collect();
    let case = Case { lexical: vec![(0, 0, 0), (3, 1, 0)], binary: vec![(0, 1, 0, 0), (1, 0, 3, 0)], tokens };
    case.on_each_instruction_set(|chart, _| {
        assert!(
            (0..257)
                .step_by(2)
                .all(|start| (start + 1..=257).step_by(2).all(|end| chart.spans(0, start, end)))
        );
    });
}

#[test]
fn counts_equal_the_textbook_table() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for (length, cases) in [(1, 20), (2, 20), (9, 100), (63, 1), (64, 1), (65, 1)] {
        for _ in 0..cases {
            let mut case = Case::random(&mut rng, length);
            case.lexical.sort_unstable();
            case.lexical.dedup_by_key(|rule| (rule.0, rule.1));
            let table = case
                .textbook(&BigUint::from(1_u8), |cell, left, right, weight| *cell += left * right * weight);
            case.on_each_instruction_set(|_, count| {
                assert_eq!(count(), Number::Finite(table[0][length][0].clone()))
            });
        }
    }
}

#[test]
fn sums_are_reduced_before_they_overflow() {
    // 3,000 copies of `S → S S` put more products into one sum than 64 bits hold.
    let case = Case { lexical: vec![(0, 0, 2)], binary: vec![(0, 0, 0, 2); 3000], tokens: vec![0; 9] };
    let expected = BigUint::from(1430_u32) * BigUint::from(3000_u32).pow(8) * BigUint::from(u64::MAX).pow(17);
    case.on_each_instruction_set(|_, count| assert_eq!(count(), Number::Finite(expected.clone())));
}
