//! Names that another format allows, without collisions.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The names that are taken.
#[derive(Debug)]
pub(super) struct Names {
    /// Each with the last number that was put after it.
    taken: FxHashMap<String, usize>,
    heeds_case: bool,
    joiner: char,
}

impl Names {
    /// `reserved` lists the words that no name may be, and `joiner` stands between a name's words.
    pub(super) fn new(reserved: &str, joiner: char, heeds_case: bool) -> Self {
        Self {
            taken: reserved.split_whitespace().map(|word| (word.to_owned(), 1)).collect(),
            heeds_case,
            joiner,
        }
    }

    /// `name` in ASCII letters, digits and joiners, with a letter first. `stand_in` helps where it has none.
    pub(super) fn legal(&self, name: &str, stand_in: &str) -> String {
        let name = name.replace('\'', " prime ");
        let name: String = name.nfkd().filter(|&c| !is_combining_mark(c)).collect();
        let mut words: Vec<&str> =
            name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
        if !words.first().is_some_and(|word| word.starts_with(|c: char| c.is_ascii_alphabetic())) {
            words.insert(0, stand_in);
        }
        words.join(&self.joiner.to_string())
    }

    /// `wanted`, or that with a number after it.
    pub(super) fn claim(&mut self, wanted: &str) -> String {
        let key = |name: &str| if self.heeds_case { name.to_owned() } else { name.to_ascii_lowercase() };
        let (mut name, mut number) = (wanted.to_owned(), self.taken.get(&key(wanted)).copied().unwrap_or(1));
        while self.taken.contains_key(&key(&name)) {
            number += 1;
            name = format!("{wanted}{}{number}", self.joiner);
        }
        self.taken.extend([(key(&name), 1), (key(wanted), number)]);
        name
    }
}
