//! Writes the text of a generated module.
//!
//! The module may be kept among a crate's sources, so it is written to pass that crate's checks: it is laid
//! out as rustfmt's defaults have it, and it allows the lints that the grammar's own names may set off.

use super::data::ModuleData;
use super::plan::{EnumType, EnumVariant, ModuleTypes};
use crate::base::prose::abridged;

/// The part that is the same for every grammar, but for the type `$ROOT` and the function `$PARSE`.
const PRELUDE: &str = include_str!("module.rs.in");

/// rustfmt's `max_width`.
const LINE_WIDTH: usize = 100;

/// rustfmt's `fn_call_width`, which holds for a variant's fields too.
const LIST_WIDTH: usize = 60;

/// rustfmt's `struct_lit_width`.
const STRUCT_WIDTH: usize = 18;

/// One level of indentation.
const INDENT: &str = "    ";

/// The most characters of the user's text that a doc comment quotes.
const MAX_QUOTED: usize = 200;

/// The whole module: the prelude, each enum with the code that reads it, the grammar's `json`, and the parser.
pub(super) fn module(types: &ModuleTypes, json: &str, data: &ModuleData) -> String {
    // `SyntaxTree::root` has no lifetime `'t`, and a checkout may have given the prelude other line ends.
    let root = types.root.replace("'t", "'_");
    let prelude =
        PRELUDE.replace("\r\n", "\n").replace("$PARSE", data.parse_function).replace("$ROOT", &root);
    let mut items = vec![prelude];
    for enum_type in &types.enums {
        let comment = format!("/// The alternatives of {}.\n", code_span(&enum_type.source));
        items.push(comment + &safe_from_rustfmt(definition(enum_type)));
        items.push(safe_from_rustfmt(reader(enum_type)));
    }
    items.push(format!("const GRAMMAR: &str = r#\"{json}\"#;\n"));
    items.push(data.items.clone());
    items.join("\n")
}

/// The `enum` item with its attributes.
fn definition(enum_type: &EnumType) -> String {
    let mut text = String::from("#[derive(Clone, Debug)]\n#[allow(dead_code)]\n");
    for lint in likely_lints(enum_type) {
        text += &format!("#[allow(clippy::{lint})]\n");
    }
    text += &format!("pub enum {} {{", type_name(enum_type));
    if !enum_type.variants.is_empty() {
        text.push('\n');
    }
    for variant in &enum_type.variants {
        text += &format!("{INDENT}/// {}\n", code_span(&variant.source));
        text += &format!("{INDENT}{},\n", variant_definition(variant));
    }
    text + "}\n"
}

fn variant_definition(variant: &EnumVariant) -> String {
    if variant.named_fields.is_empty() {
        return with_arguments(&variant.name, &variant.fields, 1);
    }
    let mut text = format!("{} {{\n", variant.name);
    for (field, field_type) in variant.named_fields.iter().zip(&variant.fields) {
        text += &format!("{INDENT}{INDENT}/// {}\n", code_span(&field.source));
        text += &format!("{INDENT}{INDENT}{}: {field_type},\n", field.name);
    }
    text + INDENT + "}"
}

/// The lints of Clippy that the grammar's own names and shapes may set off on an enum.
fn likely_lints(enum_type: &EnumType) -> Vec<&'static str> {
    // Clippy looks for a common prefix or suffix only among this many variants.
    const MIN_COMPARED_VARIANTS: usize = 3;
    // Clippy lets shorter names be all capitals.
    const MIN_ACRONYM_LENGTH: usize = 3;
    // The number of `<` in a type stands in for its size and its complexity.
    const MAX_BRACKETS_IN_VARIANT: usize = 6;
    const MAX_BRACKETS_IN_FIELD: usize = 2;

    let brackets = |field: &String| field.matches('<').count();
    let is_large =
        |variant: &EnumVariant| variant.fields.iter().map(brackets).sum::<usize>() > MAX_BRACKETS_IN_VARIANT;
    let is_complex =
        |variant: &EnumVariant| variant.fields.iter().any(|field| brackets(field) > MAX_BRACKETS_IN_FIELD);
    let is_acronym = |name: &str| name.len() >= MIN_ACRONYM_LENGTH && !name.contains(char::is_lowercase);

    let variants = &enum_type.variants;
    let mut lints = Vec::new();
    if variants.len() >= MIN_COMPARED_VARIANTS {
        lints.push("enum_variant_names");
    }
    let has_list = |variant: &EnumVariant| variant.fields.iter().any(|field| field.contains("::Separated<"));
    if variants.iter().any(is_large) || variants.iter().any(has_list) {
        lints.push("large_enum_variant");
    }
    if variants.iter().any(is_complex) {
        lints.push("type_complexity");
    }
    if is_acronym(&enum_type.name) || variants.iter().any(|variant| is_acronym(&variant.name)) {
        lints.push("upper_case_acronyms");
    }
    lints
}

