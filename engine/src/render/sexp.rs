//! Writes a tree as an s-expression, however deep it is.

use crate::grammar::{Role, TermKind};
use crate::parse::{Node, Tree};

/// What the walk has yet to write.
enum SexpStep<'a> {
    Node(Node<'a>),
    Close,
}

impl Tree {
    /// Returns the tree on one line, as `(variable child …)`. A terminal is its text, as a JSON string.
    ///
    /// The nodes of EBNF operators and the end of the input are left out. A terminal that was
    /// [inserted](Node::is_inserted) is `(%inserted "name")`.
    ///
    /// ```
    /// let parser = gramlab::Parser::new(&"list -> item (',' item)*\nitem -> 'a' | 'b'".parse()?)?;
    /// assert_eq!(parser.first("a, b")?.to_sexp(), r#"(list (item "a") "," (item "b"))"#);
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    pub fn to_sexp(&self) -> String {
        let mut text = String::new();
        let mut steps = vec![SexpStep::Node(self.root())];
        while let Some(step) = steps.pop() {
            let SexpStep::Node(node) = step else {
                text.push(')');
                continue;
            };
            match node.role() {
                None if is_end(node) => continue,
                None if node.is_inserted() => {
                    text.push_str(&format!(" (%inserted {})", quoted(node.name())));
                    continue;
                }
                // The letters of a mended string are written one by one, to show which were inserted.
                Some(Role::Word { .. }) if node.descendants().any(Node::is_inserted) => {}
                // A string that the grammar spells out in characters is one leaf for a reader.
                None | Some(Role::Word { .. }) => {
                    text.push(' ');
                    text.push_str(&quoted(node.text()));
                    continue;
                }
                Some(Role::Named) => {
                    text.push_str(if text.is_empty() { "(" } else { " (" });
                    push_name(node.name(), &mut text);
                    steps.push(SexpStep::Close);
                }
                // An operator gives way to its children.
                Some(_) => {}
            }
            steps.extend(node.children().rev().map(SexpStep::Node));
        }
        text
    }
}

fn is_end(node: Node) -> bool {
    node.symbol().term().is_some_and(|term| node.tree().grammar().terminal(term).kind == TermKind::End)
}

/// Writes the name of a variable, in quotes if it would not be read as one word.
fn push_name(name: &str, text: &mut String) {
    if name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-')) {
        text.push_str(name);
    } else {
        text.push_str(&quoted(name));
    }
}

fn quoted(text: &str) -> String {
    serde_json::to_string(text).expect("a string can be written as JSON")
}
