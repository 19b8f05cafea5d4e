//! Where two trees of one input part, and why.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Node, Tree};
use crate::analysis::{nullable, unit_cycles};
use crate::base::prose::{abridged, code, visible};

use crate::grammar::{Rule, RuleId};

/// The kind of an ambiguity: the first of these that fits the place where two trees part.
/// It displays as its name in JSON, such as `symmetric-recursion`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// A variable derives itself.
    Cycle,
    /// The trees differ in which symbols are empty.
    Epsilon,
    /// `A → A … A`.
    SymmetricRecursion,
    /// `A → α | αβ`.
    DanglingAttachment,
    /// Two rules derive the same stretch.
    OverlappingAlternatives,
    /// One rule can cut the stretch in two ways.
    OverlappingSplit,
}

impl Cause {
    fn words(self) -> [&'static str; 3] {
        match self {
            Self::Cycle => [
                "cycle",
                "a variable derives itself, so a tree can go round any number of times",
                "remove the cycle: let no chain of unit rules and empty symbols lead back to where it began",
            ],
            Self::Epsilon => [
                "epsilon",
                "the trees differ only in which symbols are empty",
                "remove the ε-rules, or leave only one place where the empty word can stand",
            ],
            Self::SymmetricRecursion => [
                "symmetric-recursion",
                "a rule begins and ends with its own variable, so nothing says how to group",
                "let it branch to one side only, with one variable for each level of precedence, or declare `%left`",
            ],
            Self::DanglingAttachment => [
                "dangling-attachment",
                "one rule is the beginning of another, so the rest can attach to an inner or an outer one",
                "allow only closed forms before the optional part, so that it goes to the nearest",
            ],
            Self::OverlappingAlternatives => [
                "overlapping-alternatives",
                "two rules of one variable derive the same text",
                "narrow one of the two rules, so that they have no sentence in common",
            ],
            Self::OverlappingSplit => [
                "overlapping-split",
                "one rule can share the same text among its symbols in two ways",
                "fix the boundary: add a separator, or let only one of the neighbours take what both can",
            ],
        }
    }

    /// What goes wrong, in plain words.
    pub fn explanation(self) -> &'static str {
        self.words()[1]
    }

    /// What to do about it, in plain words.
    pub fn advice(self) -> &'static str {
        self.words()[2]
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.words()[0])
    }
}

impl Serialize for Cause {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// The first place, from the root down and from the left, at which two trees of one input part.
/// It displays as one sentence on the stretch, the variable and the competing rules.
#[derive(Clone, Copy, Debug)]
pub struct Difference<'a> {
    nodes: [Node<'a>; 2],
}

impl<'a> Difference<'a> {
    /// `None` if the trees are the same, or are not of one input.
    pub fn between(first: &'a Tree, second: &'a Tree) -> Option<Self> {
        let is_comparable = first.grammar().is(second.grammar()) && first.input() == second.input();
        let mut pairs = first.root().descendants().zip(second.root().descendants()).filter(|_| is_comparable);
        let lengths =
            |node: Node<'a>| node.children().map(|child| Some(child.span()).filter(|span| !span.is_empty()));
        pairs
            .find(|&(a, b)| a.rule_id() != b.rule_id() || !lengths(a).eq(lengths(b)))
            .map(|(a, b)| Self { nodes: [a, b] })
    }

    /// The node of each tree at that place. They have the same variable and the same text, but other
    /// rules or other splits.
    pub fn nodes(&self) -> [Node<'a>; 2] {
        self.nodes
    }

    /// The kind of ambiguity.
    pub fn cause(&self) -> Cause {
        let (grammar, [a, b]) = (self.nodes[0].tree().grammar(), self.nodes);
        let [first, second] = self.rules().map(|rule| &grammar.cfg()[rule]);

        if self.goes_round() {
            Cause::Cycle
        } else if a.span().is_empty() || self.differs_in_empty_symbols() {
            Cause::Epsilon
        } else if first.is_symmetric() || second.is_symmetric() {
            Cause::SymmetricRecursion
        } else if dangles(first, second) {
            Cause::DanglingAttachment
        } else if a.rule_id() != b.rule_id() {
            Cause::OverlappingAlternatives
        } else {
            Cause::OverlappingSplit
        }
    }

