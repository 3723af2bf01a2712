#pragma once

#include "arguments.hpp"

namespace cli {

// The other processes of a run, if it has any.
class Team {
 public:
  virtual ~Team() = default;
  // Before the model is loaded, so that they load it meanwhile.
  virtual void start() = 0;
  virtual void enlist(ftbdd_analysis* analysis) = 0;
  // Before anything is written, so that no failure of theirs can cut that short.
  virtual void dismiss() = 0;
};

// Does what the arguments say, and tells any failure. Returns the exit status.
int run_program(std::vector<std::string> arguments, Team* team);

}  // namespace cli
