//! Lowers the rule syntax to a grammar: names become numbers, and operators become variables.
//!
//! ```text
//! list -> item (',' item)*       list        -> item (',' item)*
//!                                (',' item)* -> ε | (',' item)* ',' item
//! ```
//!
//! Here `(',' item)*` has become the name of a variable. The steps are these:
//!
//! 1. The left sides are numbered, so they are the first variables, in the order of the file.
//! 2. Each expression becomes a sequence of symbols, parts first ([`operators`]). In a grammar over
//!    characters, the classes are first split into terminals that do not overlap ([`atoms`]).
//! 3. Each alternative becomes a rule. The user's rules come before those of the operators, and only they
//!    have the [`labels`] of fields.
//! 4. The start symbol is found, and the [`names`] and the [`probabilities`] are checked.
//!
//! Cost: linear in the syntax and in the grammar that is made, which the limit on size bounds.

mod atoms;
mod builder;
mod labels;
mod names;
mod operators;
mod probabilities;

use builder::ModelBuilder;
use labels::LabelLowering;
use operators::{ExprLowering, mark_of_copy};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::reader::Reader;
use super::syntax::{Alternative, Definition, Expr, Kind, Syntax};
use crate::base::Result;
use crate::base::prose::code;
use crate::grammar::{Model, Notes, Rule, Terminal};

/// Takes the syntax out of the reader, and makes the grammar's model of it.
pub(super) fn lower(reader: &mut Reader) -> Result<Model> {
    let mut syntax = std::mem::replace(&mut reader.syntax, Syntax::new());
    let tokens = std::mem::take(&mut syntax.tokens);
    let mut builder = ModelBuilder::new(reader, &syntax.definitions, tokens);

    let mut labels = LabelLowering::new(&syntax);
    let lowered = lower_exprs(&mut builder, &syntax, &mut labels)?;
    let operator_rules = std::mem::take(&mut builder.rules);
    let definitions = std::mem::take(&mut syntax.definitions);
    add_written_rules(&mut builder, &lowered, &labels, definitions)?;
    builder.rules.extend(operator_rules);

    let start = names::start_symbol(&mut builder, &syntax)?;
    names::warn_of_undefined(&mut builder, start);
    let display_names = std::mem::take(&mut syntax.display_names);
    for declaration in &display_names {
        builder
            .grow_by_name(&declaration.text, 1)
            .map_err(|error| builder.reader.place(error, declaration.span))?;
    }
    let mut model = builder.finish(syntax, start);
    names::add_display_names(reader, &mut model, display_names);
    names::refuse_empty(reader, &model);
    names::refuse_shared(reader, &model);
    names::warn_of_gaps(reader, &model);
    probabilities::check(reader, &model);
    Ok(model)
}

/// Lowers each expression that a definition reaches, and holds it to the limit on nesting.
fn lower_exprs(
    builder: &mut ModelBuilder,
    syntax: &Syntax,
    labels: &mut LabelLowering,
) -> Result<ExprLowering> {
    let is_used = used_exprs(syntax);
    let mut lowering = ExprLowering::new(builder.reader, syntax, &is_used)?;
    let mut depths = vec![0; syntax.exprs.len()];
    for (index, expr) in syntax.exprs.iter().enumerate() {
        if !is_used[index] {
            continue;
        }
        depths[index] = depth(syntax, expr, &depths);
        let place = |reader: &Reader, error| reader.place(error, expr.span);
        builder.reader.meter.nesting(depths[index]).map_err(|error| place(builder.reader, error))?;
        lowering.lower(builder, index, expr).map_err(|error| place(builder.reader, error))?;
        labels.lower(builder, &lowering, index, expr).map_err(|error| place(builder.reader, error))?;
    }
    Ok(lowering)
}

/// Tells for each expression whether a definition reaches it.
fn used_exprs(syntax: &Syntax) -> Vec<bool> {
    let mut is_used = vec![false; syntax.exprs.len()];
    for definition in &syntax.definitions {
        for alternative in &definition.alternatives {
            for item in &alternative.items {
                is_used[item.index()] = true;
            }
        }
    }
    // Parts come before the whole, so one backward pass reaches them all.
    for (index, expr) in syntax.exprs.iter().enumerate().rev() {
        if is_used[index] {
            for part in expr.kind.parts() {
                is_used[part.index()] = true;
            }
        }
    }
    is_used
}

/// Returns how deep groups and operators nest in `expr`, given the depths of its parts.
fn depth(syntax: &Syntax, expr: &Expr, depths: &[usize]) -> usize {
    // `x??` is printed as `(x?)?`, and must be as deep when that is read again. So an operator and the
    // brackets that only hold its operand count as one level.
    if let Kind::Repeat { item, .. } = expr.kind
        && let Kind::Group(alternatives) = &syntax[item].kind
        && alternatives.len() == 1
    {
        return depths[item.index()];
    }
    expr.kind.parts().map(|part| depths[part.index()] + 1).max().unwrap_or(0)
}

/// Makes a rule of each alternative. A rule that is written twice is added once, since its copy would
/// double the number of trees, unless the format [keeps copies](Syntax::keeps_copies).
fn add_written_rules(
    builder: &mut ModelBuilder,
    lowered: &ExprLowering,
    labels: &LabelLowering,
    definitions: Vec<Definition>,
) -> Result<()> {
    let rule_count = definitions.iter().map(|definition| definition.alternatives.len()).sum();
    builder.rules.reserve(rule_count);
    let mut seen = FxHashSet::with_capacity_and_hasher(rule_count, FxBuildHasher);
    let mut copies_by_lhs = FxHashMap::default();
    for Definition { name, span, alternatives } in definitions {
        let lhs = builder.variable(&name, span);
        for Alternative { items, notes } in alternatives {
            let mut rule = Rule::new(lhs, lowered.sequence(&items));
            if lowered.keeps_copies && seen.contains(&rule) {
                let copies = copies_by_lhs.entry(lhs).or_insert(0);
                *copies += 1;
                let mark = mark_of_copy(builder, *copies, notes.span.unwrap_or(span))?;
                rule = Rule::new(lhs, [&rule.rhs[..], &[mark]].concat());
            }
            builder.grow(rule.rhs.len() + 1)?;
            if seen.insert(rule.clone()) {
                let notes = Notes { field_labels: labels.of_rule(&items), ..lower_notes(builder, notes) };
                builder.rules.push((rule, notes));
            } else {
                let message = format!("this rule of {} is written twice, and counts once", code(&name));
                let warning = builder.reader.warn(notes.span.unwrap_or(span), message);
                if notes.probability.is_some() {
                    warning.help("it keeps its first probability");
                }
            }
        }
    }
    Ok(())
}

/// Numbers the terminal of a rule's `%prec`, or drops the rule's precedence if it is not to be honoured.
fn lower_notes(builder: &mut ModelBuilder, notes: Notes<Terminal>) -> Notes {
    let Notes { span, label, field_labels, prec, rank, actions, probability } = notes;
    if !builder.reader.options.precedence {
        return Notes { span, label, field_labels, prec: None, rank: None, actions, probability };
    }
    let prec = prec.map(|terminal| builder.terminal(&terminal));
    Notes { span, label, field_labels, prec, rank, actions, probability }
}
