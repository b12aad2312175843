#include "models/engines/simd/processor.h"

#ifdef __x86_64__
#include <xbyak/xbyak_util.h>
#endif

#include <map>

namespace dctsim::simd {

Extensions extensions_of_processor() {
  Extensions present;
#ifdef __x86_64__
  using Cpu = Xbyak::util::Cpu;
  const std::map<std::string, Cpu::Type> known = {{"sse2", Cpu::tSSE2},
                                                  {"ssse3", Cpu::tSSSE3},
                                                  {"sse4.1", Cpu::tSSE41},
                                                  {"sse4.2", Cpu::tSSE42},
                                                  {"pclmul", Cpu::tPCLMULQDQ},
                                                  {"aes", Cpu::tAESNI},
                                                  {"avx", Cpu::tAVX},
                                                  {"avx2", Cpu::tAVX2},
                                                  {"bmi", Cpu::tBMI1},
                                                  {"bmi2", Cpu::tBMI2},
                                                  {"fma", Cpu::tFMA},
                                                  {"f16c", Cpu::tF16C},
                                                  {"evex512", Cpu::tAVX512F},
                                                  {"avx512f", Cpu::tAVX512F},
                                                  {"avx512cd", Cpu::tAVX512CD},
                                                  {"avx512vl", Cpu::tAVX512VL},
                                                  {"avx512dq", Cpu::tAVX512DQ},
                                                  {"avx512bw", Cpu::tAVX512BW},
                                                  {"avx512vbmi", Cpu::tAVX512_VBMI},
                                                  {"avx512vbmi2", Cpu::tAVX512_VBMI2},
                                                  {"avx512vnni", Cpu::tAVX512_VNNI},
                                                  {"avx512bitalg", Cpu::tAVX512_BITALG},
                                                  {"avx512vpopcntdq", Cpu::tAVX512_VPOPCNTDQ},
                                                  {"avxvnni", Cpu::tAVX_VNNI},
                                                  {"vpclmulqdq", Cpu::tVPCLMULQDQ},
                                                  {"vaes", Cpu::tVAES},
                                                  {"gfni", Cpu::tGFNI}};
  const Cpu processor;
  for (const auto& [name, extension] : known) {
    if (processor.has(extension)) {
      present.insert(name);
    }
  }
#endif
  return present;
}

}  // namespace dctsim::simd
