#pragma once

#include <cstdint>
#include <memory>
#include <systemc>

#include "dctsim/design.h"

namespace dctsim {

class CoreNets;

/// A design in RTL behind AXI4-Stream ports: an encoder, or a transform with the wrapper of
/// `--axi-stream`. A beat moves at each rising edge of `aclk` where valid and ready are both high.
/// `aresetn` is synchronous and active low. Hold it for an edge before the first beat.
///
/// The data ports have a word for each of Design::inputs() and Design::outputs(), as a Core's do.
/// For a transform, `m_axis_tlast` marks a block's last result. An encoder takes a pixel in each
/// beat, with `s_axis_tuser` on a frame's first, and gives a byte of the file, with `m_axis_tlast`
/// on the last. Bind every port, though no design reads `s_axis_tlast`, and no transform
/// `s_axis_tuser`. With several qualities, the second word of `s_axis_tdata` names the table.
class StreamCore : public sc_core::sc_module {
 public:
  sc_core::sc_in<bool> aclk{"aclk"};
  sc_core::sc_in<bool> aresetn{"aresetn"};

  sc_core::sc_vector<sc_core::sc_in<std::int64_t>> s_axis_tdata;
  sc_core::sc_in<bool> s_axis_tvalid{"s_axis_tvalid"};
  sc_core::sc_out<bool> s_axis_tready{"s_axis_tready"};
  sc_core::sc_in<bool> s_axis_tuser{"s_axis_tuser"};
  sc_core::sc_in<bool> s_axis_tlast{"s_axis_tlast"};

  sc_core::sc_vector<sc_core::sc_out<std::int64_t>> m_axis_tdata;
  sc_core::sc_out<bool> m_axis_tvalid{"m_axis_tvalid"};
  sc_core::sc_in<bool> m_axis_tready{"m_axis_tready"};
  sc_core::sc_out<bool> m_axis_tlast{"m_axis_tlast"};

  StreamCore(const sc_core::sc_module_name& name, const Design& design);
  ~StreamCore() override;

  /// Adds every net to a trace file. Call it before sc_start(), once for each file.
  void trace_nets(sc_core::sc_trace_file* file);

 private:
  void start_of_simulation() override;

  Design design_;
  std::unique_ptr<CoreNets> nets_;
};

}  // namespace dctsim
