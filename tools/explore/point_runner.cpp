#include "tools/explore/point_runner.h"

#include <deque>

#include "models/design/option_rules.h"
#include "models/support/json_reader.h"
#include "models/support/parallel.h"
#include "models/support/process.h"
#include "models/support/text.h"
#include "tools/explore/point_evaluator.h"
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

class PointRunner {
 public:
  using Records = std::vector<PointRecord>;
  /// Gives the records, once.
  using Pending = std::function<Records()>;

  PointRunner(const SweepSpace& space, const SweepPlan& plan, ImageRuns& images)
      : space_(space), plan_(plan), evaluator_(plan, images) {}

  Pending start(const Twins& twins) {
    Records points;
    try {
      const int first = twins.front();
      const PointEvaluator::Job job =
          evaluator_.prepare(space_.options(first), space_.algorithm(first), space_.target(first),
                             PointEvaluator::kReport);
      if (plan_.engine == EngineKind::kSystemC) {
        return start_worker(twins, job);
      }
      points = measure(twins, job);
    } catch (const Error& error) {
      points = skipped(twins, error);
    }
    return [points] { return points; };
  }

 private:
  /// The worker inherits the job. It sends a line for each note, and then each point's entry.
  Pending start_worker(const Twins& twins, PointEvaluator::Job job) const {
    const auto worker = std::make_shared<ChildProcess>([&] {
      std::vector<std::string> lines;
      job.workload.file.notify = [&](const std::string& note) { lines.push_back(printable(note)); };
      for (const PointRecord& point : measure(twins, job)) {
        lines.push_back(point.entry);
      }
      return joined(lines, "\n");
    });
    return [this, twins, worker] {
      try {
        const std::vector<std::string> lines = split(worker->result(), '\n');
        const auto entries = lines.end() - size_of(twins);
        std::for_each(lines.begin(), entries, plan_.workload.file.notify);
        Records points;
        for (auto entry = entries; entry != lines.end(); ++entry) {
          points.push_back(read_point(JsonReader(parse_json(*entry, "a worker"), "a worker")));
        }
        return points;
      } catch (const Error& error) {
        return skipped(twins, error);
      }
    };
  }

  PointRecord blank_point(int index) const {
    const SweepDesign design = space_.design(index);
    PointRecord point{
        index, printable("dctsim sim " + design.transform_words() +
                         option_words(hardware_options(design.options)) + plan_.run_words())};
    point.asked = design.options;
    point.asked->matrix = RealMatrix();
    point.asked->flow_graph.clear();
    return point;
  }

  /// `options` have the quality of an encoder's table, if that was chosen for a rate.
  std::string quality_command(const SweepDesign& design, const DesignSpec& options) const {
    std::string words = "dctsim image " + design.transform_words() +
                        option_words(options, DesignOption::kGraph) +
                        option_words(options, DesignOption::kWords);
    const Coding& coding = plan_.coding;
    if (!options.has_encoder()) {
      words += coding.rate       ? fmt::format(" --rate {}", *coding.rate)
               : coding.retain   ? fmt::format(" --retain {}", *coding.retain)
               : options.quality ? ""
                                 : fmt::format(" --quality {}", coding.jpeg_quality);
      words += fmt::format(" --decoder {}", decoder_name(coding.decoder));
    }
    const ImageReading& reading = plan_.workload.reading;
    words += reading.is_raw() ? " --frame " + reading.raw_frame.text() : "";
    return printable(words + plan_.image_words());
  }

  std::vector<std::string> warnings_of(const Architecture& design) const {
    std::vector<std::string> warnings = design.warnings;
    const auto misplaced = misplaced_rows(design.algorithm.name, design.matrix());
    if (misplaced && plan_.coding.decoder == Decoder::kStandard) {
      warnings.push_back(*misplaced);
    }
    return warnings;
  }

  Records skipped(const Twins& twins, const Error& error) const {
    Records points;
    for (const int index : twins) {
      PointRecord& point = points.emplace_back(blank_point(index));
      point.reason = printable(error.what());
      point.write_entry({{"reason", point.reason}});
    }
    return points;
  }

  Records measure(const Twins& twins, const PointEvaluator::Job& job) const {
    const Evaluation found = evaluator_.run(job);
    Architecture named = job.design.architecture();
    Records points;
    for (const int index : twins) {
      named.options = named.contract.frame ? named.options : space_.options(index);
      named.algorithm = space_.algorithm(index);
      PointRecord& point = points.emplace_back(blank_point(index));
      if (const ImageReading& reading = plan_.workload.reading; named.contract.frame) {
        point.command += " --tile";
      } else if (reading.is_raw()) {
        point.command += " --frame " + reading.raw_frame.text();
      }
      if (const auto quality = job.coded.encoder_quality; quality && point.asked) {
        point.asked->quality = quality;
        point.command += fmt::format(" --quality {}", *quality);
      }
      point.quality_command = quality_command(space_.design(index), point.asked.value());
      const Measured measured = job.measured(named, found);
      point.set_results(measured);
      point.has_mismatch = found.simulation.run.verdict.mismatches != 0;
      point.hardware = space_.hardware(index);
      Json report = simulation_json(named, found.simulation);
      report["estimate"].erase("slack");  // It would be most of a stored sweep.
      report.erase("schema");
      report["estimate"].erase("trust");
      report.update({{"quality", quality_json(measured.quality, plan_.coding)},
                     {"quality_command", point.quality_command},
                     {"warnings", warnings_of(named)},
                     {"paper", paper_name(named)},
                     {"hardware", point.hardware},
                     {"preview", job.coded.preview},
                     {"is_fpga", point.is_fpga}});
      add_figures(report, measured);
      point.write_entry(report);
    }
    return points;
  }

  const SweepSpace& space_;
  const SweepPlan& plan_;
  PointEvaluator evaluator_;
};

}  // namespace

void run_points(const std::vector<Twins>& work, const SweepSpace& space, const SweepPlan& plan,
                ImageRuns& images, const std::function<void(const PointRecord&)>& take) {
  PointRunner runner(space, plan, images);
  const auto finish = [&](const PointRunner::Pending& pending) {
    for (const PointRecord& point : pending()) {
      take(point);
    }
  };
  if (plan.engine == EngineKind::kFast) {
    for_each_index(size_of(work), plan.jobs, [&](int task) { finish(runner.start(work[task])); });
    return;
  }
  // SystemC elaborates only once in a process, so it runs in workers, which one thread starts.
  std::deque<PointRunner::Pending> workers;
  for (int done = 0; done < size_of(work); ++done) {
    while (size_of(workers) < std::min(plan.jobs, size_of(work) - done)) {
      workers.push_back(runner.start(work[done + workers.size()]));
    }
    finish(workers.front());
    workers.pop_front();
  }
}

}  // namespace dctsim
