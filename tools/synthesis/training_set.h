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

/// The delays of a generic process. The first training designs are scheduled with these, so that
/// they are the same for every library.
Timing nominal_timing(Mapping mapping = Mapping::kArea);

/// Generated matrices at many widths and depths, on noise and on the test picture. None is in the
/// catalogue, so every catalogue design is a fair test of the fit.
std::vector<TrainingCase> training_set(int count, Mapping mapping);

/// More generated matrices, scheduled for `target`. The scheduler fills each stage as far as the
/// delay model allows, so these designs expose the paths that the model underestimates.
std::vector<TrainingCase> scheduled_set(int count, const Target& target);

/// Designs of the catalogue, with their registers where a user of `target` would get them.
std::vector<TrainingCase> held_out_set(int count, const Target& target, bool can_gate);

/// 2-D cores with shifts, addressed buffers and, if `can_gate`, clock gates.
std::vector<TrainingCase> lean_set(int count, const Target& target, bool can_gate);

/// Folded cores, which have general logic: of generated matrices, and of the catalogue.
std::vector<TrainingCase> folded_set(int count, const Target& target, bool can_gate);
std::vector<TrainingCase> held_out_folded_set(int count, const Target& target, bool can_gate);

/// Whole encoders, of the same two kinds of matrix.
std::vector<TrainingCase> encoder_set(int count, const Target& target, bool can_gate);
std::vector<TrainingCase> held_out_encoder_set(int count, const Target& target, bool can_gate);

/// kHeldOut has the matrices of the catalogue, and the others generated ones. In kCut, each
/// parallel core has cut carry chains.
enum class BuiltSet { kFirst, kSecond, kHeldOut, kCut };

/// Parallel and folded cores with built adders. A kind with a carry network stands for all four.
std::vector<TrainingCase> built_set(BuiltSet set, int count, const Target& target, AdderKind kind);

}  // namespace dctsim
