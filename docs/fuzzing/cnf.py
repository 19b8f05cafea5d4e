"""Converts the grammar on standard input to Chomsky normal form, without ε.

It has a bug, which the manual's page on fuzzing finds.
"""

import sys
from collections.abc import Iterator
from itertools import product

# A left side and its right side. A terminal keeps its quotes.
Rule = tuple[str, tuple[str, ...]]


def read(text: str) -> Iterator[Rule]:
    for line in text.splitlines():
        lhs, alternatives = line.split("->")
        for alternative in alternatives.split("|"):
            yield lhs.strip(), tuple(alternative.split())


def is_terminal(symbol: str) -> bool:
    return symbol.startswith("'")


def unused(name: str, taken: set[str]) -> str:
    """A name like this one that no symbol has yet. It is taken from here on."""
    while name in taken:
        name += "x"
    taken.add(name)
    return name


def isolate_terminals(rules: list[Rule], taken: set[str]) -> Iterator[Rule]:
    """Gives each terminal a variable, which stands for it in the other rules."""
    terminals = sorted(filter(is_terminal, taken))
    variables = {terminal: unused(f"T{i}", taken) for i, terminal in enumerate(terminals)}
    for lhs, rhs in rules:
        yield lhs, tuple(variables.get(symbol, symbol) for symbol in rhs)
    for terminal, variable in variables.items():
        yield variable, (terminal,)


def split_long(rules: list[Rule], taken: set[str]) -> Iterator[Rule]:
    """Makes `A -> B A_rest` and `A_rest -> C D` of `A -> B C D`."""
    for lhs, rhs in rules:
        while len(rhs) > 2:
            rest = f"{lhs}_rest"
            yield lhs, (rhs[0], rest)
            lhs, rhs = rest, rhs[1:]
        yield lhs, rhs


def remove_epsilon(rules: list[Rule]) -> Iterator[Rule]:
    nullable: set[str] = set()
    while found := {lhs for lhs, rhs in rules if nullable.issuperset(rhs)} - nullable:
        nullable |= found
    for lhs, rhs in rules:
        choices = [[symbol, ""] if symbol in nullable else [symbol] for symbol in rhs]
        for choice in product(*choices):
            if any(choice):
                yield lhs, tuple(filter(None, choice))


def remove_units(rules: list[Rule]) -> Iterator[Rule]:
    for variable in dict(rules):
        reached = [variable]
        for source in reached:
            for rhs in (rhs for lhs, rhs in rules if lhs == source):
                if len(rhs) > 1 or is_terminal(rhs[0]):
                    yield variable, rhs
                elif rhs[0] not in reached:
                    reached.append(rhs[0])


def main() -> None:
    rules = list(read(sys.stdin.read()))
    taken = {symbol for lhs, rhs in rules for symbol in (lhs, *rhs)}
    rules = list(isolate_terminals(rules, taken))
    rules = list(split_long(rules, taken))
    rules = list(remove_epsilon(rules))
    for lhs, rhs in dict.fromkeys(remove_units(rules)):
        print(lhs, "->", *rhs)


if __name__ == "__main__":
    main()
