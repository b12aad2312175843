#include "tools/explore/search.h"

#include <cmath>

#include "models/support/text.h"
#include "tools/explore/answer.h"
#include "tools/explore/limit_findings.h"
#include "tools/explore/local_search.h"

namespace dctsim {
namespace {

/// Each start of a local search codes the pictures many times, so there are only a few.
constexpr int kStartsFromBases = 3;
constexpr int kStartsFromNearMisses = 3;
/// Each design that is kept is swept in full, and should fit a report's table.
constexpr int kRivalsKept = 6;
constexpr int kFrontKept = 10;
/// About the share of a design's cost that shorter words can save.
constexpr double kPrecisionSaving = 0.25;
/// A structure that costs more than this times the best is beyond what twice that saving can mend.
constexpr double kCostliestStructure = 1 + 2 * kPrecisionSaving;
/// As shares of a limit on quality: what longer words may still gain, which is 0.15 dB of 30; and
/// what a short and a long step to shorter words would spend, which is about 0.25 and 0.75 dB.
constexpr double kQualityToGain = 0.005;
constexpr double kLittleQualityToSpare = 0.008;
constexpr double kMuchQualityToSpare = 0.025;

/// The goal with its limits on quality and on cost made harder by these shares; below 0, easier.
Goal tightened(Goal goal, double quality_share, double cost_share) {
  for (auto& [figure, limit] : goal.limits) {
    const double share = figure->is_of_coding() ? quality_share : cost_share;
    limit *= figure->better == Figure::kMore ? 1 + share : 1 / (1 + share);
  }
  return goal;
}

/// Chooses where the local searches start, and which of their designs are reported.
class Search {
 public:
  Search(const SweepPlan& plan, const Candidates& transforms, ImageRuns& images, Progress& progress)
      : plan_(plan),
        goal_(plan.goal),
        target_(load_target(transforms.front().options.target)),
        space_(plan, transforms, target_),
        trials_(plan, images, target_, progress),
        local_(plan, space_, trials_) {}

  void add_to(SearchResult& result) {
    const Candidates kept = distinct_designs(run());
    result.designs = concatenated(result.designs, kept);
    result.effort.priced += size_of(trials_.all());
    result.effort.coded += size_of(trials_.coded());
    if (plan_.pixel_rate && !trials_.coded().empty()) {
      const Trial best = trials_.known(kept.front());
      result.effort.on_pixel_rate[target_.name] =
          rate_finding(plan_, trials_, best, local_.violation(best, goal_) == 0);
    }
  }

 private:
  /// The winner first.
  Candidates run() {
    const Candidates samples = space_.samples();
    const auto sample = std::find_if(samples.begin(), samples.end(), [&](const auto& design) {
      return trials_.coded_record(design).is_built();
    });
    if (sample == samples.end()) {
      return {samples.front()};
    }
    trials_.calibrate(*sample);
    local_.usual_over_rate = trials_.known(*sample).record.images_over_rate;
    for (const SweepDesign& model : in_good_structures(*sample)) {
      search_bases_like(with_quality_chosen(model));
    }
    // The winner's structure may favour other bases than the sample's did.
    search_bases_like(winner().design);
    const Candidates others = around_the_limits();
    if (plan_.pixel_rate) {
      // The trials of a search without the pixel rate show what that rate costs.
      local_.needs_pixel_rate = false;
      search_for(goal_);
      local_.needs_pixel_rate = true;
    }
    for (const SweepDesign& design : near_misses()) {
      local_.descend(design, goal_);
    }
    local_.descend(winner().design, goal_);
    const Candidates tied = best_picture_among_ties();
    return concatenated(concatenated(winner_and_rivals(), concatenated(tied, others)),
                        some_of_the_front());
  }

  /// Nothing unless the winner is the best in an estimate.
  Candidates best_picture_among_ties() {
    const Trial best = winner();
    const double margin = tie_margin(*goal_.best, target_.mean_errors);
    if (margin == 0 || local_.violation(best, goal_) > 0) {
      return {};
    }
    const bool is_cost = goal_.best->better != Figure::kMore;
    Goal among_ties = goal_;
    among_ties.best = objective_named("psnr");
    double& limit = among_ties.limits.try_emplace(goal_.best, is_cost ? HUGE_VAL : 0).first->second;
    const double last_tie = best.record.value(*goal_.best) * (is_cost ? 1 + margin : 1 - margin);
    limit = is_cost ? std::min(limit, last_tie) : std::max(limit, last_tie);
    return {search_for(among_ties)};
  }

