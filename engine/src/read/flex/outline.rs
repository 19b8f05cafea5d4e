//! Splits a Flex file into its options, definitions, rules and code.
//!
//! Flex reads by lines: what a line is depends on its section, and on whether it is indented.

use indexmap::IndexSet;

use super::c;
use super::pattern::{FlexPattern, PatternDialect, PatternParser, is_blank};
use crate::base::prose::code;
use crate::base::{ErrorKind, Result, Span};
use crate::read::code::{bracketed, ended_by};
use crate::read::reader::{File, Reader};

/// A rule as it is written.
#[derive(Debug)]
pub(super) struct WrittenFlexRule<'a> {
    /// The numbers of its start conditions. The list is empty if the rule names none.
    pub(super) conditions: Vec<usize>,
    /// `None` stands for `<<EOF>>`.
    pub(super) pattern: Option<FlexPattern>,
    /// The pattern as it is written.
    pub(super) text: &'a str,
    pub(super) span: Span,
    /// `None` stands for `|`, which is the action of the next rule.
    pub(super) action: Option<CodeBlock<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct CodeBlock<'a> {
    pub(super) text: &'a str,
    pub(super) span: Span,
}

/// The parts of a Flex file.
#[derive(Debug, Default)]
pub(super) struct FlexOutline<'a> {
    /// The start conditions, of which `INITIAL` is the first.
    pub(super) conditions: IndexSet<&'a str>,
    /// For each start condition, whether `%x` declares it, so that only rules that name it are tried.
    pub(super) is_exclusive: Vec<bool>,
    /// Whether text that no rule matches is an error. Otherwise it is skipped.
    pub(super) lacks_default_rule: bool,
    pub(super) rules: Vec<WrittenFlexRule<'a>>,
    /// The code outside the section of the rules.
    pub(super) code: Vec<CodeBlock<'a>>,
    /// The code among the rules that is no action. It runs at each call of the scanner.
    pub(super) entry_code: Vec<CodeBlock<'a>>,
}

struct OutlineReader<'a, 'r, 'o> {
    reader: &'r mut Reader<'o>,
    file: &'a File,
    /// The part of the file that has not been read.
    text: &'a str,
    dialect: PatternDialect<'a>,
    /// The size of all patterns so far.
    size: usize,
    outline: FlexOutline<'a>,
}

/// Reads a file, and notes the errors in it.
pub(super) fn read<'a>(reader: &mut Reader, file: &'a File) -> Result<FlexOutline<'a>> {
    let conditions = IndexSet::from(["INITIAL"]);
    let outline = FlexOutline { conditions, is_exclusive: vec![false], ..FlexOutline::default() };
    let dialect = PatternDialect::default();
    let mut this = OutlineReader { reader, file, text: &file.text, dialect, size: 0, outline };
    if !file.text.lines().any(|line| line.starts_with("%%")) {
        this.reader.error(file.span(0..0), "a Flex scanner needs a line with `%%` before its rules");
        return Ok(this.outline);
    }
    this.read_definitions()?;
    this.read_entry_code();
    this.read_rules()?;
    let user_code = this.take(this.text.len());
    this.outline.code.push(user_code);
    Ok(this.outline)
}

/// The first section.
impl<'a> OutlineReader<'a, '_, '_> {
    fn read_definitions(&mut self) -> Result<()> {
        while !self.text.is_empty() {
            self.reader.tick(1)?;
            if self.text.starts_with("%%") {
                self.take_line();
                break;
            }
            if self.text.starts_with("%{") {
                let block = self.take_code_block();
                self.outline.code.push(block);
            } else if self.text.starts_with("%top") {
                let opener = self.take(self.text.find('{').map_or(self.text.len(), |at| at + 1));
                let block = self.take_closed(bracketed(self.text, b'{', b'}'), opener.span);
                self.outline.code.push(block);
            } else if self.text.starts_with(is_blank) {
                let block = self.take_indented_lines();
                self.outline.code.push(block);
            } else if self.text.starts_with(['/', '#']) {
                self.take_action();
            } else {
                let line = self.take_line();
                self.read_declaration(line);
            }
        }
        Ok(())
    }

