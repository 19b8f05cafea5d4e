//! Guesses at the mistake behind a rejection: a stray character, a misspelling, or the wrong start symbol.

use std::cmp::Reverse;

use unicode_normalization::char::is_combining_mark;

use super::endings::is_error_token;
use super::prepared::Prepared;
use super::run::Input;
use crate::analysis::{reachable, reachable_from, recursion};
use crate::base::misread::{foreign, is_binary};
use crate::base::prose::{code, lookalike};
use crate::base::typography::push_plain;
use crate::base::{Diagnostic, Setting, compose_accents};
use crate::grammar::{Cfg, Grammar, LexerKind, TermId, TermKind, VarId};
use crate::lex::Stop;

/// How many characters after the error are searched for decomposed accents and garbled text.
const NEAR_CHARS: usize = 100;

/// How many variables are tried as a better start symbol. Each try walks the whole grammar.
const MAX_START_CANDIDATES: usize = 64;

/// The token or character at which an input stops being the beginning of a sentence.
pub(super) struct RejectionSite<'a> {
    pub(super) prepared: &'a Prepared,
    pub(super) input: Input<'a>,
    pub(super) stop: &'a Stop,
    /// The terminals that could have come instead.
    pub(super) expected: &'a [TermId],
    /// Whether the input could have ended instead.
    pub(super) could_end: bool,
}

impl RejectionSite<'_> {
    /// Adds the likely mistake to the message, if there is one.
    pub(super) fn add_hints(&self, diagnostic: &mut Diagnostic) {
        if let Some(mistake) = self.likely_mistake() {
            diagnostic.help(mistake);
        }
        if self.lacks_flex_file() {
            diagnostic.suggest(
                "to parse real text, give the grammar's Flex file with ",
                Setting::Scanner,
                "",
            );
        }
    }

    /// Tells whether text was refused by a Bison grammar that has no patterns for its tokens.
    fn lacks_flex_file(&self) -> bool {
        let is_unknown_text = self.is_lexed_here() && self.stop.term.is_none();
        is_unknown_text && self.prepared.grammar.read_as() == "Bison" && self.missing_lexer().is_some()
    }

    /// Returns the first hint that applies. The most specific ones are tried first.
    fn likely_mistake(&self) -> Option<String> {
        self.final_newline()
            .or_else(|| self.decomposed_accents())
            .or_else(|| self.stray_character())
            .or_else(|| self.misspelling())
            .or_else(|| self.token_mixup())
    }

    /// Returns the text that was refused.
    fn found(&self) -> &str {
        &self.input.text()[self.stop.span.clone()]
    }

    /// Returns the input from the refused text on.
    fn rest(&self) -> &str {
        &self.input.text()[self.stop.span.start..]
    }

    /// Tells whether the grammar's lexer found the tokens, and not the caller.
    fn is_lexed_here(&self) -> bool {
        matches!(self.input, Input::Text(_))
    }

    fn final_newline(&self) -> Option<String> {
        if self.prepared.lexes_by_chars() && self.could_end && matches!(self.rest(), "\n" | "\r\n") {
            let hint = "only the final newline is at fault: here every character counts, so leave it out";
            return Some(hint.to_owned());
        }
        None
    }

    fn decomposed_accents(&self) -> Option<String> {
        let near: String = self.rest().chars().take(NEAR_CHARS).collect();
        if self.is_lexed_here() && (compose_accents(&near) != near || near.starts_with(is_combining_mark)) {
            let hint = "the input has decomposed accents here; save it in Unicode's composed form, NFC";
            return Some(hint.to_owned());
        }
        None
    }

    fn stray_character(&self) -> Option<String> {
        // If the lexer matched a token here, the fault does not lie with a single character.
        if self.stop.term.is_some() && !self.prepared.lexes_by_chars() {
            return None;
        }
        describe_odd_character(self.input.text(), self.stop.span.start)
    }

    fn misspelling(&self) -> Option<String> {
        let texts = self.expected.iter().filter_map(|&term| self.prepared.typed_text(term));
        let meant = lookalike(self.found(), texts)?;
        if meant == self.found() {
            return None;
        }
        Some(format!("did you mean {}?", code(meant)))
    }

    fn token_mixup(&self) -> Option<String> {
        if !self.is_lexed_here() {
            return None;
        }
        match self.stop.term {
            Some(term) => self.token_read(term),
            None => self.missing_lexer(),
        }
    }

    /// Says which token the text was read as, unless the text shows that by itself.
    fn token_read(&self, term: TermId) -> Option<String> {
        let terminal = &self.prepared.alphabet[term.index()];
        if terminal.kind != TermKind::Named || terminal.name == self.found() {
            return None;
        }
        // This is Bison's name for whatever a scanner returns that the grammar does not know.
        if terminal.name == "YYUNDEF" {
            return Some("the scanner has no token of this grammar for it".to_owned());
        }
        Some(format!("it is read as the token {}", code(&terminal.name)))
    }

    /// Explains that tokens without patterns, such as Bison's, are written by their names.
    fn missing_lexer(&self) -> Option<String> {
        let lexicon = self.prepared.grammar.lexicon();
        let has_regex = lexicon.tokens.iter().any(|token| token.pattern.literal().is_none());
        if lexicon.lexer_kind != LexerKind::Words || has_regex {
            return None;
        }
        let mut expected = self.expected.iter().map(|term| &self.prepared.alphabet[term.index()]);
        let example = expected.rfind(|terminal| {
            terminal.kind == TermKind::Named && !is_error_token(terminal) && terminal.name != self.found()
        })?;
        let name = code(&example.name);
        Some(format!("this grammar has no lexer, so write each token by its name, such as {name}"))
    }
}

