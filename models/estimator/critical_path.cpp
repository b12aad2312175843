#include "models/estimator/critical_path.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/estimator/fanout.h"
#include "models/estimator/logic_cost.h"
#include "models/netlist/adder_parts.h"
#include "models/netlist/bit_wiring.h"

namespace dctsim {
namespace {

/// When a signal settles, and the bit that it waited for.
struct Arrival {
  Picoseconds time = Timing::kNever;
  NetBit from;
  /// The adder bit at which the path came in.
  int entry = 0;
  /// The part of the delay since `from` that is due to the loads on that bit.
  Picoseconds loading = 0;
};

Arrival later(const Arrival& one, const Arrival& other) {
  return other.time > one.time ? other : one;
}

Arrival delayed(Arrival arrival, Picoseconds delay) {
  arrival.time += delay;
  return arrival;
}

/// For each net, the gates that it steers. A flag that enables or selects a word drives each of
/// that word's bits. A table's levels of logic allow for its own address lines.
std::vector<int> control_loads(const Netlist& netlist) {
  std::vector<int> loads(netlist.size());
  for (const Cell& cell : netlist.cells) {
    const auto* reg = cell.as<Register>();
    for (const auto& [wiring, width] : inputs_of(cell)) {
      for (const Wiring::Piece& piece : wiring.pieces) {
        const NetId net = piece.tap.source;
        const bool is_through_gate = reg != nullptr && reg->gate != kNoNet && net == reg->enable;
        const bool is_free = is_through_gate || cell.is_operation(Op::kTable);
        loads[net] += is_free ? 0 : std::max(1, cell.format.width / width);
      }
    }
  }
  return loads;
}

/// For each net, what the finer model of loads adds to its delay.
std::vector<Picoseconds> load_delays(const Netlist& netlist, const Timing& timing) {
  std::vector<Picoseconds> delays(netlist.size());
  if (timing.per_100_selects + timing.per_100_gates + timing.per_100_indirect +
          timing.per_100_of_logic ==
      0) {
    return delays;
  }
  const std::vector<Fanout> fanouts = count_fanouts(netlist);
  for (NetId net = 0; net < netlist.size(); ++net) {
    const auto [selects, gates, indirect] = fanouts[net];
    const Cell& cell = netlist[net];
    if (holds_state(cell)) {
      delays[net] = (timing.per_100_selects * selects + timing.per_100_gates * gates +
                     timing.per_100_indirect * indirect) /
                    100;
    } else if (!cell.is_operation(Op::kWire) && !cell.is_operation(Op::kNot)) {
      delays[net] = timing.per_100_of_logic * (2 * selects + gates) / 200;
    }
  }
  return delays;
}

class PathFinder {
 public:
  PathFinder(const Netlist& netlist, const Timing& timing, Picoseconds at_ports = Timing::kNever)
      : netlist_(netlist),
        timing_(timing),
        loads_(control_loads(netlist)),
        load_delays_(load_delays(netlist, timing)),
        arrivals_(netlist.size()) {
    for (net_ = 0; net_ < netlist.size(); ++net_) {
      const Cell& cell = netlist[net_];
      const Picoseconds unless_state = cell.as<InputPort>() != nullptr ? at_ports : Timing::kNever;
      arrivals_[net_].assign(cell.format.width, {holds_state(cell) ? launch_time() : unless_state});
    }
    // State may read any later cell, so paths end only when all logic has been timed.
    for (const bool is_state : {false, true}) {
      for (net_ = 0; net_ < netlist.size(); ++net_) {
        const Cell& cell = netlist[net_];
        if ((holds_state(cell) || cell.as<ClockGate>() != nullptr) == is_state) {
          if (is_state) {
            endpoints_.push_back({net_, std::max<Picoseconds>(timing.setup, 0)});
          }
          std::visit([this](const auto& function) { time(function); }, cell.function);
        }
      }
    }
  }

  CriticalPath path() const {
    CriticalPath path{{{endpoint_, "setup", worst_.time}}};
    const Picoseconds at_flip_flop = worst_.time - setup_;
    if (!worst_.from.is_constant() && at_flip_flop > settled(worst_)) {
      path.steps.push_back({endpoint_, timing_.has_wires ? "wire" : "input logic", at_flip_flop});
    }
    for (Arrival next = worst_; !next.from.is_constant(); next = at(next.from)) {
      if (!netlist_[next.from.net].is_operation(Op::kWire)) {
        path.steps.push_back({next.from.net, describe(next.from), settled(next)});
      }
    }
    std::reverse(path.steps.begin(), path.steps.end());
    return path;
  }

