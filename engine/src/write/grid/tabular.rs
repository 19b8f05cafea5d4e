//! Writes a grid as LaTeX that needs no package, and fits the page of the class `article`.
//!
//! A `tabular` neither shrinks nor breaks, so the layout is worked out here. That is easy, since cells are set in
//! typewriter type. A grid that is too wide gets as many of these remedies as it needs:
//!
//! 1. It is set in smaller type.
//! 2. The cells of its widest columns are broken into lines, at their spaces.
//! 3. Its columns are divided among several tabulars, each of which repeats the first column.

use super::Grid;
use crate::write::latex;

/// The width of the text in the class `article`, in points.
const PAGE_WIDTH: f64 = 345.0;
/// A long grid is written as several tabulars with about this many lines.
const LINES_PER_TABULAR: usize = 40;
/// The characters of the narrowest column whose cells are broken into lines.
const MIN_BROKEN_WIDTH: usize = 16;

/// Without a package, pdfLaTeX has the characters up to here, except for those that are listed next.
const LAST_LATIN_LETTER: char = '\u{17F}';
const MISSING_LATIN_CHARACTERS: &str = "«»ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";
const UNICODE_COMMENT: &str = "% Some symbols may need XeLaTeX or LuaLaTeX, with a font that has them.\n";

/// The signs that pdfLaTeX has only in mathematics, with their commands.
const MATH_SIGNS: &str = "εvarepsilon •bullet →rightarrow ⇒Rightarrow ∅emptyset …ldots ↔leftrightarrow \
    ⇔Leftrightarrow ∧wedge ∨vee ∀forall ∃exists ∪cup ∩cap ∈in ⊤top ⊥bot ⊢vdash ⊣dashv ≤leq ≥geq ≠neq ≡equiv \
    ∘circ ⊕oplus ⟨langle ⟩rangle αalpha βbeta γgamma δdelta λlambda μmu πpi σsigma τtau φvarphi ψpsi ωomega";

/// A size of type, with its measures in points.
struct TypeSize {
    /// The lines that select it.
    commands: &'static str,
    character: f64,
    /// The space on both sides of a cell together.
    padding: f64,
}

const NORMAL_TYPE: TypeSize = TypeSize { commands: "", character: 5.25, padding: 12.0 };
const SMALL_TYPE: TypeSize =
    TypeSize { commands: "\\footnotesize\\setlength{\\tabcolsep}{3pt}\n", character: 4.25, padding: 6.0 };

impl TypeSize {
    /// Whether columns with these numbers of characters fit the page.
    fn fits(&self, widths: impl IntoIterator<Item = usize>) -> bool {
        let points = widths.into_iter().map(|width| width as f64 * self.character + self.padding);
        points.sum::<f64>() <= PAGE_WIDTH
    }
}

impl Grid {
    /// Writes the grid for the body of a LaTeX document. It needs no package.
    pub fn to_latex(&self) -> String {
        let layout = TabularLayout::new(self);
        let mut text = format!("\\subsection*{{{}}}\n", words(&self.title));
        for columns in layout.column_groups() {
            for rows in layout.row_groups(&columns) {
                text += &layout.tabular(&columns, rows);
            }
        }
        for note in &self.notes {
            text += &format!("\n\\noindent {}\n", words(note));
        }
        if text.contains(|c| c > LAST_LATIN_LETTER || MISSING_LATIN_CHARACTERS.contains(c)) {
            text.insert_str(0, UNICODE_COMMENT);
        }
        text
    }
}

struct TabularLayout<'a> {
    grid: &'a Grid,
    size: &'static TypeSize,
    /// The characters that each column has room for.
    widths: Vec<usize>,
}

impl<'a> TabularLayout<'a> {
    fn new(grid: &'a Grid) -> Self {
        // A column needs room for its heading and its longest word, and would like room for its longest cell.
        let mut needed: Vec<usize> = grid.headings.iter().map(|heading| width_of(heading)).collect();
        let mut wanted = needed.clone();
        for row in &grid.rows {
            for (column, cell) in row.iter().enumerate() {
                wanted[column] = wanted[column].max(width_of(cell));
                needed[column] = cell.split(' ').map(width_of).fold(needed[column], usize::max);
            }
        }
        if NORMAL_TYPE.fits(wanted.iter().copied()) {
            return Self { grid, size: &NORMAL_TYPE, widths: wanted };
        }

        // Remedies 1 and 2: the wide columns are held to the greatest width at which all fit.
        let held_to = |most: usize| -> Vec<usize> {
            wanted.iter().zip(&needed).map(|(&wanted, &needed)| wanted.min(most).max(needed)).collect()
        };
        let whole_line = (PAGE_WIDTH / SMALL_TYPE.character) as usize;
        let most = (MIN_BROKEN_WIDTH..=whole_line).rfind(|&most| SMALL_TYPE.fits(held_to(most)));
        Self { grid, size: &SMALL_TYPE, widths: held_to(most.unwrap_or(MIN_BROKEN_WIDTH)) }
    }

