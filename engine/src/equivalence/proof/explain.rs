//! Writes a checked certificate as numbered steps, in the user's names.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::certificate::{
    CaseStep, Certificate, Description, Fold, FoldReason, LemmaArgument, LinearSet, SentenceDfa,
    WeightCounter, WeightRange,
};
use super::check::{OpenCase, Premises, image_of, sides_of};
use crate::base::prose::{listed, visible};
use crate::grammar::{Symbol, TermId, VarId};
use crate::language::ProofStep;

/// A step of a chain shows at most this many folds at once.
const MAX_FOLDS_AT_ONCE: usize = 3;

/// The rules of one variable are listed this many to a line.
const RULES_PER_LINE: usize = 8;

/// The names of the symbols of two grammars over the same terminals.
pub(crate) struct ProofNames {
    pub(crate) terminals: Vec<String>,
    /// For each side, the name of each variable. Several may have the same.
    pub(crate) variables: [Vec<String>; 2],
}

/// The steps are: the rules, each description, the images if there are any, each lemma, and the conclusion.
pub(super) fn steps(premises: &Premises, certificate: &Certificate, names: &ProofNames) -> Vec<ProofStep> {
    let writer = StepWriter::new(premises, certificate, names);
    let mut steps = vec![writer.rules()];
    steps.extend(certificate.descriptions.iter().map(|description| writer.description(description)));
    if writer.has_images() {
        steps.push(writer.images());
    }
    steps.extend((0..certificate.lemmas.len()).map(|index| writer.lemma(index)));
    steps.push(writer.conclusion());
    steps
}

struct StepWriter<'a> {
    premises: &'a Premises,
    certificate: &'a Certificate,
    terminals: Vec<String>,
    /// A name of its own for each variable of the premises.
    variables: Vec<String>,
    has_primed_names: bool,
}

impl<'a> StepWriter<'a> {
    fn new(premises: &'a Premises, certificate: &'a Certificate, names: &ProofNames) -> Self {
        let terminals: Vec<String> =
            premises.term_origins.iter().map(|term| visible(&names.terminals[term.index()])).collect();
        let mut given = Vec::new();
        for origin in &premises.origins {
            let name = visible(&names.variables[origin.side][origin.var.index()]);
            // An operator's name, such as `(',' item)*`, must read as one symbol.
            given.push(if name.contains(' ') { format!("⟨{name}⟩") } else { name });
        }
        let mut taken: FxHashSet<String> = terminals.iter().cloned().collect();
        let mut variables = Vec::new();
        for own in &given {
            let mut name = own.clone();
            while taken.contains(&name) || (name != *own && given.contains(&name)) {
                name.push('′');
            }
            taken.insert(name.clone());
            variables.push(name);
        }
        Self { premises, certificate, terminals, has_primed_names: variables != given, variables }
    }

    fn var(&self, var: VarId) -> &str {
        &self.variables[var.index()]
    }

    fn form(&self, form: &[Symbol]) -> String {
        let name = |&symbol: &Symbol| match symbol {
            Symbol::Term(term) => self.terminals[term.index()].as_str(),
            Symbol::Var(var) => self.var(var),
        };
        form.iter().map(name).collect::<Vec<_>>().join(" ")
    }

    fn has_images(&self) -> bool {
        self.certificate.images.of_var.iter().any(Option::is_some)
    }

    /// The number of the step for the description with this index. Step 1 has the rules.
    fn description_number(&self, index: usize) -> usize {
        2 + index
    }

    fn images_number(&self) -> usize {
        self.description_number(self.certificate.descriptions.len())
    }

    fn lemma_number(&self, index: usize) -> usize {
        self.images_number() + usize::from(self.has_images()) + index
    }

