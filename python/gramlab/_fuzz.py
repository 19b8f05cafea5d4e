"""Tests a Python function on generated input, and shrinks the input on which it fails."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Literal, final

from . import _native
from ._errors import GrammarWarning
from ._grammar import Grammar, require_grammar
from ._limits import Limits, check_whole_numbers
from ._results import ReportedResult, terminals_of

if TYPE_CHECKING:
    from ._native import FuzzData


@final
class FuzzResult(ReportedResult):
    """Whether a function has passed all its trials. It is true if so, and prints as a report.

    Attributes:
        verdict: Whether every trial has passed.
        runs: The number of trials, up to and including the first that failed.
        kind: How it failed: "language", "form", "accepts", "rejects", or "crash" for an exception.
        text: The shrunk text on which a parser fails.
        grammar: The shrunk grammar on which a transformation fails.
        output: What the transformation made of that grammar.
        terminals: A sentence that the transformation has lost or added.
    """

    _SUMMARY = ("verdict", "runs", "kind", "text")

    verdict: Literal["passed", "failed"]
    runs: int
    kind: str | None
    text: str | None
    grammar: Grammar | None
    output: Grammar | None
    terminals: tuple[str, ...] | None

    @classmethod
    def _of(cls, data: FuzzData) -> FuzzResult:
        return cls._with(
            verdict="passed" if data["kind"] is None else "failed",
            runs=data["runs"],
            kind=data["kind"],
            text=data["text"],
            grammar=None if data["grammar"] is None else Grammar._of(data["grammar"], Limits()),
            output=None if data["output"] is None else Grammar._of(data["output"], Limits()),
            terminals=terminals_of(data["sentence"]),
            _report=data["report"],
        )

    def __bool__(self) -> bool:
        return self.verdict == "passed"


def fuzz_transform(
    function: Callable[[Grammar], Grammar | str],
    /,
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
        given: The function is given only grammars of these forms.
        drop_empty: Whether the result may differ in the empty sentence.
        runs: The number of trials.
        seed: The same seed gives the same trials.
    """
    _require_callable(function)
    check_whole_numbers(runs=runs, seed=seed)

    def subject(native: _native.NativeGrammar) -> _native.NativeGrammar:
        result = function(Grammar._of(native, Limits()))
        return require_grammar(Grammar(result) if isinstance(result, str) else result)._native

    with warnings.catch_warnings():
        # Many of the generated grammars are odd on purpose.
        warnings.simplefilter("ignore", GrammarWarning)
        data = _native.fuzz_transform(subject, _names(forms), _names(given), drop_empty, runs, seed)
        return FuzzResult._of(data)


def fuzz_parser(
    grammar: Grammar,
    function: Callable[[str], object],
    /,
    *,
    max_length: int | None = None,
    runs: int = 500,
    seed: int = 0,
) -> FuzzResult:
    """Test a function that parses a grammar's language, on sentences and on near misses.

    Args:
        grammar: It decides which texts must be accepted.
        function: It takes a text, and returns a true value if it accepts it. An exception is a failure, and
            not a rejection. It has no time limit.
        max_length: The most terminals in a sentence. The default is 2,500, and nests deep enough to give a
            recursive parser a `RecursionError`.
        runs: The number of trials.
        seed: The same seed gives the same trials.
    """
    _require_callable(function)
    check_whole_numbers(max_length=max_length, runs=runs, seed=seed)
    limits = require_grammar(grammar)._untimed_limits()
    return FuzzResult._of(_native.fuzz_parser(grammar._native, function, max_length, runs, seed, limits))


def _names(forms: Iterable[str]) -> list[str]:
    """List the names of forms. A lone string is one name, and not a row of letters."""
    return [forms] if isinstance(forms, str) else list(forms)


def _require_callable(function: object) -> None:
    if not callable(function):
        raise TypeError(f"expected a function to test, not {type(function).__name__}")
