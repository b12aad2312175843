#include "tools/synthesis/reference_flow.h"

#include <filesystem>

#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/json_reader.h"
#include "models/support/output_file.h"
#include "models/support/text.h"
#include "tools/export/export.h"
#include "tools/synthesis/flow_steps.h"

namespace dctsim {
namespace {

constexpr std::size_t kLargestFileMib = 1024;
constexpr const char* kCacheFormat = "dctsim-measurement";

/// Named after all that the tools read, so that a stale entry is never found.
std::string cache_path(const Flow& flow, const ScratchFolder& folder) {
  std::string inputs = read_file(folder.path("core.v"), kLargestFileMib);
  if (flow.cmos) {
    inputs += read_file(folder.path("core_vectors.txt"), kLargestFileMib);
    inputs += flow.cmos->liberty_text + flow.cmos->cells_text;
  }
  return std::filesystem::path(flow.cache_folder) / (fingerprint(inputs) + ".json");
}

Figures read_cached(const std::string& path) {
  const Json json = parse_json(read_file(path, 1), printable(path));
  const JsonReader file(json, printable(path));
  file.require_format(kCacheFormat, 1);
  Figures figures;
  for (const std::string& key : file["figures"].keys()) {
    figures[key] = file["figures"][key].number(0, 1e15);
  }
  return figures;
}

Figures measure(const Flow& flow, const ScratchFolder& folder, std::uint64_t cycles,
                const Announce& announce) {
  const std::string cached = flow.cache_folder.empty() ? "" : cache_path(flow, folder);
  std::error_code ignored;
  if (std::filesystem::exists(cached, ignored)) {
    return read_cached(cached);
  }
  Figures figures = flow.cmos ? measure_cmos(folder, *flow.cmos, cycles, announce)
                              : measure_virtex5(folder, announce);
  if (!cached.empty()) {
    make_folder(flow.cache_folder);
    write_file(cached, json_text({{"format", kCacheFormat}, {"version", 1}, {"figures", figures}}));
  }
  return figures;
}

Figures figures_of(const Estimate& estimate) {
  Figures figures = estimate.total.area;
  figures["critical_path_ns"] = in_ns(estimate.critical_path.delay());
  figures["dynamic_mw_per_mhz"] = estimate.total.dynamic_mw_per_mhz;
  figures["flip_flops"] = estimate.features[kRegisterBits];
  figures["static_mw"] = estimate.static_mw;
  return figures;
}

}  // namespace

LibraryFiles::LibraryFiles(const std::string& liberty_path, const std::string& cells_path)
    : liberty_text(read_file(liberty_path, kLargestFileMib)),
      cells_text(read_file(cells_path, kLargestFileMib)),
      library(read_cell_library(liberty_text, printable(liberty_path))) {}

void Flow::require_tools() const {
  kYosys.require();
  if (cmos) {
    kOpenSta.require();
    kIcarus.require();
  }
}

Comparison compare_with_flow(const Design& design, const Workload& workload, const Flow& flow,
                             const Announce& progress) {
  flow.require_tools();
  const ScratchFolder folder;
  SimulationPlan plan;
  plan.workload = workload;
  plan.engine = EngineKind::kFast;
  const Simulation simulation = export_design(design, plan, folder.path(""), kFlowModule);
  const Announce quiet = [](const std::string& /*step*/) {};
  return {simulation, figures_of(simulation.estimate),
          measure(flow, folder, simulation.run.cycles, progress ? progress : quiet)};
}

}  // namespace dctsim
