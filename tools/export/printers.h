#pragma once

#include "tools/export/testbench.h"

/// Each language prints a module, and a self-checking testbench, `<module>_tb`, that plays
/// `<module>_vectors.txt`.
namespace dctsim {

/// Verilog-2005. Each adder is an instance, under the scopes and name of the VCD.
std::string verilog_of(const Module& module);
std::string verilog_testbench(const Module& module, const BenchRun& run);

/// VHDL-2008.
std::string vhdl_of(const Module& module);
std::string vhdl_testbench(const Module& module, const BenchRun& run);

/// One header, with a module for each cell.
std::string systemc_of(const Module& module);
std::string systemc_testbench(const Module& module, const BenchRun& run);

}  // namespace dctsim
