//! Where the parts of a node lie in the array of a tree.
//!
//! The array holds 32-bit *words*, and each child of a node is one word. For a terminal that is its span, and for
//! a variable the address of its *record*: its span, its rule, and then its children. If the only child is a
//! terminal, it has the span of its parent and takes no room at all. With `E → E + E | a` on `a+a`:
//!
//! ```text
//! address   0     1       2     3       4     5           6   7     8
//! word      0..1  E → a   2..3  E → a   0..3  E → E + E   0   1..2  2
//!           the first a   the second a  the root          E   +     E
//! ```
//!
//! A *loop*, which is `x*` or `x+`, has a node for each number of repeats, as the rule `x* → x* x` nests them.
//! Those nodes share one *block*: the span of the whole loop, that rule, the number of repeats, and the children
//! of all repeats in a row. A node of the loop is then the block and a number of repeats.
//!
//! A bounded repetition such as `x{2,5}` has records. Its parent points to its *index*, which is like a block
//! but has the address of the first record in place of a span, and the address of each repeat in place of its
//! children. So every list can be read from both ends. `x?` needs no index.
//!
//! The place of each child depends on the rule alone. It is worked out here, once for a grammar, so that
//! writing a record is copying and reading one is indexing.

use std::sync::Arc;

use super::rows::{RowField, is_field, row_fields};
use crate::grammar::{Grammar, Role, RuleId, Symbol, TermId, VarId};
use crate::lex::Scanner;

/// The words of a record. A block and an index begin in the same way.
pub(super) const SPAN: u32 = 0;
pub(super) const RULE: u32 = 1;
pub(super) const FIRST_CHILD: u32 = 2;

/// The further words of a block or an index.
pub(super) const REPEAT_COUNT: u32 = 2;
pub(super) const FIRST_REPEAT: u32 = 3;

/// A grammar, with the layout of the nodes of each of its rules.
#[derive(Debug)]
pub(in crate::parse) struct TreeLayout {
    pub(super) grammar: Grammar,
    pub(super) rules: Vec<RuleLayout>,
    /// The lexer, which finds the comments between the tokens.
    pub(super) scanner: Arc<Scanner>,
}

#[derive(Debug)]
pub(super) struct RuleLayout {
    pub(super) form: NodeForm,
    /// The place of the rule among those of its variable.
    pub(super) alternative: u32,
    /// The distance from a record to its children.
    pub(super) children_offset: u32,
    pub(super) children: Box<[ChildPlace]>,
    /// The children that a generated type has as fields. For a repetition, these are the fields of one repeat.
    pub(super) fields: Box<[ChildPlace]>,
    /// Whether some child is a list, or a literal that is spelled out in several tokens or in none.
    pub(super) needs_care: bool,
    /// For each child, the number of symbols that it is on the parse stack. It is empty if all are one, which
    /// they are unless literals are spelled out in characters.
    pub(super) stack_widths: Box<[usize]>,
    pub(super) repeats: RepeatLayout,
}

/// What the node of a rule adds to the array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NodeForm {
    Record,
    /// A record whose only child is a terminal.
    Token,
    /// `x* → ε` or `x+ → x`, which begins a block.
    FirstOfLoop,
    /// `x* → x* x` or `x+ → x+ x`, which adds a repeat to the block that the rule `first` has begun.
    NextOfLoop {
        first: RuleId,
    },
}

/// Where one child lies, and what it is.
#[derive(Clone, Copy, Debug)]
pub(super) struct ChildPlace {
    /// The distance from the first child, or from the beginning of a repeat.
    pub(super) offset: u32,
    pub(super) kind: ChildKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ChildKind {
    /// The word is the span of this terminal.
    Leaf(TermId),
    /// It is the address of a record.
    Inner,
    /// It is the address of the block of a loop, to which the rule `next` adds repeats.
    Loop { next: RuleId },
    /// It is the address of an index.
    Indexed,
    /// The child is its parent's loop with one repeat less, and has no word.
    EarlierRepeats,
    /// This is no child. Among the fields, it says that those after it are one separated list.
    List(ListForm),
}

/// The fields that a separated list consists of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ListForm {
    /// An `x?` that holds the list, unless that is empty.
    Optional,
    /// The fields of the first item, the loop of the others, and perhaps the optional trailing separator.
    Items { separator_is_field: bool, has_trailing: bool },
}