    fn read_declaration(&mut self, line: CodeBlock<'a>) {
        let name_length = line.text.find(|c| !c::is_name_char(c) && !"%-".contains(c));
        let (name, rest) = line.text.split_at(name_length.unwrap_or(line.text.len()));
        match name.to_ascii_lowercase().as_bytes() {
            b"%option" => {
                for option in rest.split_whitespace() {
                    self.set_option(&option.to_ascii_lowercase());
                }
            }
            [b'%', kind @ (b's' | b'x'), ..] => {
                let names =
                    rest.split(|c| !c::is_name_char(c) && c != '/').take_while(|name| !name.contains('/'));
                for name in names.filter(|name| !name.is_empty()) {
                    if self.outline.conditions.insert(name) {
                        self.outline.is_exclusive.push(*kind == b'x');
                    }
                }
            }
            // `%array`, `%pointer` and the sizes of Lex's tables bear only on the generated code.
            [b'%', b'a' | b'c' | b'e' | b'k' | b'n' | b'o' | b'p' | b'r', ..] => {}
            _ if c::is_name(name) && !rest.trim().is_empty() => {
                self.dialect.definitions.entry(name).or_insert(rest.trim_matches(is_blank));
            }
            _ => {
                self.reader
                    .error(line.span, "this is neither a definition nor a declaration of Flex")
                    .help("a definition looks like `DIGIT [0-9]`");
            }
        }
    }

    /// Sets an option, unless it bears only on the generated code.
    fn set_option(&mut self, option: &str) {
        let name = option.strip_prefix("no").unwrap_or(option);
        let is_on = name == option;
        match name {
            "case-insensitive" | "caseless" => self.dialect.ignore_case = is_on,
            "case-sensitive" | "caseful" => self.dialect.ignore_case = !is_on,
            "default" => self.outline.lacks_default_rule = !is_on,
            "posix-compat" => self.dialect.counts_sequences = is_on,
            "lex-compat" => {
                self.dialect.counts_sequences = is_on;
                self.dialect.has_bare_definitions = is_on;
            }
            _ => {}
        }
    }
}

/// The second section.
impl<'a> OutlineReader<'a, '_, '_> {
    /// Reads the code before the first rule. Only there is an indented line no rule.
    fn read_entry_code(&mut self) {
        while self.text.starts_with("%{") || self.text.starts_with(is_blank) {
            let block =
                if self.text.starts_with("%{") { self.take_code_block() } else { self.take_indented_lines() };
            self.outline.entry_code.push(block);
        }
    }

    fn read_rules(&mut self) -> Result<()> {
        // For each scope `<A,B>{ … }` that is open, its start conditions and those of the scopes around it.
        let mut scopes: Vec<Vec<usize>> = Vec::new();
        loop {
            self.reader.tick(1)?;
            self.text = self.text.trim_start_matches(is_blank);
            if self.text.is_empty() || self.text.starts_with("%%") {
                break;
            }
            if self.text.starts_with("%{") {
                let block = self.take_code_block();
                self.outline.entry_code.push(block);
            } else if self.text.starts_with('/') {
                self.take_action();
            } else if self.text.starts_with('}') && !scopes.is_empty() {
                self.take("}".len());
                scopes.pop();
            } else {
                let mut conditions = self.read_conditions();
                if let Some(enclosing) = scopes.last() {
                    conditions.extend(enclosing);
                }
                conditions.sort_unstable();
                conditions.dedup();
                self.size += conditions.len();
                self.reader.meter.size("the scanner", self.size)?;
                if self.text.strip_prefix('{').is_some_and(|rest| !rest.starts_with(c::is_name_char)) {
                    self.take("{".len());
                    scopes.push(conditions);
                } else {
                    self.read_rule(conditions)?;
                }
            }
        }
        let end = self.take_line().span;
        if !scopes.is_empty() {
            self.reader.error(end, "a scope of start conditions is still open where the rules end");
        }
        if let Some(WrittenFlexRule { action: None, span, .. }) = self.outline.rules.last() {
            self.reader.error(*span, "the last rule has the action `|`, but no rule follows it");
        }
        Ok(())
    }

