# Other tools and public models are too slow under a sanitizer.
if(NOT FTBDD_SANITIZE)
  find_program(FTBDD_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
  add_test(NAME peers
           COMMAND ${FTBDD_SYSTEM_PYTHON} -B -m unittest discover -v -s ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(peers PROPERTIES ENVIRONMENT
    "FTBDD=$<TARGET_FILE:ftbdd_cli>;FTBDD_PUBLIC_DATA=${PROJECT_SOURCE_DIR}/../shared/data")
endif()
