#pragma once

#include <cmath>
#include <string_view>
#include <vector>

#include "support/files.hpp"
#include "support/json.hpp"

namespace ftbdd {

// Streams a JSON document, so that a long list is never held in memory.
class JsonWriter {
 public:
  enum Layout { kLines, kOneLine };

  explicit JsonWriter(Output& out) : out_(out) {}

  JsonWriter& key(std::string_view name) {
    raw(json_quoted(name));
    out_.write(": ");
    after_key_ = true;
    return *this;
  }

  template <class Members>
  void object(Layout layout, const Members& members) {
    nested('{', '}', layout, members);
  }
  template <class Elements>
  void array(Layout layout, const Elements& elements) {
    nested('[', ']', layout, elements);
  }
  // A member that is a list, with an object for each item.
  template <class Item, class Members>
  void objects(std::string_view name, Layout layout, const std::vector<Item>& items,
               const Members& members) {
    key(name).array(kLines, [&] {
      for (const Item& item : items) object(layout, [&] { members(item); });
    });
  }

  // Infinity is written as "inf", and an undefined number as null.
  template <class T>
  void value(const T& item) {
    if constexpr (std::is_same_v<T, bool>) {
      raw(item ? "true" : "false");
    } else if constexpr (std::is_floating_point_v<T>) {
      if (std::isinf(item)) return raw(item > 0 ? "\"inf\"" : "\"-inf\"");
      raw(std::isnan(item) ? "null" : format_number(item == 0 ? 0.0 : item));
    } else if constexpr (std::is_integral_v<T>) {
      raw(std::to_string(item));
    } else if constexpr (std::is_convertible_v<T, std::string_view>) {
      raw(json_quoted(item));
    } else {
      array(kOneLine, [&] {
        for (const auto& element : item) value(element);
      });
    }
  }
  template <class T>
  void member(std::string_view name, const T& item) {
    key(name).value(item);
  }

  // `json` is already valid JSON.
  void raw(std::string_view json) {
    if (!std::exchange(after_key_, false) && !open_.empty()) {
      const bool first = std::exchange(open_.back().empty, false);
      if (!first) out_.write(open_.back().layout == kLines ? "," : ", ");
      if (open_.back().layout == kLines) new_line();
    }
    out_.write(json);
  }

 private:
  struct Open {
    Layout layout;
    bool empty;
  };

  void new_line() { out_.write('\n', std::string(2 * open_.size(), ' ')); }

  template <class Content>
  void nested(char open, char close, Layout layout, const Content& content) {
    raw({&open, 1});
    open_.push_back({layout, true});
    content();
    const bool broke_lines = layout == kLines && !open_.back().empty;
    open_.pop_back();
    if (broke_lines) new_line();
    out_.write(close, open_.empty() ? "\n" : "");
  }

  Output& out_;
  std::vector<Open> open_;
  bool after_key_ = false;
};

}  // namespace ftbdd
