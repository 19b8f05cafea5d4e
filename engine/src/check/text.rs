//! Lays out a report as text: brief enough for a screen, or in full.

use std::fmt::{self, Formatter, Write};

use super::class::Class;
use super::conflict::{Explanation, Explanations};
use super::conflict_text::ConflictLayout;
use super::report::Report;
use crate::base::prose::{DEFAULT_WIDTH, abridged, columns, counted, fitted, hanging, visible};
use crate::grammar::TermId;

/// An explanation that is longer than this gets a line for each action.
const MAX_EXPLANATION_WIDTH: usize = 80;

/// The column at which a class's explanations begin, after `LALR(1)   no   `.
const EXPLANATION_COLUMN: usize = 15;

/// The columns of the table of sets that hold neither a name nor a set: `Nullable` and three gaps.
const SETS_FRAME_WIDTH: usize = 14;

impl Report {
    /// Returns the text of the report with no list cut short.
    pub fn in_full(&self) -> impl fmt::Display {
        ReportText { report: self, limits: ListLimits::FULL, way_to_all: None }
    }

    /// Returns the text that the report displays as, which fits a screen. Where findings or variables are
    /// left out, it tells the reader that `way_to_all` shows them. That may be a flag or a button of the
    /// calling program.
    ///
    /// ```
    /// let grammar: gramlab::Grammar = "S -> a\nA -> a\nB -> a\nC -> a\nD -> a\nE -> a\nF -> a".parse()?;
    /// let text = grammar.check(&gramlab::Budget::new())?.in_brief("Details").to_string();
    /// assert!(text.contains("… and 1 more finding, which `Details` shows"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn in_brief<'a>(&'a self, way_to_all: &'a str) -> impl fmt::Display {
        ReportText { report: self, limits: ListLimits::BRIEF, way_to_all: Some(way_to_all) }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        ReportText { report: self, limits: ListLimits::BRIEF, way_to_all: None }.fmt(f)
    }
}

/// How much of each list is shown.
struct ListLimits {
    findings: usize,
    variables: usize,
    /// The conflicts of each table.
    conflicts: usize,
    /// The lookaheads of one conflict, and its actions of each kind.
    choices: usize,
    /// The lines for the conflicts that are shown with their examples. The first of a table is always shown.
    conflict_lines: usize,
    /// The actions of such a conflict.
    actions: usize,
    /// The characters of one set or name. A sentence has a line to itself, and may be twice as wide.
    width: usize,
}

impl ListLimits {
    const BRIEF: Self = Self {
        findings: 5,
        variables: 8,
        conflicts: 1,
        choices: 2,
        conflict_lines: 72,
        actions: 4,
        width: 36,
    };
    const FULL: Self = Self {
        findings: usize::MAX,
        variables: usize::MAX,
        conflicts: usize::MAX,
        choices: usize::MAX,
        conflict_lines: usize::MAX,
        actions: usize::MAX,
        width: usize::MAX,
    };
}

/// A report that displays within some limits.
struct ReportText<'a> {
    report: &'a Report,
    limits: ListLimits,
    /// What the reader can use to see the rest of a list that is cut short.
    way_to_all: Option<&'a str>,
}

impl fmt::Display for ReportText<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let page_width = f.width().unwrap_or(usize::MAX);
        let mut text = String::new();
        self.write_properties(&mut text, page_width)?;
        self.write_findings(&mut text)?;
        self.write_sets(&mut text, page_width)?;
        self.write_classes(&mut text, page_width)?;
        self.write_bison_count(&mut text)?;
        f.write_str(&fitted(&text, page_width))?;
        let conflict_width = f.width().unwrap_or(DEFAULT_WIDTH);
        self.write_conflicts(f, conflict_width)
    }
}

