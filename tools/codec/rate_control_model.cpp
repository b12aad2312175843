#include "tools/codec/rate_control_model.h"

#include <algorithm>
#include <utility>

#include "tools/codec/scan.h"

namespace dctsim {
namespace {

using jpeg::ByteBudget;

/// Counts the bytes that have left an encoder's packer. A byte leaves when a later bit follows it.
class ByteCount {
 public:
  void start_interval() {
    finish();
    put(0, 8);
  }

  void put(const ScanSymbol& symbol, const jpeg::Codes& codes) {
    const auto code = (symbol.is_dc ? codes.dc : codes.ac).code_of(symbol.number);
    put(code.bits, code.length);
    put(symbol.value < 0 ? symbol.value - 1 : symbol.value, symbol.number % 16);
  }

  /// Fills the last byte with ones.
  void finish() {
    if (waiting_ > 0) {
      put(-1, 9 - waiting_);
      waiting_ = 0;
    }
  }

  std::int64_t bytes() const { return bytes_; }

 private:
  void put(std::int64_t value, int length) {
    bits_ = bits_ << length | (value & low_mask(length));
    for (waiting_ += length; waiting_ > 8; waiting_ -= 8) {
      bytes_ += (bits_ >> (waiting_ - 8) & 0xFF) == 0xFF ? 2 : 1;
    }
  }

  std::uint64_t bits_ = 0;
  int waiting_ = 0;
  std::int64_t bytes_ = 0;
};

struct Loss {
  int symbols = 0;
  bool is_visible = false;
};

Loss cut_block(const ScanBlock& block, bool keeps_dc, bool keeps_ac) {
  Loss loss;
  if (!keeps_ac) {
    const int area = block.side * block.side;
    for (int place = 1; place < area; ++place) {
      const bool is_lost = std::exchange(block.levels[place], 0) != 0;
      loss.is_visible = loss.is_visible || is_lost;
      // The last of the 64 gives its symbol to the end of the block.
      loss.symbols += is_lost && place < jpeg::kPlaces - 1 ? 1 : 0;
    }
  }
  if (!keeps_dc) {
    const bool is_lost = std::exchange(block.levels[0], block.last_dc) != block.last_dc;
    loss.is_visible = loss.is_visible || is_lost;
    ++loss.symbols;
  }
  return loss;
}

}  // namespace

int RateControlModel::cut(std::vector<Levels>& planes, int finest) {
  const ByteBudget::Pace& pace = budget_.paces.at(pace_);
  std::int64_t granted = pace.first_credit;
  std::int64_t dropped = 0;
  int cut_blocks = 0;
  ByteCount count;
  for_each_block(*plan_, planes, [&](const ScanBlock& block) {
    if (block.starts_interval) {
      count.start_interval();
    }
    const std::int64_t credit = granted - budget_.byte_cost * count.bytes();
    const Loss loss = cut_block(block, credit >= 0, credit >= budget_.ac_credit);
    dropped += loss.symbols;
    cut_blocks += loss.is_visible ? 1 : 0;
    granted += pace.allowance;
    const jpeg::Codes& codes = plan_->components[block.component].codes;
    for_each_symbol(block, [&](const ScanSymbol& symbol) { count.put(symbol, codes); });
  });
  count.finish();
  if (plan_->tables() > 1) {
    choose_next_table(count.bytes(), dropped, finest);
  }
  return cut_blocks;
}

void RateControlModel::choose_next_table(std::int64_t bytes, std::int64_t dropped_symbols,
                                         int finest) {
  const std::int64_t demand =
      ByteBudget::kByteDemand * bytes + ByteBudget::kSymbolDemand * dropped_symbols;
  table_ = table_within(finest);
  const std::int64_t load =
      (budget_.first_demand + demand) >> (budget_.fitting_bits - ByteBudget::kLoadBits);
  const bool is_over = load > ByteBudget::kHighestLoad;
  const bool is_light = last_step_ > 0 ? step_before_ >= 0 && load < budget_.finer_fits[table_]
                                       : load < std::min(limit_, budget_.finer_may_fit[table_]);
  const bool goes_finer = is_light && table_ > finest;
  const bool stays = !is_over && !goes_finer;
  pace_ = stays ? std::min(pace_ + (dropped_symbols > 0 ? 1 : 0), ByteBudget::kPaces - 1) : 0;
  if (!stays || last_step_ > 0) {
    limit_ = stays ? static_cast<int>(load) : ByteBudget::kHighestLoad;
  }
  const bool goes_coarser = is_over && table_ + 1 < plan_->tables();
  step_before_ = std::exchange(last_step_, (goes_coarser ? 1 : 0) - (goes_finer ? 1 : 0));
  table_ += last_step_;
}

}  // namespace dctsim
