//! Reads ANTLR's parser rules into the rule syntax. Actions and arguments are dropped, and so are the labels
//! of elements unless named fields are asked for.

use rustc_hash::FxHashSet;

use super::elements::{SetMember, eat_predicate_mark, negated_set};
use super::lexer::{AntlrCursor, AntlrLex, AntlrLexeme, is_token_name};
use super::outline::UnreadRule;
use super::vocabulary::Vocabulary;
use crate::base::{Result, Span};
use crate::grammar::{Assoc, Rank, Terminal, TreeOrder};
use crate::read::nest::{Bracket, Nest};
use crate::read::reader::Reader;
use crate::read::syntax::{Alternative, ExprId, FieldLabel, Kind, RepeatBounds, Syntax};

pub(super) fn read<'a>(
    reader: &mut Reader,
    rules: Vec<UnreadRule<'a>>,
    vocabulary: &mut Vocabulary<'a>,
) -> Result<()> {
    // A wildcard also matches the literals of later rules, so all literals are collected first.
    for rule in &rules {
        for lexeme in rule.body.clone() {
            reader.tick(1)?;
            if lexeme.kind == AntlrLex::Literal {
                vocabulary.add_literal(reader, lexeme);
            }
        }
    }
    for UnreadRule { head, body } in rules {
        let mut alternatives =
            right_side(reader, body, vocabulary).map_err(|error| reader.place(error, head.span))?;
        rank_alternatives(&reader.syntax, &head.name, &mut alternatives);
        reader.syntax.define(&head.name, head.span, alternatives);
    }
    drop_final_eofs(&mut reader.syntax);
    reader.syntax.tree_order = TreeOrder::Antlr;
    Ok(())
}

fn right_side(
    reader: &mut Reader,
    mut cursor: AntlrCursor,
    vocabulary: &mut Vocabulary,
) -> Result<Vec<Alternative>> {
    let mut nest = Nest::new(cursor.previous());
    while let Some(lexeme) = cursor.next() {
        reader.tick(1)?;
        let span = lexeme.span;
        match lexeme.kind {
            // The label in `left=expr` or `args+=expr`.
            AntlrLex::Name if cursor.sees(&[AntlrLex::Assign]) => {
                cursor.advance(1);
                if reader.syntax.has_named_fields {
                    nest.label_next(FieldLabel { name: lexeme.text.to_owned(), span });
                }
            }
            AntlrLex::Name if !is_token_name(lexeme.text) => {
                // The rule's arguments.
                cursor.eat(AntlrLex::Brackets);
                nest.push(reader, Kind::Variable(lexeme.text.to_owned()), span);
            }
            AntlrLex::Name | AntlrLex::Literal => {
                let terminal = vocabulary.terminal(reader, lexeme);
                nest.push(reader, Kind::Terminal(terminal), span);
            }
            AntlrLex::Dot => {
                let kind = any_terminal_but(reader, vocabulary, &FxHashSet::default(), span)?;
                nest.push(reader, kind, span);
            }
            AntlrLex::Not => {
                let excluded = negated_terminals(reader, &mut cursor, vocabulary);
                let span = span.to(cursor.previous());
                let kind = any_terminal_but(reader, vocabulary, &excluded, span)?;
                nest.push(reader, kind, span);
            }
            AntlrLex::Open => {
                skip_block_options(&mut cursor);
                nest.open(Bracket::Group, span);
            }
            AntlrLex::Close => nest.close(reader, Bracket::Group, span),
            AntlrLex::Bar => nest.bar(reader, span),
            AntlrLex::Repeat => apply_repeat(reader, &mut nest, lexeme),
            AntlrLex::Hash => {
                let label = cursor.expect(reader, AntlrLex::Name, "a label");
                nest.notes().label = label.map(|label| label.text.to_owned());
            }
            AntlrLex::Options => apply_options(reader, &mut nest, lexeme),
            AntlrLex::Code => {
                eat_predicate_mark(reader, lexeme, &mut cursor);
            }
            _ => lexeme.misplaced(reader, "a parser rule"),
        }
    }
    Ok(nest.finish(reader))
}

/// Skips the `options { … } :` that may follow an opening bracket.
fn skip_block_options(cursor: &mut AntlrCursor) {
    if cursor.sees(&[AntlrLex::Name, AntlrLex::Code, AntlrLex::Colon]) {
        cursor.advance(2);
    }
    cursor.eat(AntlrLex::Colon);
}

fn apply_repeat(reader: &mut Reader, nest: &mut Nest, operator: AntlrLexeme) {
    let RepeatBounds { min, max } = RepeatBounds::of_postfix(operator.text);
    nest.repeat(reader, min, max, operator.span);
    let is_lazy = operator.text.len() > 1;
    if is_lazy && let Some(&repeat) = nest.items().last() {
        reader.syntax.make_lazy(repeat);
    }
}

