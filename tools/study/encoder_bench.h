#pragma once

#include "tools/study/bench.h"

/// The two functions of `bench.h`, for an encoder.
namespace dctsim {

std::unique_ptr<Bench> make_encoder_bench(const Architecture& design, const SimulationPlan& plan);

/// An encoder takes its frame from the pictures, unless it has one, and its table from the rate.
DesignSpec encoder_fitted_to(const Workload& workload, DesignSpec options,
                             std::optional<double> rate, std::vector<std::string>& warnings);

}  // namespace dctsim
