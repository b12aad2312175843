#include "tools/export/memory_part.h"

#include <fmt/core.h>

#include <array>

namespace dctsim {

std::vector<MemoryInput> memory_inputs(const Netlist& netlist, const Cell& cell) {
  constexpr std::array kNames = {"write", "write_address", "data", "read", "read_address"};
  const std::vector<Operand> operands = inputs_of(cell);
  std::vector<MemoryInput> inputs;
  for (int port = 0; port < size_of(kNames); ++port) {
    const std::string name = kNames[port];
    if (name != "read" || cell.as<Memory>()->read.enable != kNoNet) {
      inputs.push_back({name, name == "write" || name == "read",
                        bits_of(netlist, operands[port].wiring, operands[port].width)});
    }
  }
  return inputs;
}

std::string memory_module_name(const std::string& prefix, const Cell& cell) {
  const Memory& memory = *cell.as<Memory>();
  if (!memory.contents.empty() || memory.never_collides) {
    return fmt::format("{}_{}_{}", prefix, flat_name(cell.path()),
                       memory.contents.empty() ? "ram" : "rom");
  }
  const char* read_port = memory.read.enable != kNoNet ? "_enabled" : "";
  return fmt::format("{}_ram{}x{}{}", prefix, memory.words, cell.format.width,
                     memory.is_transparent ? "_transparent" : read_port);
}

std::vector<MemoryModule> memory_modules(const Module& module, const Cell& cell) {
  const std::string name = memory_module_name(module.name, cell);
  Memory memory = *cell.as<Memory>();
  if (!memory.is_transparent && !memory.never_collides) {
    return {{name, "A read of the word that is being written gives the old word.", cell}};
  }
  const char* note = memory.is_transparent
                         ? "A read of the word that is being written gives the new word."
                         : "No word is ever read while it is written.";
  if (!module.has_macros || !cell.is_large_memory() || !memory.contents.empty()) {
    return {{name, note, cell}};
  }
  constexpr const char* kMacroNote =
      "Put your SRAM macro here. q matters only in the cycle after a read, and no word is read "
      "while it is written.";
  memory.is_transparent = false;
  memory.never_collides = true;
  // Any flag will do: it only gives the macro a `read` port.
  memory.read.enable = memory.write.enable;
  const Cell macro{cell.scope, cell.name, cell.format, memory};
  return {{name, note, cell, true}, {name + "_macro", kMacroNote, macro}};
}

}  // namespace dctsim
