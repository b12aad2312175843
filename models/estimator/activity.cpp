#include <algorithm>

#include "models/estimator/extraction.h"
#include "models/estimator/logic_cost.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

/// Carries reach the bits above these too late to be part of the same transition.
constexpr double kPromptBits = 3;
/// The share of the glitches at an adder's operands that reach the next adder.
constexpr double kGlitchesPassed = 0.5;

/// Each net at a port, with the share of its bits that the port takes.
std::vector<std::pair<NetId, double>> shares_in(const Netlist& netlist, const Wiring& input) {
  return mapped(input.pieces, [&](const Wiring::Piece& piece) {
    const int width = netlist[piece.tap.source].format.width;
    const int taken = count_ones(shifted(low_mask(width), piece.tap.shift) & piece.mask);
    return std::pair(piece.tap.source, piece.is_whole() ? 1 : static_cast<double>(taken) / width);
  });
}

class ActivityCounter {
 public:
  ActivityCounter(const Netlist& netlist, const std::vector<std::uint64_t>& toggles,
                  std::uint64_t cycles)
      : netlist_(netlist),
        toggles_(toggles),
        cycles_(cycles),
        all_glitches_(netlist.size()),
        lateness_(netlist.size()) {}

  void add(NetId net, Features& counts) {
    find_lateness(net);
    const ByKind add_cell{
        [](const InputPort&) {},
        [](const OutputPort&) {},
        [&](const Adder&) { add_adder(net, counts); },
        [&](const Operation& operation) { add_logic(net, operation, counts); },
        [&](const Register& reg) { add_register(net, reg, counts); },
        [&](const Memory& memory) { add_memory(net, memory, counts); },
        [&](const ClockGate&) { counts[kGatedPulses] = rate(net) / 2; },
    };
    std::visit(add_cell, netlist_[net].function);
  }

 private:
  /// The cells that a change passes on its way to a net, counted from the first that is general
  /// logic. The multiplexers of a transposition buffer have features of their own.
  void find_lateness(NetId net) {
    const Cell& cell = netlist_[net];
    if (holds_state(cell)) {
      return;
    }
    int before = 0;
    for (const NetId source : nets_read_by(cell)) {
      before = std::max(before, lateness_[source]);
    }
    const bool is_free = cell.is_operation(Op::kWire) || cell.is_operation(Op::kNot);
    const bool counts =
        before > 0 || (cell.as<Operation>() != nullptr && !cell.is_operation(Op::kSelect));
    lateness_[net] = before + (counts && !is_free ? 1 : 0);
  }

  double rate(NetId net) const {
    return static_cast<double>(toggles_[net]) / static_cast<double>(cycles_);
  }

  double rate_at(const Wiring& port) const {
    double sum = 0;
    for (const auto& [net, share] : shares_in(netlist_, port)) {
      sum += share * rate(net);
    }
    return sum;
  }

  void add_register(NetId net, const Register& reg, Features& counts) const {
    counts[kRegisterToggles] = rate(net);
    // Synthesis folds a counter's enable into its table.
    if (reg.enable == kNoNet || own_table(netlist_, net) != kNoNet) {
      return;
    }
    const int width = netlist_[net].format.width;
    const double ignored = std::max(0.0, rate_at(reg.input) - rate(net));
    if (reg.gate == kNoNet) {
      counts[kIgnoredToggles] = ignored;
      counts[kSelectToggles] = rate(reg.enable) * width;
    } else {
      counts[kUnclockedToggles] = ignored;
      counts[kRestingBits] = (rate(reg.gate) / 2 - 1) * width;
    }
  }

  void add_logic(NetId net, const Operation& operation, Features& counts) const {
    const bool is_free = operation.op == Op::kWire || operation.op == Op::kNot;
    counts[kLateToggles] = is_free ? 0 : rate(net) * std::max(0, lateness_[net] - 1);
    if (operation.op != Op::kSelect) {
      const Operand& first = operation.operands.front();
      counts[kTableToggles] = rate_at(first.wiring) / first.width * counts[kTableNodes];
      counts[kLogicToggles] =
          counts[kControlBits] > 0 ? 0 : rate(net) * logic_levels(netlist_, net, operation);
      if (operation.op == Op::kChoose) {
        counts[kSteeringToggles] = rate_at(first.wiring) * netlist_[net].format.width;
      }
      return;
    }
    counts[kMultiplexerToggles] = rate(net);
    for (int way = 0; way < size_of(operation.operands); way += 2) {
      counts[kSelectToggles] +=
          rate_at(operation.operands[way].wiring) * netlist_[net].format.width;
      counts[kWayToggles] += rate_at(operation.operands[way + 1].wiring);
    }
  }

  /// Of one in flip-flops. Each word that is stored is taken to be read once.
  void add_memory(NetId net, const Memory& memory, Features& counts) const {
    if (!netlist_[net].is_large_memory()) {
      counts[kRegisterToggles] = (memory.is_transparent ? 1 : 2) * rate(net);
      counts[kIgnoredToggles] = rate_at(memory.data) * (memory.words - 1);
      counts[kLogicToggles] = rate(net) * memory.words;
    }
  }

  void add_adder(NetId net, Features& counts) {
    for (const Operand& input : inputs_of(netlist_[net])) {
      for (const auto& [operand, share] : shares_in(netlist_, input.wiring)) {
        counts[kOperandToggles] += share * rate(operand);
        counts[kSteeredToggles] += share * rate(operand) * lateness_[operand];
        // An operand straight from another adder settles late, so its toggles pass through twice.
        if (netlist_[operand].as<Adder>() != nullptr && share == 1) {
          counts[kGlitches] += rate(operand);
          all_glitches_[net] += rate(operand) + kGlitchesPassed * all_glitches_[operand];
        }
      }
    }
    const int width = netlist_[net].format.width;
    counts[kSumToggles] = rate(net);
    counts[kSteeredRipples] = counts[kSteeredToggles] * width;
    counts[kUnsharedToggles] = counts[kTwins] > 0 ? 0 : counts[kOperandToggles];
    counts[kRippleToggles] = counts[kOperandToggles] * std::max(0.0, 1 - kPromptBits / width);
    counts[kGlitchRipples] = all_glitches_[net] * width;
  }

  const Netlist& netlist_;
  const std::vector<std::uint64_t>& toggles_;
  std::uint64_t cycles_;
  std::vector<double> all_glitches_;
  std::vector<int> lateness_;
};

}  // namespace

void add_activity(std::vector<Features>& cells, const Netlist& netlist,
                  const std::vector<std::uint64_t>& toggles, std::uint64_t cycles) {
  ActivityCounter counter(netlist, toggles, cycles);
  for (NetId net = 0; net < netlist.size(); ++net) {
    counter.add(net, cells[net]);
  }
}

}  // namespace dctsim
