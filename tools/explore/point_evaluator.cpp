#include "tools/explore/point_evaluator.h"

#include "models/design/option_rules.h"

namespace dctsim {
namespace {

/// The first strip only fills the memory.
constexpr int kLinesOfLargeFrame = 3 * jpeg::kSide;

bool overfills(const Architecture& design) {
  const Toggles none(design.netlist.size());
  return design.target.is_fpga() &&
         !fits(design.target, cost_of(design.netlist, design.target, none, 1));
}

}  // namespace

PointEvaluator::Job PointEvaluator::prepare(const DesignSpec& options, const Algorithm& algorithm,
                                            const Target& target, Purpose purpose) {
  DesignSpec hardware = hardware_options(options);
  // Until the pictures are coded, the standard's codes stand in for fitted ones.
  hardware.huffman = options.has_encoder() ? HuffmanKind::kStandard : options.huffman;
  std::optional<Design> design;
  if (purpose == kReport) {
    // Before the coding, so that a skipped point has the reason that `sim` would give.
    design = build_design(hardware, algorithm, target);
  }
  const ImageRuns::Result coded =
      purpose == kPrice ? ImageRuns::Result() : images_.of(options, algorithm, target);
  if (!coded.fitted_codes.empty()) {
    hardware.huffman = HuffmanKind::kFitted;
    hardware.fitted_codes = coded.fitted_codes;
  }
  if (!design || coded.encoder_quality || !coded.fitted_codes.empty()) {
    hardware.quality = coded.encoder_quality ? coded.encoder_quality : hardware.quality;
    design = build_design(hardware, algorithm, target);
  }
  return {purpose, *design, coded, workload_for(design->architecture(), purpose)};
}

Workload PointEvaluator::workload_for(const Architecture& design, Purpose purpose) {
  const std::optional<FrameSize>& size = design.contract.frame;
  const bool needs_waits = size && plan_.pixel_rate && purpose != kPrice;
  // Where no figure that counts depends on the run, one block will do.
  const bool needs_run = purpose == kReport || ((needs_waits || plan_.goal.rests_on("power")) &&
                                                !(size && overfills(design)));
  const auto one_block = static_cast<std::uint64_t>(design.inputs());
  if (!size) {
    const auto sample = [&] { return plan_.workload.sampled(design.inputs()); };
    return needs_run ? samples_.of(design.inputs(), sample) : Workload{{}, {}, one_block};
  }
  Workload frame = plan_.workload;
  frame.tiles = purpose == kReport;
  if (!frame.tiles) {
    frame.images = tiled_frames_.of(size->text(), [&] {
      return Frames{tiled_frame(frame.images.empty() ? plan_.images : frame.images, *size)};
    });
  }
  frame.vectors = needs_run ? std::nullopt : std::optional(one_block);
  const bool is_large = size->pixels() > FrameSize().pixels();
  if (needs_run && (purpose == kPrice || (purpose == kTrial && is_large))) {
    const int brief = size->width * std::min(kLinesOfLargeFrame, size->height) / jpeg::kSide;
    frame.vectors = is_large ? brief : vectors_of_first_lines(design.contract);
  }
  return frame;
}

Evaluation PointEvaluator::run(const Job& job) const {
  const Architecture& design = job.design.architecture();
  const bool is_report = job.purpose == kReport;
  SimulationPlan simulation{job.workload, {}, is_report ? plan_.engine : EngineKind::kFast};
  // Without frames the pace is known beforehand, so a point that is too slow needs no run.
  simulation.pixel_rate = is_report && !design.contract.frame ? plan_.pixel_rate : std::nullopt;
  Evaluation found{simulate(job.design, simulation)};
  const RunResult& result = found.simulation.run;
  // Only a whole frame shows how much a design waits.
  const bool shows_waits = job.purpose != kPrice && !result.files.empty();
  const double pace =
      shows_waits ? pace_of_run(design.contract, result) : steady_pace(design.contract);
  found.highest_rate = highest_pixel_rate(design, pace);
  if (plan_.pixel_rate && !simulation.pixel_rate) {
    found.rate_miss = std::max(0.0, 1 - found.highest_rate / *plan_.pixel_rate);
    if (is_report || found.rate_miss == 0) {
      found.simulation.estimate =
          estimate(design, result, period_for_rate(design, *plan_.pixel_rate, pace));
    }
  }
  return found;
}

}  // namespace dctsim
