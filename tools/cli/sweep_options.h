#pragma once

#include "tools/cli/arguments.h"
#include "tools/explore/sweep.h"

/// The options that say what a sweep covers and what it looks for.
namespace dctsim::cli {

OptionGroup axes_group();
OptionGroup goal_group();

/// Also reads the coding. With no axis given, a sweep of the paper's designs and their nearest
/// rivals, as whole 2-D coders at an equal rate.
void read_space(const Arguments& arguments, SweepPlan& plan, const Outcome& outcome);

/// The images, the workload and the pixel rate.
void read_sweep_input(const Arguments& arguments, SweepPlan& plan, Outcome& outcome);

/// `goal`, with whatever the options change.
Goal read_goal(const Arguments& arguments, Goal goal);

}  // namespace dctsim::cli
