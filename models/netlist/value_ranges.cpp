#include "models/netlist/value_ranges.h"

#include <algorithm>
#include <optional>

#include "models/graph/linear_form.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

/// Nothing stands for a value that may be anything.
using MaybeRange = std::optional<Range>;

MaybeRange either(const MaybeRange& one, const MaybeRange& other) {
  if (!one || !other) {
    return std::nullopt;
  }
  return Range{std::min(one->low, other->low), std::max(one->high, other->high)};
}

/// The range of a cell's result, from those of the nets.
class ResultRange {
 public:
  explicit ResultRange(const std::vector<Range>& nets) : nets_(nets) {}

  template <typename OtherKind>
  MaybeRange operator()(const OtherKind& /*cell*/) const {
    return std::nullopt;
  }

  MaybeRange operator()(const OutputPort& port) const { return of(port.input); }

  MaybeRange operator()(const Register& reg) const {
    return either(of(reg.input), Range{0, reg.reset_value});
  }

  MaybeRange operator()(const Adder& adder) const {
    const MaybeRange left = of(adder.left);
    const MaybeRange right = of(adder.right);
    const MaybeRange carry = of(adder.carry);
    if (!left || !right || !carry || carry->low < 0 || carry->high > 1) {
      return std::nullopt;
    }
    const Range added{right->low, right->high + carry->high};
    return adder.subtract ? Range{left->low - added.high, left->high - added.low}
                          : Range{left->low + added.low, left->high + added.high};
  }

  MaybeRange operator()(const Operation& operation) const {
    const std::vector<Operand>& in = operation.operands;
    if (operation.op == Op::kChoose) {
      return either(of(in[1].wiring), of(in[2].wiring));
    }
    return operation.op == Op::kWire ? of(in[0].wiring) : std::nullopt;
  }

 private:
  MaybeRange of(const Wiring& wiring) const {
    if (wiring.pieces.empty()) {
      const auto constant = static_cast<std::int64_t>(wiring.ones);
      return Range{constant, constant};
    }
    const auto& [tap, mask] = wiring.pieces.front();
    if (wiring.is_one_tap() && std::abs(tap.shift) < Format::kWidest) {
      const auto [low, high] = nets_[tap.source];
      return Range{shifted_wide(low, tap.shift), shifted_wide(high, tap.shift)};
    }
    const bool is_slice = wiring.pieces.size() == 1 && wiring.ones == 0 && mask >> 63 == 0;
    return is_slice ? MaybeRange({0, mask}) : std::nullopt;
  }

  const std::vector<Range>& nets_;
};

}  // namespace

std::vector<bool> nets_that_always_fit(const Netlist& netlist) {
  std::vector<Range> nets = mapped(netlist.cells, [](const Cell& cell) {
    return Range{cell.format.lowest(), cell.format.highest()};
  });
  std::vector<bool> fits(netlist.size());
  for (NetId net = 0; net < netlist.size(); ++net) {
    const MaybeRange result = std::visit(ResultRange(nets), netlist[net].function);
    fits[net] = result && result->low >= nets[net].low && result->high <= nets[net].high;
    nets[net] = fits[net] ? *result : nets[net];
  }
  return fits;
}

}  // namespace dctsim
