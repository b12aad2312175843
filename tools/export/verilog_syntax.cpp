#include "tools/export/verilog_syntax.h"

#include <algorithm>
#include <cctype>

#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr std::size_t kLongestName = 100;

/// The keywords of IEEE 1364 and 1800, and the core's own port names.
constexpr std::string_view kReserved =
    " accept_on alias always always_comb always_ff always_latch and assert assign assume automatic"
    " before begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle"
    " checker class clocking cmos config const constraint context continue cover covergroup"
    " coverpoint cross deassign default defparam design disable dist do edge else end endcase"
    " endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface"
    " endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable"
    " endtask enum event eventually expect export extends extern final first_match for force"
    " foreach forever fork forkjoin function generate genvar global highz0 highz1 if iff ifnone"
    " ignore_bins illegal_bins implements implies import incdir include initial inout input inside"
    " instance int integer interconnect interface intersect join join_any join_none large let"
    " liblist library local localparam logic longint macromodule mailbox matches medium modport"
    " module nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or"
    " output package packed parameter pmos posedge primitive priority process program property"
    " protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc"
    " randcase randsequence rcmos real realtime ref reg reject_on release repeat restrict return"
    " rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with"
    " scalared semaphore sequence shortint shortreal showcancelled signed small soft solve specify"
    " specparam static std string strong strong0 strong1 struct super supply0 supply1"
    " sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit"
    " tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0"
    " unsigned until until_with untyped use uwire var vectored virtual void wait wait_order wand"
    " weak weak0 weak1 while wildcard wire with within wor xnor xor"
    " clk rst in_valid out_valid a b carry sum ";

bool is_word_letter(unsigned char letter) {
  return std::isalnum(letter) != 0 || letter == '_';
}

bool is_module_name(const std::string& name) {
  const bool is_word = !name.empty() && name.size() <= kLongestName &&
                       std::isalpha(static_cast<unsigned char>(name[0])) != 0 &&
                       std::all_of(name.begin(), name.end(), is_word_letter);
  const bool is_data_port = is_word && name.size() > 1 && (name[0] == 'x' || name[0] == 'y') &&
                            name.find_first_not_of("0123456789", 1) == std::string::npos;
  return is_word && !is_data_port && kReserved.find(" " + name + " ") == std::string_view::npos;
}

std::string select(const Signal& signal, int high, int low) {
  if (high - low + 1 == signal.width) {
    return signal.name;
  }
  return high == low ? fmt::format("{}[{}]", signal.name, low)
                     : fmt::format("{}[{}:{}]", signal.name, high, low);
}

}  // namespace

void require_module_name(const std::string& name) {
  if (!is_module_name(name)) {
    fail(
        "--name {} cannot name a Verilog module: use a letter and then letters, digits or _, and "
        "no keyword or port name",
        excerpt(name));
  }
}

std::string module_name_for(const std::string& design_name) {
  std::string name = design_name.substr(0, kLongestName - 4);
  std::replace_if(name.begin(), name.end(), std::not_fn(is_word_letter), '_');
  return is_module_name(name) ? name : "dct_" + name;
}

std::string range_of(const Cell& cell) {
  return cell.is_control ? "" : fmt::format("[{}:0] ", cell.format.width - 1);
}

std::string concatenation(const std::vector<NetBit>& bits,
                          const std::function<Signal(NetId)>& signal_of) {
  std::vector<std::string> parts;
  for (int low = 0, end = 1; low < size_of(bits); low = end++) {
    const NetBit first = bits[low];
    const bool repeats = first.is_zero() || (low > 0 && bits[low - 1] == first);
    while (end < size_of(bits) &&
           bits[end] == NetBit{first.net, first.bit + (repeats ? 0 : end - low)}) {
      ++end;
    }
    const int count = end - low;
    if (first.is_zero()) {
      parts.push_back(fmt::format("{}'b0", count));
    } else if (repeats && count > 1) {
      parts.push_back(
          fmt::format("{{{}{{{}}}}}", count, select(signal_of(first.net), first.bit, first.bit)));
    } else {
      parts.push_back(select(signal_of(first.net), first.bit + count - 1, first.bit));
    }
  }
  std::reverse(parts.begin(), parts.end());
  return parts.size() == 1 ? parts.front() : "{" + joined(parts) + "}";
}

}  // namespace dctsim
