#!/usr/bin/env python3
"""Times whole commands, and prints the last table of docs/speed.md."""

from __future__ import annotations

import argparse
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import PROGRAM, Command, least_in_turn, least_seconds, peak_megabytes, print_table

Rows = Iterator[tuple[str, str]]
FAST: Command = [PROGRAM, "sim", "--engine", "fast"]


def start_up() -> Rows:
    for engine in ("systemc", "fast"):
        seconds = least_seconds([PROGRAM, "sim", "--vectors", 1, "--engine", engine], repeats=20)
        yield f"A one-vector `sim`, {engine} engine", f"{1000 * seconds:.1f} ms"


def threads() -> Rows:
    billion: Command = [*FAST, "--vectors", "1e9"]
    one, two = (least_seconds([*billion, "--jobs", jobs]) for jobs in (1, 2))
    yield "A billion cycles, one thread and two", f"{one:.2f} s, {two:.2f} s: {one / two:.2f}×"


def late_waveform(scratch: Path) -> Rows:
    plain: Command = [*FAST, "--vectors", "1.1e9", "--jobs", 1]
    traced: Command = [*plain, "--vcd", scratch / "late.vcd", "--vcd-cycles",
                       "1000000000:1000000200"]
    yield ("A waveform from cycle 10⁹ on, against the same run with none",
           f"{least_seconds(traced) / least_seconds(plain):.2f}×")


def files(scratch: Path) -> Rows:
    dice = random.Random(1)
    lines = (",".join(str(dice.randint(-128, 127)) for _ in range(8)) for _ in range(100_000))
    vectors, results = scratch / "vectors.txt", scratch / "results.csv"
    vectors.write_text(40 * ("\n".join(lines) + "\n"))
    seconds = least_seconds([*FAST, "--jobs", 1, "--input", vectors])
    yield "A whole `sim --input`, by its file", f"{vectors.stat().st_size / seconds / 1e6:.0f} MB/s"
    seconds = least_seconds([*FAST, "--jobs", 1, "--vectors", "1e7", "--output", results])
    yield "A whole `sim --output`, likewise", f"{results.stat().st_size / seconds / 1e6:.0f} MB/s"


def activity_file(scratch: Path) -> Rows:
    for design in (["--vectors", "1e8"], ["--encoder", "grey"]):
        plain: Command = [PROGRAM, "sim", "--jobs", 1, *design]
        with_saif, without = least_in_turn([*plain, "--saif", scratch / "run.saif"], plain)
        yield f"Time of `--saif` with `{design[0]}`", f"{with_saif / without:.1f}×"


def board() -> Rows:
    plain, usb, jtag = (least_seconds([PROGRAM, *command.split(), "--vectors", 300_000])
                        for command in ("sim --engine systemc", "hil --link usb",
                                        "hil --link jtag"))
    yield "Cycles a second of `hil` in burst mode, against `sim`", f"{plain / usb:.2f}×"
    yield "Time to simulate the slow `jtag` link, against `usb`", f"{jtag / usb:.2f}×"


def rounded_arithmetic() -> Rows:
    for exact, rounded in (("", "--truncate"), ("--dims 2", "--truncate"),
                           ("--dims 2", "--shift-middle 2 --shift-output 1"),
                           ("--dims 2", "--shift-middle 2 --shift-output 1 --rounding nearest")):
        plain: Command = [*FAST, "--jobs", 1, "--vectors", "1e8", *exact.split()]
        before, after = least_in_turn(plain, [*plain, *rounded.split()])
        yield f"Speed of `{f'{exact} {rounded}'.strip()}`, against exact", f"{before / after:.2f}×"


def growth(job: str, usual: Command, tenfold: Command) -> tuple[str, str]:
    seconds = least_in_turn(usual, tenfold, repeats=2)
    memory = [peak_megabytes(command) for command in (usual, tenfold)]
    return (f"{job}, and ten times as many",
            f"{seconds[0]:.2f} s, {seconds[1]:.2f} s; {memory[0]:.0f} MB, {memory[1]:.0f} MB")


def more_vectors() -> Rows:
    yield growth("`sim` on 10⁸ vectors", [*FAST, "--vectors", "1e8"], [*FAST, "--vectors", "1e9"])
    hil: Command = [PROGRAM, "hil", "--vectors"]
    yield growth("`hil` on 10⁵ vectors", [*hil, "1e5"], [*hil, "1e6"])


def more_images(scratch: Path, images: Path) -> Rows:
    many = scratch / "many"
    many.mkdir()
    for path in images.resolve().iterdir():
        for copy in range(10):
            (many / f"{copy}-{path.name}").symlink_to(path)
    sweep: Command = ["explore", "--keep", "2..4", "--journal", scratch, "--images"]
    for command in (["image"], sweep):
        yield growth(f"`{command[0]}` on fifty images",
                     [PROGRAM, *command, images], [PROGRAM, *command, many])


def more_points(scratch: Path) -> Rows:
    """The small sweep is an even sample of the large one, so that their points are alike."""
    command: Command = [PROGRAM, "explore", "--design", "lodct,mrdct,bas2008,bas2009,rdct",
                        "--stages", "1..10", "--journal", scratch, "--json"]
    yield growth("`explore` on 1,000 points",
                 [*command, "--keep", "2,4,5,7", "--width", "10,15,20,25,30"],
                 [*command, "--keep", "all", "--width", "8..32"])


def equal_rate(scratch: Path, images: Path) -> Rows:
    """One depth for each matrix, so that coding the images is nearly all of the work."""
    command: Command = [
        PROGRAM, "explore", "--design", "lodct,mrdct", "--keep", "4,6,8", "--dims", 2,
        "--images", images, "--vectors", 512, "--journal", scratch]
    fixed, equal = least_seconds(command), least_seconds([*command, "--rate", "0.75"])
    yield ("`explore` on the fifty images, at an equal rate and at one quality",
           f"{equal:.1f} s, {fixed:.1f} s: {equal / fixed:.2f}×")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--images", type=Path, help="the folder of the fifty photographs")
    options = parser.parse_args()
    images = options.images
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        rows = [*start_up(), *threads(), *rounded_arithmetic(), *files(scratch),
                *activity_file(scratch), *board(),
                *late_waveform(scratch), *more_vectors(), *more_points(scratch)]
        if images:
            rows += [*more_images(scratch, images), *equal_rate(scratch, images)]
    if images:
        seconds = least_seconds([PROGRAM, "paper", "--images", images])
        rows.append(("`paper` on the fifty images", f"{seconds:.1f} s"))
    print_table(["Measure", "Result"], rows)


if __name__ == "__main__":
    main()
