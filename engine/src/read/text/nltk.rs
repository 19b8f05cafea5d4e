//! Reads a file that has nothing but rules with probabilities, as NLTK writes them.
//!
//! ```text
//! NP|<DT-NN> -> PRP$ NN , [0.25] | -LRB- NP '' [0.75]
//! '' -> "''" [1.0]
//! ```
//!
//! A treebank names its variables with any signs, so here only white space ends a name. That agrees with the
//! quoted style as long as each name has rules. Any other file, such as one with `item*` or `%left`, is left to
//! the other stages. Such grammars are also large, and this reads them in one pass without lexemes.

use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::delimiters::Delimiters;
use super::probabilities::BracketedNumber;
use crate::base::Result;
use crate::grammar::{Style, Terminal, spelling};
use crate::read::syntax::{Alternative, Kind};
use crate::read::{File, Reader};

/// Reads the file if it is of this kind, and tells whether it is.
pub(super) fn read(reader: &mut Reader, file: &File) -> Result<bool> {
    if reader.options.epsilon.is_some() || reader.options.separator.is_some() {
        return Ok(false);
    }
    let mut scanner = NltkScanner::new(&file.text);
    while scanner.at < file.text.len() {
        reader.tick(1)?;
        if scanner.line().is_none() {
            return Ok(false);
        }
    }
    if !scanner.is_convincing() {
        return Ok(false);
    }
    scanner.define_rules(reader, file);
    Ok(true)
}

/// Tells whether the first rule of a text is of this kind, and has a probability that nothing else looks like.
pub(in crate::read) fn begins_with_probability(text: &str) -> bool {
    let mut scanner = NltkScanner::new(text);
    while scanner.rules.is_empty() && scanner.at < text.len() {
        if scanner.line().is_none() {
            return false;
        }
    }
    let first = scanner.rules.first().and_then(|rule| rule.probability);
    first.is_some_and(|number| number.is_decimal && number.value <= 1.0)
}

/// What is known of a name, or of a terminal with its quotes.
struct SpellingUses {
    first_place: Range<usize>,
    has_rules: bool,
    is_used: bool,
}

struct ScannedRule {
    /// The index of the left side among the spellings.
    lhs: usize,
    lhs_place: Range<usize>,
    /// The right side, as a range of [`NltkScanner::symbols`].
    rhs: Range<usize>,
    place: Range<usize>,
    probability: Option<BracketedNumber>,
}

/// Each method that returns `None` has met something that does not belong in such a file.
struct NltkScanner<'a> {
    text: &'a str,
    at: usize,
    delimiters: Delimiters<'a>,
    spellings: IndexMap<&'a str, SpellingUses, FxBuildHasher>,
    /// All right sides in one row, as indices of spellings.
    symbols: Vec<usize>,
    rules: Vec<ScannedRule>,
    start: Option<Range<usize>>,
}

