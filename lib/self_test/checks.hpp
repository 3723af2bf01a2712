#pragma once

#include <functional>
#include <string>
#include <vector>

#include "analysis/results.hpp"

// The built-in models, and what mathematics says of them.
namespace ftbdd::self_test {

// A number that one run must give.
struct Check {
  std::string model;
  std::string settings;  // JSON
  std::string quantity;
  double expected;
  std::string reference;  // where that comes from
  // Throws if the result is not of the kind that is due.
  std::function<double(const Result&)> read;
  double tolerance = 1e-12;  // relative
};

// The text of each of its files.
std::vector<std::string> files_of(const std::string& model);

// Of the engines, the methods and the sections.
std::vector<Check> library_checks();
// `plugin` is a name or a path.
Check plugin_check(const std::string& plugin, bool reorders);

}  // namespace ftbdd::self_test
