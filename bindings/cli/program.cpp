#include "program.hpp"

#include "console.hpp"

namespace cli {

int run_program(std::vector<std::string> arguments, Team* team) {
  try {
    Request request;
    request.team = team;
    const auto early = parse_arguments(std::move(arguments), request);
    if (!early) request.command(request);
    finish_output();
    return early.value_or(kDone);
  } catch (const Failure& failure) {
    const bool is_limit = failure.status() >= FTBDD_LIMIT_MEMORY;
    tell(is_limit ? "stopped" : "error", failure.what());
    return is_limit ? kLimitReached : kBadInput;
  } catch (const std::bad_alloc&) {
    tell("stopped", "out of memory");
    return kLimitReached;
  } catch (const std::exception& error) {
    tell("error", error.what());
    return kBadInput;
  }
}

}  // namespace cli
