//! Writes out the macros and functions of a scanner where an action uses them.
//!
//! ```text
//! #define KEYWORD(name) return T_##name          KEYWORD(IF);       becomes   return T_IF;
//! int word(int kind) { n++; return kind; }       return word(ID);   becomes   { n++; return ID; }
//! ```
//!
//! Each round writes out the uses that the round before has made. The number of rounds is fixed, which also
//! ends any recursion.

use rustc_hash::FxHashMap;

use super::c;
use crate::base::{Meter, Result};

/// How deep macros and functions are followed into each other.
const MAX_ROUNDS: usize = 6;

/// Flex's own names, whose meaning is known even if the scanner defines them anew.
const KEPT_NAMES: [&str; 7] = ["BEGIN", "input", "unput", "yyleng", "yyless", "yymore", "yytext"];

/// A macro or a function.
#[derive(Debug)]
struct CDefinition<'a> {
    /// `None` for a macro that is used without brackets.
    parameters: Option<Vec<&'a str>>,
    body: Vec<&'a str>,
    is_function: bool,
}

/// An action with its macros and functions written out.
pub(super) struct ExpandedAction {
    pub(super) lexemes: Vec<String>,
    /// Whether no use is left that further rounds would write out.
    pub(super) is_whole: bool,
}

/// The macros and functions of a scanner. Of several with one name the last counts.
#[derive(Debug, Default)]
pub(super) struct CDefinitions<'a> {
    by_name: FxHashMap<&'a str, CDefinition<'a>>,
    /// The number of lexemes that have been written or searched, for all actions.
    size: usize,
}

impl<'a> CDefinitions<'a> {
    /// Collects the definitions in a block of code.
    pub(super) fn add_code(&mut self, code: &'a str, meter: &Meter) -> Result<()> {
        let lexemes = c::lexemes(code);
        for lexeme in &lexemes {
            self.add_macro(lexeme);
        }
        let mut rest = &lexemes[..];
        while let Some((&name, after_name)) = rest.split_first() {
            rest = after_name;
            if !c::is_name(name) || rest.first() != Some(&"(") {
                continue;
            }
            meter.time()?;
            let Some((inside, after_parameters)) = c::split_bracket(rest) else { break };
            rest = after_parameters;
            if rest.first() == Some(&"{") {
                let Some((body, after_body)) = c::split_bracket(rest) else { break };
                rest = after_body;
                let parameters = Some(parameter_names(inside));
                self.by_name.insert(name, CDefinition { parameters, body: body.to_vec(), is_function: true });
            }
        }
        Ok(())
    }

    /// Adds the macro of a lexeme, if that is a `#define`.
    fn add_macro(&mut self, lexeme: &'a str) -> Option<()> {
        let text = lexeme.strip_prefix('#')?.trim_start().strip_prefix("define")?.trim_start();
        let lexemes = c::lexemes(text);
        let (&name, mut body) = lexemes.split_first()?;
        let mut parameters = None;
        // After a space, a bracket belongs to the body.
        if text.strip_prefix(name)?.starts_with('(') {
            let (inside, rest) = c::split_bracket(body)?;
            parameters = Some(parameter_names(inside));
            body = rest;
        }
        self.by_name.insert(name, CDefinition { parameters, body: body.to_vec(), is_function: false });
        Some(())
    }

    /// Returns an action with the definitions written out, except for the names to `keep`.
    pub(super) fn expand(
        &mut self,
        action: &[&str],
        keep: impl Fn(&str) -> bool,
        meter: &Meter,
    ) -> Result<ExpandedAction> {
        let mut expanded: Vec<String> = action.iter().map(|&lexeme| lexeme.to_owned()).collect();
        let mut rounds = 0;
        let is_whole = loop {
            let further = self.expand_once(&expanded, &keep, meter)?;
            if further == expanded || rounds == MAX_ROUNDS {
                break further == expanded;
            }
            expanded = further;
            rounds += 1;
        };
        self.size += expanded.len();
        Ok(ExpandedAction { lexemes: expanded, is_whole })
    }

