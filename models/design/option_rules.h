#pragma once

#include "models/design/architecture.h"

/// What each kind of design makes of its options, for code that handles many sets of them.
namespace dctsim {

/// With the options that its kind implies. If the options are shared with designs of other kinds,
/// it also drops a frame that is meant for those.
DesignSpec suited_to_kind(DesignSpec options, bool is_among_other_kinds);

/// Without what is no part of the hardware. Only an encoder has a quality built in; for a core,
/// that belongs to the coding of the pictures.
DesignSpec hardware_options(DesignSpec options);

/// Reports give the lanes of every design, but only a folded core has them as an option.
DesignSpec without_implied_lanes(DesignSpec options, int inputs);

/// Designs with the same adder graph and the same key are the same hardware.
std::string hardware_key(DesignSpec options, const Algorithm& algorithm);

}  // namespace dctsim
