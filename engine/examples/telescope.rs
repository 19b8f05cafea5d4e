//! Every reading of an ambiguous sentence: `cargo run -p gramlab --example telescope`.

use gramlab::{Grammar, Parser, Tree};

const ENGLISH: &str = "
    S  -> NP VP
    VP -> 'saw' NP | VP PP
    NP -> 'I' | 'the' N | NP PP
    PP -> 'with' NP
    N  -> 'man' | 'telescope'
";

/// The phrase that "with …" describes.
fn described(tree: &Tree) -> Option<&str> {
    let parent = tree.root().descendants().find(|node| node.children().any(|child| child.name() == "PP"))?;
    Some(parent.children().next()?.text())
}

fn main() -> gramlab::Result<()> {
    let grammar: Grammar = ENGLISH.parse()?;
    let forest = Parser::new(&grammar)?.parse("I saw the man with the telescope")?;
    println!("{} readings", forest.count());
    for tree in &forest {
        let tree = tree?;
        println!("\nThe telescope goes with {:?}:\n{tree}", described(&tree).unwrap_or_default());
    }
    Ok(())
}
