#include "tools/report/trust_text.h"

#include <fmt/core.h>

#include "models/design/option_rules.h"
#include "models/support/lists.h"
#include "models/support/resources.h"
#include "models/support/text.h"
#include "tools/report/text_table.h"

namespace dctsim {
namespace {

struct DesignFamily {
  /// In accuracy.csv.
  const char* column;
  const char* name;
};

DesignFamily family_of(const DesignSpec& options) {
  if (options.has_encoder()) {
    return {"encoder_mean", "encoders"};
  }
  if (options.adder != AdderKind::kInferred) {
    return options.adder == AdderKind::kCells ? DesignFamily{"cells_mean", "full-adder cells"}
                                              : DesignFamily{"networks_mean", "carry networks"};
  }
  return options.lanes ? DesignFamily{"folded_mean", "folded cores"}
                       : DesignFamily{"parallel_mean", "parallel cores"};
}

/// Of area, delay and power, those that the study has.
std::map<std::string, double> studied_errors(const std::string& target, const DesignSpec& options) {
  const std::map<std::string, std::string> aspects = {{"area_um2", "area"},
                                                      {"luts", "area"},
                                                      {"critical_path_ns", "delay"},
                                                      {"dynamic_mw_per_mhz", "power"}};
  const std::vector<std::string> lines = words_in(resource("accuracy.csv"), "\n");
  const int column = index_in(split(lines.front(), ','), std::string(family_of(options).column));
  std::map<std::string, double> errors;
  for (const std::string& line : lines) {
    const std::vector<std::string> cells = split(line, ',');
    const bool is_mapped_so = cells[1].empty() || cells[1] == mapping_name(options.mapping);
    if (cells[0] == target && is_mapped_so && aspects.count(cells[2]) > 0) {
      errors[aspects.at(cells[2])] = std::stod(cells.at(column)) / 100;
    }
  }
  return errors;
}

}  // namespace

KindErrors::KindErrors(const DesignSpec& options, const std::map<std::string, double>& of_target)
    : kind("held-out designs"), means(of_target) {
  if (const auto built_in = match_name(options.target, built_in_targets())) {
    // The smaller iCE40 parts are derived from the first.
    const std::string studied = split(*built_in, '-').front();
    kind = fmt::format("{} on {}", family_of(options).name, studied);
    means = studied_errors(studied, options);
  }
}

KindErrors::KindErrors(const Architecture& design)
    : KindErrors(without_implied_lanes(design.options, design.inputs()),
                 design.target.mean_errors) {}

std::string trust_text(const KindErrors& errors, const std::map<std::string, std::string>& trust,
                       bool is_whole) {
  std::vector<std::string> parts;
  for (const char* aspect : {"area", "delay", "power"}) {
    parts.push_back(errors.means.count(aspect) > 0
                        ? fmt::format("{} {:.1f} %", aspect, 100 * errors.means.at(aspect))
                        : fmt::format("{} unchecked", aspect));
  }
  const std::string line = fmt::format("\nMean error for {}: {}.", errors.kind, joined(parts));
  if (!is_whole) {
    return line + (contains(trust.at("delay"), kSlowerFlow) ? kSlowerFlow : "") +
           " --trust says more.\n";
  }
  return line + "\n\nHow far to trust it\n" + labelled("Area", trust.at("area")) +
         labelled("Delay", trust.at("delay")) + labelled("Power", trust.at("power"));
}

}  // namespace dctsim
