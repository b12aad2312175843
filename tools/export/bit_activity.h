#pragma once

#include <memory>

#include "models/engines/batch/engine.h"

namespace dctsim {

/// The switching activity of each bit of a run. It repeats the run on a fast engine of its own,
/// with a port for every net. Values are those that settle in each cycle.
class BitActivity {
 public:
  struct Bit {
    std::uint64_t changes = 0;
    std::uint64_t cycles_high = 0;
  };

  explicit BitActivity(const Netlist& netlist);

  void take(const Batch& inputs);
  /// After the last inputs.
  void finish() { run_waiting(); }

  std::uint64_t cycles() const { return cycles_; }
  const Bit& of(NetId net, int bit) const { return bits_[net][bit]; }

 private:
  void run_waiting();

  Netlist tapped_;
  BatchShape shape_;
  std::unique_ptr<Engine> engine_;
  Batch waiting_;
  /// It keeps the cycle before.
  Batch values_;
  std::uint64_t cycles_ = 0;
  std::vector<std::vector<Bit>> bits_;
};

}  // namespace dctsim
