//! Turns Lark's rules and templates into the rule syntax.
//!
//! Each use of a template with other arguments is an *instance*: a variable of its own, which is named as
//! it is written.
//!
//! ```text
//! start: list{item, ","}             start           -> list{item, ","}
//! list{x, sep}: x (sep x)*           list{item, ","} -> item (',' item)*
//! ```
//!
//! An instance may use further ones, so they are made from a queue. That can go on without end, as in
//! `t{x}: t{pair{x, x}}`, until the limit on size stops it.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::items::{LarkItem, PlacedItem};
use super::statements::{LarkEntry, LarkModule};
use super::tokens::LarkTokens;
use crate::base::prose::{code, counted, lookalike};
use crate::base::{Result, Span};
use crate::grammar::spelling;
use crate::read::nest::Nest;
use crate::read::reader::Reader;
use crate::read::syntax::{Alternative, Kind};

/// Against the limit on size, each item counts as one symbol, and so do this many bytes of its name.
const NAME_BYTES_PER_SYMBOL: usize = 32;

/// Defines every rule of the module, and every instance that they lead to.
pub(super) fn define_all<'a>(
    reader: &mut Reader,
    module: &'a LarkModule,
    tokens: &mut LarkTokens<'a>,
) -> Result<()> {
    let mut rules =
        LarkRules { module, tokens, queue: VecDeque::new(), instances: FxHashSet::default(), size: 0 };
    for (name, entry) in module.iter().filter(|(_, entry)| !entry.is_token) {
        if entry.priority != 0 {
            reader.warn(entry.span, "the priority of a rule is not honoured, so all the trees are kept");
        }
        if !entry.is_template() {
            rules.queue.push_back(QueuedVariable { name: name.clone(), entry, arguments: Vec::new() });
        }
    }
    while let Some(QueuedVariable { name, entry, arguments }) = rules.queue.pop_front() {
        let items =
            rules.fill_in(reader, entry, &arguments).map_err(|error| reader.place(error, entry.span))?;
        let alternatives = rules.alternatives(reader, entry.span, items);
        reader.syntax.define(name, entry.span, alternatives);
    }
    Ok(())
}

/// A variable that is yet to be defined: a rule, or a template with its arguments.
struct QueuedVariable<'a> {
    name: String,
    entry: &'a LarkEntry,
    arguments: Vec<LarkItem>,
}

/// The use of a template whose closing brace has not come yet.
struct OpenTemplate {
    name: String,
    span: Span,
    /// The index of its first argument among the items so far.
    first_argument: usize,
}

struct LarkRules<'a, 't> {
    module: &'a LarkModule,
    tokens: &'t mut LarkTokens<'a>,
    queue: VecDeque<QueuedVariable<'a>>,
    /// The names of the instances that have been met.
    instances: FxHashSet<String>,
    /// The size of all items so far, as the limit on size counts it.
    size: usize,
}

impl LarkRules<'_, '_> {
    /// Returns the items of `entry`, with the arguments in place of the parameters, and with the name of an
    /// instance in place of each use of a template.
    fn fill_in(
        &mut self,
        reader: &mut Reader,
        entry: &LarkEntry,
        arguments: &[LarkItem],
    ) -> Result<Vec<PlacedItem>> {
        let mut bindings = FxHashMap::default();
        for (parameter, argument) in entry.parameters.iter().zip(arguments) {
            bindings.entry(parameter).or_insert(argument);
        }
        let mut filled: Vec<PlacedItem> = Vec::new();
        let mut open_templates = Vec::new();
        for PlacedItem { item, span } in entry.items() {
            let mut span = *span;
            let item = match item {
                LarkItem::Name(name) => bindings.get(name).copied().unwrap_or(item).clone(),
                LarkItem::Template(name) => {
                    // A parameter may stand for a template too.
                    let name = bindings.get(name).map_or_else(|| name.clone(), |argument| spell(argument));
                    open_templates.push(OpenTemplate { name, span, first_argument: filled.len() });
                    continue;
                }
                LarkItem::EndTemplate => {
                    let Some(template) = open_templates.pop() else { continue };
                    span = template.span.to(span);
                    let arguments =
                        filled.drain(template.first_argument..).map(|placed| placed.item).collect();
                    LarkItem::Name(self.instance(reader, &template.name, arguments, span))
                }
                _ => item.clone(),
            };
            let size = 1 + spell(&item).len() / NAME_BYTES_PER_SYMBOL;
            self.size += size;
            reader.meter.size("the grammar, with its templates filled in,", self.size)?;
            reader.tick(size)?;
            filled.push(PlacedItem { item, span });
        }
        reader.check_room_for(filled.iter().filter(|placed| matches!(placed.item, LarkItem::Bar)).count())?;
        Ok(filled)
    }

