//! Where the parts of a node lie in the array of a tree.
//!
//! The array holds 32-bit *words*. Each node of a variable is a *record*: its first byte, its end, its rule,
//! and then its children. A terminal has no record, but is its own two words of span among the children. A
//! variable among the children is one word, the address of its record. If the only child is a terminal, it
//! has the span of its parent and takes no room at all. With `E → E + E | a` on `a+a`:
//!
//! ```text
//! address   0  1  2       3  4  5       6  7  8           9   10 11   12
//! word      0  1  E → a   2  3  E → a   0  3  E → E + E   0   1  2    3
//!           the first a   the second a  the root          E   +       E
//! ```
//!
//! The records of `x*` are nested as the rule `x* → x* x` has them, and could be read only from the last to
//! the first. So the parent of a repetition points to its *index*: the address of the record, the number of
//! repeats, and for each repeat the address at which its symbols begin. `x?` needs no index.
//!
//! The place of each child depends on the rule alone. It is worked out here, once for a grammar, so that
//! writing a record is copying and reading one is indexing.

use crate::grammar::{Grammar, Role, Rule, Symbol, TermId, TermKind};

/// The words at the beginning of a record. The first two are also those of a terminal.
pub(super) const START: usize = 0;
pub(super) const END: usize = 1;
pub(super) const RULE: usize = 2;
const HEADER_WORDS: u32 = 3;
const LEAF_WORDS: u32 = 2;

/// The words of an index, after the address of the record.
pub(super) const REPEAT_COUNT: usize = 1;
pub(super) const FIRST_REPEAT: usize = 2;

/// The builder keeps a *piece* for each symbol on the parse stack. It has `START`, `END` and this word.
pub(super) const RECORD: usize = 2;
pub(super) const PIECE_WORDS: usize = 3;

/// A grammar, with the layout of the records of each of its rules.
#[derive(Debug)]
pub(in crate::parse) struct TreeLayout {
    pub(super) grammar: Grammar,
    pub(super) rules: Vec<RuleLayout>,
}

#[derive(Debug)]
pub(super) struct RuleLayout {
    /// The place of the rule among those of its variable.
    pub(super) alternative: u32,
    /// The distance from the record to its children.
    pub(super) children_offset: u32,
    pub(super) children: Box<[ChildPlace]>,
    /// The children that a generated type has as fields. For a repetition, these are the fields of one repeat.
    pub(super) fields: Box<[ChildPlace]>,
    /// The number of pieces that a reduction takes off the stack.
    pub(super) piece_count: u32,
    /// For each word of the children, the word of the pieces that it is copied from. These are counted from
    /// the piece below those of the rule.
    pub(super) sources: Box<[u32]>,
    /// Whether some child needs an index.
    pub(super) has_list: bool,
    pub(super) repeats: RepeatLayout,
}

/// Where one child lies, and what it is.
#[derive(Clone, Copy, Debug)]
pub(super) struct ChildPlace {
    /// The distance from the first child.
    pub(super) offset: u32,
    pub(super) kind: ChildKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ChildKind {
    /// Two words: the span of this terminal.
    Leaf(TermId),
    /// One word: the address of a record.
    Inner,
    /// One word: the address of an index.
    List,
}

/// The repeats that one rule of a repetition holds. The rule of any other variable holds none.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RepeatLayout {
    /// The number of repeats that the rule spells out.
    pub(super) copies: u32,
    /// The words of one repeat.
    pub(super) width: u32,
    pub(super) others: OtherRepeats,
}

/// Which child of a repetition holds more of its repeats.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum OtherRepeats {
    #[default]
    None,
    /// The first, as in `x* → x* x`.
    Before,
    /// The last, as in `x{0,3} → x x{0,2}`.
    After,
}

/// Whether a symbol can match more than one text, so that it is worth a field.
pub(crate) fn is_field(grammar: &Grammar, symbol: Symbol) -> bool {
    match symbol {
        Symbol::Term(term) => !matches!(grammar.terminal(term).kind, TermKind::Literal | TermKind::End),
        Symbol::Var(var) => !matches!(grammar.variable(var).role, Role::Word { .. }),
    }
}

impl TreeLayout {
    /// `width` gives the number of tokens that a terminal takes up in the input.
    pub(in crate::parse) fn new(grammar: &Grammar, width: impl Fn(TermId) -> usize) -> Self {
        let cfg = grammar.cfg();
        let mut alternatives_seen = vec![0; cfg.var_count()];
        let mut rules = Vec::with_capacity(cfg.rule_count());
        for (_, rule) in cfg.rules() {
            let seen = &mut alternatives_seen[rule.lhs.index()];
            rules.push(RuleLayout::new(grammar, rule, *seen, &width));
            *seen += 1;
        }
        Self { grammar: grammar.clone(), rules }
    }
}

