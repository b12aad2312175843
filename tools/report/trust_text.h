#pragma once

#include <map>
#include <string>

#include "models/design/design_spec.h"

namespace dctsim {

/// One sentence on the mean errors of this kind of design. For a built-in target they are from the
/// accuracy study. For another they are its `mean_errors`, which cover all kinds.
std::string errors_text(const DesignSpec& options, const std::map<std::string, double>& mean_errors,
                        const std::map<std::string, std::string>& trust);

/// Renders Target::trust.
std::string trust_text(const std::map<std::string, std::string>& trust);

}  // namespace dctsim
