#pragma once

#include "tools/synthesis/flow.h"
#include "traces/waveform_request.h"

namespace dctsim {

/// Runs a job's cycles through its gates at one period, and traces the ports and the registers
/// under the names and at the times of `sim`. `<name>_d` is what the register `<name>_q` is about
/// to take, with its glitches.
void write_gate_waveform(const Job& job, const MappedGates& gates, const WaveformRequest& request,
                         Picoseconds period);

}  // namespace dctsim
