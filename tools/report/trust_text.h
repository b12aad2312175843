#pragma once

#include <map>
#include <string>

#include "models/design/architecture.h"

namespace dctsim {

/// The estimator's mean errors for one kind of design. For a built-in target they are from the
/// accuracy study. For another they are its own, which cover all kinds.
struct KindErrors {
  KindErrors(const DesignSpec& options, const std::map<std::string, double>& of_target);
  explicit KindErrors(const Architecture& design);

  /// Such as `encoders on ice40`.
  std::string kind;
  /// Of `area`, `delay` and `power`, those that a flow has checked.
  std::map<std::string, double> means;
};

/// The end of a report: one line, and if asked for, all of Target::trust.
std::string trust_text(const KindErrors& errors, const std::map<std::string, std::string>& trust,
                       bool is_whole);

}  // namespace dctsim
