#!/usr/bin/python3 -IS
"""Runs the dctsim on the path, and prints the part of its answer that a release promises.

    probe.py PROBE ARGUMENT...

A line that starts with `+` lists members of a set that later releases may add to.
"""

import csv
import hashlib
import json
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator

TYPES = {bool: "boolean", int: "integer", float: "number", str: "string", list: "list",
         dict: "object", type(None): "null"}
PORT = re.compile(r"(input|output)\s+(?:wire\s+|reg\s+)?(signed)?\s*(?:\[(\d+):0\])?\s*(\w+)")
TIMING = ("stages", "latency_cycles", "register_bits")
COUNTS = ("vectors", "results", "cycles", "mismatches")
RANKING = ("pareto", "feasible")


def dctsim(*arguments: str) -> str:
    done = subprocess.run(["dctsim", *arguments], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"dctsim {shlex.join(arguments)}: status {done.returncode}\n{done.stderr}")
    return done.stdout


def report_of(*arguments: str) -> Any:
    return json.loads(dctsim(*arguments, "--json"))


def print_set(name: str, members: Iterable[str]) -> None:
    """On one line, so that a new member cannot push an old one out of a grep's reach."""
    if text := " ".join(members):
        print(f"+ {name} {text}")


def fields(source: Any, names: Iterable[str]) -> str:
    return " ".join(f"{name}={source[name]}" for name in names)


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def words_in(path: str) -> str:
    """The count, the digest and the start of a result file."""
    content = Path(path).read_bytes()
    lines = content.decode().splitlines()
    return f"words {len(lines)} lines, sha256 {digest_of(content)}, from {lines[0][:40]}"


def verilog_ports(path: str, module: str) -> str:
    """Ports as `name:s9` or `name:u1`, with `in` or `out` wherever the direction changes."""
    source = re.sub(r"//.*", "", Path(path).read_text())
    [header] = re.findall(rf"\bmodule\s+{module}\s*\((.*?)\);", source, re.DOTALL)
    words, last_direction = [], ""
    for direction, signed, top_bit, name in PORT.findall(header):
        if direction != last_direction:
            words.append(direction.removesuffix("put"))
        words.append(f"{name}:{'s' if signed else 'u'}{int(top_bit or 0) + 1}")
        last_direction = direction
    return " ".join(words)


def simulation(timing: Iterable[str], options: Iterable[str],
               counts: Iterable[str] = COUNTS) -> list[str]:
    report = report_of("sim", "--output", "words.csv", *options)
    ports = [f"{y['name']}:{y['width']}.{y['frac_bits']}" for y in report["design"]["outputs"]]
    return [f"{fields(report['design'], timing)} {fields(report['run'], counts)}",
            f"outputs {' '.join(ports)}",
            words_in("words.csv")]


def print_design(timing: Iterable[str], options: Iterable[str],
                 counts: Iterable[str] = COUNTS) -> None:
    options = [*options, "--vectors", "240"]
    fast, rtl = (simulation(timing, [*options, "--engine", name], counts)
                 for name in ("fast", "systemc"))
    if fast != rtl:
        sys.exit(f"the engines differ:\n{fast}\n{rtl}")
    dctsim("export", "--name", "top", *options)
    print(*fast, f"verilog {verilog_ports('top.v', 'top')}", sep="\n")


def design(*options: str) -> None:
    """Timing, outputs as `name:width.frac_bits` and words on both engines; the Verilog ports."""
    print_design(TIMING, options)


def design_without_registers(*options: str) -> None:
    """The same, for a target whose delays, and so whose cuts, may be fitted again."""
    print_design(("stages", "latency_cycles"), options)


def hardware(*options: str) -> None:
    """All that `design` prints, and the toggles."""
    print_design(TIMING, options, (*COUNTS, "toggles"))


def words(*options: str) -> None:
    """Timing, toggles, outputs and words, on the fast engine alone."""
    run = [*options, "--vectors", "240", "--engine", "fast"]
    print(*simulation(TIMING, run, ["toggles"]), sep="\n")


def exact_words(*options: str) -> None:
    """The same, less the registers and toggles, for a design whose adders were corrected since."""
    run = [*options, "--vectors", "240", "--engine", "fast"]
    print(*simulation(("stages", "latency_cycles"), run, ["results"]), sep="\n")


