#pragma once

#include "dctsim/design.h"
#include "testbenches/stimulus/grey_image.h"
#include "tools/synthesis/flow.h"

namespace dctsim {

/// What the gates give at one clock period, which may be too short for them.
struct Overclocking {
  Picoseconds period = 0;
  /// A result is the output of one cycle. It is wrong if any of its words or flags is.
  std::uint64_t results = 0;
  std::uint64_t wrong_results = 0;
  /// Over all the words of all results, in the outputs' own units.
  double rms_error = 0;
  double worst_error = 0;
  std::optional<std::uint64_t> first_wrong_cycle;
  /// Only with pictures: what they decode to, their mean PSNR, and that of right results.
  std::vector<GreyImage> pictures;
  std::optional<double> psnr_db;
  std::optional<double> right_psnr_db;

  double wrong_share() const {
    return results == 0 ? 0 : static_cast<double>(wrong_results) / static_cast<double>(results);
  }
};

/// Plays the job's cycles; or codes the pictures, if there are any, as `dctsim image` does.
Overclocking overclock(const Design& design, const Job& job, const MappedGates& gates,
                       Picoseconds period,
                       const std::vector<std::shared_ptr<const GreyImage>>& pictures);

}  // namespace dctsim
