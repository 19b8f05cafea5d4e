//! Runs the Earley backend: to parse, to guide a lexer, and to find where a rejected input goes wrong.
//!
//! The backend's chart is generic in its weights. A chart of `()` only recognizes, and a chart of [`Tally`]
//! also counts. One of each is kept in the run's scratch memory, so that the next input allocates nothing.

use std::ops::Range;
use std::sync::Arc;

use gramlab_earley::{Chart, Tally, Weight};

use super::answer::{Answer, Derivations, TokenizedInput, Want};
use super::cost::EarleyEffort;
use crate::base::{Count, Meter, Result};
use crate::grammar::TermId;
use crate::lex::{Sink, Stop, TokenList};
use crate::parse::run::{OnlineParser, ParseAlgorithm, Run};

/// What a message about a limit calls the memory of this backend.
const CHART: &str = "the Earley chart";

/// The work, in item moves plus tokens, between two checks of the budget.
const WORK_PER_CHECKPOINT: u64 = 4096;

/// How a parse ended that was allowed to give up.
pub(super) enum EarleyOutcome {
    /// The parse ran to its end. There is no answer if the input is rejected.
    Done(Option<Answer>),
    /// The input is dense, so CYK is likely to be faster.
    GaveUp,
}

/// The point past which an input is no longer the beginning of any sentence.
pub(crate) struct DeadEnd {
    /// The text that was refused, or `None` if the whole input was taken.
    pub(crate) stop: Option<Stop>,
    /// A recognizer that has taken all that came before. It belongs in the run's scratch memory.
    pub(crate) chart: Box<Chart<()>>,
}

/// Whether a parse may give up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Patience {
    Endless,
    UntilDense,
}

/// Parses the input with Earley. Returns `None` if it is rejected.
pub(super) fn answer(run: &mut Run, want: Want) -> Result<Option<Answer>> {
    match parse(run, want, Patience::Endless)? {
        EarleyOutcome::Done(answer) => Ok(answer),
        EarleyOutcome::GaveUp => unreachable!("this parse was not allowed to give up"),
    }
}

/// Parses the input with Earley, but gives up as soon as CYK is likely to be faster.
pub(super) fn answer_unless_dense(run: &mut Run, want: Want) -> Result<EarleyOutcome> {
    parse(run, want, Patience::UntilDense)
}

/// Tokenizes the input, with a recognizer to tell the lexer which terminals can come next.
pub(super) fn tokenize(run: &mut Run) -> Result<TokenizedInput> {
    let mut sink = recognizer(run, Patience::Endless);
    sink.tokens = Some(TokenList::default());
    let stop = run.drive(&mut sink)?;
    run.scratch.recognizer = Some(sink.chart);
    Ok(TokenizedInput { tokens: sink.tokens.unwrap_or_default(), is_whole: stop.is_none() })
}

/// Reads the input as far as some sentence begins with it.
pub(crate) fn find_dead_end(run: &mut Run) -> Result<DeadEnd> {
    let mut sink = recognizer(run, Patience::Endless);
    let stop = run.drive(&mut sink)?;
    Ok(DeadEnd { stop, chart: sink.chart })
}

fn parse(run: &mut Run, want: Want, patience: Patience) -> Result<EarleyOutcome> {
    run.algorithm = ParseAlgorithm::Earley;
    if !want.counts() {
        let used_chart = run.scratch.recognizer.take();
        let mut sink = EarleySink::new(run, used_chart, want, patience);
        let outcome = sink.parse(run, |_, ()| Ok(Count::from(1)));
        run.scratch.recognizer = Some(sink.chart);
        return outcome;
    }
    let used_chart = run.scratch.counter.take();
    let mut sink = EarleySink::new(run, used_chart, want, patience);
    // Big integers can fill the memory within one token, so the chart must be able to ask in between.
    let meter = run.meter.clone();
    sink.chart.watch(move |bytes| meter.check(CHART, bytes).is_ok());
    let outcome = sink.parse(run, EarleySink::count_of);
    // Resetting drops the callback. The chart goes back to the pool, which outlives this budget.
    sink.chart.reset(false);
    run.scratch.counter = Some(sink.chart);
    outcome
}

/// Makes a sink that only recognizes.
fn recognizer(run: &mut Run, patience: Patience) -> EarleySink<()> {
    let used_chart = run.scratch.recognizer.take();
    EarleySink::new(run, used_chart, Want::Verdict, patience)
}

/// Feeds the lexer's tokens to a chart, and checks the budget now and then.
struct EarleySink<W> {
    chart: Box<Chart<W>>,
    /// The tokens that the chart has taken, if they are to be kept.
    tokens: Option<TokenList>,
    /// The number of tokens that the chart has taken.
    taken: u64,
    /// The backend's own terminal for "nothing more comes".
    end: u32,
    meter: Meter,
    /// The [work](Self::work) at which the next checkpoint is due.
    next_checkpoint: u64,
    text_length: usize,
    grammar_size: usize,
    patience: Patience,
    gave_up: bool,
}

