#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "dctsim/error.h"

namespace dctsim {

/// What to build. Each member has the meaning and the default of the option of the same name.
/// Later releases may add members at the end.
struct DesignOptions {
  /// A name in the catalogue. With `matrix`, it only names the design.
  std::string design = "pruned-lodct";
  /// Your own matrix of binary fractions, by rows.
  std::vector<std::vector<double>> matrix;
  std::optional<int> keep;
  int width = 8;
  bool unsigned_input = false;
  std::optional<int> stages;
  std::optional<double> fmax_mhz;
  std::string graph = "shallow";
  std::optional<int> max_depth;
  int dims = 1;
  bool inverse = false;
  bool truncate = false;
  std::string target = "virtex5";
  std::optional<int> shift_middle;
  std::optional<int> shift_output;
  std::string rounding = "floor";
  std::string buffer = "shift";
  bool clock_gating = false;
  /// Instead of `matrix`: the text of a graph file, whose adders are built as they are drawn.
  std::string flow_graph;
  std::string mapping = "area";
  std::optional<int> lanes;
  /// A design with an encoder has AXI4-Stream ports, so it goes in a StreamCore.
  std::string encoder = "none";
  std::string quantiser = "shift";
  std::optional<int> keep_chroma;
  /// Such as `640x480`, which is also what an empty one means.
  std::string frame;
  std::optional<double> quality;
  std::string adder = "inferred";
  /// A design with a camera has a sensor's pins, so no StreamCore can hold it. Export it instead.
  std::string camera = "none";
  /// Such as `75,50,25`. The input `quality` is then the second of Design::inputs().
  std::string qualities;
  std::optional<int> max_bytes;
  std::optional<int> restart;
  std::string steps = "standard";
  bool dead_zone = false;
  // There is no `huffman`, since fitted codes need pictures; run_command takes that option.
};

/// A port's word stands for its integer value divided by `2^frac_bits`.
struct Port {
  std::string name;
  int width = 0;
  bool is_signed = true;
  int frac_bits = 0;
};

struct Architecture;

/// A pipelined architecture for a matrix. It never changes, and copies are cheap.
class Design {
 public:
  /// Throws an Error for options that cannot be built.
  explicit Design(const DesignOptions& options = {});

  const std::string& name() const;
  std::vector<Port> inputs() const;
  std::vector<Port> outputs() const;

  /// `T`, after any pruning, and after transposing for an inverse.
  std::vector<std::vector<double>> matrix() const;

  /// The cycles that must stay empty after each block. Only a 2-D design with more rows than
  /// columns, such as a pruned inverse, needs any.
  int idle_cycles() const;

  /// From the cycle of a vector's first sample, or of a block's, to that of its first result.
  int latency_cycles() const;

  /// Internal: these may change in any release.
  explicit Design(std::shared_ptr<const Architecture> architecture);
  const Architecture& architecture() const { return *architecture_; }

 private:
  std::shared_ptr<const Architecture> architecture_;
};

}  // namespace dctsim
