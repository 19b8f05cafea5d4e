//! Splits long rules from the left: `A → B M_1`, `M_1 → C M_2`, `M_2 → D E`. Keeps every tree.
//!
//! Rules that end alike share the variables of that ending.

use rustc_hash::FxHashMap;

use crate::base::Result;
use crate::grammar::{Symbol, VarId};
use crate::transform::steps::phrase;
use crate::transform::{Pipeline, Rewrite};

/// The new variable for each pair of symbols.
type Pairs = FxHashMap<[Symbol; 2], VarId>;

pub(in crate::transform) fn run(pipeline: &mut Pipeline) -> Result<()> {
    pipeline.rewrite("long", "Split the long rules", |rewrite| {
        let mut pairs = Pairs::default();
        for var in rewrite.before.cfg().left_sides() {
            for rhs in rewrite.take(var) {
                if rhs.len() > 2 { split(rewrite, &mut pairs, var, &rhs)? } else { rewrite.keep(var, rhs) }
            }
        }
        Ok(())
    })
}

fn split(rewrite: &mut Rewrite, pairs: &mut Pairs, var: VarId, rhs: &[Symbol]) -> Result<()> {
    rewrite.discard(var, rhs, || phrase!("more than two symbols"));
    // `ending` stands for the symbols after `last`: the longest ending that has a variable already.
    let (mut last, mut ending) = (rhs.len() - 2, rhs[rhs.len() - 1]);
    while let Some(&known) = pairs.get(&[rhs[last], ending]).filter(|_| last > 0) {
        (last, ending) = (last - 1, Symbol::Var(known));
    }
    let mut lhs = var;
    for (position, &symbol) in rhs[..=last].iter().enumerate() {
        let mut rest = ending;
        if position < last {
            let name = rewrite.names.numbered("M");
            rest = Symbol::Var(rewrite.fresh(name));
        }
        if position > 0 {
            pairs.insert([symbol, rest], lhs);
        }
        rewrite.add(lhs, vec![symbol, rest], || match &rhs[position + 1..] {
            [_] => phrase!("the last two symbols"),
            symbols => phrase!("{} stands for {}", rest, symbols),
        })?;
        lhs = rest.var().unwrap_or(lhs);
    }
    Ok(())
}
