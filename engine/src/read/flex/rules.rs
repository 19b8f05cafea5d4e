//! Joins each pattern with the meaning of its action, and warns of the actions that are not understood.

use super::action::{ActionReader, ConditionChange, FlexAction, KeptText};
use super::c;
use super::context::ANY_CHARACTER;
use super::macros::CDefinitions;
use super::outline::{CodeBlock, FlexOutline};
use super::pattern::FlexPattern;
use super::returned::{GrammarTokens, Returned};
use crate::base::prose::code;
use crate::base::{Result, Span};
use crate::grammar::CharSet;
use crate::read::reader::Reader;

/// The regex that opens a comment, and that of the rest of the comment. Many scanners match only the first,
/// and read the rest with `input`.
const COMMENTS: [[&str; 2]; 3] =
    [[r"/\*", r"[^*]*\*+(?:[^*/][^*]*\*+)*/"], ["//", r"[^\n]*"], ["#", r"[^\n]*"]];

#[derive(Debug)]
pub(super) struct FlexRule {
    /// The regex of all the text that counts as the length of a match.
    pub(super) whole: String,
    /// How that text is split into what is taken and what is left in the input.
    pub(super) pattern: FlexPattern,
    /// Whether all of the match is put back, to be read again in another start condition.
    pub(super) takes_nothing: bool,
    pub(super) action: FlexAction,
    pub(super) span: Span,
}

impl FlexRule {
    /// Returns the rule that Flex adds after all others. It skips one character, or fails on it.
    pub(super) fn by_default(fails: bool) -> Self {
        let pattern = FlexPattern { at_line_start: false, head: ANY_CHARACTER.to_owned(), tail: None };
        let action = FlexAction { returned: fails.then_some(Returned::Failure), ..FlexAction::default() };
        Self { whole: ANY_CHARACTER.to_owned(), pattern, takes_nothing: false, action, span: Span::default() }
    }

    /// Makes the rule leave a part of its match in the input. Returns whether that can be expressed.
    fn put_back(&mut self, kept: KeptText) -> bool {
        let pattern = &mut self.pattern;
        let is_one_character = CharSet::of_regex(&pattern.head).is_some();
        match kept {
            KeptText::AllBut(1) | KeptText::AllButFirst if is_one_character => {
                self.put_back(KeptText::First(0))
            }
            KeptText::First(0) => {
                let returns_text = self.action.returned == Some(Returned::FirstCharacter);
                self.takes_nothing =
                    !self.action.changes.is_empty() && !pattern.at_line_start && !returns_text;
                self.takes_nothing
            }
            KeptText::First(length) if pattern.tail.is_none() => {
                pattern.head = format!("{ANY_CHARACTER}{{{length}}}");
                pattern.tail = Some(format!("{ANY_CHARACTER}*"));
                true
            }
            KeptText::AllBut(length) if pattern.tail.is_none() && is_longer_than(&pattern.head, length) => {
                pattern.head = format!("{ANY_CHARACTER}+");
                pattern.tail = Some(format!("{ANY_CHARACTER}{{{length}}}"));
                true
            }
            _ => false,
        }
    }
}

/// The rules of a scanner, and those of each start condition.
#[derive(Debug)]
pub(super) struct FlexRules {
    pub(super) rules: Vec<FlexRule>,
    /// For each start condition, the indices of the rules that are tried in it.
    pub(super) active: Vec<Vec<usize>>,
    /// For each start condition, its `<<EOF>>` rule.
    pub(super) at_end: Vec<Option<EndRule>>,
}

#[derive(Clone, Debug)]
pub(super) struct EndRule {
    pub(super) action: FlexAction,
    pub(super) span: Span,
}

pub(super) fn read(reader: &mut Reader, outline: &FlexOutline, tokens: &GrammarTokens) -> Result<FlexRules> {
    let mut actions = read_actions(reader, outline, tokens)?;
    let count = outline.conditions.len();
    let mut scanner =
        FlexRules { rules: Vec::new(), active: vec![Vec::new(); count], at_end: vec![None; count] };
    reader.meter.size("the scanner", count.saturating_mul(outline.rules.len()))?;
    for (written, action) in outline.rules.iter().zip(&mut actions) {
        let mut conditions = written.conditions.clone();
        let span = written.span;
        if let Some(pattern) = &written.pattern {
            if conditions.is_empty() {
                conditions.extend((0..count).filter(|&condition| !outline.is_exclusive[condition]));
            }
            for condition in conditions {
                scanner.active[condition].push(scanner.rules.len());
            }
            scanner.rules.push(join(pattern.clone(), action, span));
        } else {
            // An `<<EOF>>` that names no start condition is for all that have none, exclusive ones too.
            if conditions.is_empty() {
                conditions.extend(0..count);
            }
            for condition in conditions {
                scanner.at_end[condition].get_or_insert_with(|| EndRule { action: action.clone(), span });
            }
        }
        if let Some(doubt) = &action.doubt {
            let place = written.action.map_or(span, first_line);
            reader
                .warn(place, format!("the action of {} cannot be understood: {doubt}", code(written.text)))
                .label(format!("it is taken to {}", describe(action, outline)));
        }
    }
    Ok(scanner)
}

