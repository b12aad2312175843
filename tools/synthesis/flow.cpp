#include "tools/synthesis/flow.h"

#include <nlohmann/json.hpp>

#include "models/support/input_file.h"
#include "models/support/memo.h"
#include "models/support/output_file.h"
#include "models/support/text.h"

namespace dctsim {

Figures path_figures(double path_ns, double clock_to_output_ns, double setup_ns) {
  return {{"critical_path_ns", path_ns},
          {"clock_to_output_ns", clock_to_output_ns},
          {"logic_ns", path_ns - clock_to_output_ns - setup_ns},
          {"setup_ns", setup_ns}};
}

void Measurement::add_timing(const ToolTiming& timing, const RtlNames* names) {
  figures.merge(path_figures(timing.path_ns, timing.clock_to_output_ns, timing.setup_ns));
  if (names != nullptr) {
    path = names->path(timing);
    endpoints = names->endpoints(timing);
  }
}

std::string version_of(const Tool& tool) {
  static Memo<std::string, std::string> versions;
  return versions.of(tool.program,
                     [&] { return ScratchFolder().run(tool, {tool.version_option}); });
}

void pass_on_files(const Job& job, const ScratchFolder& folder) {
  if (job.keep_files) {
    job.keep_files(folder);
  }
}

nlohmann::json synthesise(const Job& job, const ScratchFolder& folder,
                          const std::string& commands) {
  job.announce("Synthesising with Yosys");
  write_file(folder.path("core.v"), job.verilog);
  // Newer versions leave a `$scopeinfo` cell, which is no hardware, for each flattened instance.
  const std::string script =
      "read_verilog core.v; " + commands + "; delete t:$scopeinfo; json -o gates.json core";
  if (job.keep_files) {
    write_file(folder.path("synthesis.ys"),
               replaced(script, "; ", "\n") + "\nstat\nwrite_verilog -noattr yosys_netlist.v\n");
    folder.run(kYosys, {"-s", "synthesis.ys"});
  } else {
    folder.run(kYosys, {"-q", "-p", script});
  }
  return read_module(folder.path("gates.json"));
}

nlohmann::json read_module(const std::string& path) {
  constexpr std::size_t kLargestNetlistMib = 2048;
  return nlohmann::json::parse(read_file(path, kLargestNetlistMib)).at("modules").at(Job::kModule);
}

}  // namespace dctsim
