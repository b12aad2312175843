dctsim_layer(support support USES fmt::fmt Threads::Threads $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
dctsim_embed(dctsim_support
  models/transform/catalogue.json
  models/technology/virtex5.json
  tlm/links.json
  tools/export/testbench.v
  tools/study/paper.json)

dctsim_layer(table table USES dctsim_support)

dctsim_layer(transform transform USES dctsim_table $<BUILD_INTERFACE:Eigen3::Eigen>)

dctsim_layer(graph graph USES dctsim_transform)

dctsim_layer(technology technology USES dctsim_support)

dctsim_layer(netlist netlist USES dctsim_graph dctsim_technology)
target_include_directories(dctsim_netlist SYSTEM PRIVATE ${LEMON_INCLUDE_DIR})
target_compile_definitions(dctsim_netlist PRIVATE LEMON_ONLY_TEMPLATES)
# LEMON copies list nodes before it fills them, which GCC reports despite the system header.
set_source_files_properties(netlist/difference_program.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

dctsim_layer(design design USES dctsim_netlist)

dctsim_layer(stream stream USES dctsim_support)

dctsim_layer(rtl rtl USES dctsim_design PkgConfig::SystemC)

dctsim_layer(fast fast USES dctsim_netlist dctsim_stream PkgConfig::Highway)
# AVX3_DL has the vector popcount that makes counting toggles cheap.
target_compile_definitions(dctsim_fast PUBLIC $<BUILD_INTERFACE:HWY_WANT_AVX3_DL>)
