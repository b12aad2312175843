#include "models/design/step_tables.h"

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

/// At quality 50. It is Annex K's step for DC.
constexpr int kFlatStep = 16;
constexpr int kLargestStep = 32'767;
constexpr int kMostTables = 4;

template <typename Number>
std::optional<Number> number_within(std::string_view word, Number least, Number most) {
  Number number = 0;
  const char* end = word.data() + word.size();
  const bool is_read = std::from_chars(word.data(), end, number).ptr == end;
  return is_read && number >= least && number <= most ? std::optional(number) : std::nullopt;
}

}  // namespace

StepTables parse_steps(std::string_view text, const std::string& origin) {
  text.remove_prefix(starts_with(text, "\xEF\xBB\xBF") ? 3 : 0);
  const std::string lines = replaced(replaced(std::string(text), "\r\n", "\n"), "\r", "\n");
  std::vector<int> steps;
  int line_number = 0;
  for (const std::string& line : split(lines, '\n')) {
    ++line_number;
    for (const std::string& word : words_in(line.substr(0, line.find('#')), " \t\f,")) {
      const std::optional<int> step = number_within(word, 1, kLargestStep);
      if (!step) {
        fail("{}:{}: a step is a whole number from 1 to {}, and not {}", origin, line_number,
             kLargestStep, excerpt(word));
      }
      steps.push_back(*step);
    }
  }
  const int tables = size_of(steps) / jpeg::kPlaces;
  if (size_of(steps) % jpeg::kPlaces != 0 || tables < 1 || tables > 2) {
    fail("{}: it has {}, and needs 64 for luma, by rows, or 128 with those for chroma", origin,
         counted(steps.size(), "step"));
  }
  StepTables read = {jpeg::usual_steps(0), jpeg::usual_steps(1)};
  for (int at = 0; at < size_of(steps); ++at) {
    read.at(at / jpeg::kPlaces)[at % jpeg::kPlaces] = steps[at];
  }
  return read;
}

bool is_steps_file(const std::string& steps) {
  return !match_name(steps, {"standard", "flat"});
}

StepTables load_steps(const std::string& steps) {
  if (match_name(steps, {"standard"})) {
    return {jpeg::usual_steps(0), jpeg::usual_steps(1)};
  }
  if (match_name(steps, {"flat"})) {
    jpeg::Table flat{};
    flat.fill(kFlatStep);
    return {flat, flat};
  }
  // It is read for each plan, so a pipe would not do.
  if (std::error_code ignored; !std::filesystem::is_regular_file(steps, ignored)) {
    fail("--steps takes standard, flat or a file, and {} is none of those", excerpt(steps));
  }
  return parse_steps(read_file(steps, 1), printable(steps));
}

std::vector<double> parse_qualities(const std::string& list) {
  std::vector<double> qualities;
  for (const std::string& word : split(list, ',')) {
    const std::optional<double> quality = number_within(trimmed(word), 1.0, 100.0);
    if (!quality) {
      fail("--qualities takes numbers from 1 to 100, and not {}", excerpt(word));
    }
    if (!qualities.empty() && *quality >= qualities.back()) {
      fail("--qualities must have the finest first, and {} follows {}", *quality, qualities.back());
    }
    qualities.push_back(*quality);
  }
  if (qualities.size() < 2 || qualities.size() > kMostTables) {
    fail("--qualities takes two to four, not {}; --quality takes one", qualities.size());
  }
  return qualities;
}

}  // namespace dctsim
