//! The working for people: one layout, in plain text, Markdown or LaTeX.

use super::{Change, Finding, Part, Phrase, Round, Step, Transformed, phrase};
use crate::base::prose::columns;
use crate::grammar::{Grammar, Symbol, VarId};
use crate::write::latex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Markup {
    Text,
    Markdown,
    Latex,
}

impl Markup {
    /// Blocks of whole lines, with an empty line between them.
    pub(super) fn document(self, transformed: &Transformed) -> String {
        let steps = transformed.steps.as_deref().unwrap_or_default();
        let mut blocks = Vec::new();
        for (number, step) in (1..).zip(steps) {
            blocks.push(self.heading(&format!("{number}. {}", step.title)));
            blocks.extend(step.findings.iter().map(|finding| self.finding(&step.grammar, finding)));
            blocks.extend(self.outcome(step, number == steps.len()));
        }
        blocks.extend((!steps.is_empty()).then(|| self.heading("Result")));
        blocks.push(self.grammar(&transformed.grammar));
        blocks.join("\n")
    }

    /// The changes, and the grammar after them unless the result follows anyway.
    fn outcome(self, step: &Step, is_last: bool) -> Vec<String> {
        let changes = match step.changes.as_deref() {
            Some([]) => return vec!["Nothing changes.\n".to_owned()],
            Some(changes) => Some(self.changes(&step.grammar, changes)),
            None => None,
        };
        changes.into_iter().chain((!is_last).then(|| self.grammar(&step.result()))).collect()
    }

    fn finding(self, grammar: &Grammar, finding: &Finding) -> String {
        let say = |phrase: Phrase| self.phrase(grammar, &phrase);
        match finding {
            Finding::Remark(remark) => self.phrase(grammar, remark) + "\n",
            Finding::Rounds(name, rounds) => {
                let members: Vec<VarId> = rounds.iter().flatten().map(|&(var, _)| var).collect();
                let members =
                    if members.is_empty() { "none".to_owned() } else { say(phrase!("{}", members)) };
                let lead = format!("{}{} variables: {members}", name[..1].to_uppercase(), &name[1..]);
                let rounds =
                    (1..).zip(rounds).map(|(n, round)| format!("round {n}: {}", self.round(grammar, round)));
                self.list(&lead, rounds.collect())
            }
            Finding::UnitPairs(pairs) => {
                let rows =
                    pairs.iter().map(|(from, others)| say(phrase!("{} leads to {}", *from, others.clone())));
                self.list(if pairs.is_empty() { "Unit pairs: none" } else { "Unit pairs:" }, rows.collect())
            }
        }
    }

    fn round(self, grammar: &Grammar, round: &Round) -> String {
        let reasons = round.iter().map(|(var, rule)| match rule {
            Some(rule) => phrase!("{} by {}", *var, rule.clone()),
            None => phrase!("{}, the start symbol", *var),
        });
        reasons.map(|reason| self.phrase(grammar, &reason)).collect::<Vec<_>>().join(";  ")
    }

    fn changes(self, grammar: &Grammar, changes: &[Change]) -> String {
        let rows = changes.iter().map(|change| {
            let action = if change.is_added { "add" } else { "remove" };
            let rule = self.part(grammar, &Part::Rule(change.rule.clone()));
            vec![action.to_owned(), rule, self.phrase(grammar, &change.reason)]
        });
        match self {
            Self::Text => columns(&rows.collect::<Vec<_>>(), "  "),
            _ => {
                self.list("Changes:", rows.map(|row| format!("{} {} ({})", row[0], row[1], row[2])).collect())
            }
        }
    }

    fn heading(self, title: &str) -> String {
        match self {
            Self::Text => format!("{title}\n{}\n", "─".repeat(title.chars().count())),
            Self::Markdown => format!("## {title}\n"),
            Self::Latex => format!("\\subsection*{{{}}}\n", self.words(title)),
        }
    }

    fn list(self, lead: &str, items: Vec<String>) -> String {
        let (open, bullet, close) = match self {
            _ if items.is_empty() => ("", "", ""),
            Self::Text => ("", "  ", ""),
            Self::Markdown => ("\n", "- ", ""),
            Self::Latex => ("\\begin{itemize}\n", "  \\item ", "\\end{itemize}\n"),
        };
        let items: String = items.into_iter().flat_map(|item| [bullet.to_owned(), item + "\n"]).collect();
        format!("{lead}\n{open}{items}{close}")
    }

    fn grammar(self, grammar: &Grammar) -> String {
        match self {
            Self::Text => grammar.to_string(),
            Self::Markdown => {
                let text = grammar.to_string();
                let fence = backticks(&text, 3);
                format!("{fence}text\n{text}{fence}\n")
            }
            Self::Latex => latex::write(grammar).to_string(),
        }
    }

    pub(super) fn phrase(self, grammar: &Grammar, phrase: &Phrase) -> String {
        let mut parts = phrase.parts.iter();
        let mut text = String::new();
        for words in phrase.template.split("{}") {
            text += &self.words(words);
            text.extend(parts.next().map(|part| self.part(grammar, part)));
        }
        text
    }

    fn words(self, words: &str) -> String {
        let escape = |c: char| "\\`*_[]<>&|~$#".contains(c).then_some('\\').into_iter().chain([c]);
        match self {
            Self::Text => words.to_owned(),
            Self::Markdown => words.chars().flat_map(escape).collect(),
            Self::Latex => latex::escape(words).replace('ε', "$\\varepsilon$"),
        }
    }

    fn part(self, grammar: &Grammar, part: &Part) -> String {
        let formula = match part {
            Part::Words(words) => return self.words(words),
            Part::List(vars) => {
                let names: Vec<String> = vars.iter().map(|&var| self.part(grammar, &var.into())).collect();
                return names.join(", ");
            }
            Part::Symbols(symbols) if self == Self::Latex => latex::symbols(grammar, symbols),
            Part::Rule(rule) if self == Self::Latex => {
                let lhs = latex::symbols(grammar, &[Symbol::Var(rule.lhs)]);
                format!("{lhs} \\rightarrow {}", latex::symbols(grammar, &rule.rhs))
            }
            Part::Symbols(symbols) => grammar.show(symbols),
            Part::Rule(rule) => grammar.show_rule(rule),
        };
        match self {
            Self::Text => formula,
            Self::Markdown if formula.contains('`') => format!("{0} {formula} {0}", backticks(&formula, 1)),
            Self::Markdown => format!("`{formula}`"),
            Self::Latex => format!("${formula}$"),
        }
    }
}

/// A run of at least `least` backticks that is longer than any in `text`.
fn backticks(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}
