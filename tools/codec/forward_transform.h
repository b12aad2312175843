#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "dctsim/design.h"
#include "testbenches/harness/run.h"
#include "tools/codec/block.h"

namespace dctsim {

/// The first step of a coder: from each block `A`, less 128, to its coefficients `L * A * R`.
struct ForwardTransform {
  std::string name;
  Block left;
  /// The pseudo-inverses of `L` and `R`.
  Block left_inverse;
  Block right_inverse;
  /// Appends each block's coefficients, by rows and in reading order. Hardware also returns its
  /// run.
  std::function<RunResult(const std::shared_ptr<const GreyImage>&, std::vector<double>&)> run;
};

/// The transform of a matrix with its rows at unit length, which has no way to run.
ForwardTransform transform_of(const std::string& name, const Matrix& matrix);

/// The simplest 2-D core that gives exact coefficients.
DesignSpec exact_coder_options();

/// A fast engine that counts no toggles. The design must outlive it.
std::shared_ptr<Engine> coding_engine(const Design& design);

/// Through a simulated 2-D core, whose outputs are then scaled to rows of unit length that
/// point as the DCT's do. Without an engine, each run makes its own, so that several threads can
/// run at once.
ForwardTransform hardware_transform(const Design& design,
                                    const std::shared_ptr<Engine>& engine = {});

/// A warning, if some row k of the matrix is nearer to another row of the DCT than to the DCT's row
/// k.
std::optional<std::string> misplaced_rows(const std::string& name, const Matrix& matrix);

/// `dct`, the exact transform by Chen's algorithm; and `sdct-as-paper`, which is `F * A * F^-1`.
const std::vector<std::string>& floating_point_names();
ForwardTransform floating_point_transform(const std::string& name, int keep = 8);

}  // namespace dctsim
