#include <iostream>

#include "dctsim/commands.h"
#include "models/support/interrupt.h"

/// SystemC's library refers to this, whoever has main().
extern "C" int sc_main(int argc, char* argv[]) {
  return dctsim::run_command({argv + 1, argv + argc}, std::cout, std::cerr);
}

/// Takes the place of SystemC's own, which prints a banner.
int main(int argc, char* argv[]) {
  dctsim::clean_up_on_interrupt();
  return sc_main(argc, argv);
}
