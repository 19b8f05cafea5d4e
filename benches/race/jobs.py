"""Work that has no peer. Each job runs at a usual size and at ten times that, which shows how it grows."""

import json
from collections.abc import Callable
from dataclasses import dataclass

from measuring import WORK
from workloads import JSON_TOKENS, LAYERED, json_text, many_levels

RECORDS_PER_ERROR = 10


@dataclass(frozen=True)
class Job:
    # `{:,}` stands for the size.
    name: str
    size: int
    # Writes the files for a size, and returns the arguments of gramlab.
    arguments: Callable[[int], list[str]]
    # Tells whether gramlab's output is right for that size.
    is_right: Callable[[str, int], bool]


def write(name: str, text: str) -> str:
    (WORK / name).write_text(text, "utf-8")
    return str(WORK / name)


def dynamic_lexer(kilobytes: int) -> list[str]:
    return ["count", JSON_TOKENS, "--lexer", "dynamic", "-f", write("input.txt", json_text(1000 * kilobytes))]


def recovery(errors: int) -> list[str]:
    """A list of records, in which one of every ten lacks a colon."""
    records = ['{"id" 1, "tags": ["a", "b"]}', *['{"id": 1, "tags": ["a", "b"]}'] * (RECORDS_PER_ERROR - 1)]
    text = "[" + ",\n".join(records * errors) + "]"
    return ["parse", JSON_TOKENS, "--recover", "--format", "json", "-f", write("input.txt", text)]


def marking(answers: int) -> list[str]:
    """Answers to the exercise of balanced brackets. Every third one lacks ε."""
    kinds = ["S -> (S)S | ()", "S -> (S)S | ε", "S -> S(S) | SS | ε"]
    files = [write(f"answer{number}.txt", kinds[number % len(kinds)]) for number in range(answers)]
    return ["equiv", "S -> SS | (S) | ε", *files]


def operators(levels: int) -> str:
    return "e -> " + "".join(f"e 'op{level}' e | " for level in range(levels)) + "'(' e ')' | 'a'\n"


def precedence(levels: int) -> list[str]:
    declarations = "".join(f"%left 'op{level}'\n" for level in range(levels))
    return ["count", declarations + operators(levels), "a op0 a op1 a op0 a"]


def has_lines(output: str, count: int) -> bool:
    return len(output.splitlines()) == count


JOBS = [
    Job("count {:,} kB of JSON with the dynamic lexer", 100, dynamic_lexer, lambda output, _: output == "1"),
    Job(
        "recover from {:,} errors in JSON",
        100,
        recovery,
        lambda output, errors: output.count('"mend":') == errors,
    ),
    Job(
        "trace an LR parse of {:,} operands",
        100,
        lambda operands: ["parse", LAYERED, "+".join("a" * operands), "--show", "lr", "--format", "json"],
        lambda output, operands: output.count("shift") >= 2 * operands - 1,
    ),
    Job("apply {:,} levels of precedence", 20, precedence, lambda output, _: output == "1"),
    Job(
        "disambiguate {:,} operators",
        10,
        lambda levels: ["disambiguate", operators(levels)],
        lambda output, levels: has_lines(output, levels + 1),
    ),
    Job(
        "make {:,} levels of operators LL(1)",
        10,
        lambda levels: ["transform", "ll1", many_levels(levels)],
        lambda output, levels: output.count("ε") >= levels,
    ),
    Job(
        "mark {:,} answers",
        30,
        marking,
        lambda output, answers: output.endswith(f"{2 * answers // 3} equivalent, {answers // 3} different."),
    ),
    Job(
        "cover {:,} rules",
        300,
        lambda rules: ["generate", write("grammar.txt", many_levels(rules // 3)), "--cover"],
        lambda output, rules: all(f"op{level}" in output for level in range(rules // 3)),
    ),
    Job(
        "draw {:,} sentences of JSON",
        500,
        lambda count: ["generate", JSON_TOKENS, "--random", str(count), "--format", "json"],
        has_lines,
    ),
    Job(
        "fuzz the pass `cnf` {:,} times",
        500,
        lambda runs: ["fuzz", "transform", "cnf", "--runs", str(runs), "--format", "json"],
        lambda output, runs: json.loads(output) == {"verdict": "passed", "runs": runs, "seed": 0},
    ),
]
