//! The triangular table of the textbook's CYK, over the normal form that [`Pass::Cnf`] gives. A grammar that
//! has that form already is used as it is, useless rules and all, since an exercise is marked against it.
//!
//! Invariant: the cell for a span holds exactly the variables that derive it. A span of one terminal `a` gets
//! each `A` with `A → a`. A longer span gets each `A` with `A → B C` for which some split has `B` in the cell
//! to its left and `C` in the cell to its right. Those spans are shorter, so rows are filled by rising length.
//! With `S → AB`, `A → a` and `B → b`:
//!
//! ```text
//! 2  S
//! 1  A  B
//!    a  b
//! ```
//!
//! Cost: O(|G|·n³) in time, and in memory too, since each cell remembers every way in which it was filled.

use std::fmt;
use std::ops::Range;

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

use super::input::{UNFINISHED_INPUT, ViewInput};
use crate::base::prose::{columns, visible};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Grammar, RuleId, Symbol, TermId, VarId};
use crate::parse::parser::Parser;
use crate::transform::Pass;
use crate::write::Grid;

/// What a message about a limit calls this view.
const TABLE: &str = "the CYK table";

const EMPTY_INPUT: &str = "The input is ε, which only an ε-rule of the start symbol derives.";

/// An estimate of the memory that one way to fill a cell takes, once it is shown.
const BYTES_PER_WAY: usize = 128;

/// The table of CYK: for each span of an input, the variables that derive it.
///
/// It displays as the grammar's normal form, followed by the triangle. Its JSON also has the rules and splits
/// that filled each cell.
#[derive(Clone, Debug)]
pub struct CykTable {
    grammar: Grammar,
    input: ViewInput,
    /// The cell of a span is `rows[length - 1][start]`.
    rows: Vec<Vec<TriangleCell>>,
}

#[derive(Clone, Debug)]
struct TriangleCell {
    /// Sorted, and without repeats.
    variables: Vec<VarId>,
    ways: Vec<CellWay>,
}

/// One reason why a variable is in a cell.
#[derive(Clone, Copy, Debug)]
struct CellWay {
    rule: RuleId,
    /// The number of terminals under the first symbol of the rule.
    split: usize,
}

impl Parser {
    /// Returns the CYK table of `text`, whether or not the text is in the language.
    ///
    /// ```
    /// let table = gramlab::Parser::new(&"S -> SS | a".parse()?)?.cyk_table("aaa")?;
    /// assert_eq!(table.variables(0..3).collect::<Vec<_>>(), ["S"]);
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the table could exceed the memory limit, which by default allows some 400 terminals.
    pub fn cyk_table(&self, text: &str) -> Result<CykTable> {
        let meter = self.budget.start();
        let input = ViewInput::new(self, text)?;
        // A start, a split and an end can be chosen in about n³/6 ways.
        let splits = input.terms.len().saturating_pow(3) / 6;
        meter.check(TABLE, splits.saturating_mul(BYTES_PER_WAY))?;
        let mut grammar = self.grammar().transform(&[], &self.budget)?;
        if !grammar.cfg().is_cnf() {
            grammar = grammar.transform(&[Pass::Cnf], &self.budget)?;
        }
        let rows = TriangleFiller::new(grammar.cfg(), &input.terms).fill(&meter)?;
        Ok(CykTable { grammar, input, rows })
    }
}

/// The table while it is being filled.
struct TriangleFiller<'a> {
    cfg: &'a Cfg,
    input: &'a [TermId],
    rules_by_first_symbol: FxHashMap<Symbol, Vec<RuleId>>,
    rows: Vec<Vec<TriangleCell>>,
}

impl<'a> TriangleFiller<'a> {
    fn new(cfg: &'a Cfg, input: &'a [TermId]) -> Self {
        let mut rules_by_first_symbol: FxHashMap<Symbol, Vec<RuleId>> = FxHashMap::default();
        for (id, rule) in cfg.rules() {
            if let Some(&first) = rule.rhs.first() {
                rules_by_first_symbol.entry(first).or_default().push(id);
            }
        }
        Self { cfg, input, rules_by_first_symbol, rows: Vec::new() }
    }

    fn fill(mut self, meter: &Meter) -> Result<Vec<Vec<TriangleCell>>> {
        let mut ways = 0;
        for length in 1..=self.input.len() {
            let mut row = Vec::new();
            for start in 0..=self.input.len() - length {
                let cell = self.cell(start, length);
                ways += cell.ways.len();
                meter.check(TABLE, ways.saturating_mul(BYTES_PER_WAY))?;
                row.push(cell);
            }
            self.rows.push(row);
        }
        Ok(self.rows)
    }

    /// Works out one cell from the rows for all shorter spans.
    fn cell(&self, start: usize, length: usize) -> TriangleCell {
        let mut ways = Vec::new();
        if length == 1 {
            for &rule in self.rules_beginning_with(Symbol::Term(self.input[start])) {
                ways.push(CellWay { rule, split: 1 });
            }
        }
        for split in 1..length {
            let left = &self.rows[split - 1][start];
            let right = &self.rows[length - split - 1][start + split];
            for &first in &left.variables {
                for &rule in self.rules_beginning_with(Symbol::Var(first)) {
                    if let Symbol::Var(second) = self.cfg[rule].rhs[1]
                        && right.variables.binary_search(&second).is_ok()
                    {
                        ways.push(CellWay { rule, split });
                    }
                }
            }
        }
        let mut variables: Vec<VarId> = ways.iter().map(|way| self.cfg[way.rule].lhs).collect();
        variables.sort_unstable();
        variables.dedup();
        TriangleCell { variables, ways }
    }