  const std::vector<Endpoint>& endpoints() const { return endpoints_; }

  Picoseconds settling_time(NetId net) const {
    Picoseconds latest = 0;
    for (int bit = 0; bit < size_of(arrivals_[net]); ++bit) {
      latest = std::max(latest, at_driver({net, bit}));
    }
    return latest;
  }

 private:
  const Arrival& at(NetBit bit) const { return arrivals_[bit.net][bit.bit]; }

  /// When the bit that `arrival` waited for has settled, as a timing report would give it.
  Picoseconds settled(const Arrival& arrival) const {
    return at(arrival.from).time + (timing_.has_wires ? 0 : arrival.loading);
  }

  /// `loading` is due to the bit's driver, and `delay` to what comes after it.
  Arrival after(NetBit bit, Picoseconds loading, Picoseconds delay = 0) const {
    if (bit.is_constant()) {
      return {};
    }
    // A slow edge delays the next gate too, so a timing report shows only part of it at the driver.
    const Picoseconds by_fanout = load_delays_[bit.net];
    return {at(bit).time + loading + by_fanout + delay, bit, 0, loading + by_fanout * 3 / 5};
  }

  Picoseconds at_driver(NetBit bit) const {
    return bit.is_constant() ? Timing::kNever : settled(after(bit, 0));
  }

  const Adder* adder_of(NetBit bit) const {
    return bit.is_constant() ? nullptr : netlist_[bit.net].as<Adder>();
  }

  const Timing& timing_of(const Adder& adder) const {
    const bool is_apart = adder.kind == AdderKind::kInferred && timing_.of_inferred;
    return is_apart ? *timing_.of_inferred : timing_;
  }

  /// A carry has one reader, however many its register's other bits have.
  Arrival operand(const Timing& timing, const Wiring& wiring, int position,
                  bool is_carry = false) const {
    const NetBit bit = bit_of(netlist_, wiring, position);
    const int readers = bit.is_constant() || is_carry ? 1 : netlist_[bit.net].readers;
    const Adder* source = adder_of(bit);
    const int place = source == nullptr || source->is_among_slices ? 0 : bit.bit;
    Arrival arrival =
        after(bit, 0, timing.wire_to(readers) + (source == nullptr ? 0 : timing.chain_lag(place)));
    arrival.entry = position;
    return arrival;
  }

  /// The later of the two operands of one bit.
  Arrival operands_of(const Adder& adder, int bit) const {
    const Timing& timing = timing_of(adder);
    Arrival right = operand(timing, adder.right, bit);
    right.time += adder.subtract ? timing.inverter : 0;
    return later(operand(timing, adder.left, bit), right);
  }

  Arrival control(NetBit bit, Picoseconds delay) const {
    const int loads = bit.is_constant() ? 1 : std::max(1, loads_[bit.net]);
    const Picoseconds tree = std::llround(timing_.control_per_doubling * std::log2(loads));
    return after(bit, tree + timing_.control_per_load * loads, timing_.wire_to(1) + delay);
  }

  /// Through so many levels of logic, with the wires between them.
  Picoseconds logic_delay(double levels, bool is_multiplexer = true) const {
    const bool is_apart = !is_multiplexer && timing_.gate_level > 0;
    const Picoseconds level = is_apart ? timing_.gate_level : timing_.logic_level;
    const auto with_wire = static_cast<double>(level + timing_.wire_to(1));
    return std::llround(levels * with_wire) - timing_.wire_to(1);
  }

  /// A transparent memory in flip-flops registers its address, and then has its multiplexers.
  Picoseconds launch_time() const {
    const Cell& cell = netlist_[net_];
    const auto* memory = cell.as<Memory>();
    const bool reads_late = memory != nullptr && memory->is_transparent && !cell.is_large_memory();
    return timing_.clock_to_output + (reads_late ? read_delay(*memory) : 0) +
           (cell.is_large_memory() ? timing_.memory_access : 0);
  }

  Picoseconds read_delay(const Memory& memory) const {
    return timing_.wire_to(1) + timing_.control_per_load * netlist_[net_].format.width +
           logic_delay(multiplexer_levels(memory.words));
  }

