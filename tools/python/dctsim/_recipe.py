"""What a Design keeps, so that it can be built again anywhere."""

from __future__ import annotations

import os
import struct
from pathlib import Path
from typing import Any, NamedTuple

from . import _native
from ._values import Values


class Recipe(NamedTuple):
    """A design's options, with the content of their files."""

    words: dict[str, list[str]]
    # The name and the content of an option's file.
    files: dict[str, tuple[str, bytes]]
    # The user's own files, which no output may replace.
    origins: list[str]

    def options_in(self, values: Values) -> dict[str, list[str]]:
        """The options for one call, whose folder gets the files."""
        paths = {option: [values.written(*file)] for option, file in self.files.items()}
        return {**self.words, **paths}


def npy_of(rows: list[list[float]]) -> bytes:
    """Written here, since a Design needs no NumPy."""
    header = repr({"descr": "<f8", "fortran_order": False, "shape": (len(rows), len(rows[0]))})
    entries = b"".join(struct.pack(f"<{len(row)}d", *row) for row in rows)
    return b"\x93NUMPY\1\0" + struct.pack("<H", len(header) + 1) + f"{header}\n".encode() + entries


def recipe_of(words: dict[str, list[str]], read: Any) -> Recipe:
    """`read` is what the program made of the words."""
    files = {}
    name = os.fsdecode(read.name)
    if "matrix" in words:
        files["matrix"] = name + ".npy", npy_of(read.matrix)
    if "graph-file" in words:
        files["graph-file"] = name + ".graph", read.flow_graph
    if read.has_target_file and Path(words["target"][0]).is_file():
        files["target"] = "target.json", Path(words["target"][0]).read_bytes()
    origins = [os.path.realpath(os.fsdecode(_native.file_of(os.fsencode(words[option][0]))))
               for option in files]
    return Recipe(words, files, origins)
