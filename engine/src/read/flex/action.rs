//! Works out what the action of a rule does to the scanner, without running it.
//!
//! Of all its code only a few statements matter: `return`, `BEGIN` and their like. They are its *effects*.
//! An effect under `if`, `switch`, a loop or `#if` lies in a *branch*, and may or may not happen. An action
//! is understood if no branch makes a difference. Otherwise the likeliest reading is taken, with a doubt:
//!
//! ```text
//! { n++; BEGIN(0); return STRING; }              returns STRING in INITIAL
//! { if (is_type()) return TYPE; return NAME; }   returns NAME, since that is what happens by default
//! { if (--depth == 0) BEGIN(0); }                goes to INITIAL, since the scanner would else never leave
//! ```

use indexmap::IndexSet;

use super::c;
use super::returned::{GrammarTokens, Returned, unqualified};
use crate::base::prose::code;

/// The number of the start condition `INITIAL`.
pub(super) const INITIAL: usize = 0;

/// The functions that never return.
const FATAL_CALLS: [&str; 7] =
    ["exit", "_exit", "abort", "longjmp", "siglongjmp", "YY_FATAL_ERROR", "yy_fatal_error"];

/// A change of the start condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ConditionChange {
    Begin(usize),
    Push(usize),
    Pop,
}

/// How much of the match stays taken after `yyless` or `unput`, in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum KeptText {
    First(u32),
    AllBut(u32),
    /// The first character is put back after all the others have been taken.
    AllButFirst,
}

/// What an action does.
#[derive(Clone, Debug, Default)]
pub(super) struct FlexAction {
    /// `None` if the scanner goes on to the next match.
    pub(super) returned: Option<Returned>,
    pub(super) changes: Vec<ConditionChange>,
    /// Whether it calls `yymore`.
    pub(super) wants_more: bool,
    pub(super) kept: Option<KeptText>,
    /// Whether it reads on by itself, with `input`.
    pub(super) reads_input: bool,
    /// The first reason why this may not be what it does.
    pub(super) doubt: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
enum Effect {
    Return(Returned),
    /// `break` or `continue`.
    Leave,
    Change(ConditionChange),
    More,
    Keep(KeptText),
}

/// A stretch of code that runs only under some condition.
#[derive(Clone, Copy, Debug, PartialEq)]
struct CodeBranch {
    /// The number of lexemes after its beginning, which tells it from all others.
    id: usize,
    /// The number of braces that are open around it.
    depth: usize,
    /// Whether it is an `else` or a `default`.
    is_default: bool,
}

/// An effect, with the innermost branch that it lies in.
struct PlacedEffect {
    effect: Effect,
    branch: Option<CodeBranch>,
}

pub(super) struct ActionReader<'r> {
    tokens: &'r GrammarTokens,
    conditions: &'r IndexSet<&'r str>,
    effects: Vec<PlacedEffect>,
    depth: usize,
    branches: Vec<CodeBranch>,
    preprocessor_branches: Vec<CodeBranch>,
    puts_text_back: bool,
    action: FlexAction,
}

impl<'r> ActionReader<'r> {
    pub(super) fn new(tokens: &'r GrammarTokens, conditions: &'r IndexSet<&'r str>) -> Self {
        Self {
            tokens,
            conditions,
            effects: Vec::new(),
            depth: 0,
            branches: Vec::new(),
            preprocessor_branches: Vec::new(),
            puts_text_back: false,
            action: FlexAction::default(),
        }
    }

    /// Reads the lexemes of an action whose macros have been written out.
    pub(super) fn read(mut self, mut lexemes: &[&str]) -> FlexAction {
        self.action.reads_input = lexemes.windows(2).any(|pair| matches!(pair, ["input" | "yyinput", "("]));
        if self.action.reads_input {
            self.doubt("it reads the input by itself");
        }
        while let Some((&first, rest)) = lexemes.split_first() {
            lexemes = self.read_lexeme(first, rest);
            if let Some(PlacedEffect { effect: Effect::Return(_) | Effect::Leave, branch: None }) =
                self.effects.last()
            {
                break;
            }
        }
        self.settle()
    }

