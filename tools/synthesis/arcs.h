#pragma once

#include <cstdint>
#include <vector>

#include "tools/liberty/cell.h"

/// Which of a cell's tables apply to a transition. A `state` has a bit for each of its variables.
namespace dctsim {

/// Tables whose weighted sum is an internal energy.
struct EnergyTerms {
  double at(double slew, double load) const;

  std::vector<std::pair<const liberty::Table*, double>> terms;
};

/// The internal energy of a cell when `pin` changes to `value`. `cause` is the input whose change
/// led to that; for an input, it is `pin` itself.
EnergyTerms energy_of(const liberty::Cell& cell, int pin, bool value, int cause,
                      std::uint32_t state);

/// The arc by which `cause` takes `output` to `value`.
const liberty::TimingArc& arc_of(const liberty::Cell& cell, int output, bool value, int cause,
                                 std::uint32_t state);

}  // namespace dctsim
