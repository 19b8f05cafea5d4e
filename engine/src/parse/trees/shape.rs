//! Tells the [`Cause`] of an ambiguity from two nodes that derive one text from one variable in different ways.
//!
//! The tests look at the trees and not only at their two rules, because one shape can be written in many ways.
//! An `else` can be a second rule, an option, a variable of its own or a loop. In each case there is a tree in
//! which a child reaches to the end, and one in which that child stops early and its parent takes the tail.

use std::ops::Range;

use super::cause::Cause;
use crate::analysis::{nullable, reachable_from, unit_cycles};
use crate::grammar::{Grammar, LexerKind, Role, Rule, Symbol};
use crate::parse::flat::Node;

/// A test looks through this many nodes that only pass their text on to a child.
const MAX_CHAIN: usize = 32;

/// The first cause that fits.
pub(super) fn cause_of(nodes: [Node; 2]) -> Cause {
    let [a, b] = nodes;
    if differ_in_tokens(a, b) {
        Cause::OverlappingTokens
    } else if are_copies(a, b) {
        Cause::OverlappingAlternatives
    } else if enters_cycle(nodes) {
        Cause::Cycle
    } else if filled_children(a).map(extent).eq(filled_children(b).map(extent)) {
        // Removing the ε-rules takes the empty children out of a tree and changes nothing else. So it makes one
        // tree of the two exactly if they are equal without those.
        Cause::Epsilon
    } else if is_symmetric(a, b) || is_symmetric(b, a) {
        Cause::SymmetricRecursion
    } else if dangling_tail(nodes).is_some() {
        Cause::DanglingAttachment
    } else if a.rule_id() != b.rule_id() {
        Cause::OverlappingAlternatives
    } else {
        Cause::OverlappingSplit
    }
}

/// The rule of a node that is no terminal.
pub(super) fn rule_of<'a>(node: Node<'a>) -> &'a Rule {
    &node.tree().grammar().cfg()[node.rule_id().expect("the node is a variable")]
}

/// The children that have text.
pub(super) fn filled_children(node: Node<'_>) -> impl DoubleEndedIterator<Item = Node<'_>> {
    node.children().filter(|child| !child.span().is_empty())
}

/// The symbol and the span of a node, which is all that its parent sees of it.
fn extent(node: Node) -> (Symbol, Range<usize>) {
    (node.symbol(), node.span())
}

/// A node and the variables below it that have all of its text, from the top down.
fn chain(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let below = |&above: &_| {
        filled_children(above).find(|child| !child.is_terminal() && child.span() == above.span())
    };
    std::iter::successors(Some(node), below).take(MAX_CHAIN)
}

/// The first node, from `node` down, that does more than pass its text on to a variable.
pub(super) fn core(node: Node<'_>) -> Node<'_> {
    chain(node).last().unwrap_or(node)
}

/// Tells whether the dynamic lexer has given the two nodes different tokens.
fn differ_in_tokens(a: Node, b: Node) -> bool {
    let tokens = |node: Node<'_>| -> Vec<_> {
        node.descendants()
            .filter(|below| below.is_terminal() && !below.span().is_empty())
            .map(extent)
            .collect()
    };
    let lexicon = a.tree().grammar().lexicon();
    (lexicon.lexer_kind == LexerKind::Dynamic || lexicon.is_kind_guessed) && tokens(a) != tokens(b)
}

/// Tells whether the rules of the nodes are one alternative that is written twice. In a format that gives each
/// copy its own trees, reading keeps them apart by a mark at the end that derives only ε.
pub(super) fn are_copies(a: Node, b: Node) -> bool {
    let grammar = a.tree().grammar();
    a.rule_id() != b.rule_id() && unmarked(grammar, rule_of(a)) == unmarked(grammar, rule_of(b))
}

/// The right side of a rule without the mark of a copy, which is a fixed number of empty groups.
fn unmarked<'a>(grammar: &Grammar, rule: &'a Rule) -> &'a [Symbol] {
    if let [before @ .., Symbol::Var(last)] = &rule.rhs[..]
        && let Role::Repeat { body, min, max } = &grammar.variable(*last).role
        && let [Symbol::Var(group)] = body[..]
        && *max == Some(*min)
        && grammar.variable(group).is_operator()
        && grammar.cfg().rules_of(group).all(|(_, rule)| rule.rhs.is_empty())
    {
        return before;
    }
    &rule.rhs
}

/// Tells whether either node passes its whole text to a child that can derive the node's variable again.
fn enters_cycle(nodes: [Node; 2]) -> bool {
    let cfg = nodes[0].tree().grammar().cfg();
    let cycles = unit_cycles(cfg, &nullable(cfg));
    let cycle_of = |node: Node| node.symbol().var().map(|var| cycles.index(var.index()));
    for node in nodes {
        for child in node.children() {
            if child.text().len() == node.text().len() && cycle_of(child) == cycle_of(node) {
                return true;
            }
        }
    }
    false
}

