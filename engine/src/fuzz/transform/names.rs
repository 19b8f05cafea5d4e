//! Gives a grammar names that transformations confuse.
//!
//! A transformation invents variables, and goes wrong if the grammar already has one of that name. The usual
//! choices, such as `S0` and `X1`, are in the lists below. All others are learned from the subject itself:
//! [`echo`] gives it a grammar again, with the names that it invented for that grammar.

use indexmap::IndexSet;

use super::specimen::{START, Specimen, plain_terminal, plain_variable};
use crate::fuzz::dice::Dice;
use crate::grammar::spelling::is_capital;
use crate::grammar::{Rule, Symbol, TermId, VarId};
use crate::read::Format;

/// What numbered variables are called, as in `X1`.
const STEMS: &[&str] = &["X", "S", "A", "N", "Y", "Z", "T", "C", "V", "M_", "X_", "S_", "A_"];

const VARIABLE_FAMILIES: &[&[&str]] = &[
    // Textbooks give these names to new variables.
    &["S0", "S'", "S1", "S_0", "A'", "A1", "X1", "X0", "T_a", "T_b", "X_a", "X", "Z", "START", "S''"],
    // Names that are joined from others are not unique: `A` and `BC` give what `AB` and `C` give.
    &["A", "B", "AB", "BA", "AA", "C", "BC", "A_B", "SA", "S_A"],
    &["Z", "Y", "X", "W", "V", "U", "T"],
    &["expr", "term", "list", "Stmt", "NP", "VP", "start", "item_2"],
];

const TERMINAL_FAMILIES: &[&[&str]] = &[
    // Nothing is left of these where a new name may have only letters.
    &["+", "*", "(", ")", ",", ";", "-", ".", "=", "[", "]"],
    &["a", "b", "ab", "aa", "id", "if", "0", "1", "10"],
    &["a", "A", "b", "B", "S", "X1"],
    // Programs use these to stand for ε, or for the end of the input.
    &["e", "$", "0", "_", "#", "|", "ε", "epsilon"],
];

/// How many invented names one echo takes up.
const MAX_ECHOED: usize = 3;

/// The names that the format of the trials can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Repertoire {
    /// Every name, as in JSON.
    Any,
    /// The names that NLTK reads, and terminals that a simple reader does not take for its own punctuation.
    SimpleText,
    /// A capital for a variable, and another character for a terminal, as in JFLAP.
    Characters,
    /// Words for variables, and one character for a terminal, which every other tool can take.
    Portable,
}

impl Repertoire {
    pub(super) fn of(format: Format) -> Self {
        match format {
            Format::Json => Self::Any,
            Format::Text => Self::SimpleText,
            Format::Jflap => Self::Characters,
            _ => Self::Portable,
        }
    }

    /// Whether the format can hold all names of a grammar, and its variables without rules.
    pub(super) fn holds(self, specimen: &Specimen) -> bool {
        let holds_variable = |var: VarId| {
            let name = &specimen.variables[var.index()];
            self.has_variable(name) && (specimen.has_rules(var) || self.may_lack_rules(name))
        };
        specimen.vars().all(holds_variable) && specimen.terminals.iter().all(|name| self.has_terminal(name))
    }

    fn has_variable(self, name: &str) -> bool {
        match self {
            Self::Any => true,
            Self::SimpleText | Self::Portable => name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_'),
            Self::Characters => name.parse::<char>().is_ok_and(|c| c.is_ascii_uppercase()),
        }
    }

    fn has_terminal(self, name: &str) -> bool {
        match self {
            Self::Any => true,
            Self::SimpleText => !["#", "|", "ε", "epsilon"].contains(&name),
            Self::Characters | Self::Portable => {
                name.parse::<char>().is_ok_and(|c| c.is_ascii() && !c.is_ascii_uppercase())
            }
        }
    }

