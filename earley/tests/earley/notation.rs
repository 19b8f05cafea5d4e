//! Grammars as the tests write them, and the few ways in which they run a chart.

use std::sync::Arc;

use gramlab_earley::{Chart, Grammar, Rules, Tally, Weight};

/// Far more bits than any count in the tests has.
const MAX_BITS: u64 = 1 << 30;

/// A grammar in which each character is a symbol: a capital is a variable, and any other ASCII character
/// is a terminal. The left side of the first rule is the start symbol.
#[derive(Debug)]
pub(crate) struct LetterGrammar {
    pub(crate) rules: Vec<LetterRule>,
}

#[derive(Debug)]
pub(crate) struct LetterRule {
    pub(crate) lhs: u8,
    pub(crate) rhs: Vec<u8>,
}

impl LetterGrammar {
    /// Reads rules such as `S -> aSb | ε; T -> a`.
    pub(crate) fn read(text: &str) -> Self {
        let mut rules = Vec::new();
        for line in text.split(';') {
            let (lhs, alternatives) = line.split_once("->").expect("a rule has an arrow");
            for alternative in alternatives.split('|') {
                let rhs = alternative.trim().replace('ε', "").into_bytes();
                rules.push(LetterRule { lhs: lhs.trim().as_bytes()[0], rhs });
            }
        }
        Self { rules }
    }

    pub(crate) fn start(&self) -> u8 {
        self.rules[0].lhs
    }

    pub(crate) fn prepare(&self) -> Arc<Grammar> {
        self.prepare_with_max_bits(MAX_BITS)
    }

    pub(crate) fn prepare_with_max_bits(&self, max_bits: u64) -> Arc<Grammar> {
        let mut rules = no_rules();
        for rule in &self.rules {
            let rhs: Vec<u32> = rule.rhs.iter().map(|&letter| symbol(letter)).collect();
            rules.add(symbol(rule.lhs), &rhs);
        }
        Arc::new(Grammar::new(rules, symbol(self.start()), max_bits))
    }
}

/// Each ASCII character has a terminal, and each capital a variable.
fn no_rules() -> Rules {
    Rules::new(128, 26)
}

/// The backend's number for a character.
pub(crate) fn symbol(letter: u8) -> u32 {
    if letter.is_ascii_uppercase() {
        no_rules().variable(u32::from(letter - b'A'))
    } else {
        u32::from(letter)
    }
}

/// Gives a whole input to a chart that stands before the first token.
pub(crate) fn run<W: Weight>(chart: &mut Chart<W>, input: &str) -> Option<W> {
    for letter in input.bytes() {
        if !chart.push(u32::from(letter)) {
            return None;
        }
    }
    chart.finish()
}

/// The result of a count, as the tables write it.
pub(crate) fn shown(count: Option<Tally>) -> String {
    match count {
        None => "0".to_owned(),
        Some(Tally::Small(count)) => count.to_string(),
        Some(Tally::Big(count)) => count.to_string(),
        Some(Tally::Factored(_)) => "not multiplied out".to_owned(),
        Some(Tally::TooLarge) => "too large".to_owned(),
        Some(Tally::Infinite) => "infinite".to_owned(),
    }
}

pub(crate) fn count(grammar: &Arc<Grammar>, input: &str) -> String {
    shown(run(&mut Chart::new(Arc::clone(grammar)), input))
}

pub(crate) fn accepts(grammar: &Arc<Grammar>, input: &str) -> bool {
    run(&mut Chart::<()>::new(Arc::clone(grammar)), input).is_some()
}
