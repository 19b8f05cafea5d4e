//! Allows one grouping of operators and optional tails, among the rules of one site.

use super::edit::{Edit, EditKind, EditSite, Justification};
use crate::ambiguity::regrouped_rules;
use crate::base::Result;
use crate::repair::effort::within_limits;

/// Regrouping may make the rules this many times as large, on top of [`SPARE_SIZE`].
const MAX_GROWTH: usize = 16;
const SPARE_SIZE: usize = 1000;

pub(super) fn propose(site: &EditSite, edits: &mut Vec<Edit>) -> Result<()> {
    let meter = site.meter.at_most_size(SPARE_SIZE + MAX_GROWTH * site.cfg.size());
    let attempt = regrouped_rules(site.cfg, site.names, &meter);
    if let Some(resolved) = within_limits(attempt, site.meter)?.flatten() {
        let parents = resolved.var_origins[site.cfg.var_count()..].to_vec();
        edits.push(Edit {
            kind: EditKind::Grouping,
            subject: parents[0],
            cfg: resolved.cfg,
            parents,
            justification: Justification::Construction,
        });
    }
    Ok(())
}
