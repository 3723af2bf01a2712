if(NOT FTBDD_TESTS)
  return()
endif()

foreach(example requantify manager)
  add_executable(ftbdd_example_${example} ${example}.c)
  target_link_libraries(ftbdd_example_${example} PRIVATE ftbdd)
endforeach()
