#pragma once

#include <vector>

#include "dctsim/design.h"
#include "models/estimator/target.h"
#include "tools/study/workload.h"

namespace dctsim {

struct TrainingCase {
  Design design;
  Workload workload;
};

/// The delays of a plain ripple-carry process. They place the registers of the training designs,
/// so that those are the same for every library.
Timing nominal_timing();

/// Generated matrices at many widths and depths, on noise and on the test picture. None is in the
/// catalogue, so every catalogue design is a fair test of the fit.
std::vector<TrainingCase> training_set(int count, Mapping mapping);

/// More of them, with their registers where `target` puts them. A scheduler fills each stage up to
/// what its model allows, and so finds the paths that the model takes for too short.
std::vector<TrainingCase> scheduled_set(int count, const Target& target);

/// Designs of the catalogue, with their registers where a user of `target` would get them.
std::vector<TrainingCase> held_out_set(int count, const Target& target, bool can_gate);

/// 2-D cores with shifts, addressed buffers and, if `can_gate`, clock gates.
std::vector<TrainingCase> lean_set(int count, const Target& target, bool can_gate);

/// Designs with general logic, which are folded ones: of generated matrices, and of the catalogue.
std::vector<TrainingCase> general_set(int count, const Target& target, bool can_gate);
std::vector<TrainingCase> held_out_general_set(int count, const Target& target, bool can_gate);

/// The same for whole encoders.
std::vector<TrainingCase> encoder_set(int count, const Target& target, bool can_gate);
std::vector<TrainingCase> held_out_encoder_set(int count, const Target& target, bool can_gate);

}  // namespace dctsim