/// The repeats in one rule of a repetition. The rule of any other variable has none.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RepeatLayout {
    /// The number of symbols in a repeat.
    pub(super) width: u32,
    /// The number of repeats that the rule spells out.
    pub(super) copies: u32,
    /// Whether the last child holds further repeats, as in `x{0,3} → x x{0,2}`.
    pub(super) has_more: bool,
}

impl TreeLayout {
    /// `width` gives the number of tokens that a terminal takes up in the input.
    pub(in crate::parse) fn new(
        grammar: &Grammar,
        scanner: Arc<Scanner>,
        width: &dyn Fn(TermId) -> usize,
    ) -> Self {
        let cfg = grammar.cfg();
        let mut alternatives_seen = vec![0; cfg.var_count()];
        let mut rules = Vec::with_capacity(cfg.rule_count());
        for (id, rule) in cfg.rules() {
            let seen = &mut alternatives_seen[rule.lhs.index()];
            rules.push(RuleLayout::new(grammar, id, *seen, width));
            *seen += 1;
        }
        Self { grammar: grammar.clone(), rules, scanner }
    }
}

impl RuleLayout {
    fn new(grammar: &Grammar, id: RuleId, alternative: u32, width: &dyn Fn(TermId) -> usize) -> Self {
        let rule = &grammar.cfg()[id];
        let form = match loop_rules(grammar, rule.lhs) {
            Some(LoopRules { first, next }) if id == next => NodeForm::NextOfLoop { first },
            Some(_) => NodeForm::FirstOfLoop,
            None if matches!(rule.rhs[..], [Symbol::Term(_)]) => NodeForm::Token,
            None => NodeForm::Record,
        };
        let body = repeated_body(grammar, Symbol::Var(rule.lhs));
        let mut children = Vec::with_capacity(rule.rhs.len());
        let mut symbols = &rule.rhs[..];
        if matches!(form, NodeForm::NextOfLoop { .. }) {
            children.push(ChildPlace { offset: 0, kind: ChildKind::EarlierRepeats });
            symbols = &symbols[1..];
        }
        children.extend(places(grammar, symbols, body));

        let mut repeats = RepeatLayout::default();
        if let Some(body) = body {
            let has_more = symbols.last().is_some_and(|&last| repeated_body(grammar, last) == Some(body));
            let copies = (symbols.len() - usize::from(has_more)).checked_div(body.len()).unwrap_or(0);
            repeats = RepeatLayout { width: body.len() as u32, copies: copies as u32, has_more };
        }

        let widths = rule.rhs.iter().map(|symbol| symbol.term().map_or(1, width));
        let is_spelled = widths.clone().any(|width| width != 1);
        let is_list = |child: &ChildPlace| matches!(child.kind, ChildKind::Loop { .. } | ChildKind::Indexed);
        Self {
            form,
            alternative,
            children_offset: if form == NodeForm::Token { SPAN } else { FIRST_CHILD },
            needs_care: is_spelled || children.iter().any(is_list),
            children: children.into(),
            fields: fields(grammar, id, body),
            stack_widths: if is_spelled { widths.collect() } else { Box::default() },
            repeats,
        }
    }
}

/// The two rules of `x*` or `x+`.
struct LoopRules {
    first: RuleId,
    next: RuleId,
}

