# A vendor's project in C. It takes ftbdd from FTBDD_GIT_URL if that is given, else from a prefix.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES C)

if(FTBDD_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(ftbdd GIT_REPOSITORY ${FTBDD_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(ftbdd)
else()
  find_package(ftbdd 1.0 REQUIRED)
endif()

add_executable(consumer consumer.c)
target_link_libraries(consumer PRIVATE ftbdd::ftbdd)
