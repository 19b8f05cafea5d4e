//! Every command means by a grammar what `parse` means, and that is checked on text.
//!
//! - A witness's text has two trees, and a difference's text is accepted by one side only.
//! - After `unambiguous` no short text has two trees, and after `equivalent` none tells the grammars apart.
//! - A pass, and a writer that gave no warning, keep what `parse` says of every short text.
//! - All generated text is accepted, and every short text that is accepted has its sentence listed and its
//!   rules covered.

use std::collections::HashSet;
use std::time::Duration;

use arbitrary::{Arbitrary, Unstructured};
use gramlab::{
    Ambiguity, Backend, Budget, Comparison, Count, ErrorKind, Format, Grammar, LexerKind, Parser, Pass,
    ReadOptions, Sentence,
};

use super::{budget, counts, parser, within_limits};
use crate::{Checked, Design, Edit};

/// The number of terminals up to which searches go. It lies beyond that of every short text.
const MAX_LENGTH: usize = 7;
/// The number of terminals up to which sentences are generated.
const MAX_GENERATED: usize = 3;

/// A grammar, an edit that gives a second one to compare it with, and passes to run on it.
#[derive(Debug, Arbitrary)]
pub struct DesignCase {
    edit: Edit,
    #[arbitrary(with = two_passes)]
    passes: [Pass; 2],
    design: Design,
}

fn two_passes(bytes: &mut Unstructured) -> arbitrary::Result<[Pass; 2]> {
    Ok([*bytes.choose(Pass::ALL)?, *bytes.choose(Pass::ALL)?])
}

/// A grammar, and what `parse` says of each short text.
struct Reading {
    grammar: Grammar,
    parser: Parser,
    texts: Vec<String>,
    counts: Vec<Count>,
}

impl Reading {
    fn new(grammar: &Grammar) -> Checked<Self> {
        let texts = Design::texts();
        let counts = counts(grammar, Backend::Earley, &texts)?;
        Ok(Self { grammar: grammar.clone(), parser: parser(grammar, Backend::Earley)?, texts, counts })
    }

    fn count(&self, text: &str) -> Checked<Count> {
        within_limits(self.parser.count(text))
    }

    fn is_dynamic(&self) -> bool {
        self.grammar.to_string().contains("%lexer dynamic")
    }

    /// The short texts whose numbers of trees here and in `other` are not `alike`.
    fn differences(&self, other: &Self, alike: impl Fn(&Count, &Count) -> bool) -> Vec<&str> {
        let mut differences = Vec::new();
        for (index, text) in self.texts.iter().enumerate() {
            if !alike(&self.counts[index], &other.counts[index]) {
                differences.push(text.as_str());
            }
        }
        differences
    }

    /// The short texts that only one of the two accepts.
    fn told_apart_by(&self, other: &Self) -> Vec<&str> {
        self.differences(other, |own, other| (*own > 0) == (*other > 0))
    }

    /// The terminals of an accepted text, the end of the input included. It is the one without text.
    fn terminals(&self, text: &str) -> Checked<Vec<(String, bool)>> {
        let tree = within_limits(self.parser.parse(text).and_then(|forest| forest.first()))?;
        let leaves = tree.root().descendants().filter(|node| node.is_terminal());
        Ok(leaves.map(|leaf| (leaf.name().to_owned(), !leaf.text().is_empty())).collect())
    }

    /// The names of the terminals that the lexer finds in an accepted text.
    fn sentence(&self, text: &str) -> Checked<Vec<String>> {
        let terminals = self.terminals(text)?.into_iter();
        Ok(terminals.filter(|(_, has_text)| *has_text).map(|(name, _)| name).collect())
    }
}

fn limits() -> Budget {
    budget().max_length(MAX_LENGTH).timeout(Duration::from_secs(2))
}

