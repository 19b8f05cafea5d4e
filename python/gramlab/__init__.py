"""Parse with any context-free grammar, count its trees exactly, and find and repair ambiguity.

>>> import gramlab
>>> grammar = gramlab.Grammar("E -> E+E | a")
>>> forest = grammar.parse("a+a+a")
>>> forest.count
2
>>> [child.text for child in forest.first().children]
['a+a', '+', 'a']

Long work lets other threads run, and stops on Ctrl-C. Everything but an iterator can be pickled, for
another process of the same release.
"""

from ._errors import Error, GrammarError, GrammarWarning, LimitError, ParseError
from ._forest import Forest
from ._fuzz import FuzzResult, fuzz_parser, fuzz_transform
from ._grammar import Grammar
from ._limits import Limits
from ._native import VERSION as _VERSION
from ._results import Ambiguity, Comparison, Recovered, Report, Sentence
from ._tree import Tree

__version__ = _VERSION

__all__ = [
    "Ambiguity",
    "Comparison",
    "Error",
    "Forest",
    "FuzzResult",
    "Grammar",
    "GrammarError",
    "GrammarWarning",
    "LimitError",
    "Limits",
    "ParseError",
    "Recovered",
    "Report",
    "Sentence",
    "Tree",
    "fuzz_parser",
    "fuzz_transform",
]

# Tracebacks and pickles then name `gramlab.Tree`, so the private modules are free to change.
for _name in __all__:
    globals()[_name].__module__ = __name__
