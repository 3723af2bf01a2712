# Python, Mono and gfortran's programs cannot load a library that was built with a sanitizer.
if(FTBDD_SANITIZE OR CMAKE_CROSSCOMPILING OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  return()
endif()

# The system's Python comes first, as it is the one that has the system's pip and setuptools.
find_program(FTBDD_SYSTEM_PYTHON python3 HINTS /usr/bin)
if(NOT FTBDD_SYSTEM_PYTHON)
  message(STATUS "The tests of the bindings are skipped: python3 was not found")
  return()
endif()

set(python ${FTBDD_SYSTEM_PYTHON} -B)
add_test(NAME bindings_complete COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/completeness_test.py)
add_test(NAME bindings_c COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/c_test.py ${CMAKE_C_COMPILER})
set_tests_properties(bindings_complete bindings_c PROPERTIES LABELS bindings
                     ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/bindings/generator)

foreach(language fortran csharp python)
  add_test(NAME bindings_${language}
           COMMAND ${python} ${CMAKE_CURRENT_SOURCE_DIR}/run_binding.py ${language}
                   $<TARGET_FILE_DIR:ftbdd>)
  set_tests_properties(bindings_${language} PROPERTIES LABELS bindings SKIP_RETURN_CODE 77)
endforeach()
