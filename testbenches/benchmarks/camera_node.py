#!/usr/bin/python3
"""Measures what a camera node's encoder can add: each option's cells, the gain over cjpeg, and how
well a cap on bytes is kept.

It prints the figures of docs/camera.md, and draws its plot.
"""

from __future__ import annotations

import argparse
import random
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from statistics import median

from encoders import PHOTOGRAPHS, gains_over_cjpeg, likeness, report_of
from timing import PROGRAM

# A couple, a portrait and a house: the codes are fitted to these, and judged on PHOTOGRAPHS.
FIT_PHOTOGRAPHS = ("5.2.08", "4.2.02", "house")
RADIO = "--qualities 80,60,40,20 --max-bytes 20000 --restart 1"
# Each encoder, and the one that it is compared with.
OPTIONS = (("grey --frame 324x244 --camera grey", "grey --frame 328x248"),
           ("colour --camera rgb565", "colour"), ("grey --restart 1", "grey"),
           ("grey --max-bytes 20000", "grey"), ("grey --qualities 80,60,40,20", "grey"),
           (f"grey {RADIO}", "grey"), ("grey --dead-zone", "grey"))
TUNING = "--steps flat --dead-zone --huffman fitted"
FRONT = ("lodct --keep 4 --width 7", "lodct --keep 5 --width 7", "h264 --keep 5 --width 7",
         "h264 --keep 6 --width 7", "h264 --keep 7 --width 7", "hevc")
RATES = (0.3, 0.5)
# Their LUTs on an iCE40, as in docs/encoder.md.
OPEN_ENCODERS = {"jfpjc": 6460, "frame-codebase": 8469, "mjpegZero": 14166}
QUALITIES = "80,60,40,20"
FRAMES = 6
DRAWN = ("gray21.512", "texmos2.s512", "texmos3.s512")


def pictures(options: argparse.Namespace, option: str, names: tuple[str, ...]) -> list[str]:
    return [word for name in names for word in (option, str(options.images / f"{name}.tiff"))]


def placed(options: argparse.Namespace, encoder: str, *words: str) -> dict[str, float]:
    words += ("--target", "ice40", "--vectors", "8")
    measured: dict[str, float] = report_of(options, "synth", encoder, *words)["measured"]
    return measured


def option_row(options: argparse.Namespace, encoder: str, plain: str) -> str:
    own, other = placed(options, encoder), placed(options, plain)
    return (f"| `{encoder}` | {own['logic_cells']:,.0f} "
            f"| {own['logic_cells'] - other['logic_cells']:+.0f} | {own['block_rams']:.0f} "
            f"| {1000 / own['critical_path_ns']:.0f} |")


@dataclass(frozen=True)
class Point:
    cells: float
    psnr_gain: float
    ssim_gain: float


def point_of(options: argparse.Namespace, design: str, rate: float, tuning: str) -> Point:
    encoder = f"grey --design {design} {tuning}"
    fit = pictures(options, "--fit-to", FIT_PHOTOGRAPHS) if tuning else []
    with tempfile.TemporaryDirectory() as files:
        coded = report_of(options, "image", encoder, "--rate", str(rate), "--jpeg", files, *fit,
                          *pictures(options, "--images", PHOTOGRAPHS))
        gains = gains_over_cjpeg(coded["results"])
    quality = str(coded["means"][0]["encoder_quality"])
    cells = placed(options, encoder, "--quality", quality, "--frame", "640x480", "--tile",
                   *pictures(options, "--images", FIT_PHOTOGRAPHS))["logic_cells"]
    return Point(cells, *gains)


def plot(points: dict[tuple[str, float, str], Point], path: str) -> None:
    from matplotlib import pyplot

    sheet, axes = pyplot.subplots(figsize=(8, 4.4), layout="constrained")
    for (rate, colour), tuning in product(zip(RATES, ("#0072b2", "#d55e00")), (TUNING, "")):
        line = [points[design, rate, tuning] for design in FRONT]
        axes.semilogx([one.cells for one in line], [one.psnr_gain for one in line],
                      "o-" if tuning else "o:", color=colour, markersize=4,
                      fillstyle="full" if tuning else "none",
                      label=f"{rate} bits a pixel, {'tuned' if tuning else 'standard tables'}")
    for name, luts in OPEN_ENCODERS.items():
        axes.axvline(luts, color="grey", linestyle="--", linewidth=0.8)
        axes.text(0.97 * luts, 0.97, f"{name}: size only", rotation=90, ha="right", va="top",
                  transform=axes.get_xaxis_transform())
    ticks = [700, 1000, 1500, 2000, 3000, 5000, 10000, 15000]
    axes.axhline(0, color="black", linewidth=0.7)
    axes.set_xticks(ticks, [f"{tick:,}" for tick in ticks])
    axes.set(xlabel="iCE40 logic cells", ylabel="PSNR over cjpeg at the same size, dB")
    axes.legend(loc="lower center")
    sheet.savefig(path, dpi=90)


