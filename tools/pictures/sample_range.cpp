#include "tools/pictures/sample_range.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

using Number = Raster::Number;

constexpr double kMostOf16Bits = 65535;

/// What the colour samples are like. Alpha is left out.
struct Survey {
  double least = INFINITY;
  double most = -INFINITY;
  /// Every sample is an 8-bit one, scaled to 16 bits.
  bool is_widened = true;
};

Survey survey_of(const Raster& raster) {
  Survey survey;
  const std::size_t channels = raster.channels();
  const int colours = raster.colour_channels();
  std::vector<double> row(raster.width * channels);
  for (int y = 0; y < raster.height; ++y) {
    raster.read_row(y, row.data());
    for (std::size_t x = 0; x < row.size() / channels; ++x) {
      std::for_each_n(&row[x * channels], colours, [&](double sample) {
        if (!std::isfinite(sample)) {
          fail("its floating-point sample in row {}, column {} is {}", y + 1, x + 1,
               std::isnan(sample) ? "NaN, not a number" : "infinite");
        }
        survey.least = std::min(survey.least, sample);
        survey.most = std::max(survey.most, sample);
        survey.is_widened = survey.is_widened && std::fmod(sample, 257) == 0;
      });
    }
  }
  return survey;
}

int bits_for(double sample) {
  return sample < 1 ? 1 : std::ilogb(sample) + 1;
}

bool states_its_range(const Raster& raster) {
  return raster.number == Number::kUnsigned && raster.maximum <= kMostOf16Bits;
}

/// Such as `its signed samples run from -3 to 200`.
std::string describe(const Raster& raster, const Survey& survey) {
  if (raster.number == Number::kFloat) {
    return fmt::format("its floating-point samples run from {:.6g} to {:.6g}", survey.least,
                       survey.most);
  }
  const std::string kind =
      raster.number == Number::kSigned ? "signed" : fmt::format("{}-bit", bits_for(raster.maximum));
  return fmt::format("its {} samples run from {:.0f} to {:.0f}", kind, survey.least, survey.most);
}

/// A common value for white, which is assumed if the largest sample reaches `least_peak`. Black is
/// always 0, since viewers disagree about negative samples.
struct Candidate {
  double white;
  double least_peak;

  /// Filters and transforms overshoot a little, so a tenth beyond either end is allowed.
  bool fits(const Survey& survey) const {
    return survey.most >= least_peak && survey.most <= 1.1 * white &&
           survey.least >= -0.1 * survey.most;
  }
};

std::vector<Candidate> candidates_for(const Raster& raster) {
  const Candidate byte{255, 16};
  const Candidate word{kMostOf16Bits, 16384};
  if (raster.number == Number::kFloat) {
    return {{1, 1.0 / 255}, byte, word};
  }
  std::vector<Candidate> candidates;
  for (const Candidate& narrower : {byte, word}) {
    if (narrower.white < raster.maximum) {
      candidates.push_back(narrower);
    }
  }
  candidates.push_back({raster.maximum, raster.maximum / 4});
  return candidates;
}

double evident_white(Raster& raster, const Survey& survey) {
  const bool is_blank = survey.least == 0 && survey.most == 0;
  for (const Candidate& candidate : candidates_for(raster)) {
    if (!is_blank && !candidate.fits(survey)) {
      continue;
    }
    raster.notes.push_back(fmt::format("{}, so the range 0 to {:.0f} is assumed",
                                       describe(raster, survey), candidate.white));
    if (survey.least < 0 || survey.most > candidate.white) {
      raster.warnings.push_back(
          fmt::format("its samples outside 0 to {:.0f} are clipped", candidate.white));
    }
    return candidate.white;
  }
  const bool has_depth = survey.least >= 0 && survey.most >= 1 && survey.most <= kMostOf16Bits;
  fail("{}, which makes no range evident; scale them to the range 0 to 255{}",
       describe(raster, survey), has_depth ? ", or give --bit-depth N for 0 to 2^N - 1" : "");
}

double white_of_depth(const Raster& raster, int bit_depth) {
  const double high = std::ldexp(1, bit_depth) - 1;
  const Survey survey = survey_of(raster);
  if (survey.least < 0 || survey.most > high) {
    fail("{}, and --bit-depth {} allows only 0 to {}", describe(raster, survey), bit_depth, high);
  }
  return high;
}

/// Whether it did.
bool warn_of_unused_bits(Raster& raster) {
  constexpr int kMostSuspectBits = 14;
  const Survey survey = survey_of(raster);
  const int used = bits_for(survey.most);
  const bool is_suspect = used <= kMostSuspectBits && !survey.is_widened;
  if (is_suspect) {
    raster.warnings.push_back(fmt::format(
        "it uses only the low {0} of its 16 bits, and so is read as a dark picture; if its source "
        "has {0} bits, give --bit-depth {0}",
        used));
  }
  return is_suspect;
}

/// It counts the levels in use, and not their span, which one dead pixel would widen.
void warn_of_narrow_range(Raster& raster, double white) {
  constexpr std::size_t kEnoughLevels = 32;
  std::set<double> levels;
  std::set<double> values;
  std::vector<double> row(static_cast<std::size_t>(raster.width) * raster.channels());
  for (int y = 0; y < raster.height && levels.size() < kEnoughLevels; ++y) {
    raster.read_row(y, row.data());
    for (std::size_t at = 0; at < row.size(); at += raster.channels()) {
      std::for_each_n(&row[at], raster.colour_channels(), [&](double sample) {
        levels.insert(std::round(std::clamp(sample / white, 0.0, 1.0) * 255));
        if (values.size() < 2 * kEnoughLevels) {
          values.insert(sample);
        }
      });
    }
  }
  if (levels.size() < kEnoughLevels && values.size() >= 2 * levels.size()) {
    raster.warnings.push_back(fmt::format(
        "its range is narrow: {}, which gives only {} of the 256; stretch its contrast first, as "
        "ImageMagick's -normalize does",
        describe(raster, survey_of(raster)), counted(levels.size(), "grey level")));
  }
}

double white_of(Raster& raster, std::optional<int> bit_depth) {
  if (!states_its_range(raster)) {
    return bit_depth ? white_of_depth(raster, *bit_depth)
                     : evident_white(raster, survey_of(raster));
  }
  if (bit_depth && std::ldexp(1, *bit_depth) - 1 <= raster.maximum) {
    return white_of_depth(raster, *bit_depth);
  }
  if (bit_depth) {
    raster.notes.push_back(fmt::format("its maximum is {}, so --bit-depth {} does not apply to it",
                                       raster.maximum, *bit_depth));
  }
  return raster.maximum;
}

}  // namespace

double full_scale_of(Raster& raster, std::optional<int> bit_depth) {
  const double white = white_of(raster, bit_depth);
  const bool is_dark = !bit_depth && raster.maximum == kMostOf16Bits && warn_of_unused_bits(raster);
  if (!is_dark && (white > 255 || raster.number == Number::kFloat)) {
    warn_of_narrow_range(raster, white);
  }
  return white;
}

}  // namespace dctsim