    fn rules(&self) -> ProofStep {
        let mut lines = Vec::new();
        for (side, heading) in ["Left:", "Right:"].into_iter().enumerate() {
            lines.push(heading.to_owned());
            for var in self.premises.cfg.vars().filter(|var| self.premises.origins[var.index()].side == side)
            {
                let rules = self.premises.cfg.rules_of(var);
                let right_sides: Vec<String> = rules.map(|(_, rule)| self.form(&rule.rhs)).collect();
                if right_sides.is_empty() {
                    lines.push(format!("  {} has no such sentence", self.var(var)));
                }
                for some in right_sides.chunks(RULES_PER_LINE) {
                    lines.push(format!("  {} → {}", self.var(var), some.join(" | ")));
                }
            }
        }
        if self.has_primed_names {
            lines.push("A prime tells apart symbols of the same name.".to_owned());
        }
        lines.push("`α ⊆ X` says that X derives every sentence that the symbols α derive.".to_owned());
        lines.push("The steps are proven together, by induction on the length of a sentence.".to_owned());
        lines.push(
            "So a step may use earlier ones anywhere, and itself or later ones on a shorter part.".to_owned(),
        );

        let start = self.premises.origins[self.premises.starts[0].index()];
        let who = if start.is_nullable { "Both grammars derive" } else { "Neither grammar derives" };
        ProofStep::new(format!("{who} ε. These rules give each variable its other sentences."), lines)
    }

    fn description(&self, Description { var, dfa, counter }: &Description) -> ProofStep {
        let name = self.var(*var);
        let mut lines = Vec::new();
        let mut claim = format!("{name} derives every sentence ");
        if let [only] = &dfa.states[..]
            && only.accepts
        {
            let used = self.premises.cfg.terms().filter(|term| only.next[term.index()].is_some());
            let _ = write!(claim, "over {{{}}}", self.terminal_list(used));
        } else {
            claim += "of this automaton";
            lines = self.automaton(dfa);
        }
        if !counter.is_unlimited() {
            claim += &self.limits(counter);
        }

        let cases: Vec<String> = self.premises.cases(*var).iter().map(|case| self.form(case)).collect();
        if cases.len() <= RULES_PER_LINE {
            lines.push(format!("Each such sentence splits as {}.", listed(&cases, "or", cases.len())));
        } else {
            lines.push(format!("Each such sentence splits as one of the rules of {name} does."));
        }
        let mut numbers = Vec::new();
        for (index, inner) in self.certificate.descriptions.iter().enumerate() {
            if self.premises.cases(*var).iter().any(|case| case.contains(&Symbol::Var(inner.var))) {
                numbers.push(format!("({})", self.description_number(index)));
            }
        }
        if !numbers.is_empty() {
            let numbers = listed(&numbers, "and", numbers.len());
            lines.push(format!("The parts are shorter, and their variables derive them by {numbers}."));
        }
        ProofStep::new(claim + ".", lines)
    }

    fn terminal_list(&self, terms: impl Iterator<Item = TermId>) -> String {
        terms.map(|term| self.terminals[term.index()].as_str()).collect::<Vec<_>>().join(", ")
    }

    /// One line for each state, such as `q0 (start, accepts): a, b → q1`.
    fn automaton(&self, dfa: &SentenceDfa) -> Vec<String> {
        let mut lines = Vec::new();
        for (number, state) in dfa.states.iter().enumerate() {
            let role = match (number, state.accepts) {
                (0, true) => " (start, accepts)",
                (0, false) => " (start)",
                (_, true) => " (accepts)",
                (_, false) => "",
            };
            let mut moves = Vec::new();
            for target in (0..dfa.states.len()).filter(|&target| state.next.contains(&Some(target))) {
                let terms = self.premises.cfg.terms().filter(|term| state.next[term.index()] == Some(target));
                moves.push(format!("{} → q{target}", self.terminal_list(terms)));
            }
            let colon = if moves.is_empty() { "" } else { ": " };
            lines.push(format!("  q{number}{role}{colon}{}", moves.join("; ")));
        }
        lines
    }

