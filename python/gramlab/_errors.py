"""The exceptions and the warnings."""

from __future__ import annotations

import inspect
import os
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._native import FailureData


class Error(Exception):
    """A failure of gramlab. As a string, it shows the place, the cause and the way out.

    Attributes:
        message: What is wrong, in one line.
        file: The name of the file that the error lies in. It is None if the error has no place.
        line: The line of the place, counted from 1.
        column: The column of the place, in characters and counted from 1.
    """

    message: str = ""
    file: str | None = None
    line: int | None = None
    column: int | None = None


class GrammarError(Error, ValueError):
    """A grammar cannot be read, or lacks what the call needs."""


class ParseError(Error, ValueError):
    """An input is not in the language. The line and column of a list are those of its names, joined by spaces.

    Attributes:
        position: The index into the text or the list at which the input goes wrong.
        expected: The names of the terminals that could have come there.
        mend: The change with which `Grammar.recover` went on. Otherwise it is None.
    """

    line: int = 1
    column: int = 1
    position: int = 0
    expected: tuple[str, ...] = ()
    mend: str | None = None


class LimitError(Error):
    """The work needs more than its `Limits` allow."""


class GrammarWarning(UserWarning):
    """A grammar looks mistaken, or a result has lost something."""


_CLASSES = {cls.__name__: cls for cls in (Error, GrammarError, ParseError, LimitError)}


def from_native(data: FailureData) -> Error:
    """Make the exception for a failure of the engine. The native module calls this."""
    # Python puts the name of the class where the engine has this word.
    error = _CLASSES[data["class_name"]](data["report"].removeprefix("error: "))
    error.message = data["message"]
    error.file = data["file"]
    error.line = data["line"]
    error.column = data["column"]
    if isinstance(error, ParseError):
        error.position = data["position"] or 0
        error.expected = tuple(data["expected"])
        error.mend = data["mend"]
    return error


def warn(reports: Iterable[str]) -> None:
    """Issue warnings of the engine, as if from the line that has called into this package."""
    for report in reports:
        warnings.warn(report.removeprefix("warning: "), GrammarWarning, stacklevel=_frames_in_package())


def _frames_in_package() -> int:
    """Count the innermost calls that lie in this package, this one included."""
    folder = os.path.dirname(__file__)
    count = 0
    frame = inspect.currentframe()
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == folder:
        count += 1
        frame = frame.f_back
    return count
