//! Fuzzing finds and shrinks the faults that are planted in a converter, and passes the converter without them.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use gramlab::fuzz::{Fault, FindingKind, Form, FuzzOptions, Verdict};
use gramlab::{Budget, Cancel, ErrorKind, Format, Grammar, ReadOptions, SymbolRef};
use serde_json::json;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Planted {
    Nothing,
    NullableInThreeRounds,
    NullableInOneSweep,
    RepeatedNullableDroppedTogether,
    AtMostTwoNullablesDropped,
    UnitChainsOfThree,
    PanicsOnLongUnitCycle,
    UnitsBeforeEpsilon,
    StartIsNotRenewed,
    FirstRuleIsStart,
    SplitsOnlyThreeTimes,
    TailsSharedByFirstSymbol,
    NewNamesAre(&'static str),
    NewNamesRunOut(usize),
    PunctuationSharesAName,
    TerminalTakenForVariable,
    LexicalVariableReused,
    ReachableBeforeProductive,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Named {
    Terminal(String),
    Variable(String),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct NamedRule {
    lhs: String,
    rhs: Vec<Named>,
}

impl NamedRule {
    fn new(lhs: &str, rhs: impl Into<Vec<Named>>) -> Self {
        Self { lhs: lhs.to_owned(), rhs: rhs.into() }
    }

    fn variables(&self) -> impl Iterator<Item = &String> {
        self.rhs
            .iter()
            .filter_map(|symbol| if let Named::Variable(name) = symbol { Some(name) } else { None })
    }

    fn unit(&self) -> Option<&String> {
        if let [Named::Variable(name)] = &self.rhs[..] { Some(name) } else { None }
    }
}

/// The textbook's way to Chomsky normal form.
struct Converter {
    planted: Planted,
    start: String,
    rules: Vec<NamedRule>,
    taken: BTreeSet<String>,
    invented: usize,
}

impl Converter {
    fn convert(grammar: &Grammar, planted: Planted) -> Result<Grammar, Fault> {
        let taken: BTreeSet<String> = grammar.variables().map(str::to_owned).collect();
        let confuses = |name: &str| planted == Planted::TerminalTakenForVariable && taken.contains(name);
        let named = |symbol| match symbol {
            SymbolRef::Terminal(name) if !confuses(name) => Named::Terminal(name.to_owned()),
            SymbolRef::Terminal(name) | SymbolRef::Variable(name) => Named::Variable(name.to_owned()),
        };
        let rules: Vec<NamedRule> = grammar
            .rules()
            .map(|rule| NamedRule::new(rule.lhs(), Vec::from_iter(rule.rhs().map(named))))
            .collect();
        let start = if planted == Planted::FirstRuleIsStart { &rules[0].lhs } else { grammar.start() };
        let mut converter = Self { planted, start: start.to_owned(), rules, taken, invented: 0 };

        if planted != Planted::StartIsNotRenewed {
            let top = converter.fresh();
            converter.rules.push(NamedRule::new(&top, [Named::Variable(converter.start)]));
            converter.start = top;
        }
        if planted == Planted::UnitsBeforeEpsilon {
            converter.remove_units();
            converter.remove_epsilon();
        } else {
            converter.remove_epsilon();
            converter.remove_units();
        }
        converter.remove_useless();
        converter.split();
        converter.isolate_terminals();
        converter.finish()
    }

    fn fresh(&mut self) -> String {
        self.invented += 1;
        match self.planted {
            Planted::NewNamesAre(pattern) => pattern.replace('%', &self.invented.to_string()),
            Planted::NewNamesRunOut(count) => self.unused(format!("N{}", self.invented % count)),
            _ => {
                let name = self.unused(format!("N{}", self.invented));
                self.taken.insert(name.clone());
                name
            }
        }
    }

    fn unused(&self, mut name: String) -> String {
        while self.taken.contains(&name) {
            name.push('\'');
        }
        name
    }

    fn nullable(&self) -> BTreeSet<String> {
        let rounds = match self.planted {
            Planted::NullableInThreeRounds => 3,
            _ => self.rules.len(),
        };
        let mut nullable = BTreeSet::new();
        for _ in 0..rounds {
            let before = nullable.clone();
            for rule in &self.rules {
                let known = if self.planted == Planted::NullableInOneSweep { &nullable } else { &before };
                if rule.variables().filter(|&name| known.contains(name)).count() == rule.rhs.len() {
                    nullable.insert(rule.lhs.clone());
                }
            }
            if nullable == before || self.planted == Planted::NullableInOneSweep {
                break;
            }
        }
        nullable
    }

    fn remove_epsilon(&mut self) {
        let nullable = self.nullable();
        let mut rules = BTreeSet::new();
        for rule in &self.rules {
            let mut variants = BTreeSet::from([Vec::new()]);
            for symbol in &rule.rhs {
                let mut longer: BTreeSet<Vec<Named>> =
                    variants.iter().map(|variant| [variant, std::slice::from_ref(symbol)].concat()).collect();
                if matches!(symbol, Named::Variable(name) if nullable.contains(name)) {
                    longer.append(&mut variants);
                }
                variants = longer;
            }
            variants.retain(|variant| !variant.is_empty() && !self.overlooks(&rule.rhs, variant));
            rules.extend(variants.into_iter().map(|rhs| NamedRule::new(&rule.lhs, rhs)));
        }
        if nullable.contains(&self.start) {
            rules.insert(NamedRule::new(&self.start, []));
        }
        self.rules = rules.into_iter().collect();
    }

    fn overlooks(&self, rhs: &[Named], variant: &[Named]) -> bool {
        let count = |row: &[Named], symbol: &Named| row.iter().filter(|&other| other == symbol).count();
        match self.planted {
            Planted::AtMostTwoNullablesDropped => rhs.len() - variant.len() > 2,
            Planted::RepeatedNullableDroppedTogether => {
                variant.iter().any(|symbol| count(variant, symbol) != count(rhs, symbol))
            }
            _ => false,
        }
    }

    fn remove_units(&mut self) {
        let steps = if self.planted == Planted::UnitChainsOfThree { 3 } else { usize::MAX };
        let mut rules = BTreeSet::new();
        for lhs in self.rules.iter().map(|rule| &rule.lhs).collect::<BTreeSet<_>>() {
            let mut reached = BTreeSet::new();
            let mut newest = BTreeSet::from([lhs]);
            for step in 1..=steps {
                let units = self.rules.iter().filter(|rule| newest.contains(&rule.lhs));
                newest = units.filter_map(NamedRule::unit).filter(|name| !reached.contains(name)).collect();
                let closes_long_cycle = step >= 4 && newest.contains(lhs);
                assert!(!closes_long_cycle || self.planted != Planted::PanicsOnLongUnitCycle, "too deep");
                if newest.is_empty() {
                    break;
                }
                reached.extend(&newest);
            }
            reached.insert(lhs);
            let kept = self.rules.iter().filter(|rule| reached.contains(&rule.lhs) && rule.unit().is_none());
            rules.extend(kept.map(|rule| NamedRule::new(lhs, rule.rhs.clone())));
        }
        self.rules = rules.into_iter().collect();
    }

    fn remove_useless(&mut self) {
        if self.planted == Planted::ReachableBeforeProductive {
            self.remove_unreachable();
            self.remove_unproductive();
        } else {
            self.remove_unproductive();
            self.remove_unreachable();
        }
    }

    fn remove_unproductive(&mut self) {
        let mut productive = BTreeSet::new();
        let is_ready =
            |rule: &NamedRule, known: &BTreeSet<String>| rule.variables().all(|name| known.contains(name));
        while let Some(rule) =
            self.rules.iter().find(|rule| !productive.contains(&rule.lhs) && is_ready(rule, &productive))
        {
            productive.insert(rule.lhs.clone());
        }
        self.rules.retain(|rule| is_ready(rule, &productive));
    }

    fn remove_unreachable(&mut self) {
        let mut reached = BTreeSet::new();
        let mut waiting = vec![self.start.clone()];
        while let Some(name) = waiting.pop() {
            if reached.insert(name.clone()) {
                let own = self.rules.iter().filter(|rule| rule.lhs == name);
                waiting.extend(own.flat_map(NamedRule::variables).cloned());
            }
        }
        self.rules.retain(|rule| reached.contains(&rule.lhs));
    }

    fn split(&mut self) {
        let most_splits = if self.planted == Planted::SplitsOnlyThreeTimes { 3 } else { usize::MAX };
        for mut rule in std::mem::take(&mut self.rules) {
            for _ in 0..most_splits.min(rule.rhs.len().saturating_sub(2)) {
                let tail = match self.planted {
                    Planted::TailsSharedByFirstSymbol => {
                        self.unused(format!("{} from {:?}", rule.lhs, rule.rhs[1]))
                    }
                    _ => self.fresh(),
                };
                let first = rule.rhs.remove(0);
                self.rules.push(NamedRule::new(&rule.lhs, [first, Named::Variable(tail.clone())]));
                rule.lhs = tail;
            }
            self.rules.push(rule);
        }
    }

    fn isolate_terminals(&mut self) {
        for index in 0..self.rules.len() {
            for position in 0..self.rules[index].rhs.len() {
                let symbol = self.rules[index].rhs[position].clone();
                let Named::Terminal(text) = &symbol else { continue };
                if self.rules[index].rhs.len() == 1 {
                    continue;
                }
                let lexical = self.rules.iter().find(|rule| rule.rhs == [symbol.clone()]);
                let name = match (self.planted, lexical) {
                    (Planted::LexicalVariableReused, Some(rule)) => rule.lhs.clone(),
                    (Planted::PunctuationSharesAName, _) => {
                        self.unused(format!("for {}", text.replace(|c: char| !c.is_alphanumeric(), "_")))
                    }
                    _ => self.unused(format!("for {text}")),
                };
                self.rules[index].rhs[position] = Named::Variable(name.clone());
                self.rules.push(NamedRule::new(&name, [symbol]));
            }
        }
    }

    fn finish(self) -> Result<Grammar, Fault> {
        let symbol = |symbol: &Named| match symbol {
            Named::Terminal(name) => json!({"t": name}),
            Named::Variable(name) => json!({"n": name}),
        };
        let mut rules = Vec::new();
        for rule in self.rules.iter().collect::<BTreeSet<_>>() {
            rules.push(json!({"lhs": rule.lhs, "rhs": Vec::from_iter(rule.rhs.iter().map(symbol))}));
        }
        Ok(json!({"start": self.start, "rules": rules}).to_string().parse::<Grammar>()?)
    }
}

fn fuzz(options: FuzzOptions, planted: Planted) -> Verdict {
    let options = options.form(Form::Cnf).form(Form::NoUseless);
    options.transform(|grammar| Converter::convert(grammar, planted)).unwrap()
}

#[test]
fn a_right_converter_passes() {
    let verdict = fuzz(FuzzOptions::new().runs(200), Planted::Nothing);
    assert!(verdict.finding().is_none() && verdict.runs() == 200, "{verdict}");
}

#[test]
fn each_planted_fault_is_found_and_shrunk() {
    use FindingKind::{Crash, Form, Language};
    let cases = [
        (Planted::NullableInThreeRounds, Language, 5),
        (Planted::NullableInOneSweep, Language, 3),
        (Planted::RepeatedNullableDroppedTogether, Language, 3),
        (Planted::AtMostTwoNullablesDropped, Language, 3),
        (Planted::UnitChainsOfThree, Language, 5),
        (Planted::PanicsOnLongUnitCycle, Crash, 5),
        (Planted::UnitsBeforeEpsilon, Form, 3),
        (Planted::StartIsNotRenewed, Form, 2),
        (Planted::FirstRuleIsStart, Language, 2),
        (Planted::SplitsOnlyThreeTimes, Form, 1),
        (Planted::TailsSharedByFirstSymbol, Language, 3),
        (Planted::NewNamesAre("X%"), Language, 3),
        (Planted::NewNamesAre("C#CNF#%"), Language, 3),
        (Planted::NewNamesRunOut(10), Language, 3),
        (Planted::NewNamesRunOut(26), Language, 5),
        (Planted::PunctuationSharesAName, Language, 1),
        (Planted::TerminalTakenForVariable, Language, 1),
        (Planted::LexicalVariableReused, Language, 3),
        (Planted::ReachableBeforeProductive, Form, 3),
    ];
    for (planted, kind, most_rules) in cases {
        let verdict = fuzz(FuzzOptions::new(), planted);
        let finding = verdict.finding().unwrap_or_else(|| panic!("{planted:?} is not found"));
        assert_eq!(finding.kind(), kind, "{planted:?}: {verdict}");
        assert!(finding.grammar().unwrap().rules().len() <= most_rules, "{planted:?}: {verdict}");
    }
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let report = |threads| fuzz(FuzzOptions::new().seed(7).threads(threads), Planted::NewNamesAre("Q%"));
    assert_eq!(report(1).to_string(), report(5).to_string());
}

#[test]
fn a_grammar_that_comes_back_unchanged_passes_in_every_format() {
    for &format in Format::ALL {
        let verdict = FuzzOptions::new().runs(40).transform_text(format, |text| Ok(text.to_owned())).unwrap();
        assert!(verdict.finding().is_none(), "{format}: {verdict}");
    }
}

#[test]
fn a_given_form_survives_every_format() {
    for &format in Format::ALL {
        for form in [Form::Cnf, Form::NoUnit] {
            let options = FuzzOptions::new().runs(10).given(form).form(form);
            let verdict = options.transform_text(format, |text| Ok(text.to_owned())).unwrap();
            assert!(verdict.finding().is_none(), "{format}: {verdict}");
        }
    }
}

#[test]
fn an_answer_is_read_in_the_given_format_and_in_the_guessed_one() {
    // The first trial's grammar derives only `a`.
    let cases = [
        (Format::Nearley, "S -> N \"a\"\nN -> null", None),
        (Format::Nearley, "S -> 'a' N\nN -> ε", None),
        (Format::Gbnf, "S -> 'a'", None),
        (Format::Gbnf, "root ::= \"b\"", Some(FindingKind::Language)),
        (Format::Gbnf, "root ::= (\"a\"", Some(FindingKind::Unreadable)),
    ];
    for (format, answer, kind) in cases {
        let verdict = FuzzOptions::new().runs(1).transform_text(format, |_| Ok(answer.to_owned())).unwrap();
        assert_eq!(verdict.finding().map(|finding| finding.kind()), kind, "{answer}: {verdict}");
    }

    let only_json = FuzzOptions::new().read_output_with(ReadOptions::new().format(Format::Json));
    let verdict = only_json.transform_text(Format::Gbnf, |text| Ok(text.to_owned())).unwrap();
    assert_eq!(verdict.finding().unwrap().kind(), FindingKind::Unreadable);
}

#[test]
fn a_bare_name_without_rules_is_a_variable() {
    let with_dead_rule =
        |text: &str| Ok(format!("{text}{} -> no_rules 'a'\n", text.split(' ').next().unwrap()));
    let verdict = FuzzOptions::new().runs(10).transform_text(Format::Text, with_dead_rule).unwrap();
    assert!(verdict.finding().is_none(), "{verdict}");
}

#[test]
fn a_difference_is_seen_although_it_needs_a_long_sentence() {
    let adds_long_sentence =
        |text: &str| Ok(format!("{text}{} -> {}\n", text.split(' ').next().unwrap(), "'a' ".repeat(90)));
    let verdict = FuzzOptions::new().transform_text(Format::Text, adds_long_sentence).unwrap();
    let finding = verdict.finding().unwrap();
    assert_eq!((finding.sentence().unwrap().len(), finding.is_sentence_lost()), (90, false));
}

#[test]
fn each_form_is_broken_by_a_small_grammar() {
    let cases = [
        (Form::Cnf, "has neither one terminal nor two variables"),
        (Form::RightLinear, "has a variable before its last symbol"),
        (Form::NoUnit, "is a unit rule"),
        (Form::NoUseless, "takes part in no sentence"),
        (Form::NoLeftRecursion, "is left-recursive"),
        (Form::NoLong, "has more than two symbols"),
        (Form::Ll1, "is predicted by the same lookahead"),
    ];
    for (form, message) in cases {
        let verdict = FuzzOptions::new().form(form).transform(|grammar| Ok(grammar.clone())).unwrap();
        let finding = verdict.finding().unwrap();
        assert!(finding.message().contains(message), "{verdict}");
        assert!(finding.grammar().unwrap().rules().len() <= 3, "{verdict}");
    }
}

#[test]
fn given_forms_hold_of_every_grammar() {
    for form in [Form::Cnf, Form::Gnf, Form::NoEpsilon, Form::RightLinear, Form::NoLeftRecursion] {
        let largest = AtomicUsize::new(0);
        let verdict = FuzzOptions::new().runs(30).given(form).form(form).transform(|grammar| {
            largest.fetch_max(grammar.rules().len(), Ordering::Relaxed);
            Ok(grammar.clone())
        });
        assert!(verdict.unwrap().finding().is_none(), "{form}");
        assert!(largest.into_inner() >= 3, "{form}");
    }
}

#[test]
fn an_abort_and_a_cancellation_are_errors_and_no_findings() {
    let error = FuzzOptions::new().transform(|_| Err(Fault::abort("no such program"))).unwrap_err();
    assert_eq!((error.kind(), error.message()), (ErrorKind::Invalid, "no such program"));

    let cancel = Cancel::new();
    let error = FuzzOptions::new().budget(Budget::new().cancel_with(&cancel)).transform(|grammar| {
        cancel.cancel();
        Ok(grammar.clone())
    });
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Cancelled);
}
