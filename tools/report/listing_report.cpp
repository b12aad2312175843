#include "tools/report/listing_report.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "tools/report/simulation_report.h"
#include "tools/report/text_table.h"

namespace dctsim {
namespace {

struct Figure {
  const char* key;
  std::optional<double> value;
};

std::vector<Figure> figures_of(const std::optional<Merit>& merit) {
  const Merit known = merit.value_or(Merit{});
  return {{"error_energy", merit ? std::optional(known.error_energy) : std::nullopt},
          {"mse", merit ? std::optional(known.mse) : std::nullopt},
          {"coding_gain_db", known.coding_gain_db},
          {"efficiency", known.efficiency}};
}

}  // namespace

std::string listing_text(const std::vector<Listing>& listings) {
  TextTable table("lrrrrrrrrrr", 0);
  table.add({"Design", "Size", "Adders", "Shifts", "Depth", "Fewest", "Its depth", "Error energy",
             "MSE", "Gain, dB", "Efficiency"});
  for (const Listing& listing : listings) {
    const Matrix& matrix = listing.transform.matrix;
    std::vector<std::string> row = {listing.transform.name,
                                    fmt::format("{}x{}", matrix.rows(), matrix.columns()),
                                    std::to_string(listing.shallow.adders()),
                                    std::to_string(listing.shallow.shifts()),
                                    std::to_string(listing.shallow.depth()),
                                    std::to_string(listing.fewest.adders()),
                                    std::to_string(listing.fewest.depth())};
    for (const Figure& figure : figures_of(listing.merit)) {
      row.push_back(figure.value ? fmt::format("{:.4f}", *figure.value) : "-");
    }
    table.add(row);
  }
  return table.text() + "\n" +
         paragraph(
             "Adders, shifts and depth are those of the shallow graph in 1-D, and Fewest is the "
             "adders of --graph fewest. The figures of merit compare the rows, scaled to unit "
             "length, with the same rows of the DCT. Coding gain and efficiency need a whole "
             "basis, so a pruned matrix has none.");
}

Json listing_json(const std::vector<Listing>& listings) {
  Json document = new_document();
  for (const Listing& listing : listings) {
    const Transform& transform = listing.transform;
    Json entry = {{"name", transform.name},
                  {"origin", transform.origin},
                  {"rows", transform.matrix.rows()},
                  {"columns", transform.matrix.columns()},
                  {"adders", listing.shallow.adders()},
                  {"shifts", listing.shallow.shifts()},
                  {"negations", listing.shallow.negations()},
                  {"adder_depth", listing.shallow.depth()},
                  {"fewest_adders", listing.fewest.adders()},
                  {"fewest_negations", listing.fewest.negations()},
                  {"fewest_adder_depth", listing.fewest.depth()}};
    for (const Figure& figure : figures_of(listing.merit)) {
      entry[figure.key] = figure.value ? Json(*figure.value) : Json();
    }
    entry["matrix"] = transform.matrix.values();
    document["designs"].push_back(std::move(entry));
  }
  return document;
}

}  // namespace dctsim
