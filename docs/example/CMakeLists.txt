cmake_minimum_required(VERSION 3.25)
project(dctsim_example LANGUAGES CXX)

set(DCTSIM_GIT_URL "" CACHE STRING "Build dctsim from this repository, not from an installation")

if(DCTSIM_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(dctsim GIT_REPOSITORY ${DCTSIM_GIT_URL} GIT_TAG HEAD)
  FetchContent_MakeAvailable(dctsim)
else()
  find_package(dctsim 1.0 REQUIRED)
endif()

add_executable(example example.cpp)
target_link_libraries(example PRIVATE dctsim::dctsim)
