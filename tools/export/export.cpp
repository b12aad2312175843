#include "tools/export/export.h"

#include <filesystem>
#include <list>

#include "models/design/parallel_design.h"
#include "models/graph/graph_file.h"
#include "models/support/output_file.h"
#include "tools/export/design_module.h"
#include "tools/export/flow_graph.h"
#include "tools/export/graphviz.h"
#include "tools/export/hand_off.h"
#include "tools/export/printers.h"

namespace dctsim {
namespace {

struct Printer {
  const char* title;
  const char* source_ending;
  const char* testbench_ending;
  std::string (*source)(const Module&);
  std::string (*testbench)(const Module&, const BenchRun&);
};

const std::map<Language, Printer> kPrinters = {
    {Language::kVerilog, {"Verilog", ".v", "_tb.v", verilog_of, verilog_testbench}},
    {Language::kVhdl, {"VHDL", ".vhd", "_tb.vhd", vhdl_of, vhdl_testbench}},
    {Language::kSystemC, {"SystemC", ".h", "_tb.cpp", systemc_of, systemc_testbench}}};

/// The files of one top module.
class ModuleFiles {
 public:
  ModuleFiles(const Design& design, Module module, const ExportPlan& plan)
      : design_(design), module_(std::move(module)), folder_(plan.folder) {
    const Architecture& built = design.architecture();
    for (const Language language : plan.languages) {
      const Printer* printer = &kPrinters.at(language);
      add(printer->title + std::string(module_.netlist.wrapped ? " wrapper" : ""),
          printer->source_ending, [=] { return printer->source(module_); });
      add("Testbench", printer->testbench_ending,
          [=] { return printer->testbench(module_, played_); });
    }
    add("Its vectors", "_vectors.txt", {});
    add("Constraints", ".sdc",
        [&] { return constraints_of(module_, played_.clock_period, built.target.is_fpga()); });
    if (plan.languages.count(Language::kVerilog) > 0) {
      add("File list", ".f", [&] { return file_list_of(module_); });
      add("FuseSoC core", ".core", [&] { return fusesoc_core_of(module_); });
    }
    if (!module_.netlist.wrapped) {
      add("Flow graph", ".tex", [&] { return flow_graph_tikz(built.algorithm.graph); });
    }
    add("Diagram", ".dot", [&] { return architecture_dot(built, module_.name); });
    if (const auto* core = built.as<ParallelDesign>()) {
      add("Adders", ".graph", [&built, core] {
        return graph_text(built.algorithm.graph, {}, core->pins_as_built(built));
      });
    }
  }
  ModuleFiles(const ModuleFiles&) = delete;
  ModuleFiles& operator=(const ModuleFiles&) = delete;

  const std::vector<ExportedFile>& files() const { return files_; }

  /// Adds a draft of each file to `outputs`.
  Simulation write(SimulationPlan run, std::list<OutputFile>& outputs) {
    std::vector<OutputFile*> drafts;
    for (int index = 0; index < size_of(files_); ++index) {
      OutputFile* const draft = drafts.emplace_back(&outputs.emplace_back(files_[index].path));
      if (!texts_[index]) {
        run.observer = [this, draft](const Batch& in, const Batch& out) {
          draft->write(vector_lines(module_.netlist, in, out));
        };
      }
    }
    Simulation simulation = simulate(design_, run);
    played_ = {simulation.run.cycles, simulation.estimate.clock_period};
    for (int index = 0; index < size_of(files_); ++index) {
      drafts[index]->write(texts_[index] ? texts_[index]() : "");
    }
    return simulation;
  }

 private:
  /// The vectors have no `text`: they are written as they come.
  void add(const std::string& title, const char* ending, std::function<std::string()> text) {
    files_.push_back({title, std::filesystem::path(folder_) / (module_.name + ending)});
    texts_.push_back(std::move(text));
  }

  Design design_;
  Module module_;
  std::string folder_;
  std::vector<ExportedFile> files_;
  std::vector<std::function<std::string()>> texts_;
  BenchRun played_;
};

/// The core's own input may be a pipe, which cannot be read twice, so the wrapper gets random
/// vectors. Its receiver stalls often enough to fill the FIFO.
SimulationPlan wrapper_run(const SimulationPlan& core_run, int vectors_per_block) {
  constexpr int kBlocks = 200;
  SimulationPlan run;
  run.workload.vectors = kBlocks * vectors_per_block;
  run.workload.seed = core_run.workload.seed;
  run.stalls = 0.6;
  run.engine = EngineKind::kFast;
  run.clock_period = core_run.clock_period;
  return run;
}

}  // namespace

Export export_design(const Design& design, const SimulationPlan& run, const ExportPlan& plan,
                     const std::vector<std::string>& input_paths) {
  require_module_name(plan.module, plan.languages);
  ModuleFiles core(design, module_of(design.architecture(), plan.module), plan);
  Export result{core.files()};
  std::optional<ModuleFiles> wrapper;
  if (plan.has_axi_stream) {
    const Design& wrapped = result.wrapper.emplace(with_axi_stream(design), Simulation()).first;
    wrapper.emplace(wrapped, module_of(wrapped.architecture(), plan.module + "_axis", plan.module),
                    plan);
    result.files.insert(result.files.end(), wrapper->files().begin(), wrapper->files().end());
  }
  std::vector<std::string> paths;
  paths.reserve(result.files.size());
  for (const ExportedFile& file : result.files) {
    paths.push_back(file.path);
  }
  require_distinct(paths, input_paths);
  make_folder(plan.folder);

  std::list<OutputFile> outputs;
  result.simulation = core.write(run, outputs);
  if (wrapper && result.wrapper) {
    result.wrapper->second =
        wrapper->write(wrapper_run(run, design.architecture().contract.vectors_per_block), outputs);
  }
  // Only now, so that the files always belong together.
  for (OutputFile& whole : outputs) {
    whole.commit();
  }
  return result;
}

}  // namespace dctsim
