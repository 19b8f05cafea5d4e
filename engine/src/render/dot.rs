//! What all pictures for Graphviz have in common.

use super::svg::Tone;
use crate::base::prose::visible;

pub(super) const DEFAULTS: &str = "  graph [fontname=monospace];
  node [shape=box, style=\"rounded,filled\", fontname=monospace, width=0.3, height=0.3];
  edge [fontname=monospace, color=\"#8b94a3\", arrowsize=0.7];
";

/// Users' text as it may stand between double quotes. Graphviz reads entities there too.
pub(super) fn escape(text: &str) -> String {
    let escaped = visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    escaped.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// The attributes that colour a node.
pub(super) fn colours(tone: Tone) -> String {
    let (ink, (fill, border)) = (tone.ink(), tone.paint());
    format!(r#"fontcolor="{ink}", fillcolor="{fill}", color="{border}""#)
}

/// The attributes of an edge that stands out.
pub(super) fn marked_edge() -> String {
    format!(r#"color="{}", penwidth=2"#, Tone::Marked.paint().1)
}