impl<W: Weight> EarleySink<W> {
    fn new(run: &Run, used_chart: Option<Box<Chart<W>>>, want: Want, patience: Patience) -> Self {
        let grammar = run.prepared.earley(&run.meter);
        // A budget with another limit on digits has another grammar, and so needs another chart.
        let mut chart = match used_chart {
            Some(chart) if chart.is_of(grammar) => chart,
            _ => Box::new(Chart::new(Arc::clone(grammar))),
        };
        let keeps_forest = want.keeps_forest();
        chart.reset(keeps_forest);
        Self {
            chart,
            tokens: keeps_forest.then(TokenList::default),
            taken: 0,
            end: grammar.end(),
            meter: run.meter.clone(),
            next_checkpoint: WORK_PER_CHECKPOINT,
            text_length: run.input.text().len(),
            grammar_size: run.prepared.size,
            patience,
            gave_up: false,
        }
    }

    /// Takes the whole input. `count_of` turns the weight of an accepted input into its number of trees.
    fn parse(
        &mut self,
        run: &mut Run,
        count_of: impl Fn(&Self, W) -> Result<Count>,
    ) -> Result<EarleyOutcome> {
        // The tokens are kept exactly when a forest is, and only that needs the sets of all positions.
        if self.tokens.is_none() {
            self.chart.keep_only_open_sets();
        }
        let stop = run.drive(self)?;
        if self.gave_up {
            return Ok(EarleyOutcome::GaveUp);
        }
        if stop.is_some() {
            return Ok(EarleyOutcome::Done(None));
        }
        let Some(weight) = self.chart.finish() else { return Ok(EarleyOutcome::Done(None)) };
        let count = count_of(self, weight)?;
        let tokens = self.tokens.take().unwrap_or_default();
        let derivations = self.chart.take_forest().map(|forest| Derivations::Earley(Box::new(forest)));
        Ok(EarleyOutcome::Done(Some(Answer { count, tokens, derivations })))
    }

    /// Returns a measure of the time spent so far. Tokens count too, since some move no item.
    #[inline]
    fn work(&self) -> u64 {
        self.chart.work() + self.taken
    }

    /// Checks the budget, reports progress, and decides whether to give up.
    #[cold]
    fn checkpoint(&mut self, bytes_read: usize) -> Result<()> {
        self.check_budget()?;
        let share_read = bytes_read.max(1) as f64 / self.text_length.max(1) as f64;
        self.meter.report(format_args!("parsing with Earley: {:.0}%", 100.0 * share_read));

        let effort = EarleyEffort { moves: self.chart.work(), tokens: self.taken, share_read };
        if self.patience == Patience::UntilDense && effort.is_dense(self.grammar_size) {
            self.gave_up = true;
        }
        // After giving up, every further token comes here and is refused.
        self.next_checkpoint = if self.gave_up { 0 } else { self.work() + WORK_PER_CHECKPOINT };
        Ok(())
    }
}

impl EarleySink<Tally> {
    /// Converts the backend's number of trees, and holds it to the limit on digits.
    fn count_of(&self, tally: Tally) -> Result<Count> {
        match tally {
            Tally::Small(count) => Ok(Count::from(count)),
            Tally::Big(count) if count.bits() <= self.meter.max_bits() => {
                Ok(Count::finite(Arc::unwrap_or_clone(count)))
            }
            Tally::Big(_) | Tally::TooLarge => {
                // The callback may have stopped the count because of another limit. Check again to get its
                // error.
                self.meter.check(CHART, self.chart.bytes())?;
                Err(self.meter.too_many_digits())
            }
            Tally::Factored(_) => unreachable!("a finished chart has multiplied its count out"),
            Tally::Infinite => Ok(Count::INFINITE),
        }
    }
}

impl<W: Weight> Sink for EarleySink<W> {
    #[inline]
    fn push(&mut self, term: TermId, span: Range<usize>) -> Result<bool> {
        if self.work() >= self.next_checkpoint {
            self.checkpoint(span.start)?;
            if self.gave_up {
                return Ok(false);
            }
        }
        if !self.chart.push(term.raw()) {
            return Ok(false);
        }
        self.taken += 1;
        if let Some(tokens) = &mut self.tokens {
            tokens.add(term, span);
        }
        Ok(true)
    }
}

impl<W: Weight> OnlineParser for EarleySink<W> {
    fn could_end(&mut self) -> bool {
        self.chart.allows(self.end)
    }

    fn check_budget(&self) -> Result<()> {
        let token_bytes = self.tokens.as_ref().map_or(0, TokenList::bytes);
        self.meter.check(CHART, self.chart.bytes() + token_bytes)
    }
}
