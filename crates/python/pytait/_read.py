"""Graphs from files."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from typing import IO, Any, cast

from . import _native
from ._graph import Graph, labelled

#: Only so many graphs of a file have their notes raised as warnings.
_MOST_NOTED = 3


def read(path: str | os.PathLike[str] | IO[bytes], *, format: str | None = None) -> Iterator[Graph]:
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
        return _read_path(path, format)
    file = getattr(path, "buffer", path)
    if not hasattr(file, "read") or hasattr(file, "encoding"):
        raise ValueError("expected a path, or a file that is open for reading bytes")
    return _read_file(str(getattr(file, "name", "input")), cast("IO[bytes]", file), format)


def _read_path(path: Any, format: str | None) -> Iterator[Graph]:
    with open(path, "rb") as file:
        yield from _read_file(os.fsdecode(path), file, format)


def _read_file(name: str, file: IO[bytes], format: str | None) -> Iterator[Graph]:
    name = name.encode(errors="backslashreplace").decode()
    noted = 0
    # Unlike `read`, `read1` returns what a pipe has, and does not wait for more.
    for native, labels, notes in _native.Reader(name, getattr(file, "read1", file.read), format):
        noted += bool(notes)
        for note in notes if noted <= _MOST_NOTED else ():
            warnings.warn(note, stacklevel=2)
        yield labelled(native, labels)
