#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace dctsim {

/// A pin's internal energy for one kind of transition, at the reference slew, against its load.
struct EnergyCurve {
  std::vector<double> loads_pf;
  std::vector<double> energies_pj;

  double at(double load_pf) const;
};

struct LibraryPin {
  bool is_output = false;
  double capacitance_pf = 0;
  std::vector<EnergyCurve> curves;

  /// The mean over the pin's curves.
  double internal_energy_pj(double load_pf) const;
};

struct LibraryCell {
  double area_um2 = 0;
  double leakage_mw = 0;
  std::map<std::string, LibraryPin> pins;
};

/// What the reference flow needs from a Liberty file.
struct CellLibrary {
  static constexpr double kReferenceSlewNs = 0.18;

  std::string name;
  double volts = 0;
  std::map<std::string, LibraryCell> cells;
};

CellLibrary read_cell_library(std::string_view liberty_text, const std::string& origin);

}  // namespace dctsim
