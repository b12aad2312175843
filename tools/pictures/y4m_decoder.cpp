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

/// What the header says of each frame.
struct Y4mLayout {
  explicit Y4mLayout(std::string_view content)
      : header(content.substr(0, content.find('\n'))),
        sampling(y4m_sampling(y4m_parameter(header, 'C', "420"))),
        blank(y4m_length(header, 'W'), y4m_length(header, 'H')) {}

  std::size_t sample_bytes() const { return sampling.bits > 8 ? 2 : 1; }
  std::size_t chroma_width() const { return ceil_div(blank.width, sampling.across); }
  /// The samples before a plane of chroma.
  std::size_t start_of(int plane) const {
    return std::size_t{1} * blank.width * blank.height +
           plane * chroma_width() * ceil_div(blank.height, sampling.down);
  }
  std::size_t samples() const { return start_of(sampling.planes); }

  std::string_view header;
  Y4mSampling sampling;
  Raster blank;
};

/// Takes frames off `rest`, up to its end or to something that is no frame.
Video y4m_frames(const Y4mLayout& layout, std::string_view& rest) {
  Video video{rest.substr(0, layout.header.size() + 1)};
  rest.remove_prefix(video.header.size());
  while (starts_with(rest, "FRAME")) {
    const std::size_t line_size = std::min(rest.find('\n'), rest.size()) + 1;
    const std::size_t size = line_size + layout.samples() * layout.sample_bytes();
    video.ends_inside_frame = size > rest.size();
    if (!video.ends_inside_frame) {
      video.frames.push_back(rest.substr(0, size));
    }
    rest.remove_prefix(std::min(size, rest.size()));
  }
  if (video.frames.empty()) {
    fail("it is cut short before the end of its first frame");
  }
  if (!rest.empty() && video.frames.size() == 1) {
    fail("its first frame has more samples than the header states");
  }
  return video;
}

}  // namespace

Video split_y4m(std::string_view content) {
  Video video = y4m_frames(Y4mLayout(content), content);
  if (!content.empty()) {
    fail("its frame {} has more samples than the header states", video.frames.size());
  }
  return video;
}

Raster decode_y4m(std::string_view content) {
  const Y4mLayout layout(content);
  const Video video = y4m_frames(layout, content);
  const std::string_view first = video.frames.front();
  const Y4mFrame frame{first.substr(first.find('\n') + 1), layout.sample_bytes()};
  Raster raster = layout.blank;
  raster.maximum = (1 << layout.sampling.bits) - 1;
  raster.note_frames(video.count());
  for (std::size_t index = 0; index < layout.samples(); ++index) {
    if (frame[index] > raster.maximum) {
      fail("it has a sample of {}, above the maximum of {} bits", frame[index],
           layout.sampling.bits);
    }
  }
  if (!contains(layout.header, "XCOLORRANGE=FULL")) {
    raster.notes.emplace_back(
        "its luma is coded as stored, and not stretched from video's limited range");
  }
  raster.read_row = [frame, width = static_cast<std::size_t>(raster.width)](int y, double* row) {
    for (std::size_t x = 0; x < width; ++x) {
      row[x] = frame[y * width + x];
    }
  };
  if (layout.sampling.planes > 0) {
    raster.read_chroma = [frame, layout](int plane, int x, int y) {
      return frame[layout.start_of(plane) + y / layout.sampling.down * layout.chroma_width() +
                   x / layout.sampling.across];
    };
  }
  return raster;
}

}  // namespace dctsim
