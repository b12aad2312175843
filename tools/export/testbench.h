#pragma once

#include <cstdint>
#include <string>

#include "models/engines/batch/engine.h"
#include "models/estimator/timing.h"
#include "tools/export/module_view.h"

namespace dctsim {

/// The run that a testbench plays.
struct BenchRun {
  std::uint64_t cycles = 0;
  Picoseconds clock_period = 10'000;
};

/// How a language spells the lines that its testbench template takes.
struct BenchSyntax {
  const char* template_file;
  const char* source_ending;
  /// Sets the flag `{}` to `{}`.
  const char* setting;
  /// Connects the port `{0}` to the signal of the same name.
  const char* connection;
  const char* connection_separator;
  /// A flag that is always high.
  const char* always;
  std::string (*declaration)(const ModulePort& port);
  std::string (*read)(const PortField& input);
  /// The output counts only while `valid` is high.
  std::string (*compare)(const PortField& output, const std::string& valid);
  /// What an encoder's testbench declares, and does in each cycle, to save `@MODULE@.jpg`.
  const char* saving_declarations;
  const char* saving;
};

std::string print_testbench(const Module& module, const BenchRun& run, const BenchSyntax& syntax);

/// The ports' values in one cycle, in the order of input_fields() and of output_fields().
struct PortValues {
  Words inputs;
  Words outputs;
};

PortValues port_values(const Netlist& netlist, const Batch& inputs, const Batch& outputs,
                       int cycle);

/// The lines of the vector file for a batch of cycles.
std::string vector_lines(const Netlist& netlist, const Batch& inputs, const Batch& outputs);

/// Cycles with the same inputs, in the order of input_fields().
struct StartStep {
  Words inputs;
  int cycles = 0;
};

/// What brings real hardware, whose state is unknown at first, to where the engines start.
std::vector<StartStep> start_steps(const Module& module);

}  // namespace dctsim
