#include "models/transform/catalogue.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "models/support/lists.h"
#include "models/support/resources.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

using CatalogueJson = nlohmann::ordered_json;

/// An entry has its own rows, or the first rows of another entry, or those of the rounded DCT.
Matrix matrix_of_entry(const CatalogueJson& entry, const CatalogueJson& entries) {
  if (entry.contains("prunes")) {
    const CatalogueJson& whole = entries.at(entry.at("prunes").get<std::string>());
    return Matrix::from_values(whole.at("rows")).first_rows(entry.at("keep"));
  }
  if (entry.contains("dct_frac_bits")) {
    return rounded_dct(8, entry.at("dct_frac_bits"));
  }
  return Matrix::from_values(entry.at("rows"));
}

Publication publication_of_entry(const CatalogueJson& entry) {
  const auto count = [&](const char* key) {
    return entry.contains(key) ? std::optional(entry.at(key).get<int>()) : std::nullopt;
  };
  return {count("adders"), count("shifts"), entry.value("unconfirmed", false),
          entry.value("other_mse", false)};
}

std::vector<Transform> load_catalogue() {
  const auto entries = CatalogueJson::parse(resource("catalogue.json"));
  std::vector<Transform> transforms;
  for (const auto& [name, entry] : entries.items()) {
    Transform transform{name, entry.at("origin"), matrix_of_entry(entry, entries)};
    transform.flow_graph = joined(entry.value("graph", std::vector<std::string>()), "\n");
    transform.published = publication_of_entry(entry);
    if (entry.contains("cached_fewest")) {
      const CatalogueJson& cost = entry.at("cached_fewest");
      transform.cached_fewest = {cost.at("adders"), cost.at("negations"), cost.at("depth")};
    }
    transform.is_discovered = entry.value("discovered", false);
    transforms.push_back(std::move(transform));
  }
  return transforms;
}

}  // namespace

const std::vector<Transform>& catalogue() {
  static const std::vector<Transform> transforms = load_catalogue();
  return transforms;
}

std::vector<std::string> catalogue_names() {
  return mapped(catalogue(), &Transform::name);
}

std::vector<Transform> eight_point_transforms() {
  std::vector<Transform> transforms;
  std::copy_if(catalogue().begin(), catalogue().end(), std::back_inserter(transforms),
               [](const Transform& transform) { return transform.matrix.columns() == 8; });
  return transforms;
}

const Transform& find_transform(std::string_view name) {
  const std::string exact = require_name("design", name, catalogue_names());
  return *std::find_if(catalogue().begin(), catalogue().end(),
                       [&](const Transform& transform) { return transform.name == exact; });
}

}  // namespace dctsim
