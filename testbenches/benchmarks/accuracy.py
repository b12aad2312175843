#!/usr/bin/python3
"""Compares the estimators with the reference flows, on designs that no fit has seen.

It prints the table of docs/estimators.md, and exits 1 if an error is over its limit.
"""

from __future__ import annotations

import argparse
import csv
import json
import os
import random
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import combinations, groupby
from pathlib import Path
from statistics import mean
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
TARGETS = "osu018,sky130,nangate45,asap7,ice40,virtex5"
FPGAS = ("ice40", "virtex5")
Report = dict[str, Any]


@dataclass(frozen=True)
class Figure:
    title: str
    key: str
    is_cmos: bool
    mean_limit: float
    worst_limit: float


FIGURES = [
    Figure("Area", "area_um2", True, 0.03, 0.10),
    Figure("Critical path", "critical_path_ns", True, 0.08, 0.20),
    Figure("Dynamic power", "dynamic_mw_per_mhz", True, 0.06, 0.15),
    Figure("Static power", "static_mw", True, 0.08, 0.25),
    Figure("Logic cells", "logic_cells", False, 0.05, 0.15),
    Figure("LUTs", "luts", False, 0.05, 0.15),
    Figure("Critical path", "critical_path_ns", False, 0.10, 0.30),
]

# Under the speed mapping: the mean error of parallel cores, and that of all other designs.
SPEED_LIMITS = {"area_um2": (0.04, 0.06), "critical_path_ns": (0.05, 0.08),
                "dynamic_mw_per_mhz": (0.05, 0.08), "static_mw": (0.08, 0.08)}
# No routing is modelled, and on an FPGA that moves a single register most.
ARRIVAL_LIMIT, FPGA_ARRIVAL_LIMIT = 0.10, 0.15
KINDS = ("parallel", "folded", "encoder")
ALL_KINDS = (*KINDS, "cells", "networks")
STAR = "\\*"
ADDERS = ("cells", "ripple", "brent-kung", "sklansky", "kogge-stone")


def kind_of(report: Report) -> str:
    words = report["command"].split()
    if "--adder" in words:
        return "cells" if "cells" in words else "networks"
    return "encoder" if "--encoder" in words else "folded" if "--lanes" in words else "parallel"


def arrival_error(report: Report) -> float:
    """The mean over a design's registers, as a share of its measured critical path."""
    estimated = {entry["cell"]: entry["arrival_ns"] for entry in report["estimate"]["slack"]}
    gaps_ns: list[float] = [abs(estimated[entry["cell"]] - entry["arrival_ns"])
                            for entry in report["measured"]["slack"] if entry["cell"] in estimated]
    return mean(gaps_ns) / float(report["measured"]["critical_path_ns"])


@dataclass(frozen=True)
class Row:
    target: str
    mapping: str
    figure: Figure
    reports: list[Report]

    def values(self, part: str) -> list[float]:
        return [report[part][self.figure.key] for report in self.reports
                if kind_of(report) in KINDS]

    def mean_error(self, *kinds: str) -> float:
        errors: list[float] = [abs(report["error"][self.figure.key])
                               for report in self.reports if kind_of(report) in kinds]
        return mean(errors) if errors else 0.0

    def verdict(self) -> str:
        if self.mapping == "speed":
            limits = SPEED_LIMITS[self.figure.key]
            found = (self.mean_error("parallel"), self.mean_error("folded", "encoder"))
        else:
            limits = (self.figure.mean_limit, self.figure.worst_limit)
            found = (self.mean_error(*KINDS), max(abs(one) for one in self.values("error")))
        holds = all(error <= limit for error, limit in zip(found, limits))
        return f"{100 * limits[0]:.0f}, {100 * limits[1]:.0f}{'' if holds else ': missed'}"

    def errors_of(self, kind: str) -> list[str]:
        """The mean and the worst, for one kind of design."""
        errors = [100 * abs(report["error"][self.figure.key])
                  for report in self.reports if kind_of(report) == kind]
        return [f"{mean(errors):.1f}", f"{max(errors):.0f}"] if errors else ["", ""]

    def summary(self) -> str:
        means = ", ".join(self.errors_of(kind)[0] for kind in KINDS)
        return means + (STAR if "missed" in self.verdict() else "")

    def same_order(self) -> float:
        """Of the pairs that the flow tells apart, the share that the estimate orders alike."""
        pairs = combinations(zip(self.values("measured"), self.values("estimate")), 2)
        alike = [(a[0] - b[0]) * (a[1] - b[1]) > 0 for a, b in pairs if a[0] != b[0]]
        return mean(alike) if alike else 1.0