    /// Writes out the uses in an action, but not those inside the definitions.
    fn expand_once(
        &self,
        action: &[String],
        keep: impl Fn(&str) -> bool,
        meter: &Meter,
    ) -> Result<Vec<String>> {
        let lexemes: Vec<&str> = action.iter().map(String::as_str).collect();
        let mut expanded = Vec::new();
        let mut rest = &lexemes[..];
        while let Some((&first, after_first)) = rest.split_first() {
            rest = after_first;
            let is_kept = KEPT_NAMES.contains(&first) || keep(first);
            let definition = if is_kept { None } else { self.by_name.get(first) };
            match definition.and_then(|definition| definition.write(rest, &mut expanded, meter)) {
                Some(after_use) => rest = after_use,
                None => expanded.push(first.to_owned()),
            }
            if definition.is_some() {
                meter.time()?;
            }
            meter.size("the actions, with their macros written out,", self.size + expanded.len())?;
        }
        Ok(expanded)
    }
}

impl CDefinition<'_> {
    /// Writes out a use, of which `after_name` has the arguments, and returns the lexemes after the use.
    /// `None` if this is no use that can be written out.
    fn write<'l, 't>(
        &self,
        after_name: &'l [&'t str],
        output: &mut Vec<String>,
        meter: &Meter,
    ) -> Option<&'l [&'t str]> {
        let mut arguments = Vec::new();
        let mut rest = after_name;
        if self.parameters.is_some() {
            let (inside, after_call) = c::split_bracket(after_name)?;
            arguments = c::arguments(inside);
            rest = after_call;
        }
        if !self.is_function {
            self.substitute(&arguments, output, meter);
            return Some(rest);
        }

        // A function is followed only where its call is a whole statement, or all that is returned.
        let rest = rest.strip_prefix(&[";"])?;
        let is_returned = match output.last().map(String::as_str) {
            Some("return") => true,
            None | Some(";" | "{" | "}" | ")" | "else") => false,
            Some(_) => return None,
        };
        if is_returned {
            output.pop();
        } else if self.body.contains(&"return") {
            // The function may leave early, so nothing in it is certain to happen.
            output.extend(["if", "(", ")"].map(str::to_owned));
        }
        output.push("{".to_owned());
        let body_start = output.len();
        self.substitute(&arguments, output, meter);
        if !is_returned {
            let mut body = output.split_off(body_start);
            body.retain(|lexeme| lexeme != "return");
            output.extend(body);
        }
        output.push("}".to_owned());
        Some(rest)
    }

    /// Writes the body with the arguments in the place of the parameters. It stops early at the limit on
    /// size, which the caller then reports.
    fn substitute(&self, arguments: &[&[&str]], output: &mut Vec<String>, meter: &Meter) {
        /// No compiler needs to tell longer names apart, and joining could double a name in each round.
        const MAX_JOINED_LENGTH: usize = 256;

        let parameters = self.parameters.as_deref().unwrap_or_default();
        let mut joins_next = false;
        for lexeme in &self.body {
            if *lexeme == "##" {
                joins_next = true;
                continue;
            }
            let parameter = parameters.iter().position(|parameter| parameter == lexeme);
            let replacement = match parameter.and_then(|index| arguments.get(index)) {
                Some(argument) => argument,
                None => std::slice::from_ref(lexeme),
            };
            for &piece in replacement {
                match output.last_mut() {
                    Some(last) if joins_next && last.len() < MAX_JOINED_LENGTH => last.push_str(piece),
                    _ => output.push(piece.to_owned()),
                }
                joins_next = false;
            }
            if meter.size("the action", output.len()).is_err() {
                return;
            }
        }
    }
}

/// Returns the name of each parameter, which is the last name in its declaration.
fn parameter_names<'a>(inside: &[&'a str]) -> Vec<&'a str> {
    let mut names = Vec::new();
    for parameter in c::arguments(inside) {
        names.push(parameter.iter().copied().rfind(|lexeme| c::is_name(lexeme)).unwrap_or_default());
    }
    names
}
