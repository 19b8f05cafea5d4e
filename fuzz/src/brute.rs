//! Counting trees by the definition, which shares nothing with any backend.

use std::collections::HashMap;

use gramlab::{Grammar, SymbolRef};

/// Stands for infinitely many, and for all that do not fit.
pub(crate) const MANY: u128 = u128::MAX;

/// The number of trees of each input. The inputs are terminals parted by spaces, the shortest come
/// first, and every part of one is among them.
pub(crate) fn counts(grammar: &Grammar, inputs: &[String]) -> Vec<u128> {
    let rules: Vec<(&str, Vec<SymbolRef>)> =
        grammar.rules().map(|rule| (rule.lhs(), rule.rhs().collect())).collect();
    let mut table = Table::new();
    let words: Vec<Vec<&str>> = inputs.iter().map(|input| input.split_whitespace().collect()).collect();
    for word in &words {
        // Round `r` counts the trees in which at most `r` nodes in a row span the whole word. Without
        // a cycle no such chain is longer than the number of rules, so what grows after that is infinite.
        let mut settled = None;
        for round in 0..2 * (rules.len() + 1) {
            let mut next = HashMap::<&str, u128>::new();
            for (lhs, rhs) in &rules {
                let total = next.entry(lhs).or_default();
                *total = total.saturating_add(of_sequence(&table, rhs, word));
            }
            if round == rules.len() {
                settled = Some(next.clone());
            }
            if table.insert(word, next.clone()) == Some(next) {
                break;
            }
        }
        for (variable, earlier) in settled.into_iter().flatten() {
            table
                .entry(word)
                .or_default()
                .entry(variable)
                .and_modify(|now| *now = if *now == earlier { earlier } else { MANY });
        }
    }
    words.iter().map(|word| table[&word[..]].get(grammar.start()).copied().unwrap_or(0)).collect()
}

type Table<'a> = HashMap<&'a [&'a str], HashMap<&'a str, u128>>;

fn of_sequence<'a>(table: &Table<'a>, symbols: &[SymbolRef], word: &'a [&'a str]) -> u128 {
    let Some((first, rest)) = symbols.split_first() else { return word.is_empty().into() };
    let at = |split: usize| {
        let own = match *first {
            SymbolRef::Terminal(name) => (word[..split] == [name]).into(),
            SymbolRef::Variable(name) => {
                table.get(&word[..split]).and_then(|row| row.get(name)).copied().unwrap_or(0)
            }
        };
        if own == 0 { 0 } else { of_sequence(table, rest, &word[split..]).saturating_mul(own) }
    };
    (0..=word.len()).map(at).fold(0, u128::saturating_add)
}
