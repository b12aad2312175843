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

const char* collision_note(const Memory& memory) {
  if (memory.is_transparent) {
    return "A read of the word that is being written gives the new word.";
  }
  return memory.never_collides ? "No word is ever read while it is written."
                               : "A read of the word that is being written gives the old word.";
}

std::optional<Cell> macro_in(const Module& module, const Cell& cell) {
  Memory macro = *cell.as<Memory>();
  const bool gives_old_word = !macro.is_transparent && !macro.never_collides;
  if (!module.has_macros || !cell.is_large_memory() || !macro.contents.empty() || gives_old_word) {
    return std::nullopt;
  }
  macro.is_transparent = false;
  macro.never_collides = true;
  // Any flag will do: it only gives the macro a `read` port.
  macro.read.enable = macro.write.enable;
  return Cell{cell.scope, cell.name, cell.format, macro};
}

}  // namespace dctsim