def print_front(options: argparse.Namespace, pool: ThreadPoolExecutor) -> None:
    cases = list(product(FRONT, RATES, (TUNING, "")))
    points = dict(zip(cases, pool.map(lambda case: point_of(options, *case), cases)))
    print("\n| `--design` |", *(f"Cells | dB at {rate} | SSIM |" for rate in RATES))
    print("|---" * (1 + 3 * len(RATES)) + "|")
    for design in FRONT:
        tuned = [points[design, rate, TUNING] for rate in RATES]
        print(f"| `{design}` |", *(f"{one.cells:,.0f} | {one.psnr_gain:+.2f} "
                                   f"| {one.ssim_gain:+.3f} |" for one in tuned))
    if options.plot:
        plot(points, options.plot)


def still_scene(options: argparse.Namespace, path: Path, frames: int, *words: str) -> list[bytes]:
    with tempfile.TemporaryDirectory() as folder:
        report_of(options, "sim", "grey", *["--images", str(path)] * frames, "--jpeg", folder,
                  *words)
        files = sorted(Path(folder).iterdir(), key=lambda file: (len(file.name), file.name))
        return [file.read_bytes() for file in files]


def settling_losses(options: argparse.Namespace, path: Path) -> list[list[float]]:
    """For a random cap that makes each table the best: each frame's loss against that, in dB."""
    dice = random.Random(path.name)
    fixed = still_scene(options, path, 4, "--qualities", QUALITIES)
    losses = []
    for table, file in enumerate(fixed):
        too_large = len(fixed[table - 1]) if table > 0 else int(1.3 * len(file))
        cap = str(dice.randint(len(file), max(len(file), too_large - 1)))
        frames = still_scene(options, path, FRAMES, "--qualities", QUALITIES, "--max-bytes", cap)
        losses.append([likeness(path, file)[1] - likeness(path, frame)[1] for frame in frames])
    return losses


def least_uncut_margin(options: argparse.Namespace, path: Path) -> int:
    """By how many per cent a cap must exceed a picture's file, so that nothing is cut."""
    size = len(still_scene(options, path, 1)[0])
    return next(margin for margin in range(1, 200, 2)
                if report_of(options, "sim", "grey", "--images", str(path), "--max-bytes",
                             str(size * (100 + margin) // 100))["run"]["cut_blocks"] == 0)


def print_cap(options: argparse.Namespace, pool: ThreadPoolExecutor) -> None:
    paths = sorted(path for path in options.images.glob("*.tiff") if path.stem not in DRAWN)
    margins = list(pool.map(lambda path: least_uncut_margin(options, path), paths))
    print(f"\nMargin for no cut: median {median(margins):.0f} %, most {max(margins)} %")
    runs = [run for some in pool.map(lambda path: settling_losses(options, path), paths)
            for run in some]
    for frame in range(3, FRAMES):
        losses = [max(run[frame:]) for run in runs]
        print(f"From frame {frame + 1} on, {sum(loss <= 0.3 for loss in losses)} of {len(runs)} "
              f"runs are within 0.3 dB; the worst loses {max(losses):.1f} dB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("images", type=Path, help="the folder of the fifty photographs")
    parser.add_argument("--program", type=Path, default=PROGRAM)
    parser.add_argument("--cache", help="a folder that keeps the measurements")
    parser.add_argument("--plot", help="a picture of the gains against the cells")
    options = parser.parse_args()
    with ThreadPoolExecutor(2) as pool:
        print("| `--encoder` | Cells | Of them for this | Block RAMs | MHz |\n" + "|---" * 5 + "|")
        print(*pool.map(lambda pair: option_row(options, *pair), OPTIONS), sep="\n")
        print_front(options, pool)
        print_cap(options, pool)


if __name__ == "__main__":
    main()
