#include "tools/discover/discovery.h"

#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <set>

#include "models/graph/linear_form.h"
#include "models/graph/signs.h"
#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/parallel.h"
#include "models/support/text.h"
#include "tools/discover/annealer.h"

namespace dctsim {
namespace {

/// Each later round starts its chains from the best sketches so far.
constexpr std::array kChainsOfRounds = {20, 8, 4, 4};
constexpr double kStepsOfAChain = 3e5;
constexpr int kFinalists = 6;
constexpr int kRivals = 3;

std::shared_ptr<const GreyImage> columns_of(const GreyImage& image, int left, int end) {
  GreyImage part{image.name, end - left, image.height, {}};
  for (int y = 0; y < image.height; ++y) {
    for (int x = left; x < end; ++x) {
      part.pixels.push_back(image.at(x, y));
    }
  }
  return std::make_shared<GreyImage>(std::move(part));
}

Rows rows_for_model(const Matrix& matrix) {
  Rows rows{{}, matrix.rows()};
  for (int row = 0; row < matrix.rows(); ++row) {
    for (int column = 0; column < kPoints; ++column) {
      rows.values[row][column] = static_cast<float>(matrix.at(row, column));
    }
  }
  return rows;
}

/// Each row takes the sign of the DCT's, so that a coder need not turn it, if that costs nothing.
AdderGraph with_dct_signs(const AdderGraph& graph, const Limits& limits) {
  const std::vector<int> signs = signs_like_dct(rows_of(graph));
  std::vector<Term> outputs = graph.outputs();
  for (int row = 0; row < size_of(signs); ++row) {
    outputs[row].negative = signs[row] < 0;
  }
  const AdderGraph turned = resolve_signs(AdderGraph(graph.inputs(), graph.sums(), outputs));
  const bool fits = size_of(turned.sums()) <= limits.adders && turned.negations() == 0 &&
                    turned.depth() <= limits.depth.value_or(turned.depth());
  return fits ? turned : graph;
}

class Search {
 public:
  Search(const DiscoveryPlan& plan, const ImageSplit& images)
      : plan_(plan),
        images_(images),
        judges_(training_blocks(images.training, steps_for(plan.coding.jpeg_quality)), plan.coding),
        progress_("chains",
                  std::reduce(kChainsOfRounds.begin(), kChainsOfRounds.end()) * plan.budgets.size(),
                  plan.progress) {
    list_catalogue();
  }

  Discovery run(int budget) {
    const Limits limits{budget, plan_.rows, plan_.max_depth};
    const std::vector<Algorithm> rivals = best_within(published_, limits);
    std::vector<Algorithm> starts = best_within(earlier_finds_, limits);
    starts.insert(starts.end(), rivals.begin(), rivals.end());
    std::vector<Algorithm> finalists = finalists_within(limits, starts);
    Discovery discovery;
    discovery.budget = budget;
    if (!rivals.empty()) {
      discovery.rival = best_of(rivals);
      finalists.push_back(discovery.rival->algorithm);
    }
    if (finalists.empty()) {
      fail("no graph of {} was found within --keep and --max-depth", counted(budget, "adder"));
    }
    discovery.found = best_of(finalists);
    return discovery;
  }

 private:
  /// Every pruning of every published design that may fit a budget, with its fewest adders.
  void list_catalogue() {
    const int most = *std::max_element(plan_.budgets.begin(), plan_.budgets.end());
    std::vector<DesignSpec> choices;
    for (const Transform& transform : eight_point_transforms()) {
      for (int rows = 1; rows <= transform.matrix.rows(); ++rows) {
        DesignSpec options{transform.name, {}, rows};
        if (rows != plan_.rows.value_or(rows)) {
          continue;
        }
        const Algorithm usual = derive_algorithm(options);
        if (transform.is_discovered && plan_.uses_earlier_finds) {
          earlier_finds_.emplace_back(usual);
        }
        // No search saves a third of the adders.
        if (!transform.is_discovered && 2 * usual.graph.adders() <= 3 * most) {
          options.graph = GraphKind::kFewest;
          options.max_depth = plan_.max_depth;
          choices.push_back(options);
        }
      }
    }
    published_.resize(choices.size());
    for_each_index(size_of(choices), plan_.jobs, [&](int index) {
      try {
        published_[index] = derive_algorithm(choices[index]);
      } catch (const Error&) {
        published_[index] = std::nullopt;  // It cannot be so shallow.
      }
    });
  }

  float score_of(const Matrix& matrix) const {
    const std::optional<Basis> basis = Basis::of(rows_for_model(matrix));
    return basis ? judges_.coder.score(*basis) : -1000;
  }

  std::vector<Algorithm> best_within(const std::vector<std::optional<Algorithm>>& designs,
                                     const Limits& limits) const {
    std::map<float, Algorithm, std::greater<>> by_score;
    for (const std::optional<Algorithm>& design : designs) {
      if (design && size_of(design->graph.sums()) <= limits.adders &&
          design->graph.depth() <= limits.depth.value_or(design->graph.depth())) {
        by_score.emplace(score_of(design->matrix), *design);
      }
    }
    std::vector<Algorithm> best;
    for (auto next = by_score.begin(); next != by_score.end() && best.size() < kRivals; ++next) {
      best.push_back(next->second);
    }
    return best;
  }

  /// A design of the catalogue, or a plain tree.
  static Sketch first_sketch(int chain, const Limits& limits, const std::vector<Algorithm>& starts,
                             Dice& dice) {
    if (chain < size_of(starts) && starts[chain].graph.negations() == 0) {
      return Sketch(starts[chain].graph);
    }
    const int rows = std::min(kPoints, 1 + limits.adders - Sketch::kFewestAdders);
    return Sketch::tree(limits.rows.value_or(dice.between(std::min(rows, 3), rows)), dice);
  }

