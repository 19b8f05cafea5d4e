"""The inputs of the race of generated parsers. They are random, so that no branch predictor learns them."""

import json
import random

NAMES = ["i", "n", "x", "sum", "left", "count", "index", "result", "width", "buffer_size", "letter", "iffy"]
# The usual operators come more often.
OPERATORS = ["||", "&&", "|", "^", "&", "==", "!=", "<", ">", "<<", ">>", "/", *"+-*" * 3]


def json_value(rng: random.Random, depth: int) -> object:
    kind = rng.random() * (1 if depth < 4 else 0.75)
    if kind < 0.35:
        return " ".join(rng.choices(NAMES, k=rng.randint(1, 4)))
    if kind < 0.5:
        return rng.randrange(100_000)
    if kind < 0.62:
        return round(rng.uniform(-1000, 1000), 3)
    if kind < 0.75:
        return rng.choice([True, False, None])
    if kind < 0.85:
        return [json_value(rng, depth + 1) for _ in range(rng.randint(0, 6))]
    return {name: json_value(rng, depth + 1) for name in rng.sample(NAMES, rng.randint(0, 8))}


def json_text(size: int) -> str:
    rng = random.Random(1)
    records: list[str] = []
    while size > 0:
        records.append(json.dumps({name: json_value(rng, 1) for name in rng.sample(NAMES, 6)}))
        size -= len(records[-1])
    return "[" + ",\n".join(records) + "]"


def expression(rng: random.Random, depth: int = 0) -> str:
    parts = [operand(rng, depth)]
    while rng.random() < 0.55:
        parts += [rng.choice(OPERATORS), operand(rng, depth)]
    return " ".join(parts)


def operand(rng: random.Random, depth: int) -> str:
    kind = rng.random() * (1 if depth < 3 else 0.8)
    if kind < 0.5:
        return rng.choice(NAMES)
    if kind < 0.76:
        return str(rng.randrange(1000))
    if kind < 0.8:
        return f'"{rng.choice(NAMES)}"'
    if kind < 0.85:
        return rng.choice("-!") + operand(rng, depth + 1)
    if kind < 0.93:
        return f"({expression(rng, depth + 1)})"
    arguments = ", ".join(expression(rng, depth + 1) for _ in range(rng.randint(0, 3)))
    return f"{rng.choice(NAMES)}({arguments})"


def simple_statement(rng: random.Random, depth: int = 0) -> str:
    name = rng.choice(NAMES)
    beginning = rng.choice([f"let {name} = ", f"let {name} = ", f"{name} = ", f"{name} = ", "return ", ""])
    return f"{beginning}{expression(rng, depth)};"


def block(rng: random.Random, depth: int) -> str:
    margin = "    " * depth
    lines = [f"{margin}    {statement(rng, depth + 1)}\n" for _ in range(rng.randint(1, 5))]
    return "{\n" + "".join(lines) + margin + "}"


def statement(rng: random.Random, depth: int) -> str:
    kind = rng.random() * (1 if depth < 3 else 0.8)
    if kind < 0.05:
        return f"{simple_statement(rng)} # {' '.join(rng.sample(NAMES, 3))}"
    if kind < 0.8:
        return simple_statement(rng)
    if kind < 0.87:
        return f"while {expression(rng)} {block(rng, depth)}"
    otherwise = f" else {block(rng, depth)}" if kind < 0.92 else ""
    return f"if {expression(rng)} {block(rng, depth)}{otherwise}"


def program(size: int) -> str:
    rng = random.Random(2)
    functions: list[str] = []
    while size > 0:
        parameters = ", ".join(rng.sample(NAMES, rng.randint(0, 3)))
        functions.append(f"fn f{len(functions)}({parameters}) {block(rng, 0)}\n")
        size -= len(functions[-1])
    return "".join(functions)


def tiny_programs(count: int) -> str:
    """One statement on each line, with no brackets."""
    rng = random.Random(3)
    return "".join(simple_statement(rng, depth=3) + "\n" for _ in range(count))
