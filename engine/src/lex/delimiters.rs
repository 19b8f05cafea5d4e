//! Finds the tokens that are free text between two delimiters, as strings and comments are.
//!
//! No pattern says what its delimiters are, so they are found by trial. A shortest word of the pattern is little
//! more than the two of them: `/\*([^*]|\*+[^*/])*\*+/` has the word `/**/`. Its shortest beginning and ending
//! are taken between which the pattern matches some plain text, provided that it needs both of them:
//!
//! ```text
//! opener   closer   trial       matches
//! /        /        /a b/       no
//! /*       /        /*a b/      no
//! /*       */       /*a b*/     yes, and neither `/*a b` nor `a b*/` does
//! ```
//!
//! A token that this misses only gets a less helpful message.

use fancy_regex::Expr;

use super::entry::EntryId;
use super::lexer::{Cache, Lexer};
use super::unclosed::{TokenDelimiters, is_quote};
use crate::grammar::CharSet;

/// At most this many shortest words of a pattern are tried.
const MAX_WORDS: usize = 16;
/// A word with more characters than this is not just two delimiters.
const MAX_WORD_CHARS: usize = 16;
/// Each member of a class of up to this many characters makes a word of its own, as in `["']`.
const MAX_SMALL_CLASS: usize = 3;

impl Lexer {
    /// Returns the delimiters of all entries that have some, those with the longest openers first.
    pub(crate) fn delimiters(&self, cache: &mut Cache) -> Vec<TokenDelimiters> {
        let mut all = Vec::new();
        for (entry, token) in (0..).zip(&self.entries) {
            if token.pattern.literal().is_some() {
                continue;
            }
            // This spares the hundreds of keywords of a grammar that ignores case.
            let regex = token.pattern.to_regex();
            if !regex.contains(|c| is_quote(c) || matches!(c, '*' | '+' | '{')) {
                continue;
            }
            let Ok(tree) = Expr::parse_tree(&regex) else { continue };
            for word in shortest_words(&tree.expr) {
                if let Some(delimiters) = self.delimiters_in(&word, entry, cache)
                    && !all.contains(&delimiters)
                {
                    all.push(delimiters);
                }
            }
        }
        all.sort_by_key(|delimiters| std::cmp::Reverse(delimiters.opener.len()));
        all
    }

    /// Finds the shortest beginning and ending of `word` between which `entry` takes free text.
    fn delimiters_in(&self, word: &str, entry: EntryId, cache: &mut Cache) -> Option<TokenDelimiters> {
        let chars: Vec<char> = word.chars().collect();
        if chars.len() > MAX_WORD_CHARS {
            return None;
        }
        let mode = self.mode_index(&self.entry(entry).mode);
        let mut matches = |text: String| self.matches_whole(entry, mode, &text, cache);
        for opener_length in 1..=chars.len() {
            let opener: String = chars[..opener_length].iter().collect();
            if opener.chars().all(|c| c.is_alphanumeric() || c.is_whitespace()) {
                continue;
            }
            // Quotes may hold a single character.
            let filler = if opener.ends_with(is_quote) { "a" } else { "a b" };
            for closer_start in (0..chars.len()).rev() {
                let closer: String = chars[closer_start..].iter().collect();
                if matches(format!("{opener}{filler}{closer}"))
                    && !matches(format!("{opener}{filler}"))
                    && !matches(format!("{filler}{closer}"))
                {
                    let spans_lines = matches(format!("{opener}a\nb{closer}"));
                    return Some(TokenDelimiters { entry, mode, opener, closer, spans_lines });
                }
            }
        }
        None
    }
}

/// Returns a shortest text for each way through the alternatives of a regex. Assertions are ignored.
///
/// The depth of this recursion is bounded by the regex parser's own limit on nesting.
fn shortest_words(expr: &Expr) -> Vec<String> {
    match expr {
        Expr::Literal { val, .. } => vec![val.clone()],
        Expr::Any { .. } => vec!["a".to_owned()],
        Expr::GeneralNewline { .. } => vec!["\n".to_owned()],
        Expr::Delegate { inner, .. } => members(inner),
        Expr::Group(inner) => shortest_words(inner),
        Expr::AtomicGroup(inner) => shortest_words(inner),
        Expr::Alt(branches) => branches.iter().flat_map(shortest_words).take(MAX_WORDS).collect(),
        Expr::Concat(parts) => {
            let mut words = vec![String::new()];
            for part in parts {
                let endings = shortest_words(part);
                let mut longer = Vec::new();
                for word in &words {
                    longer.extend(endings.iter().map(|ending| clipped(&format!("{word}{ending}"))));
                }
                longer.truncate(MAX_WORDS);
                words = longer;
            }
            words
        }
        Expr::Repeat { child, lo: least @ 1.., .. } => {
            // The alternatives of what is repeated are those of the free text, so one of them is enough.
            let first = shortest_words(child).into_iter().next().unwrap_or_default();
            let repeated = first.repeat((*least).min(MAX_WORD_CHARS + 1));
            vec![clipped(&repeated)]
        }
        _ => vec![String::new()],
    }
}

/// Shortens a word that is too long to be tried. It stays too long, but is cheap to copy.
fn clipped(word: &str) -> String {
    word.chars().take(MAX_WORD_CHARS + 1).collect()
}

/// Returns all members of a small class, or one of a large class.
fn members(class: &str) -> Vec<String> {
    let Some(set) = CharSet::of_regex(class) else { return vec![String::new()] };
    let mut members: Vec<char> =
        set.ranges().flat_map(|(low, high)| low..=high).take(MAX_SMALL_CLASS + 1).collect();
    if members.len() > MAX_SMALL_CLASS {
        members = vec![if set.contains('a') { 'a' } else { members[0] }];
    }
    members.into_iter().map(String::from).collect()
}
