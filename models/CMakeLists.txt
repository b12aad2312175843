dctsim_layer(support support
  USES fmt::fmt ZLIB::ZLIB Threads::Threads Boost::headers ${CMAKE_DL_LIBS}
       $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
file(GLOB targets CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} estimator/targets/*.json)
file(GLOB templates CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  ${PROJECT_SOURCE_DIR}/tools/report/pages/* ${PROJECT_SOURCE_DIR}/tools/export/templates/*)
dctsim_embed(dctsim_support
  models/transform/catalogue.json
  ${targets}
  models/estimator/targets/accuracy.csv
  tlm/link/links.json
  ${templates}
  tools/study/paper.json)

dctsim_layer(transform transform USES dctsim_support $<BUILD_INTERFACE:Eigen3::Eigen>)

dctsim_layer(graph graph USES dctsim_transform)

dctsim_layer(netlist netlist USES dctsim_graph)

dctsim_layer(estimator estimator USES dctsim_netlist)
list(TRANSFORM targets REPLACE "^.*/|\\.json$" "")
list(JOIN targets " " target_names)
set_source_files_properties(estimator/target.cpp PROPERTIES
  COMPILE_DEFINITIONS DCTSIM_TARGETS="${target_names}")

dctsim_layer(blocks blocks/control blocks/pipeline blocks/transpose blocks/fold blocks/stream blocks/jpeg
  USES dctsim_estimator)
target_include_directories(dctsim_blocks SYSTEM PRIVATE ${LEMON_INCLUDE_DIR})
target_compile_definitions(dctsim_blocks PRIVATE LEMON_ONLY_TEMPLATES)
# LEMON copies list nodes before it fills them, which GCC reports despite the system header.
set_source_files_properties(blocks/pipeline/difference_program.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

dctsim_layer(design design USES dctsim_blocks)

dctsim_layer(batch engines/batch USES dctsim_netlist)

dctsim_layer(rtl rtl USES dctsim_design PkgConfig::SystemC)
# So that code of a later standard links with SystemC too.
target_compile_definitions(dctsim_rtl INTERFACE SC_CPLUSPLUS=201703L)

dctsim_layer(fast engines/simd engines/interpreted engines/compiled engines
  USES dctsim_batch)
# Only Highway's headers are used. The kernels keep vectors in arrays, which SVE does not allow.
target_include_directories(dctsim_fast SYSTEM PRIVATE ${Highway_INCLUDE_DIRS} ${XBYAK_INCLUDE_DIR})
set(unused_targets HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)
if(Highway_VERSION VERSION_GREATER_EQUAL 1.1)
  string(APPEND unused_targets |HWY_AVX3_ZEN4|HWY_AVX3_SPR)
endif()
target_compile_definitions(dctsim_fast PRIVATE
  XBYAK_NO_OP_NAMES HWY_IS_DEBUG_BUILD=0 HWY_WANT_AVX3_DL "HWY_DISABLED_TARGETS=(${unused_targets})")
# Highway includes this file again for each instruction set.
set_source_files_properties(engines/simd/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# With UBSan, or with ASan's checks inline, Clang takes many minutes over the unrolled kernels.
if(DCTSIM_SANITIZERS MATCHES address AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  set_property(SOURCE engines/simd/kernels.cpp APPEND PROPERTY COMPILE_OPTIONS
    -fno-sanitize=undefined -fno-sanitize-address-use-after-scope
    -fsanitize-address-outline-instrumentation)
endif()
