# What `./dev abi` reads: the library again, with debug information for its C interface, and a
# plugin, whose entry leads to every struct of the plugin interface.
get_target_property(sources ftbdd_api SOURCES)
add_library(ftbdd_abi_library SHARED EXCLUDE_FROM_ALL ${sources})
target_compile_definitions(ftbdd_abi_library PRIVATE FTBDD_BUILDING)
target_link_libraries(ftbdd_abi_library PRIVATE ftbdd_report ftbdd_formats)
target_link_options(ftbdd_abi_library PRIVATE $<TARGET_PROPERTY:ftbdd,LINK_OPTIONS>)
set_target_properties(ftbdd_abi_library PROPERTIES OUTPUT_NAME ftbdd
                      SOVERSION ${PROJECT_VERSION_MAJOR})

add_library(ftbdd_abi_plugin MODULE EXCLUDE_FROM_ALL plugins/example/breadth_first.c)
target_include_directories(ftbdd_abi_plugin PRIVATE include)
set_target_properties(ftbdd_abi_plugin PROPERTIES OUTPUT_NAME plugin PREFIX "" UNITY_BUILD OFF)

foreach(target ftbdd_abi_library ftbdd_abi_plugin)
  target_compile_options(${target} PRIVATE -g -O0)
  set_target_properties(${target} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/abi)
endforeach()
set_target_properties(ftbdd_abi_library PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
