#include "models/design/architecture.h"

#include <cmath>

#include "models/design/encoder_design.h"
#include "models/design/folded_design.h"
#include "models/design/option_table.h"
#include "models/design/parallel_design.h"
#include "models/estimator/critical_path.h"
#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

void check_buildable(const DesignSpec& options, const Algorithm& algorithm, const Target& target) {
  // The time to place the registers grows with the square of the depth.
  constexpr int kMostChainedAdders = 1000;
  constexpr const char* kForEncoder =
      "quantiser keep-chroma frame quality camera qualities max-bytes restart steps dead-zone "
      "huffman";
  check_options(options);
  for (const DesignOption& row : design_options()) {
    if (is_one_of(row.name, kForEncoder) && row.is_mentioned(options) && !options.has_encoder()) {
      fail("--{} needs --encoder", row.name);
    }
  }
  if (algorithm.graph.depth() > kMostChainedAdders) {
    fail(
        "{} has a chain of {} adders, and the limit is {}; --graph fewest finds another graph for "
        "its matrix",
        algorithm.name, with_commas(algorithm.graph.depth()), with_commas(kMostChainedAdders));
  }
  if (options.dims == 1 && !options.has_encoder() &&
      (options.shift_middle || options.buffer != BufferKind::kShift)) {
    fail("--{} needs --dims 2", options.shift_middle ? "shift-middle" : "buffer addressed");
  }
  if (options.clock_gating && target.is_fpga()) {
    fail(
        "--clock-gating needs a CMOS --target, such as osu018: {} is an FPGA, whose clock network "
        "takes no gates without skew, and whose flip-flops have enables instead",
        target.name);
  }
}

/// A new kind of design gets its row here.
std::shared_ptr<const DesignKind> kind_for(Architecture& blank) {
  if (blank.options.has_encoder()) {
    return std::make_shared<EncoderDesign>(blank);
  }
  if (blank.options.lanes.value_or(blank.inputs()) != blank.inputs()) {
    return std::make_shared<FoldedDesign>(blank);
  }
  return std::make_shared<ParallelDesign>(blank);
}

Architecture pipelined(Architecture design, int stages) {
  design.stages = stages;
  design.kind->build(design);
  return design;
}

/// The clock never falls as stages are added, so bisection finds the fewest that reach it.
int stages_for(const Architecture& blank, double mhz) {
  int low = std::max(1, blank.algorithm.pins.highest());
  int high = blank.kind->most_stages();
  const double best = fmax_mhz(pipelined(blank, high));
  const double goal = std::min(mhz, best);
  while (low < high) {
    const int middle = (low + high) / 2;
    if (fmax_mhz(pipelined(blank, middle)) >= goal) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  if (best < mhz) {
    fail("no pipeline reaches {} MHz on {}; the best is {:.1f} MHz, with {}", mhz,
         blank.target.name, std::floor(10 * best) / 10, counted(high, "stage"));
  }
  return high;
}

void set_pins_aside(Architecture& design, const std::string& reason) {
  if (design.algorithm.pins.highest() > 0) {
    design.warnings.push_back(fmt::format("the stages in the graph of {} are not used: {}",
                                          design.algorithm.name, reason));
  }
  design.algorithm.pins = {};
}

/// An exported graph must run with any options, though its pins suit only those that made it.
Architecture pipelined_as_pinned(Architecture blank, int stages) {
  const StagePins& pins = blank.algorithm.pins;
  if (pins.suit_one_depth() && stages != pins.stages) {
    set_pins_aside(blank, fmt::format("they are for its line 'stages {}', and this design has {}",
                                      pins.stages.value(), stages));
  } else if (pins.suit_one_depth()) {
    try {
      return pipelined(blank, stages);
    } catch (const CutPinsClash& clash) {
      set_pins_aside(blank,
                     fmt::format("their cuts are for other word lengths ({})", clash.what()));
    }
  }
  return pipelined(std::move(blank), stages);
}

int chosen_stages(Architecture& blank) {
  const DesignSpec& options = blank.options;
  if (options.fmax_mhz || options.stages) {
    return options.stages ? *options.stages : stages_for(blank, *options.fmax_mhz);
  }
  const int usual = blank.kind->usual_stages(blank);
  const int most = blank.kind->most_stages();
  if (usual > most) {
    blank.warnings.push_back(
        fmt::format("a register after each adder would take {} stages, and the limit is {}, so "
                    "some adders share a stage",
                    usual, most));
  }
  return std::clamp(usual, 1, most);
}

}  // namespace

std::vector<Format> Architecture::output_formats() const {
  return mapped(netlist.outputs.words, [&](NetId port) { return netlist[port].format; });
}

double fmax_mhz(const Architecture& design) {
  return 1000 / in_ns(shortest_period(design.netlist, design.target.timing));
}

Design build_design(const DesignSpec& options) {
  const Algorithm algorithm = derive_algorithm(options);
  return build_design(options, algorithm, load_target(options.target));
}

Design build_design(const DesignSpec& options, const Algorithm& algorithm, const Target& target) {
  check_buildable(options, algorithm, target);
  Architecture blank{options, algorithm,
                     with_adder(mapped_for(target, options.mapping), options.adder)};
  blank.kind = kind_for(blank);
  if (!algorithm.can_pin || blank.as<ParallelDesign>() == nullptr) {
    set_pins_aside(blank, "they are for the file's own adders in a parallel core");
  }
  if (options.fmax_mhz && algorithm.pins.suit_one_depth()) {
    set_pins_aside(blank, "they are for one depth, and --fmax tries them all");
  }
  const int stages = chosen_stages(blank);
  return Design(std::make_shared<Architecture>(pipelined_as_pinned(std::move(blank), stages)));
}

Design deepest(const Architecture& design, std::optional<int> lanes) {
  DesignSpec options = design.options;
  options.fmax_mhz.reset();
  options.stages = design.kind->most_stages();
  options.lanes = lanes ? lanes : options.lanes;
  const Design deep = build_design(options, design.algorithm, design.target);
  return design.netlist.wrapped ? with_axi_stream(deep) : deep;
}

}  // namespace dctsim