impl<'a> NltkScanner<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            delimiters: Delimiters::new(text),
            spellings: IndexMap::default(),
            symbols: Vec::new(),
            rules: Vec::new(),
            start: None,
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Skips blanks, and line ends that a backslash joins. Returns the byte after them, which is a line feed
    /// at the end of the text.
    fn peek(&mut self) -> u8 {
        loop {
            match self.text.as_bytes()[self.at..] {
                [b' ' | b'\t', ..] => self.at += 1,
                [b'\\', b'\n', ..] => self.at += 2,
                [next, ..] => return next,
                [] => return b'\n',
            }
        }
    }

    /// Skips `expected` if it comes next, and tells whether it does.
    fn take(&mut self, expected: &str) -> bool {
        self.peek();
        let is_next = self.rest().starts_with(expected);
        if is_next {
            self.at += expected.len();
        }
        is_next
    }

    fn line(&mut self) -> Option<()> {
        let is_blank = self.peek() == b'\n';
        // The Penn Treebank has a tag `#`.
        let is_comment = self.rest().starts_with('#') && !self.rest().starts_with("# -> ");
        if is_blank || is_comment || self.rest().starts_with("//") {
            // There is nothing to read.
        } else if self.take("%start ") {
            self.start = Some(self.name()?);
            self.end_of_line()?;
        } else if self.rules.is_empty() && self.take("Grammar with ") {
            self.heading()?;
        } else if self.take("| ") {
            let above = self.rules.last()?;
            self.alternatives(above.lhs, &above.lhs_place.clone())?;
        } else {
            let place = self.name()?;
            if !self.take("->") {
                return None;
            }
            let lhs = self.spelling(&place);
            self.spellings[lhs].has_rules = true;
            self.alternatives(lhs, &place)?;
        }
        self.at += self.rest().find('\n').map_or(self.rest().len(), |length| length + 1);
        Some(())
    }

    /// Reads the rest of `Grammar with 3 productions (start state = S)`, which NLTK prints above the rules.
    fn heading(&mut self) -> Option<()> {
        let line = self.rest().lines().next()?.trim_end().strip_suffix(')')?;
        let (_, name) = line.split_once(" productions (start state = ")?;
        let end = self.at + line.len();
        self.start = Some(end - name.len()..end);
        Some(())
    }

    fn end_of_line(&mut self) -> Option<()> {
        matches!(self.peek(), b'\n' | b'#').then_some(())
    }

    fn alternatives(&mut self, lhs: usize, lhs_place: &Range<usize>) -> Option<()> {
        loop {
            self.peek();
            let start = self.at;
            let first_symbol = self.symbols.len();
            while !matches!(self.peek(), b'[' | b'|' | b'\n') {
                self.symbol()?;
            }
            let probability = if self.take("[") { Some(self.probability()?) } else { None };
            // Most grammars have no probabilities, and should not be read twice.
            if probability.is_none() && self.rules.is_empty() {
                return None;
            }
            let rhs = first_symbol..self.symbols.len();
            let place = start..self.at;
            self.rules.push(ScannedRule { lhs, lhs_place: lhs_place.clone(), rhs, place, probability });
            if !self.take("|") {
                return self.end_of_line();
            }
            // The next line may or may not go on with this rule.
            if self.peek() == b'\n' {
                return None;
            }
        }
    }

    /// Reads what follows the `[` of a probability.
    fn probability(&mut self) -> Option<BracketedNumber> {
        let (number, _) = self.rest().split_once(']')?;
        self.at += number.len() + 1;
        BracketedNumber::read(number)
    }

    fn symbol(&mut self) -> Option<()> {
        let start = self.at;
        let place = if self.rest().starts_with(['\'', '"']) {
            self.at += self.delimiters.quoted_length(start)?;
            start..self.at
        } else if self.take("ε ") {
            return Some(());
        } else {
            self.name()?
        };
        let index = self.spelling(&place);
        self.spellings[index].is_used = true;
        self.symbols.push(index);
        Some(())
    }

    fn name(&mut self) -> Option<Range<usize>> {
        self.peek();
        let start = self.at;
        self.at +=
            self.rest().bytes().take_while(|byte| !matches!(byte, b' ' | b'\t' | b'\n' | b'[')).count();
        let name = &self.text[start..self.at];
        let is_other_notation =
            name.starts_with(['<', '%', '"', 'ε']) || (name.starts_with('\'') && name != "''");
        if name.is_empty() || name == "->" || is_other_notation {
            return None;
        }
        Some(start..self.at)
    }

    /// Returns the index of the spelling that stands at a place.
    fn spelling(&mut self, place: &Range<usize>) -> usize {
        let entry = self.spellings.entry(&self.text[place.clone()]);
        let index = entry.index();
        entry.or_insert_with(|| SpellingUses {
            first_place: place.clone(),
            has_rules: false,
            is_used: false,
        });
        index
    }

    /// Whether the quoted style would read the same rules, or could not read the names at all.
    fn is_convincing(&self) -> bool {
        let mut has_terminal = false;
        let mut has_undefined_name = false;
        let mut has_treebank_name = false;
        for (spelling, uses) in &self.spellings {
            if uses.has_rules {
                has_treebank_name |=
                    uses.is_used && !spelling.split(['-', '.', '/', '^']).all(spelling::is_bare);
            } else if is_quoted(spelling) {
                has_terminal |= spelling.len() > "''".len();
            } else {
                has_undefined_name = true;
            }
        }
        let has_decimal =
            self.rules.iter().any(|rule| rule.probability.is_some_and(|number| number.is_decimal));
        let has_probabilities = has_decimal || self.rules.iter().all(|rule| rule.probability.is_some());
        has_terminal && has_probabilities && (has_treebank_name || !has_undefined_name)
    }

    fn define_rules(&self, reader: &mut Reader, file: &File) {
        // All uses of a symbol share one expression.
        let mut exprs = Vec::with_capacity(self.spellings.len());
        for (&spelling, uses) in &self.spellings {
            let kind = if is_quoted(spelling) && !uses.has_rules {
                Kind::Terminal(Terminal::literal(spelling::unescape(&spelling[1..spelling.len() - 1])))
            } else {
                Kind::Variable(spelling.to_owned())
            };
            exprs.push(reader.syntax.add(kind, file.span(uses.first_place.clone())));
        }
        for rules in self.rules.chunk_by(|one, next| one.lhs == next.lhs) {
            let mut alternatives = Vec::with_capacity(rules.len());
            for rule in rules {
                let items = self.symbols[rule.rhs.clone()].iter().map(|&index| exprs[index]).collect();
                let mut alternative = Alternative::plain(items, file.span(rule.place.clone()));
                alternative.notes.probability = rule.probability.map(|number| number.value);
                alternatives.push(alternative);
            }
            let lhs = &rules[0].lhs_place;
            reader.syntax.define(&self.text[lhs.clone()], file.span(lhs.clone()), alternatives);
        }
        if let Some(start) = &self.start {
            reader.syntax.start = Some((self.text[start.clone()].to_owned(), file.span(start.clone())));
        }
        reader.syntax.style = Style::of_format("quoted style");
    }
}

fn is_quoted(spelling: &str) -> bool {
    spelling.starts_with(['\'', '"'])
}
