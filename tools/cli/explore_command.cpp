#include "models/support/fail.h"
#include "models/support/output_file.h"
#include "models/support/text.h"
#include "tools/cli/shared_options.h"
#include "tools/cli/sweep_options.h"
#include "tools/explore/sweep_report.h"

namespace dctsim::cli {
namespace {

SweepPlan read_sweep_plan(const Arguments& arguments, Outcome& outcome) {
  SweepPlan plan;
  plan.jobs = read_jobs(arguments);
  read_space(arguments, plan, outcome);
  plan.goal = read_goal(arguments, {});
  arguments.exclude("search", "shard");
  plan.searches = arguments.has("search");
  plan.shard = read_shard(arguments);
  plan.engine = read_engine(arguments, EngineKind::kFast);
  plan.journal_folder = arguments.text("journal");
  plan.progress = Progress::Show::kAlways;
  read_sweep_input(arguments, plan, outcome);
  return plan;
}

OptionGroup input_options() {
  const std::vector<Option> own = {
      {"images", "PATH",
       "Measure quality and activity on this image or folder; give it again for more. Default: a "
       "generated picture",
       true},
      {"vectors", "N",
       "Measure activity on N vectors of each image, or without images on random ones"}};
  return {"Input", shared({"bit-depth", "raw", "rate", "decoder", "input", "radix", "seed",
                           "pixel-rate", "engine"},
                          own)};
}

OptionGroup short_list_group() {
  OptionGroup group{"Checking the answer",
                    library_options("For --synth: a Liberty library in place of the target's own")};
  group.options.insert(group.options.begin(),
                       {"synth", "",
                        "Send the winner and its ties, or the ladder, through the reference flow, "
                        "and rank them on what it measures"});
  return group;
}

SweepResult read_stored_sweep(const Arguments& arguments) {
  for (const OptionGroup& group : {axes_group(), input_options()}) {
    for (const Option& option : group.options) {
      arguments.exclude("merge", option.name);
    }
  }
  arguments.exclude("merge", "shard");
  arguments.exclude("merge", "search");
  SweepResult stored = merge_sweeps(arguments.texts("merge"));
  stored.goal = read_goal(arguments, stored.goal);
  return stored;
}

/// `csv` or `html`, if its file is `-`; or else nothing. It then takes the report's place.
std::string format_on_standard_output(const Arguments& arguments) {
  std::string chosen;
  for (const char* format : {"csv", "html"}) {
    if (arguments.text(format) != "-") {
      continue;
    }
    if (!chosen.empty() || arguments.has("json")) {
      fail("--{} - and --{} would share standard output; name a file for one", format,
           chosen.empty() ? "json" : chosen + " -");
    }
    chosen = format;
  }
  return chosen;
}

void run_explore(const Arguments& arguments, Outcome& outcome) {
  arguments.exclude("synth", "shard");
  arguments.exclude("out", "shard");
  for (const Option& option : short_list_group().options) {
    if (arguments.has(option.name) && !arguments.has("synth")) {
      fail("--{} needs --synth", option.name);
    }
  }
  require_distinct({arguments.text("csv"), arguments.text("html")}, input_paths(arguments));
  const std::string printed = format_on_standard_output(arguments);
  arguments.exclude("table", "json");
  const std::string table = arguments.choice("table", "");
  if (!table.empty() && !printed.empty()) {
    fail("--{} - and --table would share standard output; name a file for the first", printed);
  }
  api::ExploreRequest request;
  request.csv_path = printed == "csv" ? "" : arguments.text("csv");
  request.html_path = printed == "html" ? "" : arguments.text("html");
  request.out_folder = arguments.text("out");
  request.input_paths = input_paths(arguments);
  if (arguments.has("synth")) {
    request.synth = {read_flow(arguments), read_jobs(arguments), Progress::Show::kAlways,
                     !table.empty()};
  }
  if (arguments.has("merge")) {
    request.sweep = read_stored_sweep(arguments);
  } else {
    request.sweep = read_sweep_plan(arguments, outcome);
  }
  const SweepResult result = api::explore(std::move(request), outcome);
  if (!table.empty()) {
    outcome.report = sweep_paper_table(result, table == "latex");
  } else if (printed.empty()) {
    outcome.report =
        arguments.has("json") ? sweep_json(result) : sweep_text(result, arguments.has("trust"));
  } else {
    outcome.report = printed == "csv" ? sweep_csv(result) : sweep_html(result);
  }
}

}  // namespace

Command explore_command() {
  const OptionGroup output{
      "Output and clusters",
      {{"out", "DIR", "Export the winner there, as 'dctsim export' would"},
       {"csv", "FILE", "Write a row for each point; - prints them in place of the report"},
       {"html", "FILE", "Write one page with plots and a table, which works offline"},
       {"table", "latex|markdown",
        "Print only the front, as a table for a paper. --synth then measures all of it"},
       {"shard", "I/N", "Run only part I of N, from 1; save its --json for --merge"},
       {"merge", "FILE...", "Join the JSON of all shards, or rank a saved sweep again", true},
       {"journal", "DIR", "Where an unfinished sweep waits to resume. Default: ~/.cache/dctsim"}}};
  return {"explore",
          "Search for the best design within your limits, or sweep designs and report their front",
          "",
          {axes_group(), input_options(), goal_group(), short_list_group(), output,
           general_group(shared({"trust"}))},
          {("--search --encoder grey --images photos --rate 0.5 --min-psnr 29 --target ice40 "
            "--best area --out rtl"),
           ("--stages 1..8 --adder all --mapping all --target sky130 --min-clock 500 --best area "
            "--html depth.html"),
           "--design all --keep 3..8 --dims 2 --rate 0.75 --target sky130 --min-psnr 30 --synth",
           ("--design lodct,rdct --dims 2 --keep 4..6 --width 6,7 --shift-middle 1,2 "
            "--shift-output 1,2 --buffer all --clock-gating all --target osu018 --min-psnr 30 "
            "--best area"),
           "--merge shard-*.json --csv sweep.csv"},
          run_explore,
          "search images encoder frame rate min-psnr pixel-rate target best out html"};
}

}  // namespace dctsim::cli
