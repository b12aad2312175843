#include "models/rtl/wired_in.h"

#include <algorithm>
#include <string>

#include "models/support/lists.h"

namespace dctsim::rtl {

WiredIn::WiredIn(const char* name, const Netlist& netlist, const Wiring& wiring)
    : sc_port(name), ones_(wiring.ones) {
  for (const Wiring::Piece& piece : wiring.pieces) {
    const NetId source = piece.tap.source;
    const bool is_flag = netlist[source].is_control;
    std::vector<NetId>& nets = is_flag ? flags_ : words_;
    add_once(nets, source);
    const auto place = std::find(nets.begin(), nets.end(), source) - nets.begin();
    pieces_.push_back({piece, is_flag, static_cast<int>(place)});
  }
  if (!flags_.empty()) {
    flag_port_ = std::make_unique<ManyIn<bool>>((std::string(name) + "_flags").c_str());
  }
}

sc_core::sc_sensitive& operator<<(sc_core::sc_sensitive& sensitive, const WiredIn& port) {
  sensitive << static_cast<const ManyIn<Word>&>(port);
  return port.flags().empty() ? sensitive : sensitive << port.flag_port();
}

}  // namespace dctsim::rtl
