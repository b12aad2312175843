#include "tools/report/image_report.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <set>

#include "tools/report/or_null.h"
#include "tools/report/page.h"
#include "tools/report/simulation_report.h"
#include "tools/report/text_table.h"

namespace dctsim {
namespace {

std::string rate_text(const Quality& quality) {
  if (!quality.bits_per_pixel) {
    return "-";
  }
  return fmt::format("{}{}{:.3f}", quality.over_rate + quality.under_rate > 0 ? "missed: " : "",
                     quality.rate_is_estimate ? "estimate: " : "", *quality.bits_per_pixel);
}

std::vector<std::string> row_of(const std::string& first, const std::string& design,
                                const Quality& quality) {
  return {first,
          design,
          quality.psnr_db ? fmt::format("{:.4f}", *quality.psnr_db) : "perfect",
          quality.ssim ? fmt::format("{:.4f}", *quality.ssim) : "-",
          fmt::format("{:.2f} %", 100 * quality.energy_kept),
          rate_text(quality)};
}

TextTable quality_table(const std::string& first) {
  return TextTable("llrrrr", 0,
                   {{first, "Design", "PSNR, dB", "SSIM", "Energy kept", "Bits/pixel"}});
}

std::string results_text(const ImageStudy& study) {
  TextTable table = quality_table("Image");
  bool has_gaps = false;
  std::set<bool> are_estimates;
  for (const ImageStudy::Image& image : study.images) {
    for (int design = 0; design < size_of(study.designs); ++design) {
      const Quality& quality = image.qualities[design];
      table.add(row_of(image.name, study.designs[design], quality));
      has_gaps = has_gaps || !quality.psnr_db || !quality.ssim;
      are_estimates.insert(quality.rate_is_estimate);
    }
  }
  if (study.images.size() > 1) {
    table.add({});
    for (int design = 0; design < size_of(study.designs); ++design) {
      table.add(row_of(fmt::format("Mean of {}", study.images.size()), study.designs[design],
                       study.mean(design)));
    }
  }
  std::string rates;
  for (const bool is_estimate : are_estimates) {
    rates += is_estimate ? " Where bits per pixel are an estimate, there is no JPEG file: they are "
                           "the entropy of the levels, with no headers."
                         : " Bits per pixel are the size of the JPEG file.";
  }
  const char* retained = " Energy kept is that of all the design's rows, retained or not.";
  const char* gaps =
      " In the means, a perfect copy counts as one with a single pixel off by 1, and an image "
      "under 11 x 11 has no SSIM.";
  return table.text() + "\n" +
         paragraph(fmt::format("Coded {}.{}{}", study.coding.describe(),
                               study.coding.retain ? retained : rates, has_gaps ? gaps : ""));
}

std::string curves_text(const ImageStudy& study) {
  TextTable table = quality_table(study.coding.retain ? "Retained" : "Quality");
  for (int design = 0; design < size_of(study.designs); ++design) {
    for (int point = 0; point < size_of(study.curve_codings); ++point) {
      const Coding& coding = study.curve_codings[point];
      table.add(row_of(std::to_string(coding.retain.value_or(coding.jpeg_quality)),
                       study.designs[design], study.curves[design][point]));
    }
    table.add({});
  }
  return "\n" + table.text();
}

std::string differences_text(const ImageStudy& study) {
  TextTable table("lrrrr", 0,
                  {{"Against dct", "BD-rate", "over dB", "BD-PSNR", "over bits/pixel"}});
  for (int design = 0; design < size_of(study.designs); ++design) {
    const Bjontegaard differences = study.differences(design);
    std::vector<std::string> row = {study.designs[design]};
    const auto add = [&](const CurveGap& gap, const char* unit) {
      row.push_back(gap.mean ? fmt::format("{:+.2f} {}", *gap.mean, unit) : "none");
      row.push_back(gap.mean ? fmt::format("{:.2f} to {:.2f}", gap.from, gap.to)
                             : "too little overlap");
    };
    add(differences.rate_percent, "%");
    add(differences.psnr_db, "dB");
    table.add(row);
  }
  return table.text() + "\n" +
         paragraph(
             "Each Bjontegaard difference holds only over its own range, which both mean curves "
             "cover. Where a curve flattens, BD-rate says nothing of the quality that it never "
             "reaches.");
}

Json curve_json(const ImageStudy& study, const ImageStudy::Curve& curve) {
  Json points = Json::array();
  for (int point = 0; point < size_of(curve); ++point) {
    points.push_back(coding_json(study.curve_codings[point]));
    points.back().update(quality_json(curve[point], study.curve_codings[point]));
  }
  return points;
}

Json mean_json(const ImageStudy& study, int design) {
  Json mean = {{"design", study.designs[design]},
               {"block_size", study.block_sizes[design]},
               {"images", study.images.size()}};
  mean.update(quality_json(study.mean(design), study.coding));
  if (!study.encoder_qualities.empty()) {
    mean["encoder_quality"] = study.encoder_qualities[design];
  }
  if (study.curves.empty()) {
    return mean;
  }
  const auto [rate, psnr] = study.differences(design);
  const auto range = [](const CurveGap& gap) { return gap.mean ? Json{gap.from, gap.to} : Json(); };
  mean.update({{"bd_rate_percent", or_null(rate.mean)},
               {"bd_rate_range_db", range(rate)},
               {"bd_psnr_db", or_null(psnr.mean)},
               {"bd_psnr_range_bits_per_pixel", range(psnr)},
               {"curve", curve_json(study, study.curves[design])}});
  return mean;
}

}  // namespace

std::string image_text(const ImageStudy& study) {
  if (study.images.empty()) {
    return "";
  }
  std::string text = results_text(study) +
                     paragraph(fmt::format("Decoder: {}.", describe(study.coding.decoder))) +
                     paragraph(fmt::format("SSIM: {}.", kSsimConvention));
  for (int design = 0; design < size_of(study.encoder_qualities); ++design) {
    const std::optional<double> chroma = study.mean(design).chroma_psnr_db;
    text += paragraph(fmt::format(
        "{} is a whole encoder, with the table of quality {} built in.{}", study.designs[design],
        study.encoder_qualities[design],
        chroma ? fmt::format(" PSNR is of luma; Cb and Cr have {:.2f} dB.", *chroma) : ""));
  }
  if (const auto caveat = study.unequal_shares()) {
    text += paragraph(*caveat + ".");
  }
  if (!study.curves.empty()) {
    text += curves_text(study) + (study.coding.retain ? "" : differences_text(study));
  }
  return text;
}

Json quality_json(const Quality& quality, const Coding& coding) {
  Json json = {{"psnr_db", or_null(quality.psnr_db)},
               {"ssim", or_null(quality.ssim)},
               {"energy_kept", quality.energy_kept},
               {"bits_per_pixel", or_null(quality.bits_per_pixel)},
               {"estimated_bits_per_pixel", or_null(quality.estimated_bits_per_pixel)},
               {"rate_is_estimate", quality.rate_is_estimate},
               {"decoder", decoder_name(coding.decoder)}};
  if (quality.chroma_psnr_db) {
    json["chroma_psnr_db"] = *quality.chroma_psnr_db;
  }
  if (coding.rate) {
    json.update({{"rate_met", quality.over_rate + quality.under_rate == 0},
                 {"images_over_rate", quality.over_rate},
                 {"images_under_rate", quality.under_rate}});
  }
  return json;
}

Json coding_json(const Coding& coding) {
  return {{"jpeg_quality", coding.rate || coding.retain ? Json() : Json(coding.jpeg_quality)},
          {"rate", or_null(coding.rate)},
          {"retain", or_null(coding.retain)},
          {"decoder", decoder_name(coding.decoder)}};
}

Json image_json(const ImageStudy& study) {
  Json results = Json::array();
  for (const ImageStudy::Image& image : study.images) {
    for (int design = 0; design < size_of(study.designs); ++design) {
      const std::string& file = image.jpeg_files[design];
      results.push_back(
          {{"image", image.name}, {"path", image.path}, {"design", study.designs[design]}});
      results.back().update(quality_json(image.qualities[design], study.coding));
      results.back()["jpeg_file"] = file.empty() ? Json() : Json(file);
    }
  }
  Json means = Json::array();
  for (int design = 0; design < size_of(study.designs) && !study.images.empty(); ++design) {
    means.push_back(mean_json(study, design));
  }
  Json document = new_document();
  document.update(coding_json(study.coding));
  document.update({{"ssim_convention", kSsimConvention},
                   {"results", results},
                   {"means", means},
                   {"errors", study.errors}});
  if (!study.curves.empty()) {
    document["dct_curve"] = curve_json(study, study.curves.back());
  }
  return document;
}

std::string curves_html(const ImageStudy& study) {
  const std::string designs =
      study.labels.size() <= 3 ? joined(study.labels) : counted(study.labels.size(), "design");
  const std::string images =
      study.images.size() == 1 ? study.images.front().name : counted(study.images.size(), "image");
  return page_html(fmt::format("Rate and distortion of {}, on {}", designs, images), "curves.html",
                   {"curves.js"}, json_text(image_json(study), -1));
}

}  // namespace dctsim
