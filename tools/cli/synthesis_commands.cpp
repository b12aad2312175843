#include <nlohmann/json.hpp>

#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/output_file.h"
#include "tools/cli/shared_options.h"
#include "tools/report/synthesis_report.h"

namespace dctsim::cli {
namespace {

std::vector<Picoseconds> read_periods(const Arguments& arguments) {
  arguments.exclude("pixel-rate", "clock-ns");
  std::vector<Picoseconds> periods;
  for (const std::string& item : arguments.list("clock-ns")) {
    const Picoseconds period = std::llround(1000 * parse_number("clock-ns", item, 0.01, 1e6));
    if (index_in(periods, period) < size_of(periods)) {
      fail("--clock-ns has {} twice, to the nearest picosecond", in_ns(period));
    }
    periods.push_back(period);
  }
  return periods;
}

void run_synth(const Arguments& arguments, Outcome& outcome) {
  const api::SynthRequest request{read_design(arguments, outcome),
                                  read_workload(arguments, outcome),
                                  read_flow(arguments),
                                  !arguments.has("target"),
                                  read_pixel_rate(arguments),
                                  {arguments.text("out"), input_paths(arguments)},
                                  read_periods(arguments),
                                  read_waveform(arguments),
                                  read_jobs(arguments)};
  const auto [design, comparison] = api::synth(request, outcome);
  const Architecture& built = design.architecture();
  outcome.report = arguments.has("json") ? json_text(comparison_json(built, comparison))
                                         : comparison_text(built, comparison);
}

void run_calibrate(const Arguments& arguments, Outcome& outcome) {
  arguments.exclude("fpga", "liberty");
  arguments.exclude("fpga", "extend");
  const bool has_source =
      arguments.has("liberty") || arguments.has("fpga") || arguments.has("extend");
  if (!arguments.has("out") || !has_source) {
    fail("calibrate needs --{} FILE; see 'dctsim calibrate --help'",
         arguments.has("out") ? "liberty" : "out");
  }
  const std::string path = arguments.text("out");
  require_distinct({path}, input_paths(arguments));
  api::CalibrateRequest request{read_flow(arguments), arguments.text("fpga"), path,
                                arguments.text("name")};
  request.designs = arguments.integer("designs", 8, 1000).value_or(request.designs);
  request.fits_speed = arguments.choice("mapping", "area") == "speed";
  request.extended = arguments.text("extend");
  request.jobs = read_jobs(arguments);
  request.progress = Progress::Show::kAlways;
  const Calibration calibration = api::calibrate(request, outcome);
  outcome.report = arguments.has("json") ? json_text(calibration_json(calibration, path))
                                         : calibration_text(calibration, path);
}

}  // namespace

Command synth_command() {
  const Option vectors = {
      "vectors", "N",
      "Random vectors, or a sample of the image's. Default: 1000, or an encoder's first 64 lines"};
  const OptionGroup input{
      "Input",
      shared({"seed", "input", "radix", "images", "bit-depth", "raw", "pixel-rate"}, {vectors})};
  const OptionGroup library{"Flow",
                            library_options("Built-in targets look for theirs in the folder "
                                            "DCTSIM_CELLS_DIR. Instead: a Liberty library")};
  const Option periods = {
      "clock-ns", "T,T,...",
      "Run the gates at each period, and count the wrong results. A 2-D core codes whole --images. "
      "The slack is for the first period"};
  const Option waveform = {"vcd", "FILE",
                           "Write the gates' own waveform, with glitches, at the first --clock-ns "
                           "or else at the measured critical path"};
  return {"synth",
          "Run the reference flow on a design, and show it beside the estimate",
          "",
          {design_group("synth"),
           {"Streams and encoders", shared({"axi-stream", "rate", "tile"})},
           input,
           library,
           {"The gates with their delays", shared({"vcd-cycles"}, {periods, waveform})},
           {"Output",
            {{"out", "DIR",
              "Keep the mapped netlist, the tools' scripts and their reports, and the pictures and "
              "the plot of --clock-ns"}}},
           general_group()},
          {"--design pruned-mrdct --target osu018 --images photo.png", "--dims 2 --target ice40",
           "--liberty cells.lib.gz",
           "--target osu018 --dims 2 --images photo.png --clock-ns 2.6,2.2,1.8 --out fast"},
          run_synth,
          "design matrix stages target mapping adder images clock-ns out"};
}

Command calibrate_command() {
  const OptionGroup library{"Library", library_options("The Liberty library")};
  const OptionGroup files{
      "Target",
      {{"out", "FILE", "The target file to write, for --target"},
       {"name", "NAME", "The target's name in reports. Default: that of the file"},
       {"designs", "N",
        "The designs of the first fit; somewhat more refine and judge it. Default: 96"},
       {"mapping", "area|speed",
        "With speed, the target gets that mapping too, in over twice the time. Default: area"},
       {"extend", "TARGET",
        "Keep this target's figures, and fit only what it lacks: the choices of --adder, and a "
        "speed mapping for today's flow"},
       {"fpga", "ice40|ice40-up5k|virtex5",
        "Instead of --liberty: fit this built-in FPGA again, to your own tools"}}};
  return {"calibrate",
          "Make a target file from a Liberty library, in some minutes of Yosys and OpenSTA",
          "",
          {library, files, general_group()},
          {"--liberty osu035_stdcells.lib --out osu035.json",
           "--liberty gates.lib.gz --liberty flops.lib.gz --dont-use '*_X16' --out mine.json",
           "--extend old.json --out new.json"},
          run_calibrate,
          "liberty out mapping"};
}

}  // namespace dctsim::cli
