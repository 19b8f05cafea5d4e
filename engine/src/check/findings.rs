//! Finds the faults of a grammar, and the shapes of rule that invite ambiguity, each with its place.
//!
//! The faults are facts: a variable is useless, cyclic or left-recursive. The shapes are only hints, which
//! take one look at the rules. To find an ambiguous sentence is the job of the `ambiguity` module.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::lost::LostSentence;
use super::short_forms::ShortForms;
use crate::analysis::{
    Components, First, left_recursion, productive, reachable, rules_with_level, unit_cycles, useful_rules,
};
use crate::base::prose::code;
use crate::base::{Diagnostic, Meter, Result, Span};
use crate::grammar::{Cfg, Grammar, RuleId, Symbol, VarId};

/// What a finding is about. The gravest kinds come first, and a report lists them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
enum FindingKind {
    /// A variable derives no sentence.
    Unproductive,
    /// No derivation of a sentence comes to a variable.
    Unreachable,
    /// A variable derives itself, with nothing around it.
    Cycle,
    /// The rules derive a sentence that precedence leaves no tree of.
    LostSentence,
    /// There are two ways to leave something empty.
    Epsilon,
    /// A rule begins and ends with its own variable, as `E → E+E` does.
    SymmetricRecursion,
    /// An optional tail can belong to an inner or an outer rule, as an `else` can.
    DanglingAttachment,
    /// A variable can begin with itself, which only a top-down parser minds.
    LeftRecursion,
}

/// One fault or doubtful shape.
#[derive(Clone, Debug)]
pub(super) struct GrammarFinding {
    kind: FindingKind,
    /// The name of the variable that it concerns.
    variable: String,
    /// The terminals of the sentence that it shows, if it shows one.
    sentence: Option<Vec<String>>,
    pub(super) warning: Diagnostic,
}

impl Serialize for GrammarFinding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("kind", &self.kind)?;
        map.serialize_entry("variable", &self.variable)?;
        if let Some(sentence) = &self.sentence {
            map.serialize_entry("sentence", sentence)?;
        }
        map.serialize_entry("message", self.warning.message())?;
        if let Some(location) = self.warning.location() {
            location.add_to(&mut map)?;
        }
        map.end()
    }
}

/// All findings on a grammar, the gravest first.
pub(super) fn find(grammar: &Grammar, lost: Vec<LostSentence>, meter: &Meter) -> Result<Vec<GrammarFinding>> {
    let cfg = grammar.cfg();
    let mut inspector = GrammarInspector {
        grammar,
        first: First::new(cfg, meter)?,
        has_level: rules_with_level(grammar),
        endings: ending_components(cfg),
        findings: Vec::new(),
    };
    inspector.useless_variables();
    inspector.recursive_variables();

    // A useless rule is in no tree, so its shape does no harm.
    let is_useful = useful_rules(cfg);
    let mut forms = ShortForms::new(cfg);
    for var in cfg.left_sides() {
        meter.time()?;
        let rules: Vec<RuleId> =
            cfg.rule_ids(var).iter().copied().filter(|id| is_useful[id.index()]).collect();
        inspector.competing_empty_rules(&rules);
        inspector.competing_empty_neighbours(&rules, &mut forms);
        inspector.symmetric_recursion(&rules);
        inspector.dangling_attachment(var, rules);
    }

    let mut findings = inspector.findings;
    for LostSentence { sentence, variable, warning } in lost {
        let names = sentence.iter().map(|&term| grammar.terminal(term).name.clone()).collect();
        findings.push(GrammarFinding {
            kind: FindingKind::LostSentence,
            variable,
            sentence: Some(names),
            warning,
        });
    }
    findings.sort_by_key(|finding| finding.kind);
    Ok(findings)
}

/// The components of the graph that has an edge from `A` to `B` for each rule `A → α B`. Two variables
/// are in one component if each can end with the other.
fn ending_components(cfg: &Cfg) -> Components {
    let mut edges = Vec::new();
    for (_, rule) in cfg.rules() {
        if let Some(Symbol::Var(last)) = rule.rhs.last() {
            edges.push((rule.lhs.raw(), last.raw()));
        }
    }
    Components::new(cfg.var_count(), &edges)
}

/// Collects the findings. Each of its checks adds those of one kind, or of two related kinds.
struct GrammarInspector<'a> {
    grammar: &'a Grammar,
    first: First,
    /// For each rule, whether it has a declared level of precedence.
    has_level: Vec<bool>,
    /// The result of [`ending_components`].
    endings: Components,
    findings: Vec<GrammarFinding>,
}

