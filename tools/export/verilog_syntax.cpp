#include "tools/export/verilog_syntax.h"

#include <fmt/core.h>

#include "models/support/text.h"
#include "tools/export/module_view.h"

namespace dctsim {

std::string part_of(const VerilogNet& signal, int high, int low) {
  if (high - low + 1 == signal.width) {
    return signal.name;
  }
  return high == low ? fmt::format("{}[{}]", signal.name, low)
                     : fmt::format("{}[{}:{}]", signal.name, high, low);
}

std::string waived_if(bool has_unread_bits, const std::string& lines) {
  return has_unread_bits
             ? "/* verilator lint_off UNUSED */\n" + lines + "/* verilator lint_on UNUSED */\n"
             : lines;
}

std::string range_of(int width, bool is_flag) {
  return is_flag ? "" : fmt::format("[{}:0] ", width - 1);
}

std::string verilog_number(int width, std::uint64_t value) {
  return fmt::format("{}'{}{}", width, value == 0 || width == 1 ? 'b' : 'd', value);
}

std::string concatenation(const Bits& bits, const std::function<VerilogNet(NetId)>& net_of) {
  std::vector<std::string> parts;
  for (const BitRun& run : runs_of(bits)) {
    const auto [net, bit] = run.first;
    if (run.kind == BitRun::kConstant) {
      parts.push_back(verilog_number(run.count, run.constant));
    } else if (run.kind == BitRun::kCopies) {
      parts.push_back(fmt::format("{{{}{{{}}}}}", run.count, part_of(net_of(net), bit, bit)));
    } else {
      parts.push_back(part_of(net_of(net), run.last_bit(), bit));
    }
  }
  return parts.size() == 1 ? parts.front() : "{" + joined(parts) + "}";
}

}  // namespace dctsim
