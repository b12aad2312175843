#include "tools/study/picture_coder.h"

#include "models/design/encoder_design.h"
#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/memo.h"
#include "models/support/process.h"
#include "models/support/text.h"
#include "testbenches/harness/systemc_engine.h"
#include "tools/codec/encoder_model.h"
#include "tools/pictures/image_reader.h"

namespace dctsim {
namespace {

CodedImage through_hardware(const DesignSpec& options,
                            const std::shared_ptr<const GreyImage>& frame, EngineKind engine) {
  const GreyImage& picture = *frame;
  const Design design = build_design(sized_for(options, picture));
  const EncoderPlan& encoder = design.architecture().as<EncoderDesign>()->plan();
  SimulationPlan plan{{{}, {frame}}, {}, engine};
  // The first letter says whether the rest is a mismatch, or the blocks that were cut and a file.
  const auto run = [&] {
    const RunResult result = simulate(design, plan).run;
    return result.verdict.first_mismatch
               ? "M" + result.verdict.first_mismatch->describe()
               : fmt::format("F{} {}", result.cut_blocks, result.files.at(0));
  };
  // SystemC elaborates only once in a process, and each frame size is other hardware.
  const std::string answer = engine == EngineKind::kFast ? run() : ChildProcess(run).result();
  if (answer.front() == 'M') {
    throw CheckFailed(
        fmt::format("{} on {}: mismatch at {}", design.name(), picture.name, answer.substr(1)));
  }
  const std::size_t space = answer.find(' ');
  CodedImage coded = measured_file(encoder, picture, answer.substr(space + 1));
  coded.cut_blocks = std::stoi(answer.substr(1, space));
  return coded;
}

ForwardTransform transform_for(DesignSpec options, const ImagePlan& plan, ImageStudy& study) {
  const auto exact = match_name(options.design, floating_point_names());
  if (exact && options.matrix.empty()) {
    return floating_point_transform(*exact, options.keep.value_or(8));
  }
  options.dims = 2;
  const Design design = build_design(options);
  const Architecture& built = design.architecture();
  study.warnings.insert(study.warnings.end(), built.warnings.begin(), built.warnings.end());
  const bool meets_standard_decoder =
      plan.coding.decoder == Decoder::kStandard || !plan.jpeg_folder.empty();
  if (const auto warning = misplaced_rows(design.name(), built.matrix());
      warning && meets_standard_decoder) {
    study.warnings.push_back(*warning);
  }
  if (plan.engine == EngineKind::kFast) {
    return hardware_transform(design);
  }
  const Picoseconds period = shortest_period(built.netlist, built.target.timing);
  return hardware_transform(design, std::make_shared<SystemCEngine>(design, period));
}

Frames readable_pictures(const ImagePlan& plan) {
  Frames pictures;
  for (const PictureSource& source : pictures_of(plan)) {
    try {
      pictures.push_back(std::make_shared<GreyImage>(source.read()));
    } catch (const Error&) {
      continue;  // Its own job reports it.
    }
  }
  return pictures;
}

/// Those of --fit-to, each of which must be readable.
Frames other_pictures_to_fit(const ImagePlan& plan) {
  return mapped(pictures_in(plan.fit_paths, plan.reading), [](const PictureSource& source) {
    return std::make_shared<const GreyImage>(source.read());
  });
}

}  // namespace

std::vector<PictureSource> pictures_of(const ImagePlan& plan) {
  return pictures_in(plan.paths.empty() ? std::vector<std::string>{kTestPictureName} : plan.paths,
                     plan.reading);
}

PictureCoder coder_for(DesignSpec options, const ImagePlan& plan, ImageStudy& study) {
  if (!options.has_encoder()) {
    return {transform_for(options, plan, study), plan.coding};
  }
  if (options.matrix.empty() && match_name(options.design, floating_point_names())) {
    fail("{} is in floating point, and an encoder needs a design in hardware, such as hevc",
         options.design);
  }
  if (options.frame && !plan.reading.is_raw()) {
    study.notes.emplace_back(
        "--frame changes no quality: each picture gets an encoder of its own size");
  }
  if (plan.has_curves && !options.qualities.empty()) {
    fail("--curve sweeps the quality, so it cannot go with --qualities");
  }
  const Frames others = other_pictures_to_fit(plan);
  const bool fits_own = options.huffman == HuffmanKind::kFitted && others.empty();
  const Frames pictures = plan.coding.rate || fits_own ? readable_pictures(plan) : Frames();
  if (plan.coding.rate && !pictures.empty()) {
    options.quality = quality_for_rate(options, pictures, *plan.coding.rate, others);
  }
  const Frames to_fit = fits_own ? pictures : others;
  options = with_fitted_codes(options, to_fit);
  // Whether a cap can be met depends on each picture's size.
  DesignSpec uncapped = options;
  uncapped.max_bytes.reset();
  const Design design = build_design(uncapped);
  const Architecture& built = design.architecture();
  study.warnings.insert(study.warnings.end(), built.warnings.begin(), built.warnings.end());
  if (const auto warning = misplaced_rows(design.name(), built.matrix())) {
    study.warnings.push_back(*warning);
  }
  study.encoder_qualities.push_back(built.as<EncoderDesign>()->plan().qualities.front());
  const auto known = std::make_shared<Memo<int, DesignSpec>>();
  const auto encoder_at = [options, to_fit, known](int quality) {
    DesignSpec other = options;
    other.quality = quality;
    return known->of(quality, [&] { return with_fitted_codes(other, to_fit); });
  };
  return {transform_of(design.name(), built.matrix()), Coding{0}, options, encoder_at, plan.engine};
}

std::optional<std::string> PictureCoder::note_on_size(const GreyImage& picture) const {
  const FrameSize size{picture.width, picture.height};
  const FrameSize frame = size.encodable(keeps_colour());
  if (!encoder || frame.pixels() == size.pixels()) {
    return std::nullopt;
  }
  return fmt::format("{}: its edges are repeated to {}, which is the size of its file",
                     picture.name, frame.text());
}

PictureCoder::Loaded PictureCoder::load(const std::shared_ptr<const GreyImage>& picture) const {
  if (!encoder) {
    const auto coder = std::make_shared<ImageCoder>(picture, transform);
    return {[coder](const Coding& coding) { return coder->code(coding); }, coder->no_jpeg(),
            coder->run().verdict.first_mismatch};
  }
  return {[this, picture, kept = energy_kept(*picture, transform)](const Coding& coding) {
    const DesignSpec options =
        coding.jpeg_quality == 0 ? encoder.value() : encoder_at(coding.jpeg_quality);
    CodedImage coded = through_hardware(options, picture, engine);
    coded.quality.energy_kept = kept;
    return coded;
  }};
}

}  // namespace dctsim
