#pragma once

#include <string>
#include <vector>

#include "tools/export/module_view.h"

/// A memory as Verilog and VHDL both have it: a module or an entity of its own, with the ports
/// `clk`, its inputs, and `q`.
namespace dctsim {

struct MemoryInput {
  std::string name;
  bool is_flag = false;
  Bits bits;
};

/// `write`, `write_address`, `data`, `read` if the memory has that enable, and `read_address`.
std::vector<MemoryInput> memory_inputs(const Netlist& netlist, const Cell& cell);

/// Such as `core_ram64x12`. Memories of one shape share it.
std::string memory_module_name(const std::string& prefix, const Cell& cell);

struct MemoryModule {
  std::string name;
  /// The comment above it.
  const char* note;
  Cell cell;
  bool wraps_macro = false;
};

/// The module of a memory, and then the macro inside it, if it has one.
///
/// An SRAM macro's output lasts only for the cycle after a read, and it cannot read a word while
/// that is written. So the module of a large memory in CMOS is a wrapper, which holds or forwards
/// the word, around `<name>_macro`.
std::vector<MemoryModule> memory_modules(const Module& module, const Cell& cell);

}  // namespace dctsim
