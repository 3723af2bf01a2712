#include "order_file.hpp"

#include <algorithm>

namespace ftbdd::kit {
namespace {

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \r"), text.size()));
  return text.substr(0, text.find_last_not_of(" \r") + 1);
}

}  // namespace

OrderFile::OrderFile(std::string_view text) : rest_(text) {
  if (rest_.starts_with("\xEF\xBB\xBF")) rest_.remove_prefix(3);
  const std::string_view first = rest_.substr(0, rest_.find('\n'));
  if (const size_t at = first.find_first_of(",;\t"); at != first.npos) separator_ = first[at];
  std::vector<std::string_view> header{"event"};
  if ((separator_ != '\n' || trimmed(first) == "event") && next_row()) header = cells_;
  const auto column = [&](std::string_view name) {
    return static_cast<size_t>(std::ranges::find(header, name) - header.begin());
  };
  const size_t of_orders = column("order");
  const size_t of_gates = column("gates");
  const size_t of_events = column("event");
  if (of_events == header.size()) problem = "1: the header has no column 'event'";
  if (text.find('\0') != text.npos) problem = "1: the file is not in UTF-8";
  while (problem.empty() && next_row()) {
    cells_.resize(header.size());
    cells_.emplace_back();  // for the columns that are missing
    std::string_view event = cells_[of_events];
    if (event.empty()) continue;
    // What keeps a spreadsheet from running a name.
    if (event.starts_with('\'') && event.find_first_of("=+-@") == 1) event.remove_prefix(1);
    if (orders.empty() || orders.back().id != cells_[of_orders])
      orders.push_back({cells_[of_orders], cells_[of_gates], {}});
    orders.back().events.push_back(event);
  }
}

bool OrderFile::next_row() {
  if (rest_.empty()) return false;
  ++line_;
  cells_.clear();
  const auto ends_cell = [&](char each) { return each == separator_ || each == '\n'; };
  for (char last = 0; last != '\n';) {
    const bool is_quoted = rest_.starts_with('"');
    const std::string_view quoted = is_quoted ? take_quoted() : "";
    const auto end = static_cast<size_t>(std::ranges::find_if(rest_, ends_cell) - rest_.begin());
    cells_.push_back(is_quoted ? quoted : trimmed(rest_.substr(0, end)));
    last = end < rest_.size() ? rest_[end] : '\n';
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
  }
  return true;
}

std::string_view OrderFile::take_quoted() {
  std::string& cell = unquoted_.emplace_back();
  while (rest_.starts_with('"')) {
    const size_t close = rest_.find('"', 1);
    if (close == rest_.npos) problem = std::to_string(line_) + ": a quotation mark is not closed";
    cell.append(rest_.substr(1, close - 1));
    rest_.remove_prefix(close == rest_.npos ? rest_.size() : close + 1);
    if (rest_.starts_with('"')) cell += '"';
  }
  return cell;
}

}  // namespace ftbdd::kit
