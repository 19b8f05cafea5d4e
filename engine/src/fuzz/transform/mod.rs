//! Tests a subject that rewrites grammars.
//!
//! | File | Job |
//! |---|---|
//! | `specimen` | the grammar of one trial |
//! | `grow`, `names` | draw its rules, and then its names |
//! | `supply` | gives it the forms and the format that the subject asks for |
//! | `printed`, `laws` | read and judge what the subject makes of it |
//! | `shrink` | offers simpler grammars |

mod grow;
mod laws;
mod names;
mod printed;
mod shrink;
mod specimen;
mod supply;

use std::sync::Mutex;

use laws::Promise;
use printed::readings;
use rustc_hash::FxHashMap;
use specimen::Specimen;
use supply::{GrammarSupply, Handout, Invention};

use super::fault::{Fault, guarded};
use super::finding::{Finding, FindingKind};
use super::options::FuzzOptions;
use super::trials::{Examination, Trials};
use super::verdict::Verdict;
use crate::base::{Budget, ErrorKind, Meter, Result};
use crate::check::Form;
use crate::grammar::Grammar;
use crate::read::Format;
use crate::transform::{Pass, TransformOptions};

impl FuzzOptions {
    /// Tests a function that rewrites grammars. It must keep the language, and give each promised
    /// [`form`](Self::form).
    ///
    /// The grammars grow from tiny to tricky. Each is plain, without tokens, operators or precedence, and has
    /// a sentence other than ε.
    ///
    /// # Errors
    ///
    /// Fails if the subject aborts, or if the test passes a limit of its budget or is cancelled.
    pub fn transform(&self, subject: impl Fn(&Grammar) -> Result<Grammar, Fault> + Sync) -> Result<Verdict> {
        self.examine_transform(Format::Json, &|handout| subject(&handout.grammar).map(SubjectReply::Grammar))
    }

    /// Does what [`transform`](Self::transform) does, for a function that takes a grammar written in `format`,
    /// and returns one written in any format.
    ///
    /// [`Format::Text`] stands for the quoted style with nothing at all for ε, which NLTK reads too.
    ///
    /// # Errors
    ///
    /// Fails as [`transform`](Self::transform) does.
    pub fn transform_text(
        &self,
        format: Format,
        subject: impl Fn(&str) -> Result<String, Fault> + Sync,
    ) -> Result<Verdict> {
        self.examine_transform(format, &|handout| subject(&handout.text).map(SubjectReply::Printed))
    }

    /// Does what [`transform`](Self::transform) does, for gramlab's own passes. They must also give the form
    /// that the last of them promises. `budget` is what they may spend in one trial.
    ///
    /// # Errors
    ///
    /// Fails as [`transform`](Self::transform) does, and if a trial passes a limit other than that on time.
    #[doc(hidden)]
    pub fn passes(&self, passes: &[Pass], budget: &Budget) -> Result<Verdict> {
        let mut options = self.clone();
        if let Some(&last) = passes.last() {
            options.promised.extend(Form::promised_by(last));
        }
        let transformation = TransformOptions::new().drop_empty(self.drop_empty).budget(budget.clone());
        let subject = |handout: &Handout| match transformation.apply(&handout.grammar, passes) {
            Ok(result) => Ok(SubjectReply::Grammar(result.grammar().clone())),
            Err(error) if error.kind() == ErrorKind::NoRepair => Ok(SubjectReply::Refusal),
            Err(error) => Err(Fault::from(error)),
        };
        options.examine_transform(Format::Json, &subject)
    }

    fn examine_transform(&self, format: Format, subject: TransformSubject) -> Result<Verdict> {
        let meter = self.budget.start();
        let supply = GrammarSupply { seed: self.seed, format, given: &self.given };
        let examination = TransformExamination {
            options: self,
            supply,
            subject,
            meter: &meter,
            invented: Mutex::default(),
        };
        let mut round = Vec::new();
        Trials::new(self, &meter).run(&examination, |numbers| {
            let inventions = examination.take_inventions(&round);
            round = numbers.map(|number| supply.draw(number, &inventions)).collect::<Result<_>>()?;
            Ok(round.clone())
        })
    }
}

/// What a subject has made of a grammar.
enum SubjectReply {
    Grammar(Grammar),
    Printed(String),
    /// A pass has given up, as it may where a language need not have a grammar of its form.
    Refusal,
}

type TransformSubject<'a> = &'a (dyn Fn(&Handout) -> Result<SubjectReply, Fault> + Sync);

struct TransformExamination<'a> {
    options: &'a FuzzOptions,
    supply: GrammarSupply<'a>,
    subject: TransformSubject<'a>,
    meter: &'a Meter,
    /// For each grammar of the current round, the names that only the subject's result has.
    invented: Mutex<FxHashMap<Specimen, Vec<String>>>,
}

