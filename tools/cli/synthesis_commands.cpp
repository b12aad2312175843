#include <filesystem>
#include <nlohmann/json.hpp>

#include "models/support/fail.h"
#include "models/support/output_file.h"
#include "models/support/text.h"
#include "tools/cli/flow_options.h"
#include "tools/cli/shared_options.h"
#include "tools/report/synthesis_report.h"

namespace dctsim::cli {
namespace {

namespace fs = std::filesystem;

/// Gate-level simulation is slow, so it gets fewer vectors than `sim`.
constexpr std::uint64_t kGateLevelVectors = 1000;

/// The built-in target that was fitted to this very library, or else any of CMOS.
std::string target_for(const liberty::Library& library) {
  for (const std::string& name : built_in_targets()) {
    if (load_target(name).library.fingerprint == library.fingerprint) {
      return name;
    }
  }
  return "osu018";
}

void run_synth(const Arguments& arguments, Outcome& outcome) {
  Workload workload = read_workload(arguments, outcome);
  std::optional<liberty::Library> library = given_library(arguments, outcome);
  const Design design = read_design(arguments, outcome, library ? target_for(*library) : "");
  const Architecture& built = design.architecture();
  if (workload.file.path.empty() && !workload.vectors) {
    const std::uint64_t block = built.inputs();
    workload.vectors = block * ceil_div(kGateLevelVectors, block);
  }
  const Comparison comparison = compare_with_flow(
      design, workload, *flow_for(built.target, std::move(library), arguments, outcome),
      arguments.text("cache"), outcome.announce);
  judge(built, comparison.simulation, outcome);
  outcome.report = arguments.has("json") ? json_text(comparison_json(built, comparison))
                                         : comparison_text(built, comparison);
}

/// A target with nothing fitted yet, and the flow to fit it to.
std::pair<Target, std::unique_ptr<Flow>> blank_target(const Arguments& arguments,
                                                      Outcome& outcome) {
  if (arguments.has("fpga")) {
    return {load_target(arguments.choice("fpga", "")), ice40_flow()};
  }
  Target target;
  target.flow = "liberty";
  liberty::Library library = read_library(arguments.texts("liberty"), {}, arguments, outcome);
  target.description = fmt::format("the CMOS library {} at {} V", library.name, library.volts);
  target.library = {{}, arguments.texts("dont-use"), library.fingerprint};
  for (const std::string& file : arguments.texts("liberty")) {
    target.library.files.push_back(fs::absolute(file));
  }
  return {target, cmos_flow(std::move(library))};
}

void run_calibrate(const Arguments& arguments, Outcome& outcome) {
  arguments.exclude("fpga", "liberty");
  if (!arguments.has("out") || !(arguments.has("liberty") || arguments.has("fpga"))) {
    fail("calibrate needs --{} FILE; see 'dctsim calibrate --help'",
         arguments.has("out") ? "liberty" : "out");
  }
  const std::string path = arguments.text("out");
  require_distinct({path}, input_paths(arguments));
  OutputFile file(path);
  auto [target, flow] = blank_target(arguments, outcome);
  target.name = printable(arguments.text("name", fs::path(path).stem()));

  // Without --cache, measurements wait only until the run is whole, so that it can resume.
  const std::string unfinished =
      cache_folder() / ("calibrate-" + fingerprint(target.flow + target.library.fingerprint));
  CalibrationPlan plan;
  const int usual_designs = plan.designs;
  plan.designs = arguments.integer("designs", 8, 1000).value_or(usual_designs);
  if (plan.designs < usual_designs / 2) {
    outcome.warnings.push_back(
        fmt::format("a fit to only {} designs can err far more than its few held-out designs show",
                    plan.designs));
  }
  plan.cache_folder = arguments.text("cache", unfinished);
  plan.jobs = read_jobs(arguments);
  plan.progress = Progress::Show::kAlways;
  std::error_code ignored;
  if (!arguments.has("cache") && fs::exists(unfinished, ignored)) {
    outcome.announce("Resuming from " + printable(unfinished));
  }
  const Calibration calibration = calibrate(*flow, std::move(target), plan);
  file.write(target_text(calibration.target));
  file.commit();
  if (!arguments.has("cache")) {
    fs::remove_all(unfinished, ignored);
  }
  outcome.report = arguments.has("json") ? json_text(calibration_json(calibration, path))
                                         : calibration_text(calibration, path);
}

}  // namespace

Command synth_command() {
  const Option vectors = {"vectors", "N",
                          "Random vectors, or a sample of the image's. Default: 1000"};
  const OptionGroup input{"Input",
                          shared({"seed", "input", "radix", "image", "bit-depth"}, {vectors})};
  const OptionGroup library{"Flow",
                            library_options("Built-in targets look for theirs in the folder "
                                            "DCTSIM_CELLS_DIR. Instead: a Liberty library")};
  return {"synth",
          "Run the reference flow on a design, and show it beside the estimate",
          "",
          {design_group("synth"), input, library, general_group()},
          {"--design pruned-mrdct --target osu018 --image photo.png", "--dims 2 --target ice40",
           "--liberty cells.lib.gz"},
          run_synth};
}

Command calibrate_command() {
  const OptionGroup library{"Library", library_options("The Liberty library")};
  const OptionGroup files{
      "Target",
      {{"out", "FILE", "The target file to write, for --target"},
       {"name", "NAME", "The target's name in reports. Default: that of the file"},
       {"designs", "N",
        "The designs of the first fit; somewhat more refine and judge it. Default: 96"},
       {"fpga", "ice40", "Instead of --liberty: fit this built-in FPGA again, to your own tools"}}};
  return {"calibrate",
          "Make a target file from a Liberty library, in some minutes of Yosys and OpenSTA",
          "",
          {library, files, general_group()},
          {"--liberty osu035_stdcells.lib --out osu035.json",
           "--liberty gates.lib.gz --liberty flops.lib.gz --dont-use '*_X16' --out mine.json"},
          run_calibrate};
}

}  // namespace dctsim::cli
