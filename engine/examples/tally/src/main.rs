//! Runs a Tally program from standard input.

use std::collections::HashMap;
use std::process::ExitCode;

use gramlab::typed::Typed;
use tally::{Expr, Program, Statement};

mod tally {
    include!(concat!(env!("OUT_DIR"), "/tally.rs"));
}

/// Evaluates an expression. A name that has no value counts as 0.
fn evaluate(expr: Typed<Expr>, names: &HashMap<&str, f64>) -> f64 {
    match expr.get() {
        Expr::Add { left, right } => evaluate(left, names) + evaluate(right, names),
        Expr::Multiply { left, right } => evaluate(left, names) * evaluate(right, names),
        Expr::Sum { terms } => terms.fold(0.0, |sum, term| sum + evaluate(term, names)),
        Expr::Name(name) => names.get(name.text()).copied().unwrap_or(0.0),
        Expr::Number(digits) => digits.text().parse().expect("the token is a number"),
    }
}

fn run(program: Typed<Program>) {
    let Program::Program(statements) = program.get();
    let mut names = HashMap::new();
    for statement in statements {
        match statement.get() {
            Statement::Let { name, value } => {
                names.insert(name.text(), evaluate(value, &names));
            }
            Statement::Print(expr) => {
                // The comments before a `print` are its caption.
                for comment in statement.comments_before() {
                    println!("{}", comment.text());
                }
                println!("{}", evaluate(expr, &names));
            }
        }
    }
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;
    let (tree, errors) = tally::recover(&text)?.into_parts();
    if errors.is_empty() {
        run(tree.root());
        return Ok(ExitCode::SUCCESS);
    }
    for error in errors {
        eprintln!("{error}\n");
    }
    Ok(ExitCode::FAILURE)
}
