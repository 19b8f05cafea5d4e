"""What the crate in `src/` exports. Each `TypedDict` is the Rust struct of the same name."""

from array import array
from collections.abc import Callable, Sequence
from os import PathLike
from typing import Literal, TypedDict, final, type_check_only

from ._limits import Limits

__all__ = [
    "VERSION",
    "NativeForest",
    "NativeGrammar",
    "NativeParser",
    "NativeSentences",
    "NativeTrees",
    "build",
    "draw",
    "fuzz_parser",
    "fuzz_transform",
    "load",
    "read",
    "restore",
]

VERSION: str

@type_check_only
class ReadingArguments(TypedDict):
    format: str | None
    start: str | None
    notation: str | None
    lexer: str | None
    epsilon: str | None
    separator: str | None
    precedence: bool

@type_check_only
class SymbolData(TypedDict):
    name: str
    is_terminal: bool

@type_check_only
class RuleData(TypedDict):
    lhs: str
    rhs: list[SymbolData]
    probability: float | None

@type_check_only
class WrittenData(TypedDict):
    text: str
    warnings: list[str]

@type_check_only
class FailureData(TypedDict):
    class_name: str
    report: str
    message: str
    file: str | None
    line: int | None
    column: int | None
    position: int | None
    expected: list[str]
    mend: str | None

@type_check_only
class TreeData(TypedDict):
    names: list[str]
    name_numbers: array[int]
    kinds: str
    descendants: array[int]
    starts: array[int]
    ends: array[int]
    log_probabilities: array[float]

@type_check_only
class DrawnNode(TypedDict):
    name: str
    text: str | None
    is_inserted: bool
    descendants: int

@type_check_only
class BestData(TypedDict):
    trees: list[TreeData]
    total_log_probability: float

@type_check_only
class RecoveryData(TypedDict):
    tree: TreeData
    errors: list[FailureData]

@type_check_only
class AmbiguityData(TypedDict):
    verdict: Literal["ambiguous", "unambiguous", "unknown"]
    report: str
    text: str | None
    sample: str | None
    sentence: list[str] | None
    trees: list[TreeData]
    cause: str | None
    proof: str | None

@type_check_only
class ComparisonData(TypedDict):
    verdict: Literal["equivalent", "different", "unknown"]
    report: str
    text: str | None
    sentence: list[str] | None
    accepted_by: Literal["left", "right"] | None
    proof: str | None

@type_check_only
class CheckData(TypedDict):
    report: str
    json: str
    findings: list[str]

@type_check_only
class SentenceData(TypedDict):
    text: str | None
    terminals: list[str]

@type_check_only
class CoverData(TypedDict):
    sentences: list[SentenceData]
    warnings: list[str]

@type_check_only
class FuzzData(TypedDict):
    report: str
    runs: int
    kind: str | None
    text: str | None
    grammar: NativeGrammar | None
    output: NativeGrammar | None
    sentence: list[str] | None

@final
class NativeGrammar:
    @property
    def warnings(self) -> list[str]: ...
    def start(self) -> str: ...
    def variables(self) -> list[str]: ...
    def terminals(self) -> list[str]: ...
    def rule_count(self) -> int: ...
    def has_precedence(self) -> bool: ...
    def has_probabilities(self) -> bool: ...
    def rules(self) -> list[RuleData]: ...
    def text(self) -> str: ...
    def save(self) -> str: ...
    def write(self, format: str, limits: Limits) -> WrittenData: ...
    def parser(self, limits: Limits) -> NativeParser: ...
    def transform(self, names: Sequence[str], drop_empty: bool, limits: Limits) -> NativeGrammar: ...
    def simplify(self, drop_empty: bool, limits: Limits) -> NativeGrammar: ...
    def disambiguate(self, partial: bool, limits: Limits) -> NativeGrammar: ...
    def ambiguity(self, max_length: int | None, limits: Limits) -> AmbiguityData: ...
    def compare(
        self, other: NativeGrammar, steps: bool, max_length: int | None, limits: Limits
    ) -> ComparisonData: ...
    def check(self, limits: Limits) -> CheckData: ...
    def sentences(self, max_length: int | None, limits: Limits) -> NativeSentences: ...
    def random_sentences(self, length: int, seed: int, limits: Limits) -> NativeSentences: ...
    def varied_sentences(self, max_length: int | None, seed: int, limits: Limits) -> NativeSentences: ...
    def cover(self, seed: int, limits: Limits) -> CoverData: ...

@final
class NativeParser:
    def warnings(self) -> list[str]: ...
    def count(self, text: str) -> int | float: ...
    def parse(self, input: str | Sequence[str]) -> NativeForest: ...
    def recognize(self, input: str | Sequence[str]) -> None: ...
    def best(self, input: str | Sequence[str], most: int) -> BestData: ...
    def recover(self, text: str) -> RecoveryData: ...

@final
class NativeForest:
    def is_cancelled(self) -> bool: ...
    def count(self) -> int | float: ...
    def count_in_words(self) -> str: ...
    def trees(self) -> NativeTrees: ...

@final
class NativeTrees:
    def next_tree(self) -> TreeData | None: ...

@final
class NativeSentences:
    def next_sentence(self) -> SentenceData | None: ...

def read(text: str, arguments: ReadingArguments, limits: Limits) -> NativeGrammar: ...
def load(
    path: str | PathLike[str],
    scanner: str | PathLike[str] | None,
    import_paths: Sequence[str | PathLike[str]],
    arguments: ReadingArguments,
    limits: Limits,
) -> NativeGrammar: ...
def build(start: str, rules: list[RuleData], limits: Limits) -> NativeGrammar: ...
def restore(json: str, limits: Limits) -> NativeGrammar: ...
def draw(nodes: list[DrawnNode], as_svg: bool) -> str: ...
def fuzz_transform(
    function: Callable[[NativeGrammar], NativeGrammar],
    forms: list[str],
    given: list[str],
    drop_empty: bool,
    runs: int,
    seed: int,
) -> FuzzData: ...
def fuzz_parser(
    grammar: NativeGrammar,
    function: Callable[[str], object],
    max_length: int | None,
    runs: int,
    seed: int,
    limits: Limits,
) -> FuzzData: ...
