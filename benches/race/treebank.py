"""A seeded probabilistic grammar with the size and shape of one that is read off a treebank, and its sentences."""

import itertools
import json
import math
import random
import sys
from collections import Counter
from decimal import Decimal
from pathlib import Path

RULE_COUNT = 25_000
PHRASES = ["S", "NP", "VP", "PP", "SBAR", "ADJP", "ADVP", "QP", "PRN", "WHNP", "SINV", "UCP", "FRAG", "NX"]
FUNCTIONS = ["", "-SBJ", "-TMP", "-LOC", "-PRD", "-CLR", "-ADV", "-MNR", "-DIR", "-TPC", "-PRP", "-NOM"]
TAGS = [f"T{number}" for number in range(45)]
# How often a phrase has 1, 2, 3, … children.
LENGTH_WEIGHTS = [12, 34, 25, 13, 7, 4, 2, 1, 0.7, 0.5, 0.3, 0.2, 0.1, 0.1]

Rules = dict[str, Counter[tuple[str, ...]]]


def zipf(size: int, exponent: float = 1) -> list[float]:
    """Cumulative weights by which the first of `size` things is the most frequent, as words and labels are."""
    return list(itertools.accumulate(1 / rank**exponent for rank in range(1, size + 1)))


def count_rules(rng: random.Random, size: int) -> Rules:
    """Draws rules until `size` are different. Half of them give a word its tag."""
    phrases = [phrase + function for function in FUNCTIONS for phrase in PHRASES]
    words = [f"'w{number}'" for number in range(size)]
    phrase_weights, tag_weights, word_weights = zipf(len(phrases), 1.3), zipf(len(TAGS)), zipf(size, 0.5)
    rules: Rules = {name: Counter() for name in phrases + TAGS}

    def phrase() -> str:
        return rng.choices(phrases, cum_weights=phrase_weights)[0]

    def tag() -> str:
        return rng.choices(TAGS, cum_weights=tag_weights)[0]

    def add(lhs: str, rhs: tuple[str, ...]) -> bool:
        rules[lhs][rhs] += 1
        return rules[lhs][rhs] == 1

    # Each variable derives something, and the first two derive each other.
    for name in phrases:
        add(name, (tag(),))
    for name in TAGS:
        add(name, (rng.choice(words),))
    add("S", ("NP",))
    add("NP", ("S",))
    different = sum(map(len, rules.values()))
    while different < size // 2:
        [length] = rng.choices(range(1, len(LENGTH_WEIGHTS) + 1), LENGTH_WEIGHTS)
        different += add(phrase(), tuple(tag() if rng.random() < 0.6 else phrase() for _ in range(length)))
    while different < size:
        different += add(tag(), (rng.choices(words, cum_weights=word_weights)[0],))
    return rules


def to_text(rules: Rules) -> str:
    """The rules with their relative frequencies, in NLTK's notation, which has no exponents."""
    lines = []
    for lhs, counts in rules.items():
        total = counts.total()
        lines += [f"{lhs} -> {' '.join(rhs)} [{Decimal(repr(count / total)):f}]\n" for rhs, count in counts.items()]
    return "".join(lines)


def sentence(rng: random.Random, rules: Rules, length: int) -> str:
    """Derives at random until a sentence has exactly `length` words."""
    while True:
        words: list[str] = []
        stack = ["S"]
        while stack and len(words) + len(stack) <= length:
            symbol = stack.pop()
            if symbol in rules:
                [rhs] = rng.choices(list(rules[symbol]), list(rules[symbol].values()))
                stack += reversed(rhs)
            else:
                words.append(symbol.strip("'"))
        if not stack and len(words) == length:
            return " ".join(words)


def write_files(folder: Path) -> tuple[Path, Path, Path]:
    """Writes the grammar, a sentence of 10 words and one of 40."""
    rng = random.Random(0)
    rules = count_rules(rng, RULE_COUNT)
    grammar, short, long = folder / "treebank.pcfg", folder / "short.txt", folder / "long.txt"
    grammar.write_text(to_text(rules), "utf-8")
    short.write_text(sentence(rng, rules, 10), "utf-8")
    long.write_text(sentence(rng, rules, 40), "utf-8")
    return grammar, short, long


def length_of(path: Path) -> int:
    return len(path.read_text("utf-8").split())


def best_of(output: str) -> float:
    """The log probability of the best tree in gramlab's JSON."""
    answer = json.loads(output or "{}")
    if not answer.get("accepted"):
        sys.exit(f"gramlab found no best tree: {output[:80]!r}")
    return float(answer["log_probabilities"][0])


def compare(own: str, peer: str) -> None:
    """Equally probable trees may differ, so only their probabilities are compared."""
    if not peer or not math.isclose(best_of(own), float(peer), abs_tol=1e-6):
        sys.exit(f"the best log probability is {best_of(own)} for gramlab, but {peer!r} for NLTK")
