#!/usr/bin/python3
"""Compares the estimators with the reference flows, on designs that no fit has seen.

It prints the table of docs/estimators.md, and exits 1 if an error is over its limit.
"""

from __future__ import annotations

import argparse
import json
import math
import os
import random
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
Report = dict[str, Any]


@dataclass(frozen=True)
class Figure:
    title: str
    key: str
    is_cmos: bool
    mean_limit: float
    worst_limit: float


FIGURES = [
    Figure("CMOS area, µm²", "area_um2", True, 0.05, 0.15),
    Figure("CMOS critical path, ns", "critical_path_ns", True, 0.10, 0.25),
    Figure("CMOS dynamic power, mW/MHz", "dynamic_mw_per_mhz", True, 0.08, 0.20),
    Figure("Virtex-5 flip-flops", "flip_flops", False, 0.03, 0.10),
    Figure("Virtex-5 LUTs", "luts", False, 0.05, 0.15),
]


@dataclass(frozen=True)
class Case:
    design: list[str]
    stimulus: list[str]


def run_json(program: Path, arguments: list[str]) -> Report:
    done = subprocess.run([program, *arguments, "--json"], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"dctsim {' '.join(arguments)} failed:\n{done.stderr}")
    report: Report = json.loads(done.stdout)
    return report


def random_matrix(dice: random.Random, path: Path) -> list[str]:
    entries = [0, 0, 1, 1, -1, -1, 0.5, -0.5, 2, 3, -1.5]
    columns = dice.randint(4, 7)
    rows = [[dice.choice(entries) for _ in range(columns)] for _ in range(dice.randint(3, 6))]
    path.write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
    return ["--matrix", str(path)]


def make_cases(options: argparse.Namespace, scratch: Path) -> list[Case]:
    """The catalogue and unstructured matrices in turn; the fit used neither."""
    names = [entry["name"] for entry in run_json(options.program, ["list"])["designs"]]
    photographs = sorted(options.images.glob("*.tiff"))
    if not photographs:
        sys.exit(f"{options.images} holds no .tiff photographs")
    dice = random.Random(options.seed)
    cases = []
    for index in range(options.designs):
        is_2d = index % 4 == 3
        name = names[index % (len(names) + 2):][:1]
        design = ["--design", *name] if name else random_matrix(dice, scratch / f"m{index}.txt")
        widths = [4, 6, 8, 8, 10, 12] if is_2d else [4, 6, 8, 8, 10, 12, 16, 20, 24]
        design += ["--width", str(dice.choice(widths)), "--dims", "2" if is_2d else "1"]
        design += ["--stages", str(dice.choice([1, 1, 2, 2, 3, 3, 3, 4, 5, 6, 8, 12]))]
        for chance, words in [(0.25, ["--graph", "fewest"]), (0.15, ["--truncate"]),
                              (0.1, ["--inverse"])]:
            design += words if dice.random() < chance else []
        photograph = ["--image", str(dice.choice(photographs))] if dice.random() < 0.5 else []
        cases.append(Case(design, ["--vectors", "840", *photograph]))
    return cases


def measure(options: argparse.Namespace, cases: list[Case], target: str) -> list[Report]:
    cache = ["--cache", options.cache] if options.cache else []

    def synthesise(case: Case) -> Report:
        arguments = ["synth", "--target", target, *case.design, *case.stimulus, *cache]
        report = run_json(options.program, arguments)
        print(".", end="", file=sys.stderr, flush=True)
        return {**report, "command": " ".join(arguments), "photograph": "--image" in arguments}

    print(f"{target}: ", end="", file=sys.stderr)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        reports = list(pool.map(synthesise, cases))
    print(file=sys.stderr)
    return reports


def print_table(results: dict[Figure, list[Report]]) -> bool:
    print("| Figure | Designs | Mean error | Worst | Limits |\n|---|---|---|---|---|")
    passed = True
    for figure, reports in results.items():
        errors = [abs(report["error"][figure.key]) for report in reports]
        holds = mean(errors) <= figure.mean_limit and max(errors) <= figure.worst_limit
        passed = passed and holds
        print(f"| {figure.title} | {len(errors)} | {100 * mean(errors):.1f} % "
              f"| {100 * max(errors):.1f} % | {100 * figure.mean_limit:.0f} %, "
              f"{100 * figure.worst_limit:.0f} %{'' if holds else ': missed'} |")
    for figure, reports in results.items():
        worst = max(reports, key=lambda report: math.fabs(report["error"][figure.key]))
        print(f"Worst {figure.key}, {100 * worst['error'][figure.key]:+.1f} %: {worst['command']}",
              file=sys.stderr)
    return passed


def plot(results: dict[Figure, list[Report]], path: str) -> None:
    from matplotlib import pyplot, ticker

    sheet, grid = pyplot.subplots(2, 3, figsize=(11, 7), layout="constrained")
    for axes in grid.flat[len(results):]:
        axes.remove()
    for axes, (figure, reports) in zip(grid.flat, results.items()):
        for dims, marker, colour in [(1, "o", "#0072b2"), (2, "s", "#e69f00")]:
            chosen = [report for report in reports if report["design"]["dims"] == dims]
            axes.loglog([report["measured"][figure.key] for report in chosen],
                        [report["estimate"][figure.key] for report in chosen],
                        marker, color=colour, markersize=4, label=f"{dims}-D")
        axes.axline((1, 1), (2, 2), color="grey", linewidth=0.7)
        values = [report["measured"][figure.key] for report in reports]
        span = (0.8 * min(values), 1.25 * max(values))
        axes.set(title=figure.title, xlabel="measured", ylabel="estimated", xlim=span, ylim=span)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(ticker.LogLocator(subs=(1, 3) if span[1] > 30 * span[0]
                                                     else (1, 2, 5)))
            axis.set_major_formatter(ticker.StrMethodFormatter("{x:,g}"))
            axis.set_minor_formatter(ticker.NullFormatter())
    grid.flat[0].legend()
    sheet.savefig(path, dpi=80)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("images", type=Path, help="the folder of the fifty photographs")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "dctsim")
    parser.add_argument("--target", default="osu018", help="the CMOS target")
    parser.add_argument("--cmos-only", action="store_true")
    parser.add_argument("--designs", type=int, default=60)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cache", help="a folder that keeps the measurements")
    parser.add_argument("--plot", help="a picture of estimated against measured")
    parser.add_argument("--details", type=Path, help="a JSON file for every report")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        cases = make_cases(options, Path(scratch))
        cmos = measure(options, cases, options.target)
        fpga = [] if options.cmos_only else measure(options, cases, "virtex5")
    results = {figure: cmos if figure.is_cmos else fpga
               for figure in FIGURES if figure.is_cmos or fpga}
    if options.details:
        options.details.write_text(json.dumps(cmos + fpga))
    if options.plot:
        plot(results, options.plot)
    sys.exit(0 if print_table(results) else 1)


if __name__ == "__main__":
    main()
