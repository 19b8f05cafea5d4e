//! Named fields, separated lists and comments in typed trees.

use gramlab::Node;
use gramlab::typed::{Separated, Typed};

use crate::{calls, fields};

fn texts<'t>(nodes: impl Iterator<Item = Node<'t>>) -> String {
    nodes.map(Node::text).collect()
}

/// The length, the items forwards and backwards, and the separators.
fn list(items: Separated<Node>) -> String {
    let separators = texts(items.separators());
    format!("{} {} {} {separators}", items.len(), texts(items.clone()), texts(items.rev()))
}

#[test]
fn labels_name_the_fields_and_a_list_is_one_iterator() {
    use fields::S;

    fn describe(node: Typed<S>) -> String {
        match node.get() {
            S::Any { items, after } => {
                format!("{} {} {}", items.trailing().is_some(), list(items), after.text())
            }
            S::Some(items) => list(items),
            S::Pairs { pairs } => {
                pairs.map(|(key, value)| format!("{}={} ", key.text(), value.text())).collect()
            }
            S::Grid { rows } => format!("{:?}", rows.map(texts).collect::<Vec<_>>()),
            S::Where(terms, last) => format!("{:?} {}", terms.map(list), last.is_some()),
            S::Apart { first, others } => format!("{} {}", first.text(), texts(others)),
            S::Chain { n, op_right } => format!("{} {}", n.text(), texts(op_right.map(|(op, _)| op))),
            S::Odd { r#type, self_, camel_case, n, n2 } => {
                texts([r#type, self_, camel_case, n, n2].into_iter())
            }
            S::Only { n } => n.text().to_owned(),
        }
    }
    let cases = [
        ("any [] 9", "false 0    9"),
        ("any [1] 9", "false 1 1 1  9"),
        ("any [1,] 9", "true 1 1 1 , 9"),
        ("any [1, 2, 3,] 9", "true 3 123 321 ,,, 9"),
        ("some 1, 2", "2 12 21 ,"),
        ("pairs", ""),
        ("pairs 1:2 | 3:4 |", "1=2 3=4 "),
        ("grid 1, 2; 3; 4, 5, 6;", r#"["12", "3", "456"]"#),
        ("where 1 .", "None true"),
        ("where in 1 + 2 - 3 .", r#"Some("3 123 321 +-") false"#),
        ("apart 1, 2, 3", "1 23"),
        ("chain 1 - 2 + 3", "1 -+"),
        ("odd 1 2 3 4", "odd1234"),
        ("only", "only"),
    ];
    for (input, expected) in cases {
        assert_eq!(describe(fields::parse(input).unwrap().root()), expected, "{input}");
    }
    for input in ["any [,] 9", "any [1,,] 9", "some", "some 1,"] {
        assert!(fields::parse(input).is_err(), "{input}");
    }
}

#[test]
fn antlr_s_labels_name_the_fields() {
    use calls::Expr;

    fn prefix(expr: Typed<Expr>) -> String {
        let comments: String = expr.comments_after().map(gramlab::Comment::text).collect();
        match expr.get() {
            Expr::Product { left, op, right } => {
                format!("({} {} {})", op.text(), prefix(left), prefix(right))
            }
            Expr::Sum { left, op, right } => format!("({} {} {})", op.text(), prefix(left), prefix(right)),
            Expr::Call { name, args } => {
                format!("{}[{}]", name.text(), args.map(prefix).collect::<Vec<_>>().join(" "))
            }
            Expr::Name(name) => name.text().to_owned() + &comments,
        }
    }
    let tree = calls::parse("f(a /*x*/, g(), b) + c / d").unwrap();
    assert_eq!(prefix(tree.root()), "(+ f[a/*x*/ g[] b] (/ c d))");
}

#[test]
fn walking_a_separated_list_allocates_nothing() {
    let tree = fields::parse("grid 1, 22; # one\n 3; # two\n 4, 5, 666;").unwrap();
    assert_eq!(tree.comments().len(), 2);
    let allocations = allocation_counter::measure(|| {
        let fields::S::Grid { rows } = tree.root().get() else { panic!("the input is a grid") };
        assert_eq!(rows.separators().map(|separator| separator.comments_after().len()).sum::<usize>(), 2);
        assert_eq!(rows.rev().flatten().map(|number| number.text().len()).sum::<usize>(), 9);
    });
    assert_eq!(allocations.count_total, 0);
}
