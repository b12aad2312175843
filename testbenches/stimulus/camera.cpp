#include "testbenches/stimulus/camera.h"

#include <cmath>
#include <utility>

namespace dctsim {

std::shared_ptr<const GreyImage> tiled_frame(const Frames& pictures, const FrameSize& frame) {
  auto tiled =
      std::make_shared<GreyImage>(GreyImage{pictures.front()->name, frame.width, frame.height});
  const int bands = ceil_div(frame.height, jpeg::kSide);
  for (int y = 0; y < frame.height; ++y) {
    const int band = y / jpeg::kSide;
    const GreyImage& picture = *pictures[band * pictures.size() / bands];
    const int line =
        static_cast<int>(scramble(band) % ceil_div(picture.height, jpeg::kSide)) * jpeg::kSide +
        y % jpeg::kSide;
    for (int x = 0; x < frame.width; ++x) {
      // Every second copy is mirrored, so that no edge is made up.
      const int column =
          x / picture.width % 2 == 0 ? x % picture.width : picture.width - 1 - x % picture.width;
      tiled->pixels.push_back(picture.at(column, line));
      for (const int plane : {0, 1}) {
        tiled->chroma[plane].push_back(picture.chroma_at(plane, column, line));
      }
    }
  }
  return tiled;
}

int rgb565_at(const GreyImage& picture, int x, int y) {
  const double luma = picture.at(x, y);
  const double blue = luma + 1.772 * (picture.chroma_at(0, x, y) - kMidGrey);
  const double red = luma + 1.402 * (picture.chroma_at(1, x, y) - kMidGrey);
  const double green = (luma - 0.299 * red - 0.114 * blue) / 0.587;
  const auto scaled = [](double level, int most) {
    return std::clamp(static_cast<int>(std::lround(level * most / 255)), 0, most);
  };
  return scaled(red, 31) << 11 | scaled(green, 63) << 5 | scaled(blue, 31);
}

Camera::Camera(Frames frames, const EncoderPlan& plan, Gap gap,
               std::optional<std::uint64_t> most_pixels, Blanking blanking)
    : frames_(std::move(frames)),
      size_(plan.frame),
      format_(plan.camera),
      is_colour_(plan.is_colour()),
      gap_{gap.every * jpeg::kSide, gap.cycles},
      blanking_(blanking),
      pixels_(std::min<std::uint64_t>(frames_.size() * size_.pixels(),
                                      most_pixels.value_or(UINT64_MAX))) {}

bool Camera::advance() {
  const bool is_stream = format_ == PixelFormat::kNone;
  idle_cycles_ = std::exchange(blanking_due_, 0);
  const bool is_surplus = x_ >= size_.width || y_ >= size_.height;
  if (given_ == pixels_ && !is_surplus) {
    return false;
  }
  const GreyImage& picture = *frames_[frame_];
  const FrameSize played = is_stream ? size_
                                     : FrameSize{std::max(size_.width, picture.width),
                                                 std::max(size_.height, picture.height)};
  const int bytes_left = bytes_per_pixel(format_) - 1 - byte_;
  beat_.words.front() =
      is_stream ? pixel_word(picture) : pixel_word(picture) >> 8 * bytes_left & 0xFF;
  beat_.is_first = x_ == 0 && y_ == 0 && byte_ == 0;
  beat_.is_last = x_ + 1 == played.width && bytes_left == 0;
  beat_.is_surplus = is_surplus;
  beat_.quality_port = quality_port(frame_);
  idle_cycles_ += is_stream ? stream_pause() : 0;
  byte_ = bytes_left == 0 ? 0 : byte_ + 1;
  if (bytes_left == 0) {
    given_ += is_surplus ? 0 : 1;
    move_on(played);
  }
  return true;
}

/// Of a sensor's two bytes, the first is the higher.
int Camera::pixel_word(const GreyImage& picture) const {
  if (format_ == PixelFormat::kRgb565) {
    return rgb565_at(picture, x_, y_);
  }
  const int luma = picture.at(x_, y_);
  if (!is_colour_ && bytes_per_pixel(format_) == 1) {
    return luma;
  }
  const int chroma = picture.chroma_of_pair(x_ % 2, x_ / 2, y_);
  return format_ == PixelFormat::kYuyv ? luma << 8 | chroma : chroma << 8 | luma;
}

int Camera::stream_pause() const {
  const bool has_gap = gap_.cycles > 0 && given_ > 0 && given_ % gap_.every == 0;
  return (is_colour_ ? 1 : 0) + (has_gap ? gap_.cycles : 0);
}

void Camera::move_on(const FrameSize& played) {
  if (++x_ < played.width) {
    return;
  }
  x_ = 0;
  blanking_due_ = blanking_.cycles;
  if (++y_ == played.height) {
    y_ = 0;
    ++frame_;
    blanking_due_ += blanking_.lines * (played.width * bytes_per_pixel(format_) + blanking_.cycles);
  }
}

}  // namespace dctsim
