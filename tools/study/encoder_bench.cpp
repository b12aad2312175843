#include "tools/study/encoder_bench.h"

#include <cmath>
#include <filesystem>

#include "models/design/encoder_design.h"
#include "models/support/fail.h"
#include "models/support/output_file.h"
#include "models/support/text.h"
#include "testbenches/scoreboard/file_checker.h"
#include "tools/codec/encoder_model.h"
#include "tools/pictures/test_picture.h"

namespace dctsim {
namespace {

/// The workload's images, or else the test picture.
Frames frames_of(const Workload& workload, const EncoderPlan& plan) {
  const Frames& images = workload.images;
  if (!workload.file.path.empty()) {
    fail("an encoder takes pictures, from --image, and not the vectors of --input");
  }
  for (const auto& image : images) {
    const FrameSize size = FrameSize{image->width, image->height}.encodable(plan.is_colour());
    const bool is_cropped =
        plan.has_camera() && size.width >= plan.frame.width && size.height >= plan.frame.height;
    if (!workload.tiles && !is_cropped && size.text() != plan.frame.text()) {
      fail(
          "{} is {}, and the encoder is built for frames of {}; --tile fills such a frame from any "
          "pictures",
          image->name, FrameSize{image->width, image->height}.text(), plan.frame.text());
    }
  }
  if (images.empty()) {
    return {tiled_frame({std::make_shared<GreyImage>(test_picture())}, plan.frame)};
  }
  return workload.tiles ? Frames{tiled_frame(images, plan.frame)} : images;
}

/// A workload's vectors are runs of 8 pixels.
std::optional<std::uint64_t> most_pixels(const Workload& workload) {
  return workload.vectors ? std::optional(jpeg::kSide * *workload.vectors) : std::nullopt;
}

/// A camera, a checker of each byte, and a place for the files.
class EncoderBench : public Bench {
 public:
  EncoderBench(const EncoderPlan& encoder, const Contract& contract, const SimulationPlan& plan);

  BeatSource& source() override { return camera_; }
  SequenceChecker& checker() override { return checker_; }

  void finish(RunResult& run, bool /*is_complete*/) override {
    run.verdict = checker_.verdict;
    run.files = std::move(checker_.files);
    for (int file = 0; file < size_of(run.files); ++file) {
      const int frame = checker_.frames_of_files[file];
      if (frame < size_of(paths_)) {
        write_file(paths_[frame], run.files[file]);
      }
      run.cut_blocks += predictions_[frame].cut_blocks;
      run.file_tables.push_back(predictions_[frame].table);
    }
  }

 private:
  /// A frame that an overrun has cut short has no say in the next one's table.
  std::string predict(int frame) {
    const std::uint64_t pixels =
        camera_.pixels() - std::uint64_t{1} * frame * encoder_.frame.pixels();
    if (pixels < static_cast<std::uint64_t>(encoder_.frame.pixels()) && !encoder_.max_bytes) {
      const int lines = static_cast<int>(pixels) / encoder_.frame.width;
      return predicted_start(encoder_, *frames_[frame], lines, camera_.quality_port(frame));
    }
    if (!predictions_.empty() && checker_.is_cut(predictions_.rbegin()->first)) {
      model_ = model_before_;
    }
    model_before_ = model_;
    PredictedFile& file = predictions_[frame];
    file = model_.code(*frames_[frame], camera_.quality_port(frame));
    return std::move(file.bytes);
  }

  const EncoderPlan& encoder_;
  EncoderModel model_;
  EncoderModel model_before_;
  std::map<int, PredictedFile> predictions_;
  Frames frames_;
  Camera camera_;
  FileChecker checker_;
  std::vector<std::string> paths_;
};

EncoderBench::EncoderBench(const EncoderPlan& encoder, const Contract& contract,
                           const SimulationPlan& plan)
    : encoder_(encoder),
      model_(encoder),
      model_before_(model_),
      frames_(frames_of(plan.workload, encoder)),
      camera_(frames_, encoder, plan.gap, most_pixels(plan.workload),
              encoder.has_camera() ? plan.blanking.value_or(least_blanking(encoder)) : Blanking()),
      checker_(size_of(frames_), encoder.frame.pixels() * bytes_per_pixel(encoder.camera),
               [this](int frame) { return predict(frame); }) {
  camera_.name_tables(plan.quality_port.empty() ? contract.usual_quality_port : plan.quality_port);
  inputs = camera_.pixels();
  if (!plan.output_path.empty()) {
    fail("an encoder gives files, and not vectors; --jpeg DIR keeps them");
  }
  const std::size_t pictures = plan.workload.images.size();
  const bool is_tiled = plan.workload.tiles || pictures == 0;
  description = (is_tiled ? "tiled from " : "from ") +
                (pictures > 1 ? counted(pictures, "image") : frames_.front()->name);
  if (plan.jpeg_folder.empty()) {
    return;
  }
  if (camera_.pixels() < frames_.size() * encoder.frame.pixels()) {
    fail("--vectors stops the encoder inside a frame, so --jpeg would get no whole file");
  }
  UniqueNames stems;
  for (const auto& frame : frames_) {
    const std::string stem = stems.take(std::filesystem::path(frame->name).stem());
    paths_.push_back(std::filesystem::path(plan.jpeg_folder) / (stem + ".jpg"));
  }
  require_distinct(paths_, plan.input_paths);
  make_folder(plan.jpeg_folder);
  std::for_each(paths_.begin(), paths_.end(), require_writable);
}

}  // namespace

std::unique_ptr<Bench> make_encoder_bench(const Architecture& design, const SimulationPlan& plan) {
  return std::make_unique<EncoderBench>(design.as<EncoderDesign>()->plan(), design.contract, plan);
}

DesignSpec encoder_fitted_to(const Workload& workload, DesignSpec options,
                             std::optional<double> rate, std::vector<std::string>& warnings) {
  const Frames& images = workload.images;
  if (!options.frame && !images.empty() && !workload.tiles) {
    const GreyImage& first = *images.front();
    options = sized_for(options, first);
    if (options.frame->pixels() != first.width * first.height) {
      warnings.push_back(
          fmt::format("{}: its edges are repeated to {}, the least frame that holds it", first.name,
                      options.frame->text()));
    }
  }
  const bool needs_pictures = rate || options.huffman == HuffmanKind::kFitted;
  const Frames pictures = images.empty() && needs_pictures
                              ? Frames{std::make_shared<GreyImage>(test_picture())}
                              : images;
  if (rate) {
    options.quality = quality_for_rate(options, pictures, *rate);
    if (const double mean = mean_rate(options, pictures);
        std::abs(mean / *rate - 1) > Coding::kRateTolerance) {
      warnings.push_back(fmt::format(
          "no table gives a mean of {} bits per pixel; the nearest gives {:.3f}", *rate, mean));
    }
  }
  if (const auto warning =
          misplaced_rows(chosen_transform(options).name, plan_encoder(options).matrix)) {
    warnings.push_back(*warning);
  }
  return with_fitted_codes(options, pictures);
}

}  // namespace dctsim
