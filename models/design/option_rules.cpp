#include "models/design/option_rules.h"

#include "models/design/option_table.h"

namespace dctsim {

DesignSpec suited_to_kind(DesignSpec options, bool is_among_other_kinds) {
  if (options.has_encoder()) {
    options.dims = 2;
  } else if (is_among_other_kinds) {
    options.frame.reset();
  }
  return options;
}

DesignSpec hardware_options(DesignSpec options) {
  options.quality = options.has_encoder() ? options.quality : std::nullopt;
  options.max_depth = options.graph == GraphKind::kFewest ? options.max_depth : std::nullopt;
  return options;
}

DesignSpec without_implied_lanes(DesignSpec options, int inputs) {
  options.lanes = options.lanes == inputs || options.has_encoder() ? std::nullopt : options.lanes;
  return options;
}

std::string hardware_key(DesignSpec options, const Algorithm& algorithm) {
  options.truncate = options.truncate && algorithm.graph.shifts_right();
  options.lanes = options.lanes == algorithm.matrix.columns() ? std::nullopt : options.lanes;
  if (!options.has_shifts() || options.has_encoder()) {
    options.rounding = Rounding::kFloor;
  }
  // A folded design searches for a graph of its own, and chroma may keep more rows than the graph.
  const bool is_folded = options.lanes || options.has_encoder();
  return (is_folded ? setting_text(option_named("graph").get(options)) : "") +
         (options.keep_chroma ? options.design : "") + option_words(options, DesignOption::kWords) +
         option_words(options, DesignOption::kCost);
}

}  // namespace dctsim
