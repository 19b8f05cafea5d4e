//! Shows the tree of an example in the user's names.

use super::tree::{ExampleTree, SpineLink, WalkEvent};
use crate::check::conflict::{ConflictExample, PlacedRule};
use crate::grammar::{Cfg, Grammar, Symbol};

/// Describes the input of `tree`, and with `has_rival` also how the tree groups it.
///
/// The tree is over `cfg`. That has the rules of `grammar` under the same numbers, perhaps with a marker in
/// front, and further rules after them. What `grammar` lacks is not shown.
pub(super) fn describe(grammar: &Grammar, cfg: &Cfg, tree: &ExampleTree, has_rival: bool) -> ConflictExample {
    let sentence = tree.sentence();
    let point = tree.point_of_choice();
    let mut parts = Vec::new();
    if point > 0 {
        parts.push(grammar.show_sentence(&sentence[..point]));
    }
    parts.push("•".to_owned());
    if point < sentence.len() {
        parts.push(grammar.show_sentence(&sentence[point..]));
    }

    let is_own = |link: &SpineLink| link.item.rule.index() < grammar.cfg().rule_count();
    let own_spine: Vec<SpineLink> = tree.spine.iter().copied().filter(is_own).collect();
    let within = enclosing_link(tree, &own_spine);
    ConflictExample {
        sentence: sentence.iter().map(|&term| grammar.terminal(term).name.clone()).collect(),
        point_of_choice: point,
        text: parts.join(" "),
        within: within.map(|link| enclosing_item(grammar, cfg, tree, link)),
        tree: has_rival.then(|| grouping(grammar, tree, own_spine.first().copied(), within)),
    }
}

/// The rule around the action's own that shows why the action is possible here, if its own rule does not.
fn enclosing_link(tree: &ExampleTree, own_spine: &[SpineLink]) -> Option<SpineLink> {
    let (lowest, above) = own_spine.split_first()?;
    let has_lookahead = |link: &SpineLink| tree.nodes[link.node].span.end > tree.point_of_choice();
    if !has_lookahead(lowest) {
        return above.iter().copied().find(has_lookahead);
    }
    // A shift that begins a rule says nothing of what has been read.
    let begins_rule = lowest.node == tree.spine[0].node && lowest.item.position == 0;
    if begins_rule { above.iter().copied().find(|link| link.item.position > 0) } else { None }
}

/// The rule of `link`, with its dot at the point of choice.
fn enclosing_item(grammar: &Grammar, cfg: &Cfg, tree: &ExampleTree, link: SpineLink) -> PlacedRule {
    let id = link.item.rule;
    let rule = &grammar.cfg()[id];
    let markers = cfg[id].rhs.len() - rule.rhs.len();
    let child = tree.nodes[link.node].children[link.item.position as usize];
    let is_child_read = tree.nodes[child].span.end <= tree.point_of_choice();
    let position = link.item.position as usize + usize::from(is_child_read) - markers;
    PlacedRule::new(grammar, id, grammar.show_item(rule, position))
}

/// The part of the input that has two trees, with brackets around the nodes that tell this tree from the other:
/// `[S: i [S: i x] e x]`.
fn grouping(
    grammar: &Grammar,
    tree: &ExampleTree,
    lowest: Option<SpineLink>,
    within: Option<SpineLink>,
) -> String {
    let point = tree.point_of_choice();
    let top = tree.spine[tree.searched_links - 1].node;
    let mut bracketed = vec![top];
    if let Some(lowest) = lowest {
        bracketed.push(lowest.node);
        // The rules of an LL(1) conflict begin at one place, so only their parts can tell them apart.
        if lowest.node != tree.spine[0].node {
            bracketed.extend(&tree.nodes[lowest.node].children);
        }
    }
    if let Some(within) = within {
        bracketed.push(within.node);
        let children = &tree.nodes[within.node].children;
        bracketed.extend(children.iter().filter(|&&child| tree.nodes[child].span.contains(&point)));
    }
    let is_bracketed = |node: usize| {
        let var = tree.nodes[node].symbol.var();
        bracketed.contains(&node) && var.is_some_and(|var| var.index() < grammar.cfg().var_count())
    };

    let mut text = String::new();
    for event in tree.walk(top) {
        match event {
            WalkEvent::Enter(node) => {
                let symbol = tree.nodes[node].symbol;
                let start = tree.nodes[node].span.start;
                if is_bracketed(node) {
                    text += &format!(" [{}:", grammar.show(&[symbol]));
                } else if let Symbol::Term(_) = symbol
                    && start < tree.sentence().len()
                {
                    text += &format!(" {}", grammar.show(&[symbol]));
                }
            }
            WalkEvent::Leave(node) if is_bracketed(node) => {
                text += if tree.nodes[node].span.is_empty() { " ε]" } else { "]" };
            }
            WalkEvent::Leave(_) => {}
        }
    }
    text.trim_start().to_owned()
}
