find_package(CLI11 2.1 REQUIRED)

add_executable(ftbdd_cli main.cpp arguments.cpp commands.cpp console.cpp heap.cpp)
target_link_libraries(ftbdd_cli PRIVATE ftbdd CLI11::CLI11 $<$<PLATFORM_ID:Windows>:shell32>)
set_target_properties(ftbdd_cli PROPERTIES OUTPUT_NAME ftbdd)
ftbdd_optimise_for_size(ftbdd_cli)
ftbdd_self_contained(ftbdd_cli)