    /// Words such as ` in which #a − #b is 0, and is at least 1 in each proper prefix`.
    fn limits(&self, counter: &WeightCounter) -> String {
        let mut sum = String::new();
        for (terminal, &weight) in self.terminals.iter().zip(&counter.weights) {
            sum += match weight {
                0 => continue,
                ..0 if sum.is_empty() => "−",
                ..0 => " − ",
                _ if sum.is_empty() => "",
                _ => " + ",
            };
            if weight.abs() > 1 {
                let _ = write!(sum, "{}·", weight.abs());
            }
            let is_clear = terminal.starts_with(|c: char| c.is_alphanumeric() || c == '\'');
            let quote = if is_clear { "" } else { "'" };
            let _ = write!(sum, "#{quote}{terminal}{quote}");
        }
        let mut limits = Vec::new();
        if counter.total != WeightRange::ALL {
            limits.push(format!("is {}", in_words(counter.total)));
        }
        if counter.prefixes == WeightRange::EMPTY {
            limits.push("comes from a single terminal".to_owned());
        } else if counter.prefixes != WeightRange::ALL {
            limits.push(format!("is {} in each proper prefix", in_words(counter.prefixes)));
        }
        format!(" in which the count {sum} {}", limits.join(", and "))
    }

    fn images(&self) -> ProofStep {
        let mut lines = Vec::new();
        for var in self.premises.cfg.vars() {
            if let Some(image) = self.certificate.images.of(var) {
                lines.push(format!("  {}: {}", self.var(var), self.image(image)));
            }
        }
        lines.push("Put into the rules, these sets give themselves back, and no other sets do.".to_owned());
        let claim = "The variables have exactly these sentences, for all i, j, … ≥ 0.";
        ProofStep::new(claim.to_owned(), lines)
    }

    /// A union such as `a^(1+i) b^(1+i+j) or b^2`.
    fn image(&self, image: &[LinearSet]) -> String {
        if image.is_empty() {
            return "none".to_owned();
        }
        image.iter().map(|set| self.linear_set(set)).collect::<Vec<_>>().join("  or  ")
    }

    fn linear_set(&self, set: &LinearSet) -> String {
        let mut powers = Vec::new();
        for (place, term) in self.certificate.images.order.iter().enumerate() {
            let mut summands = Vec::new();
            for (period, letter) in set.periods.iter().zip('i'..='z') {
                match period[place] {
                    0 => {}
                    1 => summands.push(letter.to_string()),
                    factor => summands.push(format!("{factor}{letter}")),
                }
            }
            if set.base[place] > 0 {
                summands.push(set.base[place].to_string());
            }
            let terminal = &self.terminals[term.index()];
            match &summands[..] {
                [] => {}
                [only] if only == "1" => powers.push(terminal.clone()),
                [only] if only.len() == 1 => powers.push(format!("{terminal}^{only}")),
                _ => powers.push(format!("{terminal}^({})", summands.join("+"))),
            }
        }
        powers.join(" ")
    }

    fn lemma(&self, index: usize) -> ProofStep {
        let lemma = &self.certificate.lemmas[index];
        let form = self.form(&lemma.form);
        let var = self.var(lemma.var);
        let lines = match &lemma.argument {
            LemmaArgument::Fits(description) => {
                let number = self.description_number(*description);
                vec![format!("Every sentence that the rules give {form} is one of those in ({number}).")]
            }
            LemmaArgument::Counts => {
                let image = image_of(&self.certificate.images, &lemma.form).unwrap_or_default();
                vec![
                    format!(
                        "By ({}), the sentences of {form} are {}.",
                        self.images_number(),
                        self.image(&image)
                    ),
                    format!("All those exponents occur for {var} too."),
                ]
            }
            LemmaArgument::Cases(steps) if matches!(steps[..], [CaseStep::Split(_)]) => {
                vec![format!("{form} has no sentence but perhaps ε.")]
            }
            LemmaArgument::Cases(steps) => self.cases(index, steps),
        };
        ProofStep::new(format!("{form} ⊆ {var}"), lines)
    }

