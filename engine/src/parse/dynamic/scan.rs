//! Recognizes all tokenizations of a text at once, with one Earley chart.
//!
//! Each place of the text has a *frontier*: the items that have just taken a token which ends there. The
//! places are visited from left to right. At each, the chart is offered every token that comes next, and the
//! items that take a token join the frontier at its end. For `s → FLOAT | INT '..' INT` on `3..7`:
//!
//! ```text
//! place   frontier               taken            refused
//!   0     the start              INT 3, FLOAT 3.
//!   1     s → INT • '..' INT     '..'
//!   2     s → FLOAT •                             FLOAT .7
//!   3     s → INT '..' • INT     INT 7
//!   4     s → INT '..' INT •
//! ```
//!
//! Invariant: a place has a frontier exactly if some tokenization of the text up to there begins a sentence.
//! Tokens are not empty, so a frontier is complete when its place has its turn.
//!
//! Cost: one Earley set for each place and each terminal that matches there.

use std::collections::BTreeMap;
use std::sync::Arc;

use gramlab_earley::{Chart, Frontier};
use rustc_hash::FxHashSet;

use super::lattice::{Lattice, LatticeEdge};
use crate::base::{Meter, Result};
use crate::grammar::TermId;
use crate::lex::{DynamicLexer, MatchedToken};
use crate::parse::backend::DeadEnd;
use crate::parse::run::{ParseAlgorithm, Run, SPARE_ENDS};

/// Returns the lattice of a text, or `None` if none of its tokenizations is a sentence.
pub(super) fn lattice(run: &mut Run) -> Result<Option<Lattice>> {
    let mut scan = LatticeScan::new(run)?;
    let mut final_places = FxHashSet::default();
    if scan.reached == run.input.text().len() {
        final_places.extend(scan.places_that_could_end());
    }
    run.scratch.recognizer = Some(scan.chart);
    if final_places.is_empty() {
        return Ok(None);
    }
    Ok(Some(Lattice::new(scan.edges, &final_places)))
}

/// Finds the furthest point that any tokenization reaches.
pub(crate) fn find_dead_end(run: &mut Run) -> Result<DeadEnd> {
    let scan = LatticeScan::new(run)?;
    dead_end_of(scan, run)
}

/// Does what [`find_dead_end`] does, for a text that may yet go on, and so is given no end terminal.
pub(crate) fn read_prefix(run: &mut Run) -> Result<DeadEnd> {
    let scan = LatticeScan::of_prefix(run)?;
    dead_end_of(scan, run)
}

fn dead_end_of(mut scan: LatticeScan, run: &mut Run) -> Result<DeadEnd> {
    let text = run.input.text();
    let mut stop = None;
    if scan.reached < text.len() {
        stop = Some(lexer_of(run).stop_at(scan.reached)?);
    }

    let mut all_items = Frontier::default();
    for furthest in &scan.furthest {
        scan.chart.resume(&furthest.frontier);
        scan.chart.add_to(&mut all_items);
    }
    scan.chart.resume(&all_items);
    Ok(DeadEnd { stop, chart: scan.chart })
}

fn lexer_of<'a>(run: &'a mut Run) -> DynamicLexer<'a> {
    let lexer = run.prepared.scanner.lexer().expect("only a grammar's own tokens are lexed dynamically");
    DynamicLexer::new(lexer, &mut run.scratch.lexer, run.input.text(), &run.meter)
}

struct PlacedFrontier {
    place: usize,
    frontier: Frontier,
}

struct LatticeScan {
    chart: Box<Chart<()>>,
    /// The backend's own terminal for "nothing more comes".
    end_marker: u32,
    /// The tokens that the chart has taken.
    edges: Vec<LatticeEdge>,
    /// The furthest byte that tokens and skipping have reached.
    reached: usize,
    /// The places from which skipping alone reaches that byte.
    furthest: Vec<PlacedFrontier>,
}

