#pragma once

#include "models/netlist/netlist.h"

/// An adder whose kind is not kInferred is built from parts: gates, or full adders. Engines and
/// printers see those as ordinary cells. The cell with the adder's name still gives its sum, and
/// `<name>_carries` gives the carry into each bit. A subtraction adds the inverse and one.
namespace dctsim {

/// Builds each such adder, which must have a name. Its parts come last, so the netlist must then be
/// put in order.
void build_adders(Netlist& netlist);

bool has_built_adders(const Netlist& netlist);

/// For estimates and diagrams: each built adder is one cell again, and its parts are anonymous
/// wires that read nothing. All nets keep their numbers.
Netlist with_whole_adders(Netlist netlist);

}  // namespace dctsim