impl GrammarInspector<'_> {
    /// Reports the named variables that are in no tree. An EBNF operator is useless only because of a
    /// named variable inside or around it, so it is left out.
    fn useless_variables(&mut self) {
        let cfg = self.grammar.cfg();
        let productive = productive(cfg);
        let reached_by_any_rule = reachable(cfg, |_| true);
        let reached_by_productive_rules = reachable(cfg, |rule| productive.covers(rule));
        for var in cfg.vars() {
            if self.grammar.variable(var).is_operator() {
                continue;
            }
            let (kind, reason) = if cfg.rule_ids(var).is_empty() {
                (FindingKind::Unproductive, "it has no rules")
            } else if !productive.contains(var) {
                (FindingKind::Unproductive, "it derives no sentence")
            } else if !reached_by_any_rule.contains(var) {
                (FindingKind::Unreachable, "the start symbol does not lead to it")
            } else if !reached_by_productive_rules.contains(var) {
                (FindingKind::Unreachable, "only rules that derive no sentence lead to it")
            } else {
                continue;
            };
            self.report_variable(kind, var, &format!("is useless: {reason}"));
        }
    }

    /// Reports the cyclic and the left-recursive variables.
    fn recursive_variables(&mut self) {
        let cfg = self.grammar.cfg();
        let cycles = unit_cycles(cfg, &self.first.nullable);
        let left_recursion = left_recursion(cfg, &self.first.nullable);
        for var in cfg.vars() {
            if cycles.is_cyclic(var.index()) {
                let fault = "is cyclic: it derives itself, so what it derives has infinitely many trees";
                self.report_variable(FindingKind::Cycle, var, fault);
            }
            // The rules behind `X*` are left-recursive, but the user did not write those.
            if left_recursion.is_cyclic(var.index()) && !self.grammar.variable(var).is_operator() {
                self.report_variable(FindingKind::LeftRecursion, var, "is left-recursive");
            }
        }
    }

    /// Reports the first two of a variable's `rules` that both derive ε.
    fn competing_empty_rules(&mut self, rules: &[RuleId]) {
        let cfg = self.grammar.cfg();
        let mut nullable_rules = rules.iter().filter(|&&id| self.first.nullable.has_all(&cfg[id].rhs));
        let Some(&first) = nullable_rules.next() else { return };
        let Some(&second) = nullable_rules.next() else { return };
        let message =
            format!("ε-rules compete: {} and {} both derive ε", self.shown(first), self.shown(second));
        self.report_rule(FindingKind::Epsilon, second, message);
    }

    /// Reports rules like `S → AA` with `A → a | ε`, in which either `A` may take a lone `a`.
    fn competing_empty_neighbours(&mut self, rules: &[RuleId], forms: &mut ShortForms) {
        for &id in rules {
            let rhs = &self.grammar.cfg()[id].rhs;
            let mut both_nullable = rhs.windows(2).filter(|pair| self.first.nullable.has_all(pair));
            if both_nullable.any(|pair| forms.share_a_sentence(pair[0], pair[1])) {
                let rule = self.shown(id);
                let message =
                    format!("ε-rules compete: in {rule}, either of two neighbours may be the empty one");
                self.report_rule(FindingKind::Epsilon, id, message);
            }
        }
    }

    /// Reports the rules `A → A … A` that have no precedence to say how they group.
    fn symmetric_recursion(&mut self, rules: &[RuleId]) {
        for &id in rules {
            if self.grammar.cfg()[id].is_symmetric() && !self.has_precedence(id) {
                let rule = self.shown(id);
                let message = format!("symmetric recursion: {rule} can group to the left or to the right");
                self.report_rule(FindingKind::SymmetricRecursion, id, message);
            }
        }
    }

    /// Reports `A → α | α β` where `α` can end with an `A`, which could take the tail `β` just as well.
    fn dangling_attachment(&mut self, var: VarId, mut rules: Vec<RuleId>) {
        let cfg = self.grammar.cfg();
        // In dictionary order, if any rule extends a given one, then the very next rule does.
        rules.sort_by_key(|&id| &cfg[id].rhs);
        for pair in rules.windows(2) {
            let short = pair[0];
            let long = pair[1];
            let Some(tail) = cfg[long].rhs.strip_prefix(cfg[short].rhs.as_slice()) else { continue };
            let Some(&Symbol::Var(last)) = cfg[short].rhs.last() else { continue };
            if !tail.is_empty() && self.endings.joins(last, var) && !self.has_precedence(short) {
                let tail = code(&self.grammar.show(tail));
                let rule = self.shown(short);
                let message =
                    format!("dangling attachment: {tail} can belong to an inner or an outer {rule}");
                self.report_rule(FindingKind::DanglingAttachment, long, message);
            }
        }
    }

    /// Whether a rule has a precedence, in Bison's way or in ANTLR's.
    fn has_precedence(&self, id: RuleId) -> bool {
        self.has_level[id.index()] || self.grammar.notes(id).rank.is_some()
    }

    /// A rule as a message quotes it.
    fn shown(&self, id: RuleId) -> String {
        code(&self.grammar.show_rule(&self.grammar.cfg()[id]))
    }

    /// Adds a finding whose message is the variable's name followed by `fault`.
    fn report_variable(&mut self, kind: FindingKind, var: VarId, fault: &str) {
        let message = format!("{} {fault}", code(&self.grammar.show_var(var)));
        self.report(kind, var, None, message);
    }

    fn report_rule(&mut self, kind: FindingKind, id: RuleId, message: String) {
        self.report(kind, self.grammar.cfg()[id].lhs, self.grammar.notes(id).span, message);
    }

    /// Adds a finding at `span`, or without one at the place where `var` is defined.
    fn report(&mut self, kind: FindingKind, var: VarId, span: Option<Span>, message: String) {
        let location = self.grammar.locate(span.or(self.grammar.variable(var).span));
        self.findings.push(GrammarFinding {
            kind,
            variable: self.grammar.name(Symbol::Var(var)).to_owned(),
            sentence: None,
            warning: Diagnostic::warning(message).at(location),
        });
    }
}