    fn may_lack_rules(self, name: &str) -> bool {
        match self {
            Self::Any | Self::Characters => true,
            // Any other name without rules is read as a terminal.
            Self::SimpleText => is_capital(name),
            Self::Portable => false,
        }
    }
}

/// Replaces the plain names of the variables, or of the terminals, or of both, or of neither.
pub(super) fn rename(specimen: &mut Specimen, repertoire: Repertoire, dice: &mut Dice) {
    if dice.one_in(2) {
        let mut names = variable_family(specimen.variables.len(), dice);
        // Mostly the start symbol is `S`, but a transformation may not count on that.
        let place_of_s = if dice.one_in(4) { dice.below(names.len()) } else { 0 };
        names.insert(place_of_s, "S".to_owned());
        names.retain(|name| repertoire.has_variable(name));
        specimen.variables = filled_up(names, specimen.variables.len(), plain_variable);
    }
    if dice.one_in(2) {
        let mut names: Vec<String> =
            dice.pick(TERMINAL_FAMILIES).iter().map(|&name| name.to_owned()).collect();
        if dice.one_in(3) {
            let namesake = dice.pick(&specimen.variables);
            if is_capital(namesake) {
                names.truncate(specimen.terminals.len() - 1);
                names.push(namesake.clone());
            }
        }
        dice.shuffle(&mut names);
        names.retain(|name| repertoire.has_terminal(name));
        specimen.terminals = filled_up(names, specimen.terminals.len(), plain_terminal);
    }
}

fn variable_family(count: usize, dice: &mut Dice) -> Vec<String> {
    if dice.one_in(3) {
        let stem = dice.pick(STEMS);
        let first = dice.below(2);
        return (first..first + count).map(|number| format!("{stem}{number}")).collect();
    }
    let mut names: Vec<String> = dice.pick(VARIABLE_FAMILIES).iter().map(|&name| name.to_owned()).collect();
    dice.shuffle(&mut names);
    names
}

/// So many different names: those that are given, and then plain ones.
fn filled_up(names: Vec<String>, count: usize, plain: fn(usize) -> String) -> Vec<String> {
    let mut different: IndexSet<String> = names.into_iter().collect();
    different.extend((0..count).map(plain));
    different.into_iter().take(count).collect()
}

/// The first plain name that is not taken.
fn unused(taken: &[String], plain: fn(usize) -> String) -> String {
    (0..).map(plain).find(|name| !taken.contains(name)).expect("there is no end to the plain names")
}

/// The same grammar with some of the names in it that a subject has `invented` for it.
///
/// The old rules stay as they are and come first, so that the subject is likely to invent the same names again.
pub(super) fn echo(original: &Specimen, invented: &[String], dice: &mut Dice) -> Specimen {
    let mut specimen = original.clone();
    let mut names = invented.to_vec();
    dice.shuffle(&mut names);
    for name in names.into_iter().take(MAX_ECHOED) {
        let marker = add_terminal(&mut specimen, None);
        if dice.one_in(4) && is_capital(&name) && !specimen.terminals.contains(&name) {
            let namesake = add_terminal(&mut specimen, Some(name));
            specimen.rules.push(Rule::new(START, [marker, namesake]));
            continue;
        }
        let namesake = VarId::new(specimen.variables.len());
        specimen.variables.push(name);
        specimen.rules.push(Rule::new(START, [marker, Symbol::Var(namesake)]));
        // A subject may avoid the names on the left sides, and overlook a variable that has no rules.
        if !dice.one_in(5) {
            specimen.rules.push(Rule::new(namesake, [marker]));
        }
    }
    specimen.with_rules(START, &specimen.rules)
}

fn add_terminal(specimen: &mut Specimen, name: Option<String>) -> Symbol {
    let name = name.unwrap_or_else(|| unused(&specimen.terminals, plain_terminal));
    specimen.terminals.push(name);
    Symbol::Term(TermId::new(specimen.terminals.len() - 1))
}
