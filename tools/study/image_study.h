#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/codec/bjontegaard.h"
#include "tools/codec/coder.h"
#include "tools/pictures/image_reading.h"
#include "tools/study/simulation.h"

namespace dctsim {

struct ImagePlan {
  /// With none, the generated test picture serves.
  std::vector<std::string> paths;
  ImageReading reading;
  /// The pictures that an encoder's codes are fitted to, if not those that are coded.
  std::vector<std::string> fit_paths;
  /// `design` may also be one of floating_point_names().
  std::vector<DesignSpec> designs;
  Coding coding;
  /// Also code at each quality of a sweep; or with `retain`, at each count up to it.
  bool has_curves = false;
  EngineKind engine = EngineKind::kFast;
  /// For the pictures, and for the JPEG files; empty for none.
  std::string out_folder;
  std::string jpeg_folder;
  int jobs = 1;
  Progress::Show progress = Progress::Show::kNever;

  /// `curves.html`, `curves.csv` or `curves.tex` in `out_folder`, by its ending.
  std::string curves_file(const std::string& ending) const;
};

struct ImageStudy {
  struct Image {
    std::string name;
    std::string path;
    /// By design.
    std::vector<Quality> qualities;
    std::vector<std::string> jpeg_files;
  };

  /// The means over the images, at each of `curve_codings`.
  using Curve = std::vector<Quality>;

  std::vector<std::string> designs;
  /// By design: the pixels along the side of a block.
  std::vector<int> block_sizes;
  /// By design: its name, and its rows if --keep has pruned it, as the legend of a figure needs.
  std::vector<std::string> labels;
  /// By design, if they are whole encoders: the quality of the table that each has built in.
  std::vector<double> encoder_qualities;
  Coding coding;
  std::vector<Image> images;
  std::vector<Coding> curve_codings;
  /// By design, and last for the whole exact DCT.
  std::vector<Curve> curves;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  /// A message for each file that could not be read or written, and for each wrong run.
  std::vector<std::string> errors;
  std::vector<std::string> mismatches;

  /// By image.
  std::vector<Quality> qualities(int design) const;
  Quality mean(int design) const { return mean_of(qualities(design)); }

  /// A sentence, if the retained coefficients are a larger share of some blocks than of others.
  std::optional<std::string> unequal_shares() const;

  /// Against the exact DCT. A rate that is an estimate is compared with the DCT's estimate.
  Bjontegaard differences(int design) const;
};

/// Codes each image with each design.
ImageStudy study_images(const ImagePlan& plan);

}  // namespace dctsim