def encoder(*options: str) -> None:
    """Timing, waits, toggles and files on both engines; the Verilog ports."""
    def run(engine: str) -> list[str]:
        with tempfile.TemporaryDirectory() as folder:
            report = report_of("sim", "--jpeg", folder, "--engine", engine, *options)
            files = [path.read_bytes() for path in sorted(Path(folder).iterdir())]
        return [fields(report["design"], (*TIMING, "memory_bits", "shift_middle", "shift_output")),
                fields(report["run"], (*COUNTS, "input_waits", "toggles")),
                *(f"file of {len(file)} bytes, sha256 {digest_of(file)}" for file in files)]

    if run("fast") != run("systemc"):
        sys.exit("the engines differ")
    dctsim("export", "--name", "top", *options)
    print(*run("fast"), f"verilog {verilog_ports('top.v', 'top')}", sep="\n")


def estimate(*options: str) -> None:
    """The figures of an estimate. Only a frozen target file promises them."""
    report = report_of("sim", "--vectors", "240", "--engine", "fast", *options)
    print_values(report, r"\.design\.stages|\.estimate\.(area_um2|luts|flip_flops|logic_cells"
                         r"|critical_path_ns|dynamic_mw_per_mhz|static_mw)")


def names(*options: str) -> None:
    """The nets of each scope of the waveform, as `name:width`; and the Verilog's modules."""
    dctsim("sim", "--vectors", "24", "--vcd", "run.vcd", *options)
    path: list[str] = []
    scopes: dict[str, list[str]] = {}
    for keyword, *rest in filter(None, map(str.split, Path("run.vcd").read_text().splitlines())):
        if keyword == "$scope":
            path.append(rest[1])
        elif keyword == "$upscope":
            path.pop()
        elif keyword == "$var":
            scopes.setdefault(".".join(path), []).append(f"{rest[3]}:{rest[1]}")
    for scope, nets in sorted(scopes.items()):
        print_set(scope, sorted(nets))
    dctsim("export", "--name", "top", "--vectors", "24", *options)
    source = Path("top.v").read_text() + Path("top_tb.v").read_text()
    print_set("modules", sorted(re.findall(r"(?m)^module (\w+)", source)))


def wrapper(*options: str) -> None:
    """The ports of the AXI4-Stream wrapper."""
    dctsim("export", "--axi-stream", "--name", "top", "--vectors", "24", *options)
    print(verilog_ports("top_axis.v", "top_axis"))


