//! Builds the tree of a rightmost derivation, by replaying the shift-reduce parse that would have found it.
//!
//! Such a parse reduces by the same rules in the opposite order. What is missing is when it shifts. Before each
//! step of a rightmost derivation, the terminals to the right of the last variable are final, and all tokens
//! before those have been shifted when that step is undone. With `E → E + E | a` on `a+a`:
//!
//! ```text
//! form     rule        tokens shifted before it is reduced
//! E        E → E + E   3
//! E + E    E → a       3
//! E + a    E → a       1
//! ```

use std::ops::Range;
use std::sync::Arc;

use crate::base::{Meter, Result, Source};
use crate::grammar::{RuleId, Symbol};
use crate::lex::TokenList;
use crate::parse::flat::{Tree, TreeBuilder, TreeStacks};
use crate::parse::prepared::Prepared;

/// The budget is checked once for every so many rules.
const RULES_PER_CHECK: usize = 1 << 14;

/// A rule of a derivation, with the number of tokens up to the end of its node.
struct ReplayedReduction {
    rule: RuleId,
    shifted: u32,
}

impl Tree {
    /// Builds the tree of a rightmost derivation in the backends' grammar.
    pub(in crate::parse) fn build(
        prepared: &Prepared,
        source: &Arc<Source>,
        tokens: &TokenList,
        derivation: &[RuleId],
        meter: &Meter,
    ) -> Result<Self> {
        // The unit rules that precedence adds have no origin among the user's rules, and make no node.
        let rules = derivation.iter().filter_map(|rule| prepared.resolved.rule_origins[rule.index()]);
        Self::of_own_rules(prepared, source, tokens, rules, meter)
    }

    /// Builds the tree of a rightmost derivation in the user's grammar.
    pub(in crate::parse) fn of_own_rules(
        prepared: &Prepared,
        source: &Arc<Source>,
        tokens: &TokenList,
        rules: impl Iterator<Item = RuleId>,
        meter: &Meter,
    ) -> Result<Self> {
        let mut reductions = reductions_of(prepared, tokens.len(), rules);
        let mut builder = TreeBuilder::new(prepared.layout(), source.text.len(), TreeStacks::default());
        let mut shifted = 0;
        while let Some(reduction) = reductions.pop() {
            for span in &tokens.spans[shifted..reduction.shifted as usize] {
                builder.shift(span.start as usize..span.end as usize);
            }
            shifted = reduction.shifted as usize;
            builder.reduce(reduction.rule);
            if reductions.len().is_multiple_of(RULES_PER_CHECK) {
                builder.check_budget(size_of_val(&*reductions), meter)?;
            }
        }
        let (tree, _) = builder.finish(Arc::clone(&source.text));
        tree.share_source(source);
        Ok(tree)
    }
}

/// Finds out where the node of each rule ends.
fn reductions_of(
    prepared: &Prepared,
    token_count: usize,
    rules: impl Iterator<Item = RuleId>,
) -> Vec<ReplayedReduction> {
    let cfg = prepared.grammar.cfg();
    let mut reductions = Vec::new();
    // The sentential form, without the terminals that are final.
    let mut form = vec![Symbol::Var(cfg.start())];
    let mut shifted = token_count;
    for rule in rules {
        // This pops the final terminals, and then the variable that the rule replaces.
        while let Some(Symbol::Term(term)) = form.pop() {
            shifted -= prepared.width(term);
        }
        reductions.push(ReplayedReduction { rule, shifted: shifted as u32 });
        form.extend_from_slice(&cfg[rule].rhs);
    }
    debug_assert!(form.iter().all(|symbol| symbol.term().is_some()), "each variable has a rule");
    reductions
}

/// Returns the bytes of the tokens `start..end`. An empty span lies just after the token before it.
#[inline]
pub(super) fn byte_span(tokens: &TokenList, start: usize, end: usize) -> Range<u32> {
    let last_byte = if end == 0 { 0 } else { tokens.spans[end - 1].end };
    let first_byte = if start == end { last_byte } else { tokens.spans[start].start };
    first_byte..last_byte
}
