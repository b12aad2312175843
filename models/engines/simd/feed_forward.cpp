// Which netlists the SIMD engine takes, and in which lanes.

#include <algorithm>

#include "models/engines/simd/simd_engine.h"

namespace dctsim {
namespace {

bool is_whole_flag(const Netlist& netlist, const Wiring& wiring) {
  return wiring.whole_net() != kNoNet && netlist[wiring.whole_net()].is_control;
}

/// Whether a wiring has no constant ones, and reads only earlier cells that are 0 during the reset.
bool feeds_forward(const Netlist& netlist, NetId reader, const Wiring& wiring) {
  const auto is_earlier = [&](const Wiring::Piece& piece) {
    const NetId source = piece.tap.source;
    return source < reader && source != netlist.reset && !is_own_table(netlist, source);
  };
  return wiring.ones == 0 && std::all_of(wiring.pieces.begin(), wiring.pieces.end(), is_earlier);
}

bool has_kernel(const Netlist& netlist, NetId net, const Operation& operation) {
  const std::vector<Operand>& operands = operation.operands;
  if (operation.op == Op::kEqual) {
    const Wiring& awaited = operands[1].wiring;
    return feeds_forward(netlist, net, operands[0].wiring) && awaited.pieces.empty() &&
           !awaited.is_zero();
  }
  if (operation.op != Op::kSelect) {
    return is_own_table(netlist, net) && feeds_forward(netlist, net, operands[0].wiring);
  }
  for (int index = 0; index < size_of(operands); ++index) {
    const Wiring& wiring = operands[index].wiring;
    if (!feeds_forward(netlist, net, wiring) ||
        (index % 2 == 0 && !is_whole_flag(netlist, wiring))) {
      return false;
    }
  }
  return true;
}

bool has_kernel(const Netlist& netlist, NetId net, const Register& reg) {
  const bool is_cleared = reg.reset == netlist.reset && reg.reset_value == 0;
  if (!feeds_forward(netlist, net, reg.enable)) {
    return false;
  }
  if (own_table(netlist, net) != kNoNet) {
    return is_cleared && reg.enable != kNoNet;
  }
  return feeds_forward(netlist, net, reg.input) &&
         (reg.reset == kNoNet || (is_cleared && reg.enable == kNoNet));
}

bool has_kernel(const Netlist& netlist, NetId net) {
  const Cell& cell = netlist[net];
  if (const auto* operation = cell.as<Operation>()) {
    return has_kernel(netlist, net, *operation);
  }
  if (const auto* reg = cell.as<Register>()) {
    return has_kernel(netlist, net, *reg);
  }
  const std::vector<Operand> inputs = inputs_of(cell);
  const auto is_forward = [&](const Operand& in) { return feeds_forward(netlist, net, in.wiring); };
  return cell.as<Memory>() == nullptr && std::all_of(inputs.begin(), inputs.end(), is_forward);
}

}  // namespace

bool SimdEngine::can_run(const Netlist& netlist) {
  for (NetId net = 0; net < netlist.size(); ++net) {
    if (!has_kernel(netlist, net)) {
      return false;
    }
  }
  return !netlist.is_reset_low;
}

int SimdEngine::lane_bits(const Netlist& netlist) {
  int bits = 0;
  for (const Cell& cell : netlist.cells) {
    bits = std::max(bits, cell.format.width + (cell.format.is_signed ? 0 : 1));
    if (cell.is_operation(Op::kEqual)) {
      bits = std::max(bits, cell.as<Operation>()->operands[0].width + 1);
    }
  }
  return bits;
}

}  // namespace dctsim
