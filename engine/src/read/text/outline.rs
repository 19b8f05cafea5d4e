//! Finds the rules and declarations of a page, among its titles, headings, bullets and braces.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Reader;
use super::decoration::{is_listing, label_length, without_bullet};
use super::lexeme::{Dialect, Kind, Lexeme, extent, lex, name_length, regex_length, text_of, trim};
use super::normalize::Page;
use crate::base::Diagnostic;
use crate::base::prose::code;

/// A left side, its arrow, and all that follows up to the next rule.
#[derive(Debug)]
pub(super) struct RawRule<'a> {
    pub(super) name: String,
    pub(super) lhs: Lexeme<'a>,
    pub(super) arrow: Lexeme<'a>,
    pub(super) body: Vec<Lexeme<'a>>,
}

impl<'a> RawRule<'a> {
    pub(super) fn is_angled(&self) -> bool {
        self.lhs.kind == Kind::Angled
    }

    /// The stretches between its bars, trimmed. This knows nothing of brackets.
    pub(super) fn alternatives(&self) -> impl Iterator<Item = &[Lexeme<'a>]> {
        self.body.split(|lexeme| lexeme.kind == Kind::Bar).map(trim)
    }

    fn has_open_bracket(&self) -> bool {
        let count =
            |brackets: [&str; 3]| self.body.iter().filter(|lexeme| brackets.contains(&lexeme.text)).count();
        count(["(", "[", "{"]) > count([")", "]", "}"])
    }
}

/// A stretch of the page that is no rule.
#[derive(Debug)]
enum Stray {
    Heading,
    NoRule,
    NotContextFree,
    NoLeftSide,
}

#[derive(Debug, Default)]
pub(super) struct Outline<'a> {
    pub(super) rules: Vec<RawRule<'a>>,
    /// Lines that begin with `%` or define a token, without their white space.
    pub(super) declarations: Vec<Vec<Lexeme<'a>>>,
    /// The `S` of a heading `G[S]:`.
    pub(super) axiom: Option<Lexeme<'a>>,
    strays: Vec<(Stray, Range<usize>)>,
}

struct Finder<'a> {
    text: &'a str,
    quoted: bool,
    /// Whether the file has an arrow other than `:` and `=`.
    has_arrows: bool,
    /// Whether a `{` before some rule is still open.
    in_braces: bool,
    /// Whether further lines may belong to the last rule.
    is_open: bool,
    outline: Outline<'a>,
}

impl<'a> Outline<'a> {
    pub(super) fn find(page: &'a Page, dialect: Dialect) -> Self {
        let (text, lexemes) = (&*page.text, lex(&page.text, dialect));
        let mut lines: Vec<_> = lexemes.split(|lexeme| lexeme.kind == Kind::Newline).map(trim).collect();
        lines.retain(|line| {
            !line.is_empty() && !["#", "//", "```"].iter().any(|sign| text[extent(line)].starts_with(sign))
        });
        let has_arrow = |line: &&[Lexeme]| {
            line.iter().any(|lexeme| lexeme.kind == Kind::Arrow) && !is_declaration(text, line)
        };
        let (has_arrows, quoted) = (lines.iter().any(has_arrow), dialect.quoted);
        let mut finder =
            Finder { text, quoted, has_arrows, in_braces: false, is_open: false, outline: Self::default() };

        let mut lines = lines.into_iter().peekable();
        while let Some(line) = lines.next() {
            // Yacc's layout has the name on a line of its own.
            let is_name = name_length(line) == line.len();
            match lines.next_if(|next| is_name && finder.arrow(next) == Some(0)) {
                Some(next) => finder.line(&[line, next].concat()),
                None => finder.line(line),
            }
        }
        finder.finish()
    }

    pub(super) fn left_sides(&self) -> FxHashSet<&str> {
        self.rules.iter().map(|rule| rule.name.as_str()).collect()
    }

    pub(super) fn alternatives(&self) -> impl Iterator<Item = &[Lexeme<'a>]> {
        self.rules.iter().flat_map(RawRule::alternatives)
    }

    pub(super) fn report(&self, reader: &mut Reader, page: &Page) {
        for (stray, range) in &self.strays {
            let (span, text) = (page.span(range.clone()), code(&page.text[range.clone()]));
            match stray {
                Stray::Heading => reader.warn(span, format!("{text} is no rule, and is skipped")),
                Stray::NoRule => reader
                    .error(span, "this line is no rule: it has no arrow")
                    .help("write `A -> …`, begin the line with `|` to go on with the rule above, or with `#` for a comment"),
                Stray::NotContextFree => refuse_left_side(reader, page, range.clone()).help("if some of it is only a label or layout, remove that"),
                Stray::NoLeftSide => reader.error(span, "this rule has no left side"),
            };
        }
    }
}

