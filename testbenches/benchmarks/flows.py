#!/usr/bin/python3
"""Holds the ABC script of --mapping speed to its rivals, and measures the flow's own noise.

It prints two tables of docs/estimators.md, and exits 1 if a rival should replace the script.
DCTSIM_CELLS_DIR must hold the open libraries.
"""

from __future__ import annotations

import argparse
import os
import random
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import groupby, product
from pathlib import Path
from statistics import geometric_mean, mean

ROOT = Path(__file__).resolve().parents[2]
LIBRARIES = ("osu018", "sky130", "nangate45", "asap7", "sg13g2")
DESIGNS = ("", "--width 10 --stages 1", "--design pruned-mrdct --width 12 --stages 5",
           "--lanes 1", "--design rdct --keep 5 --lanes 4 --stages 2")
SIZING = "topo; buffer -c; topo; upsize -c; dnsize -c"
# Every script but this one is told what drives the logic, as in OpenROAD's own flow.
UNDRIVEN = f"# no driving cell\nstrash; dch; map; {SIZING}"
RIVALS = {
    "With no driving cell": UNDRIVEN,
    "Without `dch`": f"strash; map; {SIZING}",
    "`dch; map`, twice": f"strash; dch; map; strash; dch; map; {SIZING}",
    "`&nf` for `map`": f"&get -n; &st; &dch; &nf; &put; {SIZING}",
    "`&sopb` first": f"&get -n; &st; &sopb; &st; &put; dch; map; {SIZING}",
}
# A rival is better if its clock is this much faster, for under this much more area, on average
# over the libraries and the versions of Yosys.
BETTER_CLOCK, TOLERATED_AREA = 1.10, 1.25
REORDERINGS = 4


@dataclass(frozen=True)
class Result:
    path_ns: float
    area_um2: float


@dataclass(frozen=True)
class Case:
    """A folder that 'dctsim synth --out' has filled, and the Yosys to run there."""

    library: str
    design: str
    folder: Path
    yosys: str

    def run(self, *command: str) -> str:
        # Newer versions of Yosys cache a library there by its path, which all the cases share.
        return subprocess.run(command, cwd=self.folder, env={**os.environ, "TMPDIR": "."},
                              capture_output=True, text=True, check=True).stdout

    def synthesise(self, source: str, scripts: list[str]) -> list[Result]:
        """Runs the program's own flow on a Verilog file, with each script in place of its own."""
        flow = (self.folder / "synthesis.ys").read_text().replace("core.v", source).splitlines()
        abc = next(line for line in flow if line.startswith("abc "))
        lines = [*flow[:flow.index(abc)], "design -save unmapped"]
        for index, script in enumerate(scripts):
            (self.folder / f"{index}.abc").write_text(script + "\n")
            mapping = abc.partition(" -constr")[0] if script == UNDRIVEN else abc
            lines += ["design -load unmapped", mapping.replace("speed.abc", f"{index}.abc"),
                      "delete t:$scopeinfo", "splitnets -ports", "opt_clean -purge",
                      f"write_verilog -noattr -noexpr {index}.v"]
        self.run(self.yosys, "-q", "-p", "; ".join(lines))
        return [Result(path_ns, self.area_of(f"{index}.v"))
                for index, path_ns in enumerate(self.paths_ns(len(scripts)))]

    def paths_ns(self, netlists: int) -> list[float]:
        steps = "".join(f"read_verilog {index}.v\nlink_design core\n"
                        "create_clock -name clk -period 0 [get_ports clk]\n"
                        "report_checks -path_delay max -digits 6\n" for index in range(netlists))
        (self.folder / "paths.tcl").write_text(f"read_liberty cells.lib\n{steps}exit\n")
        log = self.run("sta", "-no_init", "-no_splash", "-exit", "paths.tcl")
        slacks = re.findall(r"(\S+) +slack", log)
        if len(slacks) != netlists or "Error" in log:
            sys.exit(f"OpenSTA failed on {self.library}:\n{log}")
        return [-float(slack) for slack in slacks]

    def area_of(self, netlist: str) -> float:
        areas = dict(re.findall(r"cell \((\w+)\) {\narea : (\S+);",
                                (self.folder / "cells.lib").read_text()))
        cells = re.findall(r"^  (n_\w+) ", (self.folder / netlist).read_text(), re.MULTILINE)
        return sum(float(areas[cell]) for cell in cells)

    def with_rivals(self, rivals: list[str]) -> list[Result]:
        return self.synthesise("core.v", [self.own_script(), *rivals])

    def own_script(self) -> str:
        return (self.folder / "speed.abc").read_text()