/// The `impl typed::Variable`, which builds the enum from a node of the tree.
fn reader(enum_type: &EnumType) -> String {
    let generics = if enum_type.borrows { "<'t>" } else { "" };
    let lifetime = if enum_type.borrows { "'t" } else { "'_" };
    let uses_parts = enum_type.borrows || enum_type.variants.len() > 1;
    let parts = if uses_parts { "parts" } else { "_" };
    let name = type_name(enum_type);

    let mut text = format!("impl{generics} typed::Variable<{lifetime}> for {name} {{\n");
    text += &format!("{INDENT}#[inline]\n");
    text += &format!("{INDENT}fn read({parts}: &mut typed::v1::Parts<{lifetime}>) -> Self {{\n");
    text += &format!("{INDENT}{INDENT}{}\n", reader_body(&enum_type.variants));
    text += &format!("{INDENT}}}\n}}\n");
    text
}

/// The expression that `read` returns.
fn reader_body(variants: &[EnumVariant]) -> String {
    // The body stands inside an `impl` and an `fn`.
    const BODY_LEVEL: usize = 2;
    const ARM_LEVEL: usize = BODY_LEVEL + 1;

    match variants {
        [] => "unreachable!(\"a variable without rules is in no tree\")".to_owned(),
        [only] => constructor(only, BODY_LEVEL),
        _ => {
            let mut text = String::from("match parts.alternative() {\n");
            for (index, variant) in variants.iter().enumerate() {
                // The last arm takes every other number, which makes the match exhaustive.
                let pattern = if index + 1 == variants.len() { "_".to_owned() } else { index.to_string() };
                let margin = INDENT.repeat(ARM_LEVEL);
                text += &format!("{margin}{pattern} => {},\n", constructor(variant, ARM_LEVEL));
            }
            text + &INDENT.repeat(BODY_LEVEL) + "}"
        }
    }
}

/// The name of the enum, with its lifetime if it has one.
fn type_name(enum_type: &EnumType) -> String {
    let generics = if enum_type.borrows { "<'t>" } else { "" };
    format!("{}{generics}", enum_type.name)
}

/// The expression that builds a variant, for a line that is indented by `level`.
fn constructor(variant: &EnumVariant, level: usize) -> String {
    let head = format!("Self::{}", variant.name);
    if variant.named_fields.is_empty() {
        return with_arguments(&head, &vec!["parts.field()".to_owned(); variant.fields.len()], level);
    }
    let fields: Vec<String> =
        variant.named_fields.iter().map(|field| format!("{}: parts.field()", field.name)).collect();
    match &fields[..] {
        [only] if only.len() <= STRUCT_WIDTH => format!("{head} {{ {only} }}"),
        _ => format!("{head} {{{}}}", one_per_line(&fields, level)),
    }
}

/// `head(arguments)` for a line that is indented by `level`. A long list gets a line for each argument.
fn with_arguments(head: &str, arguments: &[String], level: usize) -> String {
    if arguments.is_empty() {
        return head.to_owned();
    }
    let list = arguments.join(", ");
    if arguments.len() == 1 || list.len() <= LIST_WIDTH {
        return format!("{head}({list})");
    }
    format!("{head}({})", one_per_line(arguments, level))
}

/// What stands between two brackets if each of `items` gets a line, and the brackets are indented by `level`.
fn one_per_line(items: &[String], level: usize) -> String {
    let margin = INDENT.repeat(level);
    let mut text = String::from("\n");
    for item in items {
        text += &format!("{margin}{INDENT}{item},\n");
    }
    text + &margin
}

/// Tells rustfmt to leave an item alone if it might lay out some line of code in another way.
fn safe_from_rustfmt(item: String) -> String {
    let mut code_lines = item.lines().filter(|line| !line.trim_start().starts_with("///"));
    if code_lines.any(might_be_reformatted) { format!("#[rustfmt::skip]\n{item}") } else { item }
}

/// Whether a line is too long, has letters of unknown width, or has a long tuple. [`with_arguments`] does
/// not foresee what rustfmt makes of those.
fn might_be_reformatted(line: &str) -> bool {
    let has_long_tuple = line.contains(")>") && line.trim().len() > LIST_WIDTH;
    line.len() >= LINE_WIDTH || !line.is_ascii() || has_long_tuple
}

/// The user's text as Markdown code in a comment. Nothing in the text can end the code or the comment.
fn code_span(text: &str) -> String {
    let mut shown = String::new();
    for c in abridged(text, MAX_QUOTED).chars() {
        match c {
            '`' => shown.extend(c.escape_unicode()),
            // These are harmless in a comment, although a Rust literal would escape them.
            '\'' | '"' | '\\' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    format!("`{shown}`")
}
