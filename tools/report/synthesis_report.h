#pragma once

#include <string>

#include "models/support/json.h"
#include "tools/synthesis/calibration.h"

namespace dctsim {

std::string comparison_text(const Architecture& design, const Comparison& comparison);

/// The document of `sim`, with `measured`, and `error` as estimate / measured - 1.
Json comparison_json(const Architecture& design, const Comparison& comparison);

/// The results of each period of `--clock-ns`, as plots.
std::string overclocking_html(const Architecture& design, const Comparison& comparison);

/// Of a key of Figures.
std::string figure_label(const std::string& figure);

std::string calibration_text(const Calibration& calibration, const std::string& path);
Json calibration_json(const Calibration& calibration, const std::string& path);

}  // namespace dctsim
