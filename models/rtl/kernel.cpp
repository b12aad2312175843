#include "models/rtl/kernel.h"

#include "models/support/fail.h"

namespace dctsim {

void prepare_kernel() {
  using sc_core::sc_report_handler;
  if (sc_core::sc_get_status() != sc_core::SC_ELABORATION) {
    fail(
        "SystemC elaborates once in a process, and this one has; start another process, or use "
        "the fast engine");
  }
  sc_report_handler::set_actions(sc_core::SC_INFO, sc_core::SC_DO_NOTHING);
  sc_report_handler::set_actions(sc_core::SC_WARNING, sc_core::SC_THROW);
}

}  // namespace dctsim
