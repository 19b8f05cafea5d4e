//! The texts that are a step simpler than a given one.
//!
//! Dropping a stretch of `((1 + 2) * 3)` nearly always unbalances it, and the subject then rejects it for the
//! right reason. So the boldest steps follow the text's *groups*, and put an inner one in place of an outer one
//! of the same sort. The groups are the nodes of its tree if it has one, and otherwise its brackets. Then come
//! stretches of *words*, and last single characters.

use std::ops::Range;

use indexmap::{IndexMap, IndexSet};

use crate::fuzz::trials::chunks;
use crate::grammar::Symbol;
use crate::parse::Tree;

/// Of a text with more groups, an even sample is tried.
const MAX_GROUPS: usize = 48;
/// In a text of up to so many words, every short stretch is tried.
const FEW_WORDS: usize = 40;
const MAX_STRETCH: usize = 6;
/// In a text of up to so many words, every pair of them is tried too.
const VERY_FEW_WORDS: usize = 12;
/// The characters that are plainer than all others.
const PLAINEST: [&str; 3] = ["a", "1", " "];

/// A part of a text that holds together.
struct TextGroup {
    bytes: Range<usize>,
    /// The symbol of a node. All groups in brackets are of one sort.
    sort: Option<Symbol>,
}

/// The simpler texts, the boldest steps first. `filler` is a short text that may stand for a longer one.
pub(super) fn simplifications(text: &str, tree: Option<&Tree>, filler: &str) -> Vec<String> {
    let mut steps = TextSteps { text, filler, found: Vec::new() };
    let words = words(text);
    steps.found.push(plain_words(text, &words));
    steps.found.push(text.split_whitespace().collect());
    if let Some(tree) = tree {
        steps.fill_all_alike(tree);
    }
    steps.follow_groups(&tree.map_or_else(|| bracket_groups(text), node_groups));
    steps.keep_one_character();
    steps.drop_everywhere(&words);
    steps.drop_words(&words);
    steps.simplify_words(&words);

    // Every step lowers this pair of numbers, so shrinking ends.
    let intricacy = |text: &str| {
        let plain_characters: usize = PLAINEST.iter().map(|plain| text.matches(plain).count()).sum();
        (text.len(), text.len() - plain_characters)
    };
    let own = intricacy(text);
    steps.found.retain(|simpler| intricacy(simpler) < own);
    steps.found
}

struct TextSteps<'a> {
    text: &'a str,
    filler: &'a str,
    found: Vec<String>,
}

