#pragma once

#include <memory>

#include "models/blocks/jpeg/encoder_plan.h"
#include "testbenches/stimulus/beat_source.h"
#include "testbenches/stimulus/grey_image.h"

namespace dctsim {

using Frames = std::vector<std::shared_ptr<const GreyImage>>;

/// One frame, filled with bands of 8 lines from all over the pictures, whatever their sizes.
std::shared_ptr<const GreyImage> tiled_frame(const Frames& pictures, const FrameSize& frame);

/// The nearest colour of 5, 6 and 5 bits, with red highest.
int rgb565_at(const GreyImage& picture, int x, int y);

/// Gives frames in raster order. To a stream port, it gives a grey pixel in each cycle, or a colour
/// one in every second. To a sensor's port, it gives a byte in each cycle, and all of a picture
/// that is larger than the frame. Past a picture's right and bottom edges, the edge repeats.
class Camera : public BeatSource {
 public:
  /// A gap counts runs of 8 pixels as its vectors. It stops after `most_pixels`, even in mid-frame.
  Camera(Frames frames, const EncoderPlan& plan, Gap gap = {},
         std::optional<std::uint64_t> most_pixels = {}, Blanking blanking = {});

  bool advance() override;
  const Beat& beat() const override { return beat_; }
  int idle_cycles() const override { return idle_cycles_; }

  /// The values that name the frames' tables, in turn and round again.
  void name_tables(std::vector<int> values) { quality_port_ = std::move(values); }
  int quality_port(std::size_t frame) const {
    return quality_port_.empty() ? 0 : quality_port_[frame % quality_port_.size()];
  }

  std::uint64_t pixels() const { return pixels_; }

 private:
  int pixel_word(const GreyImage& picture) const;
  int stream_pause() const;
  void move_on(const FrameSize& played);

  Frames frames_;
  FrameSize size_;
  PixelFormat format_;
  bool is_colour_;
  Gap gap_;
  Blanking blanking_;
  std::vector<int> quality_port_;
  std::uint64_t pixels_;
  std::uint64_t given_ = 0;
  /// Of the next beat.
  std::size_t frame_ = 0;
  int x_ = 0;
  int y_ = 0;
  int byte_ = 0;
  int blanking_due_ = 0;
  Beat beat_{Words(1)};
  int idle_cycles_ = 0;
};

}  // namespace dctsim
