#!/usr/bin/python3
"""Holds `explore --search` to full sweeps of the same spaces, and times it on open ones.

It prints the table of docs/exploration.md, and exits 1 if a search is over 3 % off.
"""

from __future__ import annotations

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from timing import PROGRAM

PHOTOGRAPHS = ("4.2.01", "4.2.03", "4.2.05", "4.2.06", "4.2.07", "5.2.08", "7.1.01", "boat.512")
DESIGNS = "--design lodct,rdct,mrdct,bas2008,t4,h264 --keep 3..6 --graph shallow --rate 0.5"
SPACES = {
    "Encoders on `ice40`":
        f"{DESIGNS} --encoder grey --target ice40 --width 5..8 --shift-middle 1..4 "
        "--shift-output 1..3 --stages 1 --quantiser shift --steps standard --dead-zone off "
        "--huffman standard",
    "2-D cores on `sky130`":
        f"{DESIGNS} --dims 2 --target sky130 --vectors 64 --width 5..7 --shift-middle 1..3 "
        "--shift-output 1,2 --rounding all --truncate off --stages 1,2,4 --lanes 1,8 --buffer all "
        "--clock-gating all",
}
GOALS = (*(f"--best area --min-psnr {psnr}" for psnr in (27, 28, 29, 29.5)),
         "--best energy --min-psnr 28", "--best energy --min-psnr 29.5",
         "--best area --min-worst-psnr 22.5", "--best area-time --min-psnr 29")
OPEN_SEARCHES = (
    "--encoder grey --pixel-rate 9.2 --rate 0.5 --min-psnr 29 --target ice40 --best area",
    "--encoder grey --pixel-rate 9.2 --rate 0.5 --min-psnr 30.5 --target sky130 --best power",
    "--rate 0.5 --min-psnr 29 --min-clock 300 --target sky130 --best energy",
    "--rate 0.5 --max-area 15000 --target sky130 --best psnr")
KEYS = {"energy": "energy_pj_per_block", "area-time": "area_time"}
LIMIT = 0.03


def explore(program: Path, words: str, folder: Path) -> str:
    command = [str(program), "explore", "--json", *words.split()]
    return subprocess.run(command, cwd=folder, capture_output=True, check=True, text=True).stdout


def winning_cost(report: dict[str, Any]) -> float:
    [point] = [point for point in report["points"] if point["index"] == report["best"][0]["index"]]
    estimate = point["estimate"]
    area = "luts" if "luts" in estimate else "area_um2"
    return float(estimate[KEYS.get(report["goal"]["best"], area)])


def excesses(program: Path, space: str, folder: Path) -> tuple[int, list[float]]:
    """The points of the whole sweep, and for each goal how much dearer the search's winner is."""
    whole = explore(program, f"{space} --images photos", folder)
    (folder / "whole.json").write_text(whole)
    shares = []
    for goal in GOALS:
        swept = json.loads(explore(program, f"--merge whole.json {goal}", folder))
        found = json.loads(explore(program, f"--search {space} --images photos {goal}", folder))
        shares.append(winning_cost(found) / winning_cost(swept) - 1)
        print(f"{goal}: {100 * shares[-1]:+.1f} %", file=sys.stderr)
    return len(json.loads(whole)["points"]), shares


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("images", type=Path, help="the folder of the fifty photographs")
    parser.add_argument("--program", type=Path, default=PROGRAM)
    options = parser.parse_args()
    program = options.program.resolve()
    worst = 0.0
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "photos").mkdir()
        for name in PHOTOGRAPHS:
            shutil.copy(options.images / f"{name}.tiff", folder / "photos")
        for words in OPEN_SEARCHES:
            start = time.monotonic()
            explore(program, f"--search --images photos {words}", folder)
            print(f"{time.monotonic() - start:.0f} s: {words}", flush=True)
        print("\n| Space | Points | Goals | The sweep's winner found | Worst excess |")
        print("|---" * 5 + "|")
        for title, space in SPACES.items():
            points, shares = excesses(program, space, folder)
            worst = max(worst, *shares)
            print(f"| {title} | {points:,} | {len(shares)} | {sum(one <= 0 for one in shares)} "
                  f"| {100 * max(shares):.1f} % |", flush=True)
    sys.exit(1 if worst > LIMIT else 0)


if __name__ == "__main__":
    main()