impl TextSteps<'_> {
    fn replace(&mut self, bytes: &Range<usize>, new: &str) {
        self.found.push([&self.text[..bytes.start], new, &self.text[bytes.end..]].concat());
    }

    /// Puts the filler in place of all tokens of one terminal, for each terminal that has long ones.
    fn fill_all_alike(&mut self, tree: &Tree) {
        let mut tokens = IndexMap::<Symbol, Vec<Range<usize>>>::new();
        for leaf in tree.root().descendants().filter(|node| node.is_terminal()) {
            if leaf.span().len() > self.filler.len() {
                tokens.entry(leaf.symbol()).or_default().push(leaf.span());
            }
        }
        for spans in tokens.into_values() {
            let mut filled = self.text.to_owned();
            // From the right, so that the earlier places stay valid.
            for span in spans.into_iter().rev() {
                filled.replace_range(span, self.filler);
            }
            self.found.push(filled);
        }
    }

    /// `groups` are in preorder, so those inside a group follow it directly.
    fn follow_groups(&mut self, groups: &[TextGroup]) {
        let text = self.text;
        for (index, outer) in groups.iter().enumerate().step_by(groups.len().div_ceil(MAX_GROUPS).max(1)) {
            self.found.push(text[outer.bytes.clone()].to_owned());
            self.replace(&outer.bytes, "");
            self.replace(&outer.bytes, self.filler);
            for plain in PLAINEST {
                self.replace(&outer.bytes, plain);
            }

            let inside = groups[index + 1..].iter().take_while(|inner| inner.bytes.end <= outer.bytes.end);
            let alike: Vec<&TextGroup> = inside.filter(|inner| inner.sort == outer.sort).collect();
            // Halving finds the depth at which a parser gives out in a few steps.
            let mut depth = alike.len();
            while depth > 0 {
                self.replace(&outer.bytes, &text[alike[depth - 1].bytes.clone()]);
                depth /= 2;
            }
            if outer.sort.is_none() {
                self.replace(&outer.bytes, &text[outer.bytes.start + 1..outer.bytes.end - 1]);
            }
        }
    }

    /// A stray character or an odd blank may be all that matters, wherever it stands.
    fn keep_one_character(&mut self) {
        let odd: IndexSet<char> = self.text.chars().filter(|c| !c.is_alphanumeric()).collect();
        for c in odd.into_iter().take(FEW_WORDS) {
            self.found.push(format!("{}{c}", self.filler));
        }
    }

    /// A text that is deep or long says the same thing many times, so one step changes all of those.
    fn drop_everywhere(&mut self, words: &[Range<usize>]) {
        if words.len() <= FEW_WORDS {
            return;
        }
        let mut stretches = IndexSet::new();
        for length in (1..=MAX_STRETCH).rev() {
            for stretch in words.windows(length).take(VERY_FEW_WORDS) {
                stretches.insert(&self.text[stretch[0].start..stretch[length - 1].end]);
            }
        }
        for stretch in stretches {
            self.found.push(self.text.replace(stretch, ""));
            self.found.push(self.text.replace(stretch, self.filler));
        }
    }

    fn drop_words(&mut self, words: &[Range<usize>]) {
        let bytes_of = |stretch: Range<usize>| words[stretch.start].start..words[stretch.end - 1].end;
        for chunk in chunks(words.len()) {
            self.replace(&bytes_of(chunk), "");
        }
        // An operator with its operand, or a whole construct, seldom fills one of the chunks exactly.
        for length in (1..=MAX_STRETCH.min(words.len())).rev() {
            let last_start = words.len() - length;
            let stride = if words.len() <= FEW_WORDS { 1 } else { last_start / MAX_STRETCH };
            for start in (0..=last_start).step_by(stride) {
                self.replace(&bytes_of(start..start + length), "");
                self.replace(&bytes_of(start..start + length), self.filler);
            }
        }
        if words.len() <= VERY_FEW_WORDS {
            let text = self.text;
            for (index, left) in words.iter().enumerate() {
                for right in &words[index + 1..] {
                    self.replace(&(left.start..right.end), &text[left.end..right.start]);
                    self.found.push(text[left.start..right.end].to_owned());
                }
            }
        }
    }

    /// Drops blanks and characters, and makes words plainer.
    fn simplify_words(&mut self, words: &[Range<usize>]) {
        let text = self.text;
        self.found.push(text.split_whitespace().collect::<Vec<_>>().join(" "));
        for word in words.iter().step_by(words.len().div_ceil(FEW_WORDS).max(1)) {
            let own = &text[word.clone()];
            let mut boundaries: Vec<usize> = own.char_indices().map(|(at, _)| word.start + at).collect();
            boundaries.push(word.end);
            for chunk in chunks(boundaries.len() - 1) {
                self.replace(&(boundaries[chunk.start]..boundaries[chunk.end]), "");
            }
            if own.starts_with(char::is_alphanumeric) {
                for plain in PLAINEST {
                    self.replace(&(word.start..word.start + own.trim_end().len()), plain);
                }
            }
        }
    }
}

/// The bytes of each run of letters and digits, and of each other character, with the blanks that follow them.
fn words(text: &str) -> Vec<Range<usize>> {
    let mut words: Vec<Range<usize>> = Vec::new();
    let mut is_in_run = false;
    for (at, c) in text.char_indices() {
        let end = at + c.len_utf8();
        match words.last_mut() {
            Some(last) if c.is_whitespace() || (is_in_run && c.is_alphanumeric()) => last.end = end,
            _ => words.push(at..end),
        }
        is_in_run = c.is_alphanumeric();
    }
    words
}

/// The text with `1` for every number, and `a` for every other run of letters and digits.
fn plain_words(text: &str, words: &[Range<usize>]) -> String {
    let mut plain = String::new();
    for word in words {
        let word = &text[word.clone()];
        if word.starts_with(char::is_alphanumeric) {
            plain.push(if word.starts_with(char::is_numeric) { '1' } else { 'a' });
        }
        plain.push_str(word.trim_start_matches(char::is_alphanumeric));
    }
    plain
}

fn node_groups(tree: &Tree) -> Vec<TextGroup> {
    let nodes = tree.root().descendants().filter(|node| !node.is_terminal() && !node.span().is_empty());
    nodes.map(|node| TextGroup { bytes: node.span(), sort: Some(node.symbol()) }).collect()
}

/// Each closing bracket is taken to close the last open one, whatever their shapes.
fn bracket_groups(text: &str) -> Vec<TextGroup> {
    let mut groups = Vec::new();
    let mut open = Vec::new();
    for (at, c) in text.char_indices() {
        if "([{".contains(c) {
            open.push(at);
        } else if ")]}".contains(c)
            && let Some(start) = open.pop()
        {
            groups.push(TextGroup { bytes: start..at + 1, sort: None });
        }
    }
    groups.sort_by_key(|group| group.bytes.start);
    groups
}
