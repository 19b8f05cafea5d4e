//! Which of a variable's rules people would rather see, by the look of their terminals.
//!
//! SQL lets a table be called `x`, `'x'` or any of 150 keywords. If each were as likely, no statement could be
//! read. So a name is likelier than a string, and far likelier than all those keywords together. Control
//! characters are rare wherever there is another way.

use super::rules::UsableRules;
use super::shapes::RuleShape;
use crate::analysis::productive;
use crate::grammar::{Rule, Symbol, TermId, VarId};

// The usual weight of a rule is 1.
const UNPRINTABLE_WEIGHT: f64 = 0.005;
const VALUE_WEIGHT: f64 = 2.0;
/// The weight of a string where a name could stand.
const STRING_WEIGHT: f64 = 0.4;
/// Beside a value, this many keywords are values too, as `true` and `null` are. Together they weigh this much.
const MAX_VALUE_KEYWORDS: usize = 3;
const VALUE_KEYWORDS_WEIGHT: f64 = 2.0;
/// More keywords than that are words that may serve as names. Together they weigh this much.
const NAME_KEYWORDS_WEIGHT: f64 = 0.15;

/// The sentences of one terminal that closing rules lead to.
#[derive(Clone, Copy, Debug, Default)]
struct LoneTerminals {
    has_name: bool,
    has_string: bool,
    has_number: bool,
    keywords: usize,
}

impl LoneTerminals {
    fn of_terminal(rules: &UsableRules, term: TermId) -> Self {
        let sample = rules.sample(term);
        let is_word = sample.word.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let is_quoted = sample.word.ends_with(['"', '\'', '`', ']']);
        Self {
            has_name: sample.is_value && is_word && !is_quoted,
            has_string: sample.is_value && is_quoted,
            has_number: sample.is_value && !is_word && !is_quoted,
            keywords: usize::from(!sample.is_value && is_word),
        }
    }

    fn add(&mut self, other: Self) {
        self.has_name |= other.has_name;
        self.has_string |= other.has_string;
        self.has_number |= other.has_number;
        self.keywords = self.keywords.saturating_add(other.keywords);
    }

    fn has_value(self) -> bool {
        self.has_name || self.has_string || self.has_number
    }
}

/// The weight of each rule among its siblings. In `order`, each variable comes after those of its closing rules.
pub(super) fn tastes(
    rules: &UsableRules,
    order: &[VarId],
    shapes: &[RuleShape],
    is_printable: &[bool],
) -> Vec<f64> {
    let cfg = rules.cfg();
    let mut of_vars = vec![LoneTerminals::default(); cfg.var_count()];
    let mut of_rules = vec![LoneTerminals::default(); cfg.rule_count()];
    for &var in order.iter().filter(|&&var| rules.shortest.of(Symbol::Var(var)) == Some(1)) {
        for (id, rule) in cfg.rules_of(var).filter(|(id, _)| shapes[id.index()].closes()) {
            for &symbol in &rule.rhs {
                of_rules[id.index()].add(match symbol {
                    Symbol::Term(term) => LoneTerminals::of_terminal(rules, term),
                    Symbol::Var(child) => of_vars[child.index()],
                });
            }
            of_vars[var.index()].add(of_rules[id.index()]);
        }
    }

    let mut tastes = Vec::with_capacity(cfg.rule_count());
    for (id, rule) in cfg.rules() {
        let taste = taste(of_rules[id.index()], of_vars[rule.lhs.index()]);
        tastes.push(if is_printable[id.index()] { taste } else { UNPRINTABLE_WEIGHT * taste });
    }
    tastes
}

/// The weight of a rule that leads to `own`, where all the rules of its variable lead to `all`.
fn taste(own: LoneTerminals, all: LoneTerminals) -> f64 {
    if own.has_value() {
        let is_passed_over = all.has_name && !own.has_name && !own.has_number;
        if is_passed_over { STRING_WEIGHT } else { VALUE_WEIGHT }
    } else if own.keywords > 0 && all.has_value() {
        let are_values = all.keywords <= MAX_VALUE_KEYWORDS || !all.has_name;
        let together = if are_values { VALUE_KEYWORDS_WEIGHT } else { NAME_KEYWORDS_WEIGHT };
        together * own.keywords as f64 / all.keywords as f64
    } else {
        1.0
    }
}

/// For each rule, whether it derives a sentence whose text is printable. What no sentence of the grammar can
/// do without is not held against a rule, such as the line breaks of a language of lines.
pub(super) fn printable_rules(rules: &UsableRules, is_over_chars: bool) -> Vec<bool> {
    let cfg = rules.cfg();
    for are_breaks_usual in [false, true] {
        // A class such as "any other character" brings in all of Unicode, but a word is meant as it is written.
        let is_usual = |c: char| match c {
            '\n' | '\r' => are_breaks_usual,
            _ => !c.is_control() && (c.is_ascii() || !is_over_chars),
        };
        let has_usual_terminals = |rule: &Rule| {
            let mut terms = rule.rhs.iter().filter_map(|symbol| symbol.term());
            terms.all(|term| rules.sample(term).word.chars().all(is_usual))
        };
        let mut usual_rules = cfg.to_rules();
        usual_rules.retain(has_usual_terminals);
        let printable_vars = productive(&cfg.with_rules(usual_rules));
        if printable_vars.contains(cfg.start()) {
            return cfg
                .rules()
                .map(|(_, rule)| has_usual_terminals(rule) && printable_vars.covers(rule))
                .collect();
        }
    }
    vec![true; cfg.rule_count()]
}