def leaves(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Every value that holds no other, with a path such as `.points.3.index`."""
    if isinstance(value, (dict, list)):
        for key, member in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(member, f"{path}.{key}")
    else:
        yield path, value


def typed_keys(value: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """Each key with its type, after the path of its object. A list's items share one path."""
    if isinstance(value, dict):
        for key, member in value.items():
            yield path or ".", f"{key.replace(' ', '_')}:{TYPES[type(member)]}"
            yield from typed_keys(member, f"{path}.{key.replace(' ', '_')}")
    elif isinstance(value, list):
        for item in value:
            if not isinstance(item, dict):
                yield f"{path}[]", TYPES[type(item)]
            yield from typed_keys(item, f"{path}[]")


def keys() -> None:
    """The keys and types of the JSON document on standard input."""
    objects: dict[str, set[str]] = {}
    for path, key in typed_keys(json.load(sys.stdin)):
        objects.setdefault(path, set()).add(key)
    for path, members in objects.items():
        print_set(path, sorted(members))


def options(command: str) -> None:
    """The options in a command's help, and the unlisted old spellings that it takes."""
    def takes(words: str) -> bool:
        run = subprocess.run(["dctsim", command, *words.split(), "--help"], capture_output=True)
        return run.returncode == 0

    old = [name for name in ("image", "gating", "truncation") if takes(f"--{name} on")]
    print_set("options", re.findall(r"(?m)^  --([\w-]+)", dctsim(command, "--help")) + old)


def as_config(line: str) -> str:
    settings = [setting.split(maxsplit=1) for setting in f" {line}".split(" --")[1:]]
    return "".join(f"{name} = {value[0] if value else 'yes'}\n" for name, *value in settings)


def print_values(report: Any, pattern: str) -> None:
    """Prints the values whose paths match. Those in the items of a list share a line."""
    columns: dict[str, list[str]] = {}
    for path, value in leaves(report):
        name = re.sub(r"\.\d+", "[]", path)
        if re.fullmatch(pattern, name):
            text = f"{value:.6g}" if isinstance(value, float) else str(value)
            columns.setdefault(name, []).append(text)
    for name, values in sorted(columns.items()):
        print(name, *values)


def both_ways(command: str, line: str, *paths: str) -> None:
    """Gives options on the command line and then in a config file, and prints chosen values."""
    Path("study.conf").write_text(as_config(line))
    report = report_of(command, *line.split())
    pattern = "|".join(map(re.escape, paths))
    if report != report_of(command, "--config", "study.conf"):
        sys.exit("the config file gives another report")
    print_values(report, pattern)


def columns(path: str) -> None:
    """The columns of a CSV file, with their places."""
    header = next(csv.reader(Path(path).read_text().splitlines()))
    print_set("columns", (f"{place}:{name}" for place, name in enumerate(header, 1)))


def figures(sweep: Any) -> dict[str, Any]:
    """All that a sweep holds, but for what depends on the other shards."""
    found = {name: sweep[name] for name in ("format", "sweep", "trust", "goal")}
    for kind in ("points", "skipped"):
        for point in sweep[kind]:
            unranked = {key: value for key, value in point.items() if key not in RANKING}
            found[f"{kind}.{point['index']}"] = unranked
    return dict(leaves(found))


def merge(*paths: str) -> None:
    """Merges stored shards, and prints what came back and how it is ranked."""
    stored: dict[str, Any] = {}
    for path in paths:
        stored.update(figures(json.loads(Path(path).read_text())))
    merged = report_of("explore", "--merge", *paths)
    now = figures(merged)
    lost = [path for path, value in stored.items() if path not in now or now[path] != value]
    print(f"{len(stored) - len(lost)} of {len(stored)} values came back", *lost[:10])
    print(f"{len(merged['points'])} points, {len(merged['skipped'])} skipped")
    for flag in RANKING:
        print(flag, *(point["index"] for point in merged["points"] if point[flag]))
    print("best", *(fields(best, ("target", "index")) for best in merged["best"]))


def repeat(*paths: str) -> None:
    """Runs the command of each point, which must give that point's design and run."""
    points = [point for path in paths for point in json.loads(Path(path).read_text())["points"]]
    design_keys = ("name", "width", "keep", "dims", "truncate", "stages", "latency_cycles")
    for point in points:
        report = report_of(*shlex.split(point["command"])[1:])
        for part, names in ("design", design_keys), ("run", COUNTS):
            if fields(report[part], names) != fields(point[part], names):
                sys.exit(f"{point['command']} gives {fields(report[part], names)}")
    print(f"{len(points)} points repeat")


def matrix() -> None:
    """The columns of the 3-column matrix file on standard input, as unit vectors find them."""
    Path("matrix.txt").write_bytes(sys.stdin.buffer.read())
    Path("vectors.txt").write_text("1,0,0\n0,1,0\n0,0,1\n")
    print_results()


def vectors() -> None:
    """The 3-word vectors of the file on standard input, as the identity passes them on."""
    Path("matrix.txt").write_text("1 0 0\n0 1 0\n0 0 1\n")
    Path("vectors.txt").write_bytes(sys.stdin.buffer.read())
    print_results()


def print_results() -> None:
    dctsim("sim", "--engine", "fast", "--width", "16", "--matrix", "matrix.txt",
           "--input", "vectors.txt", "--output", "words.csv")
    print(*Path("words.csv").read_text().split())


PROBES: list[Callable[..., None]] = [
    design, design_without_registers, hardware, words, exact_words, encoder, estimate, names,
    wrapper, keys, options, both_ways, columns, merge, repeat, matrix, vectors]

if __name__ == "__main__":
    {probe.__name__: probe for probe in PROBES}[sys.argv[1]](*sys.argv[2:])