def prepare(program: Path, scratch: str, choice: tuple[str, str, str]) -> Case:
    library, design, yosys = choice
    folder = Path(tempfile.mkdtemp(dir=scratch))
    cells = ["--target", library]
    if library == "sg13g2":  # It is no built-in target, so it gets the pipeline of another.
        files = Path(os.environ["DCTSIM_CELLS_DIR"]).glob("sg13g2/*.lib")
        cells = ["--target", "sky130", "--liberty", str(next(files))]
    subprocess.run([program, "synth", "--mapping", "speed", "--vectors", "8", "--out", folder,
                    *cells, *design.split()], capture_output=True, check=True)
    return Case(library, design, folder, yosys)


def reordered(verilog: str, dice: random.Random) -> str:
    """Shuffles each run of declarations, instances or assignments, which keeps their meaning."""
    def kind_of(line: str) -> str:
        statement = re.fullmatch(r" +(?:(wire|reg) |(assign |core_)|(\w+ <= )).*;", line)
        return str(statement.lastindex) if statement else ""

    lines = []
    for kind, run in groupby(verilog.splitlines(), kind_of):
        statements = list(run)
        lines += dice.sample(statements, len(statements)) if kind else statements
    return "\n".join(lines) + "\n"


def noise_of(case: Case) -> tuple[list[float], list[float]]:
    """How far the path and the area of each order lie from their means over all orders."""
    verilog = (case.folder / "core.v").read_text()
    results = []
    for seed in range(REORDERINGS):
        (case.folder / "reordered.v").write_text(reordered(verilog, random.Random(seed)))
        results += case.synthesise("reordered.v", [case.own_script()])
    paths, areas = [one.path_ns for one in results], [one.area_um2 for one in results]
    return ([abs(path / mean(paths) - 1) for path in paths],
            [abs(area / mean(areas) - 1) for area in areas])


def against_own(runs: list[list[Result]], place: int) -> tuple[float, float]:
    """The clock and the area of one script, as ratios to those of the first."""
    return (geometric_mean(run[0].path_ns / run[place].path_ns for run in runs),
            geometric_mean(run[place].area_um2 / run[0].area_um2 for run in runs))


def print_rivals(names: list[str], runs: dict[Case, list[Result]]) -> None:
    versions = {case.yosys: case.run(case.yosys, "-V").split()[1] for case in runs}
    print("| Script | Yosys |", *(f"`{library}` |" for library in LIBRARIES), "All |")
    print("|---" * (len(LIBRARIES) + 3) + "|")
    for (place, name), yosys in product(enumerate(names, 1), versions):
        groups = [[run for case, run in runs.items()
                   if case.yosys == yosys and library in (case.library, None)]
                  for library in (*LIBRARIES, None)]
        ratios = [against_own(group, place) for group in groups]
        print(f"| {name} | {versions[yosys]} |",
              *(f"{100 * (clock - 1):+.0f}, {100 * (area - 1):+.0f} |" for clock, area in ratios))


def is_better(runs: list[list[Result]], place: int) -> bool:
    clock, area = against_own(runs, place)
    return clock >= BETTER_CLOCK and area < TOLERATED_AREA


def print_noise(noises: dict[Case, tuple[list[float], list[float]]]) -> None:
    print("\n| Noise |", *(f"`{library}` |" for library in LIBRARIES))
    print("|---" * (len(LIBRARIES) + 1) + "|")
    for place, figure in enumerate(("Critical path", "Area")):
        shares = [[100 * share for case, noise in noises.items() if case.library == library
                   for share in noise[place]] for library in LIBRARIES]
        print(f"| {figure} |", *(f"{mean(some):.1f}, {max(some):.0f} |" for some in shares))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("orfs", type=Path, help="flow/scripts of OpenROAD-flow-scripts")
    parser.add_argument("--yosys", action="append", default=["yosys"], help="another version")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "dctsim")
    options = parser.parse_args()
    rivals = {f"OpenROAD's `abc_{goal}`": (options.orfs / f"abc_{goal}.script").read_text()
              for goal in ("speed", "area")} | RIVALS

    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        cases = list(pool.map(partial(prepare, options.program, scratch),
                              product(LIBRARIES, DESIGNS, options.yosys)))
        runs = list(pool.map(partial(Case.with_rivals, rivals=list(rivals.values())), cases))
        print_rivals(list(rivals), dict(zip(cases, runs)))
        usual = [case for case in cases if case.yosys == options.yosys[0]]
        print_noise(dict(zip(usual, pool.map(noise_of, usual))))
    if better := [name for place, name in enumerate(rivals, 1) if is_better(runs, place)]:
        sys.exit(f"Better than the program's own script: {', '.join(better)}")


if __name__ == "__main__":
    main()
