#include "tools/cli/shared_options.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "models/design/step_tables.h"
#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/output_file.h"
#include "models/support/parallel.h"
#include "models/support/text.h"
#include "tlm/link/link_model.h"
#include "tools/pictures/image_reader.h"
#include "tools/readers/formats/open_table.h"

namespace dctsim::cli {
namespace {

std::vector<Option> input_definitions() {
  return {
      {"design", "NAME", "A design from 'dctsim list'. Default: pruned-lodct"},
      {"matrix", "FILE",
       "Your own matrix: a table, MATLAB, Python, C or LaTeX source, .npy or .mat. FILE:NAME picks "
       "a variable"},
      {"graph-file", "FILE",
       "Instead of --matrix: your own adders as they are drawn, with lines such as 'c = a - (b >> "
       "1)' and 'y0 = c'"},
      {"round-bits", "B", "Round the matrix to multiples of 2^-B, halves away from zero; 0 to 24"},
      {"vectors", "N",
       "Uniform random vectors, or with --images a sample of each. Default: 10000. An encoder "
       "stops after N runs of 8 pixels"},
      {"seed", "S", "Chooses the random vectors, the same on every machine. Default: 1"},
      {"input", "FILE",
       "Your own vectors, in any form that --matrix takes, or a memory or .coe file; - is standard "
       "input"},
      {"radix", "2|10|16",
       "Of the words of --input. Binary and hexadecimal are two's complement at --width"},
      {"images", "PATH",
       "An image, a folder of them, or the generated test-picture; give it again for more. A core "
       "takes the columns of each block in turn, grey level minus 128",
       true},
      {"bit-depth", "N",
       "The bits that a 16-bit image really uses, 1 to 16: white is 2^N - 1. Default: all"},
      {"raw", ImageReading::kRawFormats,
       "The images are a sensor's bytes with no header: whole frames of the size of --frame"},
  };
}

std::vector<Option> run_definitions() {
  return {
      {"quality-port", "N,N,...",
       "With --qualities: what the input 'quality' gets for each frame in turn. Default: each "
       "table's number, or 0 with --max-bytes"},
      {"blanking", "CYCLES:LINES",
       "With --camera: the sensor's idle cycles after each line, and idle lines after each frame. "
       "Default: the least that the design needs"},
      {"gaps", "VECTORS:IDLE", "After each VECTORS vectors, leave IDLE cycles empty"},
      {"axi-stream", "",
       "Put the core behind AXI4-Stream ports, with the FIFO that lets it be stalled"},
      {"stalls", "P",
       "With --axi-stream or --encoder: the share of cycles in which the receiver is not ready, "
       "from 0 to below 1. Default: 0"},
      {"tile", "", "Fill one frame of an encoder with bands of the images, whatever their sizes"},
      {"jpeg", "DIR", "Keep the files that an encoder gives"},
      {"output", "FILE",
       "Write the results: as a NumPy array if FILE ends in .npy, for $readmemh if in .hex, and "
       "else as CSV"},
      {"vcd", "FILE", "Write a waveform of every net, and a GTKWave layout beside it"},
      {"vcd-cycles", "FROM:TO", "Limit the waveform to these cycles, both included"},
      {"clock-ns", "T", "The clock period. Default: the shortest that the estimate allows"},
      {"pixel-rate", "M",
       "Millions of input samples in a second. The clock is the slowest that gives them, and the "
       "power is for that clock"},
      {"fault", "ADDER", "Plant a fault to see the checks fail: this adder swaps + and -"},
      {"engine", "systemc|fast",
       "RTL modules, or a fast engine on the same netlist. Default: fast"},
      {"quality", "Q", "Scales the JPEG table as libjpeg does, 1 to 100. Default: 50, unscaled"},
      {"rate", "BPP",
       "Instead of --quality: scale the table, for each image and design, to this many bits per "
       "pixel. An encoder gets one table, for the mean"},
      {"decoder", "matched|standard",
       "What reconstructs: the design's own pseudo-inverse, or any JPEG decoder. Default: matched"},
      {"jobs", "N", "Threads or worker processes; results never depend on it. Default: all cores"},
      {"trust", "", "End with all that is known of the estimates' errors, in place of one line"},
      {"json", "", "Print one JSON document instead of text"},
      {"config", "FILE", "Take options from lines of 'name = value'; the command line wins"},
      {"help", "", "Show this help"},
  };
}

const std::vector<Option>& definitions() {
  static const std::vector<Option> all = concatenated(input_definitions(), run_definitions());
  return all;
}

Gap read_gap(const Arguments& arguments) {
  constexpr std::uint64_t kLongest = 1'000'000;
  const auto [every, cycles] = arguments.pair("gaps").value_or(std::pair(1, 0));
  if (every < 1 || every > kLongest || cycles > kLongest) {
    fail("--gaps takes 1 to {0} vectors and 0 to {0} idle cycles", kLongest);
  }
  return {static_cast<int>(every), static_cast<int>(cycles)};
}

std::optional<Blanking> read_blanking(const Arguments& arguments) {
  constexpr std::uint64_t kLongest = 30'000;
  const auto given = arguments.pair("blanking");
  if (!given) {
    return std::nullopt;
  }
  if (given->first < 1 || std::max(given->first, given->second) > kLongest) {
    fail("--blanking takes 1 to {0} cycles and 0 to {0} lines", kLongest);
  }
  return Blanking{static_cast<int>(given->first), static_cast<int>(given->second)};
}

}  // namespace

std::vector<Option> shared(const std::vector<std::string>& names, std::vector<Option> own) {
  for (const std::string& name : names) {
    const auto found = std::find_if(definitions().begin(), definitions().end(),
                                    [&](const Option& option) { return option.name == name; });
    own.push_back(definitions().at(found - definitions().begin()));
  }
  return own;
}

OptionGroup general_group(std::vector<Option> own) {
  return {"General", shared({"json", "jobs", "config", "help"}, std::move(own))};
}

Workload read_vectors(const Arguments& arguments, const Outcome& outcome) {
  constexpr std::uint64_t kMostVectors = 10'000'000'000'000;
  arguments.exclude("input", "vectors");
  Workload workload;
  workload.file = {arguments.text("input"), std::nullopt, outcome.note};
  if (arguments.has("radix")) {
    if (!arguments.has("input")) {
      fail("--radix needs --input");
    }
    workload.file.radix = std::stoi(arguments.choice("radix", ""));
  }
  workload.vectors = arguments.count("vectors", 1, kMostVectors);
  workload.seed = arguments.count("seed", 0, std::numeric_limits<std::uint64_t>::max()).value_or(1);
  return workload;
}

ImageReading read_image_reading(const Arguments& arguments) {
  for (const char* option : {"bit-depth", "raw"}) {
    if (arguments.has(option) && !arguments.has("images") && arguments.operands().empty()) {
      fail("--{} needs an image file to apply to", option);
    }
  }
  ImageReading reading{arguments.integer("bit-depth", 1, 16), wants_encoder(arguments)};
  if (arguments.has("raw")) {
    reading.raw = arguments.choice("raw", "");
    DesignSpec sized;
    option_named("frame").set(sized, arguments.text("frame"));
    if (!sized.frame) {
      fail("--raw needs --frame, since a raw file does not state its size");
    }
    reading.raw_frame = *sized.frame;
  }
  return reading;
}

std::vector<std::string> given_images(const Arguments& arguments) {
  return list_images(arguments.texts("images"), arguments.has("raw"));
}

std::vector<std::string> chosen_images(const Arguments& arguments) {
  return arguments.has("images") ? given_images(arguments) : list_images({kTestPictureName});
}

Shard read_shard(const Arguments& arguments) {
  const auto [index, count] = arguments.pair("shard", '/').value_or(std::pair(1, 1));
  if (index < 1 || index > count || count > Shard::kMost) {
    fail("--shard I/N needs 1 <= I <= N <= {}, not {}", Shard::kMost,
         excerpt(arguments.text("shard")));
  }
  return {static_cast<int>(index), static_cast<int>(count)};
}

Workload read_workload(const Arguments& arguments, Outcome& outcome) {
  arguments.exclude("input", "images");
  Workload workload = read_vectors(arguments, outcome);
  workload.tiles = arguments.has("tile");
  workload.images = read_images(given_images(arguments), arguments, outcome);
  return workload;
}

WaveformRequest read_waveform(const Arguments& arguments) {
  WaveformRequest request{arguments.text("vcd")};
  request.has_delays = arguments.has("delays");
  if (request.has_delays && !request.is_wanted()) {
    fail("--delays needs --vcd, since only a waveform shows them");
  }
  if (const auto window = arguments.pair("vcd-cycles")) {
    if (!request.is_wanted()) {
      fail("--vcd-cycles needs --vcd");
    }
    if (window->first > window->second) {
      fail("--vcd-cycles {} ends before it starts", arguments.text("vcd-cycles"));
    }
    std::tie(request.first_cycle, request.last_cycle) = *window;
  }
  return request;
}

SimulationPlan read_plan(const Arguments& arguments, Outcome& outcome) {
  SimulationPlan plan;
  plan.workload = read_workload(arguments, outcome);
  plan.gap = read_gap(arguments);
  plan.blanking = read_blanking(arguments);
  for (const std::string& value : arguments.list("quality-port")) {
    plan.quality_port.push_back(static_cast<int>(parse_count("quality-port", value, 0, 3)));
  }
  plan.stalls = arguments.number("stalls", 0, 1).value_or(0);
  if (const auto clock_ns = arguments.number("clock-ns", 0.01, 1e6)) {
    plan.clock_period = std::llround(1000 * *clock_ns);
  }
  plan.pixel_rate = read_pixel_rate(arguments);
  plan.output_path = arguments.text("output");
  plan.jpeg_folder = arguments.text("jpeg");
  plan.input_paths = input_paths(arguments);
  plan.waveform = read_waveform(arguments);
  plan.jobs = read_jobs(arguments);
  plan.progress = Progress::Show::kOnTerminal;
  require_distinct({plan.output_path, plan.waveform.vcd_path, plan.waveform.gtkw_path()},
                   plan.input_paths);
  return plan;
}

std::optional<double> read_pixel_rate(const Arguments& arguments) {
  return arguments.number("pixel-rate", 0.001, 1e7);
}

EngineKind read_engine(const Arguments& arguments, EngineKind otherwise) {
  return arguments.choice("engine", engine_name(otherwise)) == "fast" ? EngineKind::kFast
                                                                      : EngineKind::kSystemC;
}

int read_jobs(const Arguments& arguments) {
  return arguments.integer("jobs", 1, 1024).value_or(available_cores());
}

std::vector<std::string> input_paths(const Arguments& arguments) {
  std::vector<std::string> paths;
  const auto add = [&](const std::vector<std::string>& more) {
    paths.insert(paths.end(), more.begin(), more.end());
  };
  for (const char* option : {"config", "graph-file", "merge", "liberty", "cells"}) {
    add(arguments.texts(option));
  }
  add(arguments.operands());
  add(arguments.texts("matrix"));
  add(arguments.texts("input"));
  add(given_images(arguments));
  for (std::string& path : paths) {
    path = TablePath(path).file;
  }
  add(arguments.other_inputs());
  add(filtered(concatenated(arguments.list("steps"), arguments.texts("steps")), is_steps_file));
  const std::string link = arguments.text("link");
  paths.push_back(match_name(link, bee3::built_in_links()) ? "" : link);
  for (const char* option : {"target", "extend"}) {
    for (const std::string& target : arguments.list(option)) {
      paths.push_back(match_name(target, built_in_targets()) ? "" : target);
    }
  }
  return paths;
}

std::vector<Option> library_options(const char* help) {
  return {{"liberty", "FILE",
           fmt::format("{}, which may be gzipped; give it once for each file", help), true},
          {"dont-use", "GLOB",
           "Leave out these cells too, besides *lpflow* and *probe*; give it again for more", true},
          {"cells", "FILE", "Ignored: the cells' Verilog models are not needed"},
          {"cache", "DIR", "Keep each measurement here, and use it again in a later run"}};
}

api::FlowRequest read_flow(const Arguments& arguments) {
  return {arguments.texts("liberty"), arguments.texts("dont-use"), arguments.text("cache"),
          arguments.has("cells")};
}

}  // namespace dctsim::cli
