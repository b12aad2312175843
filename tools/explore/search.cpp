#include "tools/explore/search.h"

#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "models/support/text.h"
#include "tools/explore/limit_findings.h"
#include "tools/explore/rate_finding.h"

namespace dctsim {
namespace {

/// So many designs code the pictures at once, however many threads there are.
constexpr int kBatch = 2;
constexpr int kFamiliesWalked = 3;
constexpr int kNearMissesWalked = 3;
constexpr int kRivalsKept = 6;
constexpr int kFrontKept = 10;
/// About the share of a design's cost that shorter words can save.
constexpr double kWordSaving = 0.25;

/// The goal with its limits on quality and on cost made harder by these shares; below 0, easier.
Goal tightened(Goal goal, double quality_share, double cost_share) {
  for (auto& [figure, limit] : goal.limits) {
    const double share = figure->is_of_coding() ? quality_share : cost_share;
    limit *= figure->better == Figure::kMore ? 1 + share : 1 / (1 + share);
  }
  return goal;
}

/// The goal with only its limits on quality, or with only those on cost.
Goal limited_only(Goal goal, bool in_quality) {
  for (const Figure& figure : figures()) {
    if (figure.is_of_coding() != in_quality) {
      goal.limits.erase(&figure);
    }
  }
  return goal;
}

class Search {
 public:
  Search(const SweepPlan& plan, const Candidates& transforms, ImageRuns& images, Progress& progress)
      : plan_(plan),
        target_(load_target(transforms.front().options.target)),
        space_(plan, transforms, target_),
        trials_(plan, images, target_, progress) {}

  void add_to(Finds& finds) {
    const Candidates kept = run();
    std::set<std::string> keys;
    std::copy_if(kept.begin(), kept.end(), std::back_inserter(finds.designs),
                 [&](const SweepDesign& design) { return keys.insert(key_of(design)).second; });
    finds.effort.priced += size_of(trials_.all());
    finds.effort.coded += size_of(coded());
    if (plan_.pixel_rate && !coded().empty()) {
      const Trial best = trials_.known(kept.front());
      finds.effort.on_pixel_rate[target_.name] =
          rate_finding(plan_, trials_, best, miss(best, plan_.goal) == 0);
    }
  }

 private:
  /// The winner first.
  Candidates run() {
    const Goal& goal = plan_.goal;
    const Candidates samples = space_.samples();
    const auto sample =
        std::find_if(samples.begin(), samples.end(), [&](const SweepDesign& design) {
          trials_.code({design});
          return trials_.known(design).record.is_built();
        });
    if (sample == samples.end()) {
      return {samples.front()};
    }
    trials_.calibrate(*sample);
    usual_over_rate_ = trials_.known(*sample).record.images_over_rate;
    for (const SweepDesign& like : in_good_structures(*sample)) {
      walk_families_like(with_quality_chosen(like));
    }
    // The winner's structure may favour other families than the sample's did.
    walk_families_like(best_of(coded(), goal).front());
    const Candidates others = around_the_limits();
    if (plan_.pixel_rate) {
      search_at_any_rate();
    }
    for (const SweepDesign& design : near_misses()) {
      walk(design, goal);
    }
    walk(best_of(coded(), goal).front(), goal);
    Candidates kept = winner_and_rivals();
    for (const Candidates& more : {others, some_of_the_front()}) {
      kept.insert(kept.end(), more.begin(), more.end());
    }
    return kept;
  }

  void walk_families_like(const SweepDesign& like) {
    families_ = space_.families(like);
    for (const SweepDesign& start : promising_families()) {
      walk(start, plan_.goal);
    }
  }

  double miss(const Trial& trial, const Goal& goal) const {
    constexpr double kForEachImageOverRate = 0.02;
    constexpr double kForOverfilling = 0.5;
    if (!trial.record.is_built()) {
      return HUGE_VAL;
    }
    return shortfall(trial.record, goal) + (minds_rate_ ? trial.rate_miss : 0) +
           (trial.record.overfills ? kForOverfilling : 0) +
           kForEachImageOverRate * std::max(0, trial.record.images_over_rate - usual_over_rate_);
  }

