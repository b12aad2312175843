#include "tools/study/listing.h"

#include "models/graph/fewest.h"
#include "models/graph/linear_form.h"
#include "models/graph/shallow.h"
#include "models/support/bits.h"
#include "models/support/parallel.h"

namespace dctsim {

std::vector<Listing> list_transforms(const std::vector<Transform>& transforms, int jobs) {
  std::vector<Listing> listings(transforms.size());
  for_each_index(size_of(transforms), jobs, [&](int index) {
    const Matrix& matrix = transforms[index].matrix;
    listings[index] = {transforms[index], checked(shallow_graph(matrix), matrix),
                       checked(fewest_graph(matrix), matrix), figures_of_merit(normalised(matrix))};
  });
  return listings;
}

}  // namespace dctsim
