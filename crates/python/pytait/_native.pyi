from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, final

from typing_extensions import Self

__all__ = [
    "VERSION",
    "Graph",
    "Limits",
    "Listing",
    "Page",
    "Question",
    "Reader",
    "count",
    "draw",
    "find",
    "formats",
    "invariant",
    "invariants",
    "run_command",
    "sample",
]

VERSION: str

@final
class Graph:
    def __new__(cls, labels: Sequence[object], pairs: Sequence[tuple[int, int]]) -> Self: ...
    @staticmethod
    def named(name: str) -> Graph: ...
    @staticmethod
    def from_text(text: bytes) -> Graph: ...
    @property
    def order(self) -> int: ...
    @property
    def pairs(self) -> list[tuple[int, int]]: ...
    @property
    def has_parallel_edges(self) -> bool: ...
    def graph6(self) -> str: ...
    def sparse6(self) -> str: ...

@final
class Limits:
    def __new__(
        cls,
        threads: int | None = None,
        timeout: float | None = None,
        memory: int | str | None = None,
        on_progress: Callable[[float | None, str | None], None] | None = None,
    ) -> Self: ...
    def check(self) -> None: ...

@final
class Question:
    def __new__(
        cls,
        graph: Graph,
        kind: str,
        require: Sequence[tuple[int, int] | int],
        forbid: Sequence[tuple[int, int] | int],
        ends: Sequence[int],
    ) -> Self: ...

@final
class Page:
    def __iter__(self) -> Self: ...
    def __next__(self) -> list[int]: ...
    def __len__(self) -> int: ...

@final
class Listing:
    def __new__(cls, asked: Question, limits: Limits) -> Self: ...
    def next_page(self) -> Page: ...

@final
class Reader:
    def __new__(
        cls, name: str, read: Callable[[int], bytes], format: str | None, conjugated: bool
    ) -> Self: ...
    def __iter__(self) -> Self: ...
    def __next__(self) -> tuple[Graph, list[int | str] | None, list[tuple[int, str]]]: ...

def formats() -> list[str]: ...
def count(asked: Question, limits: Limits) -> int: ...
def find(asked: Question, limits: Limits) -> Page: ...
def sample(asked: Question, draws: int, seed: int, limits: Limits) -> Page: ...
def invariant(graph: Graph, name: str, limits: Limits) -> bool | int | Fraction | None: ...
def invariants(
    graphs: Iterable[object],
    to_sparse6: Callable[[int, Any], str],
    names: Sequence[str],
    limits: Limits,
) -> list[dict[str, bool | int | Fraction | None]]: ...
def draw(
    graph: Graph, labels: Sequence[str], kind: str, numbers: Sequence[int], limits: Limits
) -> str: ...
def run_command(arguments: Sequence[str]) -> None: ...
