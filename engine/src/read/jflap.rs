//! Reads JFLAP's `.jff` files, in which each character is a symbol and capitals are variables.

use roxmltree::{Document, Node};

use super::syntax::{Alternative, Definition, Kind};
use super::{File, Reader};
use crate::base::prose::code;
use crate::grammar::{Notation, Notes, Style, Terminal};

/// JFLAP's own files nest three deep. The XML parser recurses, so deep ones are kept from it.
const MAX_DEPTH: usize = 32;

pub(super) fn read(reader: &mut Reader, file: &File) {
    if let Some(at) = too_deep(&file.text) {
        reader.error(file.span(at..at + 1), "these elements nest deeper than those of any JFLAP grammar");
        return;
    }
    let document = match Document::parse(&file.text) {
        Ok(document) => document,
        Err(error) => {
            let line: usize =
                file.text.split_inclusive('\n').take(error.pos().row as usize - 1).map(str::len).sum();
            let column = file.text[line..].char_indices().nth(error.pos().col as usize - 1);
            let at = column.map_or(line, |(at, _)| line + at);
            reader.error(file.span(at..at), format!("this is not the XML that JFLAP writes: {error}"));
            return;
        }
    };
    let root = document.root_element();
    match child(root, "type").map(|node| (text(node), node.range())) {
        Some((kind, _)) if kind.trim() == "grammar" => {}
        Some((kind, range)) => {
            reader.error(
                file.span(range),
                format!("this JFLAP file holds a {}, not a grammar", code(kind.trim())),
            );
            return;
        }
        None => {
            reader
                .error(file.span(root.range()), "this is no JFLAP grammar: it has no `<type>grammar</type>`");
            return;
        }
    }
    for production in root.descendants().filter(|node| node.has_tag_name("production")) {
        rule(reader, file, production);
    }
    let is_plain = |kind: &Kind| match kind {
        Kind::Terminal(terminal) => {
            terminal.name.chars().all(|c| c.is_ascii_alphanumeric() || "+*()".contains(c))
        }
        _ => true,
    };
    let is_compact = reader.syntax.exprs.iter().all(|expr| is_plain(&expr.kind));
    let notation = if is_compact { Notation::Compact } else { Notation::Quoted };
    reader.syntax.style = Style { notation, ..Style::of_format("JFLAP") };
}

/// The place of the first tag that may lie deeper than [`MAX_DEPTH`].
fn too_deep(xml: &str) -> Option<usize> {
    let (mut depth, mut at) = (0usize, 0);
    while depth <= MAX_DEPTH {
        at += xml[at..].find('<')?;
        let tag = &xml[at..];
        let opaque = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        let length = match opaque.iter().find(|(open, _)| tag.starts_with(open)) {
            Some((open, close)) => open.len() + tag[open.len()..].find(close)?,
            None => {
                let length = tag[1..].find('<').unwrap_or(tag.len() - 1) + 1;
                let head = tag[..length].split('>').next().unwrap_or_default();
                let is_empty = head.ends_with('/') && !head.contains(['"', '\'']);
                depth = if tag.starts_with("</") {
                    depth.saturating_sub(1)
                } else {
                    depth + usize::from(!is_empty)
                };
                length
            }
        };
        at += if depth > MAX_DEPTH { 0 } else { length };
    }
    Some(at)
}

fn child<'a, 'input>(parent: Node<'a, 'input>, name: &str) -> Option<Node<'a, 'input>> {
    parent.children().find(|node| node.has_tag_name(name))
}

fn text(element: Node) -> String {
    element.children().filter(Node::is_text).filter_map(|node| node.text()).collect()
}

fn rule(reader: &mut Reader, file: &File, production: Node) {
    let (Some(left), Some(right)) = (child(production, "left"), child(production, "right")) else {
        reader.error(file.span(production.range()), "a production needs a `<left>` and a `<right>`");
        return;
    };
    let (name, rhs, span) = (text(left).trim().to_owned(), text(right), file.span(right.range()));
    if name.is_empty() && rhs.trim().is_empty() {
        // A blank row of JFLAP's table.
        return;
    }
    if !name.parse().is_ok_and(char::is_uppercase) {
        let message =
            format!("this grammar is not context-free: the left side {} is not one variable", code(&name));
        reader.error(file.span(left.range()), message).help("in JFLAP, a variable is one capital");
        return;
    }
    let rhs = if matches!(rhs.trim(), "λ" | "ε") { "" } else { &rhs };
    if rhs.contains(char::is_whitespace) {
        reader.warn(span, "the white space in this right side is ignored");
    }
    let symbol = |c: char| match c.is_uppercase() {
        true => Kind::Variable(c.into()),
        false => Kind::Terminal(Terminal::literal(c)),
    };
    let items =
        rhs.chars().filter(|c| !c.is_whitespace()).map(|c| reader.syntax.add(symbol(c), span)).collect();
    let alternatives = vec![Alternative { items, notes: Notes { span: Some(span), ..Notes::default() } }];
    reader.syntax.definitions.push(Definition { name, span: file.span(left.range()), alternatives });
}
