//! Repairs keep the language and leave no two trees, and the proof by counting proves nothing false.
//!
//! Both guess from short sentences or small weights. So the grammars here have long runs of terminals now and
//! then, and are held to sentences that are far longer than those.

use std::fmt;
use std::time::Duration;

use arbitrary::{Arbitrary, Unstructured};
use gramlab::{Backend, Budget, ErrorKind, Grammar};

use super::{budget, parser, within_limits};
use crate::Checked;

/// Every row of up to this many terminals is tried.
const EXHAUSTIVE_LENGTH: usize = 6;
/// Of each length up to this, a few random sentences are tried.
const SAMPLED_LENGTH: usize = 30;
const SAMPLES_PER_LENGTH: usize = 2;
/// The proof by counting is held to every sentence of up to this many terminals.
const SEARCHED_LENGTH: usize = 16;

const VARIABLES: [&str; 3] = ["S", "T", "U"];
const TERMINALS: [&str; 2] = ["a", "b"];

/// A grammar over `a` and `b`, with the shapes of rules that exercises on ambiguity have.
pub struct Exercise {
    text: String,
}

impl<'a> Arbitrary<'a> for Exercise {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        let variables = &VARIABLES[..bytes.int_in_range(1..=VARIABLES.len())?];
        // With one nesting rule for each variable, only the numbers of terminals can tell the rules apart.
        let is_layered = bytes.ratio(1, 3)?;
        let mut text = String::new();
        for (index, own) in variables.iter().enumerate() {
            let mut alternatives = Vec::new();
            let how_many = if is_layered { 1 } else { *bytes.choose(&[1, 1, 2, 2, 3])? };
            for _ in 0..how_many {
                let other = bytes.choose(variables)?;
                let before = run(bytes, "a")?;
                let after = run(bytes, "b")?;
                let shape = if is_layered { 0 } else { bytes.int_in_range(0..=9)? };
                alternatives.push(match shape {
                    0..=4 => format!("{before} {own} {after}"),
                    5 => format!("{before} {other} {after} {own}"),
                    6 => format!("{other} {before} {own}"),
                    7 => format!("{after} {other} {before}"),
                    8 => format!("{other} {own}"),
                    _ => format!("{before} {after} {}", TERMINALS[0]),
                });
            }
            // The last alternative leads on to the next variable, so that every rule is useful.
            let next = variables.get(index + 1).unwrap_or(&"''");
            if bytes.ratio(1, 3)? {
                alternatives.push(format!("{} {next}", run(bytes, "b")?));
            } else {
                alternatives.push((*next).to_owned());
            }
            text += &format!("{own} -> {}\n", alternatives.join(" | "));
        }
        Ok(Self { text: text.replace('a', "'a'").replace('b', "'b'") })
    }
}

/// A run of one terminal, which is mostly `usual`, and mostly short.
fn run(bytes: &mut Unstructured, usual: &str) -> arbitrary::Result<String> {
    let terminal = if bytes.ratio(1, 6)? { bytes.choose(&TERMINALS)? } else { usual };
    let length = if bytes.ratio(1, 25)? {
        bytes.int_in_range(12..=20)?
    } else {
        *bytes.choose(&[1, 1, 1, 0, 2, 3])?
    };
    Ok(format!("{terminal} ").repeat(length))
}

impl Exercise {
    fn grammar(&self) -> Grammar {
        self.text.parse().expect("an exercise is a grammar")
    }
}

impl fmt::Debug for Exercise {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\n{}", self.text)
    }
}

fn limits() -> Budget {
    budget().max_length(SEARCHED_LENGTH).timeout(Duration::from_secs(5))
}

/// Both laws of this module.
pub fn hold(exercise: &Exercise) -> Checked {
    counting_is_sound(exercise)?;
    repair_is_right(exercise)?;
    Ok(())
}

/// The proof by counting, on its own, against the word sets. Returns whether no other method has a proof.
pub fn counting_is_sound(exercise: &Exercise) -> Checked<bool> {
    let grammar = exercise.grammar();
    let mut proofs = within_limits(grammar.each_proof(&limits()))?;
    proofs.retain(|(_, proves)| *proves);
    if !proofs.iter().any(|(method, _)| method == "counting") {
        return Ok(false);
    }
    let witnesses = within_limits(grammar.each_witness(&limits()))?;
    assert!(witnesses.is_empty(), "counting proves too much: {}", witnesses[0]);
    let parser = parser(&grammar, Backend::Earley)?;
    for input in samples(&grammar)? {
        assert_eq!(within_limits(parser.count(&input))?, 1, "counting proves too much: {input}");
    }
    Ok(proofs.len() == 1)
}

/// A repair, whole or partial, has the same sentences, and a whole one gives each one tree. Returns whether
/// an ambiguous grammar has got a whole one.
pub fn repair_is_right(exercise: &Exercise) -> Checked<bool> {
    let grammar = exercise.grammar();
    let repair = within_limits(grammar.disambiguate_partly(&limits()))?;
    // Reading the result back also holds the comments on what remains to the law.
    let repaired: Grammar = repair.clone().without_steps().to_string().parse().expect("a repair reads back");
    let before = parser(&grammar, Backend::Earley)?;
    let after = parser(&repaired, Backend::Earley)?;

    let mut was_ambiguous = false;
    for input in [short_inputs(), samples(&grammar)?, samples(&repaired)?].concat() {
        let trees_before = within_limits(before.count(&input))?;
        let trees_after = within_limits(after.count(&input))?;
        assert_eq!(trees_before > 0, trees_after > 0, "{input:?} in the repair\n{repair}");
        assert!(
            trees_after <= 1 || !repair.is_unambiguous(),
            "{input:?} has two trees in the repair\n{repair}"
        );
        was_ambiguous |= trees_before > 1;
    }
    assert!(repair.remaining().is_empty() || !repair.is_unambiguous(), "{repair}");
    Ok(was_ambiguous && repair.is_unambiguous())
}

/// Every row of up to [`EXHAUSTIVE_LENGTH`] terminals, the shortest first.
fn short_inputs() -> Vec<String> {
    let mut inputs = vec![String::new()];
    let mut done = 0;
    while inputs[done].len() < EXHAUSTIVE_LENGTH {
        for terminal in TERMINALS {
            inputs.push(format!("{}{terminal}", inputs[done]));
        }
        done += 1;
    }
    inputs
}

/// Random sentences of the lengths that are not tried in full.
fn samples(grammar: &Grammar) -> Checked<Vec<String>> {
    let mut samples = Vec::new();
    for length in EXHAUSTIVE_LENGTH + 1..=SAMPLED_LENGTH {
        let sentences = match grammar.random_sentences(length, 0, &budget()) {
            Err(error) if error.kind() == ErrorKind::NoSentence => continue,
            sentences => within_limits(sentences)?,
        };
        for sentence in sentences.take(SAMPLES_PER_LENGTH) {
            samples.push(within_limits(sentence)?.terminals().collect());
        }
    }
    Ok(samples)
}
