#include "testbenches/stimulus/image_source.h"

namespace dctsim {

GreyImage sample_blocks(const GreyImage& image, int block_size, std::uint64_t count) {
  constexpr int kRun = 4;
  const int across = ceil_div(image.width, block_size);
  const int blocks = across * ceil_div(image.height, block_size);
  if (count >= static_cast<std::uint64_t>(blocks)) {
    return image;
  }
  GreyImage band{image.name, static_cast<int>(count) * block_size, block_size, {}};
  for (int y = 0; y < band.height; ++y) {
    for (int x = 0; x < band.width; ++x) {
      const int index = x / block_size;
      const auto block =
          static_cast<int>((scramble(index / kRun) % blocks + index % kRun) % blocks);
      band.pixels.push_back(
          image.at(block % across * block_size + x % block_size, block / across * block_size + y));
    }
  }
  return band;
}

ImageSource::ImageSource(std::shared_ptr<const GreyImage> image, int block_size,
                         const Format& input)
    : image_(std::move(image)),
      block_size_(block_size),
      coding_(input),
      padded_width_(block_size * ceil_div(image_->width, block_size)),
      vectors_(static_cast<std::uint64_t>(padded_width_) * ceil_div(image_->height, block_size)) {}

int ImageSource::read(Stream& words, int from, int most) {
  const int count = static_cast<int>(std::min<std::uint64_t>(most, vectors_ - next_));
  // A band of blocks is just its columns from left to right, so each input is a run of one row.
  for (int done = 0; done < count;) {
    const int left = static_cast<int>(next_ % padded_width_);
    const int top = block_size_ * static_cast<int>(next_ / padded_width_);
    const int run = std::min(count - done, padded_width_ - left);
    with_lane(words.lane(), [&](auto zero) {
      using Value = decltype(zero);
      for (int input = 0; input < block_size_; ++input) {
        auto* const values = words.at<Value>(input, from + done);
        for (int step = 0; step < run; ++step) {
          values[step] = static_cast<Value>(coding_.word(image_->at(left + step, top + input)));
        }
      }
    });
    done += run;
    next_ += run;
  }
  return count;
}

}  // namespace dctsim
