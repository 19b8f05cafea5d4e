//! A report as text: brief enough for a screen, or in full.

use std::fmt::{self, Formatter};

use super::conflict::{Explanation, Explanations};
use super::{Class, Report};
use crate::base::prose::{abridged, columns, counted, listed, visible};
use crate::grammar::TermId;

/// How much of each list is shown.
pub(super) struct Layout<'a> {
    report: &'a Report,
    findings: usize,
    variables: usize,
    conflicts: usize,
    /// Of the terminals and the rules in one conflict.
    choices: usize,
    /// The characters of one set.
    width: usize,
}

impl<'a> Layout<'a> {
    pub(super) fn brief(report: &'a Report) -> Self {
        Self { report, findings: 5, variables: 8, conflicts: 1, choices: 2, width: 36 }
    }

    pub(super) fn full(report: &'a Report) -> Self {
        let all = usize::MAX;
        Self { report, findings: all, variables: all, conflicts: all, choices: all, width: all }
    }

    fn properties(&self, f: &mut Formatter) -> fmt::Result {
        let properties = &self.report.properties;
        let (size, language) = (&properties.size, &properties.language);
        let counts = [(size.variables, "variable"), (size.terminals, "terminal"), (size.rules, "rule")];
        let counts = counts.map(|(number, noun)| counted(number, noun)).join(", ");
        writeln!(
            f,
            "Read as   {}: {counts}; start symbol {}",
            properties.reading,
            visible(&properties.start)
        )?;
        let extent = if language.finite { "finite" } else { "infinite" };
        match &language.shown {
            _ if language.empty => writeln!(f, "Language  empty"),
            _ if language.has_epsilon => writeln!(f, "Language  {extent}, with ε"),
            Some(sentence) => {
                let sentence = abridged(sentence, self.width.saturating_mul(2));
                writeln!(f, "Language  {extent}, without ε; a shortest sentence is {sentence}")
            }
            None => writeln!(f, "Language  {extent}, without ε; every sentence is too long to show"),
        }?;
        let forms = if properties.forms.is_empty() { "none".to_owned() } else { properties.forms.join(", ") };
        writeln!(f, "Forms     {forms}")
    }

    fn findings(&self, f: &mut Formatter) -> fmt::Result {
        let findings = &self.report.findings;
        if !findings.is_empty() {
            writeln!(f)?;
        }
        for finding in self.report.findings().take(self.findings) {
            if let Some(place) = finding.location() {
                write!(f, "{}: ", visible(&place.to_string()))?;
            }
            writeln!(f, "{}", finding.message())?;
        }
        left_out(f, findings.len().saturating_sub(self.findings), "more finding")
    }

    fn sets(&self, f: &mut Formatter) -> fmt::Result {
        let sets = &self.report.sets;
        let mut rows = vec![["Variable", "Nullable", "FIRST", "FOLLOW"].map(str::to_owned).to_vec()];
        for row in sets.rows.iter().take(self.variables) {
            let nullable = if row.is_nullable { "yes" } else { "no" }.to_owned();
            rows.push(vec![
                abridged(&row.shown, self.width),
                nullable,
                self.set(&row.first),
                self.set(&row.follow),
            ]);
        }
        write!(f, "\n{}", columns(&rows, ""))?;
        left_out(f, sets.rows.len().saturating_sub(self.variables), "more variable")
    }

    fn set(&self, terms: &[TermId]) -> String {
        let (mut shown, mut width) = (Vec::new(), 0);
        for &term in terms {
            let name = self.report.sets.alphabet.shown(term);
            width += name.chars().count() + 1;
            if width > self.width {
                shown.push("…");
                break;
            }
            shown.push(name);
        }
        if shown.is_empty() { "∅".to_owned() } else { shown.join(" ") }
    }

    fn classes(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f)?;
        let mut earlier: Option<(Class, Vec<String>)> = None;
        for &class in Class::ALL {
            let told = self.report.classes.of(class);
            let (mut lines, rest) = (self.explanations(told), self.rest(told));
            match &earlier {
                _ if lines.is_empty() => writeln!(f, "{class:8}  yes")?,
                Some((other, same)) if *same == lines => {
                    let rest = rest.map(|rest| format!(", {rest}")).unwrap_or_default();
                    writeln!(f, "{class:8}  no   as for {other}{rest}")?;
                }
                _ => {
                    earlier = Some((class, lines.clone()));
                    lines.extend(rest.map(|rest| format!("… {rest}")));
                    writeln!(f, "{class:8}  no   {}", lines.join(&format!("\n{:15}", "")))?;
                }
            }
        }
        Ok(())
    }

    fn conflicts(&self, f: &mut Formatter) -> fmt::Result {
        let conflicts = &self.report.conflicts;
        if self.report.is_in(Class::Lalr1) && conflicts.told.listed.is_empty() {
            return Ok(());
        }
        let (shift_reduce, reduce_reduce) = (conflicts.shift_reduce, conflicts.reduce_reduce);
        writeln!(
            f,
            "\nBison would count {shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts."
        )?;
        if !conflicts.may_differ {
            return Ok(());
        }
        let rest = self.rest(&conflicts.told).map(|rest| format!("… {rest}"));
        self.explanations(&conflicts.told)
            .into_iter()
            .chain(rest)
            .try_for_each(|line| writeln!(f, "  {line}"))
    }

    fn explanations(&self, told: &Explanations) -> Vec<String> {
        told.listed.iter().take(self.conflicts).flat_map(|one| self.explanation(one)).collect()
    }

    /// Words for the conflicts that are not shown.
    fn rest(&self, told: &Explanations) -> Option<String> {
        match (told.listed.len().saturating_sub(self.conflicts), told.truncated) {
            (0, false) => None,
            (0, true) => Some("and perhaps more".to_owned()),
            (more, false) => Some(format!("and {more} more")),
            (more, true) => Some(format!("and at least {more} more")),
        }
    }

    /// One line if it is short, and otherwise one more for each action.
    fn explanation(&self, conflict: &Explanation) -> Vec<String> {
        const WIDTH: usize = 80;
        let place = match conflict.after.as_deref() {
            None => String::new(),
            Some("ε") => "at the start, ".to_owned(),
            Some(symbols) => format!("after {symbols}, "),
        };
        let head = format!("{place}on {}:", listed(&conflict.on, "or", self.choices));
        let mut actions = Vec::new();
        for (verb, rules) in
            [("expand", &conflict.expand), ("shift", &conflict.shift), ("reduce", &conflict.reduce)]
        {
            actions.extend(rules.iter().take(self.choices).map(|rule| format!("{verb} {rule}")));
            actions.extend(
                (rules.len() > self.choices).then(|| format!("{verb} … {} more", rules.len() - self.choices)),
            );
        }
        let line = format!("{head} {}", actions.join(", or "));
        if line.chars().count() <= WIDTH {
            return vec![line];
        }
        std::iter::once(head).chain(actions.iter().map(|action| format!("  {action}"))).collect()
    }
}

fn left_out(f: &mut Formatter, number: usize, noun: &str) -> fmt::Result {
    if number == 0 { Ok(()) } else { writeln!(f, "… and {}, which `--all` shows", counted(number, noun)) }
}

impl fmt::Display for Layout<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.properties(f)?;
        self.findings(f)?;
        self.sets(f)?;
        self.classes(f)?;
        self.conflicts(f)
    }
}
