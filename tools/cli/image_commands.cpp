#include <nlohmann/json.hpp>

#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/cli/shared_options.h"
#include "tools/pictures/image_reader.h"
#include "tools/report/image_report.h"
#include "tools/report/paper_report.h"

namespace dctsim::cli {
namespace {

/// What `image` and `paper` have in common.
ImagePlan read_image_plan(const Arguments& arguments) {
  std::vector<std::string> places = arguments.texts("images");
  places.insert(places.end(), arguments.operands().begin(), arguments.operands().end());
  ImagePlan plan;
  plan.paths = list_images(places, arguments.has("raw"));
  plan.reading = read_image_reading(arguments);
  plan.engine = read_engine(arguments, EngineKind::kFast);
  plan.jobs = read_jobs(arguments);
  plan.progress = Progress::Show::kOnTerminal;
  return plan;
}

void run_image(const Arguments& arguments, Outcome& outcome) {
  // Images always go through the 2-D core.
  arguments.integer("dims", 2, 2);
  ImagePlan plan = read_image_plan(arguments);
  plan.designs =
      read_design_list(arguments, read_design_settings(arguments), outcome, floating_point_names());
  if (plan.designs.empty()) {
    plan.designs.push_back(read_design_settings(arguments));
  }
  arguments.exclude("retain", "jpeg");
  plan.coding = read_coding(arguments);
  if (arguments.has("fit-to") && plan.designs.front().huffman != HuffmanKind::kFitted) {
    fail("--fit-to needs --huffman fitted");
  }
  plan.fit_paths = list_images(arguments.texts("fit-to"), arguments.has("raw"));
  plan.has_curves = arguments.has("curve");
  plan.out_folder = arguments.text("out");
  plan.jpeg_folder = arguments.text("jpeg");
  const ImageStudy study = api::image(plan, outcome);
  if (!plan.jpeg_folder.empty() && !arguments.has("decoder") &&
      plan.coding.decoder == Decoder::kMatched) {
    outcome.note("a viewer shows these files with another PSNR, which --decoder standard gives");
  }
  if (!study.curves.empty()) {
    outcome.note(plan.out_folder.empty()
                     ? "--out DIR also plots the curves, in DIR/curves.html"
                     : "the curves are plotted in " + printable(plan.curves_file("html")) +
                           ", and in curves.tex and curves.csv beside it");
  }
  outcome.report = arguments.has("json") ? json_text(image_json(study)) : image_text(study);
}

void run_paper(const Arguments& arguments, Outcome& outcome) {
  const PaperStudy study = api::paper(read_image_plan(arguments), outcome);
  outcome.report = arguments.has("json") ? json_text(paper_json(study)) : paper_text(study);
}

}  // namespace

Command image_command() {
  const Option names = {
      "design", "NAMES",
      "Names from 'dctsim list', with commas between, or all, for those of 8 points. Also dct and "
      "sdct-as-paper, in floating point. Default: pruned-lodct"};
  OptionGroup designs = design_group("image", own_design_lists());
  designs.options.insert(designs.options.begin(), names);
  designs.options.push_back({"dims", "2", "Images always go through the 2-D core"});
  const Option images = {
      "images", "PATH",
      "An image or a folder, as an operand names them. Default: a generated picture", true};
  OptionGroup coding{
      "Coding", shared({"bit-depth", "raw", "quality", "rate", "decoder", "engine"}, {images})};
  coding.options.insert(
      coding.options.end(),
      {{"retain", "R", "Instead of quantising: keep the first R coefficients in zigzag order"},
       {"fit-to", "PATH", "Fit the codes of --huffman fitted to other pictures than these", true},
       {"curve", "",
        "Also sweep the quality, and give the Bjontegaard differences from dct; with --retain, "
        "sweep 1 to R. --out gets the plots"},
       {"jpeg", "DIR", "Write each result as a baseline JPEG file"},
       {"out", "DIR", "Write the reconstructions, and a side-by-side picture"}});
  return {"image",
          "JPEG-like coding of images through the simulated 2-D hardware",
          "[FILE|DIR...]",
          {designs, coding, general_group()},
          {"--design dct,pruned-lodct,pruned-mrdct --out pictures",
           "photos/ --matrix mine.csv --rate 0.5 --decoder standard --jpeg files",
           "photos/ --design all --curve --out plots"},
          run_image,
          "images design matrix keep rate curve out"};
}

Command paper_command() {
  const Option images = {"images", "DIR", "The fifty USC-SIPI images, which Table II needs"};
  return {"paper",
          "The paper's tables, recomputed beside the printed values",
          "",
          {{"Images", shared({"bit-depth", "engine"}, {images})}, general_group()},
          {"--images usc-sipi/"},
          run_paper};
}

}  // namespace dctsim::cli
