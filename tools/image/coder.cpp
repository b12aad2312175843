#include "tools/image/coder.h"

#include "tools/image/quantiser.h"

namespace dctsim {
namespace {

constexpr double kMidGrey = 128;

/// For orthogonal rows, this projection has the energy of the kept coefficients.
double energy_kept(const GreyImage& image, const ForwardTransform& transform) {
  const int size = transform.left.columns;
  Block projection(size, size);
  multiply(transform.left_inverse, transform.left, projection);
  const bool keeps_everything = projection.energy() > size - 0.5;
  if (keeps_everything) {
    return 1;
  }
  TwoSided project(projection, projection);
  Block block(size, size);
  double shares = 0;
  int blocks = 0;
  for (int top = 0; top < image.height; top += size) {
    for (int left = 0; left < image.width; left += size, ++blocks) {
      block.load(image, left, top, 0);
      const double energy = block.energy();
      shares += energy == 0 ? 1 : project(block).energy() / energy;
    }
  }
  return shares / blocks;
}

/// Leaves out the padding.
void paste(const Block& block, int left, int top, const GreyImage& image, Reconstruction& picture) {
  const int columns = std::min(block.columns, image.width - left);
  for (int row = 0; row < std::min(block.rows, image.height - top); ++row) {
    double* const pixels = &picture[static_cast<std::size_t>(top + row) * image.width + left];
    for (int column = 0; column < columns; ++column) {
      pixels[column] = block.at(row, column) + kMidGrey;
    }
  }
}

template <typename Member>
std::optional<double> mean_member(const std::vector<Quality>& qualities, Member member) {
  double sum = 0;
  int count = 0;
  for (const Quality& quality : qualities) {
    if (const std::optional<double> value = quality.*member) {
      sum += *value;
      ++count;
    }
  }
  return count == 0 ? std::nullopt : std::optional(sum / count);
}

}  // namespace

Quality mean_of(const std::vector<Quality>& qualities) {
  return {mean_member(qualities, &Quality::psnr_db), mean_member(qualities, &Quality::ssim),
          mean_member(qualities, &Quality::energy_kept).value_or(0),
          mean_member(qualities, &Quality::bits_per_pixel).value_or(0)};
}

CodedImage code_image(const std::shared_ptr<const GreyImage>& image,
                      const ForwardTransform& transform, int jpeg_quality) {
  const int size = transform.left.columns;
  Quantiser quantiser(quantiser_steps(jpeg_quality, size, transform.left.rows));
  TwoSided inverse(transform.left_inverse, transform.right_inverse);
  CodedImage coded{{}, Reconstruction(image->pixels.size()), {}};
  const int across = ceil_div(image->width, size);
  int blocks = 0;
  coded.run = transform.run(image, [&](Block& coefficients) {
    quantiser.quantise(coefficients);
    paste(inverse(coefficients), blocks % across * size, blocks / across * size, *image,
          coded.reconstruction);
    ++blocks;
  });
  coded.quality = {psnr_db(*image, coded.reconstruction), ssim(*image, coded.reconstruction),
                   energy_kept(*image, transform),
                   quantiser.entropy_bits() / static_cast<double>(image->pixels.size())};
  return coded;
}

}  // namespace dctsim
