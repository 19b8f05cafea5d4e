"""The grammars and the generated inputs of the race."""

import json
import math
import random
from collections.abc import Callable
from dataclasses import dataclass

LAYERED = "E -> E+T | T\nT -> T*F | F\nF -> (E) | a"

JSON_TOKENS = r"""
value -> '{' '}' | '{' members '}' | '[' ']' | '[' values ']' | STRING | NUMBER | 'true' | 'false' | 'null'
members -> STRING ':' value | members ',' STRING ':' value
values -> value | values ',' value
STRING = /"([^"\\\n]|\\.)*"/
NUMBER = /-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?/
%skip /[ \t\r\n]+/
"""

JSON_LARK = r"""
start: "{" [STRING ":" start ("," STRING ":" start)*] "}" | "[" [start ("," start)*] "]"
     | STRING | NUMBER | "true" | "false" | "null"
STRING: /"([^"\\\n]|\\.)*"/
NUMBER: /-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?/
%ignore /[ \t\r\n]+/
"""

# As in RFC 8259, white space may go to the bracket on either side, so this is ambiguous.
JSON_CHARS = r"""
%lexer chars
text -> ws value ws
value -> open_o (member (comma member)*)? close_o | open_a (value (comma value)*)? close_a
       | string | number | 'true' | 'false' | 'null'
member -> string ws ':' ws value
open_o -> ws '{' ws
close_o -> ws '}' ws
open_a -> ws '[' ws
close_a -> ws ']' ws
comma -> ws ',' ws
ws -> /[ \t\r\n]/*
string -> '"' (/[^"\\]/ | '\\' /./)* '"'
number -> '-'? ('0' | /[1-9]/ /[0-9]/*) ('.' /[0-9]/+)? (/[eE]/ /[-+]/? /[0-9]/+)?
"""

DANGLING = """
block -> statement*
statement -> 'if' '(' sum ')' statement | 'if' '(' sum ')' statement 'else' statement
           | '{' block '}' | 'x' '=' sum ';'
sum -> sum '+' 'x' | 'x'
"""


def sums(operands: int) -> str:
    return "+".join("a" * operands)


def catalan(operands: int) -> int:
    return math.comb(2 * operands - 2, operands - 1) // operands


def arithmetic(tokens: int) -> str:
    """Random, so that no branch predictor learns it."""
    rng = random.Random(1)
    parts: list[str] = []
    depth = 0
    while len(parts) < tokens:
        opened = rng.choice((0, 0, 0, 1, 2)) if depth < 20 else 0
        closed = min(depth + opened, rng.choice((0, 0, 0, 1, 2)))
        depth += opened - closed
        parts += [*"(" * opened, "a", *")" * closed, rng.choice("+*")]
    return "".join(parts) + "a" + ")" * depth


def json_text(size: int) -> str:
    rng = random.Random(2)

    def record(number: int) -> str:
        words = ["".join(rng.choices("abcdefghijklmnop", k=rng.randint(3, 12))) for _ in range(rng.randint(1, 6))]
        fields = {"id": number, "name": " ".join(words), "score": round(rng.uniform(-99, 99), 3), "tags": words}
        return json.dumps({**fields, "open": rng.random() < 0.5, "next": None})

    records: list[str] = []
    while size > 0:
        records.append(record(len(records)))
        size -= len(records[-1]) + 2
    return "[" + ",\n".join(records) + "]"


def statements(tokens: int) -> str:
    return "if (x) { x = x + x; if (x + x) x = x; else { x = x; } } " * (tokens // 30)


def many_levels(levels: int) -> str:
    """A large deterministic grammar."""
    rules = (f"e{i} -> e{i} 'op{i}' e{i + 1} | 'pre{i}' e{i + 1} | e{i + 1}\n" for i in range(levels))
    return "".join(rules) + f"e{levels} -> '(' e0 ')' | 'a'\n"


@dataclass(frozen=True)
class Workload:
    name: str
    grammar: str
    text: Callable[[int], str]
    size: int
    # Each peer's name, and its command; `{}` stands for the input file, which is standard input too.
    peers: dict[str, list[str]]
    # The expected count; without one, the job is to recognize.
    count: Callable[[int], int] | None = None
    flags: tuple[str, ...] = ()
    # The size for the second run of gramlab alone.
    growth: int = 10


def workloads() -> list[Workload]:
    gearley_layered = ["gearley-peer", "recognize", "E=E+T E=T T=T*F T=F F=(E) F=a", "{}"]
    return [
        Workload(
            "recognize E → E+E, 1,000 operands",
            "E -> E+E | a",
            sums,
            1000,
            {"textbook CYK": ["textbook-cyk", "E=EP P=TE T=+ E=a", "{}"]},
        ),
        Workload(
            "recognize S → SS, SSS, a, n = 2,000",
            "S -> SS | SSS | a",
            lambda n: "a" * n,
            2000,
            {"textbook CYK": ["textbook-cyk", "S=SS S=SP P=SS S=a", "{}"]},
        ),
        Workload(
            "recognize palindromes, n = 2,001",
            "S -> aSa | bSb | a | b",
            lambda n: "a" * (n + 1),
            2000,
            {"gearley": ["gearley-peer", "recognize", "S=aSa S=bSb S=a S=b", "{}"]},
        ),
        Workload(
            "count E → E+E, 400 operands",
            "E -> E+E | a",
            sums,
            400,
            {"gearley": ["gearley-peer", "count", "E=E+E E=a", "{}"]},
            count=catalan,
            growth=2,
        ),
        Workload("count E → E+E, 100 operands", "E -> E+E | a", sums, 100, {}, catalan),
        Workload(
            "recognize arithmetic, 1M tokens",
            LAYERED,
            arithmetic,
            1_000_000,
            {"Bison GLR": ["layered-glr"], "Bison LALR": ["layered-lalr"]},
        ),
        Workload(
            "the same with Earley",
            LAYERED,
            arithmetic,
            1_000_000,
            {"gearley": gearley_layered},
            flags=("--backend", "earley"),
        ),
        Workload("count the same with Earley", LAYERED, arithmetic, 1_000_000, {}, lambda _: 1, ("--backend", "earley")),
        Workload(
            "recognize 5 MB of JSON",
            JSON_TOKENS,
            json_text,
            5_000_000,
            {"Bison GLR, Flex": ["json-glr"], "Bison LALR, Flex": ["json-lalr"], "Lark": ["lark", JSON_LARK, "{}"]},
        ),
        Workload("recognize 500 kB of JSON by characters", JSON_CHARS, json_text, 500_000, {}),
        Workload("recognize a dangling else, 1M tokens", DANGLING, statements, 1_000_000, {}),
        Workload("recognize 21 tokens, 3,000 rules", many_levels(1000), lambda n: "a op7 " * n + "a", 10, {}),
    ]
