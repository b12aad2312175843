#include "tools/study/image_study.h"

#include <filesystem>
#include <map>

#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/output_file.h"
#include "models/support/parallel.h"
#include "models/support/text.h"
#include "tools/codec/comparison.h"
#include "tools/codec/encoder_model.h"
#include "tools/pictures/image_reader.h"
#include "tools/pictures/image_writer.h"
#include "tools/study/picture_coder.h"

namespace dctsim {
namespace {

namespace fs = std::filesystem;

/// An encoder has one table for all pictures, so only their mean can meet a rate.
void judge_encoder_rates(ImageStudy& study) {
  for (int design = 0; study.coding.rate && design < size_of(study.encoder_qualities); ++design) {
    std::vector<Quality> qualities = study.qualities(design);
    judge_mean_rate(qualities, *study.coding.rate);
    for (int image = 0; image < size_of(qualities); ++image) {
      study.images[image].qualities[design] = qualities[image];
    }
    if (const Quality mean = study.mean(design); mean.over_rate + mean.under_rate > 0) {
      study.warnings.push_back(fmt::format(
          "{} has no table that gives a mean of {} bits per pixel; the nearest gives {:.3f}",
          study.designs[design], *study.coding.rate, mean.bits_per_pixel.value_or(0)));
    }
  }
}

std::vector<Coding> codings_along_curve(const Coding& coding) {
  std::vector<Coding> codings;
  for (int count = 1; count <= coding.retain.value_or(0); ++count) {
    codings.push_back({0, std::nullopt, count, coding.decoder});
  }
  if (!coding.retain) {
    for (const int quality : {5, 10, 15, 20, 30, 40, 50, 60, 70, 80, 90, 95}) {
      codings.push_back({quality, std::nullopt, std::nullopt, coding.decoder});
    }
  }
  return codings;
}

/// One image's work, and what came of it.
struct Job : PictureSource {
  /// A picture for each design, and then the comparison; or none.
  std::vector<std::string> pictures;
  /// For each design, or none.
  std::vector<std::string> jpegs;
  /// A study of this image alone.
  ImageStudy found;
  bool had_colour = false;
};

std::vector<Job> plan_jobs(const ImagePlan& plan, const std::vector<std::string>& designs) {
  std::vector<Job> jobs;
  std::vector<std::string> outputs;
  UniqueNames stems;
  for (const PictureSource& source : pictures_of(plan)) {
    Job& job = jobs.emplace_back(Job{source});
    const std::string stem = stems.take(fs::path(job.path).stem());
    const auto add = [&](auto& files, const std::string& folder, const std::string& ending) {
      if (!folder.empty()) {
        files.push_back(
            outputs.emplace_back(fs::path(folder) / fmt::format("{}.{}", stem, ending)));
      }
    };
    for (const std::string& design : designs) {
      add(job.pictures, plan.out_folder, design + ".png");
      add(job.jpegs, plan.jpeg_folder, design + ".jpg");
    }
    add(job.pictures, plan.out_folder, "comparison.png");
  }
  if (plan.has_curves && !plan.out_folder.empty()) {
    for (const char* ending : {"html", "csv", "tex"}) {
      outputs.push_back(plan.curves_file(ending));
    }
  }
  require_distinct(outputs, plan.paths);
  for (const std::string& folder : {plan.out_folder, plan.jpeg_folder}) {
    if (!folder.empty()) {
      make_folder(folder);
    }
  }
  std::for_each(outputs.begin(), outputs.end(), require_writable);
  return jobs;
}

void remark_on(const PictureCoder::Loaded& coder, const CodedImage& coded,
               const std::string& design, const std::string& image, ImageStudy& found) {
  const std::string subject = fmt::format("{} on {}", design, image);
  if (const auto& mismatch = coder.mismatch) {
    found.mismatches.push_back(fmt::format("{}: mismatch at {}", subject, mismatch->describe()));
  }
  if (coded.quality.rate_is_estimate) {
    found.notes.push_back(fmt::format("{}: {}, so its rate is an estimate", design, coder.no_jpeg));
  }
  if (coded.cut_blocks > 0) {
    found.warnings.push_back(fmt::format("{}: {} lost coefficients to --max-bytes", subject,
                                         counted(coded.cut_blocks, "block")));
  }
  if (coded.clipped_levels > 0) {
    found.warnings.push_back(fmt::format("{}: clipped {} that baseline JPEG cannot hold", subject,
                                         counted(coded.clipped_levels, "level")));
  }
  if (coded.quality.over_rate + coded.quality.under_rate > 0) {
    found.warnings.push_back(fmt::format("{} cannot reach {} bits per pixel; the nearest is {:.3f}",
                                         subject, found.coding.rate.value_or(0),
                                         coded.quality.bits_per_pixel.value_or(0)));
  }
}

ImageStudy::Curve curve_of(const PictureCoder::Loaded& coder, const std::vector<Coding>& codings) {
  ImageStudy::Curve curve;
  for (const Coding& coding : codings) {
    curve.push_back(coder.code(coding).quality);
  }
  return curve;
}

void run_job(Job& job, const std::vector<PictureCoder>& coders, const ImagePlan& plan,
             Progress& progress) {
  const auto image = std::make_shared<GreyImage>(job.read());
  ImageStudy& found = job.found;
  found.notes = image->notes;
  job.had_colour = image->had_colour && !coders.front().keeps_colour();
  found.warnings = image->warnings;
  if (const auto note = coders.front().note_on_size(*image)) {
    found.notes.push_back(*note);
  }
  ImageStudy::Image result{image->name, job.path};
  std::vector<Contender> contenders;
  for (int design = 0; design < size_of(coders); ++design) {
    const PictureCoder::Loaded coder = coders[design].load(image);
    const CodedImage coded = coder.code(coders[design].planned);
    remark_on(coder, coded, coders[design].transform.name, image->name, found);
    result.qualities.push_back(coded.quality);
    result.jpeg_files.push_back(job.jpegs.empty() || coded.jpeg.empty() ? "" : job.jpegs[design]);
    if (!result.jpeg_files.back().empty()) {
      write_file(result.jpeg_files.back(), coded.jpeg);
    }
    if (!job.pictures.empty()) {
      contenders.push_back({rounded(*image, coded.reconstruction), coded.quality});
      contenders.back().picture.name = coders[design].transform.name;
    }
    found.curves.push_back(curve_of(coder, found.curve_codings));
    progress.advance();
  }
  if (plan.has_curves) {
    const PictureCoder dct{floating_point_transform("dct")};
    found.curves.push_back(curve_of(dct.load(image), found.curve_codings));
  }
  found.images = {std::move(result)};
  for (int design = 0; design < size_of(contenders); ++design) {
    write_png(job.pictures[design], contenders[design].picture);
  }
  if (!contenders.empty()) {
    write_comparison(job.pictures.back(), *image, contenders, plan.coding.decoder);
  }
}

std::vector<ImageStudy::Curve> mean_curves(const std::vector<Job>& jobs, const ImageStudy& study) {
  std::vector<ImageStudy::Curve> curves(study.designs.size() + 1);
  for (int design = 0; design < size_of(curves); ++design) {
    for (int point = 0; point < size_of(study.curve_codings); ++point) {
      std::vector<Quality> qualities;
      for (const Job& job : jobs) {
        if (!job.found.images.empty()) {
          qualities.push_back(job.found.curves[design][point]);
        }
      }
      curves[design].push_back(mean_of(qualities));
    }
  }
  return curves;
}

template <typename Item>
void append(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

}  // namespace

std::string ImagePlan::curves_file(const std::string& ending) const {
  return fs::path(out_folder) / ("curves." + ending);
}

std::vector<Quality> ImageStudy::qualities(int design) const {
  return mapped(images, [&](const Image& image) { return image.qualities[design]; });
}

std::optional<std::string> ImageStudy::unequal_shares() const {
  std::map<int, std::vector<std::string>> names_by_size;
  for (int design = 0; design < size_of(designs); ++design) {
    names_by_size[block_sizes[design]].push_back(designs[design]);
  }
  if (!curve_codings.empty()) {
    names_by_size.try_emplace(8, std::vector<std::string>{"the DCT's curve"});
  }
  if (!coding.retain || names_by_size.size() < 2) {
    return std::nullopt;
  }
  std::vector<std::string> shares;
  shares.reserve(names_by_size.size());
  for (const auto& [size, names] : names_by_size) {
    shares.push_back(fmt::format("{} of {} for {}", std::min(*coding.retain, size * size),
                                 size * size, joined(names)));
  }
  return "The blocks differ in size, so this is no fair comparison: --retain keeps " +
         joined(shares, "; ");
}

Bjontegaard ImageStudy::differences(int design) const {
  const bool is_estimate = curves[design].front().rate_is_estimate;
  const auto points_of = [&](const Curve& curve) {
    std::vector<RatePoint> points;
    for (const Quality& point : curve) {
      const auto& bits = is_estimate ? point.estimated_bits_per_pixel : point.bits_per_pixel;
      if (bits && point.psnr_db) {
        points.push_back({*bits, *point.psnr_db});
      }
    }
    return points;
  };
  return bjontegaard(points_of(curves[design]), points_of(curves.back()));
}

ImageStudy study_images(const ImagePlan& plan) {
  ImageStudy study;
  study.coding = plan.coding;
  if (plan.has_curves) {
    study.curve_codings = codings_along_curve(plan.coding);
  }
  std::vector<PictureCoder> coders;
  UniqueNames names;
  names.take("comparison");
  for (const DesignSpec& options : plan.designs) {
    ForwardTransform& transform = coders.emplace_back(coder_for(options, plan, study)).transform;
    study.designs.push_back(transform.name = names.take(transform.name));
    study.labels.push_back(transform.name +
                           (options.keep ? ", " + counted(*options.keep, "row") : ""));
    study.block_sizes.push_back(transform.left.columns);
    require_decodable(transform, plan.coding);
  }
  if (const auto warning = study.unequal_shares()) {
    study.warnings.push_back(*warning);
  }

  std::vector<Job> jobs = plan_jobs(plan, study.designs);
  Progress progress("codings", jobs.size() * coders.size(), plan.progress);
  // The SystemC kernel runs on one thread.
  for_each_index(size_of(jobs), plan.engine == EngineKind::kFast ? plan.jobs : 1, [&](int index) {
    Job& job = jobs[index];
    job.found.coding = study.coding;
    job.found.curve_codings = study.curve_codings;
    try {
      run_job(job, coders, plan, progress);
    } catch (const CheckFailed& failure) {
      job.found.mismatches = {failure.what()};
    } catch (const Error& error) {
      job.found.errors = {error.what()};
    }
  });
  std::vector<std::string> coloured;
  for (const Job& job : jobs) {
    if (job.had_colour) {
      coloured.push_back(job.path);
    }
    append(study.images, job.found.images);
    append(study.errors, job.found.errors);
    append(study.notes, job.found.notes);
    append(study.warnings, job.found.warnings);
    append(study.mismatches, job.found.mismatches);
  }
  append(study.notes, colour_notes(coloured));
  judge_encoder_rates(study);
  if (plan.has_curves && !study.images.empty()) {
    study.curves = mean_curves(jobs, study);
  }
  return study;
}

}  // namespace dctsim
