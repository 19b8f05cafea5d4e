//! The parts that have no public face: editing derivations, and adventurous text.

use super::grow::TreeGrower;
use super::rules::UsableRules;
use super::text::TextWriter;
use super::tree::RuleTree;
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
fn replacing_a_subtree_replaces_its_terminals() {
    let meter = Budget::new().start();
    let (writer, rules) = writer_and_rules();
    let cfg = rules.cfg();
    let mut grower = TreeGrower::new(writer.meaning().grammar(), &rules, 0);
    for _ in 0..20 {
        let tree = grower.sentence(&rules, &meter).unwrap();
        let terms = tree.terminals(cfg);
        for (&rule, extent) in tree.rules().iter().zip(tree.extents(cfg)) {
            assert_eq!(tree.subtree(&extent).terminals(cfg), terms[extent.terminals.clone()]);

            let shortest = RuleTree::shortest(&rules, cfg[rule].lhs, &meter).unwrap();
            let mut expected = terms.clone();
            expected.splice(extent.terminals.clone(), shortest.terminals(cfg));
            assert_eq!(tree.replaced(&extent, &shortest).terminals(cfg), expected);
        }
    }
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