/// Tells whether `node` applies `A → A … A`. That rule may also have a variable of its own, as in `A → B` and
/// `B → A … A`, provided that the `other` node has an operand at one of its ends too.
fn is_symmetric(node: Node, other: Node) -> bool {
    if rule_of(node).is_symmetric() {
        return true;
    }
    let rule = rule_of(core(node));
    let [Symbol::Var(operand), .., last] = rule.rhs[..] else { return false };
    let other_ends = [rule_of(core(other)).rhs.first(), rule_of(core(other)).rhs.last()];
    let cfg = node.tree().grammar().cfg();
    last == Symbol::Var(operand)
        && other_ends.contains(&Some(&last))
        && reachable_from(cfg, operand, |rule| rule.unit().is_some()).contains(rule.lhs)
}

/// An optional tail that one tree gives to an outer node, and the other to a node inside it.
pub(super) struct DanglingTail<'a> {
    /// The node that takes the tail in one tree.
    pub(super) taker: Node<'a>,
    /// The node of the other tree that leaves the tail to a child.
    pub(super) leaver: Node<'a>,
    /// The first child of `taker` that belongs to the tail.
    pub(super) first: Node<'a>,
}

/// Finds the tail, if that is what the nodes differ in.
pub(super) fn dangling_tail<'a>([a, b]: [Node<'a>; 2]) -> Option<DanglingTail<'a>> {
    for one in chain(a) {
        for other in chain(b) {
            for (taker, leaver) in [(one, other), (other, one)] {
                if let Some(first) = tail_of_rule(taker, leaver).or_else(|| tail_of_loop(taker, leaver)) {
                    return Some(DanglingTail { taker, leaver, first });
                }
            }
        }
    }
    None
}

/// The first child of the tail, if `taker` has the symbols of `leaver` and then some more.
fn tail_of_rule<'a>(taker: Node<'a>, leaver: Node<'a>) -> Option<Node<'a>> {
    let mut long: Vec<Node> = filled_children(taker).collect();
    let mut short: Vec<Node> = filled_children(leaver).collect();
    // What closes both alike, such as a bracket, is no part of the tail.
    while !long.is_empty() && long.last().copied().map(extent) == short.last().copied().map(extent) {
        long.pop();
        short.pop();
    }
    let agree = |length: usize| long.iter().zip(&short).take(length).all(|(a, b)| a.symbol() == b.symbol());
    let parting = long.iter().zip(&short).position(|(a, b)| a.span() != b.span())?;
    if long.len() > short.len() && agree(short.len()) {
        return Some(long[short.len()]);
    }

    // Both may have a tail, if the inner node is of the same rule and takes a part of it. That is so with a loop.
    let inner = short[parting];
    let is_nested = taker.rule_id() == leaver.rule_id()
        && agree(parting + 1)
        && inner.span().end > long[parting].span().end
        && right_edge(inner).any(|node| node.rule_id() == leaver.rule_id());
    let first = *long.get(parting + 1)?;
    if is_nested && (first.is_repetition() || is_list(first) || is_optional(first)) {
        Some(first)
    } else {
        None
    }
}

/// The first child of the tail, if a rule `A → A β` adds that tail to an `A` that is derived as `leaver` is. The
/// rule of `leaver` must end in another variable that leads back to `A`: with `A` itself, the two would be a prefix
/// and a postfix operator.
fn tail_of_loop<'a>(taker: Node<'a>, leaver: Node<'a>) -> Option<Node<'a>> {
    let mut children = filled_children(taker);
    let head = children.next()?;
    let is_loop = rule_of(taker).begins_open() && head.rule_id() == leaver.rule_id();
    let is_operator = rule_of(leaver).ends_open() || rule_of(leaver).begins_open();
    let is_nested = right_edge(leaver).skip(1).any(|node| node.symbol() == leaver.symbol());
    if is_loop && is_nested && !is_operator { children.next() } else { None }
}

/// A node, its last child that has text, that one's last such child, and so on.
fn right_edge(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    std::iter::successors(Some(node), |&above| filled_children(above).next_back())
}

/// Tells whether the node's variable has a rule that begins or ends with that variable.
pub(super) fn is_list(node: Node) -> bool {
    let Some(var) = node.symbol().var() else { return false };
    node.tree().grammar().cfg().rules_of(var).any(|(_, rule)| rule.begins_open() || rule.ends_open())
}

/// Tells whether the node's variable has an ε-rule.
fn is_optional(node: Node) -> bool {
    let Some(var) = node.symbol().var() else { return false };
    node.tree().grammar().cfg().rules_of(var).any(|(_, rule)| rule.rhs.is_empty())
}
