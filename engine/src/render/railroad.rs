//! Railroad diagrams: one for each variable, with EBNF operators as branches and loops.
//!
//! An operator has a higher number than those inside it, so their tracks are laid in one pass over
//! the variables, without recursion.

use super::svg::{BOX, Canvas, LINE, Tone, box_width, text_width};
use crate::base::prose::abridged;
use crate::base::{Budget, Meter, Result};
use crate::grammar::{Grammar, Role, Symbol, VarId};

/// The radius of a bend.
const BEND: f32 = 10.0;
/// The room between boxes, and between tracks.
const GAP: f32 = 12.0;

/// A piece of a diagram. Its line enters at the origin and leaves at `(width, 0)`.
#[derive(Clone, Debug, Default)]
struct Track {
    canvas: Canvas,
    width: f32,
    above: f32,
    below: f32,
}

impl Grammar {
    /// Railroad diagrams of all variables, as an SVG file.
    ///
    /// ```
    /// let grammar: gramlab::Grammar = "list -> '[' ('x' (',' 'x')*)? ']'".parse()?;
    /// assert!(grammar.railroad_svg(&gramlab::Budget::new())?.starts_with("<svg"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it passes the budget.
    pub fn railroad_svg(&self, budget: &Budget) -> Result<String> {
        let mut yard = Yard { grammar: self, tracks: Vec::new(), meter: budget.start(), bytes: 0 };
        for var in self.cfg().vars() {
            let track = yard.use_of(var)?;
            yard.tracks.push(track);
        }
        let start = self.cfg().start();
        let others = self.cfg().left_sides().filter(|&var| var != start && !self.variable(var).is_operator());
        let (mut canvas, mut width, mut top) = (Canvas::default(), 0.0_f32, 0.0);
        for var in std::iter::once(start).chain(others) {
            let (name, track) = (abridged(&self.variable(var).name, 80), yard.alternatives(var)?);
            canvas.text_from((0.0, top + LINE / 2.0), &name, Tone::Variable);
            let (y, end) = (top + LINE + 6.0 + track.above.max(GAP), track.width + 4.0 * GAP);
            let (left, right) = (2.0 * GAP, end - 2.0 * GAP);
            canvas.path(&format!("M2 {y:.1}m0 -7v14m4 0v-14m0 7H{left}"), Tone::Faint);
            canvas.path(&format!("M{right:.1} {y:.1}h{}m0 -7v14m4 0v-14", 2.0 * GAP - 6.0), Tone::Faint);
            canvas.place((left, y), &track.canvas);
            width = width.max(end).max(text_width(&name));
            top = y + track.below.max(GAP) + LINE;
        }
        Ok(canvas.finish("Railroad diagrams", (width, top - LINE)))
    }
}

struct Yard<'a> {
    grammar: &'a Grammar,
    /// For each variable so far, what stands for it in a rule.
    tracks: Vec<Track>,
    meter: Meter,
    bytes: usize,
}

impl Yard<'_> {
    fn use_of(&mut self, var: VarId) -> Result<Track> {
        let variable = self.grammar.variable(var);
        Ok(match &variable.role {
            Role::Named => Track::station(&variable.name, Tone::Variable),
            Role::Class(_) => Track::station(&variable.name, Tone::Terminal),
            Role::Word { text, .. } => Track::station(text, Tone::Terminal),
            Role::Group => self.alternatives(var)?,
            Role::Repeat { max: Some(0), .. } => Track::default(),
            Role::Repeat { body, min, max } => {
                let body = self.sequence(body)?;
                let once_or_more = match (*min, *max) {
                    (_, Some(1)) => body,
                    (0 | 1, None) => body.looped(None),
                    (min, None) => body.looped(Some(&format!("{min} or more"))),
                    (min, Some(max)) if min == max => body.looped(Some(&format!("{min} times"))),
                    (min, Some(max)) => body.looped(Some(&format!("{} to {max}", min.max(1)))),
                };
                if *min == 0 { Track::choice(&[Track::default(), once_or_more]) } else { once_or_more }
            }
        })
    }

    fn alternatives(&mut self, var: VarId) -> Result<Track> {
        let rules = self.grammar.cfg().rules_of(var);
        let branches = rules.map(|(_, rule)| self.sequence(&rule.rhs)).collect::<Result<Vec<_>>>()?;
        Ok(if branches.is_empty() {
            Track::station("no rules", Tone::Faint)
        } else {
            Track::choice(&branches)
        })
    }

    fn sequence(&mut self, symbols: &[Symbol]) -> Result<Track> {
        let mut track = Track::default();
        for &symbol in symbols {
            let (before, name) = (track.canvas.bytes(), self.grammar.name(symbol));
            match symbol.var().map(|var| self.tracks.get(var.index())) {
                Some(Some(laid)) => track.append(laid),
                Some(None) => track.append(&Track::station(name, Tone::Variable)),
                None => track.append(&Track::station(name, Tone::Terminal)),
            }
            self.bytes += track.canvas.bytes() - before;
            self.meter.check("the picture", 4 * self.bytes)?;
        }
        Ok(track)
    }
}

