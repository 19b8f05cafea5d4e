"""The results of the calls on a grammar. Each is plain data that can be compared and pickled."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, ClassVar, Literal, final

from ._errors import ParseError
from ._tree import Tree

if TYPE_CHECKING:
    from typing_extensions import Self

    from ._native import AmbiguityData, CheckData, ComparisonData, SentenceData


class Result:
    """A record that only this package makes, and that nobody changes.

    It is no dataclass, since the constructor of one would be public, and could then never gain a field.
    """

    # The attributes that `repr` shows.
    _SUMMARY: ClassVar[tuple[str, ...]]

    def __init__(self) -> None:
        raise TypeError(f"gramlab.{type(self).__name__} is the result of a call, and has no constructor")

    @classmethod
    def _with(cls, **attributes: object) -> Self:
        result = cls.__new__(cls)
        vars(result).update(attributes)
        return result

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"gramlab.{type(self).__name__} cannot be changed")

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return vars(self) == vars(other)

    def __repr__(self) -> str:
        shown = [f"{name}={value!r}" for name in self._SUMMARY if (value := getattr(self, name)) is not None]
        return f"<{type(self).__name__} {' '.join(shown)}>"


class ReportedResult(Result):
    """A result that prints as the command's report."""

    _report: str

    def __str__(self) -> str:
        return self._report.rstrip("\n")


@final
class Ambiguity(ReportedResult):
    """Whether some input has two trees, from `Grammar.ambiguity`. It prints as a report.

    Attributes:
        verdict: "unambiguous" always rests on a proof.
        text: An input that has two trees, if one was found.
        terminals: The names of that input's terminals.
        trees: Two trees of those terminals.
        cause: The kind of ambiguity, such as "dangling-attachment".
        proof: The method that has proven the grammar unambiguous, such as "LALR(1)".
    """

    _SUMMARY = ("verdict", "text", "cause", "proof")

    verdict: Literal["ambiguous", "unambiguous", "unknown"]
    text: str | None
    terminals: tuple[str, ...] | None
    trees: list[Tree]
    cause: str | None
    proof: str | None

    @classmethod
    def _of(cls, data: AmbiguityData) -> Ambiguity:
        return cls._with(
            verdict=data["verdict"],
            text=data["sample"] or data["text"],
            terminals=terminals_of(data["sentence"]),
            trees=[Tree._of(nodes, data["text"] or "") for nodes in data["trees"]],
            cause=data["cause"],
            proof=data["proof"],
            _report=data["report"],
        )

    def __bool__(self) -> bool:
        raise TypeError('an Ambiguity can be "unknown", so it is neither true nor false: test its .verdict')


@final
class Comparison(ReportedResult):
    """Whether two grammars accept the same texts, from `Grammar.equiv`. It prints as a report.

    Attributes:
        verdict: "equivalent" always rests on a proof.
        text: A text that only one of the grammars accepts, if one was found.
        terminals: The names of that text's terminals.
        accepted_by: The grammar that accepts it. "left" is the one that `equiv` was called on.
        proof: The method that has proven the grammars equivalent.
    """

    _SUMMARY = ("verdict", "text", "accepted_by", "proof")

    verdict: Literal["equivalent", "different", "unknown"]
    text: str | None
    terminals: tuple[str, ...] | None
    accepted_by: Literal["left", "right"] | None
    proof: str | None

    @classmethod
    def _of(cls, data: ComparisonData) -> Comparison:
        return cls._with(
            verdict=data["verdict"],
            text=data["text"],
            terminals=terminals_of(data["sentence"]),
            accepted_by=data["accepted_by"],
            proof=data["proof"],
            _report=data["report"],
        )

    def __bool__(self) -> bool:
        raise TypeError('a Comparison can be "unknown", so it is neither true nor false: test its .verdict')


@final
class Report(ReportedResult):
    """The faults and the properties of a grammar, from `Grammar.check`. It prints as a report.

    Attributes:
        classes: Whether the rules are in each of the classes "ll1", "lr0", "slr1", "lalr1" and "lr1".
        forms: The normal forms that the grammar has, such as "cnf" or "no-unit".
        nullable: The variables that derive the empty sentence.
        first: For each variable, the terminals that can begin it.
        follow: For each variable, the terminals that can follow it, with "$" for the end of the input.
        findings: A message, with its place, for each fault such as a useless variable.
    """

    _SUMMARY = ("classes", "forms")

    classes: dict[str, bool]
    forms: list[str]
    nullable: list[str]
    first: dict[str, list[str]]
    follow: dict[str, list[str]]
    findings: list[str]

    @classmethod
    def _of(cls, data: CheckData) -> Report:
        facts = json.loads(data["json"])
        return cls._with(
            classes=facts["classes"],
            forms=facts["forms"],
            nullable=facts["nullable"],
            first=facts["first"],
            follow=facts["follow"],
            findings=data["findings"],
            _report=data["report"],
        )


@final
class Recovered(Result):
    """The tree of a text that may have errors, from `Grammar.recover`.

    Attributes:
        tree: The first tree of the mended text. Its spans refer to the text as it was given.
        errors: The errors in the order of the text, each with its `mend`.
    """

    _SUMMARY = ("tree", "errors")

    tree: Tree
    errors: list[ParseError]


@final
class Sentence(Result):
    """A generated sentence. As a string it is its text or, if it has none, its terminals.

    Attributes:
        text: A text that the grammar accepts. It is None if there is none, as when a token can never win.
        terminals: The names of the terminals.
    """

    _SUMMARY = ("text", "terminals")

    text: str | None
    terminals: tuple[str, ...]

    @classmethod
    def _of(cls, data: SentenceData) -> Sentence:
        return cls._with(text=data["text"], terminals=tuple(data["terminals"]))

    def __hash__(self) -> int:
        return hash(self.terminals)

    def __str__(self) -> str:
        return " ".join(self.terminals) if self.text is None else self.text


def terminals_of(sentence: list[str] | None) -> tuple[str, ...] | None:
    return None if sentence is None else tuple(sentence)
