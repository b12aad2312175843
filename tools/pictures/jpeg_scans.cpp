#include "tools/pictures/jpeg_scans.h"

#include <set>
#include <utility>

#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr int kBaselineFrame = 0xc0;
constexpr int kProgressiveFrame = 0xc2;
constexpr int kArithmeticFrame = 0xc9;
constexpr int kProgressiveArithmeticFrame = 0xca;
constexpr int kFirstRestart = 0xd0;
constexpr int kEndOfImage = 0xd9;
constexpr int kStartOfScan = 0xda;
constexpr int kApplication2 = 0xe2;

/// Pairs of a component and a coefficient.
using OwedCoefficients = std::set<std::pair<int, int>>;

/// 0 past the end.
int jpeg_byte(std::string_view bytes, std::size_t at) {
  return at < bytes.size() ? static_cast<unsigned char>(bytes[at]) : 0;
}

void owe_components(std::string_view frame, OwedCoefficients& owed) {
  for (int component = 0; component < jpeg_byte(frame, 5); ++component) {
    for (int coefficient = 0; coefficient < 64; ++coefficient) {
      owed.emplace(jpeg_byte(frame, 6 + 3 * component), coefficient);
    }
  }
}

/// A scan's header lists its components, its band of coefficients, and the low bits left for later.
void settle_scan(std::string_view scan, OwedCoefficients& owed) {
  const int components = jpeg_byte(scan, 0);
  const int band = 1 + 2 * components;
  const bool has_last_bits = (jpeg_byte(scan, band + 2) & 15) == 0;
  for (int component = 0; has_last_bits && component < components; ++component) {
    for (int coefficient = jpeg_byte(scan, band); coefficient <= jpeg_byte(scan, band + 1);
         ++coefficient) {
      owed.erase({jpeg_byte(scan, 1 + 2 * component), coefficient});
    }
  }
}

/// What the markers tell of one picture.
struct JpegOutline {
  void take(int marker, std::string_view segment) {
    const bool is_huffman = marker >= kBaselineFrame && marker <= kProgressiveFrame;
    if (is_huffman || marker == kArithmeticFrame || marker == kProgressiveArithmeticFrame) {
      has_huffman_frame = is_huffman;
      dimensions = segment.substr(segment.empty() ? 0 : 1, 4);
      owe_components(segment, owed);
    } else if (marker == kStartOfScan) {
      settle_scan(segment, owed);
    }
    has_attachments |= marker == kApplication2 && starts_with(segment, "MPF");
  }

  /// The bytes of its height and width.
  std::string_view dimensions;
  bool has_huffman_frame = false;
  /// It lists pictures that follow it, such as a camera's previews and gain maps.
  bool has_attachments = false;
  OwedCoefficients owed;
  /// The place after its end marker, or after a broken segment's marker; else npos.
  std::size_t end = std::string_view::npos;
};

JpegOutline jpeg_outline(std::string_view jpeg, std::size_t start) {
  JpegOutline outline;
  for (std::size_t at = start; at < jpeg.size(); at = jpeg.find('\xff', at + 1)) {
    const int marker = jpeg_byte(jpeg, at + 1);
    // Stuffed bytes, padding, restarts and the start of the image have no segment.
    if (marker == 0 || marker == 0xff || (marker >= kFirstRestart && marker < kEndOfImage)) {
      continue;
    }
    const std::size_t length = jpeg_byte(jpeg, at + 2) << 8 | jpeg_byte(jpeg, at + 3);
    if (marker == kEndOfImage || length < 2 || at + 2 + length > jpeg.size()) {
      outline.end = at + 2;
      break;
    }
    outline.take(marker, jpeg.substr(at + 4, length - 2));
    at += 1 + length;
  }
  return outline;
}

}  // namespace

bool lacks_only_end_marker(std::string_view jpeg) {
  const JpegOutline outline = jpeg_outline(jpeg, 0);
  return outline.end == std::string_view::npos && outline.has_huffman_frame && outline.owed.empty();
}

Video split_jpeg(std::string_view stream) {
  constexpr std::string_view kStart = "\xff\xd8\xff";
  const JpegOutline first = jpeg_outline(stream, 0);
  Video video{"", {stream.substr(0, first.end)}};
  std::size_t end = first.end;
  for (std::size_t at = stream.find(kStart, end); at < stream.size();
       at = stream.find(kStart, end)) {
    const JpegOutline next = jpeg_outline(stream, at);
    const bool goes_on = at == end && !first.has_attachments && !next.dimensions.empty();
    if (goes_on || next.dimensions == first.dimensions) {
      video.frames.push_back(stream.substr(at, next.end - at));
    }
    end = next.end;
  }
  if (video.frames.size() > 1 && !ends_with(video.frames.back(), "\xff\xd9")) {
    video.frames.pop_back();
    video.ends_inside_frame = true;
  }
  return video;
}

}  // namespace dctsim
