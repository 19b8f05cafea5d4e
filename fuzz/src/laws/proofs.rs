//! No method proves two grammars equivalent that differ, however long their first difference is.
//!
//! The methods guess from short sentences, so a pair that differs early tests little. Each case here starts from
//! an equal pair, and changes one side where no guess looks: by a long sentence, by a long rule, or by a limit on
//! the depth of trees. The language may survive that, so a proof is held to the parser and to the word sets.

use std::fmt::{self, Write};

use arbitrary::{Arbitrary, Unstructured};
use gramlab::{Backend, Grammar, SymbolRef};

use super::{budget, counts, within_limits};
use crate::{Checked, Sketch};

/// Equal pairs, each after a method that proves it alone.
pub const EQUAL_PAIRS: [[&str; 3]; 14] = [
    ["regular variables", "S -> SS | a | bc | ε", "S -> Sa | Sbc | ε"],
    ["regular variables", "S -> aSa | aSb | bSa | bSb | ε", "S -> aT | bT | ε\nT -> aS | bS"],
    ["regular variables", "S -> SbSbSbS | aS | ε", "S -> aS | bT | ε\nT -> aT | bU\nU -> aU | bS"],
    ["bounded languages", "S -> aSb | aSbb | ε", "S -> aSb | T\nT -> aTbb | ε"],
    ["bounded languages", "S -> aSb | aS | a", "S -> AB\nA -> AA | a\nB -> aBb | ε"],
    [
        "bounded languages",
        "S -> aSc | Sc | T\nT -> bTc | ε",
        "S -> XC\nX -> aXc | Y\nY -> bYc | ε\nC -> cC | ε",
    ],
    ["counting", "S -> aSb | bSa | SS | ε", "S -> aBS | bAS | ε\nA -> a | bAA\nB -> b | aBB"],
    ["counting", "S -> aS | aSbS | ε", "S -> SS | aSb | a | ε"],
    ["counting", "S -> SaSaSbS | SaSbSaS | SbSaSaS | ε", "S -> SS | aaSb | bSaa | aSbSa | ε"],
    ["counting", "S -> aSS | b", "S -> aT | b\nT -> aTS | bS"],
    ["lemmas", "S -> SS | aSb | cSd | ε", "S -> aSbS | cSdS | ε"],
    ["lemmas", "S -> aSa | bSb | a | b | ε", "S -> aA | bB | ε\nA -> Sa | ε\nB -> Sb | ε"],
    ["lemmas", "E -> E+T | T\nT -> (E) | [E] | a", "E -> T+E | T\nT -> (E) | [E] | a"],
    ["all", "S -> PSP | PS | a\nP -> a | b", "S -> AC\nA -> Aa | Ab | ε\nC -> PCP | a\nP -> a | b"],
];

/// No method guesses from sentences as long as this.
const BEYOND_GUESSES: usize = 21;
/// A grammar whose depth is limited gets about this many variables, which the proofs can still take.
const VARIABLES_OF_ALL_DEPTHS: usize = 48;
/// The word sets search up to this length, or until they fill this memory.
const SEARCHED_LENGTH: usize = 40;
const SEARCH_BYTES: usize = 4 << 20;

/// Two grammars that were equivalent before the left one was changed.
pub struct SpoiledPair {
    left: String,
    right: String,
    /// A long input on which they may differ.
    suspect: String,
}

/// A grammar's rules without its precedence. The variables are numbered, from the start symbol on.
struct PlainRules {
    variables: usize,
    terminals: Vec<String>,
    rules: Vec<(usize, Vec<PlainSymbol>)>,
}

#[derive(Clone)]
enum PlainSymbol {
    Variable(usize),
    Terminal(String),
}

/// Each method on its own, and all together.
pub fn hold(pair: &SpoiledPair) -> Checked {
    let left = read(&pair.left);
    let right = read(&pair.right);
    let proofs = within_limits(left.each_equivalence_proof(&right, &budget()))?;
    let Some((method, _)) = proofs.iter().find(|(_, proves)| *proves) else { return Ok(()) };

    let suspects = std::slice::from_ref(&pair.suspect);
    let in_left = counts(&left, Backend::Earley, suspects)?[0] > 0;
    let in_right = counts(&right, Backend::Earley, suspects)?[0] > 0;
    assert_eq!(in_left, in_right, "`{method}` proves too much");
    let search = budget().max_length(SEARCHED_LENGTH).max_memory(SEARCH_BYTES);
    assert!(!within_limits(left.differs_in_word_sets(&right, &search))?, "`{method}` proves too much");
    Ok(())
}

