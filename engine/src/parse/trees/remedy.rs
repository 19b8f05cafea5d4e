//! Says what to do about one ambiguity, in the names of its grammar and within what its format can express.

use indexmap::IndexSet;

use super::cause::Cause;
use super::shape::{DanglingTail, are_copies, core, dangling_tail, filled_children, is_list, rule_of};
use crate::base::prose::{code, listed};
use crate::grammar::{Assoc, Grammar, Notation, Role, Rule, Symbol, TermId};
use crate::parse::flat::Node;

/// A remedy names this many terminals at most.
const MAX_NAMED: usize = 4;

/// The words that begin a declaration of precedence.
const DECLARATIONS: [&str; 4] = ["%left", "%right", "%nonassoc", "%precedence"];

const IGNORED_PRECEDENCE: &str = "honour the precedence that the file declares, which was ignored on request";

/// How a grammar's format lets it declare precedence.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PrecedenceMeans {
    /// It has `%left` and its kin.
    Levels,
    /// The order of a rule's alternatives counts, as in ANTLR.
    Order,
    /// It has none. In a text without quotes, a declaration would change how all the rules are read.
    Nothing,
}

impl PrecedenceMeans {
    fn of(grammar: &Grammar) -> Self {
        let is_quoted = grammar.model().style.notation == Notation::Quoted;
        match grammar.read_as() {
            "ANTLR" => Self::Order,
            "Bison" => Self::Levels,
            reading if is_quoted && reading.ends_with("style") => Self::Levels,
            _ if !grammar.model().levels.is_empty() => Self::Levels,
            _ => Self::Nothing,
        }
    }
}

/// The remedy for two nodes that differ by `cause`, as a clause without a full stop.
pub(super) fn remedy_for(nodes: [Node; 2], cause: Cause) -> String {
    let [a, b] = nodes;
    let adviser = Adviser { grammar: a.tree().grammar() };
    let are_operators = |prefix, postfix| rule_of(prefix).ends_open() && rule_of(postfix).begins_open();
    match cause {
        Cause::SymmetricRecursion if rule_of(a).is_symmetric() || rule_of(b).is_symmetric() => {
            adviser.for_operators(nodes)
        }
        Cause::SymmetricRecursion => adviser.for_operators([core(a), core(b)]),
        Cause::OverlappingAlternatives if are_copies(a, b) => {
            "this alternative is written twice, so delete one of its copies".to_owned()
        }
        Cause::OverlappingAlternatives if are_operators(a, b) || are_operators(b, a) => {
            adviser.for_operators(nodes)
        }
        Cause::DanglingAttachment => adviser.for_tail(&dangling_tail(nodes).expect("the tail is the cause")),
        Cause::Epsilon => adviser.for_empty_symbols(nodes),
        Cause::OverlappingAlternatives if is_list_of_lists(a, b) || is_list_of_lists(b, a) => {
            "this is a list of lists with nothing between them, so repeat at one of the two levels only"
                .to_owned()
        }
        _ => cause.advice().to_owned(),
    }
}

/// Whether `several` is a list of two or more items, and `one` a single such item that is a list itself.
fn is_list_of_lists(several: Node, one: Node) -> bool {
    let [item] = rule_of(one).rhs[..] else { return false };
    let list = several.symbol();
    let repeats_item = rule_of(several).rhs == [list, item] || rule_of(several).rhs == [item, list];
    let inner = core(one);
    repeats_item
        && (rule_of(inner).begins_open() || rule_of(inner).ends_open())
        && inner.children().len() == 2
}

struct Adviser<'a> {
    grammar: &'a Grammar,
}