  /// The best design so far.
  Trial winner() { return trials_.known(local_.best_of(trials_.coded(), goal_)); }

  void search_bases_like(const SweepDesign& model) {
    bases_ = space_.bases(model);
    for (const SweepDesign& start : promising_bases()) {
      local_.descend(start, goal_);
    }
  }

  /// A short search, from the best design that is known for `goal`.
  SweepDesign search_for(const Goal& goal) {
    const Candidates starts = concatenated(trials_.coded(), bases_within_reach(goal));
    return local_.descend(local_.best_of(starts, goal), goal);
  }

  /// The designs that gain most over the winner for the least violation. One may be a step away
  /// from a better design that meets the limits.
  Candidates near_misses() {
    const Trial best = winner();
    std::multimap<double, SweepDesign, std::greater<>> by_gain;
    for (const auto& [key, trial] : trials_.all()) {
      const double violation = local_.violation(trial, goal_);
      if (trial.has_coded && trial.beats(best, goal_) && violation > 0) {
        const double gain =
            std::abs(trial.record.rank_value(*goal_.best) - best.record.rank_value(*goal_.best));
        by_gain.emplace(gain / violation, trial.design);
      }
    }
    Candidates designs;
    for (const auto& [gain, design] : by_gain) {
      designs.push_back(design);
    }
    return first_few(designs, kStartsFromNearMisses);
  }

  /// The sample in its best structure. Folded and parallel cores favour different bases, so the
  /// best of the other sort comes too, unless it costs far more.
  Candidates in_good_structures(const SweepDesign& sample) {
    Goal goal = with_only(LimitsOn::kCost, goal_);
    if (goal.best->is_of_coding()) {
      // The structure cannot help the pictures, so it should leave most room within the limits.
      goal.best = goal.limits.empty() ? objective_named("area") : goal.limits.begin()->first;
    }
    const std::vector<Trial> trials = local_.ranked(space_.structures(sample), goal);
    const PointRecord& best = trials.front().record;
    Candidates chosen = {with_structure_tuned(trials.front().design, goal)};
    const auto other = std::find_if(trials.begin(), trials.end(), [&](const Trial& trial) {
      return local_.violation(trial, goal) == 0 &&
             trial.record.options.lanes.has_value() != best.options.lanes.has_value();
    });
    if (other != trials.end() &&
        other->record.rank_value(*goal.best) < kCostliestStructure * best.rank_value(*goal.best)) {
      chosen.push_back(other->design);
    }
    return chosen;
  }

  /// A descent in structure alone, which codes no picture.
  SweepDesign with_structure_tuned(SweepDesign design, const Goal& goal) {
    for (std::string before; before != design.key();) {
      before = design.key();
      const Candidates choices = concatenated({design}, space_.structure_neighbours(design));
      design = local_.ranked(choices, goal).front().design;
    }
    return design;
  }

  /// The highest JPEG quality within any limit on the rate. With no such limit, a goal of the
  /// lowest rate keeps the sample's own quality.
  SweepDesign with_quality_chosen(const SweepDesign& sample) {
    const Figure* rate = objective_named("bpp");
    const Candidates qualities = space_.qualities(sample);
    if (goal_.limits.count(rate) == 0) {
      return goal_.best == rate ? sample : qualities.back();
    }
    const auto is_within_rate = [&](const SweepDesign& design) {
      const PointRecord& record = trials_.coded_record(design);
      return record.is_built() && record.value(*rate) <= goal_.limits.at(rate);
    };
    return *(std::partition_point(qualities.begin() + 1, qualities.end(), is_within_rate) - 1);
  }

  /// The best bases as they are; those that miss a limit by what a descent could mend; and those
  /// with quality to spare, which shorter words can trade for cost.
  Candidates promising_bases() {
    const Candidates bases = bases_within_reach(goal_);
    Candidates starts = local_.best_few(bases, goal_, kStartsFromBases);
    starts.push_back(local_.best_of(bases, tightened(goal_, -kQualityToGain, 0)));
    starts.push_back(local_.best_of(bases, tightened(goal_, 0, -kPrecisionSaving / 2)));
    starts.push_back(local_.best_of(bases, tightened(goal_, 0, -kPrecisionSaving)));
    if (!goal_.best->is_of_coding()) {
      starts.push_back(local_.best_of(bases, with_only(LimitsOn::kQuality, goal_)));
      const Candidates similar = of_similar_cost(bases, starts.front());
      starts.push_back(local_.best_of(similar, tightened(goal_, kLittleQualityToSpare, 0)));
      starts.push_back(local_.best_of(similar, tightened(goal_, kMuchQualityToSpare, 0)));
    }
    return starts;
  }

