#pragma once

#include <functional>
#include <string>
#include <vector>

#include "models/netlist/bit_wiring.h"

namespace dctsim {

/// `[7:0] ` for 8 bits, and nothing for a flag.
std::string range_of(int width, bool is_flag = false);

/// Such as `1'b0` or `3'd5`.
std::string verilog_number(int width, std::uint64_t value);

/// A net, as bit expressions see it.
struct VerilogNet {
  std::string name;
  int width;
};

/// Such as `a[3:1]`, or just `a` for all its bits.
std::string part_of(const VerilogNet& signal, int high, int low);

/// Waives the lint only for a signal that truly has bits which nothing reads.
std::string waived_if(bool has_unread_bits, const std::string& lines);

/// These bits, lowest first, as one expression, such as `{a[7], a, 1'b0}`.
std::string concatenation(const Bits& bits, const std::function<VerilogNet(NetId)>& net_of);

}  // namespace dctsim