    /// Remedy 3: the columns of each tabular. The first column names the rows, so all have it.
    fn column_groups(&self) -> Vec<Vec<usize>> {
        let mut groups = Vec::new();
        let mut group = vec![0];
        for column in 1..self.widths.len() {
            let widths = group.iter().map(|&earlier| self.widths[earlier]).chain([self.widths[column]]);
            if group.len() > 1 && !self.size.fits(widths) {
                groups.push(group);
                group = vec![0];
            }
            group.push(column);
        }
        groups.push(group);
        groups
    }

    /// The rows of each tabular with these columns. Even a grid without rows has one.
    fn row_groups(&self, columns: &[usize]) -> Vec<&'a [Vec<String>]> {
        let rows = &self.grid.rows;
        let mut groups = Vec::new();
        let mut first = 0;
        let mut lines = 0;
        for (index, row) in rows.iter().enumerate() {
            let lines_in = |&column: &usize| width_of(&row[column]).div_ceil(self.widths[column].max(1));
            let height = columns.iter().map(lines_in).fold(1, usize::max);
            if lines > 0 && lines + height > LINES_PER_TABULAR {
                groups.push(&rows[first..index]);
                first = index;
                lines = 0;
            }
            lines += height;
        }
        groups.push(&rows[first..]);
        groups
    }

    fn tabular(&self, columns: &[usize], rows: &[Vec<String>]) -> String {
        let write_heading = if self.grid.has_symbol_headings { typewritten } else { words };
        let mut text = format!("\n\\begin{{flushleft}}\n{}\\begin{{tabular}}{{|", self.size.commands);
        let mut headings = Vec::new();
        for &column in columns {
            text += if self.grid.is_right_aligned(column) { "r|" } else { "l|" };
            headings.push(write_heading(&self.grid.headings[column]));
        }
        text += &format!("}}\n  \\hline\n  {} \\\\\n  \\hline\n", headings.join(" & "));
        for row in rows {
            let cells: Vec<String> = columns.iter().map(|&column| self.cell(column, &row[column])).collect();
            text += &format!("  {} \\\\\n", cells.join(" & "));
        }
        text + "  \\hline\n\\end{tabular}\n\\end{flushleft}\n"
    }

    fn cell(&self, column: usize, text: &str) -> String {
        let typeset = if self.grid.rule_column == Some(column) {
            typewritten(&text.replacen(" -> ", " → ", 1))
        } else {
            typewritten(text)
        };
        if width_of(text) <= self.widths[column] {
            return typeset;
        }
        let points = self.widths[column] as f64 * self.size.character;
        let alignment = if self.grid.is_right_aligned(column) { "raggedleft" } else { "raggedright" };
        format!("\\parbox[t]{{{points}pt}}{{\\{alignment}{typeset}\\strut}}")
    }
}

/// The room that a text takes, in characters. A sign of mathematics is about as wide as two.
fn width_of(text: &str) -> usize {
    text.chars().map(|c| if c > LAST_LATIN_LETTER { 2 } else { 1 }).sum()
}

/// Escapes text, and sets the signs that need it in mathematics.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in latex::escape(text).chars() {
        if c == '`' {
            // After `!` or `?`, a bare backtick would make a ligature.
            escaped += "{`}";
        } else if !c.is_ascii()
            && let Some(command) = MATH_SIGNS.split(' ').find_map(|entry| entry.strip_prefix(c))
        {
            escaped += &format!("$\\{command}$");
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// Sets a sentence, whose spaces stay ordinary ones.
fn words(text: &str) -> String {
    text.split(' ').map(escaped).collect::<Vec<_>>().join(" ")
}

/// Sets a cell in typewriter type. The command also keeps a leading `[` or `*` away from the `\\` before it.
fn typewritten(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("\\texttt{{{}}}", escaped(text)) }
}
