#pragma once

#include "tools/explore/sweep_result.h"

/// How the text and the page name a sweep's points and its goal.
namespace dctsim {

/// What reports show for a figure: among blocks of unequal sizes, the one by which it is ranked.
const Figure& as_ranked(const Figure& figure, const SweepResult& result);

/// The options that have a title, unless every point leaves them unmentioned.
std::vector<const DesignOption*> shown_options(const SweepResult& result);

/// A flag shows as one of the words of its phrase.
Setting shown_setting(const DesignOption& option, const DesignSpec& options);

/// Such as `4 rows` or `gated`.
std::string option_phrase(const DesignOption& option, const DesignSpec& options);

/// By the index of the first point of some hardware: what its twins differ in, such as
/// `pruned-lodct` or `fewest graph`.
std::map<int, std::vector<std::string>> other_names(const SweepResult& result);

std::string goal_text(const Goal& goal);

/// What a reader must know before trusting the ranking, a sentence for each.
std::vector<std::string> caveats(const SweepResult& result);

}  // namespace dctsim
