//! Moves the labels of fields from expressions to the symbols of the user's rules.
//!
//! Equal operators share one variable, so a label cannot stay inside one. It names the whole operator instead,
//! and several labels are joined:
//!
//! ```text
//! ('else' otherwise:block)?      otherwise:('else' block)?
//! (op:sign right:term)*          op_right:(sign term)*
//! (name:NAME | text:STRING)      name_or_text:(NAME | STRING)
//! ```

use rustc_hash::FxHashMap;

use super::builder::ModelBuilder;
use super::operators::ExprLowering;
use crate::base::Result;
use crate::base::prose::code;
use crate::grammar::joined_labels;
use crate::read::syntax::{Expr, ExprId, FieldLabel, Kind, Syntax};

/// One label or none for each symbol of a sequence.
type SymbolLabels = Vec<Option<String>>;

pub(super) struct LabelLowering {
    /// The labels as they were written, by the index of their expression.
    written: FxHashMap<usize, FieldLabel>,
    /// The labels of the symbols of each expression. It is empty if the grammar has no label.
    lowered: Vec<SymbolLabels>,
}

impl LabelLowering {
    pub(super) fn new(syntax: &Syntax) -> Self {
        let written: FxHashMap<usize, FieldLabel> =
            syntax.field_labels.iter().map(|(id, label)| (id.index(), label.clone())).collect();
        let count = if written.is_empty() { 0 } else { syntax.exprs.len() };
        Self { written, lowered: vec![Vec::new(); count] }
    }

    /// Returns the labels of the symbols that a sequence stands for, or nothing if none of them has one.
    pub(super) fn of_rule(&self, items: &[ExprId]) -> SymbolLabels {
        if self.lowered.is_empty() {
            return Vec::new();
        }
        let labels = self.sequence(items);
        if labels.iter().any(Option::is_some) { labels } else { Vec::new() }
    }

    fn sequence(&self, items: &[ExprId]) -> SymbolLabels {
        items.iter().flat_map(|item| &self.lowered[item.index()]).cloned().collect()
    }

    /// Finds the labels of the expression with this index, which `exprs` has just lowered.
    pub(super) fn lower(
        &mut self,
        builder: &mut ModelBuilder,
        exprs: &ExprLowering,
        index: usize,
        expr: &Expr,
    ) -> Result<()> {
        if self.lowered.is_empty() {
            return Ok(());
        }
        let symbols = exprs.symbols_at(index);
        let mut labels = match &expr.kind {
            Kind::Group(alternatives) => match alternatives.first() {
                // A group without a choice has no variable of its own.
                Some(only) if exprs.sequence(only) == symbols => self.sequence(only),
                _ => {
                    let each: SymbolLabels =
                        alternatives.iter().map(|items| joined_labels(&self.sequence(items), "_")).collect();
                    vec![joined_labels(&each, "_or_")]
                }
            },
            &Kind::Repeat { item, .. } => vec![self.of_repeat(builder, exprs, item, expr)],
            _ => vec![None; symbols.len()],
        };
        for label in labels.iter().flatten() {
            builder.grow_by_name(label, 1)?;
        }

        if let Some(FieldLabel { name, span }) = self.written.get(&index) {
            if symbols.is_empty() {
                builder.reader.error(*span, format!("the label {} names no symbol", code(name)));
            } else if let Some(inner) = labels.iter().flatten().find(|&inner| inner != name) {
                let message = format!("the label {} takes the place of {}", code(name), code(inner));
                builder.reader.warn(*span, message).help("to keep both, give the part in brackets a rule");
            }
            builder.grow_by_name(name, symbols.len())?;
            // The label is for the fields of a sequence. If there are none, it makes one of the first literal.
            let has_field = symbols.iter().any(|&symbol| builder.is_field(symbol));
            for (position, label) in labels.iter_mut().enumerate() {
                let is_named = if has_field { builder.is_field(symbols[position]) } else { position == 0 };
                *label = is_named.then(|| name.clone());
            }
        }
        self.lowered[index] = labels;
        Ok(())
    }

    /// Returns the label of the repetition `expr` of `item`.
    fn of_repeat(
        &self,
        builder: &mut ModelBuilder,
        exprs: &ExprLowering,
        item: ExprId,
        expr: &Expr,
    ) -> Option<String> {
        let body = exprs.symbols_at(item.index());
        let mut labels = self.sequence(&[item]);
        // A repeat with fields has none for its literals.
        if body.iter().any(|&symbol| builder.is_field(symbol)) {
            for (&symbol, label) in body.iter().zip(&mut labels) {
                if !builder.is_field(symbol)
                    && let Some(name) = label.take()
                {
                    let message =
                        format!("the label {} is left out: a repeated literal is no field", code(&name));
                    builder.reader.warn(expr.span, message).help("give the repeated part a rule of its own");
                }
            }
        }
        joined_labels(&labels, "_")
    }
}
