#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace ftbdd::kit {

// The orders in a table that ftbdd wrote, or the one in a plain list of names.
class OrderFile {
 public:
  struct Order {
    std::string_view id;
    std::string_view gates;                // how many its module had
    std::vector<std::string_view> events;  // from the top of the diagram down
  };

  // The text must outlive this object.
  explicit OrderFile(std::string_view text);

  std::vector<Order> orders;
  std::string problem;  // "LINE: cause", if it cannot be read

 private:
  bool next_row();
  std::string_view take_quoted();

  std::string_view rest_;
  char separator_ = '\n';
  size_t line_ = 0;
  std::vector<std::string_view> cells_;
  std::deque<std::string> unquoted_;
};

}  // namespace ftbdd::kit
