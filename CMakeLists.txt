cmake_minimum_required(VERSION 3.22)
project(ftbdd VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Exact fault-tree and event-tree analysis with binary decision diagrams")

option(FTBDD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FTBDD_BENCH "Build the benchmarks, which need BuDDy" OFF)
option(FTBDD_FUZZ "Build the libFuzzer targets, which need clang" OFF)
# A compiler cache pays off only file by file.
string(COMPARE EQUAL "${CMAKE_CXX_COMPILER_LAUNCHER}" "" uncached)
option(FTBDD_UNITY "Compile each folder as one file: a quick first build, slower rebuilds" ${uncached})
option(FTBDD_WERROR "Treat compiler warnings as errors" OFF)
set(FTBDD_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/compiler.cmake)

add_subdirectory(lib)
add_subdirectory(plugins)
add_subdirectory(bindings)

if(FTBDD_BENCH AND EXISTS ${PROJECT_SOURCE_DIR}/tests/bench/CMakeLists.txt)
  add_subdirectory(tests/bench)
endif()
if(FTBDD_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
if(FTBDD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
