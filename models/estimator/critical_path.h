#pragma once

#include <string>
#include <vector>

#include "models/estimator/timing.h"
#include "models/netlist/netlist.h"

namespace dctsim {

/// The slowest path from a register to a register, setup included. Ports are not timed.
struct CriticalPath {
  struct Step {
    NetId cell;
    /// Such as `clock to output` or `bits 0 to 9`.
    std::string through;
    Picoseconds arrival;
  };

  std::vector<Step> steps;

  Picoseconds delay() const { return steps.back().arrival; }
  /// The flip-flops' parts of the delay, which are the first step and the last.
  Picoseconds clock_to_output() const { return steps.front().arrival; }
  Picoseconds setup() const { return steps.size() < 2 ? 0 : delay() - steps.rbegin()[1].arrival; }
};

/// A register, a memory or a clock gate, and when its latest input arrives, setup included.
struct Endpoint {
  NetId cell;
  Picoseconds arrival;
};

/// Latest first.
std::vector<Endpoint> by_arrival(std::vector<Endpoint> endpoints);

/// Follows arrival times bit by bit, so that chained adders overlap.
CriticalPath find_critical_path(const Netlist& netlist, const Timing& timing);

/// All of them, latest first. One that only ports feed has just its setup time.
std::vector<Endpoint> find_endpoints(const Netlist& netlist, const Timing& timing);

/// By net: how long after a clock edge its last bit settles. Inputs change at that edge.
std::vector<Picoseconds> settling_times(const Netlist& netlist, const Timing& timing);

/// The shortest clock period: the critical path, or the clock network's limit if that is longer.
Picoseconds shortest_period(const Netlist& netlist, const Timing& timing);

}  // namespace dctsim
