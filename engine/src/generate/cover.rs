//! A few short sentences that together use every rule that a text can use.
//!
//! The rules are taken in turn, beginning with the one that needs the longest sentence, since that sentence
//! uses many others on its way. For a rule that is still unused, `packing` plans a derivation. It counts only
//! once a text has been found for it. If there is none, as when two of its tokens always run together, the rule
//! is tried in random contexts. In the end, each sentence is dropped whose rules all occur in others.
//!
//! Cost: at most one packed sentence for each rule, and a fixed number of random ones for a rule without text.

use std::cmp::Reverse;
use std::fmt;

use serde::{Serialize, Serializer};

use super::grow::TreeGrower;
use super::packing::RulePacker;
use super::rules::UsableRules;
use super::sentence::{Sentence, SentenceMaker};
use super::text::TextWriter;
use super::tree::RuleTree;
use super::unused::{UnusedRule, unused_rules, warnings};
use crate::base::{Budget, Diagnostic, Meter, Result};
use crate::grammar::{Grammar, RuleId, RuleRef};
use crate::lex::TokenStyle;

/// How many random contexts are tried for a rule whose planned sentence has no text.
const RANDOM_CONTEXTS: usize = 40;
/// After each so many of them, the next may spend one more terminal.
const CONTEXTS_PER_SIZE: usize = 4;

/// Sentences that together use the rules of a grammar, from [`Grammar::cover`].
///
/// It displays as its sentences, each followed by a line break. It is serialized with their texts, and with
/// the rules that are left out.
#[derive(Clone, Debug)]
pub struct Cover {
    grammar: Grammar,
    sentences: Vec<Sentence>,
    unused: Vec<UnusedRule>,
}

/// A derivation, and a text that the parser accepts as its sentence.
#[derive(Clone, Debug)]
pub(crate) struct WrittenTree {
    pub(crate) tree: RuleTree,
    pub(crate) text: String,
}

impl Grammar {
    /// A few short sentences that together use every rule that a text can use, and each choice of an EBNF
    /// operator. Precedence and the end of the input are respected. The seed chooses the texts of tokens.
    ///
    /// In an ambiguous grammar, a rule counts as used if it is in any tree of a sentence.
    ///
    /// ```
    /// let grammar: gramlab::Grammar = "S -> aSb | c\nT -> d".parse()?;
    /// let cover = grammar.cover(0, &gramlab::Budget::new())?;
    /// assert_eq!(cover.to_string(), "acb\n");
    /// assert_eq!(cover.unused_rules().next().unwrap().to_string(), "T -> d");
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails with [`ErrorKind::NoSentence`](crate::ErrorKind::NoSentence) if the grammar has no sentence whose
    /// tokens all have a text. It also fails if a limit is reached.
    pub fn cover(&self, seed: u64, budget: &Budget) -> Result<Cover> {
        let meter = budget.start();
        let mut maker = SentenceMaker::new(self, seed, &meter)?;
        let rules = UsableRules::new(&mut maker.writer, &meter)?;

        let mut sentences = Vec::new();
        let mut is_used = vec![false; self.cfg().rule_count()];
        for WrittenTree { tree, text } in covering_trees(&rules, &mut maker.writer, seed, &meter)? {
            for origin in origins(&rules, &tree) {
                is_used[origin.index()] = true;
            }
            sentences.push(maker.with_text(tree.terminals(rules.cfg()), Some(text)));
        }
        sentences.sort_by_key(|sentence| sentence.terminals().len());
        let unused = unused_rules(maker.writer.meaning(), &rules, &is_used);
        Ok(Cover { grammar: self.clone(), sentences, unused })
    }
}

impl Cover {
    /// The sentences, the shortest first. Each has a [`text`](Sentence::text).
    pub fn sentences(&self) -> &[Sentence] {
        &self.sentences
    }

    /// The rules that none of the sentences was made with, in the order of [`Grammar::rules`].
    pub fn unused_rules(&self) -> impl ExactSizeIterator<Item = RuleRef<'_>> {
        self.unused.iter().map(|unused| RuleRef::new(&self.grammar, unused.rule))
    }

    /// Warnings that say why those rules are left out, one for each reason.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        warnings(&self.grammar, &self.unused)
    }
}

impl fmt::Display for Cover {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for sentence in &self.sentences {
            writeln!(f, "{sentence}")?;
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct CoverJson<'a> {
    sentences: &'a [Sentence],
    texts: Vec<Option<&'a str>>,
    unused: Vec<UnusedRuleJson>,
}

#[derive(Serialize)]
struct UnusedRuleJson {
    rule: String,
    reason: &'static str,
}

impl Serialize for Cover {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut unused = Vec::new();
        for (rule, entry) in self.unused_rules().zip(&self.unused) {
            unused.push(UnusedRuleJson { rule: rule.to_string(), reason: entry.reason.name() });
        }
        let texts = self.sentences.iter().map(Sentence::text).collect();
        CoverJson { sentences: &self.sentences, texts, unused }.serialize(serializer)
    }
}

/// Derivations with plain texts that together use each of the user's rules for which a text is found.
pub(crate) fn covering_trees(
    rules: &UsableRules,
    writer: &mut TextWriter,
    seed: u64,
    meter: &Meter,
) -> Result<Vec<WrittenTree>> {
    let grammar = writer.meaning().grammar().clone();
    let mut targets = rules.copies(&grammar);
    targets.retain(|copies| !copies.is_empty());
    targets.sort_by_key(|copies| Reverse(rules.least_length_with(copies[0])));

    let mut packer = RulePacker::new(rules, grammar.cfg().rule_count());
    let mut grower = TreeGrower::new(&grammar, rules, seed);
    let mut found = Vec::new();
    let mut bytes = 0;
    // For each of the user's rules, the number of trees that have it.
    let mut uses = vec![0_usize; grammar.cfg().rule_count()];
    for (done, copies) in targets.iter().enumerate() {
        if rules.origin(copies[0]).is_some_and(|origin| uses[origin.index()] > 0) {
            continue;
        }
        meter.report(format_args!("covering rule {} of {}", done + 1, targets.len()));
        for attempt in 0..=RANDOM_CONTEXTS {
            let tree = match attempt {
                0 => packer.pack(copies[0], meter)?,
                _ => grower.sentence_with(rules, copies, attempt / CONTEXTS_PER_SIZE, meter)?,
            };
            let terms = tree.terminals(rules.cfg());
            let Some(text) = writer.text(&terms, TokenStyle::Plain, meter)? else { continue };
            for origin in origins(rules, &tree) {
                uses[origin.index()] += 1;
            }
            // A deep grammar has many long sentences. Their lists may have room for twice what they hold.
            bytes += 2 * (size_of_val(tree.rules()) + size_of_val(&terms[..]) + text.len());
            meter.check("the cover", bytes)?;
            found.push(WrittenTree { tree, text });
            break;
        }
    }

    // A tree is dropped if each of its rules is in another one that is still there.
    found.retain(|written| {
        let origins = origins(rules, &written.tree);
        let is_needed = origins.iter().any(|origin| uses[origin.index()] == 1);
        if !is_needed {
            for origin in origins {
                uses[origin.index()] -= 1;
            }
        }
        is_needed
    });
    Ok(found)
}

/// The user's rules that a tree has, each once.
fn origins(rules: &UsableRules, tree: &RuleTree) -> Vec<RuleId> {
    let mut origins: Vec<RuleId> = tree.rules().iter().filter_map(|&rule| rules.origin(rule)).collect();
    origins.sort_unstable();
    origins.dedup();
    origins
}