/// All the laws on text.
pub fn hold(case: &DesignCase) -> Checked {
    let reading = Reading::new(&case.design.grammar())?;
    if reading.is_dynamic() {
        assert_eq!(counts(&reading.grammar, Backend::Cyk, &reading.texts)?, reading.counts, "CYK and Earley");
    }
    ambiguity_is_of_text(&reading)?;
    generated_text_is_accepted(&reading)?;
    writers_keep_every_count(&reading)?;

    let edited = case.design.edited(&case.edit);
    let is_contextual = case.design.is_contextual() || edited.is_contextual();
    comparison_is_of_text(&reading, &Reading::new(&edited.grammar())?, is_contextual)?;

    match reading.grammar.disambiguate(&limits()) {
        Ok(repaired) => {
            let after = rewrite_keeps_every_text(&reading, repaired.grammar())?;
            assert!(after.counts.iter().all(|count| *count <= 1), "the repair\n{repaired}");
        }
        Err(error) => assert!(matches!(error.kind(), ErrorKind::NoRepair | ErrorKind::Limit), "{error}"),
    }
    let transformed =
        super::unless_refused(&case.passes, reading.grammar.transform(&case.passes, &limits()))?;
    rewrite_keeps_every_text(&reading, &transformed)?;
    Ok(())
}

fn ambiguity_is_of_text(reading: &Reading) -> Checked {
    let verdict = within_limits(reading.grammar.ambiguity(&limits()))?;
    // The verdict claims that no sentence of fewer terminals than this is ambiguous.
    let ruled_out_below = match &verdict {
        Ambiguity::Ambiguous(witness) => {
            let text = witness.sample().unwrap_or(witness.trees()[0].input());
            assert!(reading.count(text)? > 1, "{text:?} has no two trees, but:\n{verdict}");
            if witness.is_shortest() { witness.sentence().len() } else { 0 }
        }
        Ambiguity::Unambiguous(proof) => {
            let says_empty = proof.remarks().iter().any(|remark| remark.contains("is empty"));
            assert!(!says_empty || reading.counts.iter().all(|count| *count == 0), "{verdict}");
            usize::MAX
        }
        Ambiguity::Unknown(searched) => searched.length().map_or(0, |length| length + 1),
    };
    for (text, count) in reading.texts.iter().zip(&reading.counts) {
        if *count > 1 {
            assert!(
                reading.terminals(text)?.len() >= ruled_out_below,
                "{text:?} has two trees, but:\n{verdict}"
            );
        }
    }
    Ok(())
}

fn comparison_is_of_text(left: &Reading, right: &Reading, is_contextual: bool) -> Checked {
    let verdict = within_limits(left.grammar.compare(&right.grammar, &limits()))?;
    let context = format!("against\n{}the verdict is\n{verdict}", right.grammar);
    // The verdict claims that no sentence of fewer terminals than this tells the grammars apart.
    let ruled_out_below = match &verdict {
        Comparison::Different(found) => {
            let accepted = [left.count(found.text())? > 0, right.count(found.text())? > 0];
            assert_eq!(accepted, [found.is_in_left(), !found.is_in_left()], "{context}");
            if found.is_shortest() { found.sentence().len() } else { 0 }
        }
        Comparison::Equivalent(_) => usize::MAX,
        // There a longer sentence, which has not been compared, can change how a short text is lexed.
        Comparison::Unknown(_) if is_contextual => 0,
        Comparison::Unknown(searched) => searched.length().map_or(0, |length| length + 1),
    };
    for text in left.told_apart_by(right) {
        let accepting = if left.count(text)? > 0 { left } else { right };
        // Beside a grammar over characters, lengths are in characters.
        let length =
            accepting.sentence(text)?.len().max(if is_by_characters(left, right) { text.len() } else { 0 });
        assert!(length >= ruled_out_below, "{text:?} tells them apart, but {context}");
    }
    Ok(())
}

fn is_by_characters(left: &Reading, right: &Reading) -> bool {
    [left, right].iter().any(|reading| reading.grammar.to_string().contains("%lexer chars"))
}

/// The rewritten grammar accepts the same texts, also once it is printed and read back.
fn rewrite_keeps_every_text(before: &Reading, rewritten: &Grammar) -> Checked<Reading> {
    let after = Reading::new(rewritten)?;
    assert_eq!(before.told_apart_by(&after), [""; 0], "in the rewritten\n{rewritten}");
    writers_keep_every_count(&after)?;
    let comparison = within_limits(before.grammar.compare(rewritten, &limits()))?;
    assert!(!matches!(comparison, Comparison::Different(_)), "{comparison}from the rewritten\n{rewritten}");
    Ok(after)
}

