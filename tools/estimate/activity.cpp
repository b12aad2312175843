#include <algorithm>

#include "tools/estimate/features.h"

namespace dctsim {

void add_activity(std::vector<Features>& cells, const Netlist& netlist, const Toggles& toggles,
                  std::uint64_t cycles) {
  const auto rate = [&](NetId net) {
    return static_cast<double>(toggles[net]) / static_cast<double>(cycles);
  };
  for (NetId net = 0; net < netlist.size(); ++net) {
    const Cell& cell = netlist[net];
    if (holds_state(cell)) {
      cells[net][kRegisterToggles] = rate(net);
    } else if (cell.as<Multiplexer>() != nullptr) {
      cells[net][kMultiplexerToggles] = rate(net);
    } else if (cell.as<Adder>() != nullptr) {
      cells[net][kSumToggles] = rate(net);
      for (const NetId operand : nets_read_by(cell)) {
        cells[net][kOperandToggles] += rate(operand);
        // An operand straight from another adder settles late, so its toggles pass through twice.
        cells[net][kGlitches] += netlist[operand].as<Adder>() == nullptr ? 0 : rate(operand);
      }
    }
  }
}

}  // namespace dctsim