def run_json(program: Path, arguments: list[str]) -> Report | None:
    """None for a design that does not fit its FPGA."""
    done = subprocess.run([program, *arguments, "--json"], capture_output=True, text=True)
    if done.returncode == 2 and "does not fit the part" in done.stderr:
        return None
    if done.returncode != 0:
        sys.exit(f"dctsim {' '.join(arguments)} failed:\n{done.stderr}")
    report: Report = json.loads(done.stdout)
    return report


def random_matrix(dice: random.Random, path: Path, columns: int) -> list[str]:
    entries = [0, 0, 1, 1, -1, -1, 0.5, -0.5, 2, 3, -1.5]
    rows = [[dice.choice(entries) for _ in range(columns)] for _ in range(dice.randint(3, 6))]
    path.write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
    return ["--matrix", str(path)]


def lean_options(dice: random.Random) -> list[str]:
    words = ["--dims", "2", "--width", str(dice.choice([5, 6, 7, 8, 8, 10])),
             "--keep", str(dice.choice([3, 4, 4, 5, 6]))]
    for chance, more in [(0.75, ["--buffer", "addressed"]), (0.75, ["--clock-gating"]),
                         (0.8, ["--shift-middle", str(dice.randint(0, 4))]),
                         (0.8, ["--shift-output", str(dice.randint(0, 3))]),
                         (0.4, ["--rounding", "nearest"])]:
        words += more if dice.random() < chance else []
    return words


def lean_cases(options: argparse.Namespace, photographs: list[Path]) -> list[list[str]]:
    dice = random.Random(options.seed + 1)
    names = "lodct mrdct rdct bas2008 bas2009 sdct t4 h264".split()
    return [["--design", names[index % len(names)], *lean_options(dice), "--vectors", "320",
             "--stages", str(dice.choice([1, 2, 2, 3, 3, 4, 6])),
             *(["--image", str(dice.choice(photographs))] if dice.random() < 0.6 else [])]
            for index in range(options.lean)]


def folded_cases(options: argparse.Namespace, photographs: list[Path]) -> list[list[str]]:
    dice = random.Random(options.seed + 2)
    names = "pruned-lodct pruned-mrdct rdct bas2008 hevc sdct t4 h264".split()
    cases = []
    for index in range(options.folded):
        is_2d = index % 3 == 2
        case = ["--design", names[index % len(names)], "--vectors", "96",
                "--lanes", str(dice.choice([1, 1, 1, 2] if is_2d else [1, 1, 2, 4])),
                "--width", str(dice.choice([6, 7, 8] if is_2d else [6, 8, 8, 10, 12, 16]))]
        for chance, words in [(is_2d, ["--dims", "2", "--keep", "4", "--shift-middle", "2"]),
                              (0.3, ["--stages", "2"]), (0.3, ["--clock-gating"]),
                              (0.5, ["--image", str(dice.choice(photographs))])]:
            case += words if dice.random() < chance else []
        cases.append(case)
    return cases


def encoder_cases(options: argparse.Namespace, photographs: list[Path]) -> list[list[str]]:
    """Each runs the first four strips of a frame of 640 x 480."""
    encoders = ["grey", "colour", "grey --design hevc --quantiser multiply",
                "grey --design rdct --keep 5 --clock-gating"]
    return [["--encoder", *encoder.split(), "--image", str(photographs[-1 - index]), "--tile",
             "--vectors", "2560"] for index, encoder in enumerate(encoders[:options.encoders])]


