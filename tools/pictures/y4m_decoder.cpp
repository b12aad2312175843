#include <algorithm>
#include <array>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/pictures/decoders.h"
#include "tools/readers/table/radix.h"

namespace dctsim {
namespace {

/// The planes of chroma that follow the luma, and by how much each is narrower and shorter.
struct Y4mSampling {
  std::string_view name;
  int planes;
  int across;
  int down;
  int bits = 8;
};

/// From a tag such as `420jpeg`, `422p10` or `mono16`.
Y4mSampling y4m_sampling(const std::string& tag) {
  constexpr std::array<Y4mSampling, 5> kSamplings = {
      {{"mono", 0, 1, 1}, {"411", 2, 4, 1}, {"420", 2, 2, 2}, {"422", 2, 2, 1}, {"444", 2, 1, 1}}};
  for (Y4mSampling sampling : kSamplings) {
    if (!starts_with(tag, sampling.name)) {
      continue;
    }
    const std::string rest = tag.substr(sampling.name.size());
    if (rest.empty() || is_one_of(rest, "jpeg mpeg2 paldv")) {
      return sampling;
    }
    if (const auto bits = parse_digits(replaced(rest, "p", ""), 10); bits >= 8 && bits <= 16) {
      sampling.bits = static_cast<int>(*bits);
      return sampling;
    }
  }
  fail("its colour space is {}; convert it to mono, 4:2:0, 4:2:2 or 4:4:4", excerpt(tag));
}

/// What follows the letter of a parameter in the header.
std::string y4m_parameter(std::string_view header, char letter, const char* otherwise) {
  for (const std::string& word : words_in(header)) {
    if (word[0] == letter) {
      return word.substr(1);
    }
  }
  return otherwise;
}

std::uint64_t y4m_length(std::string_view header, char letter) {
  const auto length = parse_digits(y4m_parameter(header, letter, ""), 10);
  if (!length || *length > 0x1p31) {
    fail("its header needs a width and a height");
  }
  return static_cast<std::uint64_t>(*length);
}

/// Samples of over 8 bits take two bytes, the low one first.
struct Y4mFrame {
  int operator[](std::size_t index) const {
    const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(bytes[at]); };
    return sample_bytes == 1 ? byte(index) : byte(2 * index) | byte(2 * index + 1) << 8;
  }

  std::string_view bytes;
  std::size_t sample_bytes;
};

/// The last may be cut short.
std::size_t y4m_frames(std::string_view rest, std::size_t frame_size) {
  std::size_t frames = 0;
  for (; starts_with(rest, "FRAME"); ++frames) {
    const std::size_t line_size = std::min(rest.find('\n'), rest.size()) + 1;
    rest.remove_prefix(std::min(line_size + frame_size, rest.size()));
  }
  return frames;
}

}  // namespace

Raster decode_y4m(std::string_view content) {
  const std::string_view header = content.substr(0, content.find('\n'));
  const Y4mSampling sampling = y4m_sampling(y4m_parameter(header, 'C', "420"));
  Raster raster(y4m_length(header, 'W'), y4m_length(header, 'H'));
  raster.maximum = (1 << sampling.bits) - 1;
  const std::size_t luma = std::size_t{1} * raster.width * raster.height;
  const std::size_t samples = luma + std::size_t{1} * sampling.planes *
                                         ceil_div(raster.width, sampling.across) *
                                         ceil_div(raster.height, sampling.down);

  const std::size_t frame_line_end = content.find('\n', header.size() + 1);
  const Y4mFrame frame{content.substr(frame_line_end + 1), sampling.bits > 8 ? 2U : 1U};
  if (frame_line_end == std::string_view::npos ||
      !starts_with(content.substr(header.size()), "\nFRAME") ||
      frame.bytes.size() < samples * frame.sample_bytes) {
    fail("it is cut short before the end of its first frame");
  }
  const std::string_view after = frame.bytes.substr(samples * frame.sample_bytes);
  if (!after.empty() && !starts_with(after, "FRAME")) {
    fail("its first frame has more samples than the header states");
  }
  raster.note_frames(1 + y4m_frames(after, samples * frame.sample_bytes));
  for (std::size_t index = 0; index < samples; ++index) {
    if (frame[index] > raster.maximum) {
      fail("it has a sample of {}, above the maximum of {} bits", frame[index], sampling.bits);
    }
    raster.has_unread_colour |= index >= luma && frame[index] != 1 << (sampling.bits - 1);
  }
  if (!contains(header, "XCOLORRANGE=FULL")) {
    raster.notes.emplace_back(
        "its luma is coded as stored, and not stretched from video's limited range");
  }
  raster.read_row = [frame, width = static_cast<std::size_t>(raster.width)](int y, double* row) {
    for (std::size_t x = 0; x < width; ++x) {
      row[x] = frame[y * width + x];
    }
  };
  return raster;
}

}  // namespace dctsim