  bool is_better(const Trial& one, const Trial& other, const Goal& goal) const {
    if (!one.record.is_built() || !other.record.is_built()) {
      return one.record.is_built();
    }
    if (miss(one, goal) != miss(other, goal)) {
      return miss(one, goal) < miss(other, goal);
    }
    return is_preferred(one.record, other.record, goal);
  }

  /// Best first, as far as is known.
  std::vector<Trial> ranked(const Candidates& designs, const Goal& goal) {
    trials_.price(designs);
    std::vector<Trial> trials;
    std::set<std::string> keys;
    for (const SweepDesign& design : designs) {
      if (keys.insert(key_of(design)).second) {
        trials.push_back(trials_.known(design));
      }
    }
    std::stable_sort(trials.begin(), trials.end(), [&](const Trial& one, const Trial& other) {
      return is_better(one, other, goal);
    });
    return trials;
  }

  /// A design codes the pictures only if its hopes put it among the `count` best.
  Candidates best_of(const Candidates& designs, const Goal& goal, int count = 1) {
    while (true) {
      const std::vector<Trial> trials = ranked(designs, goal);
      Candidates best;
      Candidates hopeful;
      for (auto trial = trials.begin();
           trial != trials.end() && size_of(best) < count && size_of(hopeful) < kBatch; ++trial) {
        (trial->has_coded ? best : hopeful).push_back(trial->design);
      }
      if (hopeful.empty()) {
        return best;
      }
      trials_.code(hopeful);
    }
  }

  /// Takes the best step in words or in structure, until none gains.
  SweepDesign walk(SweepDesign design, const Goal& goal) {
    const auto step = [&](Candidates near) {
      near.insert(near.begin(), design);
      const SweepDesign before = std::exchange(design, best_of(near, goal).front());
      return key_of(design) != key_of(before);
    };
    // For a design that is too slow, other words must compete with another structure.
    const auto near_in_both = [&] {
      Candidates near = space_.near_in_structure(design);
      const Candidates worded = space_.near_in_words(design);
      near.insert(near.end(), worded.begin(), worded.end());
      return near;
    };
    while (miss(trials_.known(design), limited_only(goal, false)) > 0 && step(near_in_both())) {
    }
    while (step(space_.near_in_words(design)) || step(space_.near_in_structure(design)) ||
           (clock_matters(design, goal) && step(space_.near_in_words_and_depth(design)))) {
    }
    return design;
  }

  bool clock_matters(const SweepDesign& design, const Goal& goal) const {
    // One stage less can halve the clock.
    return goal.rests_on("delay") ||
           (minds_rate_ && trials_.known(design).highest_rate < 2 * plan_.pixel_rate.value_or(0));
  }

  /// The best for another goal than the plan's.
  SweepDesign found_for(const Goal& goal) {
    Candidates among = coded();
    const Candidates able = able_families(goal);
    among.insert(among.end(), able.begin(), able.end());
    return walk(best_of(among, goal).front(), goal);
  }

  /// Its trials show what the pixel rate costs.
  void search_at_any_rate() {
    minds_rate_ = false;
    found_for(plan_.goal);
    minds_rate_ = true;
  }

  /// The designs that would gain most for the least that they miss. One may be a step from a better
  /// design than the winner.
  Candidates near_misses() {
    const Goal& goal = plan_.goal;
    const Trial winner = trials_.known(best_of(coded(), goal).front());
    std::multimap<double, SweepDesign, std::greater<>> by_promise;
    for (const auto& [key, trial] : trials_.all()) {
      if (trial.has_coded && trial.beats(winner, goal) && miss(trial, goal) > 0) {
        const double gain =
            std::abs(trial.record.rank_value(*goal.best) - winner.record.rank_value(*goal.best));
        by_promise.emplace(gain / miss(trial, goal), trial.design);
      }
    }
    Candidates designs;
    for (auto next = by_promise.begin();
         next != by_promise.end() && size_of(designs) < kNearMissesWalked; ++next) {
      designs.push_back(next->second);
    }
    return designs;
  }

