"""Prints the share of wrong results that Icarus finds in mapped gates at one clock period.

The folder has the files of 'dctsim synth --out' and 'dctsim export --name core', for a 1-D core of
8 inputs on osu018. The delays are OpenSTA's, as SDF. Icarus checks no setup time, so here each
flip-flop sees its input that much later.
"""

import re
import subprocess
import sys
from pathlib import Path

folder, period = Path(sys.argv[1]), float(sys.argv[2])
CELLS = Path("/usr/share/qflow/tech/osu018/osu018_stdcells")

FLIP_FLOP = """`timescale 1ns/1ps
module DFFPOSX1 (input CLK, input D, output Q);
  parameter real SETUP_RISE = 0, SETUP_FALL = 0, RISE = 0, FALL = 0;
  wire seen;
  reg held = 0;
  assign #(SETUP_RISE, SETUP_FALL) seen = D;
  always @(posedge CLK) held <= seen;
  assign #(RISE, FALL) Q = held;
endmodule
"""

BENCH = """`timescale 1ns/1ps
module bench;
  reg clk = 0, rst = 1, in_valid = 0;
  reg [7:0] {inputs};
  core dut (.clk(clk), .rst(rst), .in_valid(in_valid), {connections});
  integer results = 0, wrong = 0;
  task tick; begin
    #{half} clk = 0;
    #{rest};
  end endtask
  {parameters}
  initial begin
    $sdf_annotate("paths.sdf", dut);
    repeat (4) begin #20 clk = 1; #20 clk = 0; end
    #20;
    {cycles}
    $display("share %f", 1.0 * wrong / results);
    $finish;
  end
endmodule
"""


def run(*command):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def write_sdf():
    (folder / "sdf.tcl").write_text(
        f"read_liberty {CELLS}.lib\nread_verilog mapped.v\nlink_design core\n"
        "create_clock -name clk -period 10 [get_ports clk]\nwrite_sdf -digits 4 all.sdf\nexit\n")
    run("sta", "-no_init", "-no_splash", "-exit", "sdf.tcl")
    return (folder / "all.sdf").read_text()


def slowest(triple):
    return triple.split(":")[-1]


def split_delays(sdf):
    """The SDF of the gates alone, at their slowest, and the parameters of the flip-flops."""
    _, *cells = sdf.split("\n (CELL\n")
    gates, parameters = [], []
    for cell in cells:
        kind, name = re.search(r'CELLTYPE "(\w+)"\)\s*\(INSTANCE ?(\w*)', cell).groups()
        paths = [(pins, slowest(rise), slowest(fall or rise)) for pins, rise, fall in
                 re.findall(r"IOPATH (\w+ \w+) \(([^)]+)\)(?: \(([^)]+)\))?", cell)]
        if kind == "DFFPOSX1":
            setups = dict(re.findall(r"SETUP \((\w+) D\) \(posedge CLK\) \(([^)]+)\)", cell))
            values = {"RISE": paths[0][1], "FALL": paths[0][2],
                      "SETUP_RISE": slowest(setups["posedge"]),
                      "SETUP_FALL": slowest(setups["negedge"])}
            parameters += [f"defparam dut.{name}.{key} = {ns};" for key, ns in values.items()]
        elif name:
            delays = " ".join(f"(IOPATH {pins} ({rise}) ({fall}))" for pins, rise, fall in paths)
            gates.append(f'(CELL (CELLTYPE "{kind}") (INSTANCE {name}) '
                         f"(DELAY (ABSOLUTE {delays})))")
    return '(DELAYFILE (SDFVERSION "3.0") (TIMESCALE 1ns)\n' + "\n".join(gates) + ")\n", parameters


def cycle_text(line):
    reset, valid, *words = line.split()
    inputs = " ".join(f"x{place} = 'h{word};" for place, word in enumerate(words[:8]))
    differs = " || ".join(f"dut.y{place} !== 'h{word}" for place, word in enumerate(words[9:]))
    check = f"results = results + 1; if ({differs}) wrong = wrong + 1;" if words[8] == "1" else ""
    return f"clk = 1; #0.001 rst = {reset}; in_valid = {valid}; {inputs} tick; {check}"


sdf_text, flip_flops = split_delays(write_sdf())
(folder / "paths.sdf").write_text(sdf_text)
models = re.sub(r"module DFFPOSX1.*?endmodule", "", Path(f"{CELLS}.v").read_text(), flags=re.DOTALL)
(folder / "cells.v").write_text(models.replace("1ns/10ps", "1ns/1ps") + FLIP_FLOP)
vectors = (folder / "core_vectors.txt").read_text().splitlines()
(folder / "bench.v").write_text(BENCH.format(
    inputs=", ".join(f"x{place} = 0" for place in range(8)),
    connections=", ".join(f".x{place}(x{place})" for place in range(8)),
    half=f"{period / 2:.3f}", rest=f"{period - round(period / 2, 3) - 0.001:.3f}",
    parameters="\n".join(flip_flops), cycles="\n".join(map(cycle_text, vectors))))
run("iverilog", "-gspecify", "-s", "bench", "-o", "bench", "bench.v", "cells.v", "mapped.v")
print(re.search(r"share (\S+)", run("vvp", "bench")).group(1))
