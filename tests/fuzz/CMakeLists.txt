# libFuzzer targets. Configure with clang, -DFTBDD_FUZZ=ON and
# -DFTBDD_SANITIZE=address,undefined,fuzzer-no-link; the target run_fuzz_NAME then runs one.
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang" OR NOT FTBDD_SANITIZE MATCHES "fuzzer-no-link")
  message(FATAL_ERROR "FTBDD_FUZZ needs clang, and fuzzer-no-link in FTBDD_SANITIZE")
endif()
set(FTBDD_FUZZ_SECONDS 600 CACHE STRING "How long each run_fuzz_ target runs")

# A program that starts from seeds/NAME, and keeps what it finds in the build folder.
function(ftbdd_fuzzer name source)
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  add_custom_target(run_fuzz_${name} USES_TERMINAL
    COMMAND ${CMAKE_COMMAND} -E make_directory corpus/${name}
    COMMAND fuzz_${name} -max_total_time=${FTBDD_FUZZ_SECONDS} -timeout=10
            corpus/${name} ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/seeds/${name})
endfunction()

foreach(format mef saphsolve ftap dependent_groups cut_set_list)
  ftbdd_fuzzer(${format} fuzz_reader.cpp ftbdd_formats)
endforeach()
ftbdd_fuzzer(mard fuzz_mard.cpp ftbdd_formats)
ftbdd_fuzzer(overlay fuzz_overlay.cpp ftbdd_analysis ftbdd_formats)
add_dependencies(fuzz_overlay ftbdd_plugins)
ftbdd_fuzzer(scenarios fuzz_scenarios.cpp ftbdd_formats)
ftbdd_fuzzer(settings fuzz_settings.cpp ftbdd_plugin_host)
