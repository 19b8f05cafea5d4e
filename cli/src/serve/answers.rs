//! The answers to scripts, under `/api`. Their fields are a promise, unlike those of the page's own route.

use gramlab::internals::token_spans;
use gramlab::{
    Ambiguity, Backend, Budget, Diagnostic, Difference, Drawing, Grammar, ParserOptions, Pass, ReadOptions,
    Result, TransformOptions,
};
use gramlab_workbench::{ListedExample, MAX_CYK_TERMINALS, MAX_SENTENCES, TreeWindow};
use serde::{Deserialize, Serialize};

use crate::messages::{ErrorWithFlags, with_flags};

/// What a script sends.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct ScriptQuestion {
    grammar: String,
    input: String,
    /// The grammar to compare with.
    other: String,
    /// The names of the passes to run, separated by commas.
    passes: String,
    /// The index of the first tree to draw.
    tree: usize,
}

/// What a script gets. In JSON, each variant is just the object of its fields.
#[derive(Debug, Serialize)]
#[serde(untagged)]
pub(super) enum ViewAnswer {
    /// The grammar as it was understood, with its warnings.
    Understood {
        text: String,
        reading: String,
        diagnostics: Vec<Diagnostic>,
    },
    /// Some trees of an accepted input. `text` says where two of them part, and `more` whether others follow.
    Trees {
        verdict: &'static str,
        count: String,
        svg: String,
        text: Option<String>,
        more: bool,
    },
    /// A CYK table, and the grammar that it is for.
    CykTable {
        table: serde_json::Value,
        text: String,
    },
    /// An ambiguous sentence with its two trees.
    Witness {
        verdict: &'static str,
        sentence: String,
        text: String,
        svg: String,
    },
    Verdict {
        verdict: String,
        text: String,
    },
    Sentences {
        sentences: Vec<String>,
    },
    Text {
        text: String,
    },
    Picture {
        svg: String,
    },
    /// The library refused. `error` is the text of all the diagnostics.
    Failed {
        error: String,
        diagnostics: Vec<Diagnostic>,
    },
    /// The input is too long for a table.
    TooLarge {
        error: String,
    },
}

/// The answer to `GET /api/examples`.
#[derive(Debug, Serialize)]
pub(super) struct ExampleList<'a> {
    /// The grammar that the command was given, if any.
    opening: Option<&'a str>,
    examples: Vec<ListedExample>,
}

pub(super) fn examples(opening: Option<&str>) -> ExampleList<'_> {
    ExampleList { opening, examples: ListedExample::all() }
}

/// Works out the view with this name, or returns `None` if there is no such view.
pub(super) fn answer(view: &str, question: &ScriptQuestion, budget: &Budget) -> Option<ViewAnswer> {
    let work_out = match view {
        "grammar" => understood,
        "parse" => parse,
        "cyk" => cyk,
        "ambiguity" => ambiguity,
        "repair" => repair,
        "transform" => transform,
        "check" => check,
        "sentences" => sentences,
        "compare" => compare,
        "railroad" => railroad,
        "automaton" => automaton,
        _ => return None,
    };
    let result =
        read(&question.grammar, "grammar", budget).and_then(|grammar| work_out(&grammar, question, budget));
    Some(result.unwrap_or_else(|error| failed(&error)))
}

/// Reads a grammar of a request. Reading a string never opens a file, whatever the grammar imports.
fn read(text: &str, name: &str, budget: &Budget) -> Result<Grammar> {
    ReadOptions::new().file_name(name).budget(budget.clone()).read(text)
}

fn failed(error: &gramlab::Error) -> ViewAnswer {
    ViewAnswer::Failed {
        error: ErrorWithFlags(error).to_string(),
        diagnostics: error.diagnostics().iter().map(with_flags).collect(),
    }
}

/// Takes apart a report whose first line is its verdict.
fn verdict_with_text(report: &str) -> ViewAnswer {
    let (verdict, text) = report.split_once('\n').unwrap_or((report, ""));
    ViewAnswer::Verdict { verdict: verdict.to_owned(), text: text.to_owned() }
}

fn understood(grammar: &Grammar, _: &ScriptQuestion, _: &Budget) -> Result<ViewAnswer> {
    Ok(ViewAnswer::Understood {
        text: grammar.to_string(),
        reading: grammar.read_as().to_owned(),
        diagnostics: grammar.warnings().iter().map(with_flags).collect(),
    })
}