def adder_cases(options: argparse.Namespace) -> list[list[str]]:
    """Each kind of adder meets whole adders, cut ones, a 2-D core and a folded one in turn."""
    dice = random.Random(options.seed + 3)
    names = "pruned-lodct rdct bas2008 pruned-mrdct sdct t4 lodct".split()
    cases = []
    for index in range(options.adders):
        shapes = [f"--stages {dice.randint(1, 3)} --width {dice.choice([8, 12, 16])}",
                  f"--stages {dice.randint(4, 8)} --width {dice.choice([8, 12, 16])}",
                  "--dims 2 --keep 3 --width 6", f"--lanes {dice.choice([1, 2])}"]
        cases.append(["--design", names[index % len(names)], *shapes[index % len(shapes)].split(),
                      "--adder", ADDERS[index % len(ADDERS)], "--vectors", "160"])
    return cases


def make_cases(options: argparse.Namespace, scratch: Path) -> list[list[str]]:
    """The catalogue and unstructured matrices in turn; the fit used neither."""
    names = ("pruned-lodct pruned-mrdct sdct bas2008 bas2009 bas2013 rdct mrdct lodct t4 t5 t6 "
             "imrdct bas2011 h264 hevc dct-fixed").split()
    photographs = sorted(options.images.glob("*.tiff"))
    if not photographs:
        sys.exit(f"{options.images} holds no .tiff photographs")
    dice = random.Random(options.seed)
    cases = []
    for index in range(options.designs):
        is_2d = index % 4 == 3
        name = names[index % (len(names) + 2):][:1]
        columns = 8 if name else dice.randint(4, 7)
        case = ["--design", *name] if name else random_matrix(dice, scratch / f"m{index}", columns)
        widths = [4, 6, 8, 8, 10, 12] if is_2d else [4, 6, 8, 8, 10, 12, 16, 20, 24]
        case += ["--width", str(dice.choice(widths)), "--dims", "2" if is_2d else "1"]
        case += ["--stages", str(dice.choice([1, 1, 2, 2, 3, 3, 3, 4, 5, 6, 8, 12]))]
        for chance, words in [(0.25, ["--graph", "fewest"]), (0.15, ["--truncate"]),
                              (0.1, ["--inverse"]),
                              (0.5, ["--image", str(dice.choice(photographs))])]:
            case += words if dice.random() < chance else []
        cases.append([*case, "--vectors", str(840 if "--inverse" in case else 40 * columns)])
    return [*cases, *lean_cases(options, photographs), *folded_cases(options, photographs),
            *encoder_cases(options, photographs), *adder_cases(options)]


def print_path_parts(reports: list[Report]) -> None:
    for kind in KINDS:
        errors = [report["error"] for report in reports if kind_of(report) == kind]
        close = [sum(abs(error.get(part, 1)) <= 0.25 for error in errors)
                 for part in ("clock_to_output_ns", "logic_ns", "setup_ns")]
        print(f"Of {len(errors)} {kind} designs, clock to output, logic and setup are within 25 % "
              f"in {close}", file=sys.stderr)


def measure(options: argparse.Namespace, cases: list[list[str]], target: str,
            mapping: str) -> list[Row]:
    cache = ["--cache", options.cache] if options.cache else []

    def synthesise(case: list[str]) -> Report | None:
        words = [word for word in case if word != "--clock-gating" or target not in FPGAS]
        arguments = ["synth", "--target", target, "--mapping", mapping, *words]
        report = run_json(options.program, arguments + cache)
        print("." if report else "x", end="", file=sys.stderr, flush=True)
        return report and {**report, "command": " ".join(arguments)}

    # Placing and routing takes long, so an FPGA gets only 40 % of the parallel designs, and none
    # of the largest.
    if target in FPGAS:
        cases = [case for index, case in enumerate(cases)
                 if "cells" not in case and ({"--lanes", "--encoder"} & set(case)
                 or index % 5 in (0, 2) and not {"hevc", "dct-fixed"} & set(case))]
    print(f"{target}, {mapping}: ", end="", file=sys.stderr)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        reports = [report for report in pool.map(synthesise, cases) if report]
    print(file=sys.stderr)
    measured = reports[0]["measured"]
    if "setup_ns" in measured:
        print_path_parts(reports)
    return [Row(target, mapping, figure, reports) for figure in FIGURES
            if figure.key in measured and figure.is_cmos == ("area_um2" in measured)]


