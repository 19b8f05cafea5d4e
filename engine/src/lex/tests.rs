//! The table of rows against the lazy DFA that it copies.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::mode::Mode;
use super::pattern::compile;
use super::table::Table;
use crate::base::Budget;
use crate::grammar::Pattern;

#[test]
fn the_table_finds_the_longest_match_or_leaves_it_to_the_automaton() {
    const PARTS: [&str; 10] = ["a", "b", "é", "ab", "a+", "[ab]*", "(ab)+", "[^a]", "b?", "(a|bé)*"];
    let (mut rng, meter) = (ChaCha8Rng::seed_from_u64(1), Budget::new().start());
    let (mut answered, mut left) = (0, 0);
    for length in [1, 7, 63, 64, 65, 255, 256, 257].repeat(20) {
        let draw = |parts: &[&str], count: usize, rng: &mut ChaCha8Rng| -> String {
            (0..count).map(|_| *parts.choose(rng).unwrap()).collect()
        };
        let regexes: Vec<String> = (0..4).map(|_| draw(&PARTS, rng.random_range(1..4), &mut rng)).collect();
        let text = draw(&["a", "a", "b", "é"], length, &mut rng);
        let patterns = regexes.iter().map(|regex| compile(&Pattern::Regex(regex.clone()), &meter).unwrap());
        let mode = Mode::new((0..).zip(patterns).collect(), &meter).unwrap();
        let (mut table, mut cache) = (Table::new(&mode), mode.cache());
        for (at, _) in text.char_indices() {
            let Some(quick) = table.longest(&mode, text.as_bytes(), at) else {
                left += 1;
                continue;
            };
            assert_eq!(
                Some(quick),
                mode.longest(&mut cache, text.as_bytes(), at).0,
                "{regexes:?} at {at} of {text}"
            );
            answered += 1;
        }
    }
    assert!(answered > left && left > 0, "{answered} answered, {left} left");
}
