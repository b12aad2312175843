#pragma once

#include <memory>

#include "models/engines/batch/engine.h"

namespace dctsim {

/// The SIMD engine if it can run the netlist, and else one that steps it, as machine code where
/// possible. All give the same words and toggles. The netlist must outlive it.
std::unique_ptr<Engine> make_fast_engine(const Netlist& netlist, BatchShape shape,
                                         ToggleCounting counting = ToggleCounting::kWithToggles);

}  // namespace dctsim