  /// The sample in its best structure. Folded and parallel cores favour different families, so
  /// the best of the other kind comes too, unless it is far dearer.
  Candidates in_good_structures(const SweepDesign& sample) {
    Goal goal = limited_only(plan_.goal, false);
    if (goal.best->is_of_coding()) {
      // The structure cannot help the pictures, so it should leave most room within the limits.
      goal.best = goal.limits.empty() ? objective_named("area") : goal.limits.begin()->first;
    }
    const std::vector<Trial> trials = ranked(space_.structures(sample), goal);
    const Trial& best = trials.front();
    Candidates chosen = {with_structure_tuned(best.design, goal)};
    const auto other = std::find_if(trials.begin(), trials.end(), [&](const Trial& trial) {
      return miss(trial, goal) == 0 &&
             trial.record.options.lanes.has_value() != best.record.options.lanes.has_value();
    });
    if (other != trials.end() && other->record.rank_value(*goal.best) <
                                     (1 + 2 * kWordSaving) * best.record.rank_value(*goal.best)) {
      chosen.push_back(other->design);
    }
    return chosen;
  }

  SweepDesign with_structure_tuned(SweepDesign design, const Goal& goal) {
    for (std::string before; before != key_of(design);) {
      before = key_of(design);
      Candidates near = space_.near_in_structure(design);
      near.insert(near.begin(), design);
      design = ranked(near, goal).front().design;
    }
    return design;
  }

  /// The highest JPEG quality within a limit on the rate, or else the lowest within the others.
  SweepDesign with_quality_chosen(const SweepDesign& sample) {
    const Figure* rate = objective_named("bpp");
    const Candidates qualities = space_.qualities(sample);
    const auto rate_limit = plan_.goal.limits.find(rate);
    if (rate_limit == plan_.goal.limits.end()) {
      return plan_.goal.best == rate ? sample : qualities.back();
    }
    const auto too_high = std::partition_point(
        qualities.begin() + 1, qualities.end(), [&](const SweepDesign& design) {
          trials_.code({design});
          const PointRecord record = trials_.known(design).record;
          return record.is_built() && record.value(*rate) <= rate_limit->second;
        });
    return *(too_high - 1);
  }

  /// The best with sound words; those with quality to spare, which shorter words can trade for
  /// cost; and those that miss a limit by what other words or another structure could mend.
  Candidates promising_families() {
    const Goal& goal = plan_.goal;
    const Candidates able = able_families(goal);
    Candidates starts = best_of(able, goal, kFamiliesWalked);
    const auto add = [&](const Candidates& among, const Goal& variant) {
      starts.push_back(best_of(among, variant).front());
    };
    add(able, tightened(goal, -0.005, 0));
    add(able, tightened(goal, 0, -kWordSaving / 2));
    add(able, tightened(goal, 0, -kWordSaving));
    if (!goal.best->is_of_coding()) {
      add(able, limited_only(goal, true));
      const Candidates near = not_much_dearer(able, starts.front());
      add(near, tightened(goal, 0.008, 0));
      add(near, tightened(goal, 0.025, 0));
    }
    return starts;
  }

  /// Without those whose rows cannot give the PSNR, unless that leaves none.
  Candidates able_families(const Goal& goal) const {
    double least_db = -HUGE_VAL;
    for (const char* name : {"psnr", "worst-psnr"}) {
      if (const auto limit = goal.limits.find(objective_named(name)); limit != goal.limits.end()) {
        least_db = std::max(least_db, limit->second);
      }
    }
    Candidates able;
    std::copy_if(
        families_.begin(), families_.end(), std::back_inserter(able),
        [&](const SweepDesign& design) { return trials_.psnr_bound_db(design) >= least_db; });
    return able.empty() ? families_ : able;
  }

  Candidates not_much_dearer(const Candidates& designs, const SweepDesign& than) const {
    const PointRecord own = trials_.known(than).record;
    const Figure& cost = *plan_.goal.best;
    Candidates near = {than};
    std::copy_if(designs.begin(), designs.end(), std::back_inserter(near),
                 [&](const SweepDesign& design) {
                   const PointRecord other = trials_.known(design).record;
                   return own.is_built() && other.is_built() &&
                          std::abs(other.rank_value(cost) / own.rank_value(cost) - 1) < kWordSaving;
                 });
    return near;
  }

