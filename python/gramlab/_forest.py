"""All the trees of one input."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, final

from ._tree import Source, Tree

if TYPE_CHECKING:
    from ._grammar import Grammar
    from ._native import NativeForest


@final
class Forest:
    """All the trees of one input, from `Grammar.parse`. There is at least one, and there may be no end.

    A tree is built only when iteration reaches it, and `best` neither counts nor builds the others.
    A pickled forest is its grammar and its input, and is parsed again when it is next used.
    """

    _grammar: Grammar
    _source: Source
    # These are worked out when they are first needed.
    _parsed: NativeForest | None = None
    _total: float | None = None

    def __init__(self) -> None:
        raise TypeError("a Forest comes from Grammar.parse")

    @classmethod
    def _of(cls, grammar: Grammar, source: Source) -> Forest:
        forest = cls.__new__(cls)
        forest._grammar = grammar
        forest._source = source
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
        """The natural logarithm of the sum of all the trees' probabilities.

        Raises:
            GrammarError: The grammar has no probabilities.
        """
        if self._total is None:
            self._total = self._grammar._parser().best(self._source, 0)["total_log_probability"]
        return self._total

    def first(self) -> Tree:
        """Return the first tree, which takes the earliest rules and groups to the left."""
        return next(iter(self))

    def best(self) -> Tree:
        """Return the most probable tree.

        Raises:
            GrammarError: The grammar has no probabilities.
        """
        return self.k_best(1)[0]

    def k_best(self, k: int) -> list[Tree]:
        """Return the `k` most probable trees with the best first, or all trees if there are fewer.

        Raises:
            GrammarError: The grammar has no probabilities.
        """
        if k < 0:
            raise ValueError(f"k must be 0 or more, not {k}")
        best = self._grammar._parser().best(self._source, min(k, sys.maxsize))
        self._total = best["total_log_probability"]
        return [Tree._of(nodes, self._source) for nodes in best["trees"]]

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

    def _native(self) -> NativeForest:
        # Ctrl-C cancels the engine's forest for good, and a new one takes its place.
        if self._parsed is None or self._parsed.is_cancelled():
            self._parsed = self._grammar._parser().parse(self._source)
        return self._parsed
