#include "testbenches/stimulus/image_source.h"

#include "models/support/wide_vectors.h"

namespace dctsim {
namespace {

/// Past the image's right and bottom edges, the edge repeats.
template <typename Value>
DCTSIM_WIDE_VECTORS void read_row(const GreyImage& image, int left, int y, PixelCoding coding,
                                  Value* words, int count) {
  const std::uint8_t* const row = image.row(y);
  const int inside = std::clamp(image.width - left, 0, count);
  for (int step = 0; step < inside; ++step) {
    words[step] = static_cast<Value>(coding.word(row[left + step]));
  }
  std::fill(words + inside, words + count, static_cast<Value>(coding.word(row[image.width - 1])));
}

}  // namespace

std::shared_ptr<const GreyImage> sample_blocks(std::shared_ptr<const GreyImage> image,
                                               int block_size, std::uint64_t count) {
  constexpr int kRun = 4;
  const int across = ceil_div(image->width, block_size);
  const int blocks = image->block_count(block_size);
  if (count >= static_cast<std::uint64_t>(blocks)) {
    return image;
  }
  GreyImage band{image->name, static_cast<int>(count) * block_size, block_size, {}};
  for (int y = 0; y < band.height; ++y) {
    for (int index = 0; index < static_cast<int>(count); ++index) {
      const auto block =
          static_cast<int>((scramble(index / kRun) % blocks + index % kRun) % blocks);
      for (int x = 0; x < block_size; ++x) {
        band.pixels.push_back(
            image->at(block % across * block_size + x, block / across * block_size + y));
      }
    }
  }
  return std::make_shared<GreyImage>(std::move(band));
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
      for (int input = 0; input < block_size_; ++input) {
        read_row(*image_, left, top + input, coding_, words.at<decltype(zero)>(input, from + done),
                 run);
      }
    });
    done += run;
    next_ += run;
  }
  return count;
}

}  // namespace dctsim
