#include "tools/explore/point_evaluator.h"

#include "models/support/json_reader.h"
#include "models/support/process.h"
#include "models/support/text.h"
#include "models/transform/catalogue.h"
#include "tools/report/image_report.h"
#include "tools/report/simulation_report.h"

namespace dctsim {
namespace {

/// The name of the paper's design that this is, with its graph and a register after each adder.
Json paper_name(const Architecture& design) {
  const bool is_as_printed = design.options.graph == GraphKind::kShallow &&
                             !design.algorithm.is_drawn && design.options.is_exact() &&
                             design.contract.follows_graph &&
                             design.stages == design.algorithm.graph.depth();
  for (const char* name : {"pruned-lodct", "pruned-mrdct"}) {
    if (is_as_printed && design.matrix() == find_transform(name).matrix) {
      return name;
    }
  }
  return {};
}

Json point_report(const Measured& measured, const Simulation& simulation, const Coding& coding) {
  Json report = simulation_json(measured.design, simulation);
  report.erase("schema");
  report["estimate"].erase("trust");
  report["quality"] = quality_json(measured.quality, coding);
  report["paper"] = paper_name(measured.design);
  add_figures(report, measured);
  return report;
}

}  // namespace

PointEvaluator::Pending PointEvaluator::start(const Twins& twins) {
  std::vector<PointRecord> points;
  try {
    const Design first_try = space_.build(twins.front());
    const Architecture& built = first_try.architecture();
    const ImageRuns::Result coded =
        images_.of(space_.options(twins.front()), built.algorithm, built.target);
    const Design design =
        coded.encoder_quality ? space_.build(twins.front(), coded.encoder_quality) : first_try;
    const int inputs = built.contract.frame ? 0 : built.inputs();
    const Workload& workload = workloads_.of(inputs, [&] {
      Workload whole = plan_.workload;
      whole.tiles = true;
      return built.contract.frame ? whole : plan_.workload.sampled(inputs);
    });
    if (plan_.engine == EngineKind::kSystemC) {
      return start_worker(twins, design, coded, workload);
    }
    points = measure(twins, design, coded, workload);
  } catch (const Error& error) {
    points = skipped(twins, error);
  }
  return [points] { return points; };
}

/// The worker inherits the design. It sends a line for each note, and then each point's entry.
PointEvaluator::Pending PointEvaluator::start_worker(const Twins& twins, const Design& design,
                                                     const ImageRuns::Result& coded,
                                                     Workload workload) const {
  const auto worker = std::make_shared<ChildProcess>([&] {
    std::vector<std::string> lines;
    workload.file.notify = [&](const std::string& note) { lines.push_back(printable(note)); };
    for (const PointRecord& point : measure(twins, design, coded, workload)) {
      lines.push_back(point.entry);
    }
    return joined(lines, "\n");
  });
  return [this, twins, worker] {
    try {
      const std::vector<std::string> lines = split(worker->result(), '\n');
      const auto entries = lines.end() - size_of(twins);
      std::for_each(lines.begin(), entries, plan_.workload.file.notify);
      std::vector<PointRecord> points;
      for (auto entry = entries; entry != lines.end(); ++entry) {
        points.push_back(read_point(JsonReader(parse_json(*entry, "a worker"), "a worker")));
      }
      return points;
    } catch (const Error& error) {
      return skipped(twins, error);
    }
  };
}

std::string PointEvaluator::command(int index) const {
  return printable("dctsim sim " + space_.design_arguments(index) + plan_.workload_arguments);
}

std::vector<PointRecord> PointEvaluator::skipped(const Twins& twins, const Error& error) const {
  std::vector<PointRecord> points;
  for (const int index : twins) {
    points.push_back({index, command(index), printable(error.what())});
    points.back().write_entry({{"reason", points.back().reason}});
  }
  return points;
}

std::vector<PointRecord> PointEvaluator::measure(const Twins& twins, const Design& design,
                                                 const ImageRuns::Result& coded,
                                                 const Workload& workload) const {
  SimulationPlan run{workload, {}, plan_.engine};
  run.pixel_rate = plan_.pixel_rate;
  const Simulation simulation = simulate(design, run);
  Architecture named = design.architecture();
  std::vector<PointRecord> points;
  for (const int index : twins) {
    named.options = named.contract.frame ? named.options : space_.options(index);
    named.algorithm = space_.algorithm(index);
    const Measured measured{named, simulation.estimate, coded.quality, coded.exact_quality};
    PointRecord& point = points.emplace_back(PointRecord{index, command(index)});
    point.command += named.contract.frame ? " --tile" : "";
    point.command +=
        coded.encoder_quality ? fmt::format(" --quality {}", *coded.encoder_quality) : "";
    point.set_results(measured);
    point.has_mismatch = simulation.run.verdict.mismatches != 0;
    point.hardware = space_.hardware(index);
    Json report = point_report(measured, simulation, plan_.coding);
    report.update({{"hardware", point.hardware}, {"preview", coded.preview}});
    point.write_entry(report);
  }
  return points;
}

}  // namespace dctsim
