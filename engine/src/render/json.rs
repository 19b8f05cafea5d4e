//! Writes a tree as JSON, however deep it is.
//!
//! Serde serializes nested values by nested calls, which a deep tree would overflow. So this module walks the
//! tree with a stack of its own. It writes no JSON syntax itself: `serde_json` serializes and escapes every
//! string and leaf, and its [`Formatter`] supplies the brackets, commas and colons between them.

use std::io;

use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter};

use crate::parse::{Children, Node, Tree};

impl Tree {
    /// Returns the tree as JSON on one line, such as `{"n":"S","children":[{"t":"a"}]}`.
    ///
    /// A variable has its name in `"n"`, and a terminal in `"t"`. A terminal whose text is not its name also
    /// has `"text"`. One that was [inserted](Node::is_inserted) has `"inserted":true` instead.
    pub fn to_json(&self) -> String {
        TreeJsonWriter { json: Vec::new(), formatter: CompactFormatter, has_spans: false }.finish(self)
    }

    /// Does what [`to_json`](Self::to_json) does, and gives each node its [span](Node::span) in bytes, as in
    /// `{"t":"a","span":[0,1]}`.
    pub fn to_json_with_spans(&self) -> String {
        TreeJsonWriter { json: Vec::new(), formatter: CompactFormatter, has_spans: true }.finish(self)
    }
}

#[derive(Serialize)]
struct LeafJson<'a> {
    #[serde(rename = "t")]
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    span: Option<[usize; 2]>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    inserted: bool,
}

/// A variable whose list of children has been begun.
struct OpenJsonNode<'a> {
    unwritten: Children<'a>,
    is_at_first_child: bool,
}

struct TreeJsonWriter {
    json: Vec<u8>,
    formatter: CompactFormatter,
    has_spans: bool,
}

impl TreeJsonWriter {
    fn finish(mut self, tree: &Tree) -> String {
        self.tree(tree).expect("writing to memory cannot fail");
        String::from_utf8(self.json).expect("JSON is UTF-8")
    }

    fn tree(&mut self, tree: &Tree) -> io::Result<()> {
        let mut path = vec![self.open_variable(tree.root())?];
        while let Some(parent) = path.last_mut() {
            let Some(child) = parent.unwritten.next() else {
                self.close_variable()?;
                path.pop();
                continue;
            };
            self.formatter.begin_array_value(&mut self.json, parent.is_at_first_child)?;
            parent.is_at_first_child = false;
            if child.is_terminal() {
                self.leaf(child)?;
            } else {
                path.push(self.open_variable(child)?);
            }
        }
        Ok(())
    }

    fn leaf(&mut self, node: Node) -> io::Result<()> {
        let name = node.name();
        let inserted = node.is_inserted();
        let text = if inserted || node.text() == name { None } else { Some(node.text()) };
        self.value(&LeafJson { name, text, span: self.span(node), inserted })
    }

    /// Returns the span of a node, if spans are to be written.
    fn span(&self, node: Node) -> Option<[usize; 2]> {
        if self.has_spans { Some([node.span().start, node.span().end]) } else { None }
    }

    /// Writes `{"n":NAME,"children":[`, with the span in between if spans are to be written.
    fn open_variable<'a>(&mut self, node: Node<'a>) -> io::Result<OpenJsonNode<'a>> {
        self.formatter.begin_object(&mut self.json)?;
        self.key("n", true)?;
        self.value(node.name())?;
        if let Some(span) = self.span(node) {
            self.key("span", false)?;
            self.value(&span)?;
        }
        self.key("children", false)?;
        self.formatter.begin_array(&mut self.json)?;
        Ok(OpenJsonNode { unwritten: node.children(), is_at_first_child: true })
    }

    /// Writes `]}`.
    fn close_variable(&mut self) -> io::Result<()> {
        self.formatter.end_array(&mut self.json)?;
        self.formatter.end_object(&mut self.json)
    }

    /// Writes `"KEY":`, after a comma unless it is the first key of its object.
    #[inline]
    fn key(&mut self, key: &str, is_first: bool) -> io::Result<()> {
        self.formatter.begin_object_key(&mut self.json, is_first)?;
        self.value(key)?;
        self.formatter.begin_object_value(&mut self.json)
    }

    fn value(&mut self, value: &(impl Serialize + ?Sized)) -> io::Result<()> {
        Ok(serde_json::to_writer(&mut self.json, value)?)
    }
}
