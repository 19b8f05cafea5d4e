//! The triangular table of the textbook's CYK, over the normal form that [`Pass::Cnf`] gives.
//!
//! Cost: O(|G|·n³) in time, and in memory too, since each cell remembers every way it was filled.

use std::fmt;

use serde::{Serialize, Serializer};

use super::UNCUT;
use crate::base::prose::columns;
use crate::base::{Meter, Result};
use crate::grammar::{Grammar, RuleId, Symbol, TermId, VarId};
use crate::parse::Parser;
use crate::transform::Pass;

/// For each stretch of an input, the variables that derive it. It serializes with the splits and
/// rules that filled each cell.
#[derive(Clone, Debug)]
pub struct CykTable {
    grammar: Grammar,
    input: Vec<TermId>,
    is_whole: bool,
    /// `rows[length - 1][start]`.
    rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Debug, Default)]
struct Cell {
    /// Sorted.
    variables: Vec<VarId>,
    /// Each rule that applies, with the number of terminals under its first symbol.
    ways: Vec<(RuleId, usize)>,
}

/// What one way to fill a cell takes, once it is shown.
const BYTES_PER_WAY: usize = 128;

impl Parser {
    /// The CYK table of `text`, whether or not that is a sentence.
    ///
    /// ```
    /// let table = gramlab::Parser::new(&"S -> SS | a".parse()?)?.cyk_table("aaa")?;
    /// assert_eq!(table.variables(0..3).collect::<Vec<_>>(), ["S"]);
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it could pass the memory limit, which by default allows some 400 terminals.
    pub fn cyk_table(&self, text: &str) -> Result<CykTable> {
        let meter = self.budget.start();
        let (input, is_whole) = self.terminals_of(text)?;
        meter.check("the CYK table", (input.len().saturating_pow(3) / 6).saturating_mul(BYTES_PER_WAY))?;
        let grammar = self.grammar().transform(&[Pass::Cnf], &self.budget)?;
        let mut table = CykTable { grammar, input, is_whole, rows: Vec::new() };
        table.fill(&meter)?;
        Ok(table)
    }
}

impl CykTable {
    /// The grammar in Chomsky normal form.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The variables that derive these terminals of the input, counted from 0.
    pub fn variables(&self, span: std::ops::Range<usize>) -> impl Iterator<Item = &str> {
        let cell = span.len().checked_sub(1).and_then(|row| self.rows.get(row)?.get(span.start));
        cell.into_iter().flat_map(|cell| &cell.variables).map(|&var| self.grammar.name(Symbol::Var(var)))
    }

    fn is_accepted(&self) -> bool {
        let cfg = self.grammar.cfg();
        self.is_whole
            && match self.rows.last() {
                Some(top) => top[0].variables.contains(&cfg.start()),
                None => cfg.rules_of(cfg.start()).any(|(_, rule)| rule.rhs.is_empty()),
            }
    }

    fn fill(&mut self, meter: &Meter) -> Result<()> {
        let rules = self.grammar.cfg().rules();
        let mut by_first: Vec<(Symbol, RuleId)> =
            rules.filter_map(|(id, rule)| Some((*rule.rhs.first()?, id))).collect();
        by_first.sort_unstable();
        let mut ways = 0;
        for length in 1..=self.input.len() {
            let mut row = Vec::new();
            for start in 0..=self.input.len() - length {
                let cell = self.cell(start, length, &by_first);
                ways += cell.ways.len();
                meter.check("the CYK table", ways * BYTES_PER_WAY)?;
                row.push(cell);
            }
            self.rows.push(row);
        }
        Ok(())
    }

    fn cell(&self, start: usize, length: usize, by_first: &[(Symbol, RuleId)]) -> Cell {
        let (cfg, mut ways) = (self.grammar.cfg(), Vec::new());
        let beginning_with = |first: Symbol| {
            let from = &by_first[by_first.partition_point(|entry| entry.0 < first)..];
            from.iter().take_while(move |entry| entry.0 == first).map(|entry| entry.1)
        };
        if length == 1 {
            ways.extend(beginning_with(Symbol::Term(self.input[start])).map(|id| (id, 1)));
        }
        for split in 1..length {
            let (left, right) = (&self.rows[split - 1][start], &self.rows[length - split - 1][start + split]);
            let fits = |id: &RuleId| {
                cfg[*id].rhs[1].var().is_some_and(|var| right.variables.binary_search(&var).is_ok())
            };
            let candidates = left.variables.iter().flat_map(|&var| beginning_with(Symbol::Var(var)));
            ways.extend(candidates.filter(fits).map(|id| (id, split)));
        }
        let mut variables: Vec<VarId> = ways.iter().map(|&(id, _)| cfg[id].lhs).collect();
        variables.sort_unstable();
        variables.dedup();
        Cell { variables, ways }
    }
}

/// The normal form, and then the triangle, with the longest stretch on top and the input below.
impl fmt::Display for CykTable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let show = |cell: &Cell| {
            let names: Vec<String> = cell.variables.iter().map(|&var| self.grammar.show_var(var)).collect();
            if names.is_empty() { "∅".to_owned() } else { names.join(",") }
        };
        let mut lines = Vec::new();
        for (index, row) in self.rows.iter().enumerate().rev() {
            lines.push(std::iter::once((index + 1).to_string()).chain(row.iter().map(show)).collect());
        }
        let input = self.input.iter().map(|&term| self.grammar.show(&[Symbol::Term(term)]));
        lines.push(std::iter::once(String::new()).chain(input).collect());
        writeln!(f, "{}", self.grammar)?;
        match self.input.len() {
            0 if self.is_whole => {
                writeln!(f, "The input is ε, which only an ε-rule of the start symbol derives.")?
            }
            0 => {}
            _ => f.write_str(&columns(&lines, ""))?,
        }
        if self.is_whole { Ok(()) } else { writeln!(f, "{UNCUT}") }
    }
}

#[derive(Serialize)]
struct TableJson<'a> {
    grammar: &'a Grammar,
    input: Vec<&'a str>,
    whole: bool,
    accepted: bool,
    rows: Vec<Vec<CellJson<'a>>>,
}

#[derive(Serialize)]
struct CellJson<'a> {
    variables: Vec<&'a str>,
    ways: Vec<WayJson<'a>>,
}

#[derive(Serialize)]
struct WayJson<'a> {
    variable: &'a str,
    rule: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    split: Option<usize>,
}

impl Serialize for CykTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (grammar, cfg) = (&self.grammar, self.grammar.cfg());
        let rules: Vec<String> = grammar.rules().map(|rule| rule.to_string()).collect();
        let way = |&(id, split): &(RuleId, usize)| WayJson {
            variable: grammar.name(Symbol::Var(cfg[id].lhs)),
            rule: &rules[id.index()],
            split: (cfg[id].rhs.len() == 2).then_some(split),
        };
        let cell = |cell: &Cell| CellJson {
            variables: cell.variables.iter().map(|&var| grammar.name(Symbol::Var(var))).collect(),
            ways: cell.ways.iter().map(way).collect(),
        };
        let input = self.input.iter().map(|&term| grammar.name(Symbol::Term(term))).collect();
        let rows = self.rows.iter().map(|row| row.iter().map(cell).collect()).collect();
        TableJson { grammar, input, whole: self.is_whole, accepted: self.is_accepted(), rows }
            .serialize(serializer)
    }
}
