#include "models/blocks/transpose/buffer_parts.h"

#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <functional>
#include "models/blocks/control/counter.h"

namespace dctsim::buffer {

NetId add_match(Builder& builder, const std::string& name, NetId enable, const Signal& count,
                int value) {
  return builder.flag(builder.named(name, is_at(builder.signal(enable), count, value)));
}

NetId add_any(Builder& builder, const std::string& name, const std::vector<NetId>& flags) {
  Multiplexer any;
  for (const NetId flag : flags) {
    any.add_way(flag, flag);
  }
  return any.build(builder, name, {});
}

NetId Multiplexer::build(Builder& builder, const std::string& name, const Format& format) const {
  Operation selection{Op::kSelect};
  for (const auto& [flag, input] : ways) {
    selection.operands.insert(selection.operands.end(), {{flag, 1}, {input, format.width}});
  }
  return builder.add(name, format, selection, format.is_one_plain_bit());
}

Slot::Slot(const std::vector<Signal>& words) {
  // As powers of two. Low bits that a shift leaves at zero need no registers.
  int lowest = INT_MAX;
  int end = INT_MIN;
  for (const auto& [builder, own, bits] : words) {
    const auto first = std::find_if_not(bits.begin(), bits.end(), std::mem_fn(&NetBit::is_zero));
    if (first != bits.end()) {
      lowest = std::min(lowest, static_cast<int>(first - bits.begin()) - own.frac_bits);
      end = std::max(end, own.width - own.frac_bits);
    }
  }
  format = end > lowest ? Format{end - lowest, true, -lowest} : Format{0};
}

Bus add_read_out(Builder& builder, const std::vector<NetId>& row_flags,
                 const std::vector<Multiplexer>& by_column, const Format& word) {
  Bus output{add_any(builder, "row_valid", row_flags), {}};
  for (int column = 0; column < size_of(by_column); ++column) {
    const NetId net = by_column[column].build(builder, fmt::format("mux_{}", column), word);
    output.words.push_back(builder.signal(net));
  }
  return output;
}

}  // namespace dctsim::buffer
