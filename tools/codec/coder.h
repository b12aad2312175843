#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "tools/codec/coding.h"
#include "tools/codec/forward_transform.h"
#include "tools/codec/quality.h"
#include "tools/codec/quantiser.h"

namespace dctsim {

/// The quality of one coded image, or the mean over several. In a mean, the counts are totals.
struct Quality {
  std::optional<double> psnr_db;
  std::optional<double> ssim;
  /// The mean share of a block's energy, before the shift by 128, that the kept rows span.
  double energy_kept = 0;
  /// From the size of the JPEG file, or where there is none, the estimate. Unquantised
  /// coefficients have no rate.
  std::optional<double> bits_per_pixel;
  /// From the entropy of the levels.
  std::optional<double> estimated_bits_per_pixel;
  bool rate_is_estimate = false;
  /// How many images stay above, or below, the requested rate with every quantisation table.
  int over_rate = 0;
  int under_rate = 0;
  /// What a perfect copy counts as in a mean: the PSNR with one pixel off by one level.
  double perfect_psnr_db = 0;
  /// Of a colour encoder, for Cb and Cr together. The other figures are then those of luma.
  std::optional<double> chroma_psnr_db;
  /// Only in a mean: that of the worst image, unless all are perfect copies.
  std::optional<double> worst_psnr_db;
};

/// Each figure is averaged over the images that have it. A perfect copy counts in the PSNR, or a
/// design that only comes close would have the higher mean.
Quality mean_of(const std::vector<Quality>& qualities);

struct CodedImage {
  Quality quality;
  Reconstruction reconstruction;
  /// The file; empty if there is none.
  std::string jpeg;
  /// The levels that a baseline file cannot hold, and that both decoders see clipped.
  std::uint64_t clipped_levels = 0;
  /// Those that lost coefficients to an encoder's cap on bytes.
  int cut_blocks = 0;
};

/// The mean share of a block's energy that a transform's rows span.
double energy_kept(const GreyImage& image, const ForwardTransform& transform);

/// Fills in the figures that compare a reconstruction with its original.
void measure_likeness(const GreyImage& image, CodedImage& coded, bool with_ssim);

/// Throws an Error if the coding needs a JPEG file, and the transform makes none of this image.
void require_decodable(const ForwardTransform& transform, const Coding& coding,
                       const GreyImage& image = {});

/// An image's coefficients from one run of a transform, which can then be coded in many ways.
class ImageCoder {
 public:
  /// SSIM can be left out, since it takes longer than all the other figures together.
  enum Figures { kAllFigures, kWithoutSsim };

  /// The energy kept depends on the matrix alone, so a caller may know it already.
  ImageCoder(std::shared_ptr<const GreyImage> image, const ForwardTransform& transform,
             std::optional<double> known_energy_kept = std::nullopt);

  const RunResult& run() const { return run_; }
  /// Why there is no JPEG file; empty if there is one.
  const std::string& no_jpeg() const { return no_jpeg_; }

  /// Quantises and reconstructs, as JPEG would.
  CodedImage code(const Coding& coding, Figures figures = kAllFigures) const;

 private:
  struct Quantised;

  Quantised quantised(const Block& steps) const;
  Quantised at_rate(double rate) const;
  CodedImage code_levels(const Coding& coding) const;
  CodedImage code_unquantised(int count, Decoder decoder) const;

  std::shared_ptr<const GreyImage> image_;
  const ForwardTransform& transform_;
  int block_size_;
  Coefficients coefficients_;
  RunResult run_;
  std::string no_jpeg_;
  double energy_kept_;
};

/// A coder that throws if the hardware gave a wrong word. Use it where no fault was planted, so
/// that a mismatch can only be a bug in dctsim.
ImageCoder checked_coder(std::shared_ptr<const GreyImage> image, const ForwardTransform& transform,
                         std::optional<double> known_energy_kept = std::nullopt);

}  // namespace dctsim