pub(super) fn refuse_left_side<'r>(
    reader: &'r mut Reader,
    page: &Page,
    lhs: Range<usize>,
) -> &'r mut Diagnostic {
    let message = format!(
        "the grammar is not context-free: the left side {} is not one variable",
        code(&page.text[lhs.clone()])
    );
    reader.error(page.span(lhs), message)
}

fn is_declaration(text: &str, line: &[Lexeme]) -> bool {
    let whole = &text[extent(line)];
    if let Some(directive) = whole.strip_prefix('%') {
        return directive.starts_with(|c: char| c.is_ascii_lowercase())
            && !["%empty", "%prec"].contains(&line[0].text);
    }
    let (name, rest) = line.split_at(name_length(line));
    let regex =
        text[extent(trim(rest))].strip_prefix('=').map(str::trim_start).filter(|rest| rest.starts_with('/'));
    let after = regex.and_then(|regex| Some(regex[regex_length(regex)?..].trim_start()));
    !name.is_empty() && after.is_some_and(|after| after.is_empty() || after.starts_with([';', '#', '%', '/']))
}

impl<'a> Finder<'a> {
    /// The index of the line's first arrow.
    fn arrow(&self, line: &[Lexeme]) -> Option<usize> {
        line.iter().position(|lexeme| {
            if self.has_arrows { lexeme.kind == Kind::Arrow } else { [":", "="].contains(&lexeme.text) }
        })
    }

    fn stray(&mut self, stray: Stray, lexemes: &[Lexeme]) {
        self.outline.strays.push((stray, extent(lexemes)));
    }