impl Adviser<'_> {
    /// The remedy for two rules that compete for the operand between them.
    fn for_operators(&self, nodes: [Node; 2]) -> String {
        let layers = self.layers(nodes);
        let is_direct = nodes.iter().all(|&node| rule_of(node).begins_open() || rule_of(node).ends_open());
        match PrecedenceMeans::of(self.grammar) {
            _ if self.ignores_precedence() => format!("{IGNORED_PRECEDENCE}. Or {layers}"),
            PrecedenceMeans::Levels => self.by_levels(nodes, &layers),
            PrecedenceMeans::Order if !is_direct => format!(
                "write the operators as alternatives of one rule that calls itself, the tightest first. Or {layers}"
            ),
            PrecedenceMeans::Order | PrecedenceMeans::Nothing => layers,
        }
    }

    /// The remedy for such rules in a format that has `%left`. `layers` is the one that needs no declaration.
    fn by_levels(&self, nodes: [Node; 2], layers: &str) -> String {
        let has_levels = !self.grammar.model().levels.is_empty();
        let mut operators = IndexSet::new();
        for node in nodes {
            let Some(deciding) = self.deciding_terminals(node) else {
                if !has_levels {
                    return layers.to_owned();
                }
                let rule = code(&self.grammar.show_rule(rule_of(node)));
                let reason = format!(
                    "the declared precedence does not apply, because {rule} has no operator of its own"
                );
                return match rule_of(node).rhs[..] {
                    [_, Symbol::Var(_), _] => {
                        format!("{reason}. Write one alternative for each operator, or {layers}")
                    }
                    _ => format!("{reason}. So {layers}"),
                };
            };
            operators.extend(deciding);
        }

        let undeclared = self.undeclared(&operators);
        if !has_levels {
            let line = self.declaration("%left", &undeclared);
            return format!(
                "declare {line}, with a line for each level of precedence, the loosest first. Or {layers}"
            );
        }
        if !undeclared.is_empty() {
            return self.incomplete_levels(&undeclared);
        }
        if operators.iter().all(|&term| self.assoc(term) == Some(Assoc::Unspecified)) {
            return "`%precedence` does not say how the operators of one level group. Give that level an \
                    associativity in its place"
                .to_owned();
        }
        format!(
            "the declared precedence does not apply, because it leaves no single choice for these rules. So {layers}"
        )
    }

    /// The terminals whose levels decide how the rule of `node` groups: the one after an operand at its start,
    /// and the one that gives the rule its level if it ends in an operand. It is `None` if one is missing.
    fn deciding_terminals(&self, node: Node) -> Option<Vec<TermId>> {
        let rhs = &rule_of(node).rhs;
        let mut deciding = Vec::new();
        if let [Symbol::Var(_), next, ..] = rhs[..] {
            deciding.extend(self.operators_in(next)?);
        }
        if let [before @ .., Symbol::Var(_)] = &rhs[..] {
            match self.grammar.notes(node.rule_id()?).prec {
                Some(named) => deciding.push(named),
                None => deciding.extend(before.iter().rev().find_map(|&symbol| self.operators_in(symbol))?),
            }
        }
        if deciding.is_empty() { None } else { Some(deciding) }
    }

    /// The terminals of a symbol that is one terminal, or a group of them.
    fn operators_in(&self, symbol: Symbol) -> Option<Vec<TermId>> {
        match symbol {
            Symbol::Term(term) => Some(vec![term]),
            Symbol::Var(var) if self.grammar.variable(var).role == Role::Group => {
                let only_terminal = |rule: &Rule| if let [only] = rule.rhs[..] { only.term() } else { None };
                self.grammar.cfg().rules_of(var).map(|(_, rule)| only_terminal(rule)).collect()
            }
            Symbol::Var(_) => None,
        }
    }

    /// The remedy that every format allows: one variable for each level.
    fn layers(&self, nodes: [Node; 2]) -> String {
        let Some(rule) = nodes.into_iter().map(rule_of).find(|rule| rule.is_symmetric()) else {
            return "give each level of precedence a variable of its own, and let each rule branch to one side only"
                .to_owned();
        };
        let style = &self.grammar.model().style;
        let operand = self.new_name();
        let gap = if style.notation == Notation::Compact { "" } else { " " };
        let lhs = self.grammar.show_var(rule.lhs);
        let kept = self.grammar.show(&rule.rhs[..rule.rhs.len() - 1]);
        format!(
            "let the rule branch to one side only: write `{lhs} {} {kept}{gap}{operand} | {operand}`, and give the new \
             variable `{operand}` the alternatives that bind tighter",
            style.arrow
        )
    }

    /// A name for a new variable in the grammar's style, which no symbol has.
    fn new_name(&self) -> String {
        let style = &self.grammar.model().style;
        let stem = if style.notation == Notation::Compact { "T" } else { "operand" };
        let mut name = stem.to_owned();
        let mut number = 1;
        while self.grammar.variables().chain(self.grammar.terminals()).any(|taken| taken == name) {
            number += 1;
            name = format!("{stem}{number}");
        }
        if style.angled { format!("<{name}>") } else { name }
    }

    fn for_tail(&self, tail: &DanglingTail) -> String {
        let rest = code(&tail.taker.tree().input()[tail.first.span().start..tail.taker.span().end]);
        let rewrite = format!(
            "give the tail {rest} to the nearest rule: let only forms that cannot take it themselves stand before it"
        );
        if self.ignores_precedence() {
            return format!("{IGNORED_PRECEDENCE}. Or {rewrite}");
        }
        let Some(terms) = self.terminals_for_tail(tail) else { return rewrite };
        let undeclared = self.undeclared(&terms);
        if undeclared.len() == terms.len() {
            return format!("declare {}. Or {rewrite}", self.declaration("%right", &undeclared));
        }
        if undeclared.is_empty() {
            return format!("the declared precedence does not settle this. So {rewrite}");
        }
        format!("{}. Or {rewrite}", self.incomplete_levels(&undeclared))
    }

    /// The terminals whose levels settle a dangling tail, if levels can: the one that gives the shorter rule its
    /// level, and the first of the tail.
    fn terminals_for_tail(&self, tail: &DanglingTail) -> Option<IndexSet<TermId>> {
        let short = rule_of(tail.leaver);
        let long = rule_of(tail.taker);
        let is_written_out = long.rhs.len() > short.rhs.len() && long.rhs.starts_with(&short.rhs);
        // Only if the shorter rule is nested in itself is it the one that competes with shifting the tail.
        let is_nested = short.lhs == long.lhs
            && tail.taker.descendants().any(|node| node.rule_id() == tail.leaver.rule_id());
        if !is_written_out || !is_nested || PrecedenceMeans::of(self.grammar) != PrecedenceMeans::Levels {
            return None;
        }
        let last_terminal = short.rhs.iter().rev().find_map(|symbol| symbol.term());
        let of_rule = self.grammar.notes(tail.leaver.rule_id()?).prec.or(last_terminal)?;
        Some(IndexSet::from([of_rule, long.rhs[short.rhs.len()].term()?]))
    }

    fn for_empty_symbols(&self, [a, b]: [Node; 2]) -> String {
        if a.span().is_empty() {
            return format!("leave {} only one way to be empty", code(&self.grammar.show(&[a.symbol()])));
        }
        // If a list can stand in either of two places, then without ε-rules it can still be split between them.
        let is_empty_elsewhere = |list: &Node| {
            a.children().any(|child| child.span().is_empty() && child.symbol() == list.symbol())
        };
        if let Some(list) = filled_children(a).filter(is_empty_elsewhere).find(|&child| is_list(child)) {
            let name = code(&self.grammar.show(&[list.symbol()]));
            return format!("{name} is a list, so where nothing stands between two of them, keep only one");
        }
        let rules = if a.rule_id() == b.rule_id() { "this rule" } else { "these rules" };
        format!(
            "write {rules} out without ε-rules, with one alternative for each different row of symbols that is left"
        )
    }

    /// The remedy if there are levels, and these terminals have none.
    fn incomplete_levels(&self, undeclared: &[TermId]) -> String {
        let names = listed(self.spelled(undeclared).iter().map(|name| code(name)), "and", MAX_NAMED);
        format!(
            "the declared precedence does not apply, because it leaves out {names}. Add what is missing to a level"
        )
    }

    /// A line that puts these terminals on one level, in backticks. It is never shortened, since it is to be copied.
    fn declaration(&self, directive: &str, terms: &[TermId]) -> String {
        format!("`{directive} {}`", self.spelled(terms).join(" "))
    }

    /// Whether the file declares levels that reading was asked to ignore.
    fn ignores_precedence(&self) -> bool {
        let model = self.grammar.model();
        let mut lines = model.sources.iter().flat_map(|source| source.text.lines());
        PrecedenceMeans::of(self.grammar) == PrecedenceMeans::Levels
            && model.levels.is_empty()
            && lines
                .any(|line| line.split_whitespace().next().is_some_and(|word| DECLARATIONS.contains(&word)))
    }

    /// Those of `terms` that are on no level.
    fn undeclared(&self, terms: &IndexSet<TermId>) -> Vec<TermId> {
        terms.iter().copied().filter(|&term| self.assoc(term).is_none()).collect()
    }

    /// The associativity of the level that `term` has, if it has one.
    fn assoc(&self, term: TermId) -> Option<Assoc> {
        let levels = &self.grammar.model().levels;
        levels.iter().rfind(|level| level.terminals.contains(&term)).map(|level| level.assoc)
    }

    /// The terminals as a declaration writes them.
    fn spelled(&self, terms: &[TermId]) -> Vec<String> {
        let is_bison = self.grammar.read_as() == "Bison";
        let mut names = Vec::new();
        for &term in terms {
            let spelled = self.grammar.show(&[Symbol::Term(term)]);
            // Bison has single quotes only for one character.
            match spelled.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
                Some(text) if is_bison && self.grammar.terminal(term).name.chars().count() > 1 => {
                    names.push(format!("\"{text}\""))
                }
                _ => names.push(spelled),
            }
        }
        names
    }
}
