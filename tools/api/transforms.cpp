#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "models/graph/graph_file.h"
#include "models/support/output_file.h"
#include "models/support/parallel.h"
#include "tools/api/api.h"
#include "tools/pictures/image_reader.h"
#include "tools/report/curve_files.h"
#include "tools/report/image_report.h"

namespace dctsim::api {
namespace {

void pass_on_messages(const ImageStudy& study, Messages& messages) {
  std::for_each(study.notes.begin(), study.notes.end(), messages.note);
  messages.warn(study.warnings);
  messages.failures.insert(messages.failures.end(), study.mismatches.begin(),
                           study.mismatches.end());
  messages.errors.insert(messages.errors.end(), study.errors.begin(), study.errors.end());
}

std::string find_path(const std::string& folder, int budget) {
  return std::filesystem::path(folder) / fmt::format("found{}.graph", budget);
}

/// If the file cannot be written after all, the error carries the graph, so that it is not lost.
void keep_find(const Discovery& discovery, const Coding& coding, const std::string& path,
               Messages& messages) {
  const std::string origin = fmt::format("Found by dctsim discover, {}, for the {} decoder.",
                                         coding.describe(), decoder_name(coding.decoder));
  const std::string text =
      graph_text(discovery.found.algorithm.graph, {origin, discovery_summary(discovery)});
  try {
    write_file(path, text);
  } catch (const Error& error) {
    messages.errors.push_back(fmt::format("{}. It would have held:\n{}", error.what(), text));
  }
}

}  // namespace

Images load_images(const std::vector<std::string>& paths, const ImageReading& reading, int jobs,
                   Messages& messages, bool keeps_colour) {
  const std::vector<PictureSource> sources = pictures_in(paths, reading);
  Images images(sources.size());
  for_each_index(size_of(sources), jobs, [&](int index) {
    images[index] = std::make_shared<GreyImage>(sources[index].read());
  });
  std::vector<std::string> coloured;
  for (const auto& image : images) {
    if (image->had_colour && !keeps_colour) {
      coloured.push_back(image->name);
    }
    std::for_each(image->notes.begin(), image->notes.end(), messages.note);
    messages.warn(image->warnings);
  }
  const std::vector<std::string> notes = colour_notes(coloured);
  std::for_each(notes.begin(), notes.end(), messages.note);
  return images;
}

std::vector<Listing> list(const ListRequest& request) {
  const std::vector<Listable> all(catalogue().begin(), catalogue().end());
  return list_transforms(request.transforms.empty() ? all : request.transforms, request.keep,
                         request.jobs);
}

ImageStudy image(const ImagePlan& request, Messages& messages) {
  ImageStudy study = study_images(request);
  pass_on_messages(study, messages);
  if (!study.curves.empty() && !request.out_folder.empty()) {
    write_file(request.curves_file("html"), curves_html(study));
    write_file(request.curves_file("csv"), curves_csv(study));
    write_file(request.curves_file("tex"), curves_tikz(study));
  }
  return study;
}

PaperStudy paper(const ImagePlan& request, Messages& messages) {
  PaperStudy study = study_paper(request);
  pass_on_messages(study.images, messages);
  return study;
}

DiscoveryReport discover(const DiscoverRequest& request, Messages& messages) {
  const DiscoveryPlan& plan = request.plan;
  const std::string& folder = request.folder;
  const ImageSplit images(request.images);
  if (!folder.empty()) {
    make_folder(folder);
    for (const int budget : plan.budgets) {
      require_writable(find_path(folder, budget));
    }
  }
  DiscoveryReport report{plan.coding, images.description};
  dctsim::discover(plan, images, [&](const Discovery& discovery) {
    report.discoveries.push_back(discovery);
    if (!folder.empty()) {
      report.graph_files.push_back(find_path(folder, discovery.budget));
      keep_find(discovery, plan.coding, report.graph_files.back(), messages);
    }
    messages.announce("Found " + discovery_summary(discovery));
  });
  return report;
}

}  // namespace dctsim::api
