#pragma once

#include <vector>

#include "models/engines/batch/engine.h"
#include "models/rtl/probe.h"

namespace dctsim {

/// Counts the toggles of live signals, which start at zero.
class ToggleMonitor {
 public:
  explicit ToggleMonitor(const std::vector<Probe>& probes = {});

  /// Call it once in each cycle, when the nets have settled.
  void sample();

  Toggles toggles() const;

  template <typename Value>
  struct Watch {
    const Value* value = nullptr;
    /// For a word, the bits that count. For a bit, 0 if it is a clock, which starts each cycle low.
    std::uint64_t mask = 0;
    std::uint64_t last = 0;
    std::uint64_t toggles = 0;
  };

 private:
  std::vector<Watch<std::int64_t>> words_;
  std::vector<Watch<bool>> bits_;
  /// For each probe, in order.
  std::vector<bool> is_word_;
};

}  // namespace dctsim
