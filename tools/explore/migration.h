#pragma once

#include "tools/explore/point_record.h"
#include "tools/explore/sweep_inputs.h"

/// Supplies what the sweeps of releases 1.0.0 to 1.2.0 did not store.
namespace dctsim {

/// Such a point does not say what its target is, but only an FPGA's has its area in LUTs.
bool is_old_fpga_point(const JsonReader& entry);

/// Only a point's command says how to build it. This reads the matrix or graph file that it names,
/// so it is called only for a point that must be built.
PointSetup setup_from_command(const PointRecord& point, const Notify& notify);

}  // namespace dctsim