impl RuleLayout {
    fn new(grammar: &Grammar, rule: &Rule, alternative: u32, width: &dyn Fn(TermId) -> usize) -> Self {
        let body = repeated_body(grammar, Symbol::Var(rule.lhs));
        let children = places(grammar, &rule.rhs, body);
        let fields = match body {
            Some(body) => fields_of_repeat(grammar, body),
            None => only_fields(grammar, &rule.rhs, &children),
        };

        let word = |piece: usize, part: usize| (piece * PIECE_WORDS + part) as u32;
        let mut sources = Vec::new();
        let mut last_piece = 0;
        for &symbol in &rule.rhs {
            let Symbol::Term(term) = symbol else {
                last_piece += 1;
                sources.push(word(last_piece, RECORD));
                continue;
            };
            // A terminal without tokens lies where the piece before it ends.
            let tokens = width(term);
            sources.push(if tokens == 0 { word(last_piece, END) } else { word(last_piece + 1, START) });
            last_piece += tokens;
            sources.push(word(last_piece, END));
        }
        let shares_span = matches!(rule.rhs[..], [Symbol::Term(_)]);
        if shares_span {
            sources.clear();
        }

        Self {
            alternative,
            children_offset: if shares_span { 0 } else { HEADER_WORDS },
            has_list: children.iter().any(|child| child.kind == ChildKind::List),
            children,
            fields,
            piece_count: last_piece as u32,
            sources: sources.into(),
            repeats: body.map(|body| RepeatLayout::new(grammar, rule, body)).unwrap_or_default(),
        }
    }
}

impl RepeatLayout {
    fn new(grammar: &Grammar, rule: &Rule, body: &[Symbol]) -> Self {
        let holds_others = |symbol: Symbol| repeated_body(grammar, symbol) == Some(body);
        let others = match rule.rhs[..] {
            [first, ..] if holds_others(first) => OtherRepeats::Before,
            [.., last] if holds_others(last) => OtherRepeats::After,
            _ => OtherRepeats::None,
        };
        let spelled_out = rule.rhs.len() - usize::from(others != OtherRepeats::None);
        Self {
            copies: spelled_out.checked_div(body.len()).unwrap_or(0) as u32,
            width: body.iter().map(|&symbol| words_of(symbol)).sum(),
            others,
        }
    }
}

/// Returns the symbols that `symbol` repeats, if it is a repetition.
pub(super) fn repeated_body(grammar: &Grammar, symbol: Symbol) -> Option<&[Symbol]> {
    match &grammar.variable(symbol.var()?).role {
        Role::Repeat { body, .. } => Some(body),
        _ => None,
    }
}

fn words_of(symbol: Symbol) -> u32 {
    match symbol {
        Symbol::Term(_) => LEAF_WORDS,
        Symbol::Var(_) => 1,
    }
}

/// Lays out a row of symbols. `own_body` is what their parent repeats, if it is a repetition.
fn places(grammar: &Grammar, symbols: &[Symbol], own_body: Option<&[Symbol]>) -> Box<[ChildPlace]> {
    let mut places = Vec::with_capacity(symbols.len());
    let mut offset = 0;
    for &symbol in symbols {
        let kind = match symbol {
            Symbol::Term(term) => ChildKind::Leaf(term),
            Symbol::Var(var) => match &grammar.variable(var).role {
                Role::Repeat { min: 0, max: Some(1), .. } => ChildKind::Inner,
                // A repetition of the parent's own body is the rest of the parent, and shares its index.
                Role::Repeat { body, .. } if own_body != Some(body) => ChildKind::List,
                _ => ChildKind::Inner,
            },
        };
        places.push(ChildPlace { offset, kind });
        offset += words_of(symbol);
    }
    places.into()
}

fn only_fields(grammar: &Grammar, symbols: &[Symbol], places: &[ChildPlace]) -> Box<[ChildPlace]> {
    let mut fields = Vec::new();
    for (&symbol, &place) in symbols.iter().zip(places) {
        if is_field(grammar, symbol) {
            fields.push(place);
        }
    }
    fields.into()
}

/// A body of nothing but literals has no field, so its first literal stands for each repeat.
fn fields_of_repeat(grammar: &Grammar, body: &[Symbol]) -> Box<[ChildPlace]> {
    let places = places(grammar, body, None);
    let fields = only_fields(grammar, body, &places);
    if fields.is_empty() { places.iter().take(1).copied().collect() } else { fields }
}
