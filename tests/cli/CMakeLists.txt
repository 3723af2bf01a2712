# Debian's own interpreter is the one that sees python3-jsonschema.
find_program(FTBDD_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME cli COMMAND ${FTBDD_SYSTEM_PYTHON} -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(cli PROPERTIES
  ENVIRONMENT "FTBDD=$<TARGET_FILE:ftbdd_cli>;FTBDD_SANITIZE=${FTBDD_SANITIZE}")
