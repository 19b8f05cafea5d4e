//! An ambiguous sentence with two of its trees, and the report on it.

use std::fmt;

use serde::Serialize;
use serde_json::value::RawValue;

use crate::base::prose::{DEFAULT_WIDTH, abridged, code, counted, fitted, hanging, placed, visible};
use crate::grammar::{Action, Grammar, LexerKind, RuleId, TermId, TermKind};
use crate::language::one_line;
use crate::parse::{Cause, Difference, Tree};
use crate::render::Drawing;

/// The first line of a report shows at most this many characters of the sentence.
const MAX_SHOWN: usize = 2000;

/// A sentence with two trees, which a parser has confirmed on a text. It displays as a report with both
/// trees drawn, within the formatter's width, and in colour under `{:#}`.
#[derive(Clone, Debug)]
pub struct Witness {
    terms: Vec<TermId>,
    trees: Box<[Tree; 2]>,
    shortest: bool,
    sample: Option<String>,
    /// Whether the trees' root is an entry rule other than the grammar's first rule.
    is_from_entry_rule: bool,
}

#[derive(Serialize)]
struct WitnessJson<'a> {
    verdict: &'a str,
    sentence: Vec<&'a str>,
    shortest: bool,
    cause: Cause,
    remedy: String,
    difference: Difference<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sample: Option<&'a str>,
    start: &'a str,
    /// Trees are written by their own code, since they can be too deep for a serializer's recursion.
    trees: [Box<RawValue>; 2],
}

impl Witness {
    /// `text` is an input that is read as the sentence `terms`.
    pub(super) fn new(terms: &[TermId], trees: [Tree; 2], text: &str, is_from_entry_rule: bool) -> Self {
        let grammar = trees[0].grammar();
        let needs_sample = text != trees[0].input()
            || matches!(grammar.lexicon().lexer_kind, LexerKind::Chars | LexerKind::Dynamic)
            || terms.iter().any(|&term| has_pattern(grammar, term));
        let sample = if needs_sample { Some(text.to_owned()) } else { None };
        Self { terms: terms.to_vec(), trees: Box::new(trees), shortest: false, sample, is_from_entry_rule }
    }

    pub(super) fn with_shortest(self, shortest: bool) -> Self {
        Self { shortest, ..self }
    }

    /// The two rules that compete, in the order of the grammar.
    pub(super) fn rules(&self) -> [RuleId; 2] {
        let [a, b] = self.difference().rules();
        [a.min(b), a.max(b)]
    }

    pub(super) fn grammar(&self) -> &Grammar {
        self.trees[0].grammar()
    }

    /// The names of the sentence's terminals. If the trees differ in their tokens, these are the first tree's.
    pub fn sentence(&self) -> impl ExactSizeIterator<Item = &str> {
        self.terms.iter().map(|&term| &*self.grammar().terminal(term).name)
    }

    /// Two different trees of the sentence. Their root is the start symbol or, in an ANTLR grammar for which
    /// none was chosen, one of the entry rules.
    pub fn trees(&self) -> &[Tree; 2] {
        &self.trees
    }

    /// Whether every shorter sentence has been ruled out.
    pub fn is_shortest(&self) -> bool {
        self.shortest
    }

    /// An input that has the two trees, such as `1 - 2 - 3` for `NUM - NUM - NUM`. It is `None` where the
    /// sentence is its own text, which is then the [`input`](Tree::input) of the trees.
    pub fn sample(&self) -> Option<&str> {
        self.sample.as_deref()
    }

    /// The place at which the two trees part.
    pub fn difference(&self) -> Difference<'_> {
        Difference::between(&self.trees[0], &self.trees[1])
            .expect("the trees are different ones of one sentence")
    }

    /// The kind of ambiguity.
    pub fn cause(&self) -> Cause {
        self.difference().cause()
    }

    /// The verdict `ambiguous` with this evidence, as one line of JSON.
    pub fn to_json(&self) -> String {
        let raw = |tree: &Tree| RawValue::from_string(tree.to_json()).expect("a tree is written as JSON");
        one_line(&WitnessJson {
            verdict: "ambiguous",
            sentence: self.sentence().collect(),
            shortest: self.shortest,
            cause: self.cause(),
            remedy: self.difference().remedy(),
            difference: self.difference(),
            sample: self.sample(),
            start: self.grammar().start(),
            trees: self.trees.each_ref().map(raw),
        })
    }

    /// The lines above the trees.
    fn heading(&self, width: usize) -> String {
        let sentence = if self.terms.is_empty() {
            "ε".to_owned()
        } else {
            visible(&abridged(self.trees[0].input(), MAX_SHOWN))
        };
        let mut text = hanging("ambiguous: ", &sentence, width);
        let claim = if self.shortest {
            "No shorter sentence has two trees"
        } else {
            "A shorter sentence may have two trees too"
        };
        text += &fitted(&format!("{claim} ({}).", counted(self.terms.len(), "terminal")), width);
        if self.is_from_entry_rule {
            text += &fitted(
                &format!("It is a sentence of the entry rule {}.", code(self.grammar().start())),
                width,
            );
        }
        if let Some(sample) = self.sample() {
            text += &hanging("As text: ", &visible(sample), width);
        }
        text
    }

    /// The lines below the trees: the two groupings, the rules, the cause and the remedy.
    fn explanation(&self, width: usize) -> String {
        let difference = self.difference();
        let mut text = fitted(&format!("{difference}:"), width);
        for grouping in difference.groupings() {
            text += &hanging("  ", &grouping, width);
        }
        text.push('\n');
        let mut rules: Vec<_> = difference.nodes().iter().filter_map(|node| node.rule()).collect();
        rules.dedup();
        for rule in rules {
            text += &placed("Rule:   ", &rule.to_string(), rule.location().as_ref(), width);
        }
        let cause = difference.cause();
        text += &hanging("Cause:  ", &format!("{cause}: {}.", cause.explanation()), width);
        text + &hanging("Remedy: ", &format!("{}.", difference.remedy()), width)
    }
}

/// Whether a terminal matches anything but its own name.
fn has_pattern(grammar: &Grammar, term: TermId) -> bool {
    let terminal = grammar.terminal(term);
    let mut own_tokens = grammar.lexicon().tokens.iter().filter(|token| token.action == Action::Emit(term));
    matches!(terminal.kind, TermKind::Set(_))
        || own_tokens.any(|token| token.pattern.literal() != Some(&terminal.name))
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let width = f.width().unwrap_or(DEFAULT_WIDTH);
        writeln!(f, "{}", self.heading(width))?;
        Drawing::new(self.trees()).fmt(f)?;
        write!(f, "\n{}", self.explanation(width))
    }
}
