"""All the trees of one input."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, overload

from ._tree import Source, Tree

if TYPE_CHECKING:
    from ._grammar import Grammar
    from ._native import NativeForest


class Forest:
    """All the trees of one input, from `Grammar.parse`. There is at least one, and there may be no end.

    A tree is built only when iteration reaches it, and `best` neither counts nor builds the others.
    A pickled forest is its grammar and its input, and is parsed again when it is next used.
    """

    _grammar: Grammar
    _source: Source
    _parsed: NativeForest | None

    def __init__(self) -> None:
        raise TypeError("a Forest comes from Grammar.parse")

    @classmethod
    def _of(cls, grammar: Grammar, source: Source) -> Forest:
        forest = cls.__new__(cls)
        forest._grammar = grammar
        forest._source = source
        forest._parsed = None
        if grammar._native.has_probabilities():
            # Most likely only the best tree is wanted, and to count all the others takes far longer.
            grammar._parser().recognize(source)
        else:
            forest._parsed = grammar._parser().parse(source)
        return forest

    @property
    def count(self) -> int | float:
        """The exact number of trees: an `int` of any size, or `math.inf`."""
        return self._native().count()

    @property
    def total_log_probability(self) -> float:
        """The natural logarithm of the sum of all the trees' probabilities. It is worked out on each use."""
        return self._grammar._parser().best(self._source, 0)["total_log_probability"]

    def first(self) -> Tree:
        """Return the first tree, which takes the earliest rules and groups to the left."""
        return next(iter(self))

    @overload
    def best(self, k: None = None) -> Tree: ...

    @overload
    def best(self, k: int) -> list[Tree]: ...

    def best(self, k: int | None = None) -> Tree | list[Tree]:
        """Return the most probable tree or, given `k`, a list of up to `k` trees with the best first.

        Raises:
            GrammarError: The grammar has no probabilities.
        """
        if k is not None and k < 0:
            raise ValueError(f"k must be 0 or more, not {k}")
        best = self._grammar._parser().best(self._source, 1 if k is None else min(k, sys.maxsize))
        trees = [Tree._of(nodes, self._source) for nodes in best["trees"]]
        return trees[0] if k is None else trees

    def __iter__(self) -> Iterator[Tree]:
        trees = self._native().trees()
        while (nodes := trees.next_tree()) is not None:
            yield Tree._of(nodes, self._source)

    def __repr__(self) -> str:
        # A notebook asks for this unbidden, so it must not begin to count.
        if self._parsed is None:
            return "<Forest, not yet counted>"
        return f"<Forest of {self._parsed.count_in_words()}>"

    def __getstate__(self) -> dict[str, Any]:
        return {"grammar": self._grammar, "source": self._source}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._grammar = state["grammar"]
        self._source = state["source"]
        self._parsed = None

    def _native(self) -> NativeForest:
        # Ctrl-C cancels the engine's forest for good, and a new one takes its place.
        if self._parsed is None or self._parsed.is_cancelled():
            self._parsed = self._grammar._parser().parse(self._source)
        return self._parsed
