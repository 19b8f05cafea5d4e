//! The few SVG elements that all pictures are made of.
//!
//! Invariant: a label takes no more than [`text_width`], whatever font the viewer has. ASCII is set
//! in a monospaced font, and any other text is fitted to its width. Colours are attributes, so that a
//! picture needs no style sheet, and each element has classes, so that a page can colour it anew.

use unicode_width::UnicodeWidthChar;

use crate::base::prose::visible;

const FONT_SIZE: f32 = 15.0;
const MARGIN: f32 = 16.0;
/// The height of a box with one line of text.
pub(super) const BOX: f32 = 26.0;
/// The distance between lines of text.
pub(super) const LINE: f32 = 20.0;

pub(super) type Point = (f32, f32);

/// What a part of a picture stands for, which decides its colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tone {
    Variable,
    Terminal,
    /// What trees do not share, a choice in a forest, or a conflict.
    Marked,
    Faint,
}

impl Tone {
    fn class(self) -> &'static str {
        match self {
            Self::Variable => "variable",
            Self::Terminal => "terminal",
            Self::Marked => "marked",
            Self::Faint => "faint",
        }
    }

    /// The colour of text.
    pub(super) fn ink(self) -> &'static str {
        match self {
            Self::Variable => "#1c2f52",
            Self::Terminal => "#14532d",
            Self::Marked => "#a33a00",
            Self::Faint => "#626b7a",
        }
    }

    /// The colours of a box: its inside and its border.
    pub(super) fn paint(self) -> (&'static str, &'static str) {
        match self {
            Self::Variable => ("#eef3fc", "#8fa6cf"),
            Self::Terminal => ("#e7f6ec", "#79b892"),
            Self::Marked => ("#ffeedd", "#e06c0a"),
            Self::Faint => ("#ffffff", "#8b94a3"),
        }
    }

    fn thickness(self) -> f32 {
        if self == Self::Marked { 2.5 } else { 1.3 }
    }
}

pub(super) fn text_width(text: &str) -> f32 {
    let ems = |c: char| match c.width() {
        Some(0) => 0.0,
        Some(2..) => 1.0,
        _ => 0.61,
    };
    visible(text).chars().map(ems).sum::<f32>().max(0.61) * FONT_SIZE
}

/// The width of a box around one line of text.
pub(super) fn box_width(text: &str) -> f32 {
    (text_width(text) + 16.0).max(BOX)
}

/// Users' text as XML character data.
pub(super) fn escape(text: &str) -> String {
    let escaped = visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    escaped.replace('"', "&quot;").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// Elements, in the order in which they are painted.
#[derive(Clone, Debug, Default)]
pub(super) struct Canvas(String);

impl Canvas {
    /// Text whose middle is at this point.
    pub(super) fn text(&mut self, (x, y): Point, text: &str, tone: Tone) {
        let fit = match text.is_ascii() {
            true => String::new(),
            false => format!(r#" textLength="{:.1}" lengthAdjust="spacingAndGlyphs""#, text_width(text)),
        };
        let (class, ink, baseline, text) = (tone.class(), tone.ink(), y + FONT_SIZE / 3.0, escape(text));
        self.add(&format!(
            r#"<text class="{class}" x="{x:.1}" y="{baseline:.1}" fill="{ink}"{fit}>{text}</text>"#
        ));
    }

    /// Text that begins at this point.
    pub(super) fn text_from(&mut self, (x, y): Point, text: &str, tone: Tone) {
        self.text((x + text_width(text) / 2.0, y), text, tone);
    }

    /// A box around its middle. That of a terminal has round ends.
    pub(super) fn frame(&mut self, (x, y): Point, (width, height): Point, tone: Tone) {
        let (left, top, radius) =
            (x - width / 2.0, y - height / 2.0, if tone == Tone::Terminal { 13 } else { 6 });
        let (class, (fill, stroke), thickness) = (tone.class(), tone.paint(), tone.thickness().min(2.0));
        let place =
            format!(r#"x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" rx="{radius}""#);
        self.add(&format!(
            r#"<rect class="{class}" {place} fill="{fill}" stroke="{stroke}" stroke-width="{thickness}"/>"#
        ));
    }

    /// One line of text in a box.
    pub(super) fn boxed(&mut self, middle: Point, text: &str, tone: Tone) {
        self.frame(middle, (box_width(text), BOX), tone);
        self.text(middle, text, tone);
    }

    /// A stroke along SVG path data.
    pub(super) fn path(&mut self, data: &str, tone: Tone) {
        let (class, stroke, thickness) = (tone.class(), tone.paint().1, tone.thickness());
        self.add(&format!(
            r#"<path class="{class}" d="{data}" fill="none" stroke="{stroke}" stroke-width="{thickness}"/>"#
        ));
    }

    pub(super) fn line(&mut self, from: Point, to: Point, tone: Tone) {
        self.path(&format!("M{:.1} {:.1}L{:.1} {:.1}", from.0, from.1, to.0, to.1), tone);
    }

    /// Paints another canvas, with its origin at this point.
    pub(super) fn place(&mut self, (x, y): Point, other: &Self) {
        self.add(&format!("<g transform=\"translate({x:.1} {y:.1})\">\n{}</g>", other.0));
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.len()
    }

    fn add(&mut self, element: &str) {
        self.0.extend([element, "\n"]);
    }

    /// A whole file. It brings its own paper, so that it can be read on any background.
    pub(super) fn finish(&self, title: &str, (width, height): Point) -> String {
        let (width, height) = ((width + 2.0 * MARGIN).ceil(), (height + 2.0 * MARGIN).ceil());
        let (title, body) = (escape(title), &self.0);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" xml:space="preserve">
<title>{title}</title>
<rect class="paper" width="{width}" height="{height}" rx="10" fill="#ffffff"/>
<g transform="translate({MARGIN} {MARGIN})" font-family="Menlo, 'DejaVu Sans Mono', Consolas, monospace" font-size="{FONT_SIZE}" text-anchor="middle" stroke-linecap="round">
{body}</g>
</svg>
"##
        )
    }
}
