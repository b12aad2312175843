#include "models/estimator/cost.h"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>

#include "models/estimator/extraction.h"
#include "models/estimator/logic_cost.h"
#include "models/netlist/adder_parts.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

/// The features of some cells, with those of built adders apart.
struct Counts {
  Features built{};
  Features others{};

  void add(const Cell& cell, const Features& counts) {
    const auto* adder = cell.as<Adder>();
    Features& sum = adder != nullptr && adder->kind != AdderKind::kInferred ? built : others;
    std::transform(sum.begin(), sum.end(), counts.begin(), sum.begin(), std::plus());
  }
};

Share price(const std::string& name, const Counts& counts, const Target& target) {
  const Target& adders = target.of_built_adders();
  const auto weighed = [&](const Features& built_weights, const Features& weights) {
    return weighted_sum(counts.built, built_weights) + weighted_sum(counts.others, weights);
  };
  Share share{name, {}, weighed(adders.energy_pj, target.energy_pj) / 1000};
  for (const auto& [resource, weights] : target.area) {
    share.area[resource] = weighed(adders.area.at(resource), weights);
  }
  return share;
}

/// Groups come in the order of their first cells. Ports and wires cost nothing, and are left out.
template <typename GroupOf>
std::vector<Share> break_down(const Netlist& netlist, const Target& target,
                              const std::vector<Features>& cells, GroupOf group_of) {
  std::vector<std::string> names;
  std::map<std::string, Counts> groups;
  for (NetId net = 0; net < netlist.size(); ++net) {
    const Cell& cell = netlist[net];
    if (cell.is_port() || cell.is_operation(Op::kWire)) {
      continue;
    }
    const auto [group, is_new] = groups.try_emplace(group_of(cell));
    if (is_new) {
      names.push_back(group->first);
    }
    group->second.add(cell, cells[net]);
  }
  return mapped(names, [&](const std::string& name) { return price(name, groups[name], target); });
}

/// Fills in what a cost's features come to.
void weigh(Cost& cost, const Netlist& netlist, const std::vector<Features>& cells,
           const Target& target) {
  cost.total = price("total", {cost.built_features, cost.features}, target);
  for (auto& [resource, amount] : cost.total.area) {
    amount = target.is_fpga() ? std::ceil(amount - 1e-9) : amount;
  }
  cost.by_stage = break_down(netlist, target, cells, [](const Cell& cell) {
    return cell.scope.empty() ? "top" : cell.scope;
  });
  cost.by_kind = break_down(netlist, target, cells, kind_name);
  cost.by_part = break_down(netlist, target, cells, [](const Cell& cell) {
    return cell.scope.empty() ? "top" : cell.scope.substr(0, cell.scope.find('.'));
  });
  Counts outside;
  for (NetId net = 0; netlist.wrapped && net < netlist.size(); ++net) {
    outside.add(netlist[net], netlist.is_wrapped(netlist[net]) ? Features{} : cells[net]);
  }
  cost.wrapper = price("wrapper", outside, target);
  cost.wrapper_register_bits = static_cast<int>(outside.others[kRegisterBits]);
  cost.static_mw = target.static_mw + weighted_sum(cost.features, target.leakage_mw) +
                   weighted_sum(cost.built_features, target.of_built_adders().leakage_mw);
  cost.memory_bits = netlist.memory_bits();
  cost.block_rams = target.is_fpga() ? block_rams(netlist, target.flow) : 0;
  cost.trust = target.trust;
  if (!target.is_fpga() && has_general_logic(cost.features)) {
    cost.trust["delay"] +=
        " Those designs are mostly pipelines. The control logic of this one is harder to foresee, "
        "so leave a margin of 30 % on its clock, or run 'dctsim synth'.";
  }
  if (cost.memory_bits > 0 && target.is_fpga()) {
    cost.trust["power"] += " Block RAMs are left out of the power.";
  } else if (cost.memory_bits > 0) {
    const Target::MemoryPrices prices = memory_prices(target);
    cost.memory_area_um2 = prices.area_um2_per_bit * cost.memory_bits;
    cost.trust["area"] += fmt::format(
        " Large memories are unchecked: they are priced by the bit from {}. A small macro costs "
        "more than that.",
        prices.source);
    cost.trust["delay"] += " Large memories are timed as flip-flops.";
    cost.trust["power"] += " The memories' energy is unchecked too, and their leakage is left out.";
  }
}

}  // namespace

Cost cost_of(const Netlist& netlist, const Target& target,
             const std::vector<std::uint64_t>& toggles, std::uint64_t cycles) {
  const std::optional<Netlist> joined =
      has_built_adders(netlist) ? std::optional(with_whole_adders(netlist)) : std::nullopt;
  const Netlist& whole = joined ? *joined : netlist;
  cycles = std::max<std::uint64_t>(cycles, 1);
  std::vector<Features> cells = count_structure(whole);
  add_activity(cells, whole, toggles, cycles);
  add_adder_parts(cells, netlist, toggles, cycles);
  Cost cost{find_critical_path(whole, target.timing)};
  cost.shortest_period = std::max(cost.critical_path.delay(), target.timing.least_period);
  Counts total;
  for (NetId net = 0; net < whole.size(); ++net) {
    total.add(whole[net], cells[net]);
  }
  cost.built_features = total.built;
  cost.features = total.others;
  if (lacks_weights(target, cost.features)) {
    weigh(cost, whole, cells, with_assumed_logic(target));
  } else {
    weigh(cost, whole, cells, target);
  }
  return cost;
}

}  // namespace dctsim
