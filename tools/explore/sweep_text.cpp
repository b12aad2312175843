#include <fmt/core.h>

#include <algorithm>

#include "models/support/text.h"
#include "tools/explore/answer.h"
#include "tools/explore/depth_study.h"
#include "tools/explore/limit_findings.h"
#include "tools/explore/point_names.h"
#include "tools/explore/point_table.h"
#include "tools/explore/sweep_report.h"
#include "tools/report/simulation_report.h"
#include "tools/report/trust_text.h"

namespace dctsim {
namespace {

constexpr int kRowsShown = 12;
constexpr int kMissesShown = 3;
constexpr int kReasonsShown = 5;

KindErrors errors_of(const SweepResult& result, const Answer& answer) {
  const PointRecord& winner = *answer.best.winner;
  DesignSpec options = winner.options;
  // A user's file may have the name of a built-in target inside.
  options.target = winner.asked.value_or(options).target;
  return {options, result.mean_errors.at(answer.target)};
}

class Summary {
 public:
  explicit Summary(const SweepResult& result) : result_(result), goal_(result.goal) {}

  std::string of(const Answer& answer) const {
    std::string text;
    if (result_.search) {
      text = best(answer) + limits(answer.target);
    } else if (const Points all = points_on(answer.target); is_depth_study(all)) {
      text = depth_study_text(all, goal_) + best(answer) + limits(answer.target);
    } else if (answer.ladder.empty()) {
      text = best(answer) + limits(answer.target) + front(answer) + others(answer);
    } else {
      text = ladder(answer) + others(answer);
    }
    return text + (answer.measured.empty() ? "" : measured(answer));
  }

  /// For a target with no answer.
  std::string nearest_misses(const std::string& target) const {
    const std::string text = fmt::format("\nNo point on {} meets the limits.", target);
    Points points = points_on(target);
    if (points.empty()) {
      return text + "\n" + limits(target);
    }
    if (is_depth_study(points)) {
      return depth_study_text(points, goal_) + text + "\n" + limits(target);
    }
    std::stable_sort(points.begin(), points.end(), [&](const auto* one, const auto* other) {
      return shortfall(*one, goal_) < shortfall(*other, goal_);
    });
    return text + " The nearest:\n" + point_table(result_, first_few(points, kMissesShown)) +
           limits(target);
  }

 private:
  /// Each piece of hardware once.
  Points points_on(const std::string& target) const {
    return filtered(result_.built(), [&](const PointRecord* point) {
      return !point->same_as && point->options.target == target;
    });
  }

  std::string limits(const std::string& target) const {
    std::string text;
    for (const LimitFinding& finding : limit_findings(result_, target)) {
      text += paragraph(finding.sentence, 2);
      text += finding.point ? "    " + finding.point->command + "\n" : "";
    }
    if (result_.search && result_.search->on_pixel_rate.count(target) > 0) {
      text += paragraph(result_.search->on_pixel_rate.at(target), 2);
    }
    return text.empty() ? "" : "\nThe limits\n" + text;
  }

  /// A small sweep is shown whole.
  std::string others(const Answer& answer) const {
    const Points all = points_on(answer.target);
    if (size_of(all) > kRowsShown) {
      return paragraph("--csv, --html and --json give every point.", 2);
    }
    const Points shown =
        concatenated(answer.short_list(), answer.ladder.empty() ? answer.front : Points());
    const Points rest = filtered(
        all, [&](auto point) { return std::count(shown.begin(), shown.end(), point) == 0; });
    return rest.empty() ? "" : "\nThe other points\n" + point_table(result_, rest);
  }

  std::string ladder(const Answer& answer) const {
    TableColumn steps{"At least", "dB"};
    TableColumn ties{"Ties", ""};
    for (const Choice& rung : answer.ladder) {
      steps.cells.push_back(fmt::format("{}", rung.least_psnr_db));
      ties.cells.push_back(std::to_string(rung.tied.size()));
    }
    return fmt::format("\nThe best by {} on {}, for each step of quality\n", goal_.best->name,
                       answer.target) +
           point_table(result_, answer.short_list(), {steps, ties}) +
           paragraph(fmt::format("Ties are other designs within {:.1f} % of a step's {}, which the "
                                 "estimator cannot tell apart. --min-psnr DB lists one step's, and "
                                 "gives the command of its winner.",
                                 100 * answer.margin, goal_.best->name),
                     2);
  }

  std::string best(const Answer& answer) const {
    const Points listed = answer.short_list();
    const PointRecord& winner = *answer.best.winner;
    std::string text =
        fmt::format("\nBest by {} on {}\n  {}\n", goal_.best->name, answer.target, winner.command);
    text += winner.quality_command.empty() ? "\n" : "  " + winner.quality_command + "\n\n";
    TableColumn places{"", "", std::vector<std::string>(listed.size(), "tied")};
    places.cells.front() = "best";
    text += point_table(result_, listed, {places});
    if (const int ties = size_of(answer.best.tied); ties > 0) {
      text += paragraph(
          fmt::format("Tied: {} within {:.1f} % of the best {}, which the estimator cannot tell "
                      "apart.{}",
                      counted(ties, "design"), 100 * answer.margin, goal_.best->name,
                      answer.measured.empty() ? " --synth measures those listed here." : ""),
          2);
    }
    return text + best_picture_text(answer.best) + thin_margin_text(answer);
  }

