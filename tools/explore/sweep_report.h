#pragma once

#include <string>

#include "tools/explore/sweep_result.h"

namespace dctsim {

/// Each target's answer, and what could not be built.
std::string sweep_text(const SweepResult& result, bool with_trust);

/// A row for every point. Text that a spreadsheet would take for a formula gets an apostrophe.
std::string sweep_csv(const SweepResult& result);

/// The front of each target, in LaTeX or else in Markdown, with the best of each column in bold.
std::string sweep_paper_table(const SweepResult& result, bool as_latex);

/// One page that needs no network.
std::string sweep_html(const SweepResult& result);

}  // namespace dctsim
