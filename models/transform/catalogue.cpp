#include "models/transform/catalogue.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "models/support/resources.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr const char* kPruningPaper =
    "Coutinho, Cintra, Bayer, Kulasekera, Madanayake, \"Low-complexity pruned 8-point DCT "
    "approximations for image encoding\"";

std::vector<Transform> load_catalogue() {
  const auto published = nlohmann::ordered_json::parse(resource("catalogue.json"));
  const auto matrix_of = [&](const std::string& name) {
    return Matrix::from_values(published.at(name).at("rows"));
  };
  std::vector<Transform> transforms = {
      {"pruned-lodct", kPruningPaper, matrix_of("lodct").first_rows(4)},
      {"pruned-mrdct", kPruningPaper, matrix_of("mrdct").first_rows(6)},
  };
  for (const auto& entry : published.items()) {
    transforms.push_back({entry.key(), entry.value().at("origin"), matrix_of(entry.key())});
  }
  transforms.push_back(
      {"dct-fixed", "The DCT-II, rounded to 8 fractional bits", rounded_dct(8, 8)});
  return transforms;
}

}  // namespace

const std::vector<Transform>& catalogue() {
  static const std::vector<Transform> transforms = load_catalogue();
  return transforms;
}

std::vector<std::string> catalogue_names() {
  std::vector<std::string> names;
  for (const Transform& transform : catalogue()) {
    names.push_back(transform.name);
  }
  return names;
}

const Transform& find_transform(std::string_view name) {
  const std::string exact = require_name("design", name, catalogue_names());
  return *std::find_if(catalogue().begin(), catalogue().end(),
                       [&](const Transform& transform) { return transform.name == exact; });
}

}  // namespace dctsim