/// Describes the character at byte `at`, if a reader cannot see it or would take it for another.
fn describe_odd_character(text: &str, at: usize) -> Option<String> {
    let character = text[at..].chars().next()?;
    let code_point = format!("U+{:04X}", u32::from(character));
    // What the character looks like in plain typography.
    let mut plain = String::new();
    push_plain(&mut plain, character);

    let near: String = text[at..].chars().take(NEAR_CHARS).collect();

    let description = if is_binary(text) {
        "the input looks like a binary file, not like text".to_owned()
    } else if plain == "ε" && text.trim().len() == character.len_utf8() {
        "for the empty sentence, give an empty input".to_owned()
    } else if foreign(&near).is_some_and(|run| run.start == 0) {
        "if the input is in a code page other than Windows-1252, save it as UTF-8".to_owned()
    } else if character == '\r' {
        "this is a carriage return, which the grammar does not expect; save the input with LF line ends"
            .to_owned()
    } else if character == '\t' {
        "this is a tab".to_owned()
    } else if matches!(character, '\u{A0}' | '\u{202F}') {
        format!("this is a no-break space, {code_point}")
    } else if plain == character.to_string() {
        return None;
    } else if plain.trim().is_empty() {
        format!("this is the invisible character {code_point}")
    } else {
        format!("this is {code_point}, which only looks like {}", code(&plain))
    };
    Some(description)
}

/// Names a variable that is more likely meant as the start symbol, if that is merely the first rule's.
///
/// A candidate leads to the start symbol, and no other variable uses it: in `item → 'x'; list → item+`, that
/// is `list`. Of several candidates, the one that reaches the most variables wins.
pub(super) fn likelier_start(grammar: &Grammar) -> Option<&str> {
    let cfg = grammar.cfg();
    if cfg.left_sides().next() != Some(cfg.start()) {
        return None;
    }
    let mut candidates = Vec::new();
    for root in unreached_roots(cfg).into_iter().take(MAX_START_CANDIDATES) {
        let reached = reachable_from(cfg, root, |_| true);
        if reached.contains(cfg.start()) {
            let reach = cfg.vars().filter(|&var| reached.contains(var)).count();
            candidates.push((Reverse(reach), root));
        }
    }
    let (_, best) = candidates.into_iter().min()?;
    Some(&grammar.variable(best).name)
}

/// Returns the variables that the start symbol does not reach, and that only their own recursion uses.
fn unreached_roots(cfg: &Cfg) -> Vec<VarId> {
    let components = recursion(cfg);
    let mut is_used_from_outside = vec![false; cfg.var_count()];
    for (_, rule) in cfg.rules() {
        for var in rule.vars() {
            if !components.joins(var, rule.lhs) {
                is_used_from_outside[components.index(var.index())] = true;
            }
        }
    }
    let reached = reachable(cfg, |_| true);
    cfg.left_sides()
        .filter(|&var| !reached.contains(var) && !is_used_from_outside[components.index(var.index())])
        .collect()
}
