#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "tools/cli/shared_options.h"
#include "tools/report/simulation_report.h"

namespace dctsim::cli {
namespace {

/// A command that traces a wrong result, from before its inputs went in.
std::string tracing_command(const Arguments& arguments, const Architecture& design,
                            std::uint64_t cycle) {
  constexpr std::uint64_t kMargin = 10;
  const std::uint64_t before =
      kMargin + design.contract.beats_per_block() + design.contract.drain_cycles();
  std::string command = "dctsim sim";
  for (const std::string& word : arguments.words()) {
    command += " " + printable(shell_word(word));
  }
  return fmt::format("{} --vcd mismatch.vcd --vcd-cycles {}:{}", command,
                     cycle - std::min(cycle, before), cycle + kMargin);
}

void run_sim(const Arguments& arguments, Outcome& outcome) {
  api::SimRequest request;
  arguments.exclude("pixel-rate", "clock-ns");
  request.run = read_plan(arguments, outcome);
  request.run.engine = read_engine(arguments, EngineKind::kSystemC);
  request.chooses_engine = !arguments.has("engine");
  request.saif_path = arguments.text("saif");
  request.design = read_design(arguments, outcome);
  const auto [design, simulation] = api::sim(request, outcome);
  const Architecture& built = design.architecture();
  if (const auto& mismatch = simulation.run.verdict.first_mismatch;
      mismatch && !arguments.has("vcd")) {
    outcome.failures.back() +=
        "\n  To trace it: " + tracing_command(arguments, built, mismatch->cycle);
  }
  outcome.report = arguments.has("json")
                       ? json_text(simulation_json(built, simulation))
                       : design_text(built) + run_text(built, simulation) +
                             estimate_text(built, simulation.estimate, arguments.has("trust"));
}

}  // namespace

Command sim_command() {
  const OptionGroup input{
      "Input", shared({"vectors", "seed", "input", "radix", "images", "bit-depth", "raw", "gaps"})};
  const Option engine = {
      "engine", "systemc|fast",
      "RTL modules, or a fast engine on the same netlist. Default: systemc for what --vcd "
      "traces and for a core's run of up to about a second, and else fast"};
  const Option saif = {
      "saif", "FILE",
      "Write each bit's switching activity for a power tool, under the Verilog's names"};
  const Option delays = {
      "delays", "",
      "With --vcd: each net changes at its estimated arrival, and core.late marks each edge that "
      "comes too soon"};
  const OptionGroup running{
      "Run", shared({"output", "vcd", "vcd-cycles", "clock-ns", "pixel-rate", "fault"},
                    {engine, saif, delays})};
  return {"sim",
          "Simulate a design, check every output, and report timing, area, power and throughput",
          "",
          {design_group("sim"),
           {"Streams and encoders",
            shared({"axi-stream", "stalls", "rate", "tile", "blanking", "quality-port", "jpeg"})},
           input,
           running,
           general_group(shared({"trust"}))},
          {"--design pruned-mrdct --vcd run.vcd --vcd-cycles 0:200",
           "--design lodct --keep 5 --width 12 --stages 2 --engine fast --json",
           "--target sky130 --clock-ns 3 --delays --vcd late.vcd --vcd-cycles 0:40",
           "--dims 2 --axi-stream --stalls 0.3",
           "--encoder grey --images photo.png --jpeg files --target ice40",
           "--matrix mine.csv --input vectors.txt --output results.csv"},
          run_sim,
          "design matrix keep width stages dims encoder target images vcd"};
}

}  // namespace dctsim::cli
