//! Why an input is no sentence. Earley explains it, whichever backend found it out.

use unicode_normalization::is_nfc;

use super::earley::Patience;
use super::run::{Input, Online, Run, Want};
use crate::analysis::{reachable, recursion};
use crate::base::prose::{code, listed, lookalike};
use crate::base::{Diagnostic, Error, Location, Rejection, Result, Source};
use crate::grammar::{Grammar, TermKind, Terminal, VarId};
use crate::lex::{Scanner, Stop};

impl Run<'_> {
    pub(super) fn rejection(&mut self) -> Result<Error> {
        let (prepared, text) = (self.prepared, self.input.text());
        let used = self.scratch.recognizer.take();
        let mut session = self.session(used, Want::Verdict, Patience::Endless);
        let stop = self.drive(&mut session)?;
        let could_end = session.could_end();
        if stop.is_none() && could_end {
            return Err(self.disagreement("Earley accepts what the other rejects"));
        }
        let mut expected: Vec<&Terminal> = Vec::new();
        for (term, terminal) in (0..).zip(&prepared.alphabet) {
            self.meter.time()?;
            expected.extend(session.chart.allows(term).then_some(terminal));
        }
        self.scratch.recognizer = Some(session.chart);

        let is_by_chars = matches!(prepared.scanner, Scanner::Chars(_));
        let last = if is_by_chars { text.len() } else { text.trim_end().len() };
        let span = stop.as_ref().map_or(last..last, |stop| stop.span.clone());
        let found = code(&text[span.clone()]);
        let mut diagnostic = Diagnostic::error(match &stop {
            None => "the input ends too early".to_owned(),
            Some(Stop { term: Some(_), .. }) => format!("{found} cannot come here"),
            Some(Stop { term: None, .. }) => format!("{found} is no terminal of this grammar"),
        });
        let options = expected
            .iter()
            .map(|terminal| code(&terminal.name))
            .chain(could_end.then(|| "the end".to_owned()));
        diagnostic.label(match listed(options, "or", 12) {
            none if none.is_empty() => "the language is empty".to_owned(),
            options => format!("expected {options}"),
        });

        let literals = expected
            .iter()
            .filter(|terminal| terminal.kind == TermKind::Literal)
            .map(|terminal| &*terminal.name);
        if is_by_chars && could_end && matches!(&text[span.start..], "\n" | "\r\n") {
            diagnostic
                .help("only the final newline is at fault: here every character counts, so leave it out");
        } else if matches!(self.input, Input::Text(_))
            && !is_nfc(&text[span.start..].chars().take(100).collect::<String>())
            || starts_with_mark(&text[span.start..])
        {
            diagnostic.help("the input has decomposed accents here; save it in Unicode's composed form, NFC");
        } else if let Some(literal) = lookalike(&text[span.clone()], literals) {
            diagnostic.help(format!("did you mean {}?", code(literal)));
        }
        if let Some(start) = likelier_start(&prepared.grammar) {
            let (own, other) = (code(prepared.grammar.start()), &prepared.grammar.variable(start).name);
            diagnostic
                .help(format!("the start symbol is {own}, the first rule; did you mean `--start {other}`?"));
        }
        let location = Location::new(Source::new("input", text), span);
        let expected = expected.iter().map(|terminal| terminal.name.clone()).collect();
        Ok(Error::rejected(Rejection { location, expected, could_end }, diagnostic))
    }
}

fn starts_with_mark(text: &str) -> bool {
    text.starts_with(unicode_normalization::char::is_combining_mark)
}

/// If the start symbol is only the first rule: the variable that no other uses, and that reaches it.
fn likelier_start(grammar: &Grammar) -> Option<VarId> {
    let cfg = grammar.cfg();
    let (components, reached) = (recursion(cfg), reachable(cfg, |_| true));
    let (mut reaches_start, mut is_used) = (vec![false; cfg.var_count()], vec![false; cfg.var_count()]);
    reaches_start[components.index(cfg.start().index())] = true;
    // A component comes after all that it reaches, so one pass finds those that reach the start symbol.
    for (from, members) in components.iter().enumerate() {
        let rules = members.iter().flat_map(|&member| cfg.rules_of(VarId::new(member)));
        for to in rules.flat_map(|(_, rule)| rule.vars()).map(|var| components.index(var.index())) {
            reaches_start[from] |= reaches_start[to];
            is_used[to] |= from != to;
        }
    }
    let is_root = |var: &VarId| {
        let component = components.index(var.index());
        !reached.contains(*var) && reaches_start[component] && !is_used[component]
    };
    cfg.left_sides().find(is_root).filter(|_| cfg.left_sides().next() == Some(cfg.start()))
}
