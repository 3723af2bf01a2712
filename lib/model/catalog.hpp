#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "model/name_index.hpp"
#include "support/room.hpp"

namespace ftbdd {

// Items in the order of their definition, each found under one or more keys.
template <class Item>
class Catalog {
 public:
  uint32_t size() const { return static_cast<uint32_t>(items_.size()); }
  bool empty() const { return items_.empty(); }
  Item& operator[](uint32_t index) {
    if (index < savepoint_.items) save(index);
    return items_[index];
  }
  const Item& operator[](uint32_t index) const { return items_[index]; }
  auto begin() {
    for (uint32_t index = 0; index < savepoint_.items; ++index) save(index);
    return items_.begin();
  }
  auto end() { return items_.end(); }
  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }

  // kNone when there is none.
  uint32_t find(std::string_view key) const {
    uint32_t found = index_.find(key);
    if (found == kNone && !runs_.empty()) found = find_in_runs(key);
    return is_removed(found) ? kNone : found;
  }
  // Looks in the container `scope` ("a.b"), then in those around it, then among the public names.
  uint32_t find(std::string_view name, std::string_view scope) const {
    // Without private definitions, a path can lead only to the public item of that name.
    if (!has_dotted_keys_ && name.find('.') == std::string_view::npos) return find(name);
    std::string path;
    while (!scope.empty()) {
      const uint32_t found = find(path.assign(scope).append(".").append(name));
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

  void expect(size_t more) {
    reserve_more(items_, more);
    index_.expect(more);
  }
  // Without what the items point to.
  size_t footprint() const {
    return footprint_of(items_) + footprint_of(runs_) + index_.footprint();
  }

  // Adds an item that has no key. On failure nothing changes, here and in the next functions.
  uint32_t append(Item&& item) {
    items_.push_back(std::move(item));
    return size() - 1;
  }
  // Replaces an item that has the same key. `key` may lie in the item.
  uint32_t put(std::string_view key, Item&& item) {
    expect(1);
    uint32_t& index = index_[key];
    if (key.find('.') != std::string_view::npos) {
      has_dotted_keys_ = true;
      if (index == kNone) index = find_in_runs(key);
    }
    if (index == kNone) return index = append(std::move(item));
    (*this)[index] = std::move(item);
    removed_.erase(index);
    return index;
  }

  // The item is found no more, but keeps its place for one that is put under its key.
  void remove(uint32_t index) { removed_.insert(index); }
  bool is_removed(uint32_t index) const { return !removed_.empty() && removed_.contains(index); }
  bool was_removed(std::string_view key) const { return is_removed(index_.find(key)); }
  // Closes those places.
  void purge() {
    if (removed_.empty()) return;
    const auto moved = [&](uint32_t index) {
      return index -
             static_cast<uint32_t>(std::distance(removed_.begin(), removed_.lower_bound(index)));
    };
    index_.renumber([&](uint32_t index) { return is_removed(index) ? kNone : moved(index); });
    for (Run& run : runs_) run = {moved(run.begin), moved(run.end), std::move(run.container)};
    for (auto index = removed_.rbegin(); index != removed_.rend(); ++index)
      items_.erase(items_.begin() + *index);
    removed_.clear();
  }

  // Gives an item whose key is a path its bare name as a second key.
  void alias(std::string_view name, uint32_t index) { index_[name] = index; }
  // Makes a public item known as "container.name" too.
  void place_in(std::string_view container, uint32_t index) {
    if (has_dotted_keys_ || (!runs_.empty() && index < runs_.back().end)) {
      index_[cat(container, '.', items_[index].name)] = index;
    } else if (!runs_.empty() && runs_.back().container == container &&
               only_unnamed(runs_.back().end, index)) {
      runs_.back().end = index + 1;
    } else {
      runs_.push_back({index, index + 1, std::string(container)});
    }
  }

  // As for a Model. An older item is copied when it is first handed out for change.
  void set_savepoint() {
    savepoint_ = {size(), runs_.size(), runs_.empty() ? 0 : runs_.back().end, has_dotted_keys_,
                  removed_};
    index_.set_savepoint();
  }
  void roll_back() noexcept {
    for (auto& [index, item] : saved_items_) items_[index] = std::move(item);
    truncate(items_, savepoint_.items);
    truncate(runs_, savepoint_.runs);
    if (!runs_.empty()) runs_.back().end = savepoint_.end_of_last_run;
    has_dotted_keys_ = savepoint_.has_dotted_keys;
    removed_.swap(savepoint_.removed);
    index_.roll_back();
    commit();
  }
  void commit() noexcept {
    savepoint_ = {};
    saved_items_.clear();
    index_.commit();
  }

 private:
  struct Savepoint {
    uint32_t items = 0;
    size_t runs = 0;
    uint32_t end_of_last_run = 0;
    bool has_dotted_keys = false;
    std::set<uint32_t> removed{};
  };

  [[gnu::noinline]] void save(uint32_t index) { saved_items_.try_emplace(index, items_[index]); }

  // Items that follow one another in one container. Their paths are rarely asked for, and keys for
  // them would double the index.
  struct Run {
    uint32_t begin;
    uint32_t end;
    std::string container;
  };

  bool only_unnamed(uint32_t begin, uint32_t end) const {
    while (begin < end && items_[begin].name.empty()) ++begin;
    return begin == end;
  }

  uint32_t find_in_runs(std::string_view path) const {
    const size_t dot = path.rfind('.');
    if (dot == std::string_view::npos) return kNone;
    const uint32_t index = index_.find(path.substr(dot + 1));
    const auto run = std::ranges::upper_bound(runs_, index, {}, &Run::end);
    const bool is_there =
        run != runs_.end() && run->begin <= index && run->container == path.substr(0, dot);
    return is_there ? index : kNone;
  }

  std::vector<Run> runs_;  // in the order of their items
  std::vector<Item> items_;
  NameIndex index_;
  std::set<uint32_t> removed_;
  bool has_dotted_keys_ = false;  // of those given to put()
  Savepoint savepoint_;
  std::map<uint32_t, Item> saved_items_;
};

}  // namespace ftbdd
