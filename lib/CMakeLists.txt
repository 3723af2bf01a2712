find_package(Threads REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(pugixml 1.11 REQUIRED)
if(TARGET pugixml::static)
  set(pugixml pugixml::static)
else()
  set(pugixml pugixml::pugixml)
endif()

# Windows normalises Unicode itself.
if(WIN32)
  set(unicode normaliz)
else()
  find_library(FTBDD_UTF8PROC NAMES libutf8proc.a utf8proc REQUIRED)
  find_package(Iconv REQUIRED)
  set(unicode ${FTBDD_UTF8PROC} Iconv::Iconv)
endif()

# One static library per folder, with the folders that it may include.
function(ftbdd_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_library(ftbdd_${name} STATIC ${sources})
  target_link_libraries(ftbdd_${name} PUBLIC ${ARGN})
endfunction()

ftbdd_layer(support Threads::Threads Boost::headers nlohmann_json::nlohmann_json ${unicode})
target_include_directories(ftbdd_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(ftbdd_support PUBLIC FTBDD_VERSION_TEXT="${PROJECT_VERSION}"
                                                $<$<PLATFORM_ID:Windows>:NOMINMAX>)
ftbdd_layer(dd ftbdd_support)
ftbdd_layer(model ftbdd_support)
ftbdd_layer(formats ftbdd_model ${pugixml})
ftbdd_layer(logic ftbdd_model)
ftbdd_layer(settings ftbdd_support)
ftbdd_layer(plugin_host ftbdd_settings ${CMAKE_DL_LIBS})
ftbdd_layer(engines ftbdd_dd ftbdd_logic ftbdd_plugin_host)
# The kernels are optimised under the sanitizers too: they are small, and the tests' time is theirs.
target_compile_options(ftbdd_dd PRIVATE $<$<CONFIG:Checked>:-O1>)
set_source_files_properties(engines/elimination/product.cpp engines/elimination/rows.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CONFIG:Checked>:-O2> SKIP_UNITY_BUILD_INCLUSION ON)
set_property(SOURCE engines/elimination/rows.cpp APPEND PROPERTY COMPILE_OPTIONS -ffp-contract=fast)
ftbdd_layer(cutsets ftbdd_engines)
ftbdd_layer(studies ftbdd_engines)
ftbdd_layer(methods ftbdd_cutsets)
ftbdd_layer(analysis ftbdd_methods ftbdd_studies)
ftbdd_layer(manager ftbdd_analysis)
ftbdd_layer(report ftbdd_analysis)
ftbdd_layer(self_test ftbdd_analysis ftbdd_formats)

# The C interface. Tests link it statically, which lets them replace operator new.
ftbdd_layer(api ftbdd_report ftbdd_manager ftbdd_self_test)
target_compile_definitions(ftbdd_api PRIVATE FTBDD_BUILDING INTERFACE FTBDD_STATIC)

# A run passes through these once, so loading their code costs more than running it.
foreach(layer settings plugin_host analysis manager report self_test api)
  ftbdd_optimise_for_size(ftbdd_${layer})
endforeach()

add_library(ftbdd SHARED $<TARGET_OBJECTS:ftbdd_api>)
add_library(ftbdd::ftbdd ALIAS ftbdd)
target_link_libraries(ftbdd PRIVATE ftbdd_report ftbdd_manager ftbdd_self_test)
target_include_directories(ftbdd INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(ftbdd PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      LINKER_LANGUAGE CXX)
add_dependencies(ftbdd ftbdd_api ftbdd_plugins)
ftbdd_self_contained(ftbdd)
if(WIN32)
  set_target_properties(ftbdd PROPERTIES PREFIX "")
elseif(NOT APPLE)
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/api/exports.map)
  # Never unloaded: a private C++ runtime leaks its emergency pool each time.
  target_link_options(ftbdd PRIVATE LINKER:--version-script=${exports} LINKER:-z,nodelete)
  set_target_properties(ftbdd PROPERTIES LINK_DEPENDS ${exports})
endif()
