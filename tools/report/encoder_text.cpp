#include "tools/report/encoder_text.h"

#include <fmt/core.h>

#include <cmath>

#include "models/support/text.h"
#include "tools/report/text_table.h"

namespace dctsim {
namespace {

std::string quantiser_text(const Architecture& design, const EncoderPlan& plan) {
  double worst = 0;
  for (const EncoderPlan::Component& component : plan.components) {
    for (const EncoderPlan::Step& step : component.steps) {
      worst = std::max(worst, std::abs(step.stated / step.real - 1));
    }
  }
  return fmt::format("By {}, for quality {}. The file states each step within {:.1f} %",
                     design.options.quantiser == "shift" ? "shifts" : "a multiplier",
                     design.options.quality.value_or(0), 100 * worst);
}

std::string storage_of(const Netlist& netlist) {
  std::vector<std::string> parts = {counted(netlist.register_bits(), "register bit")};
  for (const Cell& cell : netlist.cells) {
    if (cell.is_large_memory()) {
      parts.push_back(
          fmt::format("{} {} x {}", cell.path(), cell.as<Memory>()->words, cell.format.width));
    }
  }
  return joined(parts);
}

}  // namespace

std::string encoder_design_text(const Architecture& design) {
  const EncoderPlan& plan = design.encoder.value();
  std::string rows = counted(plan.components.front().rows, "row");
  rows += plan.is_colour() ? fmt::format(" for luma and {} for chroma", plan.components.back().rows)
                           : "";
  return fmt::format("{}: a {} JPEG encoder for frames of {}\n", design.algorithm.name,
                     design.options.encoder, plan.frame.text()) +
         labelled("Transform", fmt::format("{}, on {}-bit samples, in {}", rows, plan.pixel_bits,
                                           counted(design.stages, "stage"))) +
         labelled("Word lengths", fmt::format("--shift-middle {} --shift-output {}",
                                              plan.shift_middle, plan.shift_output)) +
         labelled("Quantiser", quantiser_text(design, plan)) +
         labelled("Storage", storage_of(design.netlist));
}

std::string encoder_run_text(const Simulation& simulation) {
  const RunResult& run = simulation.run;
  const double bits_per_pixel =
      8.0 * static_cast<double>(run.verdict.results) / static_cast<double>(run.vectors);
  return labelled("Input", counted(run.vectors, "pixel") + ", " + simulation.workload) +
         labelled("Output", run.files.empty()
                                ? "The run stops inside a frame"
                                : fmt::format("{}, with {:.3f} bits per pixel",
                                              counted(run.files.size(), "file"), bits_per_pixel)) +
         labelled("Input waits", fmt::format("{} within frames, and {} between them",
                                             counted(run.waits_in_frames, "cycle"),
                                             with_commas(run.input_waits - run.waits_in_frames)));
}

std::string encoder_throughput_text(const Architecture& design, const Estimate& estimate) {
  const double frames_per_s = estimate.samples_per_s / design.encoder.value().frame.pixels();
  return fmt::format("{}, or {} frames/s, with the run's waits in frames and between them",
                     with_prefix(estimate.samples_per_s, "pixels/s"), significant(frames_per_s));
}

std::string encoder_energy_text(const Estimate& estimate) {
  std::string text =
      with_prefix(1e-12 * estimate.energy_pj_per_sample, "J") + " dynamic for each pixel";
  if (estimate.memory_pj_per_pixel > 0) {
    text += fmt::format("; unchecked, {} more in the memories, which is {}",
                        with_prefix(1e-12 * estimate.memory_pj_per_pixel, "J"),
                        with_prefix(estimate.memory_mw() / 1000, "W"));
  }
  return text;
}

}  // namespace dctsim