impl LatticeScan {
    /// Reads the text as far as any tokenization goes, and then the end of the input.
    fn new(run: &mut Run) -> Result<Self> {
        let mut scan = Self::of_prefix(run)?;
        if scan.reached == run.input.text().len()
            && let Some(end) = run.prepared.end
        {
            scan.supply_ends(end, run)?;
        }
        Ok(scan)
    }

    /// Reads the text as far as any tokenization goes.
    fn of_prefix(run: &mut Run) -> Result<Self> {
        run.algorithm = ParseAlgorithm::Earley;
        let grammar = run.prepared.earley(&run.meter);
        let mut chart = match run.scratch.recognizer.take() {
            Some(chart) if chart.is_of(grammar) => chart,
            _ => Box::new(Chart::new(Arc::clone(grammar))),
        };
        chart.reset(false);
        let mut scan =
            Self { chart, end_marker: grammar.end(), edges: Vec::new(), reached: 0, furthest: Vec::new() };
        scan.read_text(run)?;
        Ok(scan)
    }

    fn read_text(&mut self, run: &mut Run) -> Result<()> {
        let meter = run.meter.clone();
        let mut lexer = lexer_of(run);
        let mut frontiers = BTreeMap::<usize, Frontier>::new();
        self.chart.add_to(frontiers.entry(0).or_default());
        while let Some((place, frontier)) = frontiers.pop_first() {
            self.check_budget(&meter)?;
            let next = lexer.next_tokens(place)?;
            for of_terminal in next.tokens.chunk_by(|a, b| a.term == b.term) {
                self.chart.resume(&frontier);
                if !self.chart.push(of_terminal[0].term.raw()) {
                    continue;
                }
                for token in of_terminal {
                    self.chart.add_to(frontiers.entry(token.span.end).or_default());
                    self.edges.push(LatticeEdge { from: place, to: token.span.end, token: token.clone() });
                }
            }

            if next.skipped_to > self.reached {
                self.reached = next.skipped_to;
                self.furthest.clear();
            }
            if next.skipped_to == self.reached {
                self.furthest.push(PlacedFrontier { place, frontier });
            }
        }
        Ok(())
    }

    /// Offers the end terminal until some tokenization is a sentence, or until all of them refuse it. The
    /// places that it leads to are numbered on from the end of the text.
    fn supply_ends(&mut self, end: TermId, run: &Run) -> Result<()> {
        let length = run.input.text().len();
        for offered in 1..=SPARE_ENDS + length {
            if !self.places_that_could_end().is_empty() {
                break;
            }
            self.check_budget(&run.meter)?;
            let mut next = PlacedFrontier { place: length + offered, frontier: Frontier::default() };
            let edges_before = self.edges.len();
            for PlacedFrontier { place, frontier } in &self.furthest {
                self.chart.resume(frontier);
                if self.chart.push(end.raw()) {
                    self.chart.add_to(&mut next.frontier);
                    let token = MatchedToken { term: end, span: length..length };
                    self.edges.push(LatticeEdge { from: *place, to: next.place, token });
                }
            }
            if self.edges.len() == edges_before {
                break;
            }
            self.furthest = vec![next];
        }
        // The first end terminals may leave earlier places than the last tokens do.
        self.edges.sort_by_key(|edge| edge.from);
        Ok(())
    }

    /// Returns those of the furthest places at which the tokens so far are a sentence.
    fn places_that_could_end(&mut self) -> Vec<usize> {
        let mut places = Vec::new();
        for PlacedFrontier { place, frontier } in &self.furthest {
            self.chart.resume(frontier);
            if self.chart.allows(self.end_marker) {
                places.push(*place);
            }
        }
        places
    }

    fn check_budget(&self, meter: &Meter) -> Result<()> {
        meter.check("the Earley chart", self.chart.bytes() + size_of_val(self.edges.as_slice()))
    }
}
