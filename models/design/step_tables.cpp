#include "models/design/step_tables.h"

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/line_reader.h"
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

StepTables read_steps(const std::string& path) {
  LineReader lines(path);
  lines.limit_to(1);
  std::vector<int> steps;
  while (std::optional<std::string_view> line = lines.next()) {
    constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
    if (lines.line_number() == 1 && starts_with(*line, kByteOrderMark)) {
      line->remove_prefix(kByteOrderMark.size());
    }
    for (const std::string& word : words_in(line->substr(0, line->find('#')), " \t\f,")) {
      const std::optional<int> step = number_within(word, 1, kLargestStep);
      if (!step) {
        fail("{}:{}: a step is a whole number from 1 to {}, and not {}", lines.name(),
             lines.line_number(), kLargestStep, excerpt(word));
      }
      steps.push_back(*step);
    }
  }
  const int tables = size_of(steps) / jpeg::kPlaces;
  if (size_of(steps) % jpeg::kPlaces != 0 || tables < 1 || tables > 2) {
    fail("{}: it has {}, and needs 64 for luma, by rows, or 128 with those for chroma",
         lines.name(), counted(steps.size(), "step"));
  }
  StepTables read = {jpeg::usual_steps(0), jpeg::usual_steps(1)};
  for (int at = 0; at < size_of(steps); ++at) {
    read.at(at / jpeg::kPlaces)[at % jpeg::kPlaces] = steps[at];
  }
  return read;
}

}  // namespace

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
  return read_steps(steps);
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
