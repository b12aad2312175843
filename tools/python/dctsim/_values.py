"""Turns the values of keywords into those of the program's options."""

from __future__ import annotations

import os
import re
import sys
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ._errors import Error

# The options whose file an array can stand for, and what such an array is called in reports.
ARRAY_NAMES = {"matrix": "matrix", "input": "vectors", "images": "image"}
OLD_SPELLINGS = {"image": "images", "gating": "clock-gating", "truncation": "truncate"}


def numpy() -> Any:
    """Imported late, so that the package installs and runs its commands without it."""
    try:
        import numpy
    except ImportError as missing:
        raise Error("arrays need NumPy; install it with 'pip install numpy'") from missing
    return numpy


def as_array(value: Any, what: str) -> Any:
    """An array of real numbers that holds the values exactly."""
    if numpy().ma.is_masked(value):
        raise Error(f"{what} has masked entries")
    try:
        array = numpy().asarray(value)
        if array.dtype.kind in "biu" or array.dtype in ("float32", "float64"):
            return array
        if array.dtype.kind not in "fO":
            raise Error(f"{what} must hold real numbers, and not {array.dtype}")
        doubles = array.astype("float64")
    except (TypeError, ValueError, OverflowError) as reason:
        raise Error(f"{what} is no array of numbers: {reason}") from reason
    if ((doubles != array) & (doubles == doubles)).any():
        raise Error(f"{what} has a value that a float64 would round")
    return doubles


def is_pillow_image(value: Any) -> bool:
    module = sys.modules.get("PIL.Image")
    return module is not None and isinstance(value, module.Image)


def as_picture(value: Any, what: str) -> Any:
    """An array of greys or of RGB, which the array of a Pillow image need not be."""
    if is_pillow_image(value):
        plain = {"1": "L", "P": "RGBA", "PA": "RGBA", "LA": "RGBA", "RGBX": "RGB", "YCbCr": "RGB"}
        if value.mode in plain:
            value = value.convert(plain[value.mode])
        elif value.mode.split(";")[0] not in ("L", "I", "F", "RGB", "RGBA"):
            raise Error(f"{what} has Pillow's mode {value.mode}; convert it to L or RGB")
    return as_array(value, what)


def is_path(value: Any) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def is_boolean(value: Any) -> bool:
    return type(value).__name__ in ("bool", "bool_")


def word_of(value: Any) -> str:
    if is_path(value):
        return os.fsdecode(value)
    if is_boolean(value):
        return "on" if value else "off"
    return str(value)


def is_several(value: Any) -> bool:
    """Whether it is a list of files or of 2-D arrays, and not itself one array."""
    return isinstance(value, (list, tuple)) and any(
        is_path(item) or is_pillow_image(item) or getattr(item, "ndim", 0) >= 2 for item in value)


class Values:
    """The options of one call. Its arrays are in a folder that lasts as long as it does."""

    def __init__(self, command: Any, keywords: Mapping[str, Any]) -> None:
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self.by_option: dict[str, list[str]] = {}
        options = {option.name: option for option in command.options}
        for keyword, value in keywords.items():
            # The program itself refuses a name that it lacks, and suggests another.
            name = keyword.replace("_", "-")
            option = options.get(OLD_SPELLINGS.get(name, name))
            if value is None:
                continue
            if option is None or option.value:
                self.by_option[name] = self._words(option, value) if option else [word_of(value)]
            elif word_of(value) not in ("on", "off", "1", "0"):
                raise Error(f"{keyword} is True or False, not {value!r}")
            elif word_of(value) in ("on", "1"):
                self.by_option[name] = []

    def close(self) -> None:
        if self._folder:
            self._folder.cleanup()

    def without_folder(self, text: str) -> str:
        """So that reports and messages call an array by its name alone."""
        if not self._folder:
            return text
        return re.sub(re.escape(self._folder.name) + "/(design/)?", "", text)

    def files(self, option: str, value: Any) -> list[str]:
        """A path for each file or array. A mapping gives its arrays their names."""
        name = ARRAY_NAMES[option]
        if isinstance(value, Mapping):
            return [self._file(option, str(key), item) for key, item in value.items()]
        if is_several(value) and option != "input":
            return [self._file(option, f"{name}{number}", item)
                    for number, item in enumerate(value, 1)]
        return [self._file(option, name, value)]

    def written(self, name: str, content: bytes) -> str:
        """The path of a new file in the folder, apart from the arrays."""
        path = self._path("design") / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
        return str(path)

    def _words(self, option: Any, value: Any) -> list[str]:
        if option.name in ARRAY_NAMES:
            words = self.files(option.name, value)
        elif is_boolean(value) and not option.value.startswith("["):
            raise Error(f"{option.name} takes {option.value}, and not {value}; None leaves it out")
        elif is_path(value) or not isinstance(value, Iterable) or getattr(value, "ndim", 1) == 0:
            words = [word_of(value)]
        else:
            # A pair such as FROM:TO, I/N or WxH has its own separator.
            pair = re.fullmatch(r"[A-Z]+([:/x])[A-Z]+", option.value)
            words = [word_of(item) for item in value]
            if words and not option.repeats:
                words = [(pair[1] if pair else ",").join(words)]
        if not words:
            raise Error(f"{option.name} needs at least one value")
        return words

    def _path(self, name: str) -> Path:
        self._folder = self._folder or tempfile.TemporaryDirectory(prefix="dctsim-")
        return Path(self._folder.name) / name

    def _file(self, option: str, name: str, value: Any) -> str:
        if is_path(value):
            return os.fsdecode(value)
        if not name or "/" in name or "\0" in name:
            raise Error(f"{name!r} cannot name an array")
        path = self._path(name + ".npy")
        if path.exists():
            raise Error(f"two arrays are both called {name}; name them in a dict")
        numpy().save(path, as_picture(value, name) if option == "images" else as_array(value, name))
        return str(path)
