cmake_minimum_required(VERSION 3.25)
project(dctsim VERSION 1.3.0 LANGUAGES CXX
  DESCRIPTION "Cycle-accurate simulator of multiplierless DCT hardware")

option(DCTSIM_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(DCTSIM_INSTALL "Make rules to install and to package" ${PROJECT_IS_TOP_LEVEL})
option(DCTSIM_PYTHON "Build the Python module" ${PROJECT_IS_TOP_LEVEL})
option(DCTSIM_FUZZ "Build the fuzzer, which needs Clang and DCTSIM_SANITIZERS" OFF)
option(DCTSIM_UNITY "Compile each layer as one file: quicker at first, slower after an edit" ON)
option(DCTSIM_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)
set(DCTSIM_SANITIZERS "" CACHE STRING "For -fsanitize, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

# Debian's SystemC links only with code of its own standard.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

add_subdirectory(models)
add_subdirectory(traces)
add_subdirectory(tlm)
add_subdirectory(testbenches)
add_subdirectory(tools)

if(DCTSIM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(testbenches/tests)
  add_subdirectory(testbenches/fuzz)
endif()

if(DCTSIM_INSTALL)
  include(cmake/Install.cmake)
endif()
