"""The results of the calls on a grammar. Each is plain data, and prints as the command's report."""

import json
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from ._errors import ParseError
from ._tree import Tree

if TYPE_CHECKING:
    from ._native import AmbiguityData, CheckData, ComparisonData, SentenceData


@dataclass(frozen=True, kw_only=True)
class Ambiguity:
    """Whether some input has two trees, from `Grammar.ambiguity`.

    Attributes:
        verdict: "unambiguous" always rests on a proof.
        text: An input that has two trees, if one was found.
        sentence: The names of that input's terminals.
        trees: Two trees of that sentence.
        cause: The kind of ambiguity, such as "dangling-attachment".
        proof: The method that has proven the grammar unambiguous, such as "LALR(1)".
    """

    verdict: Literal["ambiguous", "unambiguous", "unknown"]
    text: str | None
    sentence: list[str] | None = field(repr=False)
    trees: list[Tree] = field(repr=False)
    cause: str | None
    proof: str | None
    _report: str = field(repr=False)

    @classmethod
    def _of(cls, data: "AmbiguityData") -> "Ambiguity":
        return cls(
            verdict=data["verdict"],
            text=data["sample"] or data["text"],
            sentence=data["sentence"],
            trees=[Tree._of(nodes, data["text"] or "") for nodes in data["trees"]],
            cause=data["cause"],
            proof=data["proof"],
            _report=data["report"],
        )

    def __bool__(self) -> bool:
        raise TypeError('an Ambiguity can be "unknown", so it is neither true nor false: test its .verdict')

    def __str__(self) -> str:
        return self._report.rstrip("\n")


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """Whether two grammars accept the same texts, from `Grammar.equiv`.

    Attributes:
        verdict: "equivalent" always rests on a proof.
        text: A text that only one of the grammars accepts, if one was found.
        sentence: The names of that text's terminals.
        accepted_by: The grammar that accepts it. "left" is the one that `equiv` was called on.
        proof: The method that has proven the grammars equivalent.
        steps: The proof in full, if it was asked for. Each step is a claim, with its argument below it.
    """

    verdict: Literal["equivalent", "different", "unknown"]
    text: str | None
    sentence: list[str] | None = field(repr=False)
    accepted_by: Literal["left", "right"] | None
    proof: str | None
    steps: list[str] = field(repr=False)
    _report: str = field(repr=False)

    @classmethod
    def _of(cls, data: "ComparisonData") -> "Comparison":
        return cls(
            verdict=data["verdict"],
            text=data["text"],
            sentence=data["sentence"],
            accepted_by=data["accepted_by"],
            proof=data["proof"],
            steps=data["steps"],
            _report=data["report"],
        )

    def __bool__(self) -> bool:
        raise TypeError('a Comparison can be "unknown", so it is neither true nor false: test its .verdict')

    def __str__(self) -> str:
        return self._report.rstrip("\n")


@dataclass(frozen=True, kw_only=True)
class Report:
    """The faults and the properties of a grammar, from `Grammar.check`.

    Attributes:
        classes: Whether the rules are in each of the classes "ll1", "lr0", "slr1", "lalr1" and "lr1".
        forms: The normal forms that the grammar has, such as "cnf" or "no-unit".
        nullable: The variables that derive the empty sentence.
        first: For each variable, the terminals that can begin it.
        follow: For each variable, the terminals that can follow it, with "$" for the end of the input.
        findings: A message, with its place, for each fault such as a useless variable.
    """

    classes: dict[str, bool]
    forms: list[str]
    nullable: list[str] = field(repr=False)
    first: dict[str, list[str]] = field(repr=False)
    follow: dict[str, list[str]] = field(repr=False)
    findings: list[str] = field(repr=False)
    _report: str = field(repr=False)

    @classmethod
    def _of(cls, data: "CheckData") -> "Report":
        facts = json.loads(data["json"])
        return cls(
            classes=facts["classes"],
            forms=facts["forms"],
            nullable=facts["nullable"],
            first=facts["first"],
            follow=facts["follow"],
            findings=data["findings"],
            _report=data["report"],
        )

    def __str__(self) -> str:
        return self._report.rstrip("\n")


@dataclass(frozen=True, kw_only=True)
class Recovered:
    """The tree of an input that may have errors, from `Grammar.recover`.

    Attributes:
        tree: The first tree of the mended input. Its spans refer to the input as it was given.
        errors: The errors in the order of the input, each with its `mend`.
    """

    tree: Tree
    errors: list[ParseError]


@dataclass(frozen=True, kw_only=True)
class Sentence:
    """A generated sentence. As a string it is its text or, if it has none, its terminals.

    Attributes:
        text: A text that the grammar accepts. It is None if there is none, as when a token can never win.
        terminals: The names of the terminals.
    """

    text: str | None
    terminals: tuple[str, ...]

    @classmethod
    def _of(cls, data: "SentenceData") -> "Sentence":
        return cls(text=data["text"], terminals=tuple(data["terminals"]))

    def __str__(self) -> str:
        return " ".join(self.terminals) if self.text is None else self.text
