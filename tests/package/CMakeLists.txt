# A sanitized library loads only into a sanitized program, and is never shipped.
if(FTBDD_SANITIZE OR NOT FTBDD_INSTALL OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  return()
endif()

find_program(FTBDD_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
# This one compiles the whole library again, so it runs only under `ctest -C Full`.
set(when_Fetched CONFIGURATIONS Full)
foreach(case Installed SelfTest Packages Fetched)
  string(TOLOWER package_${case} name)
  add_test(NAME ${name} ${when_${case}}
           COMMAND ${FTBDD_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/linux_test.py ${case})
  set_tests_properties(${name} PROPERTIES LABELS package ENVIRONMENT FTBDD_BUILD=${PROJECT_BINARY_DIR})
endforeach()
foreach(case Pip NuGet)
  string(TOLOWER package_${case} name)
  add_test(NAME ${name} COMMAND ${FTBDD_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/install_test.py ${case})
  set_tests_properties(${name} PROPERTIES LABELS package ENVIRONMENT FTBDD_BUILD=${PROJECT_BINARY_DIR}
                       SKIP_RETURN_CODE 77)
endforeach()
# The longest test starts first.
set_tests_properties(package_fetched PROPERTIES COST 100)
