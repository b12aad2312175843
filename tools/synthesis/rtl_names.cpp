#include "tools/synthesis/rtl_names.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "models/netlist/adder_parts.h"
#include "models/support/lists.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

Picoseconds in_ps(double ns) {
  return std::llround(1000 * ns);
}

bool has(const std::vector<NetId>& nets, NetId net) {
  return index_in(nets, net) < size_of(nets);
}

/// The named logic through which one cell reaches another within a cycle, in its order.
std::vector<NetId> logic_between(const Netlist& netlist, NetId start, NetId end) {
  std::vector<NetId> between;
  for (const NetId net : fan_in(netlist, end)) {
    const Cell& cell = netlist[net];
    if (!holds_state(cell) && !cell.is_anonymous && !cell.is_operation(Op::kWire) &&
        has(fan_in(netlist, net), start)) {
      between.push_back(net);
    }
  }
  return between;
}

}  // namespace

RtlNames::RtlNames(const Netlist& netlist, const nlohmann::json& module)
    : netlist_(with_whole_adders(netlist)) {
  for (NetId net = 0; net < netlist.size(); ++net) {
    if (holds_state(netlist[net]) || netlist[net].as<ClockGate>() != nullptr) {
      by_flat_name_[flat_name(netlist[net].path())] = net;
    }
  }
  std::map<int, Bits> by_wire;
  std::map<int, Bits> by_inner_wire;
  for (const auto& [name, wire] : module.at("netnames").items()) {
    const auto own = by_flat_name_.find(name);
    const bool is_inner = own == by_flat_name_.end();
    const NetId net = is_inner ? instance_around(name) : own->second;
    const nlohmann::json& bits = wire.at("bits");
    for (int bit = 0; net != kNoNet && bit < size_of(bits); ++bit) {
      if (bits[bit].is_number()) {
        (is_inner ? by_inner_wire : by_wire)[bits[bit].get<int>()].push_back({net, bit});
      } else if (bits[bit] == "1" && !is_inner) {
        ones_[net] |= std::uint64_t{1} << bit;
      }
    }
  }
  // The ports of an instance are also names for what it reads, so a net's own name comes first.
  by_wire.merge(by_inner_wire);
  for (const auto& [name, cell] : module.at("cells").items()) {
    if (const nlohmann::json& pins = cell.at("connections"); pins.contains("Q")) {
      held_[name] = by_wire[pins.at("Q").front().get<int>()];
    }
  }
}

/// The memory or the clock gate in whose instance a wire or a cell lies.
NetId RtlNames::instance_around(std::string name) const {
  for (name = replaced(replaced(name, "$flatten", ""), "\\", "") + "."; contains(name, ".");) {
    name.erase(name.rfind('.'));
    if (const auto found = by_flat_name_.find(flat_name(name)); found != by_flat_name_.end()) {
      return found->second;
    }
  }
  return kNoNet;
}

Bits RtlNames::bits_of(const std::string& cell) const {
  if (const auto found = held_.find(cell); found != held_.end() && !found->second.empty()) {
    return found->second;
  }
  const NetId instance = instance_around(cell);
  return instance == kNoNet ? Bits() : Bits{{instance, 0}};
}

NetId RtlNames::net_of(const std::string& cell) const {
  const Bits bits = bits_of(cell);
  return bits.empty() ? kNoNet : bits.front().net;
}

std::uint64_t RtlNames::constant_ones(NetId reg) const {
  return ones_.count(reg) > 0 ? ones_.at(reg) : 0;
}

CriticalPath RtlNames::path(const ToolTiming& timing) const {
  const NetId end = net_of(timing.end);
  NetId start = net_of(timing.start);
  for (const NetBit bit : end == kNoNet ? Bits() : bits_of(timing.start)) {
    start = has(fan_in(netlist_, end), bit.net) ? bit.net : start;
  }
  CriticalPath path{{{start, "clock to output", in_ps(timing.clock_to_output_ns)}}};
  std::vector<NetId> logic =
      end == kNoNet ? std::vector<NetId>() : logic_between(netlist_, start, end);
  CriticalPath::Step step{logic.empty() ? end : logic.back(), timing.logic,
                          in_ps(timing.path_ns - timing.setup_ns)};
  constexpr int kMostNamed = 3;
  if (const int earlier = size_of(logic) - 1; earlier > kMostNamed) {
    step.through += fmt::format(", by way of up to {} cells", earlier);
  } else if (earlier > 0) {
    logic.pop_back();
    step.through +=
        ", by way of " + joined(mapped(logic, [&](NetId net) { return netlist_[net].name; }));
  }
  if (step.arrival > path.delay()) {
    path.steps.push_back(step);
  }
  path.steps.push_back({end, "setup", in_ps(timing.path_ns)});
  return path;
}

std::vector<Endpoint> RtlNames::endpoints(const ToolTiming& timing) const {
  std::map<NetId, Picoseconds> latest;
  for (const auto& [cell, ns] : timing.arrivals_ns) {
    const Bits bits = bits_of(cell);
    for (const NetBit bit : bits.empty() ? Bits{{kNoNet, 0}} : bits) {
      latest[bit.net] = std::max(latest[bit.net], in_ps(ns));
    }
  }
  std::vector<Endpoint> endpoints = mapped(latest, [](const auto& one) {
    return Endpoint{one.first, one.second};
  });
  // Of registers that share the slowest flip-flop, the one that the critical path names is first.
  const auto ends_path = [&](Endpoint one) { return one.cell == net_of(timing.end); };
  std::stable_partition(endpoints.begin(), endpoints.end(), ends_path);
  return by_arrival(endpoints);
}

}  // namespace dctsim
