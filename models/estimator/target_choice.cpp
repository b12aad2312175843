// The figures of a target that a design's mapping and adders call for.

#include "models/estimator/target.h"
#include "models/support/fail.h"

namespace dctsim {
namespace {

void require_adder(const Target& target, AdderKind kind) {
  if (target.has_adder(kind)) {
    return;
  }
  if (kind == AdderKind::kCells && target.is_fpga()) {
    fail(
        "--adder cells needs a CMOS --target, such as sky130: {} is an FPGA, which has no "
        "full-adder cells. Its own carry chain is what --adder inferred takes",
        target.name);
  }
  if (target.for_gates) {
    fail("--adder cells needs a full-adder cell, and the library of {} has none", target.name);
  }
  fail(
      "the file of the target {} has figures only for --adder inferred; 'dctsim calibrate "
      "--extend' adds the "
      "others",
      target.name);
}

}  // namespace

Target mapped_for(const Target& target, Mapping mapping) {
  if (mapping == target.mapping) {
    return target;
  }
  if (target.is_fpga()) {
    fail(
        "--mapping speed needs a CMOS --target, such as sky130: {} is an FPGA, whose adders are "
        "fixed carry chains, so its flow has only one mapping",
        target.name);
  }
  if (!target.for_speed) {
    fail(
        "the target {} lacks the speed mapping; 'dctsim calibrate --mapping speed' makes one that "
        "has both",
        target.name);
  }
  Target for_speed = *target.for_speed;
  for (auto& [aspect, sentences] : for_speed.trust) {
    sentences += for_speed.timing.looks_ahead ? "" : kSlowerFlow;
  }
  return for_speed;
}

Target with_adder(Target target, AdderKind kind) {
  if (kind == target.adder) {
    return target;
  }
  require_adder(target, kind);
  target.adder = kind;
  const Target& built = target.of_built_adders();
  const auto inferred = std::make_shared<const Timing>(target.timing);
  target.timing = built.timing;
  // In a flow that keeps every carry network, inferred adders are gates like the others.
  target.timing.of_inferred = built.timing.looks_ahead ? nullptr : inferred;
  target.trust = built.trust;
  target.mean_errors = built.mean_errors;
  return target;
}

}  // namespace dctsim