def write_data(rows: list[Row], path: str) -> None:
    with open(path, "w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["target", "mapping", "figure",
                        *(f"{kind}_{part}" for kind in ALL_KINDS for part in ("mean", "worst")),
                        "bias", "pairs_in_order", "limits"])
        for row in rows:
            table.writerow([row.target, row.mapping if row.figure.is_cmos else "", row.figure.key,
                            *(cell for kind in ALL_KINDS for cell in row.errors_of(kind)),
                            f"{100 * mean(row.values('error')):.1f}",
                            f"{100 * row.same_order():.0f}", row.verdict()])


def print_table(rows: list[Row]) -> bool:
    """Whether all errors are within their limits. Those that are not have a star."""
    print("| Target | Mapping | Area | Critical path | Dynamic power | Arrivals |")
    print("|---" * 6 + "|")
    passed = not any("missed" in row.verdict() for row in rows)
    for (target, mapping), group in groupby(rows, lambda row: (row.target, row.mapping)):
        own = {row.figure.key: row for row in group}
        area = own.get("area_um2") or own.get("logic_cells") or own["luts"]
        cells = [row.summary() if row else ""
                 for row in (area, own.get("critical_path_ns"), own.get("dynamic_mw_per_mhz"))]
        errors = [arrival_error(report) for report in area.reports if "slack" in report["measured"]]
        holds = mean(errors or [0]) <= (FPGA_ARRIVAL_LIMIT if target in FPGAS else ARRIVAL_LIMIT)
        passed = passed and holds
        arrivals = f"{100 * mean(errors):.1f}{'' if holds else STAR}" if errors else ""
        print(f"| `{target}` | {'' if target in FPGAS else mapping} | {' | '.join(cells)} "
              f"| {arrivals} |")
    return passed


def plot(rows: list[Row], path: str) -> None:
    from matplotlib import pyplot

    targets = list(dict.fromkeys(row.target for row in rows))
    colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000000"]
    sheet, grid = pyplot.subplots(2, 3, figsize=(12, 7), layout="constrained", sharey=True)
    for axes, figure in zip(grid.flat, (one for one in FIGURES if one.key != "static_mw")):
        for row in (row for row in rows if row.figure == figure):
            style = targets.index(row.target) % len(colours)
            axes.semilogx(row.values("measured"), [100 * error for error in row.values("error")],
                          "os^Dv+"[style], color=colours[style], markersize=4,
                          fillstyle="none" if row.mapping == "speed" else "full",
                          label=row.target + (", speed" if row.mapping == "speed" else ""))
        axes.axhline(0, color="grey", linewidth=0.7)
        axes.set(title=f"{figure.title}, {'CMOS' if figure.is_cmos else 'FPGA'}",
                 xlabel=f"measured {figure.key}")
    for line in grid:
        marks = {mark.get_label(): mark
                 for axes in line for mark in axes.get_legend_handles_labels()[0]}
        line[-1].legend(handles=marks.values(), fontsize=8, loc="upper left", bbox_to_anchor=(1, 1))
    sheet.supylabel("error of the estimate, %")
    sheet.savefig(path, dpi=80)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("images", type=Path, help="the folder of the fifty photographs")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "dctsim")
    parser.add_argument("--target", default=TARGETS, help="names or files, with commas between")
    parser.add_argument("--mapping", default="area,speed", help="of the CMOS targets")
    parser.add_argument("--designs", type=int, default=19)
    parser.add_argument("--lean", type=int, default=4, help="more designs, with lean options")
    parser.add_argument("--folded", type=int, default=9, help="more designs, with few lanes")
    parser.add_argument("--encoders", type=int, default=4, help="whole encoders, up to 4")
    parser.add_argument("--adders", type=int, default=20, help="more, with built adders")
    parser.add_argument("--seed", type=int, default=14)
    parser.add_argument("--cache", help="a folder that keeps the measurements")
    parser.add_argument("--plot", help="a picture of the errors")
    parser.add_argument("--data", help="a CSV file of all the errors")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        cases = make_cases(options, Path(scratch))
        rows = [row for name in options.target.split(",")
                for mapping in (["area"] if name in FPGAS else options.mapping.split(","))
                for row in measure(options, cases, name, mapping)]
    if options.plot:
        plot(rows, options.plot)
    if options.data:
        write_data(rows, options.data)
    sys.exit(0 if print_table(rows) else 1)


if __name__ == "__main__":
    main()
