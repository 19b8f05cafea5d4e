//! Questions about the language: ambiguity, sentences and equivalence.

use gramlab::internals::has_precedence;
use gramlab::{Ambiguity, Comparison, Grammar, Result, Sentence, Witness};
use serde::Serialize;

use super::trees::{TreeSet, picture};
use crate::common::MAX_SENTENCES;
use crate::message::Message;
use crate::place::{PageOffsets, Place, SECOND_GRAMMAR};
use crate::question::{PictureFormat, SentenceChoice};
use crate::sources::{Sources, messages_in};

/// The page breaks long lines itself, so the library is told of a very wide terminal.
const UNBROKEN_WIDTH: usize = 10_000;
/// A large grammar needs many sentences to use all its rules.
const MAX_COVERING_SENTENCES: usize = 2000;

/// The first paragraph of a report of the command.
#[derive(Serialize)]
struct VerdictText {
    /// Its first line.
    headline: String,
    lines: Vec<String>,
}

impl VerdictText {
    fn new(report: &str) -> Self {
        let mut lines = report.lines().take_while(|line| !line.is_empty()).map(str::to_owned);
        Self { headline: lines.next().unwrap_or_default(), lines: lines.collect() }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct AmbiguityAnswer {
    verdict: &'static str,
    #[serde(flatten)]
    text: VerdictText,
    has_precedence: bool,
    witness: Option<WitnessAnswer>,
    /// The picture of the trees, if it was asked for.
    file: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct WitnessAnswer {
    #[serde(flatten)]
    trees: TreeSet,
    /// The input that has the two trees, and the variable that derives it.
    text: String,
    start: String,
    /// Whether that variable is another than the start symbol.
    is_from_entry_rule: bool,
    competing: Vec<CompetingRule>,
    cause: String,
    remedy: String,
}

#[derive(Serialize)]
struct CompetingRule {
    text: String,
    place: Option<Place>,
}

pub(super) fn ambiguity(
    grammar: &Grammar,
    sources: &Sources,
    download: Option<PictureFormat>,
) -> Result<AmbiguityAnswer> {
    let ambiguity = grammar.ambiguity(&sources.budget)?;
    let mut answer = AmbiguityAnswer {
        verdict: "unknown",
        text: VerdictText::new(&ambiguity.to_string()),
        has_precedence: has_precedence(grammar),
        witness: None,
        file: None,
    };
    match &ambiguity {
        Ambiguity::Ambiguous(witness) => {
            answer.verdict = "ambiguous";
            answer.text = VerdictText::new(&format!("{witness:UNBROKEN_WIDTH$}"));
            answer.witness = Some(WitnessAnswer::new(witness, grammar, sources));
            answer.file = download.map(|format| picture(witness.trees(), format));
        }
        Ambiguity::Unambiguous(_) => answer.verdict = "unambiguous",
        _ => {}
    }
    Ok(answer)
}

impl WitnessAnswer {
    fn new(witness: &Witness, grammar: &Grammar, sources: &Sources) -> Self {
        let difference = witness.difference();
        // Trees that split one rule in two ways have the same rule twice.
        let mut rules: Vec<_> = difference.nodes().iter().filter_map(|node| node.rule()).collect();
        rules.dedup();
        let mut competing = Vec::new();
        for rule in rules {
            competing.push(CompetingRule {
                text: rule.to_string(),
                place: sources.place(rule.location().as_ref()),
            });
        }
        let first_tree = &witness.trees()[0];
        let input = first_tree.input();
        let start = first_tree.grammar().start();
        let cause = witness.cause();
        Self {
            trees: TreeSet::new(witness.trees(), input, &PageOffsets::of_input(input), sources),
            text: witness.sample().unwrap_or(input).to_owned(),
            start: start.to_owned(),
            is_from_entry_rule: start != grammar.start(),
            competing,
            cause: format!("{cause}: {}.", cause.explanation()),
            remedy: format!("{}.", difference.remedy()),
        }
    }
}

#[derive(Serialize)]
pub(super) struct SentencesAnswer {
    sentences: Vec<ListedSentence>,
    warnings: Vec<Message>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ListedSentence {
    shown: String,
    /// Whether `shown` is an input. Otherwise it lists terminals for which no text was found.
    is_text: bool,
}

pub(super) fn sentences(
    grammar: &Grammar,
    sources: &Sources,
    choice: SentenceChoice,
    seed: u64,
) -> Result<SentencesAnswer> {
    let budget = &sources.budget;
    let mut warnings = Vec::new();
    let sentences: Vec<Sentence> = match choice {
        SentenceChoice::Shortest => grammar.sentences(budget)?.take(MAX_SENTENCES).collect::<Result<_>>()?,
        SentenceChoice::Random => {
            grammar.varied_sentences(seed, budget)?.take(MAX_SENTENCES).collect::<Result<_>>()?
        }
        SentenceChoice::Cover => {
            let cover = grammar.cover(seed, budget)?;
            warnings = sources.messages(&cover.warnings());
            cover.sentences().iter().take(MAX_COVERING_SENTENCES).cloned().collect()
        }
    };
    let listed = |sentence: &Sentence| ListedSentence {
        shown: sentence.to_string(),
        is_text: sentence.text().is_some(),
    };
    Ok(SentencesAnswer { sentences: sentences.iter().map(listed).collect(), warnings })
}

#[derive(Serialize)]
pub(super) struct CompareAnswer {
    /// The errors and warnings of the second grammar.
    messages: Vec<Message>,
    /// There is none if the second grammar has errors.
    outcome: Option<CompareOutcome>,
}

#[derive(Serialize)]
struct CompareOutcome {
    verdict: &'static str,
    #[serde(flatten)]
    text: VerdictText,
    /// The input that only one grammar accepts.
    difference: Option<String>,
    /// The proof, step by step.
    steps: Option<String>,
}

pub(super) fn compare(grammar: &Grammar, sources: &Sources, other: &str) -> Result<CompareAnswer> {
    let offsets = PageOffsets::of_grammar(SECOND_GRAMMAR, other);
    let other = match sources.common_options().file_name("second grammar").read(other) {
        Ok(other) => other,
        Err(error) => {
            return Ok(CompareAnswer { messages: messages_in(&offsets, error.diagnostics()), outcome: None });
        }
    };
    let comparison = grammar.compare_with_steps(&other, &sources.budget)?;
    let report = comparison.to_string();
    let text = VerdictText::new(&report);
    let mut outcome = CompareOutcome { verdict: "unknown", text, difference: None, steps: None };
    match &comparison {
        Comparison::Equivalent(_) => {
            outcome.verdict = "equivalent";
            outcome.steps = report.split_once("\n\n").map(|(_, steps)| steps.to_owned());
        }
        Comparison::Different(counterexample) => {
            outcome.verdict = "different";
            outcome.difference = Some(counterexample.text().to_owned());
        }
        _ => {}
    }
    Ok(CompareAnswer { messages: messages_in(&offsets, other.warnings()), outcome: Some(outcome) })
}