    fn line(&mut self, whole: &[Lexeme<'a>]) {
        if is_declaration(self.text, whole) {
            self.is_open = false;
            return self
                .outline
                .declarations
                .push(whole.iter().filter(|lexeme| !lexeme.is_space()).copied().collect());
        }
        if self.continues(whole) {
            return self.extend(whole);
        }
        let mut line = without_bullet(whole);
        // Unlike a number, a letter often begins another exercise, so it is not dropped in silence.
        if let (label @ [_, ..], rest) = line.split_at(label_length(line))
            && self.arrow(rest).is_some()
        {
            self.stray(Stray::Heading, label);
            line = trim(rest);
        }
        let text = &self.text[extent(line)];
        let squeezed = || text.replace(' ', "");
        match self.arrow(line) {
            _ if text.ends_with('{')
                && text.len() < 12
                && matches!(&*squeezed(), "{" | "P={" | "R={" | "P:{" | "R:{") =>
            {
                self.in_braces = true
            }
            _ if self.in_braces && text.starts_with('}') => (self.in_braces, self.is_open) = (false, false),
            Some(arrow) if self.has_arrows || !is_listing(text) => self.rule(line, arrow),
            _ if self.axiom(line) => {}
            _ if self.outline.rules.is_empty() || is_listing(text) => {
                self.in_braces |= text.ends_with('{');
                self.stray(Stray::Heading, whole);
            }
            _ => self.stray(Stray::NoRule, whole),
        }
    }

    /// Whether a line goes on with the rule before it.
    fn continues(&self, line: &[Lexeme]) -> bool {
        let Some(rule) = self.outline.rules.last() else { return false };
        if line[0].kind == Kind::Bar {
            return true;
        }
        let begins_rule = self
            .arrow(line)
            .is_some_and(|arrow| self.has_arrows || name_length(line) == trim(&line[..arrow]).len());
        if !self.is_open || begins_rule {
            return false;
        }
        let is_indented = !self.text[..line[0].start].ends_with('\n');
        let is_unfinished = trim(&rule.body).last().is_none_or(|last| last.kind == Kind::Bar);
        let ends_rule = (self.quoted || !self.has_arrows) && line[line.len() - 1].text == ";";
        (is_indented && is_unfinished)
            || (ends_rule && (is_indented || line.len() == 1))
            || (self.quoted
                && (line[0].text == "%prec" || (rule.body.len() < 10_000 && rule.has_open_bracket())))
    }

    /// Takes a heading such as `G[S]:`, if that is what these lexemes are.
    fn axiom(&mut self, heading: &[Lexeme<'a>]) -> bool {
        let is_axiom = matches!(heading, [_, open, name, close, ..] if open.text == "[" && name.is_name() && close.text == "]")
            && heading[0].text.starts_with('G')
            && heading[4..].iter().all(|lexeme| lexeme.is_space() || [":", "=", "{"].contains(&lexeme.text));
        if is_axiom {
            self.outline.axiom = Some(heading[2]);
        }
        is_axiom
    }

    fn rule(&mut self, line: &[Lexeme<'a>], arrow_index: usize) {
        let (mut lhs, mut body) = (trim(&line[..arrow_index]), &line[arrow_index + 1..]);
        if !self.has_arrows && self.axiom(lhs) {
            if !trim(body).is_empty() {
                self.line(trim(body));
            }
            return;
        }
        if line[arrow_index].text == ":" && body.first().is_some_and(|next| next.text == "=") {
            body = &body[1..];
        }
        if let Some(last) = lhs.iter().rposition(|lexeme| ["{", ":"].contains(&lexeme.text)) {
            let heading = &lhs[..=last];
            self.in_braces |= lhs[last].text == "{";
            if !self.axiom(heading) && heading.iter().filter(|lexeme| !lexeme.is_space()).count() > 3 {
                self.stray(Stray::Heading, heading);
            }
            lhs = trim(&lhs[last + 1..]);
        }
        let arrow = line[arrow_index];
        match self.outline.rules.last_mut() {
            Some(rule) if lhs.is_empty() => rule.body.push(Lexeme { kind: Kind::Bar, ..arrow }),
            None if lhs.is_empty() => return self.stray(Stray::NoLeftSide, line),
            _ if name_length(lhs) == lhs.len() => self.begin(lhs, arrow),
            None if !self.has_arrows && lhs.len() > 1 && lhs.iter().any(|lexeme| lexeme.text.len() > 2) => {
                return self.stray(Stray::Heading, line);
            }
            _ => return self.stray(Stray::NotContextFree, lhs),
        }
        self.extend(body);
    }

    fn begin(&mut self, lhs: &[Lexeme<'a>], arrow: Lexeme<'a>) {
        let lhs = Lexeme { text: &self.text[extent(lhs)], ..lhs[0] };
        self.outline.rules.push(RawRule { name: lhs.content(), lhs, arrow, body: Vec::new() });
    }

    /// Adds the rest of a line to the last rule, and begins each further rule that it holds.
    fn extend(&mut self, rest: &[Lexeme<'a>]) {
        let mut rest = self.without_ending(trim(rest));
        while let Some(rule) = self.outline.rules.last_mut() {
            let arrow = rule.arrow;
            let next_rule = |at: usize| {
                let after = trim(rest.get(at + 1..).filter(|_| [";", ","].contains(&rest[at].text))?);
                let (name, after) = after.split_at(name_length(after));
                let (next, body) = trim(after).split_first()?;
                (!name.is_empty() && next.kind == Kind::Arrow && next.text == arrow.text)
                    .then_some((at, name, *next, body))
            };
            let found = (0..rest.len()).find_map(next_rule);
            rule.body.extend(rest.first().map(|first| Lexeme {
                kind: Kind::Newline,
                text: " ",
                start: first.start.saturating_sub(1),
            }));
            rule.body.extend(&rest[..found.map_or(rest.len(), |found| found.0)]);
            let Some((_, name, arrow, body)) = found else { return };
            self.begin(name, arrow);
            rest = body;
        }
    }

    /// Without the `;` that ends a rule, or the `,` or `}` of a set of rules.
    fn without_ending<'s>(&mut self, mut line: &'s [Lexeme<'a>]) -> &'s [Lexeme<'a>] {
        self.is_open = true;
        let was_in_braces = self.in_braces;
        if self.in_braces {
            let mut depth = 0;
            let closer = line.iter().position(|lexeme| {
                depth += i32::from(lexeme.text == "{") - i32::from(lexeme.text == "}");
                depth < 0
            });
            if let Some(closer) = closer
                .filter(|&closer| !line[closer..].iter().any(|l| matches!(l.kind, Kind::Arrow | Kind::Bar)))
            {
                (self.in_braces, self.is_open) = (false, false);
                if line[closer..].iter().any(Lexeme::is_name) {
                    self.stray(Stray::Heading, &line[closer..]);
                }
                line = trim(&line[..closer]);
            }
        }
        match line.split_last() {
            Some((last, rest)) if last.text == ";" && (self.quoted || !self.has_arrows) => {
                self.is_open = false;
                rest
            }
            Some((last, rest)) if last.text == "," && was_in_braces && self.in_braces => rest,
            _ => line,
        }
    }

    /// Whether the first rule is rather a title such as `Grammar:`, since it is empty and nothing uses it.
    fn has_title(&self) -> bool {
        let [first, others @ ..] = &self.outline.rules[..] else { return false };
        let is_used =
            || others.iter().any(|rule| rule.name == first.name || text_of(&rule.body).contains(&first.name));
        first.arrow.text == ":"
            && trim(&first.body).is_empty()
            && !others.is_empty()
            && !is_used()
            && !self.outline.declarations.iter().flatten().any(|lexeme| lexeme.text == first.name)
    }

    fn finish(mut self) -> Outline<'a> {
        if self.has_title() {
            let title = self.outline.rules.remove(0);
            self.stray(Stray::Heading, &[title.lhs, title.arrow]);
        }
        // With no rule at all, what was taken for a title is more likely a rule gone wrong.
        if self.outline.rules.is_empty() && self.outline.declarations.is_empty() {
            self.outline.strays.truncate(3);
            for (stray, _) in &mut self.outline.strays {
                if matches!(stray, Stray::Heading) {
                    *stray = Stray::NoRule;
                }
            }
        }
        self.outline
    }
}
