#include "tools/report/trust_text.h"

#include <fmt/core.h>

#include "models/estimator/target.h"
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

std::string errors_text(const DesignSpec& options, const std::map<std::string, double>& mean_errors,
                        const std::map<std::string, std::string>& trust) {
  const std::optional<std::string> built_in = match_name(options.target, built_in_targets());
  // The smaller iCE40 parts are derived from the first.
  const std::string studied = split(built_in.value_or("-"), '-').front();
  const std::map<std::string, double> errors =
      built_in ? studied_errors(studied, options) : mean_errors;
  std::vector<std::string> parts;
  for (const char* aspect : {"area", "delay", "power"}) {
    parts.push_back(errors.count(aspect) > 0
                        ? fmt::format("{} {:.1f} %", aspect, 100 * errors.at(aspect))
                        : fmt::format("{} unchecked", aspect));
  }
  const std::string of =
      built_in ? fmt::format("{} on {}", family_of(options).name, studied) : "held-out designs";
  return fmt::format("\nMean error for {}: {}.{} --trust says more.\n", of, joined(parts),
                     contains(trust.at("delay"), kSlowerFlow) ? kSlowerFlow : "");
}

std::string trust_text(const std::map<std::string, std::string>& trust) {
  return "\nHow far to trust it\n" + labelled("Area", trust.at("area")) +
         labelled("Delay", trust.at("delay")) + labelled("Power", trust.at("power"));
}

}  // namespace dctsim
