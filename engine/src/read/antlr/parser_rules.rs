//! ANTLR's parser rules.

use rustc_hash::FxHashSet;

use super::vocabulary::Vocabulary;
use super::{Body, Cursor, Lex, Lexeme, is_predicate, is_token, negated};
use crate::base::{Result, Span};
use crate::grammar::{Assoc, CharSet, Rank, Terminal};
use crate::read::Reader;
use crate::read::nest::{Bracket, Nest};
use crate::read::syntax::{Alternative, Definition, ExprId, Kind, Syntax};

pub(super) fn read<'a>(
    reader: &mut Reader,
    rules: Vec<Body<'a>>,
    vocabulary: &mut Vocabulary<'a>,
) -> Result<()> {
    // A wildcard covers the literals of later rules too.
    for literal in
        rules.iter().flat_map(|(_, body)| body.clone()).filter(|lexeme| lexeme.kind == Lex::Literal)
    {
        vocabulary.add_literal(reader, literal);
    }
    for (rule, body) in rules {
        let mut alternatives =
            right_side(reader, body, vocabulary).map_err(|error| reader.place(error, rule.span))?;
        rank(&reader.syntax, &rule.name, &mut alternatives);
        reader.syntax.definitions.push(Definition { name: rule.name.clone(), span: rule.span, alternatives });
    }
    drop_final_eofs(&mut reader.syntax);
    Ok(())
}

fn right_side(
    reader: &mut Reader,
    mut cursor: Cursor,
    vocabulary: &mut Vocabulary,
) -> Result<Vec<Alternative>> {
    let mut nest = Nest::new(cursor.previous());
    while let Some(lexeme) = cursor.next() {
        let span = lexeme.span;
        match lexeme.kind {
            Lex::Name if cursor.eat(Lex::Assign).is_some() => {}
            Lex::Name if !is_token(lexeme.text) => {
                cursor.eat(Lex::Brackets);
                nest.push(reader, Kind::Variable(lexeme.text.to_owned()), span);
            }
            Lex::Name | Lex::Literal => {
                let terminal = vocabulary.terminal(reader, lexeme);
                nest.push(reader, Kind::Terminal(terminal), span);
            }
            Lex::Dot | Lex::Not => {
                let excluded = if lexeme.kind == Lex::Not {
                    excluded(reader, &mut cursor, vocabulary)
                } else {
                    FxHashSet::default()
                };
                let span = span.to(cursor.previous());
                let kind =
                    any_of(reader, vocabulary.all().filter(|terminal| !excluded.contains(terminal)), span)?;
                nest.push(reader, kind, span);
            }
            Lex::Open => {
                skip_block_options(&mut cursor);
                nest.open(Bracket::Group, span);
            }
            Lex::Close => nest.close(reader, Bracket::Group, span),
            Lex::Bar => nest.bar(reader, span),
            Lex::Repeat => repeat(reader, &mut nest, lexeme),
            Lex::Hash => {
                let label = cursor.expect(reader, Lex::Name, "a label");
                nest.notes().label = label.map(|label| label.text.to_owned());
            }
            Lex::Options => options(reader, &mut nest, lexeme),
            Lex::Code => _ = is_predicate(reader, lexeme, &mut cursor),
            _ => lexeme.misplaced(reader, "a parser rule"),
        }
    }
    Ok(nest.finish(reader))
}

/// Skips the `options { … } :` that may follow an opening bracket.
fn skip_block_options(cursor: &mut Cursor) {
    if cursor.sees(&[Lex::Name, Lex::Code, Lex::Colon]) {
        cursor.nth(1);
    }
    cursor.eat(Lex::Colon);
}

fn repeat(reader: &mut Reader, nest: &mut Nest, operator: Lexeme) {
    if operator.text.len() > 1 {
        let message = "in a parser rule this is read as a plain loop, so it may stop at any place";
        reader
            .warn(operator.span, message)
            .help("where that gives several trees, ANTLR takes the shortest loop");
    }
    let (min, max) = (u32::from(operator.text.starts_with('+')), operator.text.starts_with('?').then_some(1));
    nest.repeat(reader, min, max, operator.span);
}

fn options(reader: &mut Reader, nest: &mut Nest, options: Lexeme) {
    let is_right =
        |option: &str| option.split_whitespace().collect::<String>().replace('\'', "") == "assoc=right";
    if !options.inside().split(',').any(is_right) {
        return;
    }
    if nest.depth() == 0 && nest.items().is_empty() {
        nest.notes().rank = Some(Rank { level: 0, assoc: Assoc::Right });
    } else {
        reader
            .warn(options.span, "`assoc` is ignored here, as ANTLR ignores it")
            .help("put it at the beginning of the alternative");
    }
}

fn excluded(reader: &mut Reader, cursor: &mut Cursor, vocabulary: &mut Vocabulary) -> FxHashSet<Terminal> {
    let mut terminals = FxHashSet::default();
    for (member, range_end) in negated(reader, cursor) {
        if range_end.is_none() && (member.kind == Lex::Literal || is_token(member.text)) {
            terminals.insert(vocabulary.terminal(reader, member));
        } else {
            member.misplaced(reader, "a set of tokens");
        }
    }
    terminals
}

fn any_of(reader: &mut Reader, terminals: impl Iterator<Item = Terminal>, span: Span) -> Result<Kind> {
    let members: Vec<_> =
        terminals.map(|terminal| vec![reader.syntax.add(Kind::Terminal(terminal), span)]).collect();
    reader.meter.size("the grammar", reader.syntax.exprs.len())?;
    Ok(if members.is_empty() { Kind::Class(CharSet::new([])) } else { Kind::Group(members) })
}

/// In a directly left-recursive rule, an earlier alternative binds tighter.
fn rank(syntax: &Syntax, name: &str, alternatives: &mut [Alternative]) {
    let is_self = |item: &ExprId| matches!(&syntax[*item].kind, Kind::Variable(other) if other == name);
    let is_recursive = alternatives.iter().any(|alternative| alternative.items.first().is_some_and(is_self));
    for (level, Alternative { notes, .. }) in (1..).zip(alternatives.iter_mut().rev()) {
        let assoc = notes.rank.map_or(Assoc::Left, |rank| rank.assoc);
        notes.rank = is_recursive.then_some(Rank { level, assoc });
    }
}

/// The whole input is always parsed, so `EOF` says nothing at the end of a rule that no rule uses.
fn drop_final_eofs(syntax: &mut Syntax) {
    let Syntax { exprs, definitions, .. } = syntax;
    let used: FxHashSet<&String> = exprs
        .iter()
        .filter_map(|expr| if let Kind::Variable(name) = &expr.kind { Some(name) } else { None })
        .collect();
    let is_eof = |item: &mut ExprId| matches!(&exprs[item.index()].kind, Kind::Terminal(end) if *end == Terminal::end());
    for definition in definitions.iter_mut().filter(|definition| !used.contains(&definition.name)) {
        definition.alternatives.iter_mut().for_each(|alternative| _ = alternative.items.pop_if(is_eof));
    }
}
