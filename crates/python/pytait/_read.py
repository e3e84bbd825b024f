"""Graphs from files."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from contextlib import nullcontext
from typing import IO, TYPE_CHECKING, Any

from . import _native
from ._graph import Graph, labelled
from ._limits import Limits, start
from ._progress import Bar, showing

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: Only so many graphs of a file have their notes raised as warnings.
_MOST_NOTED = 3


def read(
    path: str | os.PathLike[str] | IO[bytes],
    *,
    format: str | None = None,
    **limits: Unpack[Limits],
) -> Iterator[Graph]:
    """The graphs of a file, or of an open binary file such as a pipe, read as they are asked for.

    It takes every format that the command does, through gzip too. The format is recognised from
    the content, unless `format` names it. What a reading leaves out is told in a warning.

    >>> import io
    >>> [len(found) for found in read(io.BytesIO(b"C~\\nIheA@GUAo\\n"))]
    [4, 10]
    """
    if isinstance(path, (str, bytes, os.PathLike)):
        # A missing file is reported at once, though the file is opened only with the first graph.
        os.stat(path)
        source: Any = os.fsdecode(path)
    else:
        source = getattr(path, "buffer", path)
        if not hasattr(source, "read") or hasattr(source, "encoding"):
            raise ValueError("expected a path, or a file that is open for reading bytes")
    if format is not None and format not in _native.formats():
        raise ValueError(f"format={format!r}: the names are {', '.join(_native.formats())}")
    return _graphs(source, format, *start(limits))


def _graphs(
    source: str | IO[bytes], format: str | None, limits: _native.Limits, bar: Bar | None
) -> Iterator[Graph]:
    with open(source, "rb") if isinstance(source, str) else nullcontext(source) as file:
        name = str(getattr(file, "name", "input")).encode(errors="backslashreplace").decode()
        # Unlike `read`, `read1` returns what a pipe has, and does not wait for more.
        reader = _native.Reader(name, getattr(file, "read1", file.read), format)
        noted = 0
        with showing(bar):
            for native, labels, notes in reader:
                limits.check()
                if bar:
                    bar.add(1, "graphs")
                noted += bool(notes)
                for note in notes if noted <= _MOST_NOTED else ():
                    warnings.warn(note, stacklevel=2)
                yield labelled(native, labels)
