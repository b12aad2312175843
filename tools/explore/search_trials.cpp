#include "tools/explore/search_trials.h"

#include <array>
#include <cmath>
#include <set>

#include "models/support/parallel.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

/// Clipping to the range of a pixel can lift a picture a little over the bound of its rows.
constexpr double kClippingGainDb = 0.5;
/// An encoder is priced with the usual table. Its own may save about this share of its power.
constexpr double kTableSaving = 0.03;

/// The bits dropped so far at the input, between the passes and at the output.
std::array<int, 3> bits_dropped(const DesignSpec& options) {
  constexpr int kExact = -100;
  const int input = 8 - std::min(8, options.width);
  const int middle = input + options.shift_middle.value_or(0);
  return {input, options.shift_middle ? middle : kExact,
          options.shift_output ? middle + *options.shift_output : kExact};
}

bool has_no_shorter_words(const DesignSpec& one, const DesignSpec& other) {
  const std::array<int, 3> ones = bits_dropped(one);
  const std::array<int, 3> others = bits_dropped(other);
  return std::equal(ones.begin(), ones.end(), others.begin(), std::less_equal<>());
}

std::string kin_of(const SweepDesign& design) {
  DesignSpec options = design.options;
  options.width = 8;
  options.shift_middle.reset();
  options.shift_output.reset();
  options.graph = options.truncate ? options.graph : GraphKind::kShallow;
  return design.arguments + option_words(options, DesignOption::kGraph) +
         option_words(options, DesignOption::kWords);
}

/// Shorter words can give slightly better pictures, by the luck of their rounding and of the table.
double with_luck(const Figure& figure, double value) {
  const double luck = figure.name == "ssim" ? 0.001 : 0.06;
  return figure.better == Figure::kMore ? value + luck : value - luck;
}

/// Cuts the hope for a figure down to `bound`.
void limit_hope(PointRecord& record, const Figure& figure, double bound) {
  const double hope = record.value(figure);
  record.set_value(
      figure, figure.better == Figure::kMore ? std::fmin(hope, bound) : std::fmax(hope, bound));
}

}  // namespace

Trials::Trials(const SweepPlan& plan, ImageRuns& images, Target target, Progress& progress)
    : plan_(plan), images_(images), target_(std::move(target)), progress_(progress) {
  for (const auto& image : plan.images) {
    bounds_.emplace_back(*image);
  }
}

const Algorithm& Trials::algorithm_of(const SweepDesign& design) {
  const DesignSpec options = hardware_options(design.options);
  return algorithms_.of(design.arguments + option_words(options, DesignOption::kGraph),
                        [&] { return derive_algorithm(options); });
}

Workload Trials::workload_for(const Architecture& design, bool is_quick) {
  Workload workload = plan_.workload;
  workload.tiles = true;
  const bool shows_waits = design.contract.frame && plan_.pixel_rate && !is_quick;
  if (!plan_.goal.rests_on("power") && !shows_waits) {
    return {{}, {}, static_cast<std::uint64_t>(design.inputs())};
  }
  if (!design.contract.frame) {
    return workloads_.of(design.inputs(), [&] { return workload.sampled(design.inputs()); });
  }
  workload.vectors = is_quick ? vectors_of_first_lines(design.contract) : std::nullopt;
  return workload;
}

Trial Trials::run(const SweepDesign& design, const std::optional<ImageRuns::Result>& coded) {
  DesignSpec options = hardware_options(design.options);
  if (options.has_encoder() && plan_.coding.rate) {
    options.quality = coded ? coded->encoder_quality : usual_quality_;
  }
  const Design built = build_design(options, algorithm_of(design), target_);
  const Architecture& hardware = built.architecture();
  const RunResult run =
      simulate(built, {workload_for(hardware, !coded), {}, EngineKind::kFast}).run;
  // Only a whole frame shows how much an encoder waits.
  const double pace = coded && !run.files.empty() ? pace_of_run(hardware.contract, run)
                                                  : steady_pace(hardware.contract);
  Trial trial{design, {}, coded.has_value(), highest_pixel_rate(hardware, pace)};
  trial.rate_miss =
      std::max(0.0, 1 - trial.highest_rate / plan_.pixel_rate.value_or(trial.highest_rate));
  std::optional<Picoseconds> period;
  if (plan_.pixel_rate && trial.rate_miss == 0) {
    period = period_for_rate(hardware, *plan_.pixel_rate, pace);
  }
  const Estimate estimate = dctsim::estimate(hardware, run, period);
  const ImageRuns::Result pictures = coded.value_or(ImageRuns::Result());
  trial.record.set_results({hardware, estimate, pictures.quality, pictures.exact_quality});
  for (const Figure& figure : figures()) {
    if (!coded && figure.is_of_coding()) {
      trial.record.set_value(figure, figure.better == Figure::kMore ? HUGE_VAL : -HUGE_VAL);
    } else if (!coded && contains(figure.rests_on, "power")) {
      trial.record.set_value(figure, trial.record.value(figure) * frame_to_quick_power_);
    }
  }
  return trial;
}

