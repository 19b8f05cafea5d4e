//! Criterion benchmarks: the normal form, each backend, and counting.

#![allow(missing_docs, reason = "criterion's macros make undocumented functions")]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use gramlab::{Backend, Budget, Grammar, Parser, ParserOptions, Pass};
use gramlab_benches::Textbook;

const SUMS: &str = "E -> E+E | a";
const LAYERED: &str = "E -> E+T | T\nT -> T*F | F\nF -> (E) | a";

fn parser(grammar: &str, backend: Backend) -> Parser {
    ParserOptions::new().backend(backend).build(&grammar.parse().unwrap()).unwrap()
}

fn sum(operands: usize) -> String {
    vec!["a"; operands].join("+")
}

/// Levels of operators, each with an optional part, so that every pass has work.
fn cnf(criterion: &mut Criterion) {
    let level = |i| format!("E{i} -> E{i} 'op{i}' O{i} E{} | E{}\nO{i} -> 'mark{i}' | ε\n", i + 1, i + 1);
    let grammar: Grammar =
        ((0..60).map(level).collect::<String>() + "E60 -> '(' E0 ')' | 'a'").parse().unwrap();
    let mut group = criterion.benchmark_group("cnf");
    group.bench_function("printed", |b| b.iter(|| grammar.transform(&[Pass::Cnf], &Budget::new()).unwrap()));
    let options = ParserOptions::new().backend(Backend::Cyk);
    group.bench_function("weighted", |b| b.iter(|| options.build(&grammar).unwrap().count("a").unwrap()));
}

fn cyk(criterion: &mut Criterion) {
    let (input, bit_vectors, textbook) =
        (sum(1000), parser(SUMS, Backend::Cyk), Textbook::new("E=EP P=TE T=+ E=a"));
    let mut group = criterion.benchmark_group("cyk, 1000 operands");
    group.sample_size(10);
    group.bench_function("gramlab", |b| b.iter(|| bit_vectors.recognize(&input).unwrap()));
    group.bench_function("textbook", |b| b.iter(|| assert!(textbook.accepts(input.as_bytes()))));
}

fn earley(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("earley");
    group.sample_size(10);
    for (name, grammar, unit) in [("layered", LAYERED, "(a+a)*a+"), ("right recursion", "S -> aS | a", "a")] {
        for tokens in [100_000, 1_000_000] {
            let (input, parser) = (unit.repeat(tokens / unit.len()) + "a", parser(grammar, Backend::Earley));
            group.throughput(Throughput::Elements(tokens as u64));
            group.bench_function(BenchmarkId::new(name, tokens), |b| {
                b.iter(|| parser.recognize(&input).unwrap())
            });
        }
    }
}

fn counting(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("counting, 200 operands");
    group.sample_size(10);
    for backend in [Backend::Cyk, Backend::Earley] {
        let (input, parser) = (sum(200), parser(SUMS, backend));
        group.bench_function(format!("{backend:?}"), |b| b.iter(|| parser.count(&input).unwrap()));
    }
}

criterion_group!(benches, cnf, cyk, earley, counting);
criterion_main!(benches);
