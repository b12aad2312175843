#include <malloc.h>

#include <iostream>

#include "dctsim/commands.h"
#include "models/support/interrupt.h"

namespace {

/// Coding an image takes and frees some megabytes. By default they would go back to the system each
/// time, and a sweep would spend a tenth of its time on page faults.
void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
#endif
}

}  // namespace

/// SystemC's library refers to this, whoever has main().
extern "C" int sc_main(int argc, char* argv[]) {
  return dctsim::run_command({argv + 1, argv + argc}, std::cout, std::cerr);
}

/// Takes the place of SystemC's own, which prints a banner.
int main(int argc, char* argv[]) {
  keep_freed_memory();
  dctsim::clean_up_on_interrupt();
  return sc_main(argc, argv);
}
