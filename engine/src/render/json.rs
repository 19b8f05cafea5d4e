//! A tree as JSON, written without recursion.

use crate::parse::Tree;

impl Tree {
    /// The tree on one line: `{"n": "S", "children": [{"t": "a"}]}`. A terminal whose text is not its
    /// name also has `"text"`.
    pub fn to_json(&self) -> String {
        let quoted = |text: &str| serde_json::Value::from(text).to_string();
        let (mut json, mut stack) = (String::new(), vec![Some(self.root())]);
        while let Some(entry) = stack.pop() {
            let Some(node) = entry else {
                json.push_str("]}");
                continue;
            };
            json.extend(json.ends_with('}').then_some(','));
            if !node.is_terminal() {
                json.extend([r#"{"n":"#, &quoted(node.name()), r#","children":["#]);
                stack.extend([None].into_iter().chain(node.children().rev().map(Some)));
            } else if node.text() == node.name() {
                json.extend([r#"{"t":"#, &quoted(node.name()), "}"]);
            } else {
                json.extend([r#"{"t":"#, &quoted(node.name()), r#","text":"#, &quoted(node.text()), "}"]);
            }
        }
        json
    }
}
