#include "tools/synthesis/cell_library.h"

#include <algorithm>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "models/table/number_parser.h"
#include "tools/synthesis/liberty_syntax.h"

namespace dctsim {
namespace {

using Numbers = std::vector<double>;

/// Linear between the points, and past the ends.
double interpolate(const Numbers& from, const Numbers& to, double at) {
  if (from.size() < 2) {
    return to.front();
  }
  const auto upper = std::upper_bound(from.begin() + 1, from.end() - 1, at) - from.begin();
  const double span = from[upper] - from[upper - 1];
  const double share = span > 0 ? (at - from[upper - 1]) / span : 0;
  return to[upper - 1] + share * (to[upper] - to[upper - 1]);
}

class LibraryReader {
 public:
  LibraryReader(const LibertyGroup& library, const std::string& origin)
      : library_(library), origin_(origin) {
    ns_ = unit("time_unit", library.text("time_unit", "1ns")) * 1e9;
    mw_ = unit("leakage_power_unit", library.text("leakage_power_unit", "1nW")) * 1e3;
    const auto load = library.attributes.find("capacitive_load_unit");
    pf_ = unit("capacitive_load_unit",
               load == library.attributes.end() ? "1pf" : joined(load->second, "")) *
          1e12;
  }

  CellLibrary read() const {
    CellLibrary library{printable(library_.name), number(library_, "nom_voltage"), {}};
    for (const LibertyGroup& group : library_.groups) {
      if (group.type == "cell") {
        library.cells[group.name] = read_cell(group);
      }
    }
    if (library.cells.empty() || library.volts <= 0) {
      reject(library_,
             library.cells.empty() ? "the library has no cells" : "nom_voltage is missing");
    }
    return library;
  }

 private:
  /// `10ps` as 1e-11.
  double unit(const std::string& key, const std::string& text) const {
    const std::map<char, double> prefixes = {
        {'m', 1e-3}, {'u', 1e-6}, {'n', 1e-9}, {'p', 1e-12}, {'f', 1e-15}};
    const std::size_t prefix = text.size() < 3 ? 0 : text.size() - 2;
    const auto amount = parse_number(text.substr(0, prefix));
    const auto factor = prefixes.find(lower_case(text)[prefix]);
    if (!amount || *amount <= 0 || factor == prefixes.end()) {
      reject(library_, fmt::format("{} is {}, which is no unit", key, excerpt(text)));
    }
    return *amount * factor->second;
  }

  Numbers numbers(const LibertyGroup& group, const std::string& key) const {
    Numbers values;
    const auto found = group.attributes.find(key);
    if (found == group.attributes.end()) {
      return values;
    }
    for (const std::string& field : split(replaced(joined(found->second, ","), "\\", " "), ',')) {
      const auto value = parse_number(trimmed(field));
      if (!value) {
        reject(group, fmt::format("{} in {} is not a number", excerpt(field), key));
      }
      values.push_back(*value);
    }
    return values;
  }

  double number(const LibertyGroup& group, const std::string& key) const {
    const Numbers values = numbers(group, key);
    return values.empty() ? 0 : values.front();
  }

  LibraryCell read_cell(const LibertyGroup& group) const {
    LibraryCell cell{number(group, "area"), mw_ * number(group, "cell_leakage_power"), {}};
    for (const LibertyGroup& pin : group.groups) {
      if (pin.type == "pin") {
        cell.pins[pin.name] = read_pin(pin);
      }
    }
    return cell;
  }

  LibraryPin read_pin(const LibertyGroup& group) const {
    LibraryPin pin{group.text("direction") == "output", pf_ * number(group, "capacitance"), {}};
    for (const LibertyGroup& power : group.groups) {
      for (const LibertyGroup& table : power.groups) {
        if (power.type == "internal_power" && table.attributes.count("values") > 0) {
          pin.curves.push_back(read_curve(table));
        }
      }
    }
    return pin;
  }

  EnergyCurve read_curve(const LibertyGroup& table) const {
    const auto pattern = std::find_if(
        library_.groups.begin(), library_.groups.end(), [&](const LibertyGroup& group) {
          return group.type == "power_lut_template" && group.name == table.name;
        });
    Numbers loads = {0};
    Numbers slews = {0};
    bool loads_come_first = true;
    for (const std::string axis : {"1", "2"}) {
      const std::string variable =
          pattern == library_.groups.end() ? "" : pattern->text("variable_" + axis);
      if (!variable.empty()) {
        const bool is_load = variable.find("capacitance") != std::string::npos;
        const std::string key = "index_" + axis;
        (is_load ? loads : slews) =
            numbers(table.attributes.count(key) > 0 ? table : *pattern, key);
        loads_come_first = axis == "1" ? is_load : loads_come_first;
      }
    }
    const Numbers values = numbers(table, "values");
    if (values.size() != loads.size() * slews.size()) {
      reject(table, "the table's values do not fit its one or two indices");
    }
    EnergyCurve curve;
    for (int load = 0; load < size_of(loads); ++load) {
      Numbers by_slew(slews.size());
      for (int slew = 0; slew < size_of(slews); ++slew) {
        by_slew[slew] =
            values[loads_come_first ? load * slews.size() + slew : slew * loads.size() + load];
      }
      curve.loads_pf.push_back(pf_ * loads[load]);
      curve.energies_pj.push_back(pf_ *
                                  interpolate(slews, by_slew, CellLibrary::kReferenceSlewNs / ns_));
    }
    return curve;
  }

  [[noreturn]] void reject(const LibertyGroup& group, const std::string& cause) const {
    fail("{}, line {}: {}", origin_, group.line, cause);
  }

  const LibertyGroup& library_;
  const std::string& origin_;
  /// The file's units, in ours.
  double ns_ = 1;
  double mw_ = 1;
  double pf_ = 1;
};

}  // namespace

double EnergyCurve::at(double load_pf) const {
  return interpolate(loads_pf, energies_pj, load_pf);
}

double LibraryPin::internal_energy_pj(double load_pf) const {
  double sum = 0;
  for (const EnergyCurve& curve : curves) {
    sum += curve.at(load_pf);
  }
  return curves.empty() ? 0 : sum / size_of(curves);
}

CellLibrary read_cell_library(std::string_view liberty_text, const std::string& origin) {
  return LibraryReader(parse_liberty(liberty_text, origin), origin).read();
}

}  // namespace dctsim
