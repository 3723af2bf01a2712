# Other tools and public models are too slow under a sanitizer.
if(FTBDD_SANITIZE)
  return()
endif()
find_program(FTBDD_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)

# A test for each file. All cases of a file need the same things, so it runs or is skipped whole.
file(GLOB sources CONFIGURE_DEPENDS test_*.py)
foreach(source ${sources})
  cmake_path(GET source STEM module)
  string(REGEX REPLACE ^test_ peers_ name ${module})
  add_test(NAME ${name}
           COMMAND ${FTBDD_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/run.py ${module})
  set_tests_properties(${name} PROPERTIES
                       ENVIRONMENT "FTBDD=$<TARGET_FILE:ftbdd_cli>" SKIP_RETURN_CODE 77)
endforeach()
