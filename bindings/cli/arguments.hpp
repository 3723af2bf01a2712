#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ftbdd/ftbdd.h"

namespace cli {

enum ExitStatus : int { kDone = 0, kBadInput = 1, kBadUsage = 2, kLimitReached = 3 };

class Team;

// What the user asked for.
struct Request {
  void (*command)(const Request&) = nullptr;
  Team* team = nullptr;
  std::vector<std::string> files;
  bool includes_anywhere = false;

  std::vector<std::string> configs;
  std::vector<std::pair<std::string, std::string>> settings;  // in the order in which they apply
  std::vector<std::string> targets;

  int32_t format = FTBDD_FORMAT_TEXT;
  int32_t table = FTBDD_TABLE_RESULTS;
  std::string output;  // empty for standard output

  std::string scenarios;
  std::vector<std::string> components;
  double factor = 10;
  bool diagram = false;
  int32_t max_nodes = 2000;
  std::string topic;  // which schema, or which settings keys
  bool effective = false;
};

// Returns an exit status when there is nothing more to do: after help, or bad usage.
std::optional<ExitStatus> parse_arguments(std::vector<std::string> arguments, Request& request);

}  // namespace cli
