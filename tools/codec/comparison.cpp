#include "tools/codec/comparison.h"

#include <fmt/core.h>

#include <cmath>

#include "models/support/lists.h"
#include "tools/pictures/image_writer.h"

namespace dctsim {
namespace {

constexpr int kPanel = 512;
constexpr int kGutter = 12;
constexpr int kLine = 26;
constexpr int kCrop = 64;
constexpr int kErrorGain = 8;
constexpr int kMostColumns = 4;
constexpr std::uint8_t kWhite = 255;

double zoom_of(const Box& part) {
  return static_cast<double>(kPanel) / std::max(part.width, part.height);
}
int shown_height(const Box& part) {
  return std::max(1, static_cast<int>(part.height * zoom_of(part)));
}

/// The mean of the pixels that one pixel of a panel covers; when magnified, that is one.
int sample(const GreyImage& image, const Box& part, int x, int y) {
  const auto span = [zoom = zoom_of(part)](int at) {
    const int first = static_cast<int>(at / zoom);
    return std::pair(first, std::max(first + 1, static_cast<int>((at + 1) / zoom)));
  };
  const auto [left, right] = span(x);
  const auto [top, bottom] = span(y);
  std::int64_t sum = 0;
  for (int row = top; row < bottom; ++row) {
    for (int column = left; column < right; ++column) {
      sum += image.at(part.left + column, part.top + row);
    }
  }
  return static_cast<int>(sum / (std::int64_t{right - left} * (bottom - top)));
}

GreyImage error_picture(const GreyImage& original, GreyImage copy) {
  for (std::size_t at = 0; at < copy.pixels.size(); ++at) {
    copy.pixels[at] = std::min(255, kErrorGain * std::abs(copy.pixels[at] - original.pixels[at]));
  }
  return copy;
}

std::string figures_of(const Quality& quality) {
  const std::string psnr = quality.psnr_db ? fmt::format("{:.2f} dB", *quality.psnr_db) : "perfect";
  const std::string similarity = quality.ssim ? fmt::format(", SSIM {:.4f}", *quality.ssim) : "";
  if (!quality.bits_per_pixel) {
    return psnr + similarity;
  }
  return fmt::format("{}{}, {}{:.2f} bits/pixel", psnr, similarity,
                     quality.rate_is_estimate ? "about " : "", *quality.bits_per_pixel);
}

/// A page that is filled column by column, each from the top down.
class Sheet {
 public:
  Sheet(int columns, int column_height) : column_height_(column_height) {
    page_.width = std::min(columns, kMostColumns) * (kPanel + kGutter) + kGutter;
    page_.height = ceil_div(columns, kMostColumns) * column_height + kGutter;
    page_.pixels.assign(static_cast<std::size_t>(page_.width) * page_.height, kWhite);
  }

  void start_column(int index) {
    x_ = kGutter + index % kMostColumns * (kPanel + kGutter);
    y_ = index / kMostColumns * column_height_;
  }

  void add_line(const std::string& text) {
    y_ += kLine;
    labels_.push_back({x_, y_ - 6, text.substr(0, 56)});
  }

  void add_panel(const GreyImage& image, const Box& part) {
    for (int y = 0; y < shown_height(part); ++y, ++y_) {
      for (int x = 0; x < std::max(1, static_cast<int>(part.width * zoom_of(part))); ++x) {
        page_.pixels[static_cast<std::size_t>(y_) * page_.width + x_ + x] =
            sample(image, part, x, y);
      }
    }
  }

  void write(const std::string& path) const { write_png(path, page_, labels_); }

 private:
  GreyImage page_;
  std::vector<Label> labels_;
  int column_height_;
  int x_ = 0;
  int y_ = 0;
};

}  // namespace

Box busiest_part(const GreyImage& image, int side) {
  Box best{0, 0, std::min(side, image.width), std::min(side, image.height)};
  std::int64_t most = -1;
  for (int top = 0; top + best.height <= image.height; top += side / 2) {
    for (int left = 0; left + best.width <= image.width; left += side / 2) {
      std::int64_t activity = 0;
      for (int pixel = 0; pixel < best.width * best.height; ++pixel) {
        const int x = left + pixel % best.width;
        const int y = top + pixel / best.width;
        activity += std::abs(image.at(x, y) - image.at(x + 2, y + 2));
      }
      if (activity > most) {
        most = activity;
        best = {left, top, best.width, best.height};
      }
    }
  }
  return best;
}

GreyImage rounded(const GreyImage& original, const Reconstruction& reconstruction) {
  const auto as_byte = [](double grey) {
    return static_cast<std::uint8_t>(std::lround(std::clamp(grey, 0.0, 255.0)));
  };
  return {"", original.width, original.height, mapped(reconstruction, as_byte)};
}

void write_comparison(const std::string& path, const GreyImage& original,
                      const std::vector<Contender>& contenders, Decoder decoder) {
  const Box all{0, 0, original.width, original.height};
  const Box crop = busiest_part(original, kCrop);
  Sheet sheet(1 + size_of(contenders), 4 * kLine + 2 * shown_height(all) + shown_height(crop));
  const auto add_column = [&](int index, const GreyImage& image, const std::string& caption) {
    sheet.start_column(index);
    sheet.add_line(image.name);
    sheet.add_line(caption);
    sheet.add_panel(image, all);
    sheet.add_line(fmt::format("{} x {} pixels at ({}, {}), magnified", crop.width, crop.height,
                               crop.left, crop.top));
    sheet.add_panel(image, crop);
  };
  add_column(0, original,
             fmt::format("original, {} x {}; the others by the {} decoder", original.width,
                         original.height, decoder_name(decoder)));
  for (int index = 0; index < size_of(contenders); ++index) {
    const Contender& contender = contenders[index];
    add_column(index + 1, contender.picture, figures_of(contender.quality));
    sheet.add_line(fmt::format("absolute error, times {}", kErrorGain));
    sheet.add_panel(error_picture(original, contender.picture), all);
  }
  sheet.write(path);
}

}  // namespace dctsim
