"""Runs commands, and measures their time and memory."""

from __future__ import annotations

import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = ROOT / "build" / "dctsim"
Command = Sequence[str | int | Path]


@dataclass(frozen=True)
class Run:
    seconds: float
    output: str


def run(command: Command, folder: Path | None = None) -> Run:
    """Ends the benchmark if the command fails, as dctsim does on a mismatch."""
    words = [str(word) for word in command]
    start = time.perf_counter()
    try:
        done = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    except FileNotFoundError:
        sys.exit(f"{words[0]} is missing; tools/test.sh --all installs and builds what is needed")
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        sys.exit(f"{' '.join(words)} failed:\n{done.stdout}{done.stderr}")
    return Run(seconds, done.stdout)


def least_seconds(command: Command, folder: Path | None = None, repeats: int = 3) -> float:
    """Other work on the machine only ever adds time, so the least is the truest."""
    return min(run(command, folder).seconds for _ in range(repeats))


def least_in_turn(*commands: Command, repeats: int = 5) -> list[float]:
    """The same for several, which take turns so that a busy spell favours none."""
    rounds = [[run(command).seconds for command in commands] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds)]


def peak_megabytes(command: Command, folder: Path | None = None) -> float:
    """The largest resident set of the command or of any process that it starts."""
    with tempfile.NamedTemporaryFile("r") as note:
        run(["/usr/bin/time", "--format", "%M", "--output", note.name, *command], folder)
        return int(note.read()) * 1024 / 1e6


def print_table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    for row in [heading, ["---"] * len(heading), *rows]:
        print(f"| {' | '.join(row)} |")
    print(flush=True)