  void ends_here(Arrival arrival, Picoseconds setup) {
    arrival.time += setup;
    endpoints_.back().arrival = std::max(endpoints_.back().arrival, arrival.time);
    if (arrival.time > worst_.time) {
      worst_ = arrival;
      // Without wires the flip-flop is a plain one, and the rest is the logic of its enable.
      setup_ = timing_.has_wires ? setup : std::min(setup, timing_.setup);
      endpoint_ = net_;
    }
  }

  void time(const InputPort& /*port*/) {}
  void time(const OutputPort& port) {
    for (int position = 0; position < size_of(arrivals_[net_]); ++position) {
      arrivals_[net_][position].time = at_driver(bit_of(netlist_, port.input, position));
    }
  }

  Picoseconds carry_saving(const Adder& adder, int bit) const {
    if (!adder.is_in_logic) {
      return 0;
    }
    const Timing& timing = timing_of(adder);
    const bool is_half = bit_of(netlist_, adder.left, bit).is_constant() ||
                         bit_of(netlist_, adder.right, bit).is_constant();
    if (!is_half || timing.has_wires) {
      return timing.merged_carry_saving;
    }
    // Beside a constant, a carry is an AND, and one gate of a library takes several in a row.
    constexpr int kCarriesInGate = 3;
    const Picoseconds whole = timing.carry_to_carry - timing.carry_saving(bit, 0);
    return whole - whole / kCarriesInGate;
  }

  void time_chain(const Adder& adder) {
    const Timing& timing = timing_of(adder);
    std::vector<Arrival>& sums = arrivals_[net_];
    Arrival carry;
    for (int bit = 0; bit < size_of(sums); ++bit) {
      Arrival operands = operands_of(adder, bit);
      operands = bit == 0 ? later(operands, operand(timing, adder.carry, 0, true)) : operands;
      if (bit < adder.first_logic_bit) {
        sums[bit] = operands;
        continue;
      }
      const int place = adder.is_among_slices ? 0 : bit;
      const BitArrival out =
          timing.add_bit(operands.time, carry.time, place, carry_saving(adder, bit));
      const BitArrival by_operands = timing.add_bit(operands.time, Timing::kNever, place);
      sums[bit] = out.sum == by_operands.sum ? operands : carry;
      sums[bit].time = out.sum;
      carry = out.carry == by_operands.carry ? operands : carry;
      carry.time = out.carry;
    }
  }

  /// In a slice, a path is timed as if the slice began with it, which is all that the scheduler can
  /// know.
  void time_network(const Adder& adder, AdderKind network) {
    const Timing& timing = timing_of(adder);
    std::vector<Arrival>& sums = arrivals_[net_];
    std::vector<Arrival> columns;
    if (!adder.carry.is_zero()) {
      columns.push_back(operand(timing, adder.carry, 0, true));
    }
    for (int bit = 0; bit < size_of(sums); ++bit) {
      const Arrival operands = operands_of(adder, bit);
      if (bit < adder.first_logic_bit) {
        sums[bit] = operands;
        continue;
      }
      sums[bit] = delayed(operands, timing.operand_to_sum);
      const int top = size_of(columns) - 1;
      for (int from = 0; from <= top; ++from) {
        const int base = adder.is_among_slices ? from : 0;
        const Picoseconds to_carry = timing.network_delay(network, from - base, top - base);
        sums[bit] = later(sums[bit], delayed(columns[from], to_carry + timing.carry_to_sum));
      }
      columns.push_back(operands);
    }
  }

  void time(const Adder& adder) {
    if (const auto network = timing_of(adder).network_of(adder.kind)) {
      time_network(adder, *network);
    } else {
      time_chain(adder);
    }
  }

  void time(const Register& reg) {
    for (int position = 0; position < netlist_[net_].format.width; ++position) {
      const NetBit bit = bit_of(netlist_, reg.input, position);
      const bool from_register = !bit.is_constant() && holds_state(netlist_[bit.net]);
      const bool from_slice = adder_of(bit) != nullptr && adder_of(bit)->is_among_slices;
      const Picoseconds way_in =
          (from_register ? timing_.register_wire : 0) + (from_slice ? timing_.cut_carry : 0);
      ends_here(after(bit, way_in, reg.needs_logic_to_hold() ? timing_.hold_logic : 0),
                timing_.setup);
    }
    if (reg.needs_logic_to_hold()) {
      ends_here(control({reg.enable, 0}, 0), timing_.enable_setup);
    }
    ends_here(control({reg.reset, 0}, 0), timing_.enable_setup);
  }

  void time(const ClockGate& gate) { ends_here(control({gate.enable, 0}, 0), timing_.setup); }

