#pragma once

#include "models/engines/interpreted/step_engine.h"
#include "models/estimator/timing.h"

namespace dctsim {

/// The switching activity of each bit of a run, for a power tool. It repeats the run on an engine
/// of its own, since no other counts bit by bit. Values are those that settle in each cycle.
class ActivityRecorder {
 public:
  explicit ActivityRecorder(const Netlist& netlist);

  void take(const Batch& inputs, Batch outputs) { engine_.run(inputs, outputs); }

  /// Backward SAIF, for an instance `core` of the exported Verilog.
  std::string saif(Picoseconds clock_period) const;

 private:
  struct Bit {
    std::uint64_t changes = 0;
    /// The cycles at 1, less the present cycle's number if it is 1 now.
    std::int64_t cycles_high = 0;
  };

  void count(const std::vector<std::int64_t>& values);
  std::uint64_t cycles_high(NetId net, int bit) const;
  std::string entry(const std::string& name, std::uint64_t half_cycles_high, std::uint64_t changes,
                    Picoseconds period) const;
  std::string bit_entry(const std::string& name, NetId net, int bit, Picoseconds period) const;
  std::string net_entries(const std::string& name, NetId net, Picoseconds period) const;
  std::string bus_entries(Picoseconds period) const;

  const Netlist& netlist_;
  StepEngine engine_;
  std::uint64_t cycles_ = 0;
  /// By net.
  std::vector<std::int64_t> last_values_;
  std::vector<std::vector<Bit>> bits_;
};

}  // namespace dctsim