    /// Returns the name of an instance, and queues the instance if it is new.
    fn instance(
        &mut self,
        reader: &mut Reader,
        template: &str,
        arguments: Vec<LarkItem>,
        span: Span,
    ) -> String {
        let spelled: Vec<String> = arguments.iter().map(spell).collect();
        let name = format!("{template}{{{}}}", spelled.join(", "));
        if !self.instances.insert(name.clone()) {
            return name;
        }
        let Some(entry) = self.module.get(template).filter(|entry| entry.is_template()) else {
            reader.error(span, format!("there is no template {}", code(template)));
            return name;
        };
        if entry.parameters.len() == arguments.len() {
            self.queue.push_back(QueuedVariable { name: name.clone(), entry, arguments });
        } else {
            let wanted = counted(entry.parameters.len(), "argument");
            reader.error(span, format!("the template {} takes {wanted}", code(template)));
        }
        name
    }

    /// Builds the alternatives of the rule at `head` from items that have been filled in.
    fn alternatives(&mut self, reader: &mut Reader, head: Span, items: Vec<PlacedItem>) -> Vec<Alternative> {
        let mut nest = Nest::new(head);
        for PlacedItem { item, span } in items {
            match item {
                LarkItem::Name(name) => {
                    let kind = self.symbol(reader, name, span);
                    nest.push(reader, kind, span);
                }
                LarkItem::Literal { text, ignore_case } => {
                    let terminal = self.tokens.literal(&text, ignore_case, span);
                    nest.push(reader, Kind::Terminal(terminal), span);
                }
                LarkItem::Regex(piece) => {
                    let terminal = self.tokens.regex(&piece, span);
                    nest.push(reader, Kind::Terminal(terminal), span);
                }
                LarkItem::Open(bracket) => nest.open(bracket, span),
                LarkItem::Close(bracket) => nest.close(reader, bracket, span),
                LarkItem::Bar => nest.bar(reader, span),
                LarkItem::Repeat(bounds) => nest.repeat(reader, bounds.min, bounds.max, span),
                LarkItem::Alias(alias) => nest.notes().label = Some(alias),
                // `fill_in` has left none of these.
                LarkItem::Template(_) | LarkItem::EndTemplate => {}
            }
        }
        nest.finish(reader)
    }

    /// Returns the terminal or the variable that a name stands for.
    fn symbol(&mut self, reader: &mut Reader, name: String, span: Span) -> Kind {
        match self.module.get(&name) {
            Some(entry) if entry.is_token => return Kind::Terminal(self.tokens.named(&name)),
            Some(entry) if entry.is_template() => {
                reader.error(span, format!("the template {} needs arguments", code(&name)));
            }
            Some(_) => {}
            None if self.instances.contains(&name) => {}
            None => self.report_undefined(reader, &name, span),
        }
        Kind::Variable(name)
    }

    fn report_undefined(&self, reader: &mut Reader, name: &str, span: Span) {
        // A suggestion takes a pass over all names, so only the first error gets one.
        let is_first_error = !reader.has_errors();
        let error = reader.error(span, format!("{} is not defined", code(name)));
        if is_first_error && let Some(other) = lookalike(name, self.module.keys().map(String::as_str)) {
            error.label(format!("did you mean {}?", code(other)));
        }
    }
}

/// Writes a template's argument as it stands in the name of an instance. An operator has no such text.
fn spell(argument: &LarkItem) -> String {
    match argument {
        LarkItem::Name(name) => name.clone(),
        LarkItem::Literal { text, ignore_case: false } => format!("{text:?}"),
        LarkItem::Literal { text, ignore_case: true } => format!("{text:?}i"),
        LarkItem::Regex(piece) => spelling::regex(piece.text()),
        _ => String::new(),
    }
}
