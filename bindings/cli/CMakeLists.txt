find_package(CLI11 2.1 REQUIRED)

add_library(ftbdd_commands OBJECT arguments.cpp commands.cpp console.cpp heap.cpp program.cpp)
target_link_libraries(ftbdd_commands PUBLIC ftbdd CLI11::CLI11 $<$<PLATFORM_ID:Windows>:shell32>)
ftbdd_optimise_for_size(ftbdd_commands)

add_executable(ftbdd_cli main.cpp)
target_link_libraries(ftbdd_cli PRIVATE ftbdd_commands)
set_target_properties(ftbdd_cli PROPERTIES OUTPUT_NAME ftbdd)
ftbdd_optimise_for_size(ftbdd_cli)
ftbdd_self_contained(ftbdd_cli)

if(FTBDD_MPI)
  find_package(Threads REQUIRED)
  find_package(MPI REQUIRED COMPONENTS C)
  add_executable(ftbdd_mpi mpi_main.cpp)
  target_link_libraries(ftbdd_mpi PRIVATE ftbdd_commands MPI::MPI_C Threads::Threads)
  set_target_properties(ftbdd_mpi PROPERTIES OUTPUT_NAME ftbdd-mpi)
endif()
