#include <algorithm>

#include "models/blocks/control/tables.h"
#include "models/blocks/jpeg/parts.h"
#include "models/blocks/stream/fifo.h"

namespace dctsim::jpeg {
namespace {

/// How a block is read: its kept levels, and unless the last of the zigzag is among them, one more
/// step, which is a zero that ends the block.
struct Scan {
  explicit Scan(int rows) : positions(kept_positions(rows)), is_pruned(rows < kSide) {}

  int steps() const { return size_of(positions) + (is_pruned ? 1 : 0); }
  /// The pruned positions just before a step.
  int gap_before(int step) const {
    return step == 0 || step >= size_of(positions) ? 0 : positions[step] - positions[step - 1] - 1;
  }

  std::vector<int> positions;
  bool is_pruned;
};

/// Looks up a fact of a step, in the scan of luma or of chroma.
class ScanTables {
 public:
  explicit ScanTables(const EncoderPlan& plan)
      : luma_(plan.components.front().rows), chroma_(plan.components.back().rows) {}

  int most_steps() const { return std::max(luma_.steps(), chroma_.steps()); }
  int longest_run() const { return std::max(luma_.positions.back(), chroma_.positions.back()) - 1; }

  Signal of(const Signal& is_chroma, const Signal& step,
            const std::function<std::int64_t(const Scan&, int)>& fact) const {
    const auto table = [&](const Scan& scan) {
      return tabulate(step, scan.steps(), [&](int at) { return fact(scan, at); });
    };
    return luma_.positions == chroma_.positions ? table(luma_)
                                                : choose(is_chroma, table(chroma_), table(luma_));
  }

 private:
  Scan luma_;
  Scan chroma_;
};

}  // namespace

Symbols add_level_buffer(Builder& builder, const EncoderPlan& plan, BufferSize size,
                         const Levels& levels, const Signal& has_room) {
  const auto scope = builder.enter("zigzag");
  const ScanTables scans(plan);
  const int rank_bits = std::max(1, ceil_log2(plan.matrix.rows() * plan.matrix.rows()));
  const Signal reads = builder.wire("reads");
  const Signal leaves_block = builder.wire("leaves_block");
  const Signal written = add_counter(builder, "write_block", levels.ends_block, size.blocks);
  const Signal read = add_counter(builder, "read_block", leaves_block, size.blocks);
  const Signal filled = builder.named("filled", written - read);
  builder.drive(has_room, filled < size.blocks - size.reserved);

  // Blocks come in fours, of which the last two are chroma.
  const Signal reads_chroma = plan.is_colour() ? read[1] : 0;
  const Signal step = builder.reg("step", count_format(scans.most_steps()), 0);
  const Signal is_last_step =
      scans.of(reads_chroma, step, [](const Scan& scan, int at) { return at + 1 == scan.steps(); });
  builder.drive_if(reads, step, choose(is_last_step, 0, builder.named("next_step", step + 1)));
  builder.drive(leaves_block, reads & is_last_step);
  Builder::MemoryPorts ports{levels.is_valid, concat({written, levels.rank.resized(rank_bits)}),
                             levels.level, reads, concat({read, step.resized(rank_bits)})};
  ports.never_collide = true;
  const Signal stored = builder.memory("levels", size.blocks << rank_bits, ports);

  // While a level is at the memory's output, `step` is already that of the next.
  const Signal is_chroma = add_held(builder, "is_chroma", reads, reads_chroma);
  const Signal is_dc = builder.named("is_dc", step == 1);
  const Signal is_last = step == 0;
  const Signal is_pruned =
      scans.of(is_chroma, step, [](const Scan& scan, int /*at*/) { return scan.is_pruned; });
  const Signal level = builder.named("level", choose(is_last & is_pruned, 0, stored));
  const Signal is_symbol = is_dc | is_last | (level != 0);
  const Signal is_ready = builder.wire("ready");
  const Signal moves_on = builder.wire("moves_on");
  const Signal has_level = add_flag(builder, "has_level", reads, moves_on);
  const Signal has_block = written != read;
  builder.drive(moves_on, has_level & (is_ready | ~is_symbol));
  builder.drive(reads, has_block & (moves_on | ~has_level));

  const Signal run =
      builder.reg("run", {std::max(1, bit_length(std::max(0, scans.longest_run())))}, 0);
  const Signal gap =
      scans.of(is_chroma, step, [](const Scan& scan, int at) { return scan.gap_before(at); });
  builder.drive_if(moves_on, run,
                   builder.named("next_run", add(choose(is_symbol, 0, run), gap, ~is_symbol)));
  return {builder.named("valid", has_level & is_symbol),
          is_ready,
          run,
          level,
          is_dc,
          is_chroma,
          ~(has_block | has_level),
          plan.has_gate() ? is_last : 0};
}

Symbols add_symbol_queue(Builder& builder, const Symbols& symbols) {
  constexpr int kDepth = 128;
  const auto scope = builder.enter("queue");
  const Signal is_ready = builder.wire("ready");
  const Signal pops = builder.wire("pops");
  const Signal entry = concat({symbols.is_dc, symbols.run, symbols.level});
  const bool has_chroma = !symbols.is_chroma.constant();
  Signal word = has_chroma ? concat({symbols.is_chroma, entry}) : entry;
  const int end_bit = word.width();
  word = symbols.ends_block.constant() ? word : concat({symbols.ends_block, word});
  const FifoOutput queue =
      add_fifo(builder, kDepth, {word}, symbols.is_valid & symbols.is_ready, pops);
  builder.drive(symbols.is_ready, ~queue.level[ceil_log2(kDepth)]);
  builder.drive(pops, queue.has_entry & is_ready);
  const Signal& oldest = queue.oldest.front();
  return {queue.has_entry,
          is_ready,
          oldest.slice(symbols.level.width(), symbols.run.width()),
          oldest.slice(0, symbols.level.width()),
          oldest[entry.width() - 1],
          has_chroma ? oldest[entry.width()] : 0,
          symbols.is_empty & ~queue.has_entry,
          oldest[end_bit]};
}

}  // namespace dctsim::jpeg
