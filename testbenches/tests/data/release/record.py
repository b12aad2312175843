#!/usr/bin/env python3
"""Rewrites the outputs in transcripts with what their release prints."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

PROBES = Path(__file__).resolve().parent
# A command with its continued lines, and then its output.
RECORD = re.compile(r"^(\$ .*\n(?:> .*\n)*)(?:[^$#\n].*\n)*", re.MULTILINE)
SET = re.compile(r"^(\+ \S+ )(.*)$", re.MULTILINE)


def wrapped(line: re.Match[str]) -> str:
    start, members = line.groups()
    return textwrap.fill(members, 100, initial_indent=start, subsequent_indent=start,
                         break_on_hyphens=False)


def rerecorded(transcript: str, program: Path, release: Path, folder: Path) -> str:
    path = f"{program.parent}:{PROBES}:{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "XDG_CACHE_HOME": str(folder / "cache")}

    def run(record: re.Match[str]) -> str:
        script = re.sub(r"(?m)^[$>] ", "", record[1])
        output = subprocess.check_output(
            ["bash", "-eo", "pipefail", "-c", script], cwd=folder, env=environment, text=True)
        return record[1] + SET.sub(wrapped, output)

    (folder / "data").symlink_to(release)
    return RECORD.sub(run, transcript)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="dctsim, built from the commit of a release")
    parser.add_argument("transcripts", type=Path, nargs="*", help="default: all")
    arguments = parser.parse_args()
    program = arguments.program.resolve()
    version = subprocess.check_output([program, "--version"], text=True).split()[-1]
    release = PROBES.parent / "_".join(["release", *version.split(".")[:2]])
    for path in arguments.transcripts or sorted(release.glob("transcripts/*.txt")):
        if path.resolve().parents[1] != release:
            sys.exit(f"{path} is no transcript of release {version}")
        with tempfile.TemporaryDirectory() as folder:
            path.write_text(rerecorded(path.read_text(), program, release, Path(folder)))


if __name__ == "__main__":
    main()
