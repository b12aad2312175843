#include "models/rtl/probe.h"

#include <systemc>

namespace dctsim {

void Probe::trace(sc_core::sc_trace_file* file) const {
  if (bit != nullptr) {
    sc_core::sc_trace(file, *bit, path);
  } else if (format.is_signed) {
    sc_core::sc_trace(file, *word, path, format.width);
  } else {
    // Traced as signed, a word with its top bit set would show as x.
    sc_core::sc_trace(file, *reinterpret_cast<const std::uint64_t*>(word), path, format.width);
  }
}

}  // namespace dctsim