  Sketches search(const Limits& limits, const std::vector<Algorithm>& starts) {
    const auto steps = static_cast<std::uint64_t>(std::ceil(plan_.effort * kStepsOfAChain));
    Dice seeds(scramble(plan_.seed) + limits.adders);
    Sketches all;
    std::vector<Sketch> leaders;
    for (const int chains : kChainsOfRounds) {
      std::vector<Sketches> by_chain(chains);
      const std::uint64_t seed = seeds.bits();
      for_each_index(chains, plan_.jobs, [&](int chain) {
        Dice dice(seed + chain);
        const Sketch start = leaders.empty() ? first_sketch(chain, limits, starts, dice)
                                             : leaders[chain * 2 / 3 % leaders.size()];
        // A good graph of fewer adders is a good start for more.
        Limits own = limits;
        own.adders -= leaders.empty() && !limits.rows ? chain % 2 : 0;
        by_chain[chain] = anneal(start, judges_, own, steps, leaders.empty() ? 1 : 0.6F, dice);
        progress_.advance();
      });
      Sketches winners;
      for (Sketches& sketches : by_chain) {
        winners.insert(sketches.begin(), std::next(sketches.begin(), sketches.empty() ? 0 : 1));
        all.merge(sketches);
      }
      winners.insert(all.begin(), std::next(all.begin(), all.empty() ? 0 : 1));
      leaders = mapped(winners, [](const auto& winner) { return winner.second; });
    }
    return all;
  }

  std::vector<Algorithm> finalists_within(const Limits& limits,
                                          const std::vector<Algorithm>& starts) {
    std::vector<Algorithm> finalists;
    std::set<long> scores;
    for (const auto& [worth, sketch] : search(limits, starts)) {
      const AdderGraph graph = with_dct_signs(sketch.graph(), limits);
      const Matrix matrix = Matrix::from_values(rows_of(graph));
      // The same score means the same rows, but for their scale or a reflection.
      const bool is_new = scores.insert(std::lround(1e4 * score_of(matrix))).second;
      if (is_new && finalists.size() < kFinalists) {
        finalists.push_back({"found", matrix, graph, true});
      }
    }
    return finalists;
  }

  Quality quality_of(const Algorithm& algorithm, const Images& images,
                     ImageCoder::Figures figures) const {
    const DesignSpec options = exact_coder_options();
    const ForwardTransform transform =
        hardware_transform(build_design(options, algorithm, load_target(options.target)));
    std::vector<Quality> qualities(images.size());
    for_each_index(size_of(images), plan_.jobs, [&](int index) {
      qualities[index] =
          checked_coder(images[index], transform).code(plan_.coding, figures).quality;
    });
    return mean_of(qualities);
  }

  /// By the simulated hardware, on the training images.
  Rated best_of(const std::vector<Algorithm>& designs) const {
    std::vector<std::pair<int, double>> merits;
    for (const Algorithm& design : designs) {
      const Quality quality = quality_of(design, images_.training, ImageCoder::kWithoutSsim);
      const double price = plan_.coding.rate ? 0 : kDbPerBit * quality.bits_per_pixel.value_or(0);
      merits.emplace_back(-quality.over_rate, quality.psnr_db.value_or(1000) - price);
    }
    const Algorithm& best =
        designs[std::max_element(merits.begin(), merits.end()) - merits.begin()];
    return {best, quality_of(best, images_.training, ImageCoder::kAllFigures),
            quality_of(best, images_.held_out, ImageCoder::kAllFigures)};
  }

  const DiscoveryPlan& plan_;
  const ImageSplit& images_;
  Judges judges_;
  Progress progress_;
  std::vector<std::optional<Algorithm>> published_;
  std::vector<std::optional<Algorithm>> earlier_finds_;
};

}  // namespace

ImageSplit::ImageSplit(const Images& images) {
  if (images.size() == 1) {
    const GreyImage& image = *images.front();
    const int border = image.width * 2 / 3 / kPoints * kPoints;
    if (border == 0) {
      fail("{} is too narrow to hold a part of it out; give more images", image.name);
    }
    training = {columns_of(image, 0, border)};
    held_out = {columns_of(image, border, image.width)};
    description = fmt::format("only the right {} columns of {}, which are much like the rest",
                              image.width - border, image.name);
    return;
  }
  std::vector<std::string> names;
  for (int index = 0; index < size_of(images); ++index) {
    (index % 3 == 1 ? held_out : training).push_back(images[index]);
    names.insert(names.end(), index % 3 == 1 ? 1 : 0, images[index]->name);
  }
  description =
      fmt::format("{} of the {}: {}", names.size(), counted(images.size(), "image"),
                  names.size() > 4 ? "the second, and every third from there" : joined(names));
}

void discover(const DiscoveryPlan& plan, const ImageSplit& images,
              const std::function<void(const Discovery&)>& take) {
  if (plan.budgets.empty()) {
    return;
  }
  const int fewest = Sketch::kFewestAdders + plan.rows.value_or(1) - 1;
  if (*std::min_element(plan.budgets.begin(), plan.budgets.end()) < fewest) {
    fail("--keep {} needs --adders of at least {}", plan.rows.value_or(1), fewest);
  }
  Search search(plan, images);
  for (const int budget : plan.budgets) {
    take(search.run(budget));
  }
}

}  // namespace dctsim
