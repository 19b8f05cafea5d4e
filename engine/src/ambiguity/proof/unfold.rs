//! Tags each symbol with the number of brackets around it, which a regular superset would forget.
//!
//! Two terminals are brackets if they are balanced within every rule. Then the depth of each terminal
//! can be read from a variable's sentence alone, so the variable at depth 0 has the same trees as the
//! original. Only those need testing; the deeper ones serve to make their supersets smaller.

use crate::grammar::{Cfg, Rule, Symbol, TermId, VarId};

/// Depth 0 keeps the numbers of `cfg`, and depths beyond `most` count as `most`. `None` if the
/// grammar has no brackets.
pub(super) fn unfold(cfg: &Cfg, most: usize) -> Option<Cfg> {
    let steps = depth_steps(cfg)?;
    let mut rules = Vec::new();
    for (outside, (_, rule)) in (0..=most).flat_map(|depth| cfg.rules().map(move |rule| (depth, rule))) {
        let mut depth = outside;
        let tag = |&symbol: &Symbol| {
            let before = depth;
            depth = depth.saturating_add_signed(symbol.term().map_or(0, |term| steps[term.index()]));
            let tag = before.min(depth).min(most);
            match symbol {
                Symbol::Term(term) => Symbol::Term(TermId::new(tag * cfg.term_count() + term.index())),
                Symbol::Var(var) => Symbol::Var(VarId::new(tag * cfg.var_count() + var.index())),
            }
        };
        rules.push(Rule::new(
            VarId::new(outside * cfg.var_count() + rule.lhs.index()),
            rule.rhs.iter().map(tag).collect::<Vec<_>>(),
        ));
    }
    Some(Cfg::new((most + 1) * cfg.term_count(), (most + 1) * cfg.var_count(), cfg.start(), rules))
}

/// For each terminal, 1 if it opens a bracket, -1 if it closes one, and otherwise 0.
fn depth_steps(cfg: &Cfg) -> Option<Vec<isize>> {
    let mut users = vec![Vec::new(); cfg.term_count()];
    for (id, rule) in cfg.rules() {
        rule.rhs.iter().filter_map(|symbol| symbol.term()).for_each(|term| users[term.index()].push(id));
    }
    let mut steps = vec![0; cfg.term_count()];
    for open in cfg.terms() {
        let Some(&first) = users[open.index()].first().filter(|_| steps[open.index()] == 0) else { continue };
        let closes = |&close: &TermId| {
            close != open
                && steps[close.index()] == 0
                && users[close.index()] == users[open.index()]
                && users[open.index()].iter().all(|&rule| never_closes_early(&cfg[rule].rhs, open, close))
        };
        if let Some(close) =
            cfg[first].rhs.iter().rev().take(64).filter_map(|symbol| symbol.term()).find(closes)
        {
            (steps[open.index()], steps[close.index()]) = (1, -1);
        }
    }
    steps.contains(&1).then_some(steps)
}

fn never_closes_early(rhs: &[Symbol], open: TermId, close: TermId) -> bool {
    let step = |depth: usize, symbol: &Symbol| {
        (depth + usize::from(symbol.term() == Some(open)))
            .checked_sub(usize::from(symbol.term() == Some(close)))
    };
    rhs.iter().try_fold(0, step).is_some()
}
