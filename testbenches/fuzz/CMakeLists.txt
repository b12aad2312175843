# Every build compiles the fuzzer, so that it stays whole. Only one with libFuzzer can run it.
add_library(dctsim_fuzz_parsers OBJECT fuzz.cpp)
target_link_libraries(dctsim_fuzz_parsers PUBLIC dctsim::dctsim)
target_compile_definitions(dctsim_fuzz_parsers PRIVATE DCTSIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
dctsim_compile_options(dctsim_fuzz_parsers)

if(NOT DCTSIM_FUZZ)
  return()
endif()

add_executable(dctsim_fuzz)
target_link_libraries(dctsim_fuzz PRIVATE dctsim_fuzz_parsers)
target_link_options(dctsim_fuzz PRIVATE -fsanitize=fuzzer)

# Coverage guides the search, and slows the code, so only the parsers report it.
foreach(target IN ITEMS fuzz_parsers table source readers transform liberty)
  target_compile_options(dctsim_${target} PRIVATE -fsanitize=fuzzer-no-link)
endforeach()
file(GLOB image_readers ${PROJECT_SOURCE_DIR}/tools/pictures/*_decoder.cpp ${PROJECT_SOURCE_DIR}/tools/pictures/tiff_*.cpp)
set_source_files_properties(
  ${PROJECT_SOURCE_DIR}/tlm/link/frame.cpp
  ${PROJECT_SOURCE_DIR}/tlm/server/wire_protocol.cpp
  ${PROJECT_SOURCE_DIR}/tools/cli/parser.cpp
  ${PROJECT_SOURCE_DIR}/tools/explore/point_record.cpp
  ${PROJECT_SOURCE_DIR}/tools/explore/sweep_inputs.cpp
  ${PROJECT_SOURCE_DIR}/tools/explore/sweep_result.cpp
  ${PROJECT_SOURCE_DIR}/models/estimator/target.cpp
  ${PROJECT_SOURCE_DIR}/models/graph/graph_file.cpp
  ${PROJECT_SOURCE_DIR}/models/graph/graph_syntax.cpp
  ${image_readers}
  TARGET_DIRECTORY dctsim_estimator dctsim_tlm dctsim_cli
  PROPERTIES COMPILE_OPTIONS -fsanitize=fuzzer-no-link)

# fuzz_test(PARSER RUNS [SEED_PATTERN...])
function(fuzz_test parser runs)
  file(GLOB seeds seeds/${parser}/* ${ARGN})
  if(seeds)
    list(JOIN seeds , seed_list)
    set(seed_option -seed_inputs=${seed_list})
  endif()
  add_test(NAME Fuzz.${parser}
    COMMAND dctsim_fuzz --parser=${parser} -seed=1 -runs=${runs} -verbosity=0 -print_funcs=0 ${seed_option})
endfunction()

set(cases ../tests/data/cases)
fuzz_test(vectors 3000 seeds/matrix/* seeds/arrays/* ${cases}/vectors/*)
fuzz_test(words 3000 ${cases}/vectors/*)
# No .mat file: matio asks for as much memory as a damaged one claims, which ends the fuzzer.
fuzz_test(matrix 30000 seeds/vectors/* seeds/arrays/* ${cases}/matrices/[a-t]*)
fuzz_test(image 3000 ${cases}/images/*)
fuzz_test(graph 10000)
fuzz_test(steps 5000)
fuzz_test(link 3000)
fuzz_test(config 10000)
fuzz_test(target 3000 ../tests/data/target_v*.json ../../models/estimator/targets/virtex5.json)
fuzz_test(sweep 3000 ../tests/data/sweep_v*.json)
fuzz_test(liberty 20000)
fuzz_test(wire 50000)
fuzz_test(planted 100000)
set_tests_properties(Fuzz.planted PROPERTIES PASS_REGULAR_EXPRESSION "heap-buffer-overflow")
