//! The result of applying precedence, which `transform::precedence` does.

use super::{Cfg, RuleId, VarId};
use crate::base::Diagnostic;

/// A grammar whose trees are those of the user's that precedence allows, one for one.
///
/// Each of its variables is a *variant* of one of the user's: it has some of that variable's trees.
#[derive(Debug)]
pub(crate) struct Resolved {
    /// The rules, over the user's terminals. The user's variables keep their numbers.
    pub(crate) cfg: Cfg,
    /// For each variable, the user's variable that it is a variant of.
    pub(crate) var_origins: Vec<VarId>,
    /// For each rule, the user's rule. A unit rule between two variants has none, and makes no node.
    pub(crate) rule_origins: Vec<Option<RuleId>>,
    /// The declarations that could not be honoured.
    pub(crate) warnings: Vec<Diagnostic>,
    /// Whether the trees are those of Bison's table, and precedence has left no conflict in it. Then no
    /// sentence has two trees.
    pub(crate) is_deterministic: bool,
}

impl Resolved {
    pub(crate) fn of_variants(cfg: Cfg, var_origins: Vec<VarId>, rule_origins: Vec<Option<RuleId>>) -> Self {
        Self { cfg, var_origins, rule_origins, warnings: Vec::new(), is_deterministic: false }
    }

    /// These variants of the variables of `earlier`, as variants of the user's.
    pub(crate) fn after(mut self, earlier: &Self) -> Self {
        for origin in &mut self.var_origins {
            *origin = earlier.var_origins[origin.index()];
        }
        for origin in &mut self.rule_origins {
            *origin = origin.and_then(|id| earlier.rule_origins[id.index()]);
        }
        self
    }

    /// The result when nothing is forbidden: each variable and each rule stands for itself.
    pub(crate) fn unchanged(cfg: &Cfg) -> Self {
        Self::of_variants(cfg.clone(), cfg.vars().collect(), cfg.rules().map(|(id, _)| Some(id)).collect())
    }
}
