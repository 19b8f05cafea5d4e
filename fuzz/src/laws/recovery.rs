//! Error recovery agrees with `parse`, and its mends do mend.
//!
//! - A text that is in the language has no errors, and its first tree.
//! - The first error of any other text is the one that `parse` gives.
//! - The leaves of the tree are a sentence. They are the text without what is deleted, and with what is inserted.

use gramlab::{Backend, Node, Parser, Recovered};

use super::{parser, within_limits};
use crate::{Checked, Design, Sketch};

/// One of every so many short texts is tried.
const TEXT_STEP: usize = 5;

/// Checks a grammar with any kind of lexer.
pub fn hold(design: &Design) -> Checked {
    let parser = parser(&design.grammar(), Backend::Auto)?;
    for text in Design::texts().iter().step_by(TEXT_STEP) {
        recover(&parser, text)?;
        recover(&parser, &format!("{text}é{text}{text}"))?;
    }
    Ok(())
}

/// Checks a grammar whose terminals are their own texts, so that the mended text can be written out.
pub fn hold_of_text(sketch: &Sketch) -> Checked {
    let parser = parser(&sketch.grammar(), Backend::Auto)?;
    for input in sketch.inputs().iter().step_by(TEXT_STEP) {
        let text = format!("{input} {input} ~ {input}");
        let Some(recovered) = recover(&parser, &text)? else { continue };
        let mut mended = text.clone();
        for mend in recovered.errors().iter().rev().map(|error| error.mend()) {
            let inserted: Vec<&str> = mend.inserted().collect();
            mended.replace_range(mend.location().span(), &format!(" {} ", inserted.join(" ")));
        }
        assert!(within_limits(parser.count(&mended))? > 0, "{text:?} is mended to {mended:?}");
    }
    Ok(())
}

/// Recovers one text, and checks the result. There is none if the language is empty.
fn recover(parser: &Parser, text: &str) -> Checked<Option<Recovered>> {
    let recovered = match parser.recover(text) {
        Err(error) if error.rejection().is_some() => {
            let expects_nothing = parser.continuation("").is_ok_and(|next| next.terminals().is_empty());
            assert!(expects_nothing, "{text:?} is not mended");
            return Ok(None);
        }
        result => within_limits(result)?,
    };
    match parser.first(text) {
        Err(error) if error.rejection().is_some() => {
            let first = recovered.errors()[0].rejection();
            assert_eq!(serde_json::to_value(first).ok(), serde_json::to_value(error.rejection()).ok());
        }
        tree => {
            assert!(recovered.errors().is_empty(), "{text:?} is accepted, but has errors");
            assert_eq!(*recovered.tree(), within_limits(tree)?, "the tree of {text:?}");
        }
    }
    check_leaves(parser, text, &recovered)?;
    Ok(Some(recovered))
}

fn check_leaves(parser: &Parser, text: &str, recovered: &Recovered) -> Checked {
    let leaves: Vec<Node> = recovered.tree().root().descendants().filter(|node| node.is_terminal()).collect();
    let terminal = |leaf: &Node| parser.terminal(leaf.name()).expect("a leaf is a terminal");
    within_limits(parser.parse_tokens(text, leaves.iter().map(|leaf| (terminal(leaf), leaf.span()))))?;

    let mends = || recovered.errors().iter().map(|error| error.mend());
    let inserted = leaves.iter().filter(|leaf| leaf.is_inserted()).map(|leaf| leaf.name());
    assert!(inserted.eq(mends().flat_map(|mend| mend.inserted())), "the inserted leaves of {text:?}");
    for (at, c) in text.char_indices() {
        let in_leaves = leaves.iter().filter(|leaf| leaf.span().contains(&at)).count();
        let in_mends = mends().filter(|mend| mend.location().span().contains(&at)).count();
        // No grammar here takes or skips these two characters.
        let least = usize::from(matches!(c, 'é' | '~'));
        assert!((least..=1).contains(&(in_leaves + in_mends)), "the byte {at} of {text:?}");
    }
    Ok(())
}
