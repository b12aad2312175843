#pragma once

#include <variant>

#include "tools/api/messages.h"
#include "tools/discover/discovery_report.h"
#include "tools/explore/sweep.h"
#include "tools/export/export.h"
#include "tools/study/hil_study.h"
#include "tools/study/listing.h"
#include "tools/study/paper_study.h"
#include "tools/synthesis/calibration.h"

/// One function for each command: a request in, and a result out. Each writes the files that its
/// request names, prints no report, and throws an Error for bad input.
namespace dctsim::api {

struct DesignRequest {
  DesignSpec options;
  /// The adder, if any, that swaps + and -, to show that the checks fail.
  std::string fault;
  /// For `sim` and `synth`: the core behind AXI4-Stream ports.
  bool has_axi_stream = false;
  /// For an encoder, instead of a quality: the mean bits per pixel of the workload's pictures.
  std::optional<double> rate;
};

/// Builds a design, and passes on its warnings. An encoder takes its frame, unless it has one, and
/// its rate from the pictures that it will run on.
Design build(const DesignRequest& request, Messages& messages, const Workload& workload = {});

/// Reads images for a request, and passes on their notes and warnings.
Images load_images(const std::vector<std::string>& paths, const ImageReading& reading, int jobs,
                   Messages& messages, bool keeps_colour = false);

struct ListRequest {
  /// With none, the whole catalogue.
  std::vector<Listable> transforms;
  std::optional<int> keep;
  int jobs = 1;
};

std::vector<Listing> list(const ListRequest& request);

struct SimRequest {
  DesignRequest design;
  SimulationPlan run;
  /// In place of `run.engine`: SystemC, or the fast engine if the run is long.
  bool chooses_engine = false;
  /// For the switching activity; empty for none.
  std::string saif_path;
};

struct SimResult {
  Design design;
  Simulation simulation;
};

SimResult sim(const SimRequest& request, Messages& messages);

/// Vectors in the caller's memory, and room there for every result.
struct ArrayRequest {
  /// Word after word. Each must fit the inputs, and in 2-D they must make whole blocks.
  const std::int64_t* words = nullptr;
  std::uint64_t vectors = 0;
  double* results = nullptr;
  EngineKind engine = EngineKind::kFast;
  Progress::Show progress = Progress::Show::kNever;
};

/// Runs a bare core, checks it, and writes the exact value of each output word.
void sim_array(const Design& design, const ArrayRequest& request, Messages& messages);

struct HilRequest {
  DesignRequest design;
  HilPlan plan;
};

struct HilResult : SimResult {
  bee3::LinkReport link;
};

HilResult hil(const HilRequest& request, Messages& messages);

struct ExportRequest {
  DesignRequest design;
  /// The run that the testbenches play.
  SimulationPlan run;
  /// An empty `module` is named after the design.
  ExportPlan files;
  /// Files that must not be overwritten.
  std::vector<std::string> input_paths;
};

struct ExportResult : Export {
  Design design;
  std::string module;
};

ExportResult export_core(const ExportRequest& request, Messages& messages);

/// The cell library of a reference flow, and where its measurements are kept.
struct FlowRequest {
  /// With none, the target's own.
  std::vector<std::string> liberty_files;
  /// Patterns of cells to leave out.
  std::vector<std::string> dont_use;
  std::string cache_folder;
  /// The user gave Verilog models of the cells, and is told that they are not needed.
  bool has_cell_models = false;
};

struct SynthRequest {
  DesignRequest design;
  /// Unless it is a file or has a count, about 1000 vectors.
  Workload workload;
  FlowRequest flow;
  /// With Liberty files: estimate for the built-in target that suits them, not for the design's.
  bool chooses_target = false;
  std::optional<double> pixel_rate;
  KeptFiles kept;
  /// In CMOS, the gates run at each. The first is the clock of the slack and of the waveform.
  std::vector<Picoseconds> periods;
  WaveformRequest waveform;
  int jobs = 1;
};

struct SynthResult {
  Design design;
  Comparison comparison;
};

SynthResult synth(const SynthRequest& request, Messages& messages);

struct CalibrateRequest {
  /// Without a cache folder, measurements are kept only until the run is complete.
  FlowRequest flow;
  /// Instead of Liberty files: the built-in FPGA target to fit again.
  std::string fpga;
  /// The target file to write, and the target's name, by default that of the file.
  std::string path;
  std::string name;
  int designs = CalibrationPlan().designs;
  /// Besides the area mapping.
  bool fits_speed = false;
  int jobs = 1;
  Progress::Show progress = Progress::Show::kNever;
  /// A target whose figures are kept, so that only what it lacks is fitted.
  std::string extended;
};

Calibration calibrate(const CalibrateRequest& request, Messages& messages);

ImageStudy image(const ImagePlan& request, Messages& messages);
PaperStudy paper(const ImagePlan& request, Messages& messages);

/// Sends the winner and its ties, or the ladder, through the reference flow.
struct ShortListRequest {
  FlowRequest flow;
  int jobs = 1;
  Progress::Show progress = Progress::Show::kNever;
  /// The whole front instead.
  bool takes_front = false;
};

struct ExploreRequest {
  /// A plan without images measures quality on the generated test picture. A result, such as one
  /// from merge_sweeps(), is ranked again by its `goal`.
  std::variant<SweepPlan, SweepResult> sweep;
  std::optional<ShortListRequest> synth;
  /// Empty for none.
  std::string csv_path;
  std::string html_path;
  /// Where the winner is exported.
  std::string out_folder;
  /// Files that the export must not overwrite.
  std::vector<std::string> input_paths;
};

SweepResult explore(ExploreRequest request, Messages& messages);

struct DiscoverRequest {
  DiscoveryPlan plan;
  Images images;
  /// Where each find is written as soon as it is made; empty for nowhere.
  std::string folder;
};

DiscoveryReport discover(const DiscoverRequest& request, Messages& messages);

}  // namespace dctsim::api