fn parse(grammar: &Grammar, question: &ScriptQuestion, budget: &Budget) -> Result<ViewAnswer> {
    let parser = ParserOptions::new().backend(Backend::Both).budget(budget.clone()).build(grammar)?;
    let forest = match parser.parse(&question.input) {
        Ok(forest) => forest,
        Err(error) if error.rejection().is_some() => {
            let text = ErrorWithFlags(&error).to_string();
            return Ok(ViewAnswer::Verdict { verdict: "rejected".to_owned(), text });
        }
        Err(error) => return Err(error),
    };

    let TreeWindow { trees, has_more, .. } = TreeWindow::new(&forest, question.tree)?;
    let difference = match &trees[..] {
        [first, second] => Difference::between(first, second),
        _ => None,
    };
    Ok(ViewAnswer::Trees {
        verdict: "accepted",
        count: forest.count().of_trees(),
        svg: Drawing::new(&trees).to_svg(),
        text: difference.map(|difference| difference.to_string()),
        more: has_more,
    })
}

fn cyk(grammar: &Grammar, question: &ScriptQuestion, budget: &Budget) -> Result<ViewAnswer> {
    let parser = ParserOptions::new().budget(budget.clone()).build(grammar)?;
    if token_spans(&parser, &question.input)?.len() > MAX_CYK_TERMINALS {
        let error = format!("The table is shown for up to {MAX_CYK_TERMINALS} terminals.");
        return Ok(ViewAnswer::TooLarge { error });
    }
    let table = parser.cyk_table(&question.input)?;
    let json = serde_json::to_value(&table).expect("all keys are strings");
    Ok(ViewAnswer::CykTable { table: json, text: table.grammar().to_string() })
}

fn ambiguity(grammar: &Grammar, _: &ScriptQuestion, budget: &Budget) -> Result<ViewAnswer> {
    let witness = match grammar.ambiguity(budget)? {
        Ambiguity::Ambiguous(witness) => witness,
        other => return Ok(verdict_with_text(&other.to_string())),
    };
    let difference = witness.difference();
    let [first, second] = difference.groupings();
    let cause = witness.cause().explanation();
    let remedy = difference.remedy();
    Ok(ViewAnswer::Witness {
        verdict: "ambiguous",
        sentence: witness.sample().unwrap_or(witness.trees()[0].input()).to_owned(),
        text: format!("{difference}:\n  {first}\n  {second}\n\nCause: {cause}.\nRemedy: {remedy}."),
        svg: Drawing::new(witness.trees()).to_svg(),
    })
}

fn repair(grammar: &Grammar, _: &ScriptQuestion, budget: &Budget) -> Result<ViewAnswer> {
    Ok(ViewAnswer::Text { text: grammar.disambiguate(budget)?.grammar().to_string() })
}

fn transform(grammar: &Grammar, question: &ScriptQuestion, budget: &Budget) -> Result<ViewAnswer> {
    let passes: Vec<Pass> = question.passes.split(',').map(str::parse).collect::<Result<_>>()?;
    let options = TransformOptions::new().steps(true).budget(budget.clone());
    Ok(ViewAnswer::Text { text: options.apply(grammar, &passes)?.to_string() })
}

fn check(grammar: &Grammar, _: &ScriptQuestion, budget: &Budget) -> Result<ViewAnswer> {
    Ok(ViewAnswer::Text { text: grammar.check(budget)?.in_full().to_string() })
}

fn sentences(grammar: &Grammar, _: &ScriptQuestion, budget: &Budget) -> Result<ViewAnswer> {
    let mut sentences = Vec::new();
    for sentence in grammar.sentences(budget)?.take(MAX_SENTENCES) {
        sentences.push(sentence?.to_string());
    }
    Ok(ViewAnswer::Sentences { sentences })
}

fn compare(grammar: &Grammar, question: &ScriptQuestion, budget: &Budget) -> Result<ViewAnswer> {
    let other = read(&question.other, "second grammar", budget)?;
    Ok(verdict_with_text(&grammar.compare(&other, budget)?.to_string()))
}

fn railroad(grammar: &Grammar, _: &ScriptQuestion, budget: &Budget) -> Result<ViewAnswer> {
    Ok(ViewAnswer::Picture { svg: grammar.railroad_svg(budget)? })
}

fn automaton(grammar: &Grammar, _: &ScriptQuestion, budget: &Budget) -> Result<ViewAnswer> {
    Ok(ViewAnswer::Picture { svg: grammar.automaton(budget)?.to_svg() })
}
