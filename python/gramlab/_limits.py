"""What one call may spend, and the check of the numbers that a call takes."""

from __future__ import annotations

import operator
import sys
from dataclasses import dataclass

_DEFAULT_MAX_MEMORY = min(2 << 30, sys.maxsize)
# Under a `ulimit`, one of this many parts of the memory is for the engine. A list that doubles needs three
# times its size for a moment, and the interpreter and the threads' stacks need room too.
_PARTS_OF_ULIMIT = 5


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What each call on a grammar may spend before it raises `LimitError`. None stands for the default.

    Attributes:
        timeout: Seconds for one call. By default a search has ten, and other work has no limit. An iterator
            of generated sentences and a fuzz test never have one.
        max_memory: Bytes for charts, tables and trees. The default is 2 GiB, or a fifth of a `ulimit`.
        max_size: Symbols in a grammar that is read or transformed. The default is 2,000,000.
        max_nesting: How deep groups and operators may nest in a rule. The default is 250.
        max_digits: Decimal digits of a count. The default is 1,000,000.
        max_backtracking: How often a token's regex may backtrack in one match. The default is 1,000,000.
    """

    timeout: float | None = None
    max_memory: int | None = None
    max_size: int | None = None
    max_nesting: int | None = None
    max_digits: int | None = None
    max_backtracking: int | None = None

    def __post_init__(self) -> None:
        # The comparison is written this way round so that it refuses NaN too.
        if self.timeout is not None and not self.timeout >= 0:
            raise ValueError(f"timeout must be 0 or more, not {self.timeout!r}")
        check_whole_numbers(
            max_memory=self.max_memory,
            max_size=self.max_size,
            max_nesting=self.max_nesting,
            max_digits=self.max_digits,
            max_backtracking=self.max_backtracking,
        )

    @property
    def _memory_in_force(self) -> int:
        """The limit on memory in this process, for the native module. An allocation that fails would abort."""
        if self.max_memory is not None:
            return self.max_memory
        return min([_DEFAULT_MAX_MEMORY, *(limit // _PARTS_OF_ULIMIT for limit in _memory_ulimits())])


def _memory_ulimits() -> list[int]:
    if sys.platform == "win32":
        return []
    import resource

    soft_limits = [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    return [limit for limit in soft_limits if limit != resource.RLIM_INFINITY]


def check_whole_numbers(**arguments: int | None) -> None:
    """Raise an error that names the first argument which is neither None nor a number that the engine takes."""
    for name, value in arguments.items():
        if value is None:
            continue
        if not hasattr(value, "__index__"):
            raise TypeError(f"{name} must be an int, not {type(value).__name__}")
        if not 0 <= operator.index(value) <= sys.maxsize:
            raise ValueError(f"{name} must be from 0 to sys.maxsize, not {value}")
