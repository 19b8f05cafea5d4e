use gramlab::{Backend, Budget, Drawing};

use crate::parser;

#[test]
fn users_text_stays_text_in_every_picture() {
    let parser = parser(r#"S -> S '<b>&"' S | '}$%'"#, Backend::Auto);
    let (grammar, budget) = (parser.grammar(), Budget::new());
    let forest = parser.parse(r#"}$% <b>&" }$% <b>&" }$%"#).unwrap();
    let trees = forest.first_trees(2).unwrap();
    let (drawing, shared) = (Drawing::new(&trees), forest.diagram().unwrap());
    let automaton = grammar.automaton(&budget).unwrap();
    for svg in [drawing.to_svg(), shared.to_svg(), automaton.to_svg(), grammar.railroad_svg(&budget).unwrap()]
    {
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(
            document.descendants().filter_map(|node| node.text()).any(|text| text.contains(r#"<b>&""#)),
            "{svg}"
        );
    }
    for source in [drawing.to_dot(), shared.to_dot(), drawing.to_latex()] {
        assert!(!source.contains(r#"<b>&""#), "{source}");
    }
    assert!(!drawing.to_latex().contains("}$%"));
}
