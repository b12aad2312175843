#include "models/blocks/jpeg/encoder_plan.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/graph/format.h"
#include "models/support/fail.h"
#include "models/transform/real_matrix.h"

namespace dctsim {
namespace {

using Step = EncoderPlan::Step;

constexpr int kCoarsestStep = 255;
constexpr int kMultiplierBits = 8;
constexpr int kLongestShift = 24;
/// A file's table has integer steps. The step that the hardware applies may differ from its entry
/// by this share.
constexpr double kStepTolerance = 0.04;
/// The shares by which the automatic shifts may raise the squared error. Together they cost 0.1 dB.
constexpr double kMiddleNoiseBudget = 0.018;
constexpr double kOutputNoiseBudget = 0.005;
/// Equal steps would all take the next shift at the same quality, with no rate between. So the
/// target rises by this share with each frequency.
constexpr double kTiltOfEqualSteps = 0.003;

/// A coefficient that is kept, in the table of one quality.
struct Place {
  int table;
  int component;
  int row;
  int column;

  bool is_dc() const { return row + column == 0; }
  int index() const { return jpeg::kSide * row + column; }
};

void check_frame(const FrameSize& frame, bool is_colour) {
  if (is_colour && frame.width % 2 != 0) {
    fail(
        "a frame of {} cannot be in colour: two pixels share their chroma, so its width must be "
        "even",
        frame.text());
  }
  if (std::min(frame.width, frame.height) < jpeg::kSide ||
      std::max(frame.width, frame.height) > FrameSize::kLongestSide) {
    fail("a frame of {} cannot be built: a side may have 8 to {} pixels", frame.text(),
         FrameSize::kLongestSide);
  }
}

/// A decoder inverts the exact DCT, so each row must resemble the DCT's row of the same number.
void check_decodable(const Matrix& matrix) {
  constexpr double kLeastCorrelation = 0.25;
  // The higher rows carry so little of a picture that some published matrices swap two of them.
  constexpr int kCheckedRows = 4;
  if (matrix.columns() != jpeg::kSide || matrix.rows() > jpeg::kSide) {
    fail("a JPEG encoder needs a matrix of 8 columns and at most 8 rows, and this one is {} x {}",
         matrix.rows(), matrix.columns());
  }
  const RealMatrix rows = normalised(matrix);
  const RealMatrix dct = exact_dct(jpeg::kSide);
  for (int row = 0; row < matrix.rows(); ++row) {
    const Matrix::Row& entries = matrix.numerators()[row];
    if (row > 0 && std::accumulate(entries.begin(), entries.end(), std::int64_t{0}) != 0) {
      fail(
          "row {} of the matrix, counting from 0, does not sum to zero, so a JPEG decoder would "
          "show a pattern in every flat block",
          row);
    }
    if (std::count(entries.begin(), entries.end(), 0) == jpeg::kSide) {
      fail("row {} of the matrix, counting from 0, is all zeros; --keep prunes rows", row);
    }
    const double correlation =
        std::abs(std::inner_product(rows[row].begin(), rows[row].end(), dct[row].begin(), 0.0));
    if (row < kCheckedRows && correlation < kLeastCorrelation) {
      fail(
          "row {0} of the matrix, counting from 0, has a correlation of only {1:.2f} with the "
          "DCT's row {0}, for which a JPEG decoder takes it; put the rows in the order of their "
          "frequency",
          row, correlation);
    }
  }
}

/// Gives each row the sign of the DCT's row, and scales it by a power of two to about a common
/// norm: that of the shortest row, or of a row of ones if that is larger. A shift then costs all
/// rows the same precision.
Matrix with_uniform_rows(const Matrix& matrix) {
  const std::vector<int> signs = signs_like_dct(normalised(matrix));
  std::vector<int> gains;
  for (const double scale : row_scales(matrix)) {
    // A norm halfway between two powers of two, as that of four ones is, rounds up.
    constexpr double kAboveHalf = 0.501;
    gains.push_back(
        static_cast<int>(std::floor(kAboveHalf - std::log2(scale * std::sqrt(jpeg::kSide)))));
  }
  const int common_gain = std::max(0, *std::min_element(gains.begin(), gains.end()));
  RealMatrix rows = matrix.values();
  for (int row = 0; row < matrix.rows(); ++row) {
    for (double& entry : rows[row]) {
      entry = std::ldexp(entry * signs[row], common_gain - gains[row]);
    }
  }
  return Matrix::from_values(rows);
}

Range row_range(const Matrix& matrix, int row, Range input, int shift, bool to_nearest) {
  const int dropped = matrix.frac_bits() + shift;
  const Wide half = to_nearest && dropped > 0 ? Wide{1} << (dropped - 1) : 0;
  Range sum{half, half};
  for (const std::int64_t entry : matrix.numerators()[row]) {
    sum.low += entry * (entry > 0 ? input.low : input.high);
    sum.high += entry * (entry > 0 ? input.high : input.low);
  }
  return {sum.low >> dropped, sum.high >> dropped};
}

/// The standard deviation of a coefficient in a typical photograph, in grey levels.
double typical_deviation(int row, int column) {
  return row + column == 0 ? 400 : 60 / std::pow(row + column, 1.5);
}

/// Counts up from 0 while the next shift still `fits`.
template <typename Fits>
int longest_shift(Fits fits) {
  int shift = 0;
  while (shift < kLongestShift && fits(shift + 1)) {
    ++shift;
  }
  return shift;
}

class Planner {
 public:
  explicit Planner(const EncoderNeeds& needs) : needs_(needs) {
    plan_.frame = needs.frame;
    plan_.camera = needs.camera;
    plan_.pixel_bits = needs.pixel_bits;
    plan_.qualities = needs.qualities;
    plan_.has_dead_zone = needs.has_dead_zone;
    plan_.max_bytes = needs.max_bytes;
    plan_.matrix = with_uniform_rows(needs.matrix);
    scales_ = row_scales(plan_.matrix);
    // The first row is scaled by its sum, so that a flat block keeps its brightness even if the
    // entries of that row differ.
    const std::vector<double> first = plan_.matrix.values().front();
    scales_.front() = std::sqrt(jpeg::kSide) / std::accumulate(first.begin(), first.end(), 0.0);
    for (int component = 0; component < size_of(needs.rows); ++component) {
      plan_.components.push_back({needs.rows[component], needs.codes.at(component)});
      plan_.components.back().tables.resize(needs.qualities.size());
    }
  }