  static std::string best_picture_text(const Choice& choice) {
    const PointRecord* best = choice.best_picture();
    const Figure& psnr = *objective_named("psnr");
    return best == nullptr
               ? ""
               : fmt::format("  The best picture among them has {:.2f} dB more:\n    {}\n",
                             best->value(psnr) - choice.winner->value(psnr), best->command);
  }

  /// Nothing unless the winner meets a limit on the clock by less than the estimator may err.
  std::string thin_margin_text(const Answer& answer) const {
    const auto limit = goal_.limits.find(objective_named("clock"));
    const std::map<std::string, double> errors = errors_of(result_, answer).means;
    if (limit == goal_.limits.end() || errors.count("delay") == 0 || !answer.measured.empty()) {
      return "";
    }
    const double margin = answer.best.winner->value(figure_named("clock")) / limit->second - 1;
    return margin >= errors.at("delay")
               ? ""
               : paragraph(
                     fmt::format("The winner has only {:.1f} % to spare on the clock, and the "
                                 "estimate errs by {:.1f} % on average. Check it with "
                                 "--synth, or ask for more.",
                                 100 * margin, 100 * errors.at("delay")),
                     2);
  }

  std::string front(const Answer& answer) const {
    // An even pick from a long front shows its whole span.
    const Points shown = evenly_picked(answer.front, kRowsShown);
    return fmt::format("\nThe front on {}: {} of {}\n", answer.target, shown.size(),
                       counted(answer.front.size(), "design")) +
           point_table(result_, shown);
  }

  std::string measured(const Answer& answer) const {
    const Points points = built_points(answer.measured);
    TableColumn places;
    for (const PointRecord* point : points) {
      places.cells.push_back(point->feasible ? std::to_string(places.cells.size() + 1) : "misses");
    }
    std::vector<std::string> estimated;
    for (const Figure& figure : figures()) {
      const bool is_set_by_rate = result_.pixel_rate && figure.name == "latency";
      if (figure.has(Figure::kInSummary) && !figure.rests_on.empty() && !is_set_by_rate &&
          points.front()->measured.count(figure.name) == 0) {
        estimated.push_back(figure.name);
      }
    }
    std::string text = fmt::format("\nMeasured by the reference flow for {}\n", answer.target) +
                       point_table(result_, points, {places});
    if (!estimated.empty()) {
      text += paragraph("Still estimates, since this flow has none: " + joined(estimated) + ".", 2);
    }
    if (answer.ladder.empty() && points.front()->feasible) {
      text += fmt::format("  {}\n", points.front()->command);
    }
    return text;
  }

  const SweepResult& result_;
  const Goal& goal_;
};

std::string heading(const SweepResult& result) {
  std::string text = "Swept " + counted(result.points.size(), "point");
  if (const auto& search = result.search) {
    text = fmt::format("Searched {}, coded the pictures with {}, and checked {} in full",
                       counted(search->priced, "design"), with_commas(search->coded),
                       with_commas(result.points.size()));
  }
  if (const auto twins = filtered(result.built(), std::mem_fn(&PointRecord::same_as)).size()) {
    text += fmt::format(", {} of them other names for the same hardware", with_commas(twins));
  }
  if (result.shard.count > 1) {
    text += fmt::format(": shard {} of {}, which --merge takes only from --json",
                        result.shard.index, result.shard.count);
  }
  text += "\n" + labelled("Quality on", result.images) +
          labelled("Decoder", describe(result.decoder)) + labelled("Vectors", result.workload) +
          labelled("Objectives", goal_text(result.goal));
  for (const std::string& caveat : caveats(result)) {
    text += labelled("Note", caveat);
  }
  return text;
}

std::string lean_hint(const SweepResult& result) {
  const auto is_plain_2d = [](const PointRecord& point) {
    const DesignSpec& options = point.options;
    return point.is_built() && options.dims == 2 && !options.lanes &&
           options.buffer == BufferKind::kShift && !options.clock_gating && !options.has_shifts();
  };
  if (result.search || !std::all_of(result.points.begin(), result.points.end(), is_plain_2d)) {
    return "";
  }
  return "\n" + paragraph(
                    "No point has the lean options, which can save much area and energy. --search "
                    "tries them, and every other axis that is not named.");
}

std::string skipped_text(const SweepResult& result) {
  std::string text;
  int count = 0;
  for (const PointRecord& point : result.points) {
    if (!point.is_built() && ++count <= kReasonsShown) {
      text += "  " + point.command + "\n" + paragraph(point.reason, 4);
    }
  }
  const char* rest = count > kReasonsShown ? "; --json, --csv and --html list them all" : "";
  return count == 0
             ? ""
             : fmt::format("\n{} could not be built{}\n{}", counted(count, "point"), rest, text);
}

}  // namespace

std::string sweep_text(const SweepResult& result, bool with_trust) {
  std::string text = heading(result);
  const Summary summary(result);
  const std::vector<Answer> all = answers(result);
  for (const auto& trust : result.trust) {
    const auto answer = std::find_if(all.begin(), all.end(),
                                     [&](const Answer& one) { return one.target == trust.first; });
    if (answer == all.end()) {
      text += summary.nearest_misses(trust.first);
      continue;
    }
    text += summary.of(*answer) + trust_text(errors_of(result, *answer), trust.second, with_trust);
  }
  return text + lean_hint(result) + skipped_text(result);
}

}  // namespace dctsim
