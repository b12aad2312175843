"""Builds and runs the other simulators on exported Verilog."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from string import Template

from timing import Command, peak_megabytes, run

BENCHES = Path(__file__).parent / "benches"
NATIVE = "-O3 -march=native"


@dataclass(frozen=True)
class Export:
    """A folder with core.v, and with input.hex: the input words of each vector in turn."""

    folder: Path
    vectors: int
    inputs: int
    input_width: int
    output_widths: list[int]
    latency: int


@dataclass(frozen=True)
class Score:
    # Times one more run.
    cycles_per_second: Callable[[], float]
    first_result_seconds: float
    megabytes: float
    checksum: int


def checksum_of(words: Iterable[int]) -> int:
    """The benches do the same to the bits of each valid output."""
    total = 0
    for word in words:
        total = (31 * total + word) % 2**64
    return total


def write_bench(name: str, export: Export, ports: dict[str, str]) -> None:
    text = Template((BENCHES / f"{name}.in").read_text()).safe_substitute(
        ports, VECTORS=export.vectors, INPUT_COUNT=export.inputs, WIDTH=export.input_width,
        LATENCY=export.latency)
    (export.folder / name).write_text(text)


def timed_loop(export: Export, command: Command, build: Command) -> Score:
    """`command CYCLES` prints the checksum and the seconds of a loop of that many cycles."""
    build_seconds = run(build, export.folder).seconds
    first_result = run([*command, 0], export.folder)

    def loop_seconds(cycles: int) -> float:
        return float(run([*command, cycles], export.folder).output.split()[-1])

    cycles = math.ceil(0.3 * export.vectors / loop_seconds(export.vectors))
    return Score(lambda: cycles / loop_seconds(cycles),
                 build_seconds + first_result.seconds,
                 peak_megabytes([*command, cycles], export.folder),
                 int(first_result.output.split()[-2]))


def verilator(export: Export, mode: str) -> Score:
    """`mode` is cc for the bare C++ model, or sc for the SystemC one."""
    ports = {
        "INPUTS": " ".join(f"EACH({index})" for index in range(export.inputs)),
        "OUTPUTS": " ".join(f"EACH({index})" for index in range(len(export.output_widths))),
    }
    write_bench("loop.h", export, ports)
    write_bench(f"{mode}_bench.cpp", export, ports)
    build = ["verilator", f"--{mode}", "--exe", "--build", "-j", str(os.cpu_count()), "-O3",
             "--x-assign", "fast", "--x-initial", "fast", "--noassert", "--Mdir", mode,
             "-CFLAGS", f"-std=c++17 {NATIVE}", "-MAKEFLAGS", "OPT_FAST=-O3 OPT_GLOBAL=-O3",
             "--top-module", "core", "core.v", f"{mode}_bench.cpp"]
    return timed_loop(export, [export.folder / mode / "Vcore"], build)


def icarus(export: Export) -> Score:
    outputs = list(enumerate(export.output_widths))
    inputs = range(export.inputs)
    write_bench("bench.v", export, {
        "INPUTS": ", ".join(f"x{index}" for index in inputs),
        "OUTPUTS": " ".join(f"wire [{width - 1}:0] y{index};" for index, width in outputs),
        "CONNECTIONS": ", ".join([f".x{index}(x{index})" for index in inputs]
                                 + [f".y{index}(y{index})" for index, _ in outputs]),
        "DRIVE": " ".join(f"x{index} <= words[at + {index}];" for index in inputs),
        "SUM": " ".join(f"sum = 31 * sum + y{index};" for index, _ in outputs),
    })
    build = run(["iverilog", "-o", "bench", "bench.v", "core.v"], export.folder)
    start = run(["vvp", "bench", "+vectors=0"], export.folder)
    command = ["vvp", "bench", f"+vectors={export.vectors}"]
    return Score(lambda: export.vectors / (run(command, export.folder).seconds - start.seconds),
                 build.seconds + start.seconds, peak_megabytes(command, export.folder),
                 int(run(command, export.folder).output.split()[0]))