  /// Without those whose rows cannot give the PSNR, unless that leaves none.
  Candidates bases_within_reach(const Goal& goal) const {
    double least_db = -HUGE_VAL;
    for (const auto& [figure, limit] : goal.limits) {
      least_db = is_one_of(figure->name, "psnr worst-psnr") ? std::max(least_db, limit) : least_db;
    }
    const Candidates bases = filtered(
        bases_, [&](const auto& design) { return trials_.psnr_bound_db(design) >= least_db; });
    return bases.empty() ? bases_ : bases;
  }

  /// `model`, and the designs whose cost differs from its own by less than shorter words can save.
  Candidates of_similar_cost(const Candidates& designs, const SweepDesign& model) const {
    const PointRecord own = trials_.known(model).record;
    const Figure& cost = *goal_.best;
    const auto is_similar = [&](const SweepDesign& design) {
      const PointRecord other = trials_.known(design).record;
      return own.is_built() && other.is_built() &&
             std::abs(other.rank_value(cost) / own.rank_value(cost) - 1) < kPrecisionSaving;
    };
    return concatenated({model}, filtered(designs, is_similar));
  }

  /// For each limit: the best with a step less of it, and with none; or if nothing meets the
  /// limits, what comes nearest to it.
  Candidates around_the_limits() {
    const Trial best = winner();
    Candidates found;
    for (const auto& [figure, limit] : goal_.limits) {
      if (local_.violation(best, goal_) > 0) {
        found.push_back(search_for(aimed_at(goal_, figure)));
        found.push_back(search_for({goal_.objectives, {{figure, limit}}, goal_.best}));
        continue;
      }
      found.push_back(search_for(eased(goal_, figure)));
      Goal without = goal_;
      without.limits.erase(figure);
      // Only a search without the limit can show that it costs nothing.
      const SweepDesign known = local_.best_of(trials_.coded(), without);
      found.push_back(trials_.known(known).beats(best, goal_) ? known : search_for(without));
    }
    return found;
  }

  /// A rival gives other pictures than any better one, so that the list is not one design's depths.
  Candidates winner_and_rivals() {
    Candidates kept;
    std::set<std::pair<double, double>> codings;
    for (const Trial& trial : local_.ranked(trials_.coded(), goal_)) {
      const PointRecord& record = trial.record;
      const std::pair coding(record.value(figure_named("psnr")), record.value(figure_named("bpp")));
      const bool may_be_kept = kept.empty() || (trial.rate_miss == 0 && !record.overfills);
      if (may_be_kept && codings.insert(coding).second) {
        kept.push_back(trial.design);
      }
    }
    return first_few(kept, 1 + kRivalsKept);
  }

  /// An even pick of the designs that no cheaper one equals in PSNR.
  Candidates some_of_the_front() {
    Goal by_cost = with_only(LimitsOn::kCost, goal_);
    by_cost.best = by_cost.best->is_of_coding() ? objective_named("area") : by_cost.best;
    const Figure& psnr = *objective_named("psnr");
    Candidates front;
    double best_db = -HUGE_VAL;
    for (const Trial& trial : local_.ranked(trials_.coded(), by_cost)) {
      if (local_.violation(trial, by_cost) == 0 && trial.record.value(psnr) > best_db) {
        best_db = trial.record.value(psnr);
        front.push_back(trial.design);
      }
    }
    return evenly_picked(front, kFrontKept);
  }

  const SweepPlan& plan_;
  const Goal& goal_;
  Target target_;
  SearchSpace space_;
  Trials trials_;
  LocalSearch local_;
  Candidates bases_;
};

}  // namespace

SearchResult search(const SweepPlan& plan) {
  const SweepAxes never_searched = filtered(plan.axes, [](const SweepAxis& axis) {
    return is_one_of(axis.option->name, "dims encoder camera target mapping");
  });
  std::vector<Candidates> searches(combinations_of({}, never_searched).size());
  for (const SweepDesign& design : plan.designs) {
    const Candidates each = combinations_of(design, never_searched);
    for (int index = 0; index < size_of(each); ++index) {
      searches[index].push_back(each[index]);
    }
  }
  ImageRuns images(plan);
  Progress progress("trials of the search", 0, plan.progress);
  SearchResult result;
  for (const Candidates& transforms : searches) {
    Search(plan, transforms, images, progress).add_to(result);
  }
  return result;
}

}  // namespace dctsim
