#pragma once

#include <string_view>
#include <vector>

#include "model/place.hpp"

namespace ftbdd {

// A map from names to numbers in three flat arrays: a name costs no allocation of its own.
class NameIndex {
 public:
  bool empty() const { return entries_.empty(); }
  // kNone when there is none.
  uint32_t find(std::string_view name) const;
  // The number under `name`, which is kNone if the name is new. It stays in place until the next
  // name is added. On failure nothing changes.
  uint32_t& operator[](std::string_view name);

  template <class Change>
  void renumber(const Change& change) {
    for (Entry& entry : entries_)
      entry.number = entry.number == kNone ? kNone : change(entry.number);
  }

  // Makes room for so many more names.
  void expect(size_t more);
  size_t footprint() const;

  // As for a Model.
  void set_savepoint() { saved_size_ = entries_.size(); }
  void roll_back() noexcept;
  void commit() noexcept;

 private:
  struct Entry {
    size_t start;  // of its name in letters_
    uint32_t size;
    uint32_t number;
  };
  // The hash spares a look at the entry, which in a large index is a cache miss.
  struct Slot {
    uint32_t hash = 0;
    uint32_t entry = kNone;
  };

  // The slot that holds `name`, or the free one where it belongs.
  size_t slot_for(std::string_view name, uint32_t hash) const;

  std::vector<char> letters_;
  std::vector<Entry> entries_;
  std::vector<Slot> slots_;  // open addressing
  size_t saved_size_ = 0;    // the entries that are older than the savepoint
  std::vector<std::pair<uint32_t, uint32_t>> saved_numbers_;  // of those handed out for change
};

}  // namespace ftbdd