    fn rules_beginning_with(&self, first: Symbol) -> &[RuleId] {
        self.rules_by_first_symbol.get(&first).map_or(&[], Vec::as_slice)
    }
}

impl CykTable {
    /// Returns the grammar in Chomsky normal form, whose variables fill the table.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Returns the names of the variables that derive these terminals of the input, counted from 0.
    pub fn variables(&self, span: Range<usize>) -> impl Iterator<Item = &str> {
        let variables: &[VarId] = match self.cell(span) {
            Some(cell) => &cell.variables,
            None => &[],
        };
        variables.iter().map(|&var| self.grammar.name(Symbol::Var(var)))
    }

    /// Returns two grids: the rules of the normal form, and the triangle under the input. Row `n` of the
    /// triangle has the spans of `n` terminals, each in the column of its first terminal.
    #[doc(hidden)]
    pub fn grids(&self) -> Vec<Grid> {
        let mut rules = Grid::new("Chomsky normal form", &["Number", "Rule"]).with_rules_in(1);
        for rule in self.grammar.rules() {
            rules.push(&[(rule.index() + 1).to_string(), rule.to_string()]);
        }
        let mut triangle = Grid::new("CYK table", &self.input_line()).with_symbol_headings();
        for line in self.row_lines() {
            triangle.push(&line);
        }
        if !self.input.is_whole {
            triangle.note(UNFINISHED_INPUT);
        } else if self.input.terms.is_empty() {
            triangle.note(EMPTY_INPUT);
        }
        vec![rules, triangle]
    }

    /// Returns `None` if the span is empty or lies outside the input.
    fn cell(&self, span: Range<usize>) -> Option<&TriangleCell> {
        let row = span.len().checked_sub(1)?;
        self.rows.get(row)?.get(span.start)
    }

    fn is_accepted(&self) -> bool {
        let cfg = self.grammar.cfg();
        let is_derived = match self.cell(0..self.input.terms.len()) {
            Some(top) => top.variables.contains(&cfg.start()),
            None => cfg.rules_of(cfg.start()).any(|(_, rule)| rule.rhs.is_empty()),
        };
        self.input.is_whole && is_derived
    }

    /// Shows the rows with the longest span on top, each after its length, and the input below them.
    fn show_triangle(&self) -> String {
        let mut lines: Vec<Vec<String>> = self.row_lines().rev().collect();
        lines.push(self.input_line());
        columns(&lines, "")
    }

    /// Each row after the length of its spans, the shortest first.
    fn row_lines(&self) -> impl DoubleEndedIterator<Item = Vec<String>> {
        self.rows.iter().enumerate().map(|(index, row)| {
            let mut line = vec![(index + 1).to_string()];
            line.extend(row.iter().map(|cell| self.show_cell(cell)));
            line
        })
    }

    /// The terminals, after an empty place for the column of lengths.
    fn input_line(&self) -> Vec<String> {
        let mut line = vec![String::new()];
        for &term in &self.input.terms {
            line.push(visible(&self.grammar.show(&[Symbol::Term(term)])));
        }
        line
    }

    fn show_cell(&self, cell: &TriangleCell) -> String {
        let names: Vec<String> = cell.variables.iter().map(|&var| self.grammar.show_var(var)).collect();
        if names.is_empty() { "∅".to_owned() } else { visible(&names.join(",")) }
    }
}

impl fmt::Display for CykTable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for line in self.grammar.to_string().split('\n') {
            writeln!(f, "{}", visible(line))?;
        }
        if !self.input.terms.is_empty() {
            f.write_str(&self.show_triangle())?;
        } else if self.input.is_whole {
            writeln!(f, "{EMPTY_INPUT}")?;
        }
        if !self.input.is_whole {
            writeln!(f, "{UNFINISHED_INPUT}")?;
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct CykTableJson<'a> {
    grammar: &'a Grammar,
    input: Vec<&'a str>,
    spans: &'a [[usize; 2]],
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
    /// The place of the rule among those of the grammar, from 0.
    index: usize,
    /// A rule `A → a` has no split.
    #[serde(skip_serializing_if = "Option::is_none")]
    split: Option<usize>,
}

impl<'a> CellJson<'a> {
    fn new(cell: &TriangleCell, grammar: &'a Grammar, shown_rules: &'a [String]) -> Self {
        let mut ways = Vec::new();
        for way in &cell.ways {
            let rule = &grammar.cfg()[way.rule];
            ways.push(WayJson {
                variable: grammar.name(Symbol::Var(rule.lhs)),
                rule: &shown_rules[way.rule.index()],
                index: way.rule.index(),
                split: if rule.rhs.len() == 2 { Some(way.split) } else { None },
            });
        }
        let variables = cell.variables.iter().map(|&var| grammar.name(Symbol::Var(var))).collect();
        Self { variables, ways }
    }
}

impl Serialize for CykTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let grammar = &self.grammar;
        let shown_rules: Vec<String> = grammar.rules().map(|rule| visible(&rule.to_string())).collect();
        let mut rows = Vec::new();
        for row in &self.rows {
            rows.push(row.iter().map(|cell| CellJson::new(cell, grammar, &shown_rules)).collect());
        }
        let json = CykTableJson {
            grammar,
            input: self.input.terms.iter().map(|&term| grammar.name(Symbol::Term(term))).collect(),
            spans: &self.input.spans,
            whole: self.input.is_whole,
            accepted: self.is_accepted(),
            rows,
        };
        json.serialize(serializer)
    }
}
