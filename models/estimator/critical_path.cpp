#include "models/estimator/critical_path.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/netlist/bit_wiring.h"

namespace dctsim {
namespace {

/// When a signal settles, and the bit that it waited for.
struct Arrival {
  Picoseconds time = Timing::kNever;
  NetBit from;
  /// The adder bit at which the path came in.
  int entry = 0;
};

Arrival later(const Arrival& one, const Arrival& other) {
  return other.time > one.time ? other : one;
}

/// A six-input LUT takes three ways, or joins six such LUTs.
int multiplexer_levels(int ways) {
  return ways <= 3 ? 1 : (ways <= 18 ? 2 : 3);
}

class PathFinder {
 public:
  PathFinder(const Netlist& netlist, const Timing& timing)
      : netlist_(netlist), timing_(timing), loads_(netlist.size()), arrivals_(netlist.size()) {
    for (const Cell& cell : netlist.cells) {
      const auto* reg = cell.as<Register>();
      for (const NetId net : nets_read_by(cell)) {
        const bool is_through_gate = reg != nullptr && reg->gate != kNoNet && net == reg->enable;
        loads_[net] += is_through_gate ? 0 : cell.format.width;
      }
    }
    for (net_ = 0; net_ < netlist.size(); ++net_) {
      const Picoseconds start =
          holds_state(netlist[net_]) ? timing.clock_to_output : Timing::kNever;
      arrivals_[net_].assign(netlist[net_].format.width, {start, {}});
      std::visit([this](const auto& function) { time(function); }, netlist[net_].function);
    }
  }

  CriticalPath path() const {
    CriticalPath path{{{endpoint_, "setup", worst_.time}}};
    for (NetBit bit = worst_.from; !bit.is_zero(); bit = at(bit).from) {
      path.steps.push_back({bit.net, describe(bit), at(bit).time});
    }
    std::reverse(path.steps.begin(), path.steps.end());
    return path;
  }

 private:
  const Arrival& at(NetBit bit) const { return arrivals_[bit.net][bit.bit]; }

  Arrival after(NetBit bit, Picoseconds delay) const {
    return bit.is_zero() ? Arrival{} : Arrival{at(bit).time + delay, bit};
  }

  const Adder* adder_of(NetBit bit) const {
    return bit.is_zero() ? nullptr : netlist_[bit.net].as<Adder>();
  }

  /// A carry has one reader, however many its register's other bits have.
  Arrival operand(const Wiring& wiring, int position, bool is_carry = false) const {
    const NetBit bit = bit_of(netlist_, wiring, position);
    const int readers = bit.is_zero() || is_carry ? 1 : netlist_[bit.net].readers;
    const Adder* source = adder_of(bit);
    const int place = source == nullptr || source->is_among_slices ? 0 : bit.bit;
    Arrival arrival = after(bit, timing_.wire_to(readers) + timing_.chain_per_bit * place);
    arrival.entry = position;
    return arrival;
  }

  Arrival control(NetId net, Picoseconds delay) const {
    const Picoseconds tree = std::llround(timing_.control_per_doubling * std::log2(loads_[net]));
    const Picoseconds line = timing_.wire_to(1) + tree + timing_.control_per_load * loads_[net];
    return after({net, 0}, line + delay);
  }

  void ends_here(const Arrival& arrival) {
    if (arrival.time > worst_.time) {
      worst_ = arrival;
      endpoint_ = net_;
    }
  }

  void time(const InputPort& /*port*/) {}
  void time(const OutputPort& /*port*/) {}

  void time(const Adder& adder) {
    std::vector<Arrival>& sums = arrivals_[net_];
    Arrival carry;
    for (int bit = 0; bit < size_of(sums); ++bit) {
      Arrival right = operand(adder.right, bit);
      right.time += adder.subtract ? timing_.inverter : 0;
      Arrival operands = later(operand(adder.left, bit), right);
      operands = bit == 0 ? later(operands, operand(adder.carry, 0, true)) : operands;
      if (bit < adder.first_logic_bit) {
        sums[bit] = operands;
        continue;
      }
      const int place = adder.is_among_slices ? 0 : bit;
      const BitArrival out = timing_.add_bit(operands.time, carry.time, place);
      const BitArrival by_operands = timing_.add_bit(operands.time, Timing::kNever, place);
      sums[bit] = out.sum == by_operands.sum ? operands : carry;
      sums[bit].time = out.sum;
      carry = out.carry == by_operands.carry ? operands : carry;
      carry.time = out.carry;
    }
  }

  void time(const Register& reg) {
    for (int position = 0; position < netlist_[net_].format.width; ++position) {
      const NetBit bit = bit_of(netlist_, reg.input, position);
      const bool from_register = !bit.is_zero() && holds_state(netlist_[bit.net]);
      const bool from_slice = adder_of(bit) != nullptr && adder_of(bit)->is_among_slices;
      ends_here(after(bit, (from_register ? timing_.register_wire : 0) +
                               (from_slice ? timing_.cut_carry : 0) + timing_.setup));
    }
    if (reg.needs_logic_to_hold()) {
      ends_here(control(reg.enable, timing_.enable_setup));
    }
  }

  void time(const ClockGate& gate) { ends_here(control(gate.enable, timing_.setup)); }

  void time(const Multiplexer& multiplexer) {
    const Picoseconds delay =
        multiplexer_levels(size_of(multiplexer.ways)) * (timing_.logic_level + timing_.wire_to(1)) -
        timing_.wire_to(1);
    Arrival latest;
    for (const Multiplexer::Way& way : multiplexer.ways) {
      // A select line has at least the load of a data line, and both come from registers.
      latest = later(latest, control(way.select, delay));
    }
    std::fill(arrivals_[net_].begin(), arrivals_[net_].end(), latest);
  }

  void time(const Counter& counter) {
    ends_here(after({net_, 0}, timing_.wire_to(2) + timing_.logic_level + timing_.setup));
    ends_here(control(counter.enable, timing_.enable_setup));
  }

  void time(const Comparator& comparator) {
    arrivals_[net_][0] = later(control(comparator.enable, timing_.logic_level),
                               control(comparator.input, timing_.logic_level));
  }

  std::string describe(NetBit bit) const {
    const Cell& cell = netlist_[bit.net];
    if (holds_state(cell)) {
      return "clock to output";
    }
    if (cell.as<Adder>() == nullptr) {
      return "wire, logic";
    }
    return at(bit).entry == bit.bit ? fmt::format("wire, bit {}", bit.bit)
                                    : fmt::format("wire, bits {} to {}", at(bit).entry, bit.bit);
  }

  const Netlist& netlist_;
  const Timing& timing_;
  std::vector<int> loads_;
  std::vector<std::vector<Arrival>> arrivals_;
  NetId net_ = 0;
  Arrival worst_;
  NetId endpoint_ = kNoNet;
};

}  // namespace

CriticalPath find_critical_path(const Netlist& netlist, const Timing& timing) {
  return PathFinder(netlist, timing).path();
}

Picoseconds shortest_period(const Netlist& netlist, const Timing& timing) {
  return std::max(find_critical_path(netlist, timing).delay(), timing.least_period);
}

}  // namespace dctsim
