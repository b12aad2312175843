#include "tools/explore/search_trials.h"

#include <array>
#include <cmath>

#include "models/design/option_rules.h"
#include "models/support/parallel.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

/// Clipping to the range of a pixel can lift a picture a little over the bound of its rows.
constexpr double kClippingGainDb = 0.5;
/// An encoder is priced with the usual table. Its own may save about this share of its power.
constexpr double kTableSaving = 0.03;
/// Shorter words can give slightly better pictures, where their rounding errors happen to suit the
/// table. A bound from longer words leaves this much room for that, in dB or in SSIM.
constexpr double kRoundingNoiseDb = 0.06;
constexpr double kRoundingNoiseSsim = 0.001;

/// The bits dropped so far at the input, between the passes and at the output.
std::array<int, 3> bits_dropped(const DesignSpec& options) {
  constexpr int kBitsOfPixel = 8;
  // With no shift, even the bits of fractions stay, so that ranks below a shift of 0.
  constexpr int kExact = -1;
  const int input = std::max(0, kBitsOfPixel - options.width);
  const int middle = input + options.shift_middle.value_or(0);
  return {input, options.shift_middle ? middle : kExact,
          options.shift_output ? middle + *options.shift_output : kExact};
}

bool has_no_shorter_words(const DesignSpec& one, const DesignSpec& other) {
  const std::array<int, 3> ones = bits_dropped(one);
  const std::array<int, 3> others = bits_dropped(other);
  return std::equal(ones.begin(), ones.end(), others.begin(), std::less_equal<>());
}

/// The same for designs whose pictures differ only by their word lengths.
std::string key_without_word_lengths(const SweepDesign& design) {
  DesignSpec options = design.options;
  options.width = DesignSpec().width;
  options.shift_middle.reset();
  options.shift_output.reset();
  options.graph = options.truncate ? options.graph : GraphKind::kShallow;
  return design.transform_words() + option_words(options, DesignOption::kGraph) +
         option_words(options, DesignOption::kWords);
}

/// Makes a figure no better than `bound`, or than that and the `room` beyond it.
void tighten_bound(PointRecord& record, const Figure& figure, double bound, double room = 0) {
  const double old = record.value(figure);
  record.set_value(figure, figure.better == Figure::kMore ? std::fmin(old, bound + room)
                                                          : std::fmax(old, bound - room));
}

}  // namespace

Trials::Trials(const SweepPlan& plan, ImageRuns& images, Target target, Progress& progress)
    : plan_(plan), evaluator_(plan, images), target_(std::move(target)), progress_(progress) {
  for (const auto& image : plan.images) {
    bounds_.emplace_back(*image);
  }
}

Trial Trials::run(const SweepDesign& design, PointEvaluator::Purpose purpose) {
  const bool is_price = purpose == PointEvaluator::kPrice;
  const DesignSpec hardware = hardware_options(design.options);
  const Algorithm& algorithm =
      algorithms_.of(design.transform_words() + option_words(hardware, DesignOption::kGraph),
                     [&] { return derive_algorithm(hardware); });
  DesignSpec options = design.options;
  options.quality = is_price && plan_.coding.rate ? usual_quality_ : options.quality;
  const PointEvaluator::Job job = evaluator_.prepare(options, algorithm, target_, purpose);
  const Evaluation found = evaluator_.run(job);
  Trial trial{design, {}, !is_price, found.highest_rate, found.rate_miss};
  trial.record.set_results(job.measured(job.design.architecture(), found));
  const bool is_brief = job.design.architecture().contract.frame && job.workload.vectors &&
                        plan_.goal.rests_on("power");
  const double power_scale = frame_to_brief_power_ * (is_price ? 1 - kTableSaving : 1);
  for (const Figure& figure : figures()) {
    if (is_price && figure.is_of_coding()) {
      trial.record.set_value(figure, figure.better == Figure::kMore ? HUGE_VAL : -HUGE_VAL);
    } else if (is_brief && contains(figure.rests_on, "power")) {
      trial.record.set_value(figure, trial.record.value(figure) * power_scale);
    }
  }
  return trial;
}

void Trials::run_new(const Candidates& designs, PointEvaluator::Purpose purpose) {
  const bool codes = purpose != PointEvaluator::kPrice;
  const Candidates untried = filtered(distinct_designs(designs), [&](const SweepDesign& design) {
    const auto old = trials_.find(design.key());
    return old == trials_.end() || (codes && !old->second.has_coded);
  });
  std::vector<Trial> fresh(untried.size());
  for_each_index(size_of(fresh), plan_.jobs, [&](int index) {
    try {
      fresh[index] = run(untried[index], purpose);
    } catch (const Error& error) {
      fresh[index] = {untried[index], {}, true};
      fresh[index].record.reason = error.what();
    }
    progress_.advance();
  });
  for (const Trial& trial : fresh) {
    trials_[trial.design.key()] = trial;
    if (codes && trial.record.is_built()) {
      coded_by_arithmetic_.emplace(key_without_word_lengths(trial.design), trial.design.key());
    }
  }
}

const PointRecord& Trials::coded_record(const SweepDesign& design) {
  code({design});
  return trials_.at(design.key()).record;
}

Candidates Trials::coded() const {
  Candidates designs;
  for (const auto& [key, trial] : trials_) {
    if (trial.has_coded && trial.record.is_built()) {
      designs.push_back(trial.design);
    }
  }
  return designs;
}

void Trials::calibrate(const SweepDesign& sample) {
  const PointRecord& coded = coded_record(sample);
  usual_quality_ = coded.options.frame ? coded.options.quality : std::nullopt;
  if (coded.options.frame && plan_.goal.rests_on("power")) {
    const Figure& energy = *objective_named("energy");
    const double brief = run(sample, PointEvaluator::kPrice).record.value(energy);
    const Trial whole = trials_[sample.key()] = run(sample, PointEvaluator::kWholeTrial);
    frame_to_brief_power_ = brief > 0 ? (1 - kTableSaving) * whole.record.value(energy) / brief : 1;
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
  Trial trial = trials_.at(design.key());
  if (trial.has_coded) {
    return trial;
  }
  const double bound_db = psnr_bound_db(design);
  tighten_bound(trial.record, *objective_named("psnr"), bound_db);
  tighten_bound(trial.record, *objective_named("worst-psnr"), bound_db);
  const auto [first, last] = coded_by_arithmetic_.equal_range(key_without_word_lengths(design));
  for (auto other = first; other != last; ++other) {
    const Trial& longer = trials_.at(other->second);
    if (!has_no_shorter_words(longer.design.options, design.options)) {
      continue;
    }
    for (const Figure& figure : figures()) {
      if (figure.has(Figure::kJudgesPicture)) {
        const double noise = figure.name == "ssim" ? kRoundingNoiseSsim : kRoundingNoiseDb;
        tighten_bound(trial.record, figure, longer.record.value(figure), noise);
      }
    }
  }
  return trial;
}

}  // namespace dctsim
