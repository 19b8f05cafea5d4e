//! Why a cover leaves a rule out.
//!
//! The rules pass through several steps on their way to the [`UsableRules`]. The reason for a rule is the first
//! step after which no copy of it is left.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::rules::{UsableRules, unwritable};
use crate::analysis::{productive, useful_rules};
use crate::base::Diagnostic;
use crate::base::prose::{code, counted, listed};
use crate::grammar::{Grammar, RuleId, TermId, VarId};
use crate::meaning::{Meaning, TracedRules};

/// A warning shows at most this many rules. Of more, it names at most this many variables.
const MAX_SHOWN_RULES: usize = 5;
const MAX_NAMED_VARIABLES: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum UnusedReason {
    Unproductive,
    Unreachable,
    Precedence,
    EndOfInput,
    /// The rule has this terminal, for which no text was found.
    OwnToken(TermId),
    /// Every sentence with the rule has such a terminal elsewhere.
    OtherToken,
    /// The rule is usable, but the search for a text has failed.
    NoTextFound,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct UnusedRule {
    /// One of the user's rules.
    pub(super) rule: RuleId,
    pub(super) reason: UnusedReason,
}

impl UnusedReason {
    /// A name for programs.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Unproductive => "unproductive",
            Self::Unreachable => "unreachable",
            Self::Precedence => "precedence",
            Self::EndOfInput => "end-of-input",
            Self::OwnToken(_) | Self::OtherToken => "token-without-text",
            Self::NoTextFound => "no-text-found",
        }
    }

    /// A clause for people, about one rule or several.
    fn clause(self, grammar: &Grammar, rules: usize) -> String {
        let them = if rules == 1 { "it" } else { "them" };
        match self {
            Self::Unproductive => format!("no sentence derives from {them}"),
            Self::Unreachable => format!("no sentence of {} leads to {them}", code(grammar.start())),
            Self::Precedence => format!("precedence rules out every tree with {them}"),
            Self::EndOfInput => format!("something would have to follow the end of the input to use {them}"),
            Self::OwnToken(term) => {
                format!("no text was found that the lexer reads as {}", code(&grammar.terminal(term).name))
            }
            Self::OtherToken => format!("every sentence with {them} has a token for which no text was found"),
            Self::NoTextFound => format!("no text was found that the lexer reads as a sentence with {them}"),
        }
    }
}

/// The user's rules for which `is_used` is false, in order, each with its reason.
pub(super) fn unused_rules(meaning: &Meaning, rules: &UsableRules, is_used: &[bool]) -> Vec<UnusedRule> {
    let cfg = meaning.grammar().cfg();
    let productive = productive(cfg);
    let is_useful = useful_rules(cfg);
    let resolved = meaning.parser().resolved();
    let resolved = TracedRules { cfg: resolved.cfg.clone(), origins: resolved.rule_origins.clone() };
    let has_copy = |origins: &[Option<RuleId>]| {
        let mut has_copy = vec![false; cfg.rule_count()];
        for origin in origins.iter().flatten() {
            has_copy[origin.index()] = true;
        }
        has_copy
    };
    let survives_precedence = has_copy(&resolved.trimmed().origins);
    let survives_end = has_copy(&rules.before_lexer.origins);
    let copies = rules.copies(meaning.grammar());

    let mut unused = Vec::new();
    for (id, rule) in cfg.rules().filter(|(id, _)| !is_used[id.index()]) {
        let reason = if !productive.covers(rule) {
            UnusedReason::Unproductive
        } else if !is_useful[id.index()] {
            UnusedReason::Unreachable
        } else if !survives_precedence[id.index()] {
            UnusedReason::Precedence
        } else if !survives_end[id.index()] {
            UnusedReason::EndOfInput
        } else if copies[id.index()].is_empty() {
            unwritable(rule, &rules.samples).map_or(UnusedReason::OtherToken, UnusedReason::OwnToken)
        } else {
            UnusedReason::NoTextFound
        };
        unused.push(UnusedRule { rule: id, reason });
    }
    unused
}

/// One warning for each reason, which names the rules and points to the first.
pub(super) fn warnings(grammar: &Grammar, unused: &[UnusedRule]) -> Vec<Diagnostic> {
    let cfg = grammar.cfg();
    let mut unused_counts = vec![0; cfg.var_count()];
    for entry in unused {
        unused_counts[cfg[entry.rule].lhs.index()] += 1;
    }
    let mut by_reason: BTreeMap<UnusedReason, Vec<RuleId>> = BTreeMap::new();
    for &UnusedRule { rule, reason } in unused {
        // An operator that is never used stands in a rule that is reported itself.
        let lhs = cfg[rule].lhs;
        let is_implied =
            grammar.variable(lhs).is_operator() && unused_counts[lhs.index()] == cfg.rule_ids(lhs).len();
        if !is_implied || matches!(reason, UnusedReason::OwnToken(_)) {
            by_reason.entry(reason).or_default().push(rule);
        }
    }

    by_reason.iter().map(|(&reason, rules)| warning(grammar, reason, rules)).collect()
}

fn warning(grammar: &Grammar, reason: UnusedReason, rules: &[RuleId]) -> Diagnostic {
    let cfg = grammar.cfg();
    let shown = |rule: RuleId| code(&grammar.show_rule(&cfg[rule]));
    let subject = match rules {
        &[only] => format!("the rule {} is", shown(only)),
        _ => format!("{} are", counted(rules.len(), "rule")),
    };
    let message = format!("{subject} not covered, because {}", reason.clause(grammar, rules.len()));
    let place = grammar.notes(rules[0]).span.or(grammar.variable(cfg[rules[0]].lhs).span);
    let mut warning = Diagnostic::warning(message).at(grammar.locate(place));
    if rules.len() > MAX_SHOWN_RULES {
        let vars: IndexSet<VarId> = rules.iter().map(|&rule| cfg[rule].lhs).collect();
        let names = vars.iter().map(|&var| code(&grammar.show_var(var)));
        warning.help(format!("they belong to {}", listed(names, "and", MAX_NAMED_VARIABLES)));
    } else if rules.len() > 1 {
        warning.help(format!(
            "they are {}",
            listed(rules.iter().map(|&rule| shown(rule)), "and", MAX_SHOWN_RULES)
        ));
    }
    warning
}
