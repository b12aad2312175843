#include "tools/codec/forward_transform.h"

#include <cmath>
#include <numeric>

#include "models/engines/fast_engine.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "models/transform/catalogue.h"
#include "testbenches/stimulus/image_source.h"
#include "tools/codec/chen_dct.h"

namespace dctsim {
namespace {

/// Turns the core's output words into the coefficients that JPEG expects, those of the pixels minus
/// 128: each is `word * gain - offset`.
struct Scaling {
  Block gains;
  Block offsets;
};

/// The rounding statistics of a word. They follow from the design alone, so the quantiser can
/// correct for the bias.
struct WordModel {
  /// The mean of what rounding has added.
  double bias = 0;
  /// The word is always a multiple of this power of two.
  double grain = 1;
};

WordModel after_row(const Matrix& matrix, int row, bool truncates, WordModel word) {
  std::int64_t sum = 0;
  std::int64_t any_bits = 0;
  for (const std::int64_t entry : matrix.numerators()[row]) {
    sum += entry;
    any_bits |= entry;
  }
  const double unit = std::ldexp(1, -matrix.frac_bits());
  const double grain = word.grain * unit * static_cast<double>(any_bits & -any_bits);
  return {word.bias * unit * static_cast<double>(sum), truncates ? std::max(1.0, grain) : grain};
}

/// The statistics after a right shift, assuming that the dropped bits are uniformly distributed.
WordModel after_shift(WordModel word, std::optional<int> shift, bool to_nearest) {
  if (!shift) {
    return word;
  }
  word = {std::ldexp(word.bias, -*shift), std::ldexp(word.grain, -*shift)};
  if (word.grain > 0 && word.grain < 1) {
    return {word.bias + word.grain / 2 - (to_nearest ? 0 : 0.5), 1};
  }
  return word;
}

/// What each row is multiplied by in the quantiser. That gives it unit length, and the sign of the
/// DCT's row, which a standard decoder assumes.
std::vector<double> coding_scales(const Matrix& matrix) {
  std::vector<double> scales = row_scales(matrix);
  const std::vector<int> signs = signs_like_dct(normalised(matrix));
  std::transform(scales.begin(), scales.end(), signs.begin(), scales.begin(), std::multiplies());
  return scales;
}

RealMatrix coded_rows(const Matrix& matrix) {
  RealMatrix rows = normalised(matrix);
  const std::vector<int> signs = signs_like_dct(rows);
  for (int row = 0; row < size_of(rows); ++row) {
    for (double& entry : rows[row]) {
      entry *= signs[row];
    }
  }
  return rows;
}

Scaling scaling_of(const Architecture& design) {
  const std::vector<double> scales = coding_scales(design.matrix());
  std::vector<double> row_sums;
  for (const std::vector<double>& row : coded_rows(design.matrix())) {
    row_sums.push_back(std::accumulate(row.begin(), row.end(), 0.0));
  }
  const PixelCoding coding(design.input_format());
  const WordModel input = after_shift({}, coding.dropped_bits, false);
  const auto after_pass = [&](int row, WordModel word, std::optional<int> shift) {
    const WordModel sum = after_row(design.matrix(), row, design.options.truncate, word);
    return after_shift(sum, shift, design.options.rounds_to_nearest());
  };
  const int size = design.outputs();
  Scaling scaling{{size, size}, {size, size}};
  for (int row = 0; row < size; ++row) {
    const WordModel middle = after_pass(row, input, design.options.shift_middle);
    for (int column = 0; column < size; ++column) {
      const double gain = std::ldexp(scales[row] * scales[column],
                                     coding.dropped_bits + design.options.total_shift());
      scaling.gains.at(row, column) = std::ldexp(gain, -design.output_format(column).frac_bits);
      scaling.offsets.at(row, column) =
          (kMidGrey - coding.offset) * row_sums[row] * row_sums[column] +
          gain * after_pass(column, middle, design.options.shift_output).bias;
    }
  }
  return scaling;
}

/// Appends a batch's results. Each is a row of a block.
template <typename Word>
void append_rows(const Batch& outputs, const Scaling& scaling, std::vector<double>& coefficients) {
  std::array<int, simd::kMostCycles> cycles;
  int count = 0;
  for (int cycle = 0; cycle < outputs.cycles; ++cycle) {
    cycles[count] = cycle;
    count += static_cast<int>(outputs.flags.at<Word>(Batch::kValid)[cycle]);
  }
  const int side = scaling.gains.columns;
  const std::size_t rows_before = coefficients.size() / side;
  coefficients.resize((rows_before + count) * side);
  for (int first = 0; first < std::min(side, count); ++first) {
    const int row = static_cast<int>((rows_before + first) % side);
    for (int column = 0; column < side; ++column) {
      const Word* const words = outputs.words.at<Word>(column);
      const double gain = scaling.gains.at(row, column);
      const double offset = scaling.offsets.at(row, column);
      for (int result = first; result < count; result += side) {
        coefficients[(rows_before + result) * side + column] =
            static_cast<double>(words[cycles[result]]) * gain - offset;
      }
    }
  }
}

RunResult run_hardware(const Architecture& design, Engine& engine, VectorSource& source,
                       std::vector<double>& coefficients) {
  const Scaling scaling = scaling_of(design);
  const Observer collect = [&](const Batch& /*inputs*/, const Batch& outputs) {
    with_lane(outputs.words.lane(),
              [&](auto zero) { append_rows<decltype(zero)>(outputs, scaling, coefficients); });
  };
  Stimulus stimulus(source, design);
  return run_checked(design, engine, stimulus, collect);
}

/// Transforms the columns, and leaves the result transposed; so two passes make the 2-D transform.
void chen_pass(const Block& from, Block& to) {
  for (int column = 0; column < 8; ++column) {
    std::array<double, 8> vector{};
    for (int row = 0; row < 8; ++row) {
      vector[row] = from.at(row, column);
    }
    vector = chen_dct(vector);
    std::copy(vector.begin(), vector.end(), &to.at(column, 0));
  }
}

/// `transform` changes an 8 x 8 block in place.
template <typename InPlace>
void run_in_floating_point(const GreyImage& image, InPlace transform, int keep,
                           std::vector<double>& coefficients) {
  Block block(8, 8);
  for (int top = 0; top < image.height; top += 8) {
    for (int left = 0; left < image.width; left += 8) {
      block.load(image, left, top, kMidGrey);
      transform(block);
      for (int row = 0; row < keep; ++row) {
        coefficients.insert(coefficients.end(), &block.at(row, 0), &block.at(row, 0) + keep);
      }
    }
  }
}

ForwardTransform orthogonal_style(const std::string& name, const RealMatrix& rows) {
  const Block inverse(pseudo_inverse(rows));
  return {name, Block(rows), inverse, inverse.transposed(), {}};
}

ForwardTransform exact_transform(int keep) {
  RealMatrix rows = exact_dct(8);
  rows.resize(keep);
  ForwardTransform transform = orthogonal_style("dct", rows);
  transform.run = [keep](const auto& image, auto& coefficients) {
    Block half(8, 8);
    const auto both_passes = [&](Block& block) {
      chen_pass(block, half);
      chen_pass(half, block);
    };
    run_in_floating_point(*image, both_passes, keep, coefficients);
    return RunResult{};
  };
  return transform;
}

ForwardTransform similarity_transform(const std::string& name, const RealMatrix& rows) {
  const Block matrix(rows);
  const Block inverse(pseudo_inverse(rows));
  const auto run = [=](const auto& image, auto& coefficients) {
    TwoSided forward(matrix, inverse);
    run_in_floating_point(
        *image, [&](Block& block) { block = forward(block); }, 8, coefficients);
    return RunResult{};
  };
  return {name, matrix, inverse, matrix, run};
}

}  // namespace

ForwardTransform transform_of(const std::string& name, const Matrix& matrix) {
  return orthogonal_style(name, coded_rows(matrix));
}

DesignSpec exact_coder_options() {
  DesignSpec options;
  options.dims = 2;
  options.stages = 1;
  return options;
}

std::shared_ptr<Engine> coding_engine(const Design& design) {
  const Architecture& built = design.architecture();
  return make_fast_engine(built.netlist, batch_shape(built), ToggleCounting::kWithoutToggles);
}

ForwardTransform hardware_transform(const Design& design, const std::shared_ptr<Engine>& engine) {
  ForwardTransform transform = transform_of(design.name(), design.architecture().matrix());
  transform.run = [design, engine](const auto& image, auto& coefficients) {
    const Architecture& built = design.architecture();
    ImageSource source(image, built.inputs(), built.input_format());
    return run_hardware(built, *(engine ? engine : coding_engine(design)), source, coefficients);
  };
  return transform;
}

std::optional<std::string> misplaced_rows(const std::string& name, const Matrix& matrix) {
  const std::vector<int> nearest = nearest_dct_rows(normalised(matrix));
  std::vector<std::string> rows;
  for (int row = 0; row < size_of(nearest); ++row) {
    if (nearest[row] != row) {
      rows.push_back(fmt::format("row {} is nearest the DCT's row {}", row, nearest[row]));
    }
  }
  if (rows.empty()) {
    return std::nullopt;
  }
  return fmt::format(
      "{}: {}, counting from 0. A standard decoder takes each row for the DCT's of the same "
      "number, so another order of the rows may give a better picture",
      name, joined(rows));
}

const std::vector<std::string>& floating_point_names() {
  static const std::vector<std::string> names = {"dct", "sdct-as-paper"};
  return names;
}

ForwardTransform floating_point_transform(const std::string& name, int keep) {
  if (keep > 8 || (name != "dct" && keep != 8)) {
    fail("{} cannot be pruned to {} rows", name, keep);
  }
  return name == "dct" ? exact_transform(keep)
                       : similarity_transform(name, normalised(find_transform("sdct").matrix));
}

}  // namespace dctsim
