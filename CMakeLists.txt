cmake_minimum_required(VERSION 3.25)
project(qchan VERSION 0.1.0 DESCRIPTION "Analysis of quantum channels" LANGUAGES C CXX)

option(QCHAN_BUILD_TOOLS "Build the qchan command" ${PROJECT_IS_TOP_LEVEL})
option(QCHAN_BUILD_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(QCHAN_WARNINGS_AS_ERRORS "Stop at any compiler warning" OFF)

include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

# Each layer links only to those before it.
add_subdirectory(lib)
add_subdirectory(channels)
add_subdirectory(analysis)

if(QCHAN_BUILD_TOOLS)
  add_subdirectory(tools/cli)
endif()
if(QCHAN_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(tools/benchmarks)
endif()
