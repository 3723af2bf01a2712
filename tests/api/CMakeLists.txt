file(GLOB sources CONFIGURE_DEPENDS *.cpp)
keep_threaded(sources)
add_executable(test_api ${sources})
target_link_libraries(test_api PRIVATE test_main ftbdd_api)
add_dependencies(test_api ftbdd_plugins)

set(locales ${CMAKE_CURRENT_BINARY_DIR}/locales)
target_compile_definitions(test_api PRIVATE
  FTBDD_PLUGIN_FOLDER="$<TARGET_FILE_DIR:ftbdd_plugin_restart>" FTBDD_LOCALE_FOLDER="${locales}"
  FTBDD_SCRATCH_FOLDER="${CMAKE_CURRENT_BINARY_DIR}")
if(NOT EXISTS ${locales}/de_DE/LC_NUMERIC)
  file(MAKE_DIRECTORY ${locales})
  execute_process(COMMAND localedef -i de_DE -f ISO-8859-1 ${locales}/de_DE OUTPUT_QUIET ERROR_QUIET)
endif()

# In two parts of like length, which can run side by side.
add_test(NAME api COMMAND test_api --source-file-exclude=*guest_test.cpp)
add_test(NAME api_guest COMMAND test_api --source-file=*guest_test.cpp --test-case-exclude=*locale*)
add_test(NAME api_locale COMMAND test_api --test-case=*locale*)
set_tests_properties(api_guest api_locale PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
set_tests_properties(api_locale PROPERTIES SKIP_REGULAR_EXPRESSION SKIPPED)
add_test(NAME example_requantify COMMAND ftbdd_example_requantify)
add_test(NAME example_manager COMMAND ftbdd_example_manager)
