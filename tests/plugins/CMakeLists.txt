# Each is stub.c with one macro defined. Their folder is one that the library does not search.
set(folder ${CMAKE_CURRENT_BINARY_DIR}/stubs)

add_executable(test_plugins plugins_test.cpp ../api/client.cpp)
target_link_libraries(test_plugins PRIVATE test_main ftbdd)
target_compile_definitions(test_plugins PRIVATE FTBDD_STUB_FOLDER="${folder}"
  FTBDD_STUB_SUFFIX="${CMAKE_SHARED_MODULE_SUFFIX}"
  FTBDD_PLUGIN_FOLDER="$<TARGET_FILE_DIR:ftbdd_plugin_restart>")
add_test(NAME plugins COMMAND test_plugins)

foreach(stub ordering reordering strategy no_entry null_entry wrong_version wrong_size no_kind
             two_kinds no_name wrong_option_size vague_option bad_default)
  string(TOUPPER STUB_${stub} macro)
  add_library(stub_${stub} MODULE stub.c)
  target_compile_definitions(stub_${stub} PRIVATE ${macro})
  target_include_directories(stub_${stub} PRIVATE ${PROJECT_SOURCE_DIR}/include)
  set_target_properties(stub_${stub} PROPERTIES PREFIX "" OUTPUT_NAME ${stub} UNITY_BUILD OFF
                        LIBRARY_OUTPUT_DIRECTORY ${folder})
  add_dependencies(test_plugins stub_${stub})
endforeach()
