//! The abstract syntax trees that both entrants build, and their shared command line.
//!
//! `ENTRANT MODE FILE` parses the file to a tree, and prints a hash of the whole tree.
//!
//! | Mode | The file is |
//! |---|---|
//! | `json` | one JSON value |
//! | `program` | one program |
//! | `lines` | a program on each line |
//! | `first` | one program, and the nanoseconds that it took to parse are printed after the hash |

use std::hash::{Hash, Hasher};
use std::process::ExitCode;
use std::time::Instant;

/// A JSON value. Strings keep their quotes and escapes, and a number is the bits of its `f64`.
#[derive(Hash)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Number(u64),
    String(&'a str),
    Array(Vec<Json<'a>>),
    Object(Vec<(&'a str, Json<'a>)>),
}

impl Json<'_> {
    pub fn number(text: &str) -> Self {
        Self::Number(text.parse().map_or(0, f64::to_bits))
    }
}

#[derive(Hash)]
pub enum Statement<'a> {
    Function(&'a str, Vec<&'a str>, Vec<Statement<'a>>),
    Let(&'a str, Expr<'a>),
    Assign(&'a str, Expr<'a>),
    If(Expr<'a>, Vec<Statement<'a>>, Option<Vec<Statement<'a>>>),
    While(Expr<'a>, Vec<Statement<'a>>),
    Return(Option<Expr<'a>>),
    Evaluate(Expr<'a>),
}

#[derive(Hash)]
pub enum Expr<'a> {
    Number(u64),
    String(&'a str),
    Name(&'a str),
    Call(&'a str, Vec<Expr<'a>>),
    Negate(Box<Expr<'a>>),
    Not(Box<Expr<'a>>),
    Binary(Operator, Box<Expr<'a>>, Box<Expr<'a>>),
}

impl Expr<'_> {
    pub fn number(text: &str) -> Self {
        Self::Number(text.parse().unwrap_or(u64::MAX))
    }

    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new(left), Box::new(right))
    }
}

#[derive(Clone, Copy, Hash)]
pub enum Operator {
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    Unequal,
    Less,
    Greater,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// A hash that takes little of the time that is measured.
#[derive(Default)]
pub struct Digest(u64);

impl Hasher for Digest {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = self.0.rotate_left(5) ^ u64::from(byte);
        }
    }

    fn write_u64(&mut self, number: u64) {
        const ODD_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
        self.0 = (self.0.rotate_left(5) ^ number).wrapping_mul(ODD_MULTIPLIER);
    }

    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

impl Digest {
    pub fn add(&mut self, tree: &impl Hash) {
        tree.hash(self);
    }
}

/// Parses a text, and adds its tree to a digest. An error is given as its message.
pub type Entry = fn(&str, &mut Digest) -> Result<(), String>;

/// Runs the command line with an entrant's two parsers.
pub fn main(json: Entry, program: Entry) -> ExitCode {
    match run(json, program) {
        Ok(answer) => {
            println!("{answer}");
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn run(json: Entry, program: Entry) -> Result<String, String> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, mode, path] = &arguments[..] else { return Err("give a mode and a file".to_owned()) };
    let text = std::fs::read_to_string(path).map_err(|error| format!("cannot read {path}: {error}"))?;
    let mut digest = Digest::default();
    match mode.as_str() {
        "json" => json(&text, &mut digest)?,
        "program" => program(&text, &mut digest)?,
        "lines" => {
            for line in text.lines() {
                program(line, &mut digest)?;
            }
        }
        "first" => {
            let start = Instant::now();
            program(&text, &mut digest)?;
            let nanoseconds = start.elapsed().as_nanos();
            return Ok(format!("{:x} {nanoseconds}", digest.finish()));
        }
        _ => return Err(format!("there is no mode {mode}")),
    }
    Ok(format!("{:x}", digest.finish()))
}
