#include <filesystem>
#include <nlohmann/json.hpp>

#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/text.h"
#include "tlm/link/link_model.h"
#include "tools/cli/shared_options.h"
#include "tools/report/link_report.h"
#include "tools/report/simulation_report.h"

namespace dctsim::cli {
namespace {

bee3::HilOptions read_link(const Arguments& arguments, std::uint64_t seed) {
  bee3::HilOptions link;
  link.link = arguments.text("link", link.link);
  if (std::error_code ignored;
      !match_name(link.link, bee3::built_in_links()) &&
      (contains(link.link, ".") || std::filesystem::exists(link.link, ignored))) {
    link.link_file = read_file(link.link, 1);
  }
  bee3::link_model(link);
  link.mode = arguments.choice("mode", "burst") == "burst" ? bee3::Mode::kBurst : bee3::Mode::kStep;
  link.style = arguments.choice("timing", "loose") == "loose" ? bee3::Style::kLoose
                                                              : bee3::Style::kApproximate;
  link.fpgas = arguments.integer("fpgas", 1, bee3::kMostFpgas).value_or(link.fpgas);
  link.fifo_depth =
      arguments.integer("fifo-depth", 1, bee3::kDeepestFifo).value_or(link.fifo_depth);
  link.error_rate = arguments.number("error-rate", 0, 1).value_or(0);
  link.seed = seed;
  return link;
}

std::optional<bee3::ServerOptions> read_server(const Arguments& arguments) {
  const auto port = arguments.integer("listen", 0, 65535);
  if (!port && arguments.has("timeout")) {
    fail("--timeout needs --listen");
  }
  if (!port) {
    return std::nullopt;
  }
  for (const char* input : {"vectors", "input", "images", "pixel-rate"}) {
    arguments.exclude("listen", input);
  }
  bee3::ServerOptions server{*port};
  server.timeout_s = arguments.number("timeout", 0.01, 86400).value_or(server.timeout_s);
  return server;
}

void run_hil(const Arguments& arguments, Outcome& outcome) {
  if (!match_name(arguments.text("engine", "systemc"), {"systemc"})) {
    fail("the board holds the RTL SystemC core, so hil has only --engine systemc");
  }
  HilPlan plan;
  plan.run = read_plan(arguments, outcome);
  plan.server = read_server(arguments);
  plan.link = read_link(arguments, plan.run.workload.seed);
  const api::HilResult result = api::hil({read_design(arguments, outcome), plan}, outcome);
  const Architecture& built = result.design.architecture();
  if (arguments.has("json")) {
    Json document = simulation_json(built, result.simulation);
    document["link"] = link_json(built, result.link);
    outcome.report = json_text(document);
  } else if (result.link.failure.empty()) {
    outcome.report = design_text(built) + run_text(built, result.simulation) +
                     link_text(built, result.link) +
                     estimate_text(built, result.simulation.estimate, arguments.has("trust"));
  }
}

}  // namespace

Command hil_command() {
  const OptionGroup link{
      "Link and board",
      {{"link", "LINK",
        "usb, jtag, ethernet, pcie, or a JSON file with your own rates and latencies. Default: "
        "usb"},
       {"pixel-rate", "M",
        "Millions of input samples in a second. Says whether the link keeps that rate, and the "
        "least FIFO depth that would"},
       {"mode", "burst|step",
        "Fill the FIFOs and run, or supply every clock from the host. Default: burst"},
       {"fpgas", "1|2|3|4", "Spread the stream over this many FPGAs. Default: 1"},
       {"fifo-depth", "N", "Entries in each FIFO, 1 to 65536. Default: 512"},
       {"timing", "loose|approximate",
        "Blocking transport, or the four-phase protocol. Default: loose"},
       {"error-rate", "P", "The chance that a frame is lost or damaged. Default: 0"},
       {"listen", "PORT", "Let other programs be the host, on 127.0.0.1; 0 picks a free port"},
       {"timeout", "S", "Seconds that a live host may stall within a message. Default: 10"}}};
  OptionGroup running{"Run", shared({"output", "vcd", "vcd-cycles", "clock-ns", "fault"})};
  running.options.push_back(
      {"engine", "systemc", "The only engine that has pins for the board to drive"});
  return {"hil",
          "The same as sim, through the emulated host link of a BEE3 board",
          "",
          {design_group("hil"),
           link,
           {"Input", shared({"vectors", "seed", "input", "radix", "images", "bit-depth", "raw"})},
           {"Encoders", shared({"rate", "tile", "blanking", "quality-port", "jpeg"})},
           running,
           general_group(shared({"trust"}))},
          {"--design pruned-mrdct --link usb --mode step",
           "--link ethernet --fpgas 4 --error-rate 0.01", "--listen 5000"},
          run_hil,
          "design matrix link mode fpgas images listen"};
}

}  // namespace dctsim::cli