  /// For each limit: the best with a step less of it, and with none; or if nothing meets the
  /// limits, what comes nearest to it.
  Candidates around_the_limits() {
    const Goal& goal = plan_.goal;
    const Trial winner = trials_.known(best_of(coded(), goal).front());
    Candidates found;
    for (const auto& [figure, limit] : goal.limits) {
      if (miss(winner, goal) > 0) {
        found.push_back(found_for(aimed_at(goal, figure)));
        found.push_back(found_for({goal.objectives, {{figure, limit}}, goal.best}));
        continue;
      }
      found.push_back(found_for(eased(goal, figure)));
      Goal without = goal;
      without.limits.erase(figure);
      // Only a search without the limit can show that it costs nothing.
      const SweepDesign known = best_of(coded(), without).front();
      found.push_back(trials_.known(known).beats(winner, goal) ? known : found_for(without));
    }
    return found;
  }

  /// Those that have coded the pictures.
  Candidates coded() const {
    Candidates designs;
    for (const auto& [key, trial] : trials_.all()) {
      if (trial.has_coded && trial.record.is_built()) {
        designs.push_back(trial.design);
      }
    }
    return designs;
  }

  /// A rival gives other pictures than any better one, so that the list is not one design's depths.
  Candidates winner_and_rivals() {
    Candidates kept;
    std::set<std::pair<double, double>> codings;
    for (const Trial& trial : ranked(coded(), plan_.goal)) {
      const PointRecord& record = trial.record;
      const std::pair coding(record.value(figure_named("psnr")), record.value(figure_named("bpp")));
      const bool may_be_kept = kept.empty() || (trial.rate_miss == 0 && !record.overfills);
      if (size_of(kept) <= kRivalsKept && may_be_kept && codings.insert(coding).second) {
        kept.push_back(trial.design);
      }
    }
    return kept;
  }

  /// An even pick of the designs that no cheaper one equals in PSNR.
  Candidates some_of_the_front() {
    Goal by_cost = limited_only(plan_.goal, false);
    by_cost.best = by_cost.best->is_of_coding() ? objective_named("area") : by_cost.best;
    const Figure& psnr = *objective_named("psnr");
    Candidates front;
    double best_db = -HUGE_VAL;
    for (const Trial& trial : ranked(coded(), by_cost)) {
      if (miss(trial, by_cost) == 0 && trial.record.value(psnr) > best_db) {
        best_db = trial.record.value(psnr);
        front.push_back(trial.design);
      }
    }
    Candidates picked(std::min(kFrontKept, size_of(front)));
    for (int place = 0; place < size_of(picked); ++place) {
      picked[place] = front[place * (size_of(front) - 1) / std::max(1, size_of(picked) - 1)];
    }
    return picked;
  }

  const SweepPlan& plan_;
  Target target_;
  SearchSpace space_;
  Trials trials_;
  Candidates families_;
  /// The pictures that even an ordinary design cannot bring down to the rate.
  int usual_over_rate_ = 0;
  bool minds_rate_ = true;
};

}  // namespace

Finds search(const SweepPlan& plan) {
  SweepAxes never_searched;
  std::copy_if(plan.axes.begin(), plan.axes.end(), std::back_inserter(never_searched),
               [](const SweepAxis& axis) {
                 return is_one_of(axis.option->name, "dims encoder target mapping");
               });
  std::vector<Candidates> searches(combinations_of({}, never_searched).size());
  for (const SweepDesign& design : plan.designs) {
    const std::vector<DesignSpec> each = combinations_of(design.options, never_searched);
    for (int index = 0; index < size_of(each); ++index) {
      searches[index].push_back({each[index], design.arguments});
    }
  }
  ImageRuns images(plan);
  Progress progress("trials of the search", 0, plan.progress);
  Finds finds;
  for (const Candidates& transforms : searches) {
    Search(plan, transforms, images, progress).add_to(finds);
  }
  return finds;
}

}  // namespace dctsim
