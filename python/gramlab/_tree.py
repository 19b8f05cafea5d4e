"""A parse tree, as a view of flat arrays.

The arrays have the nodes in preorder, so a subtree is a slice of them. Comparing, pickling, converting and
freeing a tree are therefore loops, and no depth of nesting reaches Python's limit on recursion.
"""

from __future__ import annotations

import math
import reprlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, final

from . import _native
from ._nltk import import_nltk

if TYPE_CHECKING:
    from ._native import DrawnNode, TreeData

# An input is a text, or the names of terminals.
Source = str | tuple[str, ...]

# The letters in `TreeData["kinds"]`.
_VARIABLE = "v"
_INSERTED = "i"


@final
class Tree:
    """A node of a parse tree, with all that lies below it. A leaf is a tree too, of one terminal.

    Trees come from a `Forest`, and never change. They draw themselves as text under `print`, and as a
    picture in a notebook. An EBNF operator such as `x*` has no node: what it matched are its rule's children.
    """

    __slots__ = ("_index", "_nodes", "_source")

    _nodes: TreeData
    _source: Source
    _index: int

    def __init__(self) -> None:
        raise TypeError("a Tree comes from Grammar.parse, as in grammar.parse(text).first()")

    @classmethod
    def _of(cls, nodes: TreeData, source: Source, index: int = 0) -> Tree:
        tree = cls.__new__(cls)
        tree._nodes = nodes
        tree._source = source
        tree._index = index
        return tree

    @property
    def name(self) -> str:
        """The name of the variable or the terminal."""
        return self._nodes["names"][self._nodes["name_numbers"][self._index]]

    @property
    def children(self) -> list[Tree]:
        """The subtrees from left to right, leaves included."""
        children = []
        index = self._index + 1
        end = self._end
        while index < end:
            child = Tree._of(self._nodes, self._source, index)
            children.append(child)
            index = child._end
        return children

    @property
    def span(self) -> tuple[int, int]:
        """The start and the end in the input, as for a slice. They count characters, or items of a list."""
        return self._nodes["starts"][self._index], self._nodes["ends"][self._index]

    @property
    def text(self) -> str:
        """The part of the input that the tree covers. The items of a list are joined by spaces."""
        start, end = self.span
        covered = self._source[start:end]
        return covered if isinstance(covered, str) else " ".join(covered)

    @property
    def is_terminal(self) -> bool:
        """Whether this is a terminal. A variable with an empty rule has no children either."""
        return self._nodes["kinds"][self._index] != _VARIABLE

    @property
    def is_inserted(self) -> bool:
        """Whether this is a terminal that `Grammar.recover` has put in. Its text is empty."""
        return self._nodes["kinds"][self._index] == _INSERTED

    @property
    def log_probability(self) -> float:
        """The natural logarithm of the product of its rules' probabilities. A rule without one has 1."""
        return math.fsum(self._nodes["log_probabilities"][self._index : self._end])

    def walk(self) -> Iterator[Tree]:
        """Yield this node and all below it, each before its children. No tree is too deep for this."""
        for index in range(self._index, self._end):
            yield Tree._of(self._nodes, self._source, index)

    def to_nltk(self) -> Any:
        """Return the tree as an `nltk.Tree`. A leaf becomes its text or, if that is empty, its name."""
        nltk = import_nltk()
        # Going backwards, the children of a node are finished before it, and the first is on top.
        finished: list[Any] = []
        for node in reversed(list(self.walk())):
            if node.is_terminal:
                finished.append(node.text or node.name)
            else:
                children = [finished.pop() for _ in node.children]
                finished.append(nltk.Tree(node.name, children))
        return finished.pop()

    def __eq__(self, other: object) -> bool:
        """Trees are equal if they have the same shape and the same names, and their leaves the same text."""
        if not isinstance(other, Tree):
            return NotImplemented
        if self._end - self._index != other._end - other._index:
            return False
        return all(
            ours._describe() == theirs._describe()
            for ours, theirs in zip(self.walk(), other.walk(), strict=True)
        )

    def __hash__(self) -> int:
        return hash(tuple(node.name for node in self.walk()))

    def __repr__(self) -> str:
        return f"<Tree {self.name} {reprlib.repr(self.text)}>"

    def __str__(self) -> str:
        return self._draw(as_svg=False).rstrip("\n")

    def _repr_svg_(self) -> str:
        """Return the tree as an SVG picture. A notebook calls this."""
        return self._draw(as_svg=True)

    def __getstate__(self) -> dict[str, Any]:
        # The subtrees of one tree share their arrays, and so they do in one pickle.
        return {"nodes": self._nodes, "source": self._source, "index": self._index}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._nodes = state["nodes"]
        self._source = state["source"]
        self._index = state["index"]

    @property
    def _end(self) -> int:
        """The index of the first node after this subtree."""
        return self._index + 1 + self._nodes["descendants"][self._index]

    def _draw(self, *, as_svg: bool) -> str:
        return _native.draw([node._describe() for node in self.walk()], as_svg)

    def _describe(self) -> DrawnNode:
        """Return what a reader sees of this node alone."""
        return {
            "name": self.name,
            "text": self.text if self.is_terminal else None,
            "is_inserted": self.is_inserted,
            "descendants": self._nodes["descendants"][self._index],
        }