void Trials::run_new(const Candidates& designs, bool codes) {
  std::vector<Trial> fresh;
  std::set<std::string> keys;
  for (const SweepDesign& design : designs) {
    const auto old = trials_.find(key_of(design));
    const bool is_done = old != trials_.end() && (old->second.has_coded || !codes);
    if (!is_done && keys.insert(key_of(design)).second) {
      fresh.push_back({design});
    }
  }
  for_each_index(size_of(fresh), plan_.jobs, [&](int index) {
    const SweepDesign design = fresh[index].design;
    try {
      fresh[index] = run(
          design, codes ? std::optional(images_.of(design.options, algorithm_of(design), target_))
                        : std::nullopt);
    } catch (const Error& error) {
      fresh[index].record.reason = error.what();
      fresh[index].has_coded = true;
    }
    progress_.advance();
  });
  for (const Trial& trial : fresh) {
    trials_[key_of(trial.design)] = trial;
    if (codes && trial.record.is_built()) {
      coded_kin_.emplace(kin_of(trial.design), key_of(trial.design));
    }
  }
}

void Trials::price(const Candidates& designs) {
  run_new(designs, false);
}

void Trials::code(const Candidates& designs) {
  run_new(designs, true);
}

void Trials::calibrate(const SweepDesign& sample) {
  code({sample});
  const PointRecord& whole = trials_.at(key_of(sample)).record;
  if (whole.is_built() && sample.options.has_encoder()) {
    usual_quality_ = whole.options.quality;
    const Figure& energy = *objective_named("energy");
    const double quick = run(sample, std::nullopt).record.value(energy);
    const bool needs_scale = quick > 0 && plan_.goal.rests_on("power");
    frame_to_quick_power_ = needs_scale ? (1 - kTableSaving) * whole.value(energy) / quick : 1;
  }
}

double Trials::psnr_bound_db(const SweepDesign& design) const {
  RealMatrix rows = chosen_transform(design.options).matrix.values();
  if (size_of(rows.front()) != PruningBound::kSide) {
    return HUGE_VAL;
  }
  const int kept = std::min(size_of(rows), design.options.keep.value_or(size_of(rows)));
  // A standard decoder takes each coefficient for the DCT's.
  rows = plan_.coding.decoder == Decoder::kStandard ? exact_dct(PruningBound::kSide) : rows;
  rows.resize(std::min(kept, size_of(rows)));
  double sum = 0;
  for (const PruningBound& bound : bounds_) {
    sum += bound.psnr_db(rows);
  }
  return sum / size_of(bounds_) + kClippingGainDb;
}

Trial Trials::known(const SweepDesign& design) const {
  Trial trial = trials_.at(key_of(design));
  if (trial.has_coded) {
    return trial;
  }
  const double bound_db = psnr_bound_db(design);
  limit_hope(trial.record, *objective_named("psnr"), bound_db);
  limit_hope(trial.record, *objective_named("worst-psnr"), bound_db);
  const auto [first, last] = coded_kin_.equal_range(kin_of(design));
  for (auto kin = first; kin != last; ++kin) {
    const Trial& longer = trials_.at(kin->second);
    if (!has_no_shorter_words(longer.design.options, design.options)) {
      continue;
    }
    for (const Figure& figure : figures()) {
      if (figure.has(Figure::kJudgesPicture)) {
        limit_hope(trial.record, figure, with_luck(figure, longer.record.value(figure)));
      }
    }
  }
  return trial;
}

}  // namespace dctsim
