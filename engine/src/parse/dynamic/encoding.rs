//! Turns a lattice into a plain row of terminals, with a grammar that gives that row the lattice's trees.
//!
//! The row has one *letter* for each place that edges leave. A letter stands for the list of those edges,
//! each as its terminal and its *length*: the number of places that it moves on. Places with the same list
//! share a letter, so there are few letters even for a long text. Each of the user's terminals becomes a
//! variable, with one rule for each of its edges in each letter. That rule takes the letter, and passes over
//! as many more as the edge is long. For the literals `+` and `++` on the text `+++`:
//!
//! ```text
//! place  edges               letter       '+'  → x | y          pass₁ → x | y
//!   0    '+' by 1, '++' by 2   x          '++' → x pass₁        pass₂ → pass₁ pass₁
//!   1    '+' by 1, '++' by 2   x
//!   2    '+' by 1              y
//! ```
//!
//! Invariant: a terminal's variable derives the letters `i..j` once for each edge of that terminal from the
//! place `i` to the place `j`. So a tree of the row is a path with a tree of its terminals, and each such pair
//! is one tree of the row. Counts, forests and both backends therefore need to know nothing of lattices.
//!
//! Cost: the user's rules are copied once for the text. A long edge is passed in powers of two, so its rule
//! has logarithmic size.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::lattice::{Lattice, LatticeEdge};
use crate::base::{Meter, Result};
use crate::grammar::{
    Cfg, Grammar, Lexicon, Model, Notes, Resolved, Rule, RuleId, Symbol, TermId, Terminal, VarId, Variable,
};
use crate::lex::{Scanner, TokenList};
use crate::parse::prepared::Prepared;

/// A lattice, encoded as a row of letters and a grammar over them.
#[derive(Debug)]
pub(crate) struct EncodedLattice {
    /// The grammar over letters. Its first rules and variables are those of the user's prepared grammar.
    pub(crate) prepared: Prepared,
    /// The letters. Each spans the text from the earliest token at its place up to the next place.
    pub(super) row: TokenList,
    /// The variables from this one on stand for a terminal or a part of one.
    pub(crate) first_token_var: VarId,
    /// The number of the user's rules. The rules for edges come right after them.
    users_rules: usize,
    edge_rules: Vec<EdgeRule>,
    edges: Vec<LatticeEdge>,
    /// For each letter of the row, the edges that leave its place.
    edges_by_place: Vec<Range<usize>>,
}

/// An edge, apart from where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct EdgeShape {
    term: TermId,
    length: usize,
}

/// What the rule for an edge stands for.
#[derive(Clone, Copy, Debug)]
struct EdgeRule {
    /// The position of the edge among those that leave its place.
    position: usize,
    length: usize,
}

/// Numbers the variables that are added to the user's: a start symbol, the terminals, and the passes.
struct AddedVariables {
    top: VarId,
    terminals: usize,
    /// The pass with the number `n` derives any `2ⁿ` letters.
    passes: usize,
}

impl AddedVariables {
    fn of_terminal(&self, term: TermId) -> VarId {
        VarId::new(self.top.index() + 1 + term.index())
    }

    fn pass(&self, exponent: usize) -> VarId {
        VarId::new(self.top.index() + 1 + self.terminals + exponent)
    }

    /// Returns the number of all variables, the user's included.
    fn total(&self) -> usize {
        self.pass(self.passes).index()
    }

    /// Returns `first`, followed by symbols that derive any `letters` letters in exactly one way.
    fn followed_by_passes(&self, first: Symbol, letters: usize) -> Vec<Symbol> {
        let exponents = (0..self.passes).filter(|exponent| letters >> exponent & 1 == 1);
        let mut symbols = vec![first];
        symbols.extend(exponents.map(|exponent| Symbol::Var(self.pass(exponent))));
        symbols
    }

    fn add_pass_rules(&self, letters: usize, rules: &mut Vec<Rule>) {
        for letter in 0..letters {
            rules.push(Rule::new(self.pass(0), [Symbol::Term(TermId::new(letter))]));
        }
        for exponent in 1..self.passes {
            let half = Symbol::Var(self.pass(exponent - 1));
            rules.push(Rule::new(self.pass(exponent), [half, half]));
        }
    }
}

