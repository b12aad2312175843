#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "models/engines/batch/stream.h"
#include "models/engines/simd/processor.h"
#include "models/graph/format.h"

/// Loops over one channel of a Stream, compiled for each SIMD instruction set. They may run into
/// the stream's slack, but only `cycles` values count.
namespace dctsim::simd {

/// No batch is longer, so that a kernel can keep a channel on its stack.
constexpr int kMostCycles = 2048;

/// A channel shifted right, then left, and then masked. Shifts are less than the lane's bits.
struct Operand {
  const void* values = nullptr;
  int down = 0;
  int up = 0;
  std::uint64_t mask = ~std::uint64_t{0};

  bool is_whole() const { return down == 0 && ~mask == 0; }
  bool is_plain() const { return is_whole() && up == 0; }
};

/// `left +- right +- carry`. The carry's values may be null.
struct Addition {
  Operand left;
  Operand right;
  Operand carry;
  bool subtract = false;
};

/// An operand in the cycles where `select` is 1 or is null, and 0 in the others.
struct Part {
  Operand operand;
  const void* select = nullptr;
};

/// `floor(value / 2^down) * weight`.
struct Product {
  const void* values = nullptr;
  std::int64_t weight = 0;
  int down = 0;
};

/// Of the differences between two channels.
struct Gaps {
  double sum = 0;
  double sum_of_squares = 0;
  double widest = 0;
};

/// Where a net's values go.
struct Destination {
  void* values = nullptr;
  /// None if every value is known to fit.
  std::optional<Format> wraps_to;
};

/// A batch in which each lane of a vector has a stretch of time to itself: cycle `lane * rows +
/// row` is in that lane of vector `row`. So the cycle before is the vector before, with no shuffle.
/// The vectors before row 0 hold each lane's past.
struct Stripes {
  /// A multiple of kRowsInGroup.
  int rows = 0;
  /// Where the batch's last cycle is.
  int last_lane = 0;
  int last_row = 0;
};

/// Room for any vector.
struct alignas(64) Row {
  std::byte* bytes() { return reinterpret_cast<std::byte*>(words); }

  std::uint64_t words[8] = {};
};

/// The state of a RiseCounter. A group of rows is added to the lowest planes, and the carry out of
/// those waits until there are enough to add to the next planes likewise.
struct Tally {
  Row* planes;
  int plane_count;
  Row* waiting;
  int* waiting_count;
};
constexpr int kGroupPlanes = 3;
constexpr int kRowsInGroup = 2 << kGroupPlanes;
constexpr int kWaitingPlanes = 4;
constexpr int kMostWaiting = 1 << kWaitingPlanes;

struct Kernels {
  /// The values in a vector.
  int lanes;

  // These work on striped channels.
  void (*stripe)(const Destination& striped, const void* in_order, int rows);
  void (*unstripe)(void* in_order, const void* striped, int rows);
  /// For a channel that has been filled: zeroes what lies past the batch's end, fills `history`
  /// rows before row 0, and moves `past`, the latest value first, on to the batch's end. Returns
  /// whether that changed it.
  bool (*close_batch)(void* striped, void* past, int history, const Stripes& batch);
  /// What is offered where `enable` is 1, and the cycle before's value where it is not.
  void (*hold)(void* held, const void* offered, const void* enable, std::int64_t before, int rows);
  /// A register that takes `next[its value]` where `enable` is 1, and 0 where `running` is not.
  void (*walk)(void* state, const void* enable, const void* running, const std::uint64_t* next,
               std::int64_t before, int rows);
  void (*count_rises)(const Tally& tally, const void* first_row, std::ptrdiff_t stride, int rows);
  /// `add` and `count_rises` in one pass, for whole operands that have their row -1, no carry, and
  /// a sum that needs no wrapping.
  void (*add_counting)(void* sum, const Addition& addition, const Tally& tally, int rows);

  // These treat each cycle by itself, and so take channels in any order of time.
  void (*add)(const Destination& sum, const Addition& addition, int cycles);
  /// The OR of the parts.
  void (*merge)(const Destination& merged, const Part* parts, int count, int cycles);
  void (*look_up)(void* entries, const void* addresses, const std::uint64_t* table, int cycles);
  void (*match)(void* flags, const void* values, std::uint64_t awaited, int cycles);
  /// The two must not overlap.
  void (*copy)(void* copy, const void* values, int cycles);
  /// `1 - flag`.
  void (*invert)(void* inverted, const void* flags, int cycles);
  /// The number of flags that are 1.
  int (*total)(const void* flags, int cycles);
  /// The sum of the products, modulo the lane. It is quickest with those of weight 1 first, and
  /// then those of weight -1.
  void (*multiply)(void* sum, const Product* products, int count, int cycles);
  /// Divides by `2^bits` in place, and takes the floor of that, or of that and a half.
  void (*divide)(void* values, int bits, bool to_nearest, int cycles);
  /// `word * 2^up - exact`, in the cycles where `select` is 1.
  Gaps (*gaps)(const void* words, int up, const void* exact, const void* select, int cycles);
  /// Whether two channels differ in a cycle where `select` is 1, or in any if it is null.
  bool (*differ)(const void* one, const void* other, const void* select, int cycles);
  /// Samples `first` and on of the uniform sequence that `key` names. Lanes do not affect them.
  void (*draw)(void* values, const Format& format, std::uint64_t key, std::uint32_t first,
               int cycles);
};

/// The instruction sets that this processor runs, by Highway's names, from the best to the
/// plainest.
std::vector<std::string> instruction_sets(const Extensions& present = extensions_of_processor());

/// Until this is called, the one in use is that which `DCTSIM_SIMD` names, or else the best.
void use_instruction_set(const std::string& wanted);

const Kernels& kernels_for(Lane lane);

}  // namespace dctsim::simd
