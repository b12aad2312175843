#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/estimator/features.h"
#include "models/estimator/mapping.h"
#include "models/estimator/timing.h"

namespace dctsim {

/// A technology's delays, areas and energies.
struct Target {
  std::string name;
  std::string description;
  Timing timing;
  /// By resource: `area_um2` for CMOS; `luts`, `flip_flops` and the part's own for an FPGA.
  std::map<std::string, Features> area;
  /// What an FPGA holds of each resource.
  std::map<std::string, double> capacity;
  Features energy_pj{};
  double static_mw = 0;
  Features leakage_mw{};
  /// How far each figure can be trusted, by `area`, `delay` and `power`.
  std::map<std::string, std::string> trust;
  /// The mean relative error on held-out designs, of those figures that a flow has checked.
  std::map<std::string, double> mean_errors;

  /// Which reference flow checks it: `liberty`, `virtex5` or `ice40`.
  std::string flow;
  /// For `ice40`, the part that nextpnr places: `hx1k`, `up5k`, or `hx8k`, which none also means.
  std::string part;

  /// For CMOS: what large memories cost, which no flow checks, and where those figures come from.
  struct MemoryPrices {
    double area_um2_per_bit = 0;
    double pj_per_bit_accessed = 0;
    std::string source;
  };
  std::optional<MemoryPrices> memory;

  /// For CMOS: the library that it was made from, which `synth` runs.
  struct Library {
    std::vector<std::string> files;
    std::vector<std::string> dont_use;
    /// Of the files' content; empty if it is not known.
    std::string fingerprint;
  };
  Library library;

  /// For CMOS: the flow that the figures above follow, `area` or `speed`. A target as it is loaded
  /// has those of `area`, and may hold those of `speed` too.
  Mapping mapping = Mapping::kArea;
  std::shared_ptr<const Target> for_speed;

  /// The figures of built adders, which may be lacking: of full-adder cells, and of gates with any
  /// carry network. Their delays are a whole design's, and their weights the adders' alone.
  std::shared_ptr<const Target> for_cells;
  std::shared_ptr<const Target> for_gates;
  /// The adders that the delays and the trust above are for.
  AdderKind adder = AdderKind::kInferred;

  bool is_fpga() const { return area.count("luts") > 0; }
  bool has_adder(AdderKind kind) const {
    return kind == AdderKind::kInferred || (kind == AdderKind::kCells ? for_cells : for_gates);
  }
  /// Where the weights of its built adders are.
  const Target& of_built_adders() const {
    if (adder == AdderKind::kInferred) {
      return *this;
    }
    return adder == AdderKind::kCells ? *for_cells : *for_gates;
  }
};

const std::vector<std::string>& built_in_targets();

/// A built-in target, or a target file.
Target load_target(const std::string& name_or_path);

/// Those of a CMOS target, or if it has none, those of an open SRAM, scaled to its flip-flop.
Target::MemoryPrices memory_prices(const Target& target);

/// The target with the figures of a mapping. Throws an Error if it has none for that one.
Target mapped_for(const Target& target, Mapping mapping);

/// The same for a kind of adder, once the mapping is chosen.
Target with_adder(Target target, AdderKind kind);

/// `origin` names the text in errors.
Target parse_target(std::string_view text, const std::string& origin);
std::string target_text(const Target& target);

/// In the `trust` of a target whose speed weights are that old.
constexpr const char* kSlowerFlow =
    " Its speed weights are from the slower flow of dctsim 1.2.0, and those errors are against "
    "that flow; 'dctsim calibrate --extend' fits them again.";

}  // namespace dctsim