  void time(const Memory& memory) {
    const bool is_logic = !netlist_[net_].is_large_memory();
    const auto ends_after = [&](const Wiring& wiring, int width, Picoseconds delay) {
      for (const NetBit bit : bits_of(netlist_, wiring, width)) {
        ends_here(after(bit, 0, is_logic ? delay : timing_.wire_to(1)), timing_.setup);
      }
    };
    const Picoseconds decoding = timing_.wire_to(1) + logic_delay(1) + read_delay(memory);
    ends_after(memory.write.enable, 1, decoding);
    ends_after(memory.write.address, memory.address_bits(), decoding);
    ends_after(memory.data, netlist_[net_].format.width, timing_.wire_to(memory.words));
    ends_after(memory.read.enable, 1, timing_.wire_to(1) + timing_.enable_setup);
    ends_after(memory.read.address, memory.address_bits(),
               memory.is_transparent ? 0 : read_delay(memory));
  }

  /// A bit of the result waits for the bits in its own place, and for all that steer or mix.
  void time(const Operation& operation) {
    const double levels = logic_levels(netlist_, net_, operation);
    const Picoseconds delay = logic_delay(levels, operation.op == Op::kSelect);
    std::vector<Arrival>& results = arrivals_[net_];
    Arrival for_all;
    for (int index = 0; index < size_of(operation.operands); ++index) {
      const auto& [wiring, width] = operation.operands[index];
      const bool is_word = operation.role_of(index) == Role::kWord;
      for (int position = 0; position < width; ++position) {
        const NetBit bit = bit_of(netlist_, wiring, position);
        const Arrival arrival =
            is_word ? after(bit, 0, timing_.wire_to(1) + delay) : control(bit, delay);
        Arrival& latest =
            is_word && !traits_of(operation.op).mixes_bits ? results[position] : for_all;
        latest = later(latest, arrival);
      }
    }
    for (Arrival& result : results) {
      result = later(for_all, result);
    }
  }

  std::string describe(NetBit bit) const {
    const Cell& cell = netlist_[bit.net];
    if (holds_state(cell)) {
      return "clock to output";
    }
    const std::string wire = timing_.has_wires ? "wire, " : "";
    if (cell.as<Adder>() == nullptr) {
      return wire + "logic";
    }
    return wire + (at(bit).entry == bit.bit ? fmt::format("bit {}", bit.bit)
                                            : fmt::format("bits {} to {}", at(bit).entry, bit.bit));
  }

  const Netlist& netlist_;
  const Timing& timing_;
  std::vector<int> loads_;
  std::vector<Picoseconds> load_delays_;
  std::vector<std::vector<Arrival>> arrivals_;
  std::vector<Endpoint> endpoints_;
  NetId net_ = 0;
  Arrival worst_;
  Picoseconds setup_ = 0;
  NetId endpoint_ = kNoNet;
};

}  // namespace

CriticalPath find_critical_path(const Netlist& netlist, const Timing& timing) {
  if (has_built_adders(netlist)) {
    return find_critical_path(with_whole_adders(netlist), timing);
  }
  return PathFinder(netlist, timing).path();
}

std::vector<Endpoint> by_arrival(std::vector<Endpoint> endpoints) {
  std::stable_sort(endpoints.begin(), endpoints.end(),
                   [](Endpoint one, Endpoint other) { return one.arrival > other.arrival; });
  return endpoints;
}

std::vector<Endpoint> find_endpoints(const Netlist& netlist, const Timing& timing) {
  return by_arrival(PathFinder(with_whole_adders(netlist), timing).endpoints());
}

std::vector<Picoseconds> settling_times(const Netlist& netlist, const Timing& timing) {
  const Netlist whole = with_whole_adders(netlist);
  const PathFinder finder(whole, timing, 0);
  std::vector<Picoseconds> times;
  for (NetId net = 0; net < netlist.size(); ++net) {
    // An adder's parts are not timed apart. Its carries settle one gate before its sum.
    const NetId sum = netlist[net].part_of;
    times.push_back(
        sum == kNoNet ? finder.settling_time(net)
                      : std::max<Picoseconds>(0, finder.settling_time(sum) - timing.carry_to_sum));
  }
  return times;
}

Picoseconds shortest_period(const Netlist& netlist, const Timing& timing) {
  return std::max(find_critical_path(netlist, timing).delay(), timing.least_period);
}

}  // namespace dctsim
