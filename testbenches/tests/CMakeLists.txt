# One program, and a process for each case, because SystemC elaborates only once in a process.
file(GLOB sources CONFIGURE_DEPENDS *.cpp support/*.cpp)
add_executable(dctsim_tests ${sources})
target_link_libraries(dctsim_tests PRIVATE dctsim::dctsim GTest::gmock PkgConfig::Highway)
target_compile_definitions(dctsim_tests PRIVATE
  SC_INCLUDE_DYNAMIC_PROCESSES
  DCTSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  DCTSIM_BINARY_DIR="${PROJECT_BINARY_DIR}"
  DCTSIM_HIGHWAY_VERSION="${Highway_VERSION}"
  DCTSIM_SANITIZERS="${DCTSIM_SANITIZERS}")
dctsim_compile_options(dctsim_tests)
# Optimising the tests would take longer than it saves.
target_compile_options(dctsim_tests PRIVATE -O0)
add_dependencies(dctsim_tests dctsim)
if(DCTSIM_PYTHON)
  add_dependencies(dctsim_tests dctsim_python)
endif()

# These spend their time in other programs, where a sanitizer sees nothing, so its preset skips them
# by their label. Quicker tests run the same code of ours.
set(outside_tools
  Export.IsLintClean* Export.Matches* Export.SystemCSources* Export.TheOther* Export.Gated*
  Export.EachTestbench* Export.ANameIs* Timescale.* Axi.AnyCore* Axi.EachLanguage*
  BackEnds.Exported* BackEnds.Yosys* Explore.ThePageWorks*
  Synthesis.ANewerYosys* Synthesis.ASampleOf* Synthesis.AnIce40* Synthesis.EightStages*
  Synthesis.TheCmosFlowRepeats* Mapping.TheSpeedFlow* Mapping.ACalibration* Folding.EachLanguage*
  Folding.OneLaneIs* Encoder.EachLanguage* CameraPort.BothEngines* CameraPort.EveryFrame*
  RateControl.BothEngines* Encoder.Synthesis* Explore.ThePageStates* Python.*
  Manual.TheWalkthroughs* *1_2_python UserFlows.* BackEnds.WhatGhdl*
  GateTiming.Icarus* GateTiming.TheMeasured* GateTiming.EachFlipFlop* GateTiming.NothingIs*
  GateTiming.AnOutput*
  Adders.EachLanguage* Adders.TheFlows* Adders.ACalibration* HandOff.Open* HandOff.TheKept*)
list(JOIN outside_tools : outside_tools)
include(GoogleTest)
set(discovery DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
gtest_discover_tests(dctsim_tests ${discovery} TEST_FILTER ${outside_tools}
  PROPERTIES LABELS outside_tools)
gtest_discover_tests(dctsim_tests ${discovery} TEST_FILTER -${outside_tools})

add_executable(dctsim_example ${PROJECT_SOURCE_DIR}/docs/example/example.cpp)
target_link_libraries(dctsim_example PRIVATE dctsim::dctsim)
dctsim_compile_options(dctsim_example)
add_dependencies(dctsim_tests dctsim_example)

# The example as release 1.0.0 had it, which must go on building.
add_executable(dctsim_example_1_0 data/release_1_0/example.cpp)
target_link_libraries(dctsim_example_1_0 PRIVATE dctsim::dctsim)
dctsim_compile_options(dctsim_example_1_0)
add_dependencies(dctsim_tests dctsim_example_1_0)
