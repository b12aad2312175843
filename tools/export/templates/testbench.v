// Made by dctsim: checks @MODULE@ against the simulator, cycle for cycle.
//
// Run it in this folder, or give +vectors=FILE. With +vcd=FILE it writes a waveform; for that,
// give --trace to Verilator.
//   $ iverilog -o bench @MODULE@_tb.v @SOURCES@ && vvp bench
//   $ verilator --binary @MODULE@_tb.v @SOURCES@ && obj_dir/V@MODULE@_tb
//
// Each line of the vector file is one cycle, in hexadecimal: the inputs in the order in which they
// are read below, and then the outputs that are expected in that cycle.

`timescale 1ns / 1ps

module @MODULE@_tb;
  // Set this to 0 to run several testbenches side by side.
  parameter FINISH = 1;
  localparam CYCLES = 64'd@CYCLES@;
  // The two parts of the clock's period, in ns.
  localparam real HIGH_TIME = @HIGH_PS@ / 1000.0, LOW_TIME = @LOW_PS@ / 1000.0;

  reg clk = 0;
@DECLARATIONS@
  // Marks the cycles of the run in a waveform.
  /* verilator lint_off UNUSED */
  reg started = 0;
  /* verilator lint_on UNUSED */
  reg [8*1024-1:0] path;
  reg [63:0] cycle;
  reg [63:0] word;
  integer file;
  integer mismatches = 0;

  @MODULE@ core (
    .@CLOCK@(clk),
@CONNECTIONS@
  );

  task tick;
    begin
      clk = 1;
      #HIGH_TIME clk = 0;
    end
  endtask

  task idle(input integer cycles);
    repeat (cycles) #LOW_TIME tick;
  endtask

  task read;
    if ($fscanf(file, "%h", word) != 1) $fatal(1, "FAIL: the vectors end in cycle %0d", cycle);
  endtask

  task compare(input [8*32-1:0] name, input [63:0] found, input matters);
    begin
      read;
      if (matters && found !== word) begin
        if (mismatches < 10) $display("cycle %0d, %0s: expected %0h, found %0h", cycle, name, word, found);
        mismatches = mismatches + 1;
      end
    end
  endtask

  initial begin
    if ($value$plusargs("vcd=%s", path)) begin
      $dumpfile(path);
      $dumpvars(0, @MODULE@_tb);
    end
    if (!$value$plusargs("vectors=%s", path)) path = "@MODULE@_vectors.txt";
    file = $fopen(path, "r");
    if (file == 0) $fatal(1, "FAIL: cannot open %0s", path);

    // A reset. Where an output shows registers that have none, zeros fill them first.
@START@
    started = 1;

    for (cycle = 0; cycle < CYCLES; cycle = cycle + 1) begin
@READS@
      #LOW_TIME;
@COMPARES@
      tick;
    end

    started = 0;
    #1;
    if (mismatches != 0) $fatal(1, "FAIL: %0d mismatches in %0d cycles", mismatches, CYCLES);
    $display("PASS: 0 mismatches in %0d cycles", CYCLES);
    if (FINISH != 0) $finish;
  end
endmodule
