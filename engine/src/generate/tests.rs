//! Adventurous text, which has no public face.

use super::grow::TreeGrower;
use super::rules::UsableRules;
use super::text::TextWriter;
use crate::base::Budget;
use crate::grammar::Grammar;
use crate::lex::TokenStyle;
use crate::meaning::Meaning;

const LISTS: &str = r#"
    value -> '[' (value (',' value)*)? ']' | NUMBER | STRING
    NUMBER = /-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?/
    STRING = /"([^"\\\n]|\\[nt"\\])*"/
"#;

fn writer_and_rules() -> (TextWriter, UsableRules) {
    let meter = Budget::new().start();
    let grammar: Grammar = LISTS.parse().unwrap();
    let mut writer = TextWriter::new(&Meaning::new(&grammar, &meter).unwrap(), 0, &meter).unwrap();
    let rules = UsableRules::new(&mut writer, &meter).unwrap();
    (writer, rules)
}

#[test]
fn adventurous_text_explores_each_regex_and_is_accepted() {
    let meter = Budget::new().start();
    let (mut writer, rules) = writer_and_rules();
    let mut grower = TreeGrower::new(writer.meaning().grammar(), &rules, 0);
    let mut all_text = String::new();
    for _ in 0..100 {
        let terms = grower.sentence(&rules, &meter).unwrap().terminals(rules.cfg());
        let text = writer.text(&terms, TokenStyle::Adventurous, &meter).unwrap().unwrap();
        assert!(writer.meaning().accepts(&text).unwrap(), "{text}");
        all_text += &text;
    }
    for wanted in ["\\n", "\\\"", "E-", "\"\"", "\u{10FFFF}"] {
        assert!(all_text.contains(wanted), "{wanted}");
    }
}
