//! A text that only one of two grammars accepts, and the report on it.

use std::fmt;

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::base::prose::{code, counted, visible};
use crate::grammar::{Grammar, LexerKind, Notation};
use crate::language::{BY_CHANCE, Scope, ScopeJson};

/// A text that one grammar accepts and the other rejects. Both parsers have confirmed that.
#[derive(Clone, Debug)]
pub struct Counterexample {
    sentence: Vec<String>,
    text: String,
    in_left: bool,
    shortest: bool,
    randomized: bool,
    /// Whether the text is a variation on a sentence, which was found where the lexers differ.
    is_lexical: bool,
    /// A word that is one terminal in one grammar, and several in the other.
    split_word: Option<String>,
    scope: Scope,
}

#[derive(Serialize)]
pub(super) struct DifferentJson<'a> {
    verdict: &'a str,
    sentence: &'a [String],
    r#in: &'a str,
    randomized: bool,
    text: &'a str,
    shortest: bool,
    #[serde(flatten)]
    scope: ScopeJson<'a>,
}

impl Counterexample {
    pub(super) fn new(grammars: [&Grammar; 2], sentence: Vec<String>, text: String, in_left: bool) -> Self {
        let [left, right] = grammars;
        Self {
            sentence,
            text,
            in_left,
            shortest: false,
            randomized: false,
            is_lexical: false,
            split_word: split_word(left, right).or_else(|| split_word(right, left)),
            scope: Scope::default(),
        }
    }

    /// Notes that every shorter sentence has been ruled out.
    pub(super) fn shortest(self, randomized: bool) -> Self {
        Self { shortest: true, randomized, ..self }
    }

    pub(super) fn lexical(self) -> Self {
        Self { is_lexical: true, ..self }
    }

    pub(super) fn covering(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The names of the terminals that the accepting grammar reads in the text.
    pub fn sentence(&self) -> impl ExactSizeIterator<Item = &str> {
        self.sentence.iter().map(String::as_str)
    }

    /// Whether the accepting grammar is the one that [`Grammar::compare`] was called on.
    pub fn is_in_left(&self) -> bool {
        self.in_left
    }

    /// Whether every text of fewer terminals has been ruled out. That needs lexers that read texts alike.
    pub fn is_shortest(&self) -> bool {
        self.shortest
    }

    /// Whether a randomized method has ruled out the shorter sentences, with a chance of error below
    /// 2⁻⁴⁰. The difference itself is certain.
    pub fn is_randomized(&self) -> bool {
        self.randomized
    }

    /// What may explain the difference, other than a mistake in the right grammar's language, in a few words each.
    pub(super) fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some(word) = &self.split_word {
            notes.push(format!("{} is one terminal in one grammar, and several in the other", code(word)));
        }
        if self.is_lexical {
            notes.push("the cause may lie in tokens or white space, and not in the rules".to_owned());
        }
        if let Some(gap) = self.scope.gap_of_right() {
            notes.push(gap);
        }
        notes
    }

    pub(super) fn json(&self) -> DifferentJson<'_> {
        DifferentJson {
            verdict: "different",
            sentence: &self.sentence,
            r#in: if self.in_left { "left" } else { "right" },
            randomized: self.randomized,
            text: &self.text,
            shortest: self.shortest,
            scope: self.scope.json(),
        }
    }

    pub(super) fn report(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (accepting, rejecting) = if self.in_left { ("left", "right") } else { ("right", "left") };
        let names = self.sentence.join(" ");
        if self.sentence.is_empty() {
            writeln!(f, "different: ε")?;
        } else {
            writeln!(f, "different: {}", visible(&names))?;
        }

        let is_own_text = self.text == names || self.text == self.sentence.concat();
        if self.is_lexical || !is_own_text {
            let text = visible(&self.text);
            writeln!(
                f,
                "The {accepting} grammar accepts the text \"{text}\", and the {rejecting} one does not."
            )?;
        } else {
            writeln!(f, "The {accepting} grammar derives this sentence, and the {rejecting} one does not.")?;
        }

        if self.shortest {
            write!(f, "No shorter sentence tells them apart ({})", counted(self.sentence.len(), "terminal"))?;
            if self.randomized {
                write!(f, ", {BY_CHANCE}")?;
            }
            writeln!(f, ".")?;
        } else if self.is_lexical {
            writeln!(
                f,
                "The cause may lie in their tokens, reserved words or white space, and not in their rules."
            )?;
        }
        if let Some(word) = &self.split_word {
            let word = code(word);
            writeln!(
                f,
                "{word} is one terminal in one grammar, and several in the other: their notations differ."
            )?;
        }
        write!(f, "{}", self.scope)
    }
}

/// A terminal of `whole` that `compact`, in the compact style, could only spell with several.
fn split_word(whole: &Grammar, compact: &Grammar) -> Option<String> {
    if compact.model().style.notation != Notation::Compact || whole.lexicon().lexer_kind == LexerKind::Chars {
        return None;
    }
    let own: FxHashSet<&str> = compact.terminals().collect();
    let is_split = |word: &&str| !own.contains(word) && word.chars().all(|c| own.contains(&*c.to_string()));
    whole.terminals().find(is_split).map(str::to_owned)
}
