#pragma once

#include <string>

#include "models/design/option_table.h"
#include "models/support/json.h"
#include "tools/study/simulation.h"

/// The parts of the report that `sim`, `hil`, `export` and `explore` share, as text and as JSON.
namespace dctsim {

std::string design_text(const Architecture& design);
std::string run_text(const Architecture& design, const Simulation& simulation);
std::string estimate_text(const Architecture& design, const Estimate& estimate, bool with_trust);

/// Of a 2-D design: its own frames in a second, or else those of 1080p.
std::string frame_rate_text(const Architecture& design, double blocks_per_s);

/// The cost of a design's AXI4-Stream wrapper, apart from its core.
std::string wrapper_text(const Architecture& design, const Estimate& estimate);
Json wrapper_json(const Architecture& design, const Estimate& estimate);

Json setting_json(const Setting& setting);

Json design_json(const Architecture& design);

/// A document with only the key `schema`.
Json new_document();

/// A document with `design`, `run` and `estimate`.
Json simulation_json(const Architecture& design, const Simulation& simulation);

/// What a CMOS report must say of its flow, in one line.
constexpr const char* kWiresLeftOut = "Wires and a clock tree are left out.";

}  // namespace dctsim
