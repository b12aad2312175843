#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "models/support/process.h"
#include "tools/synthesis/reference_flow.h"

/// The reference flows. Each works in a folder that holds the export of a module named kFlowModule.
namespace dctsim {

constexpr const char* kFlowModule = "core";

constexpr Tool kYosys{"yosys", "yosys"};
constexpr Tool kOpenSta{"sta", "opensta"};
constexpr Tool kIcarus{"iverilog", "iverilog"};
constexpr Tool kIcarusRuntime{"vvp", "iverilog"};

using Announce = std::function<void(const std::string&)>;

Figures measure_virtex5(const ScratchFolder& folder, const Announce& announce);
Figures measure_cmos(const ScratchFolder& folder, const LibraryFiles& files, std::uint64_t cycles,
                     const Announce& announce);

}  // namespace dctsim
