#pragma once

#include "tools/synthesis/flow.h"

namespace dctsim {

/// Takes a job's measurement from the folder, or else runs the flow and keeps the result there. An
/// entry is named by a hash of all that the tools read, so a stale one is never found.
Measurement measure(const Flow& flow, const Job& job, const std::string& cache_folder);

}  // namespace dctsim
