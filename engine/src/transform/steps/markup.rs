//! The working for people: one layout, in plain text, Markdown or LaTeX.
//!
//! A document is a list of *blocks*. Each is made of whole lines, and an empty line stands between them.

use super::step::{NewMember, Observation, RuleChange, Step, UnitReach};
use super::wording::{Wording, WordingArgument, wording};
use crate::base::prose::columns;
use crate::grammar::{Grammar, Rule, Symbol, VarId};
use crate::write::{latex, markdown};

/// The fewest backticks that open a block of code in Markdown.
const SHORTEST_FENCE: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Markup {
    Text,
    Markdown,
    Latex,
}

impl Markup {
    pub(super) fn document(self, steps: &[Step], result: &Grammar) -> String {
        let mut blocks = Vec::new();
        for (number, step) in (1..).zip(steps) {
            blocks.push(self.heading(&format!("{number}. {}", step.title)));
            for observation in &step.observations {
                blocks.push(self.observation(&step.grammar, observation));
            }
            if let Some(changes) = &step.changes {
                if changes.is_empty() {
                    blocks.push("Nothing changes.\n".to_owned());
                    continue;
                }
                blocks.push(self.changes(&step.grammar, changes));
            }
            // The last step's grammar is the result, which follows anyway.
            if number < steps.len() {
                blocks.push(self.grammar(&step.result()));
            }
        }
        if !steps.is_empty() {
            blocks.push(self.heading("Result"));
        }
        blocks.push(self.grammar(result));
        blocks.join("\n")
    }

    fn observation(self, grammar: &Grammar, observation: &Observation) -> String {
        match observation {
            Observation::Remark(remark) => self.wording(grammar, remark) + "\n",
            Observation::Rounds { name, rounds } => self.rounds(grammar, name, rounds),
            Observation::UnitPairs(reaches) => self.unit_pairs(grammar, reaches),
        }
    }

    /// A line such as `Nullable variables: A, B`, and then a line for each round.
    fn rounds(self, grammar: &Grammar, name: &str, rounds: &[Vec<NewMember>]) -> String {
        let members: Vec<VarId> = rounds.iter().flatten().map(|member| member.var).collect();
        let members = if members.is_empty() { "none".to_owned() } else { self.variables(grammar, &members) };
        let (initial, rest) = name.split_at(1);
        let lead = format!("{}{rest} variables: {members}", initial.to_uppercase());

        let mut items = Vec::new();
        for (number, round) in (1..).zip(rounds) {
            let reasons: Vec<String> = round.iter().map(|member| self.new_member(grammar, member)).collect();
            items.push(format!("round {number}: {}", reasons.join(";  ")));
        }
        self.list(&lead, &items)
    }

    fn new_member(self, grammar: &Grammar, member: &NewMember) -> String {
        let reason = match &member.by {
            Some(rule) => wording!("{} by {}", member.var, rule.clone()),
            None => wording!("{}, the start symbol", member.var),
        };
        self.wording(grammar, &reason)
    }

    fn unit_pairs(self, grammar: &Grammar, reaches: &[UnitReach]) -> String {
        let mut items = Vec::new();
        for reach in reaches {
            items.push(self.wording(grammar, &wording!("{} leads to {}", reach.from, reach.to.clone())));
        }
        self.list(if items.is_empty() { "Unit pairs: none" } else { "Unit pairs:" }, &items)
    }

    /// Plain text has the changes in columns, and the other formats as a list.
    fn changes(self, grammar: &Grammar, changes: &[RuleChange]) -> String {
        let mut rows = Vec::new();
        let mut items = Vec::new();
        for change in changes {
            let rule = self.rule(grammar, &change.rule);
            let reason = self.wording(grammar, &change.reason);
            if self == Self::Text {
                rows.push(vec![change.verb().to_owned(), rule, reason]);
            } else if reason.is_empty() {
                items.push(format!("{} {rule}", change.verb()));
            } else {
                items.push(format!("{} {rule} ({reason})", change.verb()));
            }
        }
        if self == Self::Text { columns(&rows, "  ") } else { self.list("Changes:", &items) }
    }

    fn heading(self, title: &str) -> String {
        match self {
            Self::Text => format!("{title}\n{}\n", "─".repeat(title.chars().count())),
            Self::Markdown => format!("## {title}\n"),
            Self::Latex => format!("\\subsection*{{{}}}\n", self.words(title)),
        }
    }

    fn list(self, lead: &str, items: &[String]) -> String {
        let lines = |bullet: &str| -> String { items.iter().flat_map(|item| [bullet, item, "\n"]).collect() };
        match self {
            _ if items.is_empty() => format!("{lead}\n"),
            Self::Text => format!("{lead}\n{}", lines("  ")),
            Self::Markdown => format!("{lead}\n\n{}", lines("- ")),
            Self::Latex => format!("{lead}\n\\begin{{itemize}}\n{}\\end{{itemize}}\n", lines("  \\item ")),
        }
    }

    fn grammar(self, grammar: &Grammar) -> String {
        match self {
            Self::Text => grammar.to_string(),
            Self::Markdown => {
                let text = grammar.to_string();
                let fence = backticks(&text, SHORTEST_FENCE);
                format!("{fence}text\n{text}{fence}\n")
            }
            Self::Latex => latex::write(grammar).to_string(),
        }
    }

    pub(super) fn wording(self, grammar: &Grammar, wording: &Wording) -> String {
        let mut arguments = wording.arguments.iter();
        let mut text = String::new();
        for words in wording.template.split("{}") {
            text += &self.words(words);
            if let Some(argument) = arguments.next() {
                text += &self.argument(grammar, argument);
            }
        }
        text
    }

    fn argument(self, grammar: &Grammar, argument: &WordingArgument) -> String {
        match argument {
            WordingArgument::Words(words) => self.words(words),
            WordingArgument::Symbols(symbols) => self.symbols(grammar, symbols),
            WordingArgument::List(vars) => self.variables(grammar, vars),
            WordingArgument::Rule(rule) => self.rule(grammar, rule),
        }
    }

    /// Escapes plain text, so that it stays text.
    fn words(self, words: &str) -> String {
        match self {
            Self::Text => words.to_owned(),
            Self::Markdown => markdown::escape(words),
            Self::Latex => latex::escape(words).replace('ε', "$\\varepsilon$"),
        }
    }

    fn variables(self, grammar: &Grammar, vars: &[VarId]) -> String {
        let names: Vec<String> = vars.iter().map(|&var| self.symbols(grammar, &[Symbol::Var(var)])).collect();
        names.join(", ")
    }

    fn symbols(self, grammar: &Grammar, symbols: &[Symbol]) -> String {
        self.formula(match self {
            Self::Text | Self::Markdown => grammar.show(symbols),
            Self::Latex => latex::symbols(grammar, symbols),
        })
    }

    fn rule(self, grammar: &Grammar, rule: &Rule) -> String {
        self.formula(match self {
            Self::Text | Self::Markdown => grammar.show_rule(rule),
            Self::Latex => {
                let lhs = latex::symbols(grammar, &[Symbol::Var(rule.lhs)]);
                format!("{lhs} \\rightarrow {}", latex::symbols(grammar, &rule.rhs))
            }
        })
    }

    /// Sets symbols off from the words around them.
    fn formula(self, formula: String) -> String {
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
