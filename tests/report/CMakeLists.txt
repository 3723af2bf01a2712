find_program(FTBDD_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME browser COMMAND ${FTBDD_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/browser_test.py
         $<TARGET_FILE:ftbdd_cli> ${PROJECT_SOURCE_DIR}/tests/models ${PROJECT_SOURCE_DIR}/../shared/data)
set_tests_properties(browser PROPERTIES SKIP_RETURN_CODE 77)