impl ReportText<'_> {
    fn write_properties(&self, f: &mut dyn Write, page_width: usize) -> fmt::Result {
        let properties = &self.report.properties;
        let reading = &properties.reading;
        let variables = counted(properties.size.variables, "variable");
        let terminals = counted(properties.size.terminals, "terminal");
        let rules = counted(properties.size.rules, "rule");
        let start = visible(&properties.start);
        let size = format!("{reading}: {variables}, {terminals}, {rules}; start symbol {start}");
        let forms = if properties.forms.is_empty() { "none".to_owned() } else { properties.forms.join(", ") };
        f.write_str(&hanging("Read as   ", &size, page_width))?;
        f.write_str(&hanging("Language  ", &self.language(), page_width))?;
        f.write_str(&hanging("Forms     ", &forms, page_width))
    }

    /// A description of the language in one line.
    fn language(&self) -> String {
        let language = &self.report.properties.language;
        if language.empty {
            return "empty".to_owned();
        }
        let extent = if language.finite { "finite" } else { "infinite" };
        if language.has_epsilon {
            return format!("{extent}, with ε");
        }
        match &language.shown {
            Some(sentence) => {
                let sentence = abridged(sentence, self.limits.width.saturating_mul(2));
                format!("{extent}, without ε; a shortest sentence is {sentence}")
            }
            None => format!("{extent}, without ε; every sentence is too long to show"),
        }
    }

    fn write_findings(&self, f: &mut dyn Write) -> fmt::Result {
        let total = self.report.findings.len();
        if total == 0 {
            return Ok(());
        }
        writeln!(f)?;
        for finding in self.report.findings().take(self.limits.findings) {
            if let Some(place) = finding.location() {
                write!(f, "{}: ", visible(&place.to_string()))?;
            }
            writeln!(f, "{}", finding.message())?;
        }
        self.write_left_out(f, total.saturating_sub(self.limits.findings), "more finding")
    }

    fn write_sets(&self, f: &mut dyn Write, page_width: usize) -> fmt::Result {
        let sets = &self.report.sets;
        let headings = ["Variable", "Nullable", "FIRST", "FOLLOW"];
        let mut lines = vec![headings.map(str::to_owned).to_vec()];
        let rows = &sets.rows[..sets.rows.len().min(self.limits.variables)];
        let mut name_limit = self.limits.width;
        let mut set_limit = self.limits.width;
        // A table that is cut short in any case is cut to the page.
        if self.limits.width != usize::MAX {
            name_limit = name_limit.min(page_width / 3).max(headings[0].len());
            let longest_name = rows.iter().map(|row| row.shown.chars().count()).max().unwrap_or(0);
            let taken = longest_name.clamp(headings[0].len(), name_limit) + SETS_FRAME_WIDTH;
            set_limit =
                set_limit.min((page_width.saturating_sub(taken) / 2).saturating_sub(" …".chars().count()));
        }
        for row in rows {
            let name = abridged(&row.shown, name_limit);
            let nullable = if row.is_nullable { "yes" } else { "no" };
            let first = self.set(&row.first, set_limit);
            lines.push(vec![name, nullable.to_owned(), first, self.set(&row.follow, set_limit)]);
        }
        write!(f, "\n{}", columns(&lines, ""))?;
        self.write_left_out(f, sets.rows.len().saturating_sub(self.limits.variables), "more variable")
    }

    /// As many members of a set as fit `max_width`.
    fn set(&self, terms: &[TermId], max_width: usize) -> String {
        if terms.is_empty() {
            return "∅".to_owned();
        }
        let mut shown = Vec::new();
        let mut width = 0;
        for &term in terms {
            let name = self.report.sets.alphabet.shown(term);
            width += name.chars().count() + " ".len();
            if width > max_width {
                shown.push("…");
                break;
            }
            shown.push(name);
        }
        shown.join(" ")
    }

    fn write_left_out(&self, f: &mut dyn Write, number: usize, noun: &str) -> fmt::Result {
        if number == 0 {
            return Ok(());
        }
        write!(f, "… and {}", counted(number, noun))?;
        if let Some(way_to_all) = self.way_to_all {
            write!(f, ", which `{way_to_all}` shows")?;
        }
        writeln!(f)
    }

    /// Writes "yes" or "no" for each class, and with each "no" the conflicts.
    fn write_classes(&self, f: &mut dyn Write, page_width: usize) -> fmt::Result {
        writeln!(f)?;
        // The LR classes often fail on the same conflict, which is spelled out only for the first of them.
        let mut last_class = Class::Ll1;
        let mut last_lines = Vec::new();
        for &class in Class::ALL {
            let explanations = self.report.classes.of(class);
            if explanations.is_empty() {
                writeln!(f, "{class:8}  yes")?;
                continue;
            }

            write!(f, "{class:8}  no   ")?;
            let lines = self.conflict_lines(explanations, page_width.saturating_sub(EXPLANATION_COLUMN));
            let rest = self.unshown_conflicts(explanations);
            if lines == last_lines {
                write!(f, "as for {last_class}")?;
                if let Some(rest) = rest {
                    write!(f, ", {rest}")?;
                }
            } else {
                let line_break = format!("\n{}", " ".repeat(EXPLANATION_COLUMN));
                write!(f, "{}", lines.join(&line_break))?;
                if let Some(rest) = rest {
                    write!(f, "{line_break}… {rest}")?;
                }
                last_class = class;
                last_lines = lines;
            }
            writeln!(f)?;
        }
        Ok(())
    }

    fn write_bison_count(&self, f: &mut dyn Write) -> fmt::Result {
        let conflicts = &self.report.conflicts;
        if self.report.is_in(Class::Lalr1) && conflicts.explanations.is_empty() {
            return Ok(());
        }
        writeln!(
            f,
            "\nBison would count {} shift/reduce and {} reduce/reduce conflicts.",
            conflicts.shift_reduce, conflicts.reduce_reduce
        )
    }

    /// Writes Bison's conflicts with their examples, and then those of LL(1), as far as there is room.
    fn write_conflicts(&self, f: &mut dyn Write, width: usize) -> fmt::Result {
        let layout = ConflictLayout { width, lookaheads: self.limits.choices, actions: self.limits.actions };
        let mut room = self.limits.conflict_lines;
        self.write_conflicts_of(f, Class::Lalr1, &self.report.conflicts.explanations, layout, &mut room)?;
        // Who writes for an LR parser has LL(1) conflicts everywhere, and does not mind them.
        let is_for_lr_parser = matches!(self.report.properties.reading.as_str(), "Bison" | "Lark");
        if is_for_lr_parser && self.limits.conflict_lines != usize::MAX {
            room = 0;
        }
        self.write_conflicts_of(f, Class::Ll1, self.report.classes.of(Class::Ll1), layout, &mut room)
    }

    /// Writes the first conflict of a table, and as many more as fit the lines that there is `room` for.
    fn write_conflicts_of(
        &self,
        f: &mut dyn Write,
        class: Class,
        explanations: &Explanations,
        layout: ConflictLayout,
        room: &mut usize,
    ) -> fmt::Result {
        let mut shown = 0;
        for conflict in &explanations.listed {
            let text = format!("\n{}", layout.text(class, conflict));
            let lines = text.lines().count();
            if shown > 0 && lines > *room {
                break;
            }
            f.write_str(&text)?;
            *room = room.saturating_sub(lines);
            shown += 1;
        }
        let unshown = explanations.listed.len() - shown;
        let mut rest = String::new();
        self.write_left_out(&mut rest, unshown, &format!("more {class} conflict"))?;
        if explanations.truncated {
            writeln!(
                rest,
                "The table has more conflicts than the {} that are listed.",
                explanations.listed.len()
            )?;
        }
        if rest.is_empty() { Ok(()) } else { write!(f, "\n{}", fitted(&rest, layout.width)) }
    }

    /// The lines of at most `width` columns for as many conflicts of a table as are shown.
    fn conflict_lines(&self, explanations: &Explanations, width: usize) -> Vec<String> {
        let mut lines = Vec::new();
        for conflict in explanations.listed.iter().take(self.limits.conflicts) {
            let text = self.lines_of(conflict, width.min(MAX_EXPLANATION_WIDTH)).join("\n");
            lines.extend(fitted(&text, width).lines().map(str::to_owned));
        }
        lines
    }

    /// Words for the conflicts of a table that are not shown, if there may be any.
    fn unshown_conflicts(&self, explanations: &Explanations) -> Option<String> {
        let unshown = explanations.listed.len().saturating_sub(self.limits.conflicts);
        match (unshown, explanations.truncated) {
            (0, false) => None,
            (0, true) => Some("and perhaps more".to_owned()),
            (_, false) => Some(format!("and {unshown} more")),
            (_, true) => Some(format!("and at least {unshown} more")),
        }
    }

    /// One conflict in one line if that is short, and otherwise with one more line for each action.
    fn lines_of(&self, conflict: &Explanation, max_one_line: usize) -> Vec<String> {
        let head = format!("{}:", conflict.situation(self.limits.choices));

        let mut actions = self.actions("expand", &conflict.expand);
        actions.extend(self.actions("shift", &conflict.shift));
        actions.extend(self.actions("reduce", &conflict.reduce));

        let one_line = format!("{head} {}", actions.join(", or "));
        if one_line.chars().count() <= max_one_line {
            return vec![one_line];
        }
        let mut lines = vec![head];
        lines.extend(actions.iter().map(|action| format!("  {action}")));
        lines
    }

    /// The `verb` with each of as many `rules` as are shown, and then with the number of the others.
    fn actions(&self, verb: &str, rules: &[String]) -> Vec<String> {
        let shown = rules.iter().take(self.limits.choices);
        let mut actions: Vec<String> = shown.map(|rule| format!("{verb} {rule}")).collect();
        if rules.len() > self.limits.choices {
            actions.push(format!("{verb} … {} more", rules.len() - self.limits.choices));
        }
        actions
    }
}
