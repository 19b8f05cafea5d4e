//! The two laws of a transformation: it keeps the language, and it gives the forms that it promises.

use crate::base::prose::code;
use crate::base::{Meter, Result};
use crate::check::Form;
use crate::equivalence::{SentenceDifference, quick_difference};
use crate::fuzz::finding::{Finding, FindingKind};
use crate::grammar::Grammar;

/// What a transformation promises.
#[derive(Clone, Copy, Debug)]
pub(super) struct Promise<'a> {
    pub(super) forms: &'a [Form],
    pub(super) drop_empty: bool,
}

impl Promise<'_> {
    /// Holds `output` to the laws. `text` is `input` as the subject got it.
    ///
    /// A wrong language is the graver fault, so it is the one that is reported if there are both.
    pub(super) fn broken_by(
        self,
        input: &Grammar,
        text: &str,
        output: &Grammar,
        meter: &Meter,
    ) -> Result<Option<Finding>> {
        let found = match quick_difference(input, output, self.drop_empty, meter)? {
            Some(difference) => Some(wrong_language(difference, text)),
            None => self.forms.iter().find_map(|&form| wrong_form(form, output, text)),
        };
        let Some(mut finding) = found else { return Ok(None) };
        finding.grammar = Some(input.clone());
        finding.output = Some(output.clone());
        // A warning may show that the output was not read as its author meant it.
        let warnings: Vec<&str> = output.warnings().iter().map(|warning| warning.message()).collect();
        finding.log = warnings.join("\n");
        Ok(Some(finding))
    }
}

fn wrong_language(difference: SentenceDifference, text: &str) -> Finding {
    let sentence = if difference.sentence.is_empty() {
        "the empty sentence".to_owned()
    } else {
        format!("the sentence {}", code(&difference.sentence.join(" ")))
    };
    let message = if difference.in_left {
        format!("the input derives {sentence}, and the output does not")
    } else {
        format!("the output derives {sentence}, and the input does not")
    };
    let mut finding = Finding::new(FindingKind::Language, text, message);
    finding.difference = Some(difference);
    finding
}

fn wrong_form(form: Form, output: &Grammar, text: &str) -> Option<Finding> {
    let cfg = output.cfg();
    let rule = &cfg[form.broken_by(cfg)?];
    let is_about_shape = !matches!(form, Form::NoUseless | Form::LeftFactored | Form::Ll1);
    let complaint = if rule.rhs.is_empty() && rule.lhs == cfg.start() && is_about_shape {
        "is allowed only if no rule uses the start symbol"
    } else {
        form.complaint()
    };
    let message =
        format!("the output lacks the form `{form}`: {} {complaint}", code(&output.show_rule(rule)));
    Some(Finding::new(FindingKind::Form, text, message))
}