/// Returns the rules of `var` if it is a loop. They are checked, since a rewrite may have changed them.
fn loop_rules(grammar: &Grammar, var: VarId) -> Option<LoopRules> {
    let cfg = grammar.cfg();
    let body = repeated_body(grammar, Symbol::Var(var))?;
    let &[first, next] = cfg.rule_ids(var) else { return None };
    let begins = cfg[first].rhs.is_empty() || cfg[first].rhs == body;
    let goes_on = cfg[next].rhs.split_first() == Some((&Symbol::Var(var), body));
    // A block is written by the loop's parent, which the start symbol lacks.
    (begins && goes_on && !body.is_empty() && var != cfg.start()).then_some(LoopRules { first, next })
}

/// Returns the symbols that `symbol` repeats, if it is a repetition.
pub(super) fn repeated_body(grammar: &Grammar, symbol: Symbol) -> Option<&[Symbol]> {
    match &grammar.variable(symbol.var()?).role {
        Role::Repeat { body, .. } => Some(body),
        _ => None,
    }
}

/// Lays out a row of symbols. `own_body` is what their parent repeats, if it is a repetition.
fn places(
    grammar: &Grammar,
    symbols: &[Symbol],
    own_body: Option<&[Symbol]>,
) -> impl Iterator<Item = ChildPlace> {
    (0..)
        .zip(symbols)
        .map(move |(offset, &symbol)| ChildPlace { offset, kind: kind_of(grammar, symbol, own_body) })
}

fn kind_of(grammar: &Grammar, symbol: Symbol, own_body: Option<&[Symbol]>) -> ChildKind {
    let var = match symbol {
        Symbol::Term(term) => return ChildKind::Leaf(term),
        Symbol::Var(var) => var,
    };
    if let Some(LoopRules { next, .. }) = loop_rules(grammar, var) {
        return ChildKind::Loop { next };
    }
    match &grammar.variable(var).role {
        Role::Repeat { min: 0, max: Some(1), .. } => ChildKind::Inner,
        // A repetition of the parent's own body is the rest of the parent, and shares its index.
        Role::Repeat { body, .. } if own_body != Some(body) => ChildKind::Indexed,
        _ => ChildKind::Inner,
    }
}

/// Returns the places of the fields of a rule, or of one repeat if the rule is that of a repetition.
fn fields(grammar: &Grammar, rule: RuleId, body: Option<&[Symbol]>) -> Box<[ChildPlace]> {
    let symbols = body.unwrap_or(&grammar.cfg()[rule].rhs);
    let all: Vec<ChildPlace> = places(grammar, symbols, None).collect();
    let mut fields = Vec::new();
    add_fields(grammar, symbols, grammar.field_labels(rule), &all, &mut fields);
    // A body of nothing but literals has no field, so its first literal stands for each repeat.
    if body.is_some()
        && fields.is_empty()
        && let Some(&first) = all.first()
    {
        fields.push(first);
    }
    fields.into()
}

/// Appends the places of a row's fields, given those of `all` its symbols.
fn add_fields(
    grammar: &Grammar,
    symbols: &[Symbol],
    labels: &[Option<String>],
    all: &[ChildPlace],
    fields: &mut Vec<ChildPlace>,
) {
    let heading = |form| ChildPlace { offset: 0, kind: ChildKind::List(form) };
    for field in row_fields(grammar, symbols, labels) {
        let end = field.positions().end;
        match field {
            RowField::Symbol(position) => fields.push(all[position]),
            RowField::OptionalList { position, .. } => {
                fields.extend([heading(ListForm::Optional), all[position]])
            }
            RowField::List { item, has_trailing } => {
                let body = repeated_body(grammar, symbols[item.end]).expect("a list has a loop");
                let separator_is_field = is_field(grammar, body[0]);
                fields.push(heading(ListForm::Items { separator_is_field, has_trailing }));
                add_fields(grammar, &symbols[item.clone()], &[], &all[item.clone()], fields);
                fields.extend(&all[item.end..end]);
            }
        }
    }
}
