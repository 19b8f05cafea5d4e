//! Finds where two trees of one input part.
//!
//! Both trees are walked in step, each node before its children. As long as the nodes apply the same rule
//! with the same splits, their children match in symbol and span. So the first pair that differs still has
//! one variable over one text, and is derived in two ways: it is an ambiguity in itself.

use std::fmt;
use std::ops::Range;

use super::cause::Cause;
use super::remedy::remedy_for;
use super::shape::cause_of;
use crate::base::prose::{abridged, code, visible};
use crate::grammar::{Grammar, RuleId};
use crate::parse::flat::{Node, Tree};

/// The characters that a grouping shows of one child.
const MAX_GROUP_CHARS: usize = 40;

/// The characters of a whole grouping.
const MAX_GROUPING_CHARS: usize = 400;

/// The first place, from the root down and from the left, at which two trees of one input part.
///
/// It displays as one sentence that names the variable, its text and the competing rules.
#[derive(Clone, Copy, Debug)]
pub struct Difference<'a> {
    nodes: [Node<'a>; 2],
}

impl<'a> Difference<'a> {
    /// Compares two trees. Returns `None` if they are the same, or are not of one grammar and one input.
    pub fn between(first: &'a Tree, second: &'a Tree) -> Option<Self> {
        if !first.grammar().is(second.grammar()) || first.input() != second.input() {
            return None;
        }
        for (a, b) in first.root().descendants().zip(second.root().descendants()) {
            if a.rule_id() != b.rule_id() || !child_spans(a).eq(child_spans(b)) {
                return Some(Self { nodes: [a, b] });
            }
        }
        None
    }

    /// Returns the node of each tree at that place. The two have the same variable and the same text, but
    /// different rules or different splits.
    pub fn nodes(&self) -> [Node<'a>; 2] {
        self.nodes
    }

    /// Returns the kind of the ambiguity.
    pub fn cause(&self) -> Cause {
        cause_of(self.nodes)
    }

    /// Says what to do about the ambiguity, as a clause without a full stop. Unlike [`Cause::advice`], it speaks
    /// of this grammar's own rules, knows which precedence is declared, and keeps to what the format can express.
    pub fn remedy(&self) -> String {
        remedy_for(self.nodes, self.cause())
    }

    /// Returns the text as each tree groups it, such as `[a + a] + a`. If that would look the same for both
    /// trees, each group also has the name of its variable.
    pub fn groupings(&self) -> [String; 2] {
        let plain = self.nodes.map(|node| grouping(node, plain_group));
        if plain[0] != plain[1] {
            return plain;
        }
        self.nodes.map(|node| grouping(node, named_group))
    }

    /// Returns the rule that each tree applies at that place.
    pub(crate) fn rules(&self) -> [RuleId; 2] {
        self.nodes.map(|node| node.rule_id().expect("trees of one input have the same terminals"))
    }

    fn grammar(&self) -> &'a Grammar {
        self.nodes[0].tree().grammar()
    }
}

/// Returns the span of each child. An empty child gives `None`, since its exact place does not matter.
fn child_spans(node: Node) -> impl Iterator<Item = Option<Range<usize>>> {
    node.children().map(|child| if child.span().is_empty() { None } else { Some(child.span()) })
}

/// Shows the children of a node in a row, each as `show_child` does.
fn grouping(node: Node, show_child: fn(Node) -> Option<String>) -> String {
    let groups: Vec<String> = node.children().filter_map(show_child).collect();
    if groups.is_empty() { "ε".to_owned() } else { abridged(&groups.join(" "), MAX_GROUPING_CHARS) }
}

/// Shows the text of a node, in brackets if it has several terminals. A node with none is not shown.
fn plain_group(node: Node) -> Option<String> {
    let terminals = node.descendants().filter(|below| below.is_terminal());
    match terminals.take(2).count() {
        0 => None,
        1 => Some(short_text(node)),
        _ => Some(format!("[{}]", short_text(node))),
    }
}

/// Shows a variable as `[name text]`, and a terminal as its text.
fn named_group(node: Node) -> Option<String> {
    if node.is_terminal() {
        return Some(short_text(node));
    }
    let text = if node.descendants().any(Node::is_terminal) { short_text(node) } else { "ε".to_owned() };
    Some(format!("[{} {text}]", visible(node.name())))
}

fn short_text(node: Node) -> String {
    visible(&abridged(node.text(), MAX_GROUP_CHARS))
}

impl fmt::Display for Difference<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let node = self.nodes[0];
        let text = if node.span().is_empty() { "ε".to_owned() } else { code(node.text()) };
        write!(f, "{} derives {text} ", visible(node.name()))?;

        let grammar = self.grammar();
        let [first, second] = self.rules().map(|rule| code(&grammar.show_rule(&grammar.cfg()[rule])));
        if first == second {
            write!(f, "by {first}, split in two ways")
        } else {
            write!(f, "both by {first} and by {second}")
        }
    }
}

#[cfg(feature = "build")]
mod json {
    use serde::{Serialize, Serializer};

    use super::{Cause, Difference, Node};

    #[derive(Serialize)]
    struct DifferenceJson<'a> {
        variable: &'a str,
        text: &'a str,
        span: [usize; 2],
        rules: [Option<CompetingRuleJson>; 2],
        groupings: [String; 2],
        cause: Cause,
    }

    #[derive(Serialize)]
    struct CompetingRuleJson {
        rule: String,
        line: Option<usize>,
    }

    impl CompetingRuleJson {
        fn of(node: Node) -> Option<Self> {
            let rule = node.rule()?;
            Some(Self { rule: rule.to_string(), line: rule.location().map(|location| location.line()) })
        }
    }

    impl Serialize for Difference<'_> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let node = self.nodes[0];
            let json = DifferenceJson {
                variable: node.name(),
                text: node.text(),
                span: [node.span().start, node.span().end],
                rules: self.nodes.map(CompetingRuleJson::of),
                groupings: self.groupings(),
                cause: self.cause(),
            };
            json.serialize(serializer)
        }
    }
}
