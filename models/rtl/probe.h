#pragma once

#include <cstdint>
#include <string>

#include "models/graph/format.h"

namespace sc_core {
class sc_trace_file;
}

namespace dctsim {

/// A live view of one signal's value. Exactly one of the pointers is set.
struct Probe {
  /// Scopes and name, such as `core.stage2.add_3`.
  std::string path;
  Format format;
  const std::int64_t* word = nullptr;
  const bool* bit = nullptr;
  /// A gated clock, which is high at a falling edge if it has pulsed.
  bool is_clock = false;

  void trace(sc_core::sc_trace_file* file) const;
};

}  // namespace dctsim