    /// One line for each step, indented by the number of splits above it.
    fn cases(&self, index: usize, steps: &[CaseStep]) -> Vec<String> {
        let mut lines = Vec::new();
        let mut open = vec![(OpenCase::new(&self.certificate.lemmas[index].form), 0)];
        for step in steps {
            let (case, depth) = open.pop().expect("the checker has followed these steps");
            let indent = "  ".repeat(depth);
            match step {
                CaseStep::Close(folds) => lines.push(indent + &self.chain(index, case.form, folds)),
                CaseStep::Split(position) => {
                    lines.push(indent + &self.split_heading(&case.form, *position));
                    let cases = case.split(self.premises, *position).unwrap_or_default();
                    open.extend(cases.into_iter().rev().map(|case| (case, depth + 1)));
                }
            }
        }
        lines
    }

    fn split_heading(&self, form: &[Symbol], position: usize) -> String {
        let var = self.form(&form[position..=position]);
        if form.len() == 1 {
            return format!("One case for each rule of {var}:");
        }
        let occurrences =
            |symbols: &[Symbol]| symbols.iter().filter(|&&other| other == form[position]).count();
        let which = match (occurrences(&form[..position]), occurrences(&form[position + 1..])) {
            (0, 0) => var,
            (0, _) => format!("the first {var}"),
            (_, 0) => format!("the last {var}"),
            (earlier, _) => format!("{var} number {}", earlier + 1),
        };
        format!("In {}, one case for each rule of {which}:", self.form(form))
    }

    /// A line such as `a S b ⊆ a T b by (2) ⊆ T by a rule`.
    fn chain(&self, index: usize, mut form: Vec<Symbol>, folds: &[Fold]) -> String {
        let mut line = self.form(&form);
        // Several rules in a row read well as one step, and so does one lemma on several stretches.
        let is_rule = |fold: &Fold| matches!(fold.by, FoldReason::Rule(_));
        let runs = folds.chunk_by(|a, b| a.by == b.by || (is_rule(a) && is_rule(b)));
        for step in runs.flat_map(|run| run.chunks(MAX_FOLDS_AT_ONCE)) {
            for fold in step {
                let (stretch, var) = sides_of(self.premises, &self.certificate.lemmas, fold.by)
                    .expect("the checker has followed these folds");
                form.splice(fold.at..fold.at + stretch.len(), [Symbol::Var(var)]);
            }
            let reason = match step[0].by {
                FoldReason::Rule(_) if step.len() == 1 => "a rule".to_owned(),
                FoldReason::Rule(_) => format!("{} rules", step.len()),
                FoldReason::Lemma(used) if used == index && form.len() == 1 => {
                    format!(
                        "({}), with less left to the variable that was split first",
                        self.lemma_number(used)
                    )
                }
                FoldReason::Lemma(used) => format!("({})", self.lemma_number(used)),
            };
            let _ = write!(line, "  ⊆ {} by {reason}", self.form(&form));
        }
        line
    }

    fn conclusion(&self) -> ProofStep {
        let [left, right] = self.premises.starts;
        let number = |smaller, larger| {
            let mut lemmas = self.certificate.lemmas.iter();
            let index = lemmas.position(|lemma| lemma.form == [Symbol::Var(smaller)] && lemma.var == larger);
            self.lemma_number(index.expect("the checker has found both inclusions"))
        };
        let claim = format!(
            "By (1), ({}) and ({}), {} and {} derive the same sentences.",
            number(left, right),
            number(right, left),
            self.var(left),
            self.var(right)
        );
        ProofStep::new(claim, Vec::new())
    }
}

fn in_words(range: WeightRange) -> String {
    let number = |value: i32| value.to_string().replace('-', "−");
    if range.low == range.high {
        number(range.low)
    } else if range.high == WeightRange::ALL.high {
        format!("at least {}", number(range.low))
    } else if range.low == WeightRange::ALL.low {
        format!("at most {}", number(range.high))
    } else {
        format!("from {} to {}", number(range.low), number(range.high))
    }
}
