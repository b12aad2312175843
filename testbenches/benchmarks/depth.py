#!/usr/bin/python3
"""Holds depth studies to synthesis, for both mappings and every kind of adder.

It prints the tables of docs/pipelines.md.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

ROOT = Path(__file__).resolve().parents[2]
DEPTHS = (1, 2, 3, 4, 5, 6, 8)
ADDERS = ("inferred", "cells", "ripple", "brent-kung", "sklansky", "kogge-stone")
WANTED_MHZ = (250, 500, 750)
MAPPINGS = ("area", "speed")
# No fit saw these matrices. The first is the manual's study.
DESIGNS = ("pruned-lodct", "pruned-mrdct --width 12", "bas2008 --keep 5", "h264 --keep 4 --width 6")
CLOCKS_TRIED = 40


@dataclass(frozen=True)
class Depth:
    stages: int
    estimated_mhz: float
    measured_mhz: float
    area_um2: float
    energy_pj: float


def study(options: argparse.Namespace, design: str, mapping: str) -> list[Depth]:
    def synthesise(stages: int) -> Depth:
        command = [options.program, "synth", "--json", "--vectors", "300",
                   "--target", options.target, "--mapping", mapping, "--stages", str(stages),
                   "--design", *design.split()]
        command += ["--cache", options.cache] if options.cache else []
        report = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
        estimate, measured = report["estimate"], report["measured"]
        return Depth(stages, 1000 / estimate["critical_path_ns"],
                     1000 / measured["critical_path_ns"], measured["area_um2"],
                     1000 * measured["dynamic_mw_per_mhz"])

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(synthesise, DEPTHS))


def gain_errors(depths: list[Depth]) -> list[float]:
    """How far the estimate errs in the clock's gain from each depth to the next."""
    return [abs(after.estimated_mhz / before.estimated_mhz
                / (after.measured_mhz / before.measured_mhz) - 1)
            for before, after in zip(depths, depths[1:])]


def picks(depths: list[Depth]) -> list[int]:
    """For clocks all over the measured range, the depths by which --fmax is deeper than needed."""
    def first_reaching(clocks: list[float], goal: float) -> int:
        return next((place for place, mhz in enumerate(clocks) if mhz >= goal), len(clocks))

    measured = [depth.measured_mhz for depth in depths]
    estimated = [depth.estimated_mhz for depth in depths]
    low, high = 0.9 * min(measured), max(measured)
    goals = [low * (high / low) ** (step / CLOCKS_TRIED) for step in range(CLOCKS_TRIED)]
    return [first_reaching(estimated, goal) - first_reaching(measured, goal) for goal in goals]


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|")


def print_heading(*cells: object) -> None:
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")


def print_grid(grid: dict[tuple[str, str], list[Depth]]) -> None:
    """The measured clock and area at each depth."""
    print_heading("Mapping", "Adder", *DEPTHS)
    for (mapping, adder), depths in grid.items():
        print_row(mapping, f"`{adder}`",
                  *(f"{one.measured_mhz:.0f}; {one.area_um2 / 1000:.1f}" for one in depths))


def print_cheapest(grid: dict[tuple[str, str], list[Depth]]) -> None:
    """For each clock and kind of adder: the depth of least area, that area, and its energy."""
    print_heading("Mapping", "Adder", *(f"{mhz} MHz" for mhz in WANTED_MHZ))
    for (mapping, adder), depths in grid.items():
        cells = []
        for mhz in WANTED_MHZ:
            best = min((one for one in depths if one.measured_mhz >= mhz),
                       key=lambda one: one.area_um2, default=None)
            cells.append("" if best is None
                         else f"{best.stages}; {best.area_um2:,.0f}; {best.energy_pj:.1f}")
        print_row(mapping, f"`{adder}`", *cells)


def print_trust(name: str, studies: list[list[Depth]]) -> None:
    errors = [error for depths in studies for error in gain_errors(depths)]
    excess = [pick for depths in studies for pick in picks(depths)]
    shares = [mean(pick == 0 for pick in excess), mean(pick < 0 for pick in excess),
              mean(pick > 0 for pick in excess)]
    print_row(name, *(f"{100 * share:.0f} %" for share in [mean(errors), max(errors), *shares]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "dctsim")
    parser.add_argument("--target", default="sky130")
    parser.add_argument("--cache", help="a folder that keeps the measurements")
    options = parser.parse_args()
    grid = {(mapping, adder): study(options, f"{DESIGNS[0]} --adder {adder}", mapping)
            for mapping in MAPPINGS for adder in ADDERS}
    print_grid(grid)
    print_cheapest(grid)
    print_heading("Mapping", "Error of the gain: mean", "Worst", "`--fmax` picks the same depth",
                  "Too shallow", "Deeper")
    for mapping in MAPPINGS:
        others = [study(options, design, mapping) for design in DESIGNS[1:]]
        print_trust(f"`{mapping}`", [grid[mapping, "inferred"], *others])
        print_trust(f"`{mapping}`, built adders", [grid[mapping, adder] for adder in ADDERS[1:]])


if __name__ == "__main__":
    main()