    /// Reads `<A,B>` or `<*>`, if that comes next.
    fn read_conditions(&mut self) -> Vec<usize> {
        let mut conditions = Vec::new();
        if !self.text.starts_with('<') || self.text.starts_with("<<EOF>>") {
            return conditions;
        }
        let inside = self.text[1..].find(|c| !c::is_name_char(c) && !is_blank(c) && !",*".contains(c));
        let Some(end) = inside.map(|length| 1 + length).filter(|&end| self.text[end..].starts_with('>'))
        else {
            return conditions;
        };
        let list = self.take(end + ">".len());
        for name in list.text[1..end].split(',').map(str::trim) {
            match self.outline.conditions.get_index_of(name) {
                Some(condition) => conditions.push(condition),
                None if name == "*" => conditions = (0..self.outline.conditions.len()).collect(),
                None => {
                    let message = format!("no `%s` or `%x` declares the start condition {}", code(name));
                    self.reader.error(list.span, message);
                }
            }
        }
        self.text = self.text.trim_start_matches(is_blank);
        conditions
    }

    fn read_rule(&mut self, conditions: Vec<usize>) -> Result<()> {
        let mut pattern = Ok(None);
        let mut length = "<<EOF>>".len();
        if !self.text.starts_with("<<EOF>>") {
            let mut parser = PatternParser::new(self.text, &self.dialect, &mut self.size, &self.reader.meter);
            pattern = parser.read().map(Some);
            // After an error, the rest of the pattern is skipped.
            let rest = parser.rest_of_file().trim_start_matches(|c| !is_blank(c));
            length = self.text.len() - rest.len();
        }
        let CodeBlock { text, span } = self.take(length);

        self.text = self.text.trim_start_matches([' ', '\t']);
        let action = if self.text.starts_with('|') {
            self.take_line();
            None
        } else if self.text.starts_with("%{") {
            Some(self.take_code_block())
        } else {
            Some(self.take_action())
        };
        match pattern {
            Ok(pattern) => {
                self.outline.rules.push(WrittenFlexRule { conditions, pattern, text, span, action })
            }
            Err(error) if error.kind() == ErrorKind::Invalid => {
                self.reader.error(span, error.message());
                self.reader.meter.time()?;
            }
            Err(error) => return Err(self.reader.place(error, span)),
        }
        Ok(())
    }
}

/// Taking text from the file.
impl<'a> OutlineReader<'a, '_, '_> {
    fn take(&mut self, length: usize) -> CodeBlock<'a> {
        let start = self.file.text.len() - self.text.len();
        let (text, rest) = self.text.split_at(length);
        self.text = rest;
        CodeBlock { text, span: self.file.span(start..start + length) }
    }

    /// Takes a line with its line break, and returns it without.
    fn take_line(&mut self) -> CodeBlock<'a> {
        let line = self.take(self.text.find('\n').unwrap_or(self.text.len()));
        self.text = self.text.strip_prefix('\n').unwrap_or(self.text);
        line
    }

    /// Takes the lines that are indented or empty, with the whole of a comment that begins on one of them.
    fn take_indented_lines(&mut self) -> CodeBlock<'a> {
        let mut rest = self.text;
        while rest.starts_with(is_blank) {
            rest = &rest[c::line_length(rest)..];
            rest = rest.strip_prefix('\n').unwrap_or(rest);
        }
        self.take(self.text.len() - rest.len())
    }

    /// Takes `%{ … %}` and the rest of its last line, and returns the code inside.
    fn take_code_block(&mut self) -> CodeBlock<'a> {
        let opener = self.take("%{".len());
        let block = self.take_closed(ended_by(self.text, "%}"), opener.span);
        CodeBlock { text: block.text.strip_suffix("%}").unwrap_or(block.text), ..block }
    }

    fn take_action(&mut self) -> CodeBlock<'a> {
        let opener = self.take(0);
        self.take_closed(c::action_length(self.text), opener.span)
    }

    /// Takes code and drops the rest of its last line. Without a length, the code is never closed.
    fn take_closed(&mut self, length: Option<usize>, opener: Span) -> CodeBlock<'a> {
        if length.is_none() {
            self.reader.error(opener, "the code that begins here is never closed");
        }
        let block = self.take(length.unwrap_or(self.text.len()));
        self.take_line();
        block
    }
}
