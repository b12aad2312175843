#pragma once

#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "models/estimator/critical_path.h"
#include "models/estimator/target.h"

namespace dctsim {

/// What some cells cost.
struct Share {
  std::string name;
  /// By the target's resources.
  std::map<std::string, double> area;
  double dynamic_mw_per_mhz = 0;
};

struct Cost {
  CriticalPath critical_path;
  Picoseconds shortest_period = 0;
  /// What the models counted: in built adders, which have weights of their own, and elsewhere.
  Features built_features{};
  Features features{};
  Share total;
  std::vector<Share> by_stage;
  std::vector<Share> by_kind;
  /// By the outermost scopes.
  std::vector<Share> by_part;
  /// The cells outside the netlist that this one wraps, and their flip-flops.
  Share wrapper;
  int wrapper_register_bits = 0;
  double static_mw = 0;
  /// Of the large memories, which no other figure includes. Only an FPGA has block RAMs.
  int memory_bits = 0;
  int block_rams = 0;
  double memory_area_um2 = 0;
  /// The target's, and whatever else this netlist calls for.
  std::map<std::string, std::string> trust;

  double use_of(const std::string& resource) const {
    return resource == "block_rams" ? block_rams : total.area.at(resource);
  }
  /// In um^2, or on an FPGA in LUTs.
  double area() const { return total.area.at(total.area.count("luts") > 0 ? "luts" : "area_um2"); }
  /// The area times a power of the critical path in ns.
  double area_time(int power) const {
    return area() * std::pow(in_ns(critical_path.delay()), power);
  }
};

/// Counts a netlist's features, with each net's `toggles` in so many `cycles`, and weighs them.
Cost cost_of(const Netlist& netlist, const Target& target,
             const std::vector<std::uint64_t>& toggles, std::uint64_t cycles);

}  // namespace dctsim
