"""Tests a Python function on generated input, and shrinks the input on which it fails."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from . import _native
from ._errors import GrammarWarning
from ._grammar import Grammar, require_grammar
from ._limits import Limits

if TYPE_CHECKING:
    from ._native import FuzzData


@dataclass(frozen=True, kw_only=True)
class FuzzResult:
    """Whether a function has passed all its trials. It is true if so, and prints as a report.

    Attributes:
        verdict: Whether every trial has passed.
        runs: The number of trials, up to and including the first that failed.
        kind: How it failed: "language", "form", "accepts", "rejects", or "crash" for an exception.
        text: The shrunk text on which a parser fails.
        grammar: The shrunk grammar on which a transformation fails.
        output: What the transformation made of that grammar.
        sentence: The terminals of a sentence that the transformation has lost or added.
    """

    verdict: Literal["passed", "failed"]
    runs: int
    kind: str | None
    text: str | None
    grammar: Grammar | None = field(repr=False)
    output: Grammar | None = field(repr=False)
    sentence: list[str] | None = field(repr=False)
    _report: str = field(repr=False)

    @classmethod
    def _of(cls, data: "FuzzData") -> "FuzzResult":
        return cls(
            verdict="passed" if data["kind"] is None else "failed",
            runs=data["runs"],
            kind=data["kind"],
            text=data["text"],
            grammar=None if data["grammar"] is None else Grammar._of(data["grammar"], Limits()),
            output=None if data["output"] is None else Grammar._of(data["output"], Limits()),
            sentence=data["sentence"],
            _report=data["report"],
        )

    def __bool__(self) -> bool:
        return self.verdict == "passed"

    def __str__(self) -> str:
        return self._report.rstrip("\n")


def fuzz_transform(
    function: Callable[[Grammar], Grammar | str],
    *,
    forms: Iterable[str] = (),
    given: Iterable[str] = (),
    drop_empty: bool = False,
    runs: int = 500,
    seed: int = 0,
) -> FuzzResult:
    """Test a function that rewrites grammars. It must keep the language of each.

    Args:
        function: It takes a grammar, and returns a grammar or the text of one. It has no time limit.
        forms: The forms that each result must have, such as "cnf" or "no-left-recursion".
        given: The forms that each grammar has which the function is given.
        drop_empty: Whether the result may differ in the empty sentence.
        runs: The number of trials.
        seed: The same seed gives the same trials.
    """
    _require_callable(function)

    def subject(native: _native.NativeGrammar) -> _native.NativeGrammar:
        result = function(Grammar._of(native, Limits()))
        return require_grammar(Grammar(result) if isinstance(result, str) else result)._native

    with warnings.catch_warnings():
        # Many of the generated grammars are odd on purpose.
        warnings.simplefilter("ignore", GrammarWarning)
        data = _native.fuzz_transform(subject, _names(forms), _names(given), drop_empty, runs, seed)
        return FuzzResult._of(data)


def fuzz_parser(
    grammar: Grammar, function: Callable[[str], object], *, runs: int = 500, seed: int = 0
) -> FuzzResult:
    """Test a function that parses a grammar's language, on sentences and on near misses.

    Args:
        grammar: It decides which texts must be accepted.
        function: It takes a text, and returns a true value if it accepts it. An exception is a failure, and
            not a rejection. It has no time limit.
        runs: The number of trials.
        seed: The same seed gives the same trials.
    """
    _require_callable(function)
    return FuzzResult._of(_native.fuzz_parser(require_grammar(grammar)._native, function, runs, seed))


def _names(forms: Iterable[str]) -> list[str]:
    """List the names of forms. A lone string is one name, and not a row of letters."""
    return [forms] if isinstance(forms, str) else list(forms)


def _require_callable(function: object) -> None:
    if not callable(function):
        raise TypeError(f"expected a function to test, not {type(function).__name__}")
