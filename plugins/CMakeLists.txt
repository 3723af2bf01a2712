# The library looks for plugins in this folder beside itself.
if(WIN32)
  set(FTBDD_PLUGIN_BUILD_DIR ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/ftbdd-plugins)
else()
  set(FTBDD_PLUGIN_BUILD_DIR ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/ftbdd-plugins)
endif()

add_custom_target(ftbdd_plugins)

foreach(folder depth_first weighted arrangement sifting restart fixed)
  set(target ftbdd_plugin_${folder})
  string(REPLACE "_" "-" name ${folder})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(${target} MODULE ${sources})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
  set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME ${name}
                        LIBRARY_OUTPUT_DIRECTORY ${FTBDD_PLUGIN_BUILD_DIR})
  ftbdd_self_contained(${target})
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # A private C++ runtime leaks its emergency pool each time it is unloaded.
    target_link_options(${target} PRIVATE LINKER:-z,nodelete
                        LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/common/exports.map)
  endif()
  add_dependencies(ftbdd_plugins ${target})
endforeach()
