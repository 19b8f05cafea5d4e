//! Grammars that are the same but for names.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Symbol, VarId};

/// Whether the start symbols have the same rules once variables with the same rules count as one.
/// That covers renaming, reordering and copies of variables.
pub(crate) fn are_alike(cfgs: &[Cfg; 2], meter: &Meter) -> Result<bool> {
    // Refining takes a round for each link of a chain, which the very same rules can spare.
    if cfgs[0].start() == cfgs[1].start() && cfgs[0].rules().eq(cfgs[1].rules()) {
        return Ok(true);
    }
    let mut classes = cfgs.each_ref().map(|cfg| vec![VarId::default(); cfg.var_count()]);
    let mut count = 1;
    loop {
        meter.time()?;
        let mut signatures = IndexSet::<Vec<Vec<Symbol>>, FxBuildHasher>::default();
        classes = [0, 1].map(|side| {
            let rename =
                |&symbol: &Symbol| symbol.var().map_or(symbol, |var| Symbol::Var(classes[side][var.index()]));
            let class = |var| {
                let mut rules: Vec<Vec<Symbol>> =
                    cfgs[side].rules_of(var).map(|(_, rule)| rule.rhs.iter().map(rename).collect()).collect();
                rules.sort_unstable();
                rules.dedup();
                VarId::new(signatures.insert_full(rules).0)
            };
            cfgs[side].vars().map(class).collect()
        });
        let are_together = classes[0][cfgs[0].start().index()] == classes[1][cfgs[1].start().index()];
        if !are_together || signatures.len() == std::mem::replace(&mut count, signatures.len()) {
            return Ok(are_together);
        }
    }
}
