// The command line: a client of the public headers like any other.
#include "console.hpp"
#include "heap.hpp"
#include "program.hpp"

int main(int argc, char** argv) {
  cli::prepare_heap();
  return cli::run_program(cli::start_console(argc, argv), nullptr);
}
