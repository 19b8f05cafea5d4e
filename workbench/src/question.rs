//! What the page asks.

use gramlab::Notation;
use serde::{Deserialize, Serialize};

/// One question, with all that is needed to answer it.
#[derive(Debug, Deserialize)]
pub(crate) struct Question {
    /// The grammar, and then the files that it needs.
    #[serde(default)]
    pub(crate) files: Vec<GrammarFile>,
    #[serde(default)]
    pub(crate) settings: Settings,
    /// The time for the answer, if the user has asked for more than the usual.
    pub(crate) seconds: Option<u64>,
    #[serde(flatten)]
    pub(crate) subject: Subject,
}

/// A file in the page's editor.
#[derive(Debug, Deserialize, Serialize)]
pub struct GrammarFile {
    /// Its name, without a folder.
    pub name: String,
    /// Its text, as it is written.
    pub text: String,
}

/// How the grammar and the input are read. An empty field leaves that to be guessed.
#[derive(Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Settings {
    /// The start symbol.
    pub start: String,
    /// The name of the grammar's format.
    pub format: String,
    /// The name of a text grammar's notation.
    pub notation: String,
    /// The name of the kind of lexer.
    pub lexer: String,
    /// A further symbol for ε.
    pub epsilon: String,
    /// A further symbol between alternatives.
    pub or: String,
    /// `off` to ignore the declared precedence.
    pub precedence: String,
    /// `names` if the input lists terminals by name, or `chars` if it is read without a lexer.
    pub lexing: String,
}

impl Settings {
    /// Returns the name that the field `notation` has for a notation.
    pub fn notation_name(notation: Notation) -> &'static str {
        match notation {
            Notation::Compact => "compact",
            Notation::Spaced => "spaced",
            _ => "quoted",
        }
    }
}

/// What a question is about. Most are views of the page.
#[derive(Debug, Deserialize)]
#[serde(tag = "subject", rename_all = "lowercase")]
pub(crate) enum Subject {
    /// The examples, and the choices that the settings offer.
    Catalogue,
    /// The text of a file that the user has opened.
    Decode {
        name: String,
        bytes: Vec<u8>,
    },
    /// The marks and messages for the editor.
    Reading,
    /// The warnings that take longer to find than reading does.
    Warnings,
    /// The grammar as it was understood.
    Understood,
    /// Two trees of the input, beginning with the one at the index `tree`.
    Parse {
        input: String,
        tree: usize,
        download: Option<PictureFormat>,
    },
    /// The verdict on each of the inputs.
    Tests {
        inputs: Vec<String>,
    },
    Cyk {
        input: String,
    },
    Earley {
        input: String,
    },
    /// The steps of the LL or LR parser of this class.
    Trace {
        input: String,
        class: String,
    },
    Check,
    /// The explanation of one cell of a table.
    Conflict(ConflictCell),
    /// One page of the sets of the variables whose names hold `filter`.
    Sets {
        filter: String,
        page: usize,
    },
    /// The part of a parsing table that has `row`, and one `page` of its columns.
    Table {
        class: String,
        row: usize,
        page: usize,
    },
    /// One state of the LALR(1) automaton. If `whole` is set and the automaton is small, a picture of all.
    Automaton {
        state: usize,
        whole: bool,
    },
    /// One page of the diagrams of the variables whose names hold `filter`.
    Railroad {
        filter: String,
        page: usize,
    },
    Transform {
        passes: String,
    },
    Ambiguity {
        download: Option<PictureFormat>,
    },
    /// A grammar without ambiguities. If `partial` is set, one with fewer will do.
    Repair {
        partial: bool,
    },
    Sentences {
        choice: SentenceChoice,
        seed: u64,
    },
    Compare {
        other: String,
    },
}

/// A cell of a parsing table in which actions compete.
#[derive(Debug, Deserialize)]
pub(crate) struct ConflictCell {
    pub(crate) class: String,
    pub(crate) row: usize,
    pub(crate) terminal: String,
    /// The rules that could be reduced or expanded.
    pub(crate) rules: Vec<String>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum PictureFormat {
    Svg,
    Tex,
    Dot,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum SentenceChoice {
    Shortest,
    Random,
    Cover,
}