/// Reads the options in angle brackets. Only `<assoc=right>` bears on the trees.
fn apply_options(reader: &mut Reader, nest: &mut Nest, options: AntlrLexeme) {
    let bare = options.inside().replace(|c: char| c.is_whitespace() || c == '\'', "");
    if !bare.split(',').any(|option| option == "assoc=right") {
        return;
    }
    let begins_alternative = nest.depth() == 0 && nest.items().is_empty();
    if begins_alternative {
        // `rank_alternatives` fills in the level.
        nest.notes().rank = Some(Rank::new(0, Assoc::Right));
    } else {
        reader
            .warn(options.span, "`assoc` is ignored here, as ANTLR ignores it")
            .help("put it at the beginning of the alternative");
    }
}

/// Reads the set of terminals after a `~`.
fn negated_terminals(
    reader: &mut Reader,
    cursor: &mut AntlrCursor,
    vocabulary: &mut Vocabulary,
) -> FxHashSet<Terminal> {
    let mut terminals = FxHashSet::default();
    for SetMember { first, range_end } in negated_set(reader, cursor) {
        let is_terminal = first.kind == AntlrLex::Literal || is_token_name(first.text);
        if is_terminal && range_end.is_none() {
            terminals.insert(vocabulary.terminal(reader, first));
        } else {
            first.misplaced(reader, "a set of tokens");
        }
    }
    terminals
}

/// Returns a group with one alternative for each terminal that is not excluded.
fn any_terminal_but(
    reader: &mut Reader,
    vocabulary: &Vocabulary,
    excluded: &FxHashSet<Terminal>,
    span: Span,
) -> Result<Kind> {
    let mut alternatives = Vec::new();
    for terminal in vocabulary.emitted() {
        if !excluded.contains(terminal) {
            alternatives.push(vec![reader.syntax.add(Kind::Terminal(terminal.clone()), span)]);
        }
    }
    // Each wildcard copies the whole vocabulary, so many of them can make a small file a large grammar.
    reader.meter.size("the grammar", reader.syntax.exprs.len())?;
    reader.tick(alternatives.len())?;
    Ok(if alternatives.is_empty() { Kind::nothing() } else { Kind::Group(alternatives) })
}

/// Gives the alternatives of a directly left-recursive rule their precedence: an earlier one binds tighter.
/// In `e: e '*' e | e '+' e | INT` the levels are 3, 2 and 1. Other rules have no precedence.
fn rank_alternatives(syntax: &Syntax, name: &str, alternatives: &mut [Alternative]) {
    let is_left_recursive = alternatives.iter().any(|alternative| {
        let first = alternative.items.first().map(|&item| &syntax[item].kind);
        matches!(first, Some(Kind::Variable(other)) if other == name)
    });
    let count = alternatives.len();
    for (index, alternative) in alternatives.iter_mut().enumerate() {
        let notes = &mut alternative.notes;
        let level = (count - index) as u32;
        notes.rank = if !is_left_recursive {
            None
        } else if ends_in_bracketed(syntax, name, &alternative.items) {
            Some(Rank::of_suffix(level))
        } else {
            Some(Rank::new(level, notes.rank.map_or(Assoc::Left, |rank| rank.assoc)))
        };
    }
}

/// Tells whether the last symbol of `items` is the variable `name`, and has brackets around or after it.
///
/// Lowering drops brackets that hold no choice. But for ANTLR, only a bare last operand has precedence.
fn ends_in_bracketed(syntax: &Syntax, name: &str, items: &[ExprId]) -> bool {
    let mut has_brackets = false;
    let mut unread = items.to_vec();
    while let Some(last) = unread.pop() {
        match &syntax[last].kind {
            Kind::Variable(other) => return has_brackets && other == name,
            Kind::Group(alternatives) if alternatives.len() == 1 => {
                has_brackets = true;
                unread.extend(&alternatives[0]);
            }
            _ => return false,
        }
    }
    false
}

/// Drops `EOF` from the end of each rule that no rule uses. The whole input is always parsed, so it says
/// nothing there.
fn drop_final_eofs(syntax: &mut Syntax) {
    let mut used = FxHashSet::default();
    for expr in &syntax.exprs {
        if let Kind::Variable(name) = &expr.kind {
            used.insert(name);
        }
    }
    for definition in &mut syntax.definitions {
        if used.contains(&definition.name) {
            continue;
        }
        for alternative in &mut definition.alternatives {
            if let Some(last) = alternative.items.last()
                && let Kind::Terminal(terminal) = &syntax.exprs[last.index()].kind
                && *terminal == Terminal::end()
            {
                alternative.items.pop();
            }
        }
    }
}
