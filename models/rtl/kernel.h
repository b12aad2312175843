#pragma once

#include <optional>
#include <systemc>

#include "models/estimator/timing.h"

namespace dctsim {

/// The message type with which a module reports that the hardware has gone wrong.
inline constexpr const char* kFailedCheck = "dctsim/check";

inline sc_core::sc_time as_sc_time(Picoseconds time) {
  return {static_cast<double>(time), sc_core::SC_PS};
}

Picoseconds simulated_time();

/// Keeps the kernel's notes off standard output, and makes any warning of its an exception.
/// Throws an Error if this process has simulated already, since SystemC elaborates only once, or if
/// its time resolution cannot show every multiple of `step`.
void prepare_kernel(Picoseconds step = 1);

/// sc_start(), with a report of kFailedCheck thrown as a CheckFailed.
void start_kernel(const std::optional<sc_core::sc_time>& duration);

/// The same for a model that has thread processes: until nothing is left to do, or for a time.
void run_kernel(std::optional<Picoseconds> duration = std::nullopt);

}  // namespace dctsim