    pub(crate) fn rules(&self) -> [RuleId; 2] {
        self.nodes.map(|node| node.rule_id().expect("trees of one input have the same terminals"))
    }

    /// Whether either tree derives the variable from itself here, or is on its way to doing so.
    fn goes_round(&self) -> bool {
        let cfg = self.nodes[0].tree().grammar().cfg();
        let cycles = unit_cycles(cfg, &nullable(cfg));
        let component = |node: Node| node.symbol().var().map(|var| cycles.index(var.index()));
        let stays = |node: &Node| {
            node.children()
                .any(|child| child.text().len() == node.text().len() && component(child) == component(*node))
        };
        self.nodes.iter().any(stays)
    }

    /// Whether a symbol is empty in one tree and not in the other, or the rules differ only by empty symbols.
    fn differs_in_empty_symbols(&self) -> bool {
        let [a, b] = self.nodes;
        if a.rule_id() == b.rule_id() {
            return a.children().zip(b.children()).any(|(a, b)| a.span().is_empty() != b.span().is_empty());
        }
        let solid = |node: Node<'a>| {
            node.children()
                .filter(|child| !child.span().is_empty())
                .map(|child| (child.symbol(), child.span()))
        };
        solid(a).eq(solid(b))
    }

    /// The stretch as each tree groups it, such as `[a + a] + a`. Where that shows no difference,
    /// the groups have their variables' names.
    pub fn groupings(&self) -> [String; 2] {
        let plain = self.nodes.map(|node| grouping(node, false));
        if plain[0] == plain[1] { self.nodes.map(|node| grouping(node, true)) } else { plain }
    }
}

fn dangles(a: &Rule, b: &Rule) -> bool {
    let (short, long) = if a.rhs.len() < b.rhs.len() { (a, b) } else { (b, a) };
    short.rhs.len() < long.rhs.len() && !short.rhs.is_empty() && long.rhs.starts_with(&short.rhs)
}

/// A node's children in a row, with brackets around those that hold several terminals.
fn grouping(node: Node, with_names: bool) -> String {
    let part = |child: Node| {
        let text = visible(&abridged(child.text(), 40));
        let leaves = child.descendants().filter(|below| below.is_terminal()).take(2).count();
        match child.is_terminal() {
            false if with_names => {
                Some(format!("[{} {}]", child.name(), if leaves == 0 { "ε" } else { &text }))
            }
            _ if leaves > 1 => Some(format!("[{text}]")),
            _ => (leaves == 1).then_some(text),
        }
    };
    let parts: Vec<String> = node.children().filter_map(part).collect();
    if parts.is_empty() { "ε".to_owned() } else { abridged(&parts.join(" "), 400) }
}

impl fmt::Display for Difference<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (node, grammar) = (self.nodes[0], self.nodes[0].tree().grammar());
        let stretch = if node.span().is_empty() { "ε".to_owned() } else { code(node.text()) };
        let [first, second] = self.rules().map(|rule| code(&grammar.show_rule(&grammar.cfg()[rule])));
        write!(f, "{} derives {stretch} ", visible(node.name()))?;
        match first == second {
            true => write!(f, "by {first}, cut in two ways"),
            false => write!(f, "both by {first} and by {second}"),
        }
    }
}

impl Serialize for Difference<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(serde::Serialize)]
        struct Competitor {
            rule: String,
            line: Option<usize>,
        }
        let (node, mut map) = (self.nodes[0], serializer.serialize_map(None)?);
        let rule = |node: Node| {
            node.rule()
                .map(|rule| Competitor { rule: rule.to_string(), line: rule.location().map(|at| at.line()) })
        };
        map.serialize_entry("variable", node.name())?;
        map.serialize_entry("text", node.text())?;
        map.serialize_entry("span", &[node.span().start, node.span().end])?;
        map.serialize_entry("rules", &self.nodes.map(rule))?;
        map.serialize_entry("groupings", &self.groupings())?;
        map.serialize_entry("cause", &self.cause())?;
        map.end()
    }
}
