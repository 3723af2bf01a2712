# The harness does the brute force and is optimised. The cases only call it, and compile faster
# without. Other folders may use it too.
add_library(test_harness STATIC event_trees.cpp groups.cpp harness.cpp models.cpp oracle.cpp)
target_link_libraries(test_harness PUBLIC test_main ftbdd_analysis ftbdd_formats)
target_compile_options(test_harness PRIVATE -O1)
add_dependencies(test_harness ftbdd_plugins)

file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
keep_threaded(sources)
add_executable(test_analysis ${sources})
target_link_libraries(test_analysis PRIVATE test_harness)
target_compile_options(test_analysis PRIVATE -O0)
# A test for each file, so that they share the cores.
foreach(source ${sources})
  cmake_path(GET source STEM stem)
  string(REGEX REPLACE _test$ "" topic ${stem})
  add_test(NAME analysis_${topic} COMMAND test_analysis --source-file=*${stem}.cpp)
  set_tests_properties(analysis_${topic} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
endforeach()
