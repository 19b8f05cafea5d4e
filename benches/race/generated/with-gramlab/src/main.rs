//! The entrant whose parsers gramlab generates. It walks their typed trees to build the common ones.

use std::process::ExitCode;

use common::{Digest, Expr, Json, Operator, Statement};
use gramlab::typed::{Field, Repeat, Typed};

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

mod language {
    include!(concat!(env!("OUT_DIR"), "/language.rs"));
}

/// Converts each item of `(x (',' x)*)?`.
fn list<'t, X: Field<'t>, T>(items: Option<(X, Repeat<'t, X>)>, convert: impl Fn(X) -> T) -> Vec<T> {
    match items {
        Some((first, rest)) => std::iter::once(first).chain(rest).map(convert).collect(),
        None => Vec::new(),
    }
}

fn value<'t>(node: Typed<'t, json::Value<'t>>) -> Json<'t> {
    match node.get() {
        json::Value::Object(members) => Json::Object(list(members, member)),
        json::Value::Array(values) => Json::Array(list(values, value)),
        json::Value::String(token) => Json::String(token.text()),
        json::Value::Number(token) => Json::number(token.text()),
        json::Value::True => Json::Bool(true),
        json::Value::False => Json::Bool(false),
        json::Value::Null => Json::Null,
    }
}

fn member<'t>(node: Typed<'t, json::Member<'t>>) -> (&'t str, Json<'t>) {
    let json::Member::Member(key, content) = node.get();
    (key.text(), value(content))
}

fn block<'t>(node: Typed<'t, language::Block<'t>>) -> Vec<Statement<'t>> {
    let language::Block::Block(statements) = node.get();
    statements.map(statement).collect()
}

fn statement<'t>(node: Typed<'t, language::Statement<'t>>) -> Statement<'t> {
    use language::Statement as Rule;
    match node.get() {
        Rule::Function(name, parameters, body) => {
            Statement::Function(name.text(), list(parameters, gramlab::Node::text), block(body))
        }
        Rule::Let(name, content) => Statement::Let(name.text(), expr(content)),
        Rule::Assign(name, content) => Statement::Assign(name.text(), expr(content)),
        Rule::If(condition, then, otherwise) => {
            Statement::If(expr(condition), block(then), otherwise.map(block))
        }
        Rule::While(condition, body) => Statement::While(expr(condition), block(body)),
        Rule::Return(result) => Statement::Return(result.map(expr)),
        Rule::Evaluate(content) => Statement::Evaluate(expr(content)),
        #[cfg(feature = "conflict")]
        Rule::Forget(target) => Statement::Assign(target.text(), Expr::Number(0)),
    }
}

fn expr<'t>(node: Typed<'t, language::Expr<'t>>) -> Expr<'t> {
    use language::Expr as Rule;
    let binary = |operator, left, right| Expr::binary(operator, expr(left), expr(right));
    match node.get() {
        Rule::Or(left, right) => binary(Operator::Or, left, right),
        Rule::And(left, right) => binary(Operator::And, left, right),
        Rule::BitOr(left, right) => binary(Operator::BitOr, left, right),
        Rule::BitXor(left, right) => binary(Operator::BitXor, left, right),
        Rule::BitAnd(left, right) => binary(Operator::BitAnd, left, right),
        Rule::Equal(left, right) => binary(Operator::Equal, left, right),
        Rule::Unequal(left, right) => binary(Operator::Unequal, left, right),
        Rule::Less(left, right) => binary(Operator::Less, left, right),
        Rule::Greater(left, right) => binary(Operator::Greater, left, right),
        Rule::ShiftLeft(left, right) => binary(Operator::ShiftLeft, left, right),
        Rule::ShiftRight(left, right) => binary(Operator::ShiftRight, left, right),
        Rule::Add(left, right) => binary(Operator::Add, left, right),
        Rule::Subtract(left, right) => binary(Operator::Subtract, left, right),
        Rule::Multiply(left, right) => binary(Operator::Multiply, left, right),
        Rule::Divide(left, right) => binary(Operator::Divide, left, right),
        Rule::Negate(operand) => Expr::Negate(Box::new(expr(operand))),
        Rule::Not(operand) => Expr::Not(Box::new(expr(operand))),
        Rule::Call(name, arguments) => Expr::Call(name.text(), list(arguments, expr)),
        Rule::Group(inner) => expr(inner),
        Rule::Name(token) => Expr::Name(token.text()),
        Rule::Number(token) => Expr::number(token.text()),
        Rule::String(token) => Expr::String(token.text()),
    }
}

fn parse_json(text: &str, digest: &mut Digest) -> Result<(), String> {
    let tree = json::parse(text).map_err(|error| error.to_string())?;
    digest.add(&value(tree.root()));
    Ok(())
}

fn parse_program(text: &str, digest: &mut Digest) -> Result<(), String> {
    let tree = language::parse(text).map_err(|error| error.to_string())?;
    let language::Program::Program(statements) = tree.root().get();
    digest.add(&statements.map(statement).collect::<Vec<_>>());
    Ok(())
}

fn main() -> ExitCode {
    common::main(parse_json, parse_program)
}