impl Track {
    fn station(label: &str, tone: Tone) -> Self {
        let label = if label.trim().is_empty() { format!("'{label}'") } else { abridged(label, 60) };
        let (mut canvas, width) = (Canvas::default(), box_width(&label));
        canvas.boxed((width / 2.0, 0.0), &label, tone);
        Self { canvas, width, above: BOX / 2.0, below: BOX / 2.0 }
    }

    fn append(&mut self, next: &Self) {
        if self.width > 0.0 {
            self.canvas.line((self.width, 0.0), (self.width + GAP, 0.0), Tone::Faint);
            self.width += GAP;
        }
        self.canvas.place((self.width, 0.0), &next.canvas);
        self.width += next.width;
        (self.above, self.below) = (self.above.max(next.above), self.below.max(next.below));
    }

    /// The first branch goes straight on, and the others lie below it. There is at least one.
    fn choice(branches: &[Self]) -> Self {
        if let [only] = branches {
            return only.clone();
        }
        let inner = branches.iter().map(|branch| branch.width).fold(GAP, f32::max);
        let (left, right, width) = (2.5 * BEND, inner + 2.5 * BEND, inner + 5.0 * BEND);
        let (mut canvas, mut y, mut below) = (Canvas::default(), 0.0_f32, 0.0_f32);
        for (index, branch) in branches.iter().enumerate() {
            let end = left + branch.width;
            let rails = if index == 0 {
                format!("M0 0H{left}M{end:.1} 0H{width:.1}")
            } else {
                y = (below + GAP + branch.above).max(y + 2.0 * BEND);
                let (low, turn) = (y - BEND, right + BEND / 2.0);
                let down = format!("M0 0q{BEND} 0 {BEND} {BEND}V{low:.1}q0 {BEND} {BEND} {BEND}H{left}");
                format!(
                    "{down}M{end:.1} {y:.1}H{turn:.1}q{BEND} 0 {BEND} -{BEND}V{BEND}q0 -{BEND} {BEND} -{BEND}"
                )
            };
            canvas.path(&rails, Tone::Faint);
            canvas.place((left, y), &branch.canvas);
            below = y + branch.below;
        }
        Self { canvas, width, above: branches[0].above, below }
    }

    /// With a way back below it, and under that how often it is passed.
    fn looped(&self, times: Option<&str>) -> Self {
        let width = self.width.max(times.map_or(0.0, text_width)) + 3.0 * BEND;
        let (left, y) = ((width - self.width) / 2.0, (self.below + GAP).max(2.0 * BEND));
        let (right, turn, low, middle) = (left + self.width, width - BEND, y - BEND, width / 2.0);
        let mut canvas = Canvas::default();
        let rails = [
            format!("M0 0H{left:.1}M{right:.1} 0H{width:.1}"),
            format!("M{turn:.1} 0q{BEND} 0 {BEND} {BEND}V{low:.1}q0 {BEND} -{BEND} {BEND}"),
            format!("H{BEND}q-{BEND} 0 -{BEND} -{BEND}V{BEND}q0 -{BEND} {BEND} -{BEND}"),
            format!("M{middle:.1} {y:.1}m3 -4l-6 4l6 4"),
        ];
        canvas.path(&rails.concat(), Tone::Faint);
        canvas.place((left, 0.0), &self.canvas);
        if let Some(times) = times {
            canvas.text((middle, y + 14.0), times, Tone::Faint);
        }
        Self { canvas, width, above: self.above, below: y + times.map_or(4.0, |_| LINE + 2.0) }
    }
}
