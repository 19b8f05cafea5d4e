//! The settings of the parser generator, and the steps from a grammar to the text of its module.

use super::{data, embed, emit, naming, plan};
use crate::ambiguity::{Witness, brief_search};
use crate::base::prose::{abridged, code};
use crate::base::{Budget, Diagnostic, Error, ErrorKind, Result, Setting};
use crate::grammar::{Grammar, LexerKind, Symbol};
use crate::parse::ParserOptions;
use crate::read::ReadOptions;
use crate::write::Written;

/// The most characters of an ambiguous input that a message shows.
const MAX_SHOWN: usize = 200;

/// Settings for generating a parser.
///
/// ```no_run
/// use gramlab::{AmbiguityCheck, BuildOptions, ReadOptions};
///
/// BuildOptions::new()
///     .reading(ReadOptions::new().fields(true))
///     .ambiguity(AmbiguityCheck::Error)
///     .build_parser("src/Query.g4")?;
/// # Ok::<(), gramlab::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct BuildOptions {
    pub(super) reading: ReadOptions,
    ambiguity: AmbiguityCheck,
}

/// What the generator does about ambiguity.
///
/// It searches within a small and fixed amount of work, and not at all if the LALR(1) table alone parses every
/// input. So a grammar that passes may still be ambiguous. [`Grammar::ambiguity`] searches longer, and also proves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AmbiguityCheck {
    /// An input with two trees is shown in a warning.
    #[default]
    Warn,
    /// An input with two trees is shown in an error, and no module is written.
    Error,
    /// There is no search.
    Skip,
}

impl BuildOptions {
    /// Returns options that read a grammar as [`ReadOptions::new`] does, and warn of ambiguity.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how [`build_parser`](Self::build_parser) reads the grammar. Its budget holds for all of that call.
    pub fn reading(self, reading: ReadOptions) -> Self {
        Self { reading, ..self }
    }

    /// Sets what is done about ambiguity.
    pub fn ambiguity(self, ambiguity: AmbiguityCheck) -> Self {
        Self { ambiguity, ..self }
    }

    /// Does what [`Grammar::to_rust`] does, and also looks for ambiguity.
    ///
    /// # Errors
    ///
    /// Fails as that does. Under [`AmbiguityCheck::Error`], a witness is an error of the kind
    /// [`ErrorKind::Ambiguous`].
    pub fn to_rust(&self, grammar: &Grammar, budget: &Budget) -> Result<Written> {
        budget.start().check("the generated module", bytes_to_generate(grammar))?;
        // The module cannot report a grammar that fails to prepare, so that is tried here.
        let parser = ParserOptions::new().budget(budget.clone()).build(grammar)?;
        let mut warnings = parser.warnings().to_vec();
        warnings.extend(naming::warnings_of_labels(grammar));
        warnings.extend(warning_of_guessed_lexer(grammar, budget)?);

        let json = embed::write(grammar)?;
        // The types and the tables must fit the grammar as the module holds it, so both are made from the JSON.
        let embedded = embed::read(&json)?;
        let types = plan::types(&embedded)?;
        let data = data::write(&embedded, budget)?;

        if self.ambiguity != AmbiguityCheck::Skip
            && data.has_conflicts
            && let Some(witness) = brief_search(grammar, &budget.start())?
        {
            if self.ambiguity == AmbiguityCheck::Error {
                return Err(Error::new(ErrorKind::Ambiguous, describe(&witness, Diagnostic::error)));
            }
            let mut warning = describe(&witness, Diagnostic::warning);
            warning.suggest(
                "if it is meant, use `parse_all`; ",
                Setting::NoAmbiguityCheck,
                " turns this warning off",
            );
            warnings.push(warning);
        }
        Ok(Written::new(emit::module(&types, &json, &data), warnings))
    }
}

impl Grammar {
    /// Writes a Rust module that parses this grammar into a typed syntax tree. [`typed`](crate::typed)
    /// describes the module, and [`build_parser`](crate::build_parser) writes it from a build script.
    /// [`BuildOptions::to_rust`] also looks for ambiguity.
    ///
    /// ```
    /// let grammar: gramlab::Grammar = "list -> '[' list* ']' %name Nested | 'x'".parse()?;
    /// let module = grammar.to_rust(&gramlab::Budget::new())?.to_string();
    /// assert!(module.contains("Nested(typed::Repeat<'t, Typed<'t, List<'t>>>),"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if preparing the grammar passes a limit of the budget, or if its repetitions nest too deeply
    /// for a Rust type.
    pub fn to_rust(&self, budget: &Budget) -> Result<Written> {
        BuildOptions::new().ambiguity(AmbiguityCheck::Skip).to_rust(self, budget)
    }
}

/// Estimates the memory that the text of a module and the steps to it take.
fn bytes_to_generate(grammar: &Grammar) -> usize {
    /// A rule is a variant with its comment and its constructor, and is held in several copies of the grammar.
    const BYTES_PER_RULE: usize = 1200;
    /// The JSON spells out a symbol wherever it is used, and is held in about this many forms.
    const COPIES_OF_A_NAME: usize = 8;

    let mut bytes = 0_usize;
    for (_, rule) in grammar.cfg().rules() {
        bytes = bytes.saturating_add(BYTES_PER_RULE);
        for &symbol in rule.rhs.iter().chain(&[Symbol::Var(rule.lhs)]) {
            bytes = bytes.saturating_add(grammar.name(symbol).len().saturating_mul(COPIES_OF_A_NAME));
        }
    }
    bytes
}

/// Warns if a parser of this Lark file may accept more than its module, which has no second try with the
/// dynamic lexer.
fn warning_of_guessed_lexer(grammar: &Grammar, budget: &Budget) -> Result<Option<Diagnostic>> {
    let Some(warning) = grammar.lexer_warning(budget)? else { return Ok(None) };
    let mut warning =
        warning.reworded("the module has the contextual lexer, which tokenizes a text in one way");
    warning.suggest("if that is meant, ", Setting::Lexer(LexerKind::Contextual), " turns this warning off");
    Ok(Some(warning))
}

/// Describes a witness at the place of its first rule. `new` makes a warning or an error of a message.
fn describe(witness: &Witness, new: fn(String) -> Diagnostic) -> Diagnostic {
    let input = witness.sample().unwrap_or(witness.trees()[0].input());
    let input =
        if input.is_empty() { "the empty input".to_owned() } else { code(&abridged(input, MAX_SHOWN)) };
    let difference = witness.difference();
    let [place, other_place] = difference.nodes().map(|node| node.rule().and_then(|rule| rule.location()));
    let [one, another] = difference.groupings();

    let mut diagnostic = new(format!("the grammar is ambiguous: {input} has two trees")).at(place.clone());
    diagnostic.label(difference.to_string());
    diagnostic.help(format!("one reading is {one}"));
    diagnostic.help(match other_place {
        Some(other) if place.is_none_or(|place| place.to_string() != other.to_string()) => {
            format!("another is {another}, by the rule at {other}")
        }
        _ => format!("another is {another}"),
    });
    diagnostic.with_help(difference.remedy())
}
