#include "tools/study/listing.h"

#include <numeric>

#include "models/design/architecture.h"
#include "models/support/bits.h"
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

}  // namespace

std::vector<Listing> list_transforms(const std::vector<Transform>& transforms,
                                     std::optional<int> keep, int jobs) {
  constexpr int kQuickColumns = 8;
  const bool is_alone = transforms.size() == 1;
  std::vector<Listing> listings(transforms.size());
  for_each_index(size_of(transforms), jobs, [&](int index) {
    Listing& listing = listings[index];
    listing.transform = transforms[index];
    DesignOptions options = with_transform({}, listing.transform);
    // In a list of several, a matrix that is short enough stays as it is.
    if (keep && (is_alone || *keep < listing.transform.matrix.rows())) {
      options.keep = keep;
      listing.transform.published_adders.reset();
    }
    const Algorithm usual = derive_algorithm(options);
    listing.transform.matrix = usual.matrix;
    listing.shallow = usual.graph;
    listing.merit = figures_of_merit(normalised(usual.matrix));
    listing.is_orthogonal = has_orthogonal_rows(usual.matrix);
    if (is_alone || usual.matrix.columns() <= kQuickColumns) {
      options.graph = "fewest";
      listing.fewest = derive_algorithm(options).graph;
    }
  });
  return listings;
}

}  // namespace dctsim
