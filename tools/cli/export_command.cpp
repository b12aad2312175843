#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "tools/cli/shared_options.h"
#include "tools/report/simulation_report.h"
#include "tools/report/text_table.h"

namespace dctsim::cli {
namespace {

ExportPlan read_export_plan(const Arguments& arguments) {
  const std::map<std::string, Language> known = {
      {"verilog", Language::kVerilog}, {"vhdl", Language::kVhdl}, {"systemc", Language::kSystemC}};
  ExportPlan plan{
      arguments.text("out", "."), arguments.text("name"), {}, arguments.has("axi-stream")};
  for (const std::string& name : arguments.list("language")) {
    plan.languages.insert(
        known.at(require_name("--language", name, {"verilog", "vhdl", "systemc"})));
  }
  return plan;
}

void run_export(const Arguments& arguments, Outcome& outcome) {
  api::ExportRequest request;
  arguments.exclude("pixel-rate", "clock-ns");
  request.run = read_plan(arguments, outcome);
  request.run.engine = read_engine(arguments, EngineKind::kFast);
  request.design = read_design(arguments, outcome);
  // The wrapper gets files of its own, beside those of the bare core.
  request.design.has_axi_stream = false;
  request.files = read_export_plan(arguments);
  request.input_paths = input_paths(arguments);
  const api::ExportResult result = api::export_core(request, outcome);

  const Architecture& built = result.design.architecture();
  Json document = simulation_json(built, result.simulation);
  document["module"] = result.module;
  std::string list = "\nWrote\n";
  for (const auto& [title, path] : result.files) {
    document["files"].push_back(path);
    list += labelled(title, printable(path));
  }
  if (result.wrapper) {
    const auto& [wrapper, run] = *result.wrapper;
    document["axi_stream"] = wrapper_json(wrapper.architecture(), run.estimate);
    list.insert(0, wrapper_text(wrapper.architecture(), run.estimate));
  }
  outcome.report = arguments.has("json")
                       ? json_text(document)
                       : design_text(built) + run_text(built, result.simulation) + list;
}

}  // namespace

Command export_command() {
  const OptionGroup files{
      "Files",
      {{"out", "DIR",
        "Where the module, its testbench, constraints and diagrams go. Default: here"},
       {"language", "LIST", "Of verilog, vhdl and systemc. Default: verilog"},
       {"axi-stream", "",
        "Also write NAME_axis, which wraps the core and can be stalled, in Verilog and in each "
        "other language"},
       {"name", "NAME", "The top module. Default: the design's name, such as pruned_lodct"}}};
  return {"export",
          "Verilog, VHDL or SystemC with a self-checking testbench, and a diagram",
          "",
          {design_group("export"),
           files,
           {"Testbench", shared({"vectors", "seed", "input", "radix", "images", "bit-depth", "raw",
                                 "gaps", "engine", "clock-ns", "pixel-rate"})},
           {"Encoders", shared({"rate", "tile", "blanking", "quality-port", "stalls"})},
           general_group()},
          {"--design pruned-mrdct --dims 2 --out rtl --name dct2d",
           "--language vhdl,systemc --axi-stream"},
          run_export,
          "design matrix keep width stages dims encoder out name language"};
}

}  // namespace dctsim::cli