impl EncodedLattice {
    /// Encodes a lattice that has at least one edge.
    pub(super) fn new(users: &Prepared, lattice: Lattice, meter: &Meter) -> Result<Self> {
        let Lattice { edges, can_skip_all } = lattice;
        let edges_by_place = group_by_place(&edges);
        let (row, letters) = spell(&edges, &edges_by_place);

        let cfg = users.cfg();
        let added = AddedVariables {
            top: VarId::new(cfg.var_count()),
            terminals: cfg.term_count(),
            passes: row.len().ilog2() as usize + 1,
        };
        let spellings: Vec<_> = cfg.terms().map(|term| vec![Symbol::Var(added.of_terminal(term))]).collect();
        let mut rules: Vec<Rule> = cfg.rules().map(|(_, rule)| rule.substituted(&spellings)).collect();
        let mut edge_rules = Vec::new();
        for (letter, shapes) in letters.iter().enumerate() {
            for (position, &EdgeShape { term, length }) in shapes.iter().enumerate() {
                let rhs = added.followed_by_passes(Symbol::Term(TermId::new(letter)), length - 1);
                rules.push(Rule::new(added.of_terminal(term), rhs));
                edge_rules.push(EdgeRule { position, length });
            }
            meter.size("the grammar for all tokenizations of this input", rules.len())?;
        }
        added.add_pass_rules(letters.len(), &mut rules);

        let mut start = cfg.start();
        if can_skip_all {
            // The second rule passes over the whole row, which leaves the trees of ε.
            rules.push(Rule::new(added.top, [Symbol::Var(start)]));
            rules.push(Rule::new(added.top, added.followed_by_passes(Symbol::Var(start), row.len())));
            start = added.top;
        }
        let encoded = Cfg::new(letters.len(), added.total(), start, rules);
        let grammar: Grammar = model_of(encoded, users).into();
        // The row is given as tokens, so nothing is ever lexed.
        let names = Scanner::Names(FxHashMap::default());
        Ok(Self {
            prepared: Prepared::of_parts(&grammar, Resolved::unchanged(grammar.cfg()), names),
            row,
            first_token_var: added.of_terminal(TermId::new(0)),
            users_rules: cfg.rule_count(),
            edge_rules,
            edges,
            edges_by_place,
        })
    }

    /// Turns a rightmost derivation of the row into one of the user's rules, and returns the tokens of that.
    pub(crate) fn decode(&self, derivation: &mut Vec<RuleId>) -> TokenList {
        // A rightmost derivation meets the edges from the last to the first.
        let mut path = Vec::new();
        let mut place = self.row.len();
        for rule in derivation.iter() {
            if let Some(index) = rule.index().checked_sub(self.users_rules)
                && let Some(&EdgeRule { position, length }) = self.edge_rules.get(index)
            {
                place -= length;
                path.push(&self.edges[self.edges_by_place[place].start + position]);
            }
        }
        derivation.retain(|rule| rule.index() < self.users_rules);

        let mut tokens = TokenList::default();
        for LatticeEdge { token, .. } in path.into_iter().rev() {
            tokens.add(token.term, token.span.clone());
        }
        tokens
    }
}

/// Returns the range of the edges that leave each place, from left to right.
fn group_by_place(edges: &[LatticeEdge]) -> Vec<Range<usize>> {
    let mut groups = Vec::new();
    let mut start = 0;
    for group in edges.chunk_by(|a, b| a.from == b.from) {
        groups.push(start..start + group.len());
        start += group.len();
    }
    groups
}

/// Returns the row of letters, and the edges that each letter stands for.
fn spell(edges: &[LatticeEdge], edges_by_place: &[Range<usize>]) -> (TokenList, IndexSet<Vec<EdgeShape>>) {
    let places: Vec<usize> = edges_by_place.iter().map(|group| edges[group.start].from).collect();
    let last_byte = edges.iter().map(|edge| edge.token.span.end).max().unwrap_or(0);
    let mut row = TokenList::default();
    let mut letters = IndexSet::new();
    for (index, group) in edges_by_place.iter().enumerate() {
        let end = places.get(index + 1).map_or(last_byte, |&next| next.min(last_byte));
        let mut start = end;
        let mut shapes = Vec::new();
        for edge in &edges[group.clone()] {
            // The goal is not in the list, so it gets the number after the last place.
            let target = places.partition_point(|&place| place < edge.to);
            shapes.push(EdgeShape { term: edge.token.term, length: target - index });
            start = start.min(edge.token.span.start);
        }
        let (letter, _) = letters.insert_full(shapes);
        row.add(TermId::new(letter), start..end);
    }
    (row, letters)
}

/// Gives names to the symbols of the grammar over letters. The picture of a forest shows those of the user's
/// variables.
fn model_of(encoded: Cfg, users: &Prepared) -> Model {
    let grammar = &users.grammar;
    let origins = &users.resolved.var_origins;
    let mut variables: Vec<Variable> =
        origins.iter().map(|&var| Variable::named(&grammar.variable(var).name)).collect();
    variables.resize(encoded.var_count(), Variable::named(grammar.start()));
    Model {
        variables,
        terminals: encoded.terms().map(|letter| Terminal::named(letter.index().to_string())).collect(),
        notes: vec![Notes::default(); encoded.rule_count()],
        cfg: encoded,
        lexicon: Lexicon::default(),
        // The user's prepared rules have their precedence applied.
        levels: Vec::new(),
        ..grammar.model().clone()
    }
}