impl Examination for TransformExamination<'_> {
    type Case = Specimen;

    fn examine(&self, specimen: &Specimen, _: Option<FindingKind>) -> Result<Option<Finding>> {
        let handout = self.supply.hand_out(specimen)?;
        let found = match guarded(|| (self.subject)(&handout)) {
            Ok(SubjectReply::Grammar(output)) => self.judge(specimen, &handout, &output)?,
            Ok(SubjectReply::Printed(printed)) => self.judge_printed(specimen, &handout, printed)?,
            Ok(SubjectReply::Refusal) => None,
            Err(fault) => Some(fault.into_finding(&handout.text)?),
        };
        let Some(mut finding) = found else { return Ok(None) };
        finding.grammar = Some(handout.grammar);
        Ok(Some(finding))
    }

    fn simplifications(&self, specimen: &Specimen) -> Result<Vec<Specimen>> {
        let mut simpler = shrink::simplifications(specimen);
        simpler.retain(|specimen| self.supply.admits(specimen));
        Ok(simpler)
    }
}

impl TransformExamination<'_> {
    fn judge(&self, specimen: &Specimen, handout: &Handout, output: &Grammar) -> Result<Option<Finding>> {
        self.note_inventions(specimen, output);
        let promise = Promise { forms: &self.options.promised, drop_empty: self.options.drop_empty };
        promise.broken_by(&handout.grammar, &handout.text, output, self.meter)
    }

    fn judge_printed(
        &self,
        specimen: &Specimen,
        handout: &Handout,
        printed: String,
    ) -> Result<Option<Finding>> {
        if printed.trim().is_empty() {
            return Ok(Some(Finding::new(FindingKind::Unreadable, &handout.text, "the output is empty")));
        }
        let outputs = match readings(&printed, &handout.grammar, self.supply.format, &self.options.reading) {
            Ok(outputs) => outputs,
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            Err(error) if error.kind() == ErrorKind::Limit => {
                return Err(error.with_help("this is the grammar that the program under test has printed"));
            }
            Err(error) => {
                let mut finding =
                    Finding::new(FindingKind::Unreadable, &handout.text, "the output is no grammar");
                finding.explain(&error);
                finding.printed = Some(printed);
                return Ok(Some(finding));
            }
        };
        let mut findings = Vec::new();
        for output in &outputs {
            let Some(finding) = self.judge(specimen, handout, output)? else { return Ok(None) };
            findings.push(finding);
        }
        Ok(findings.into_iter().next())
    }

    fn note_inventions(&self, specimen: &Specimen, output: &Grammar) {
        let mut names: Vec<String> = output.variables().map(str::to_owned).collect();
        names.retain(|name| !specimen.variables.contains(name));
        // A subject may print its rules in the order of a hash table.
        names.sort_unstable();
        if !names.is_empty() {
            self.invented.lock().expect("nothing panics under this lock").insert(specimen.clone(), names);
        }
    }

    /// The inventions of a round that has ended, in the order of its trials.
    fn take_inventions(&self, round: &[Specimen]) -> Vec<Invention> {
        let mut invented = self.invented.lock().expect("nothing panics under this lock");
        let mut inventions = Vec::new();
        for specimen in round {
            if let Some(names) = invented.remove(specimen) {
                inventions.push(Invention { specimen: specimen.clone(), names });
            }
        }
        inventions
    }
}

/// Draws a grammar of a few rules over so many terminals, with plain names. `roll` takes a number of choices,
/// and returns a number below it. This is for the fuzzer, and no public API.
#[cfg(feature = "internals")]
pub fn small_grammar(terminals: usize, roll: impl FnMut(usize) -> usize) -> Grammar {
    let dice = &mut super::dice::Dice::new(roll);
    let motifs = dice.below(2);
    // A motif brings variables of its own, so the core leaves room for those.
    let variables = dice.within(if motifs == 0 { 1..=5 } else { 1..=2 });
    let scale = grow::GrammarScale { variables, terminals, motifs, reach: 3, may_be_large: false };
    grow::grow(scale, dice).grammar()
}

/// Holds the result of passes, of which `last` is the last, to the laws. This is for the fuzzer, and no public
/// API.
#[cfg(feature = "internals")]
pub fn broken_promise(
    input: &Grammar,
    output: &Grammar,
    last: Pass,
    drop_empty: bool,
    budget: &Budget,
) -> Result<Option<Finding>> {
    let promise = Promise { forms: Form::promised_by(last), drop_empty };
    promise.broken_by(input, &input.to_string(), output, &budget.start())
}
