#include "tools/study/paper_study.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "models/support/json.h"
#include "models/support/resources.h"
#include "tools/codec/chen_dct.h"
#include "tools/study/listing.h"

namespace dctsim {
namespace {

DesignSpec options_for(const std::string& design) {
  DesignSpec options;
  options.design = design;
  return options;
}

PaperStudy::Counts operations(const OperationCount& count, int passes) {
  return {count.multiplications * passes, count.additions * passes, count.shifts * passes};
}

PaperStudy::OperationsRow operations_row(const Json& printed,
                                         const std::vector<Listing>& listings) {
  PaperStudy::OperationsRow row{
      {printed["design"], {printed["operations_1d"], printed["operations_2d"]}}};
  OperationCount count = chen_operations();
  int passes = 16;
  for (const Listing& listing : listings) {
    if (listing.name == row.design) {
      count = listing.operations;
      passes = static_cast<int>(listing.matrix.front().size() + listing.matrix.size());
      row.fewest_additions = listing.fewest.value().adders;
    }
  }
  row.computed = {operations(count, 1), operations(count, passes)};
  return row;
}

std::vector<PaperStudy::OperationsRow> operations_rows(const Json& paper, int jobs) {
  std::vector<Listable> transforms;
  for (const Json& row : paper["designs"]) {
    if (row["design"] != "dct") {
      Transform transform = find_transform(row["design"].get<std::string>());
      transform.cached_fewest.reset();  // The paper's tables are computed afresh.
      transforms.emplace_back(transform);
    }
  }
  const std::vector<Listing> listings = list_transforms(transforms, std::nullopt, jobs);
  std::vector<PaperStudy::OperationsRow> rows;
  for (const Json& row : paper["designs"]) {
    rows.push_back(operations_row(row, listings));
  }
  return rows;
}

int index_of(const ImageStudy& study, const std::string& design) {
  return static_cast<int>(std::find(study.designs.begin(), study.designs.end(), design) -
                          study.designs.begin());
}

Quality printed_quality(const Json& row) {
  return {row["psnr_db"].get<double>(), row["ssim"].get<double>()};
}

std::optional<Quality> mean_quality(const ImageStudy& study, const std::string& design) {
  return study.images.empty() ? std::nullopt : std::optional(study.mean(index_of(study, design)));
}

std::vector<PaperStudy::QualityRow> quality_rows(const Json& paper, const ImageStudy& study) {
  std::vector<PaperStudy::QualityRow> rows;
  const auto add = [&](const std::string& design, const std::optional<Quality>& printed) {
    rows.push_back({{design, printed, mean_quality(study, design)}});
  };
  for (const Json& row : paper["designs"]) {
    if (row["design"] == "sdct") {
      add("sdct-as-paper", printed_quality(row));
      add("sdct", std::nullopt);
    } else {
      add(row["design"], printed_quality(row));
    }
  }
  return rows;
}

PaperStudy::EnergyRow energy_row(const std::string& design, double printed,
                                 const ImageStudy& study) {
  const std::optional<Quality> mean = mean_quality(study, design);
  return {design, printed, mean ? std::optional(mean->energy_kept) : std::nullopt};
}

PaperStudy::QualityRow single_image_row(const Json& printed, const ImageStudy& study) {
  PaperStudy::QualityRow row{{printed["design"], printed_quality(printed)}, printed["image"]};
  for (const ImageStudy::Image& image : study.images) {
    if (printed["file"] == image.name) {
      row.computed = image.qualities[index_of(study, row.design)];
    }
  }
  return row;
}

PaperStudy::HardwareRow hardware_row(const std::string& name, const Json& printed) {
  PaperStudy::HardwareRow row{
      name,
      {printed["slices"], printed["flip_flops"], printed["critical_path_ns"], printed["fmax_mhz"],
       printed["dynamic_mw_per_mhz"], printed["static_mw"]}};
  for (const int width : {8, 16, 32}) {
    DesignSpec options = options_for(name);
    options.width = width;
    SimulationPlan plan;
    plan.engine = EngineKind::kFast;
    const Estimate estimate = simulate(build_design(options), plan).estimate;
    row.computed[width] = {static_cast<int>(std::lround(estimate.total.area.at("slices"))),
                           static_cast<int>(std::lround(estimate.total.area.at("flip_flops"))),
                           in_ns(estimate.critical_path.delay()),
                           estimate.fmax_mhz(),
                           estimate.total.dynamic_mw_per_mhz,
                           estimate.static_mw};
  }
  return row;
}

ImageStudy code_images(const Json& paper, ImagePlan plan) {
  plan.coding = {};
  plan.designs = {options_for("sdct-as-paper")};
  for (const Json& row : paper["designs"]) {
    plan.designs.push_back(options_for(row["design"]));
  }
  ImageStudy study = study_images(plan);
  const Json& fifty = paper["images"];
  const auto is_one_of_them = [&](const ImageStudy::Image& image) {
    return std::find(fifty.begin(), fifty.end(), image.name) != fifty.end();
  };
  const std::size_t known = std::count_if(study.images.begin(), study.images.end(), is_one_of_them);
  if (known != fifty.size() || known != study.images.size()) {
    study.warnings.push_back(
        fmt::format("the folder has {} of the {} images that reproduce Table II, and {} others, so "
                    "the means will differ",
                    known, fifty.size(), study.images.size() - known));
  }
  return study;
}

}  // namespace

PaperStudy study_paper(const ImagePlan& plan) {
  const Json paper = parse_json(resource("paper.json"), "paper.json");
  PaperStudy study;
  if (!plan.paths.empty()) {
    study.images = code_images(paper, plan);
  }
  study.table1 = operations_rows(paper, plan.jobs);
  study.table2 = quality_rows(paper, study.images);
  for (const auto& entry : paper["energy_kept"].items()) {
    study.energy_kept.push_back(energy_row(entry.key(), entry.value(), study.images));
  }
  for (const Json& row : paper["single_images"]) {
    study.single_images.push_back(single_image_row(row, study.images));
  }
  for (const auto& entry : paper["hardware"].items()) {
    study.table3.push_back(hardware_row(entry.key(), entry.value()));
  }
  paper["notes"].get_to(study.notes);
  return study;
}

}  // namespace dctsim