  EncoderPlan take() {
    plan_.shift_middle = needs_.shift_middle ? *needs_.shift_middle : longest_middle_shift();
    plan_.shift_output = needs_.shift_output ? *needs_.shift_output : longest_output_shift();
    choose_steps();
    if (!needs_.multiplies && shortest_step_shift() < plan_.rounding_bits()) {
      plan_.rounds_output = true;
      choose_steps();
    }
    warn_of_coarse_steps();
    warn_of_equal_tables();
    return std::move(plan_);
  }

 private:
  template <typename Visit>
  void for_each_kept(Visit visit) const {
    for (int table = 0; table < plan_.tables(); ++table) {
      for (int component = 0; component < size_of(needs_.rows); ++component) {
        const int rows = needs_.rows[component];
        for (int index = 0; index < rows * rows; ++index) {
          visit(Place{table, component, index / rows, index % rows});
        }
      }
    }
  }

  const Step& step_at(const Place& place) const {
    return plan_.components[place.component].step(place.table, place.row, place.column);
  }

  /// The step that the quality asks for. A multiplying quantiser aims at libjpeg's integer step,
  /// and a shifting one at the step before that rounding.
  double target_step(const Place& place) const {
    const double quality = needs_.qualities[place.table];
    const double percent = quality < 50 ? 5000 / quality : 200 - 2 * quality;
    const bool is_whole = quality == std::floor(quality);
    const jpeg::Table& steps = needs_.steps.at(place.component);
    const double step = steps[place.index()] * (is_whole ? std::floor(percent) : percent) / 100;
    const bool are_equal = std::equal(steps.begin() + 1, steps.end(), steps.begin());
    const double tilt = are_equal ? kTiltOfEqualSteps * (place.row + place.column) : 0;
    return std::clamp<double>(needs_.multiplies ? std::round(step) : step * (1 + tilt), 1,
                              kCoarsestStep);
  }

  double pixel_unit() const { return std::ldexp(1, 8 - plan_.pixel_bits); }

  /// The weight of the lowest bit of a coefficient's word, in a transform whose rows have unit
  /// norm.
  double word_unit(int row, int column, int shift_output) const {
    return std::ldexp(pixel_unit() * scales_[row] * scales_[column],
                      plan_.shift_middle + shift_output);
  }

