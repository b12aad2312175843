#!/usr/bin/python3
"""Measures whole encoders: their size by synth, and the quality that they give up against cjpeg.

It prints the tables of docs/encoder.md. It needs the package python3-skimage.
"""

from __future__ import annotations

import argparse
import io
import json
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from statistics import mean
from typing import Any

import numpy
from PIL import Image
from skimage.metrics import structural_similarity

from timing import PROGRAM, least_in_turn, run

# Peppers, the sailboat, the aeroplane and the boat.
PHOTOGRAPHS = ("4.2.07", "4.2.06", "4.2.05", "boat.512")
ENCODERS = ("grey", "grey --design pruned-mrdct", "grey --design lodct",
            "grey --design hevc --keep 4", "grey --design hevc --quantiser multiply", "colour")
TRANSFORM_PARTS = ("lines", "columns")
RACED_FRAMES = 8
Report = dict[str, Any]


def report_of(options: argparse.Namespace, command: str, encoder: str, *words: str) -> Report:
    arguments = [options.program, command, "--json", "--encoder", *encoder.split(), *words]
    arguments += ["--cache", options.cache] if options.cache and command == "synth" else []
    report: Report = json.loads(subprocess.run(arguments, capture_output=True, check=True).stdout)
    return report


def likeness(path: Path, file: bytes) -> tuple[float, float, float]:
    """The rate, the PSNR and the SSIM of a grey JPEG file of a picture."""
    picture = numpy.asarray(Image.open(path).convert("L"), float)
    copy = numpy.asarray(Image.open(io.BytesIO(file)), float)
    ssim = structural_similarity(picture, copy, data_range=255, gaussian_weights=True,
                                 use_sample_covariance=False)
    error = numpy.mean((copy - picture) ** 2)
    return 8 * len(file) / picture.size, 10 * numpy.log10(255 ** 2 / error), ssim


@cache
def cjpeg_curve(path: Path) -> list[tuple[float, float, float]]:
    source = io.BytesIO()
    Image.open(path).convert("L").save(source, "PPM")
    return [likeness(path, subprocess.run(["cjpeg", "-baseline", "-quality", str(quality)],
                                          input=source.getvalue(), capture_output=True,
                                          check=True).stdout)
            for quality in range(3, 80)]


def gains_over_cjpeg(results: list[Report]) -> tuple[float, float]:
    """In PSNR and in SSIM, against cjpeg's file of each size, between its two nearest qualities."""
    psnr_gains, ssim_gains = [], []
    for result in results:
        path = Path(result["path"])
        rate, psnr, ssim = likeness(path, Path(result["jpeg_file"]).read_bytes())
        rates, psnrs, ssims = zip(*cjpeg_curve(path))
        psnr_gains.append(psnr - float(numpy.interp(rate, rates, psnrs)))
        ssim_gains.append(ssim - float(numpy.interp(rate, rates, ssims)))
    return mean(psnr_gains), mean(ssim_gains)


def loss_text(options: argparse.Namespace, encoder: str) -> str:
    if not encoder.startswith("grey"):
        return ""
    paths = [str(options.images / f"{name}.tiff") for name in PHOTOGRAPHS]
    with tempfile.TemporaryDirectory() as files:
        results = report_of(options, "image", encoder, *paths, "--jpeg", files)["results"]
        loss = -gains_over_cjpeg(results)[0]
    return f"{loss:.2f} dB at {mean(result['bits_per_pixel'] for result in results):.2f}"


def row_of(options: argparse.Namespace, encoder: str) -> str:
    picture = ["--image", str(options.images / f"{PHOTOGRAPHS[0]}.tiff"), "--tile"]
    fpga = report_of(options, "synth", encoder, "--target", "ice40", "--vectors", "8")["measured"]
    cmos = report_of(options, "synth", encoder, "--target", "sky130", "--vectors", "8")
    estimate = report_of(options, "sim", encoder, "--target", "sky130", *picture)["estimate"]

    def share(figure: str) -> str:
        parts = [part[figure] for part in estimate["by_part"] if part["name"] in TRANSFORM_PARTS]
        return f"{100 * sum(parts) / estimate[figure]:.0f} %"

    return (f"| `{encoder}` | {fpga['logic_cells']:,.0f} | {fpga['block_rams']:.0f} "
            f"| {1000 / fpga['critical_path_ns']:.0f} | {cmos['measured']['area_um2']:,.0f} "
            f"| {cmos['design']['memory_bits']:,} | {estimate['pj_per_pixel']:.1f} "
            f"| {share('area_um2')}, {share('dynamic_mw_per_mhz')} "
            f"| {loss_text(options, encoder)} |")


def race(options: argparse.Namespace, folder: Path) -> None:
    """Our time is that of the whole command, with its checks and its toggles."""
    picture = Image.open(options.images / f"{PHOTOGRAPHS[0]}.tiff").convert("L").resize((640, 480))
    for frame in range(RACED_FRAMES):
        picture.save(folder / f"{frame}.pgm")
    (folder / "pixels").write_bytes(picture.tobytes())
    shutil.copy(Path(__file__).parent / "benches" / "encoder_bench.cpp.in", folder / "bench.cpp")
    run([options.program, "export", "--encoder", "grey", "--vectors", 1, "--name", "coder"], folder)
    builds: dict[str, list[str]] = {"bare": [], "toggles": ["--coverage-toggle"]}
    for name, more in builds.items():
        run(["verilator", "--cc", "--exe", "--build", "-O3", "--x-assign", "fast", "-MAKEFLAGS",
             "OPT_FAST=-O2", "--Mdir", name, *more, "coder.v", "bench.cpp"], folder)
    for frames, images in ((1, folder / "0.pgm"), (RACED_FRAMES, folder)):
        ours = [options.program, "sim", "--encoder", "grey", "--images", images, "--json",
                "--jobs", 2]
        theirs = [["sh", "-c", f"cd '{folder}' && {name}/Vcoder {frames} <pixels"]
                  for name in builds]
        result = json.loads(run(ours).output)["run"]
        if any(result["bytes"] != int(run(command).output) for command in theirs):
            sys.exit("Verilator gave another number of bytes")
        own, bare, counting = (result["cycles"] / seconds / 1e6
                               for seconds in least_in_turn(ours, *theirs))
        print(f"Million cycles a second, on {frames} of the frames: dctsim {own:.2f}, "
              f"Verilator {bare:.2f}, and with toggles {counting:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("images", type=Path, help="the folder of the fifty photographs")
    parser.add_argument("--program", type=Path, default=PROGRAM)
    parser.add_argument("--cache", help="a folder that keeps the measurements")
    parser.add_argument("--race", action="store_true", help="only time it against Verilator")
    options = parser.parse_args()
    options.program = options.program.resolve()
    if options.race:
        with tempfile.TemporaryDirectory() as scratch:
            return race(options, Path(scratch))
    print("| `--encoder` | iCE40 cells | Block RAMs | MHz | `sky130` µm² | Memory bits "
          "| pJ a pixel | Transforms' share of area, energy | Loss, at bits a pixel |")
    print("|---" * 9 + "|")
    with ThreadPoolExecutor(2) as pool:
        print(*pool.map(lambda encoder: row_of(options, encoder), ENCODERS), sep="\n")


if __name__ == "__main__":
    main()
