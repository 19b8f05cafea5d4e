//! Draws a railroad diagram for each variable, with EBNF operators as branches and loops.
//!
//! A grammar keeps each operator as a variable of its own, which has a higher number than the operators
//! inside it. So one pass over the variables lays the tracks of all operators, without recursion.

use super::svg::{BoxSize, Canvas, LINE_HEIGHT, Point, text_width};
use super::tone::Tone;
use super::track::{TRACK_GAP, Track};
use crate::base::prose::abridged;
use crate::base::{Budget, Meter, Result};
use crate::grammar::{Grammar, Role, Symbol, VarId};

/// The characters that a heading shows of its variable's name.
const MAX_HEADING_CHARS: usize = 80;
/// The room between a heading and its diagram.
const HEADING_GAP: f32 = 6.0;
/// The room before and after a diagram's track, for a double bar and the line to it.
const END_LENGTH: f32 = 2.0 * TRACK_GAP;
/// The path data for two upright bars. They begin at the pen, and leave it at the top of the second bar.
const DOUBLE_BAR: &str = "m0 -7v14m4 0v-14";
/// The width that a double bar takes, with the room between it and the edge of the diagram.
const DOUBLE_BAR_ROOM: f32 = 6.0;
/// About this many copies of a track's SVG exist at once, as it moves into a choice, the page and the file.
const COPIES_OF_TRACK: usize = 4;

impl Grammar {
    /// Returns railroad diagrams of all variables, as one SVG file.
    ///
    /// ```
    /// let grammar: gramlab::Grammar = "list -> '[' ('x' (',' 'x')*)? ']'".parse()?;
    /// assert!(grammar.railroad_svg(&gramlab::Budget::new())?.starts_with("<svg"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the picture exceeds the budget.
    pub fn railroad_svg(&self, budget: &Budget) -> Result<String> {
        let mut builder = TrackBuilder::new(self, budget.start())?;
        let start = self.cfg().start();
        let others = self.cfg().left_sides().filter(|&var| var != start && !self.variable(var).is_operator());
        let mut page = RailroadPage::default();
        for var in std::iter::once(start).chain(others) {
            page.add(&self.variable(var).name, &builder.alternatives(var)?);
        }
        Ok(page.finish())
    }
}

/// Returns an SVG file for each of the named variables, with its railroad diagram.
///
/// # Errors
///
/// Fails if the pictures exceed the budget.
#[cfg(feature = "internals")]
pub fn railroads(grammar: &Grammar, names: &[&str], budget: &Budget) -> Result<Vec<String>> {
    let mut builder = TrackBuilder::new(grammar, budget.start())?;
    let mut pictures = Vec::new();
    for &name in names {
        let mut page = RailroadPage::default();
        if let Some(var) = grammar.cfg().vars().find(|&var| grammar.variable(var).name == name) {
            page.add(name, &builder.alternatives(var)?);
        }
        pictures.push(page.finish());
    }
    Ok(pictures)
}

/// Diagrams, one below the other.
#[derive(Default)]
struct RailroadPage {
    canvas: Canvas,
    width: f32,
    /// Where the next diagram begins.
    top: f32,
}

impl RailroadPage {
    /// Adds a heading, and under it the track between two double bars.
    fn add(&mut self, name: &str, track: &Track) {
        let heading = abridged(name, MAX_HEADING_CHARS);
        self.canvas.text_from(Point::new(0.0, self.top + LINE_HEIGHT / 2.0), &heading, Tone::Variable);

        let y = self.top + LINE_HEIGHT + HEADING_GAP + track.above.max(TRACK_GAP);
        let width = track.width + 2.0 * END_LENGTH;
        let track_end = Point::new(width - END_LENGTH, y);
        self.canvas.path(&format!("M2 {y:.1}{DOUBLE_BAR}m0 7H{END_LENGTH}"), Tone::Faint);
        self.canvas.path(&format!("M{track_end}h{}{DOUBLE_BAR}", END_LENGTH - DOUBLE_BAR_ROOM), Tone::Faint);
        self.canvas.place(Point::new(END_LENGTH, y), &track.canvas);

        self.width = self.width.max(width).max(text_width(&heading));
        self.top = y + track.below.max(TRACK_GAP) + LINE_HEIGHT;
    }

    fn finish(&self) -> String {
        // The empty line after the last diagram is not needed.
        self.canvas.finish("Railroad diagrams", BoxSize { width: self.width, height: self.top - LINE_HEIGHT })
    }
}

/// Turns rules into tracks.
struct TrackBuilder<'a> {
    grammar: &'a Grammar,
    /// For each variable so far, the track that stands for it within a rule.
    uses: Vec<Track>,
    meter: Meter,
    /// The size of all the SVG that has been copied into sequences.
    bytes: usize,
}

impl<'a> TrackBuilder<'a> {
    fn new(grammar: &'a Grammar, meter: Meter) -> Result<Self> {
        let mut builder = Self { grammar, uses: Vec::new(), meter, bytes: 0 };
        for var in grammar.cfg().vars() {
            let track = builder.use_of(var)?;
            builder.uses.push(track);
        }
        Ok(builder)
    }

    /// Returns what stands for a variable within a rule: a box for a name, and a whole track for an operator.
    fn use_of(&mut self, var: VarId) -> Result<Track> {
        let variable = self.grammar.variable(var);
        Ok(match &variable.role {
            Role::Named => Track::station(&variable.name, Tone::Variable),
            Role::Class(_) => Track::station(&variable.name, Tone::Terminal),
            Role::Word { text, .. } => Track::station(text, Tone::Terminal),
            Role::Group => self.alternatives(var)?,
            Role::Repeat { max: Some(0), .. } => Track::default(),
            Role::Repeat { body, min, max } => repetition(self.sequence(body)?, *min, *max),
        })
    }

    /// Returns a choice among the rules of a variable.
    fn alternatives(&mut self, var: VarId) -> Result<Track> {
        let mut branches = Vec::new();
        for (_, rule) in self.grammar.cfg().rules_of(var) {
            branches.push(self.sequence(&rule.rhs)?);
        }
        if branches.is_empty() {
            return Ok(Track::station("no rules", Tone::Faint));
        }
        Ok(Track::choice(&branches))
    }

    fn sequence(&mut self, symbols: &[Symbol]) -> Result<Track> {
        let mut track = Track::default();
        for &symbol in symbols {
            let bytes_before = track.canvas.bytes();
            let name = self.grammar.name(symbol);
            match symbol {
                Symbol::Term(_) => track.append(&Track::station(name, Tone::Terminal)),
                Symbol::Var(var) => match self.uses.get(var.index()) {
                    Some(laid) => track.append(laid),
                    // A variable that the pass has not reached yet is a named one.
                    None => track.append(&Track::station(name, Tone::Variable)),
                },
            }
            self.bytes += track.canvas.bytes() - bytes_before;
            self.meter.check("the picture", self.bytes.saturating_mul(COPIES_OF_TRACK))?;
        }
        Ok(track)
    }
}

/// Returns a track that passes `body` from `min` to `max` times, where `max` is not 0.
fn repetition(body: Track, min: u32, max: Option<u32>) -> Track {
    let at_least_once = match max {
        Some(1) => body,
        None if min <= 1 => body.looped(None),
        None => body.looped(Some(&format!("{min} or more"))),
        Some(max) if max == min => body.looped(Some(&format!("{min} times"))),
        Some(max) => body.looped(Some(&format!("{} to {max}", min.max(1)))),
    };
    if min == 0 { at_least_once.optional() } else { at_least_once }
}
