"""One design, with arrays in and out."""

from __future__ import annotations

import mmap
import os
import shutil
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path
from typing import Any, Literal, NamedTuple

from . import _native
from ._commands import encoded, keywords_text, result_of, run, signature_of
from ._errors import Error
from ._recipe import recipe_of
from ._values import Values, as_array, as_picture, is_path, numpy

COMMANDS = {command.name: command for command in _native.commands}


class Port(NamedTuple):
    """A word stands for its integer value divided by 2 ** frac_bits."""

    name: str
    width: int
    is_signed: bool
    frac_bits: int


def ports_of(ports: list[Any]) -> list[Port]:
    return [Port(port.name, port.width, port.is_signed, port.frac_bits) for port in ports]


def words_for(port: Port, array: Any, what: str = "x") -> Any:
    """The array as int64. A value that the port cannot hold is an error."""
    lowest = -(1 << port.width - 1) if port.is_signed else 0
    highest = lowest + (1 << port.width) - 1
    # Python's own numbers compare exactly, whatever the array's type.
    if lowest <= array.min().item() and array.max().item() <= highest:
        words = array.astype("int64", copy=False)
        if array.dtype.kind != "f" or (words == array).all():
            return words
    doubles = array.astype("float64")
    fits = (doubles >= lowest) & (doubles <= highest) & (doubles == numpy().floor(doubles))
    place = [int(index) for index in numpy().argwhere(~fits)[0]]
    raise Error(f"{what}{place} is {array[tuple(place)]}, and inputs of {port.width} bits hold "
                f"whole numbers from {lowest} to {highest}")


def pixels_of(picture: Any) -> Any:
    """An array as bytes. The readers of image files would scale or clip other values."""
    array = as_picture(picture, "the picture")
    if array.size == 0:
        raise Error("the picture is empty")
    return words_for(Port("pixel", 8, False, 0), array, "picture").astype("uint8")


def refuse_options_of_runs(options: dict[str, Any]) -> None:
    of_runs = (signature_of(COMMANDS["sim"]).parameters.keys()
               - signature_of(_native.design_command).parameters.keys())
    for keyword in sorted(options.keys() & of_runs):
        raise Error(f"{keyword} belongs to a run, so give it to estimate(), export() or encode()")


class Design:
    """A core or a whole encoder, built from the design options of `dctsim sim`."""

    def __init__(self, **options: Any) -> None:
        refuse_options_of_runs(options)
        with closing(Values(_native.design_command, options)) as values:
            reply, self._built, read = _native.build(encoded(values.by_option))
            result_of(reply, values)
            self._recipe = recipe_of(values.by_option, read)

    @property
    def name(self) -> str:
        return str(self._built.name)

    @property
    def matrix(self) -> Any:
        """T, after any pruning, and after transposing for an inverse."""
        return numpy().array(self._built.matrix)

    @property
    def inputs(self) -> list[Port]:
        return ports_of(self._built.inputs)

    @property
    def outputs(self) -> list[Port]:
        return ports_of(self._built.outputs)

    @property
    def latency_cycles(self) -> int:
        return int(self._built.latency_cycles)

    def simulate(self, x: Any, engine: Literal["fast", "systemc"] = "fast") -> Any:
        """Runs the hardware, checks it, and returns its outputs' exact values as float64.

        Vectors of shape (n, N) give (n, K). In 2-D, blocks A of shape (n, N, N) give T·A·Tᵀ,
        of shape (n, K, K). Any other leading axes, or none, are kept too. `engine` is "fast" or
        "systemc".
        """
        if self._built.is_encoder:
            raise Error("an encoder takes a picture; use encode()")
        if engine not in ("fast", "systemc"):
            raise Error(f"the engine is 'fast' or 'systemc', not {engine!r}")
        array = as_array(x, "x")
        dims = 2 if self._built.is_2d else 1
        rows, columns = self.matrix.shape
        if array.shape[-dims:] != (columns,) * dims:
            raise Error(f"x must have the shape (n{f', {columns}' * dims}), not {array.shape}")
        shape = array.shape[:-dims] + (rows,) * dims
        if array.size == 0:
            return numpy().empty(shape)
        words = words_for(self.inputs[0], array)
        # A 2-D core takes a block column by column.
        words = numpy().require(words.swapaxes(-1, -2) if dims == 2 else words, "=i8", "CA")
        with mmap.mmap(-1, 8 * int(numpy().prod(shape))) as results:
            result_of(self._built.simulate(words, results, engine == "systemc"))
            return numpy().frombuffer(results).reshape(shape).copy()

    def estimate(self, **options: Any) -> dict[str, Any]:
        """Area, clock and power. The keywords are those of `sim`, such as images or pixel_rate."""
        estimate: dict[str, Any] = self._run("sim", engine="fast", also=options)["estimate"]
        return estimate

    def export(self, out: str | os.PathLike[str] = ".", **options: Any) -> dict[str, Any]:
        """Writes the RTL, its testbench and its constraints. The keywords are those of `export`."""
        report: dict[str, Any] = self._run("export", out=out, also=options)
        return report

    def encode(self, picture: Any, **options: Any) -> bytes:
        """The JPEG file that an encoder's hardware gives for a picture.

        That is a file, or an array of whole numbers from 0 to 255, with RGB as a third axis.
        """
        if not self._built.is_encoder:
            raise Error("only a design with encoder='grey' or 'colour' can encode")
        source = picture if is_path(picture) else pixels_of(picture)
        with tempfile.TemporaryDirectory(prefix="dctsim-") as folder:
            self._run("sim", images=source, jpeg=folder, also=options)
            files = list(Path(folder).iterdir())
            if len(files) != 1:
                raise Error(f"encode() takes one whole picture, and the run gave {len(files)}")
            return files[0].read_bytes()

    def diagram(self) -> str:
        """The datapath, in Graphviz's language."""
        return str(self._built.diagram())

    def _run(self, command: str, also: dict[str, Any], **options: Any) -> Any:
        return run(COMMANDS[command], {**options, **also}, recipe=self._recipe)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_built"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        with closing(Values(_native.design_command, {})) as values:
            reply, self._built, _ = _native.build(encoded(self._recipe.options_in(values)))
            result_of(reply, values)

    def _repr_svg_(self) -> str | None:
        """A notebook shows the diagram, if Graphviz is installed."""
        if not shutil.which("dot"):
            return None
        drawn = subprocess.run(["dot", "-Tsvg"], input=self.diagram(), capture_output=True,
                               encoding="utf-8", check=True).stdout
        return drawn[drawn.index("<svg"):]

    def __repr__(self) -> str:
        rows, columns = len(self._built.matrix), len(self._built.matrix[0])
        kind = "encoder" if self._built.is_encoder else "2-D core" if self._built.is_2d else "core"
        return f"<dctsim.Design {self.name}: {kind} of a {rows} x {columns} matrix>"


Design.__doc__ = f"{Design.__doc__}\n\n{keywords_text(_native.design_command)}"
setattr(Design, "__signature__", signature_of(_native.design_command))
