"""A grammar, and all that can be asked of one."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from . import _native, _nltk
from ._errors import GrammarError, ParseError, from_native, warn
from ._forest import Forest
from ._limits import Limits, check_whole_numbers
from ._results import Ambiguity, Comparison, Recovered, Report, Sentence
from ._tree import Source, Tree

if TYPE_CHECKING:
    from ._native import NativeGrammar, NativeParser, NativeSentences, ReadingArguments

_DEFAULT_LIMITS = Limits()


class Grammar:
    """A context-free grammar, taken as it is written: with left recursion, empty rules and ambiguity.

    A grammar never changes, and threads can share one. It prepares its parser once, for the first input.

    Args:
        text: The grammar, in a textbook's notation, in NLTK's, or in any other format that gramlab reads.
        format: The format, such as "text", "antlr", "bison" or "lark". By default it is guessed.
        start: The start symbol, in place of the grammar's own.
        notation: How a text grammar tells symbols apart: "compact", "spaced" or "quoted".
        lexer: How a text is tokenized: "words", "exact", "contextual", "dynamic" or "chars".
        epsilon: A further symbol that stands for the empty sentence.
        separator: A further symbol that separates alternatives.
        precedence: Whether declarations of precedence are honoured.
        limits: What each call may spend, also on the grammars that are made from this one.

    Raises:
        GrammarError: The grammar cannot be read. One that only looks mistaken gives a `GrammarWarning`.
    """

    _native: NativeGrammar
    _limits: Limits
    _prepared: NativeParser | None = None

    def __init__(
        self,
        text: str,
        /,
        *,
        format: str | None = None,
        start: str | None = None,
        notation: str | None = None,
        lexer: str | None = None,
        epsilon: str | None = None,
        separator: str | None = None,
        precedence: bool = True,
        limits: Limits = _DEFAULT_LIMITS,
    ) -> None:
        if not isinstance(text, str):
            raise TypeError(
                f"expected the text of a grammar, not {type(text).__name__}; "
                "Grammar.load takes a path, and Grammar.from_nltk a grammar of NLTK"
            )
        arguments: ReadingArguments = {
            "format": format,
            "start": start,
            "notation": notation,
            "lexer": lexer,
            "epsilon": epsilon,
            "separator": separator,
            "precedence": precedence,
        }
        self._native = _native.read(text, arguments, _require_limits(limits))
        self._limits = limits
        warn(self._native.warnings)

    @classmethod
    def load(
        cls,
        path: str | os.PathLike[str],
        *,
        scanner: str | os.PathLike[str] | None = None,
        import_paths: Iterable[str | os.PathLike[str]] = (),
        format: str | None = None,
        start: str | None = None,
        notation: str | None = None,
        lexer: str | None = None,
        epsilon: str | None = None,
        separator: str | None = None,
        precedence: bool = True,
        limits: Limits = _DEFAULT_LIMITS,
    ) -> Grammar:
        """Read a grammar file, in any format and encoding. Arguments not named here are those of `Grammar`.

        Args:
            path: The file. Its imports are looked for beside it.
            scanner: The Flex file that defines the tokens of a Bison grammar.
            import_paths: Further folders in which imports are looked for.

        Raises:
            FileNotFoundError: There is no such file.
            GrammarError: The grammar cannot be read.
        """
        # For a missing file, Python's own exception is the one that callers catch.
        os.stat(path)
        if isinstance(import_paths, str | os.PathLike):
            import_paths = [import_paths]
        arguments: ReadingArguments = {
            "format": format,
            "start": start,
            "notation": notation,
            "lexer": lexer,
            "epsilon": epsilon,
            "separator": separator,
            "precedence": precedence,
        }
        native = _native.load(path, scanner, list(import_paths), arguments, _require_limits(limits))
        return cls._of(native, limits)

    @classmethod
    def from_nltk(cls, grammar: Any, /, *, limits: Limits = _DEFAULT_LIMITS) -> Grammar:
        """Convert an `nltk.CFG`, or an `nltk.PCFG` with its probabilities."""
        rules = _nltk.rules_of(grammar)
        return cls._of(_native.build(grammar.start().symbol(), rules, _require_limits(limits)), limits)

    def to_nltk(self) -> Any:
        """Return the rules as an `nltk.CFG`, or as an `nltk.PCFG` if they have probabilities.

        NLTK has no lexer, so a terminal is its name there.

        Raises:
            GrammarError: The grammar declares precedence, which NLTK cannot express.
        """
        if self._native.has_precedence():
            error = GrammarError("NLTK has no precedence; grammar.transform() turns it into plain rules")
            error.message = str(error)
            raise error
        return _nltk.grammar_of(self.start, self._native.rules())

    @property
    def start(self) -> str:
        """The name of the start symbol."""
        return self._native.start()

    @property
    def variables(self) -> list[str]:
        """The names of the variables. An EBNF operator is a variable too, such as `term*`."""
        return self._native.variables()

    @property
    def terminals(self) -> list[str]:
        """The names of the terminals: the text of each literal, and the name of each token."""
        return self._native.terminals()

    def parse(self, input: str | Iterable[str], /) -> Forest:
        """Return all the trees of a text, or of a list of the names of terminals.

        Raises:
            ParseError: The input is not in the language.
        """
        return Forest._of(self, _source_of(input))

    def accepts(self, input: str | Iterable[str], /) -> bool:
        """Tell whether a text, or a list of the names of terminals, is in the language."""
        try:
            self._parser().recognize(_source_of(input))
        except ParseError:
            return False
        return True

    def count(self, input: str | Iterable[str], /) -> int | float:
        """Return the exact number of an input's trees: an `int`, which may be 0, or `math.inf`."""
        if isinstance(input, str):
            return self._parser().count(input)
        try:
            return self._parser().parse(_source_of(input)).count()
        except ParseError:
            return 0

    def recover(self, text: str, /) -> Recovered:
        """Parse a text, and go on after errors. Return them all, with a tree of the mended text."""
        if not isinstance(text, str):
            raise TypeError(f"recover takes a text, not {type(text).__name__}; join a list with spaces")
        data = self._parser().recover(text)
        errors = [from_native(error) for error in data["errors"]]
        return Recovered._with(
            tree=Tree._of(data["tree"], text),
            errors=[error for error in errors if isinstance(error, ParseError)],
        )

    def ambiguity(self, *, timeout: float | None = None, max_length: int | None = None) -> Ambiguity:
        """Look for a shortest input with two trees, and for a proof that there is none.

        The verdict is "unknown" if neither is found within `timeout` seconds and `max_length` terminals.
        """
        check_whole_numbers(max_length=max_length)
        return Ambiguity._of(self._native.ambiguity(max_length, self._limits_with(timeout)))

    def equiv(
        self,
        other: Grammar,
        /,
        *,
        steps: bool = False,
        timeout: float | None = None,
        max_length: int | None = None,
    ) -> Comparison:
        """Look for a text that only one of two grammars accepts, and for a proof that there is none.

        The verdict is "unknown" if neither is found within `timeout` seconds and `max_length` terminals.
        With `steps`, the result prints its proof in full.
        """
        check_whole_numbers(max_length=max_length)
        right = require_grammar(other)._native
        return Comparison._of(self._native.compare(right, steps, max_length, self._limits_with(timeout)))

    def disambiguate(self, *, partial: bool = False, timeout: float | None = None) -> Grammar:
        """Return a grammar of the same language that is proven unambiguous.

        With `partial`, repair what can be repaired, and give a warning for each ambiguity that remains.

        Raises:
            Error: No repair was found.
            LimitError: A limit has cut the repairs or the proofs short.
        """
        return self._of(self._native.disambiguate(partial, self._limits_with(timeout)), self._limits)

    def transform(self, *passes: str, drop_empty: bool = False) -> Grammar:
        """Run passes in order. The result accepts the same texts, but not "" if `drop_empty` is set.

        The passes are "epsilon", "unit", "useless", "mixed", "long", "cnf", "gnf", "left-recursion",
        "left-factor" and "ll1". Even without any, precedence and EBNF operators become plain rules.
        """
        return self._of(self._native.transform(passes, drop_empty, self._limits), self._limits)

    def cnf(self, *, drop_empty: bool = False) -> Grammar:
        """Return the grammar in Chomsky normal form."""
        return self.transform("cnf", drop_empty=drop_empty)

    def simplify(self, *, drop_empty: bool = False) -> Grammar:
        """Return the grammar without empty rules, unit rules and useless variables."""
        return self._of(self._native.simplify(drop_empty, self._limits), self._limits)

    def check(self) -> Report:
        """Look for faults, and work out FIRST, FOLLOW, and the LL and LR classes."""
        return Report._of(self._native.check(self._limits))

    def convert(self, format: str) -> str:
        """Write the grammar in a format such as "json", "lark" or "bison". What is lost gives a warning."""
        written = self._native.write(format, self._limits)
        warn(written["warnings"])
        return written["text"]

    def generate(self, *, max_length: int | None = None) -> Iterator[Sentence]:
        """Yield every sentence of up to `max_length` terminals once, the shortest first."""
        check_whole_numbers(max_length=max_length)
        return _iterate(self._native.sentences(max_length, self._untimed_limits()))

    def generate_random(
        self, *, length: int | None = None, max_length: int | None = None, seed: int = 0
    ) -> Iterator[Sentence]:
        """Yield random sentences without end. In one release, the same seed gives the same sentences.

        They have varied, natural shapes, and up to `max_length` terminals. Given `length`, they all have
        just so many, and each tree is equally likely.

        Raises:
            Error: There is no such sentence.
        """
        check_whole_numbers(length=length, max_length=max_length, seed=seed)
        if length is None:
            return _iterate(self._native.varied_sentences(max_length, seed, self._untimed_limits()))
        if max_length is not None:
            raise ValueError("give length or max_length, but not both")
        return _iterate(self._native.random_sentences(length, seed, self._untimed_limits()))

    def generate_cover(self, *, seed: int = 0) -> list[Sentence]:
        """Return a few short sentences that together use every rule. One that is left out gives a warning."""
        check_whole_numbers(seed=seed)
        cover = self._native.cover(seed, self._limits)
        warn(cover["warnings"])
        return [Sentence._of(sentence) for sentence in cover["sentences"]]

    def __eq__(self, other: object) -> bool:
        """Grammars are equal if they are written alike. `equiv` compares their languages."""
        if not isinstance(other, Grammar):
            return NotImplemented
        return self is other or self._native.save() == other._native.save()

    def __hash__(self) -> int:
        return hash((self.start, self._native.rule_count()))

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        count = self._native.rule_count()
        return f"<Grammar {self.start} of {count} {'rule' if count == 1 else 'rules'}>"

    def __getstate__(self) -> dict[str, Any]:
        return {"grammar": self._native.save(), "limits": self._limits}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._limits = state["limits"]
        self._native = _native.restore(state["grammar"], self._untimed_limits())

    @classmethod
    def _of(cls, native: NativeGrammar, limits: Limits) -> Grammar:
        grammar = cls.__new__(cls)
        grammar._native = native
        grammar._limits = limits
        warn(native.warnings)
        return grammar

    def _parser(self) -> NativeParser:
        # Threads that come here together may each prepare one. A lock would outlive a fork.
        if self._prepared is None:
            self._prepared = self._native.parser(self._limits)
            warn(self._prepared.warnings())
        return self._prepared

    def _limits_with(self, timeout: float | None) -> Limits:
        return self._limits if timeout is None else dataclasses.replace(self._limits, timeout=timeout)

    def _untimed_limits(self) -> Limits:
        """Return the limits for an iterator, whose clock would run on while its caller does other work."""
        return dataclasses.replace(self._limits, timeout=None)


def require_grammar(value: object) -> Grammar:
    if not isinstance(value, Grammar):
        raise TypeError(f"expected a gramlab.Grammar, not {type(value).__name__}")
    return value


def _require_limits(value: object) -> Limits:
    if not isinstance(value, Limits):
        raise TypeError(f"limits must be a gramlab.Limits, not {type(value).__name__}")
    return value


def _source_of(input: str | Iterable[str]) -> Source:
    if isinstance(input, str):
        return input
    if isinstance(input, bytes | bytearray):
        raise TypeError("expected a text or a list of names, not bytes; decode them first")
    return tuple(input)


def _iterate(sentences: NativeSentences) -> Iterator[Sentence]:
    while (data := sentences.next_sentence()) is not None:
        yield Sentence._of(data)
