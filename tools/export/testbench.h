#pragma once

#include <cstdint>
#include <string>

#include "models/design/architecture.h"
#include "models/stream/engine.h"

namespace dctsim {

/// A self-checking testbench, `<module>_tb`, that plays `<module>_vectors.txt`.
std::string testbench_verilog(const Architecture& design, const std::string& module,
                              std::uint64_t cycles);

/// The lines of that file for a batch of cycles.
std::string vector_lines(const Architecture& design, const Batch& inputs, const Batch& outputs);

}  // namespace dctsim