fn writers_keep_every_count(before: &Reading) -> Checked {
    for &format in Format::ALL {
        let Ok(written) = before.grammar.write(format) else { continue };
        if !written.warnings().is_empty() {
            continue;
        }
        let mut options = ReadOptions::new().format(format);
        if format == Format::Lark {
            // Without a choice of lexer, parsing would give a rejected text a second try.
            options = options.lexer(LexerKind::Contextual);
        }
        let grammar = options.read(&written.to_string());
        let grammar = grammar.unwrap_or_else(|error| panic!("{error}\nin the written\n{written}"));
        let differences = before.differences(&Reading::new(&grammar)?, Count::eq);
        assert_eq!(differences, [""; 0], "{format} loses something of\n{}in\n{written}", before.grammar);
    }
    Ok(())
}

fn generated_text_is_accepted(reading: &Reading) -> Checked {
    // One more terminal may be needed for the end of the input.
    let sentences = within_limits(reading.grammar.sentences(&limits().max_length(MAX_GENERATED + 1)))?;
    let mut listed = HashSet::new();
    for sentence in sentences {
        let sentence = within_limits(sentence)?;
        is_read_back(reading, &sentence)?;
        assert!(listed.insert(names(&sentence)), "{sentence:?} is listed twice");
    }
    for (text, count) in reading.texts.iter().zip(&reading.counts) {
        if *count > 0 {
            let sentence = reading.sentence(text)?;
            assert!(sentence.len() > MAX_GENERATED || listed.contains(&sentence), "{text:?} is not listed");
        }
    }

    if let Ok(random) = reading.grammar.random_sentences(MAX_LENGTH, 0, &limits()) {
        for sentence in random.take(3) {
            is_read_back(reading, &within_limits(sentence)?)?;
        }
    }
    test_data_is_accepted(reading)
}

/// Covering and varied sentences have texts that are accepted. A cover leaves out a rule of some short text's
/// tree only where it admits that its search for a text has failed.
fn test_data_is_accepted(reading: &Reading) -> Checked {
    let cover = match reading.grammar.cover(0, &limits()) {
        Err(error) if error.kind() == ErrorKind::NoSentence => {
            assert!(reading.counts.iter().all(|count| *count == 0), "{error}");
            return Ok(());
        }
        cover => within_limits(cover)?,
    };
    if cover.sentences().is_empty() {
        return Ok(());
    }
    let mut sentences = cover.sentences().to_vec();
    let varied = reading.grammar.varied_sentences(0, &limits().max_length(2 * MAX_LENGTH));
    if let Ok(varied) = varied {
        sentences.extend(varied.take(3).flatten());
    }
    for sentence in &sentences {
        assert!(sentence.text().is_some(), "{sentence:?} has no text");
        is_read_back(reading, sentence)?;
    }

    if cover.warnings().iter().any(|warning| warning.message().contains("no text was found")) {
        return Ok(());
    }
    let unused: HashSet<usize> = cover.unused_rules().map(|rule| rule.index()).collect();
    for (text, _) in reading.texts.iter().zip(&reading.counts).filter(|(_, count)| **count > 0) {
        let tree = within_limits(reading.parser.first(text))?;
        for rule in tree.root().descendants().filter_map(|node| node.rule()) {
            assert!(!unused.contains(&rule.index()), "{rule} is not covered, but {text:?} uses it");
        }
    }
    Ok(())
}

/// If a sentence has a text, the parser reads that text as the sentence.
fn is_read_back(reading: &Reading, sentence: &Sentence) -> Checked {
    if let Some(text) = sentence.text() {
        assert!(reading.count(text)? > 0, "the generated {text:?} is rejected");
        // Under the dynamic lexer, the first tree may be that of another tokenization.
        if reading.is_dynamic() && (reading.count(text)? > 1 || reading.grammar.to_string().contains("%eof"))
        {
            return Ok(());
        }
        assert_eq!(reading.sentence(text)?, names(sentence), "the generated {text:?}");
    }
    Ok(())
}

/// The names of a sentence's terminals, without the end of the input.
fn names(sentence: &Sentence) -> Vec<String> {
    sentence.terminals().filter(|&name| name != "EOF").map(str::to_owned).collect()
}
