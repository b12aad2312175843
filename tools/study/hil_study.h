#pragma once

#include <functional>
#include <optional>
#include <string>

#include "tlm/host/link_report.h"
#include "tlm/server/server.h"
#include "tools/study/simulation.h"

namespace dctsim {

struct HilPlan {
  SimulationPlan run;
  bee3::HilOptions link;
  /// Take the vectors from live hosts, in place of the run's workload.
  std::optional<bee3::ServerOptions> server;
  std::function<void(const std::string&)> log;
};

struct HilStudy {
  Simulation simulation;
  bee3::LinkReport link;
};

/// As simulate(), but through the emulated link and board. If the link gives up, the output file is
/// not written, since it would not be complete. A pixel rate does not set the clock: the link is
/// held to it.
HilStudy simulate_in_the_loop(const Design& design, HilPlan plan);

}  // namespace dctsim
