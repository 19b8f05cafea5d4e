//! Names for new variables, as courses choose them: `S'`, `T_a`, `M_1`. None is ever one of the user's.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::spelling::is_bare;
use crate::grammar::{Grammar, Terminal};

/// The most primes that a new name gets. More would be hard to count.
const MAX_PRIMES: usize = 3;

/// The words for signs, as in `T_plus`.
const SIGNS: [(&str, &str); 20] = [
    ("+", "plus"),
    ("-", "minus"),
    ("*", "star"),
    ("/", "slash"),
    ("^", "caret"),
    ("(", "lpar"),
    (")", "rpar"),
    ("[", "lbrack"),
    ("]", "rbrack"),
    ("{", "lbrace"),
    ("}", "rbrace"),
    ("<", "lt"),
    (">", "gt"),
    ("=", "eq"),
    (",", "comma"),
    (";", "semi"),
    (":", "colon"),
    (".", "dot"),
    ("!", "bang"),
    ("#", "hash"),
];

/// Hands out names that no symbol has yet.
#[derive(Debug)]
pub(crate) struct FreshNames {
    taken: FxHashSet<String>,
    /// For each stem, the last number that was tried.
    counters: FxHashMap<String, usize>,
}

impl FreshNames {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let variables = grammar.model().variables.iter().map(|variable| &variable.name);
        let terminals = grammar.model().terminals.iter().map(|terminal| &terminal.name);
        Self { taken: variables.chain(terminals).cloned().collect(), counters: FxHashMap::default() }
    }

    pub(super) fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(name)
    }

    /// `name` itself, or else with a number.
    pub(super) fn like(&mut self, name: &str) -> String {
        if self.taken.insert(name.to_owned()) { name.to_owned() } else { self.numbered(name) }
    }

    /// `M_1`, `M_2`, and so on.
    pub(crate) fn numbered(&mut self, name: &str) -> String {
        let stem = stem(name);
        let counter = self.counters.entry(stem.to_owned()).or_default();
        loop {
            *counter += 1;
            let name = format!("{stem}_{counter}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }

    /// `A'`, `A''` and `A'''`, and numbers after those.
    pub(super) fn primed(&mut self, name: &str) -> String {
        let unprimed = name.trim_end_matches('\'');
        let mut candidates = (1..=MAX_PRIMES).map(|primes| format!("{unprimed}{}", "'".repeat(primes)));
        candidates.find(|name| self.taken.insert(name.clone())).unwrap_or_else(|| self.numbered(name))
    }

    /// `T_a` for `a`, `T_plus` for `+`, and a number for what has no name.
    pub(super) fn for_terminal(&mut self, terminal: &Terminal) -> String {
        let sign = SIGNS.iter().find(|(sign, _)| *sign == terminal.name);
        let name = format!("T_{}", sign.map_or(terminal.name.as_str(), |(_, word)| word));
        if !is_bare(&name) || name.ends_with(['\'', '_']) {
            self.numbered("T")
        } else if self.is_free(&name) {
            self.like(&name)
        } else {
            self.primed(&name)
        }
    }
}

/// A name without its primes and its numeric subscript.
pub(super) fn stem(name: &str) -> &str {
    let name = name.trim_end_matches('\'');
    let unnumbered = name.trim_end_matches(|c: char| c.is_ascii_digit()).strip_suffix('_');
    unnumbered.filter(|stem| !stem.is_empty()).unwrap_or(name)
}
