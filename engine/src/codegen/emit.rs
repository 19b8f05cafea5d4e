//! Writes the module's text, laid out as rustfmt's defaults have it.

use super::plan::{Enum, Types, Variant};
use crate::base::prose::abridged;

/// The part that is the same for every grammar.
const PRELUDE: &str = include_str!("module.rs.in");

/// rustfmt's `max_width`.
const LINE_WIDTH: usize = 100;
/// rustfmt's `fn_call_width`, which holds for a variant's fields too.
const LIST_WIDTH: usize = 60;

pub(super) fn module(types: &Types, json: &str) -> String {
    let prelude = PRELUDE.replace("$ROOT", &types.root.replace("'t", "'_"));
    let mut items: Vec<String> = vec![prelude.lines().flat_map(|line| [line, "\n"]).collect()];
    for one in &types.enums {
        items.push(format!(
            "/// The alternatives of {}.\n{}",
            code_span(&one.source),
            pinned(definition(one))
        ));
        items.push(pinned(reader(one)));
    }
    items.push(format!("const GRAMMAR: &str = r#\"{json}\"#;\n"));
    items.join("\n")
}

fn definition(one: &Enum) -> String {
    let mut text = String::from("#[derive(Clone, Debug)]\n#[allow(dead_code)]\n");
    text.extend(lints(one).map(|lint| format!("#[allow(clippy::{lint})]\n")));
    text += &format!("pub enum {} {{", type_name(one));
    for Variant { name, source, fields } in &one.variants {
        text += &format!("\n    /// {}\n    {},", code_span(source), call(name, fields, 4));
    }
    text + if one.variants.is_empty() { "}\n" } else { "\n}\n" }
}

/// The lints that the grammar's own names and shapes may set off.
fn lints(one: &Enum) -> impl Iterator<Item = &'static str> {
    let is_acronym = |name: &String| name.len() > 2 && !name.contains(char::is_lowercase);
    let mut names = one.variants.iter().map(|variant| &variant.name).chain([&one.name]);
    let mut fields = one.variants.iter().flat_map(|variant| &variant.fields);
    let is_large = |variant: &Variant| variant.fields.concat().matches('<').count() > 6;
    let lints = [
        ("enum_variant_names", one.variants.len() > 2),
        ("large_enum_variant", one.variants.iter().any(is_large)),
        ("type_complexity", fields.any(|field| field.matches('<').count() > 2)),
        ("upper_case_acronyms", names.any(is_acronym)),
    ];
    lints.into_iter().filter_map(|(lint, applies)| applies.then_some(lint))
}

fn reader(one: &Enum) -> String {
    let (generics, lifetime) = if one.borrows { ("<'t>", "'t") } else { ("", "'_") };
    let parts = if one.borrows || one.variants.len() > 1 { "parts" } else { "_" };
    let body = match &one.variants[..] {
        [] => "unreachable!(\"a variable without rules is in no tree\")".to_owned(),
        [only] => constructor(only, 8),
        [others @ .., last] => {
            let numbered = others.iter().enumerate().map(|(index, variant)| (index.to_string(), variant));
            let arms = numbered.chain([("_".to_owned(), last)]);
            let arms: Vec<String> = arms
                .map(|(pattern, variant)| format!("            {pattern} => {},\n", constructor(variant, 12)))
                .collect();
            format!("match parts.alternative() {{\n{}        }}", arms.concat())
        }
    };
    let name = type_name(one);
    let lines = [
        format!("impl{generics} typed::Variable<{lifetime}> for {name} {{"),
        format!("    fn read({parts}: &mut typed::v1::Parts<{lifetime}>) -> Self {{"),
        format!("        {body}"),
    ];
    lines.join("\n") + "\n    }\n}\n"
}

fn type_name(one: &Enum) -> String {
    format!("{}{}", one.name, if one.borrows { "<'t>" } else { "" })
}

fn constructor(variant: &Variant, indent: usize) -> String {
    call(&format!("Self::{}", variant.name), &vec!["parts.field()".to_owned(); variant.fields.len()], indent)
}

/// `head(items)`, on one line or with a line for each item.
fn call(head: &str, items: &[String], indent: usize) -> String {
    let row = items.join(", ");
    match items.len() {
        0 => head.to_owned(),
        count if count == 1 || row.len() <= LIST_WIDTH => format!("{head}({row})"),
        _ => {
            let margin = " ".repeat(indent);
            let lines: Vec<String> = items.iter().map(|item| format!("{margin}    {item},\n")).collect();
            format!("{head}(\n{}{margin})", lines.concat())
        }
    }
}

/// Tells rustfmt to leave an item alone if [`call`] cannot foresee its layout: where a line is too
/// long, has letters of unknown width, or has a long tuple.
fn pinned(item: String) -> String {
    let has_long_tuple = |line: &str| line.contains(")>") && line.trim().len() > LIST_WIDTH;
    let mut code = item.lines().filter(|line| !line.trim_start().starts_with("///"));
    if code.any(|line| line.len() >= LINE_WIDTH || !line.is_ascii() || has_long_tuple(line)) {
        format!("#[rustfmt::skip]\n{item}")
    } else {
        item
    }
}

/// Users' text as Markdown code in a comment, which nothing in it can end.
fn code_span(text: &str) -> String {
    let mut shown = String::new();
    for c in abridged(text, 200).chars() {
        match c {
            '`' => shown.extend(c.escape_unicode()),
            '\'' | '"' | '\\' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    format!("`{shown}`")
}
