#pragma once

#include <algorithm>
#include <map>
#include <string>

namespace ftbdd::test {

// The files of a MAR-D project, from one text in which a line "@EXTENSION" begins each.
inline std::map<std::string, std::string> unbundled(std::string_view text) {
  std::map<std::string, std::string> files;
  while (text.starts_with('@')) {
    const size_t body = std::min(text.find('\n'), text.size() - 1);
    const size_t end = std::min(text.find("\n@", body), text.size() - 1);
    files[std::string(text.substr(1, body - 1))] = text.substr(body + 1, end - body);
    text.remove_prefix(end + 1);
  }
  return files;
}

}  // namespace ftbdd::test
