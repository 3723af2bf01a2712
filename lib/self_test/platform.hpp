#pragma once

#include <string>
#include <vector>

// Where and when the library is running.
namespace ftbdd::self_test {

std::vector<std::pair<std::string, std::string>> describe_platform();
std::string date_in_utc();

}  // namespace ftbdd::self_test
