#include "tools/study/listing.h"

#include <numeric>

#include "models/design/architecture.h"
#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/parallel.h"

namespace dctsim {
namespace {

/// Entries have at most 48 bits, so the sums are exact.
bool has_orthogonal_rows(const Matrix& matrix) {
  const std::vector<Matrix::Row>& rows = matrix.numerators();
  for (auto one = rows.begin(); one != rows.end(); ++one) {
    for (auto other = rows.begin(); other != one; ++other) {
      if (std::inner_product(one->begin(), one->end(), other->begin(), Wide{0}, std::plus(),
                             std::multiplies<Wide>()) != 0) {
        return false;
      }
    }
  }
  return true;
}

/// In a list of several, a matrix that is short enough stays as it is.
bool is_pruned_in_list(int rows, std::optional<int> keep, bool is_alone) {
  return keep && (is_alone || *keep < rows);
}

Listing listing_of(const Transform& transform, std::optional<int> keep, bool is_alone) {
  constexpr int kQuickColumns = 8;
  Listing listing{transform.name, transform.origin, transform.published};
  listing.fewest = transform.cached_fewest;
  DesignSpec options = with_transform({}, transform);
  if (is_pruned_in_list(transform.matrix.rows(), keep, is_alone)) {
    options.keep = keep;
    listing.published.adders = listing.published.shifts = std::nullopt;
    listing.fewest.reset();
  }
  const Algorithm usual = derive_algorithm(options);
  listing.matrix = usual.matrix.values();
  listing.operations = {0, usual.graph.adders(), usual.graph.shifts(), usual.graph.depth()};
  listing.negations = usual.graph.negations();
  listing.merit = figures_of_merit(normalised(usual.matrix));
  listing.is_orthogonal = has_orthogonal_rows(usual.matrix);
  if (!listing.fewest && (is_alone || usual.matrix.columns() <= kQuickColumns)) {
    options.graph = GraphKind::kFewest;
    const AdderGraph graph = derive_algorithm(options).graph;
    listing.fewest = {graph.adders(), graph.negations(), graph.depth()};
  }
  return listing;
}

Listing listing_of(ExactDct /*design*/, std::optional<int> keep, bool is_alone) {
  constexpr int kPoints = 8;
  // As Table I of the pruning paper counts them.
  constexpr Publication kChensCounts = {26, 0};
  Listing listing{ExactDct::kName,
                  "The exact DCT-II, by the fast algorithm of Chen, Smith and Fralick"};
  listing.matrix = exact_dct(kPoints);
  if (!is_pruned_in_list(kPoints, keep, is_alone)) {
    listing.published = kChensCounts;
  } else if (*keep <= kPoints) {
    listing.matrix.resize(*keep);
  } else {
    fail("{} cannot be pruned to {} rows", listing.name, *keep);
  }
  listing.operations = chen_operations(size_of(listing.matrix));
  listing.merit = figures_of_merit(listing.matrix);
  listing.is_orthogonal = true;
  return listing;
}

}  // namespace

std::vector<Listing> list_transforms(const std::vector<Listable>& designs, std::optional<int> keep,
                                     int jobs) {
  const auto list_one = [&](const auto& design) {
    return listing_of(design, keep, designs.size() == 1);
  };
  std::vector<Listing> listings(designs.size());
  for_each_index(size_of(designs), jobs,
                 [&](int index) { listings[index] = std::visit(list_one, designs[index]); });
  return listings;
}

}  // namespace dctsim