    /// Reads what begins with `first`, and returns the lexemes to go on with.
    fn read_lexeme<'l, 'a>(&mut self, first: &str, rest: &'l [&'a str]) -> &'l [&'a str] {
        let branch = CodeBranch { id: rest.len(), depth: self.depth, is_default: false };
        let is_call = rest.first() == Some(&"(");
        match first {
            "{" => self.depth += 1,
            "}" | ";" => {
                if first == "}" {
                    self.depth = self.depth.saturating_sub(1);
                }
                while self.branches.pop_if(|branch| branch.depth >= self.depth).is_some() {}
            }
            "if" | "for" | "while" | "switch" | "catch" => {
                self.branches.push(branch);
                return c::split_bracket(rest).map_or(&[], |(_, after_condition)| after_condition);
            }
            "else" => self.branches.push(CodeBranch { is_default: true, ..branch }),
            "case" | "default" => {
                if let Some(switch) = self.branches.last_mut() {
                    *switch = CodeBranch { id: branch.id, is_default: first == "default", ..*switch };
                }
            }
            "break" | "continue" if self.branch().is_none() => self.add(Effect::Leave),
            "throw" => self.add(Effect::Return(Returned::Failure)),
            _ if is_call && FATAL_CALLS.contains(&first) => self.add(Effect::Return(Returned::Failure)),
            "yyterminate" => self.add(Effect::Return(Returned::End)),
            "yymore" => self.add(Effect::More),
            "yy_pop_state" => self.add(Effect::Change(ConditionChange::Pop)),
            "return" | "BEGIN" | "yy_push_state" | "yyless" | "unput" => {
                let end = c::find_outside_brackets(rest, |lexeme| matches!(lexeme, ";" | "}"));
                let (operand, after_operand) = rest.split_at(end.unwrap_or(rest.len()));
                self.read_statement(first, operand);
                return after_operand;
            }
            "REJECT" | "yyunput" | "goto" => self.doubt(format!("it uses {}", code(first))),
            _ => self.read_directive(first, branch),
        }
        rest
    }

    /// Reads a statement that begins with `keyword`.
    fn read_statement(&mut self, keyword: &str, operand: &[&str]) {
        let inside = c::split_bracket(operand).map_or(operand, |(inside, _)| inside);
        let argument = c::arguments(inside)[0];
        let effect = match keyword {
            "return" => Effect::Return(self.tokens.value(operand)),
            "BEGIN" => Effect::Change(ConditionChange::Begin(self.condition(argument))),
            "yy_push_state" => Effect::Change(ConditionChange::Push(self.condition(argument))),
            _ => {
                // A second call would put back still more.
                let kept = if self.puts_text_back { None } else { kept_text(keyword, argument) };
                self.puts_text_back = true;
                let Some(kept) = kept else {
                    self.doubt(format!("it puts text back with {}", code(keyword)));
                    return;
                };
                Effect::Keep(kept)
            }
        };
        self.add(effect);
    }

    fn read_directive(&mut self, lexeme: &str, branch: CodeBranch) {
        let Some(directive) = lexeme.strip_prefix('#').map(str::trim_start) else { return };
        if directive.starts_with("el") || directive.starts_with("endif") {
            self.preprocessor_branches.pop();
        }
        if directive.starts_with("el") || directive.starts_with("if") {
            self.preprocessor_branches
                .push(CodeBranch { is_default: directive.starts_with("else"), ..branch });
        }
    }

    /// Returns the number of the start condition that an expression names.
    fn condition(&mut self, mut expression: &[&str]) -> usize {
        while let ["(", inside @ .., ")"] = expression {
            expression = inside;
        }
        let condition = match *unqualified(expression) {
            ["0"] => Some(INITIAL),
            [name] => self.conditions.get_index_of(name),
            _ => None,
        };
        if condition.is_none() {
            self.doubt("its start condition is computed");
        }
        condition.unwrap_or(INITIAL)
    }

    fn branch(&self) -> Option<CodeBranch> {
        self.branches.last().or(self.preprocessor_branches.last()).copied()
    }

    fn add(&mut self, effect: Effect) {
        self.effects.push(PlacedEffect { effect, branch: self.branch() });
    }

    fn doubt(&mut self, reason: impl Into<String>) {
        self.action.doubt.get_or_insert(reason.into());
    }

    /// Applies the effects that are certain, and those of the likeliest branch.
    fn settle(mut self) -> FlexAction {
        let chosen = self.likeliest_branch();
        let effects = std::mem::take(&mut self.effects);
        for placed in effects.iter().filter(|placed| placed.branch.is_none() || placed.branch == chosen) {
            match &placed.effect {
                Effect::Change(change) => self.action.changes.push(*change),
                Effect::More => self.action.wants_more = true,
                Effect::Keep(kept) => self.action.kept = Some(*kept),
                Effect::Leave => break,
                Effect::Return(returned) => {
                    self.action.returned = Some(returned.clone());
                    break;
                }
            }
        }
        // A branch makes no difference if all that it does is to return the same token.
        let same_return = self.action.returned.clone().map(Effect::Return);
        let differs =
            |placed: &PlacedEffect| placed.branch.is_some() && Some(&placed.effect) != same_return.as_ref();
        if effects.iter().any(differs) || chosen.is_some_and(|branch| !branch.is_default) {
            self.doubt("what it does depends on a condition");
        }
        if self.action.returned == Some(Returned::Unknown) {
            self.doubt("what it returns is no token that the grammar declares");
        }
        self.action
    }

    /// Returns the branch that is taken to run, if any.
    fn likeliest_branch(&self) -> Option<CodeBranch> {
        let is_certain_return =
            |placed: &PlacedEffect| placed.branch.is_none() && matches!(placed.effect, Effect::Return(_));
        if self.effects.iter().any(is_certain_return) {
            return None;
        }
        let mut first_change = None;
        let mut last_token = None;
        let mut always_returns = false;
        for PlacedEffect { effect, branch } in &self.effects {
            let Some(branch) = *branch else { continue };
            match effect {
                Effect::Change(_) => first_change = first_change.or(Some(branch)),
                Effect::Return(returned) => {
                    always_returns = branch.is_default;
                    if !self.tokens.rejects(returned) {
                        last_token = Some(branch);
                    } else if first_change == Some(branch) {
                        first_change = None;
                    }
                }
                Effect::Leave | Effect::More | Effect::Keep(_) => {}
            }
        }
        if always_returns { last_token } else { first_change }
    }
}

/// Reads the argument of `yyless` or of `unput`.
fn kept_text(function: &str, argument: &[&str]) -> Option<KeptText> {
    match (function, argument) {
        ("yyless", [length]) => length.parse().ok().map(KeptText::First),
        ("yyless", ["yyleng", "-", length]) => length.parse().ok().map(KeptText::AllBut),
        ("unput", ["yytext", "[", "yyleng", "-", "1", "]"]) => Some(KeptText::AllBut(1)),
        ("unput", ["yytext", "[", "0", "]"] | ["*", "yytext"]) => Some(KeptText::AllButFirst),
        _ => None,
    }
}
