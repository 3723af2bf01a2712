#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "model/place.hpp"

namespace ftbdd {

// Items in the order of their definition, each found under one or more keys.
template <class Item>
class Catalog {
 public:
  uint32_t size() const { return static_cast<uint32_t>(items_.size()); }
  bool empty() const { return items_.empty(); }
  Item& operator[](uint32_t index) { return items_[index]; }
  const Item& operator[](uint32_t index) const { return items_[index]; }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }

  // kNone when there is none.
  uint32_t find(std::string_view key) const {
    const auto found = index_.find(key);
    return found == index_.end() ? kNone : found->second;
  }
  // Looks in the container `scope` ("a.b"), then in those around it, then among the public names.
  uint32_t find(std::string_view name, std::string_view scope) const {
    while (!scope.empty()) {
      const uint32_t found = find(std::string(scope).append(".").append(name));
      if (found != kNone) return found;
      const size_t dot = scope.rfind('.');
      scope = scope.substr(0, dot == std::string_view::npos ? 0 : dot);
    }
    return find(name);
  }
  std::vector<std::string> names() const {
    std::vector<std::string> all;
    for (const Item& item : items_) {
      if (!item.name.empty()) all.push_back(item.name);
    }
    return all;
  }

  void reserve(size_t count) { items_.reserve(count); }
  // Adds an item that has no key. On failure nothing changes, here and in the next function.
  uint32_t append(Item item) {
    items_.push_back(std::move(item));
    return size() - 1;
  }
  // Replaces an item that has the same key.
  uint32_t put(const std::string& key, Item item) {
    if (items_.size() == items_.capacity()) items_.reserve(2 * items_.size() + 1);
    const auto [entry, is_new] = index_.try_emplace(key, size());
    if (is_new) return append(std::move(item));
    items_[entry->second] = std::move(item);
    return entry->second;
  }
  void alias(const std::string& key, uint32_t index) { index_[key] = index; }

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  std::vector<Item> items_;
  std::unordered_map<std::string, uint32_t, Hash, std::equal_to<>> index_;
};

}  // namespace ftbdd
