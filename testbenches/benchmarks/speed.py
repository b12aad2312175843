#!/usr/bin/env python3
"""Races both engines against Verilator, its SystemC mode and Icarus, on our exported Verilog.

It prints the first tables of docs/speed.md, and exits 1 if the simulators' outputs differ.
"""

from __future__ import annotations

import argparse
import json
import os
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from statistics import median
from typing import Any

import rivals
from rivals import Export, Score
from timing import PROGRAM, least_seconds, peak_megabytes, print_table, run

DESIGNS = [
    *(f"{name} --width {width}" for name in ("pruned-lodct", "pruned-mrdct")
      for width in (8, 16, 32)),
    "pruned-lodct --width 16 --stages 12 --target osu018",
    "pruned-lodct --dims 2",
    "hevc",
]
FAST, SYSTEMC = "dctsim, fast", "dctsim, systemc"
VERILATOR, VERILATOR_SC, ICARUS = "Verilator", "Verilator, SystemC", "Icarus"
Scores = dict[str, Score]
Report = dict[str, Any]


def export_design(sim: list[str], folder: Path, vectors: int) -> tuple[Export, Report]:
    command = [sim[0], "export", *sim[2:], "--name", "core", "--vectors", str(vectors), "--json"]
    design = json.loads(run(command, folder).output)["design"]
    cycles = [line.split() for line in (folder / "core_vectors.txt").read_text().splitlines()]
    inputs = len(cycles[0]) - len(design["outputs"]) - 3
    words = [word for cycle in cycles if cycle[1] == "1" for word in cycle[2:2 + inputs]]
    (folder / "input.hex").write_text("\n".join(words) + "\n")
    widths = [output["width"] for output in design["outputs"]]
    export = Export(folder, vectors, inputs, design["width"], widths, design["latency_cycles"])
    return export, design


def engine(sim: list[str], export: Export, design: Report, seconds: float) -> Score:
    """The time is that of the whole command, with its stimulus, checks, toggles and report."""
    results = export.folder / "results.csv"
    run([*sim, "--vectors", export.vectors, "--output", results])
    words = (int(Fraction(text) * 2**port["frac_bits"]) % 2**port["width"]
             for line in results.read_text().split()
             for text, port in zip(line.split(","), design["outputs"]))
    vectors = export.vectors
    while (taken := run([*sim, "--vectors", vectors]).seconds) < seconds / 2:
        vectors *= 2 if taken > seconds / 8 else 4
    long_run = [*sim, "--vectors", str(vectors)]
    return Score(vectors / least_seconds(long_run),
                 least_seconds([*sim, "--vectors", export.inputs], repeats=5),
                 peak_megabytes(long_run), rivals.checksum_of(words))


def race(options: argparse.Namespace, choice: str) -> Scores:
    sim = [str(options.program), "sim", "--design", *choice.split(), "--jobs", "1"]
    with tempfile.TemporaryDirectory() as scratch:
        export, design = export_design(sim, Path(scratch), options.vectors)
        scores = {
            FAST: engine([*sim, "--engine", "fast"], export, design, options.seconds),
            VERILATOR: rivals.verilator(export, "cc"),
            SYSTEMC: engine([*sim, "--engine", "systemc"], export, design, options.seconds),
            VERILATOR_SC: rivals.verilator(export, "sc"),
            ICARUS: rivals.icarus(export),
        }
    checksums = {name: score.checksum for name, score in scores.items()}
    if len(set(checksums.values())) > 1:
        sys.exit(f"{choice}: the checksums differ: {checksums}")
    print(f"{choice}: all give {checksums[FAST]:016x}", file=sys.stderr)
    return scores


def speed_row(choice: str, scores: Scores) -> list[str]:
    speed = {name: score.cycles_per_second for name, score in scores.items()}
    pairs = [(FAST, VERILATOR), (SYSTEMC, ICARUS), (FAST, SYSTEMC)]
    return [f"`{choice}`", *(f"{value / 1e6:.3g}" for value in speed.values()),
            *(f"{speed[ours] / speed[theirs]:.1f}×" for ours, theirs in pairs)]


def report(races: dict[str, Scores]) -> None:
    names = list(next(iter(races.values())))
    print("Million cycles a second, on one thread:\n")
    print_table(["Design", *names, "fast / Verilator", "systemc / Icarus", "fast / systemc"],
                [speed_row(choice, scores) for choice, scores in races.items()])
    rows = []
    for name in names:
        waits = [scores[name].first_result_seconds for scores in races.values()]
        memory = max(scores[name].megabytes for scores in races.values())
        rows.append([name, f"{median(waits):.3f} s", f"{max(waits):.3f} s", f"{memory:.0f} MB"])
    print_table(["Simulator", "First result, median", "Worst", "Peak memory while running"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("designs", nargs="*", default=DESIGNS, help="such as 'hevc --width 12'")
    parser.add_argument("--program", type=Path, default=PROGRAM)
    parser.add_argument("--vectors", type=int, default=8000, help="that the checksums cover")
    parser.add_argument("--seconds", type=float, default=1, help="for a run of our engines")
    options = parser.parse_args()
    options.program = options.program.resolve()
    os.environ["SYSTEMC_DISABLE_COPYRIGHT_MESSAGE"] = "1"
    report({choice: race(options, choice) for choice in options.designs})


if __name__ == "__main__":
    main()
