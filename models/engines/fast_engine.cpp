#include "models/engines/fast_engine.h"

#include "models/engines/compiled/compiled_engine.h"
#include "models/engines/interpreted/step_engine.h"
#include "models/engines/simd/simd_engine.h"

namespace dctsim {

std::unique_ptr<Engine> make_fast_engine(const Netlist& netlist, BatchShape shape,
                                         ToggleCounting counting) {
  if (SimdEngine::can_run(netlist)) {
    return std::make_unique<SimdEngine>(netlist, shape, counting);
  }
  if (auto compiled = CompiledEngine::make(netlist, counting)) {
    return compiled;
  }
  return std::make_unique<StepEngine>(netlist, counting);
}

}  // namespace dctsim