/// Returns the meaning of each rule's action.
fn read_actions(
    reader: &mut Reader,
    outline: &FlexOutline,
    tokens: &GrammarTokens,
) -> Result<Vec<FlexAction>> {
    let mut definitions = CDefinitions::default();
    for block in outline.code.iter().chain(&outline.entry_code) {
        definitions.add_code(block.text, &reader.meter)?;
    }
    let mut meaning_of = |reader: &Reader, block: CodeBlock| -> Result<FlexAction> {
        let written = c::lexemes(block.text);
        let is_known = |name: &str| tokens.knows(name) || outline.conditions.contains(name);
        let expanded = definitions
            .expand(&written, is_known, &reader.meter)
            .map_err(|error| reader.place(error, block.span))?;
        let lexemes: Vec<&str> = expanded.lexemes.iter().map(String::as_str).collect();
        let mut action = ActionReader::new(tokens, &outline.conditions).read(&lexemes);
        if !expanded.is_whole && action.doubt.is_none() {
            action.doubt = Some("its macros and functions nest too deep to be followed".to_owned());
        }
        if action.returned == Some(Returned::Unknown) {
            let guess = tokens.last_mentioned(&written).or_else(|| tokens.last_mentioned(&lexemes));
            action.returned = Some(guess.unwrap_or(Returned::Failure));
        }
        Ok(action)
    };

    for block in outline.entry_code.iter().copied().chain(hooks(outline)) {
        let action = meaning_of(reader, block)?;
        if action.doubt.is_some() || action.returned.is_some() || !action.changes.is_empty() {
            reader.warn(
                first_line(block),
                "this code steers the scanner from outside its rules, but it is not run",
            );
        }
    }
    // Going backwards, the action that a `|` stands for is the one that was read last.
    let mut actions: Vec<FlexAction> = Vec::new();
    for rule in outline.rules.iter().rev() {
        actions.push(match rule.action {
            Some(block) => meaning_of(reader, block)?,
            None => FlexAction { doubt: None, ..actions.last().cloned().unwrap_or_default() },
        });
        reader.meter.time()?;
    }
    actions.reverse();
    Ok(actions)
}

/// Returns the places that name one of the macros which Flex runs by itself.
fn hooks<'a>(outline: &FlexOutline<'a>) -> Vec<CodeBlock<'a>> {
    let mut hooks = Vec::new();
    for block in outline.code.iter().chain(&outline.entry_code) {
        for text in ["YY_USER_INIT", "YY_USER_ACTION"] {
            if let Some(offset) = block.text.find(text) {
                let start = block.span.start + offset as u32;
                hooks.push(CodeBlock {
                    text,
                    span: Span { start, end: start + text.len() as u32, ..block.span },
                });
            }
        }
    }
    hooks
}

/// Makes a rule. If the action changes how much text is taken, that becomes a part of the pattern.
fn join(mut pattern: FlexPattern, action: &mut FlexAction, span: Span) -> FlexRule {
    if action.reads_input
        && let Some([_, rest]) = COMMENTS.iter().find(|[opener, _]| pattern.head == *opener)
    {
        pattern.head += rest;
        action.doubt = Some("it reads the input by itself, presumably to the end of the comment".to_owned());
    }
    let whole = format!("{}{}", pattern.head, pattern.tail.as_deref().unwrap_or_default());
    let mut rule = FlexRule { whole, pattern, takes_nothing: false, action: action.clone(), span };
    if let Some(kept) = action.kept
        && !rule.put_back(kept)
    {
        action.doubt.get_or_insert("it puts text back into the input".to_owned());
    }
    rule
}

/// Tells whether each match of a regex has more than `length` bytes.
fn is_longer_than(regex: &str, length: u32) -> bool {
    let shortest = regex_syntax::parse(regex).ok().and_then(|hir| hir.properties().minimum_len());
    shortest.is_some_and(|shortest| shortest > length as usize)
}

/// Returns the place of the first line of code in a block.
fn first_line(block: CodeBlock) -> Span {
    let text = block.text.trim_start();
    let start = block.span.start + (block.text.len() - text.len()) as u32;
    let length = text.lines().next().unwrap_or_default().trim_end().len();
    Span { start, end: start + length as u32, ..block.span }
}

/// Says what an action does, in words that can follow "it is taken to".
fn describe(action: &FlexAction, outline: &FlexOutline) -> String {
    let outcome = match &action.returned {
        None => "return nothing".to_owned(),
        Some(Returned::Terminal(terminal)) => format!("return {}", code(&terminal.name)),
        Some(Returned::FirstCharacter) => "return the first character".to_owned(),
        Some(Returned::End) => "end the input".to_owned(),
        Some(Returned::Failure | Returned::Unknown) => "reject the input".to_owned(),
    };
    match action.changes.last() {
        Some(&(ConditionChange::Begin(condition) | ConditionChange::Push(condition))) => {
            format!("enter {} and {outcome}", code(outline.conditions[condition]))
        }
        Some(ConditionChange::Pop) => format!("leave its start condition and {outcome}"),
        None => outcome,
    }
}
