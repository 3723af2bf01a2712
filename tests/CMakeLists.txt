find_package(doctest REQUIRED)

add_library(test_main STATIC main.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest)
target_include_directories(test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_main PUBLIC
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  FTBDD_TEST_MODELS="${CMAKE_CURRENT_SOURCE_DIR}/models"
  FTBDD_PUBLIC_DATA="${PROJECT_SOURCE_DIR}/../shared/data")

# One doctest program per folder of tests, linked to the given libraries.
function(ftbdd_test folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE test_main ${ARGN})
  add_test(NAME ${folder} COMMAND test_${folder})
endfunction()

ftbdd_test(support ftbdd_support)
ftbdd_test(dd ftbdd_dd)
ftbdd_test(model ftbdd_model)
ftbdd_test(formats ftbdd_formats)
ftbdd_test(report ftbdd_report ftbdd_formats)
ftbdd_test(numerics ftbdd_quantify)