fn read(text: &str) -> Grammar {
    text.parse().expect("the pairs are grammars")
}

impl<'a> Arbitrary<'a> for SpoiledPair {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        let mut sides = if bytes.ratio(2, 3)? {
            let [_, left, right] = bytes.choose(&EQUAL_PAIRS)?;
            [read(left), read(right)]
        } else {
            let grammar = Sketch::arbitrary(bytes)?.grammar();
            [grammar.clone(), grammar]
        };
        if bytes.arbitrary()? {
            sides.reverse();
        }
        let mut left = PlainRules::of(&sides[0]);
        let sentence = left.long_sentence(bytes)?;
        let mut rhs: Vec<PlainSymbol> = sentence.iter().cloned().map(PlainSymbol::Terminal).collect();
        let variable = bytes.choose_index(left.variables)?;
        match bytes.int_in_range(0..=3)? {
            0 => left.rules.push((0, rhs)),
            1 => left.rules.push((variable, rhs)),
            2 => {
                let inner = PlainSymbol::Variable(bytes.choose_index(left.variables)?);
                rhs.insert(bytes.int_in_range(0..=rhs.len())?, inner);
                left.rules.push((variable, rhs));
            }
            _ => left.limit_depth(),
        }
        let right = PlainRules::of(&sides[1]);
        Ok(Self { left: left.text(), right: right.text(), suspect: sentence.join(" ") })
    }
}

impl PlainRules {
    fn of(grammar: &Grammar) -> Self {
        let mut names = vec![grammar.start()];
        names.extend(grammar.variables().filter(|&name| name != grammar.start()));
        let number = |name: &str| names.iter().position(|&known| known == name).expect("it is a variable");
        let mut rules = Vec::new();
        for rule in grammar.rules() {
            let rhs = rule.rhs().map(|symbol| match symbol {
                SymbolRef::Variable(name) => PlainSymbol::Variable(number(name)),
                SymbolRef::Terminal(name) => PlainSymbol::Terminal(name.to_owned()),
            });
            rules.push((number(rule.lhs()), rhs.collect()));
        }
        let mut terminals: Vec<String> = grammar.terminals().map(str::to_owned).collect();
        if terminals.is_empty() {
            terminals.push("a".to_owned());
        }
        Self { variables: names.len(), terminals, rules }
    }

    /// Half of these are sorted, so that they keep a bounded language bounded.
    fn long_sentence(&self, bytes: &mut Unstructured) -> arbitrary::Result<Vec<String>> {
        let mut sentence = Vec::new();
        for _ in 0..BEYOND_GUESSES + bytes.int_in_range(0..=5)? {
            sentence.push(bytes.choose(&self.terminals)?.clone());
        }
        if bytes.arbitrary()? {
            sentence.sort();
        }
        Ok(sentence)
    }

    /// Gives each depth of a tree its own copy of the variables. The deepest have only the rules that end there.
    fn limit_depth(&mut self) {
        let depths = (VARIABLES_OF_ALL_DEPTHS / self.variables).max(2);
        let mut rules = Vec::new();
        for depth in 0..depths {
            for (lhs, rhs) in &self.rules {
                let mut rhs = rhs.clone();
                let mut is_leaf = true;
                for symbol in &mut rhs {
                    if let PlainSymbol::Variable(number) = symbol {
                        *number += (depth + 1) * self.variables;
                        is_leaf = false;
                    }
                }
                if is_leaf || depth + 1 < depths {
                    rules.push((lhs + depth * self.variables, rhs));
                }
            }
        }
        self.rules = rules;
        self.variables *= depths;
    }

    fn text(&self) -> String {
        let mut text = String::from("%start V0\n");
        // A variable without a rule would be read as a terminal. This rule adds no sentence.
        for number in (0..self.variables).filter(|&number| self.rules.iter().all(|(lhs, _)| *lhs != number)) {
            let _ = writeln!(text, "V{number} -> V{number}");
        }
        for (lhs, rhs) in &self.rules {
            let _ = write!(text, "V{lhs} ->");
            for symbol in rhs {
                let _ = match symbol {
                    PlainSymbol::Variable(number) => write!(text, " V{number}"),
                    PlainSymbol::Terminal(name) => write!(text, " '{name}'"),
                };
            }
            text += if rhs.is_empty() { " ε\n" } else { "\n" };
        }
        text
    }
}

impl fmt::Debug for SpoiledPair {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\n{}and\n{}with the input {}", self.left, self.right, self.suspect)
    }
}
