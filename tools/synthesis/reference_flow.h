#pragma once

#include <map>
#include <memory>
#include <string>

#include "tools/study/simulation.h"
#include "tools/synthesis/cell_library.h"

namespace dctsim {

/// By the keys of an estimate's JSON, such as `luts` or `critical_path_ns`.
using Figures = std::map<std::string, double>;

/// A CMOS library's two files.
struct LibraryFiles {
  LibraryFiles(const std::string& liberty_path, const std::string& cells_path);

  std::string liberty_text;
  /// The cells' Verilog models.
  std::string cells_text;
  CellLibrary library;
};

struct Flow {
  /// Without one, the flow is that of the Virtex-5.
  std::shared_ptr<const LibraryFiles> cmos;
  /// Where measurements are kept for another run; empty for nowhere.
  std::string cache_folder;

  /// Throws an Error that names the package of a missing tool.
  void require_tools() const;
};

struct Comparison {
  Simulation simulation;
  Figures estimated;
  Figures measured;
};

/// Runs the reference flow on a design, with the same input as its estimate. `progress`, if there
/// is one, hears of each step as it starts.
Comparison compare_with_flow(const Design& design, const Workload& workload, const Flow& flow,
                             const std::function<void(const std::string&)>& progress = {});

}  // namespace dctsim
