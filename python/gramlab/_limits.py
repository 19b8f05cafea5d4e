"""What one call may spend."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What each call on a grammar may spend before it raises `LimitError`. None stands for the default.

    Attributes:
        timeout: Seconds for one call. By default a search has ten, and other work has no limit. An iterator
            of generated sentences never has one.
        max_memory: Bytes for charts, tables and trees. The default is 2 GiB.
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
        for name, value in vars(self).items():
            # The comparison is written this way round so that it refuses NaN too.
            if value is not None and not value >= 0:
                raise ValueError(f"{name} must be 0 or more, not {value!r}")
