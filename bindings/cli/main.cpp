// The command line: a client of the public headers like any other.
#include "arguments.hpp"
#include "console.hpp"
#include "heap.hpp"

int main(int argc, char** argv) {
  cli::prepare_heap();
  try {
    cli::Request request;
    const auto early = cli::parse_arguments(cli::start_console(argc, argv), request);
    if (!early) request.command(request);
    cli::finish_output();
    return early.value_or(cli::kDone);
  } catch (const cli::Failure& failure) {
    const bool is_limit = failure.status() >= FTBDD_LIMIT_MEMORY;
    cli::tell(is_limit ? "stopped" : "error", failure.what());
    return is_limit ? cli::kLimitReached : cli::kBadInput;
  } catch (const std::bad_alloc&) {
    cli::tell("stopped", "out of memory");
    return cli::kLimitReached;
  } catch (const std::exception& error) {
    cli::tell("error", error.what());
    return cli::kBadInput;
  }
}