  /// The share by which rounding to `unit(row, column)` raises the squared error of a typical
  /// photograph's luma. The rounding affects only the coefficients that are large enough to get a
  /// nonzero level.
  template <typename Unit>
  double added_noise(Unit unit) const {
    double error = 0;
    double added = 0;
    for (int row = 0; row < jpeg::kSide; ++row) {
      for (int column = 0; column < jpeg::kSide; ++column) {
        const double energy = std::pow(typical_deviation(row, column), 2);
        const double step_noise = std::pow(target_step({0, 0, row, column}), 2) / 12;
        const bool is_coded = std::max(row, column) < needs_.rows.front() && energy > step_noise;
        error += is_coded ? step_noise : energy;
        added += is_coded ? std::pow(unit(row, column), 2) / 12 : 0;
      }
    }
    return added / error;
  }

  int longest_middle_shift() const {
    const auto noise_at = [&](int shift) {
      return added_noise([&](int /*row*/, int column) {
        return std::ldexp(pixel_unit() * scales_[column], shift);
      });
    };
    // All lines of a flat block have the same rounding error, so the errors add up in its DC
    // coefficient. That sum must stay under 2.5 grey levels, or far below the DC step.
    const double flat_error = std::max(2.5 * jpeg::kSide, target_step({0, 0, 0, 0}) / 8);
    double coarsest_unit = flat_error / (std::sqrt(jpeg::kSide) * pixel_unit() * scales_[0]);
    // With few rows, the error of pruning hides any rounding noise. So the shift has another limit:
    // the lowest bit must not be worth more than any target step.
    for_each_kept([&](const Place& place) {
      coarsest_unit =
          std::min(coarsest_unit, target_step(place) / (pixel_unit() * scales_[place.column]));
    });
    return longest_shift([&](int shift) {
      return noise_at(shift) <= kMiddleNoiseBudget && std::ldexp(1, shift) <= coarsest_unit;
    });
  }

  /// A shifting quantiser reads only the bits that round its level, so dropping those below adds no
  /// error.
  int longest_output_shift() {
    if (!needs_.multiplies) {
      choose_steps();
      return std::clamp(shortest_step_shift() - plan_.rounding_bits(), 0, kLongestShift);
    }
    return longest_shift([&](int shift) {
      const auto unit = [&](int row, int column) { return word_unit(row, column, shift); };
      return added_noise(unit) <= kOutputNoiseBudget;
    });
  }

  int shortest_step_shift() const {
    int finest = Format::kWidest;
    for_each_kept([&](const Place& place) { finest = std::min(finest, step_at(place).shift); });
    return finest;
  }

  /// The largest magnitude of an AC level, or for (0, 0) of the difference between two DC levels.
  int largest_level(const Step& step, const Place& place) const {
    const auto level = [&](Wide word) {
      return (((2 * word * step.multiplier) >> step.shift) + 1) >> 1;
    };
    const Range words = plan_.word_range(place.row, place.column);
    const Wide largest = place.is_dc() ? level(words.high) - level(words.low)
                                       : std::max(level(words.high), -level(words.low));
    return static_cast<int>(std::min<Wide>(largest, 1 << 20));
  }

  static Step step_of(double unit, int multiplier, int shift) {
    const double real = std::ldexp(unit / multiplier, shift);
    return {multiplier, shift, real,
            static_cast<int>(std::clamp<double>(std::round(real), 1, kCoarsestStep))};
  }

  /// The steps that the hardware can apply, sorted by their distance from `target`.
  std::vector<Step> candidates(double unit, double target) const {
    std::vector<Step> steps;
    for (int index = 0; index < Format::kWidest / 2; ++index) {
      if (!needs_.multiplies) {
        steps.push_back(step_of(unit, 1, index));
        continue;
      }
      const double gain = unit / std::min<double>(target + index, kCoarsestStep);
      const int shift = std::max(0, kMultiplierBits - 1 - std::ilogb(gain));
      const double multiplier =
          std::min<double>(std::round(std::ldexp(gain, shift)), low_mask(kMultiplierBits));
      steps.push_back(step_of(unit, static_cast<int>(multiplier), shift));
    }
    const auto distance = [&](const Step& step) { return std::abs(std::log(step.real / target)); };
    std::stable_sort(steps.begin(), steps.end(), [&](const Step& one, const Step& other) {
      return distance(one) < distance(other);
    });
    return steps;
  }

  Step chosen_step(const Place& place) const {
    const double unit = word_unit(place.row, place.column, plan_.shift_output);
    const int limit = place.is_dc() ? jpeg::kLargestDcDifference : jpeg::kLargestAc;
    for (const Step& step : candidates(unit, target_step(place))) {
      if (std::abs(step.stated / step.real - 1) <= kStepTolerance &&
          largest_level(step, place) <= limit) {
        return step;
      }
    }
    fail(
        "the lowest bit of coefficient ({}, {}) is worth {:.3g}, and a JPEG file can state no step "
        "of that size; give a shorter --shift-middle or --shift-output",
        place.row, place.column, unit);
  }

  void choose_steps() {
    plan_.rounds_output = plan_.rounds_output || needs_.multiplies;
    plan_.largest_ac = plan_.largest_dc_difference = 0;
    for_each_kept([&](const Place& place) {
      const Step step = chosen_step(place);
      plan_.components[place.component].tables[place.table][place.index()] = step;
      int& largest = place.is_dc() ? plan_.largest_dc_difference : plan_.largest_ac;
      largest = std::max(largest, largest_level(step, place));
    });
  }

  void warn_of_coarse_steps() {
    std::vector<int> coarse(plan_.tables());
    for_each_kept([&](const Place& place) {
      coarse[place.table] += step_at(place).real > 2 * target_step(place) ? 1 : 0;
    });
    for (int table = 0; table < plan_.tables(); ++table) {
      if (coarse[table] > 0) {
        plan_.warnings.push_back(fmt::format(
            "{} of the steps {} over twice what quality {} asks for, since the hardware has no "
            "finer one that a file can state; --quantiser multiply and shorter shifts come closer",
            coarse[table], coarse[table] == 1 ? "is" : "are", needs_.qualities[table]));
      }
    }
  }

  void warn_of_equal_tables() {
    for (int table = 1; table < plan_.tables(); ++table) {
      if (plan_.header(table).steps == plan_.header(table - 1).steps) {
        plan_.warnings.push_back(fmt::format("qualities {} and {} give the same steps",
                                             plan_.qualities[table - 1], plan_.qualities[table]));
      }
    }
  }

  const EncoderNeeds& needs_;
  EncoderPlan plan_;
  /// The factor that gives each row unit norm.
  std::vector<double> scales_;
};

int restart_interval(const EncoderPlan& plan, int rows) {
  const int groups_in_row = plan.groups() / (plan.padded().height / jpeg::kSide);
  const int most_rows = jpeg::kLongestRestartInterval / groups_in_row;
  if (rows > most_rows) {
    fail("a file of this width can state a --restart of {} rows at most", most_rows);
  }
  return rows * groups_in_row;
}

}  // namespace

int EncoderPlan::words_per_line() const {
  return padded().width / jpeg::kSide *
         (components.front().rows + (is_colour() ? components.back().rows : 0));
}

std::vector<int> EncoderPlan::planes_of_group() const {
  return is_colour() ? std::vector{0, 0, 1, 2} : std::vector{0};
}

int EncoderPlan::groups_in_interval() const {
  return restart_interval > 0 ? std::min(restart_interval, groups()) : groups();
}

jpeg::Header EncoderPlan::header(int table) const {
  jpeg::Header stated{frame.width, frame.height, {}, {}, restart_interval};
  for (const Component& component : components) {
    const auto& steps = component.tables[table];
    std::transform(steps.begin(), steps.end(), stated.steps.emplace_back().begin(),
                   [](const Step& step) { return step.stated; });
    stated.codes.push_back(component.codes);
  }
  return stated;
}

Range EncoderPlan::middle_range(int column) const {
  const Format pixel{pixel_bits, true};
  return row_range(matrix, column, {pixel.lowest(), pixel.highest()}, shift_middle, true);
}

Range EncoderPlan::word_range(int row, int column) const {
  return row_range(matrix, row, middle_range(column), shift_output, rounds_output);
}

EncoderPlan plan_encoder(const EncoderNeeds& needs) {
  check_decodable(needs.matrix);
  check_frame(needs.frame, needs.rows.size() > 1);
  EncoderPlan plan = Planner(needs).take();
  plan.restart_interval = restart_interval(plan, needs.restart_rows.value_or(0));
  return plan;
}

}  // namespace dctsim
