#pragma once

#include <vector>

#include "dd/bdd.hpp"

namespace ftbdd::dd {

// Changes the order of a live BDD by Rudell's in-place swap of adjacent levels. Swapping needs
// reference counts and a table per variable, which would slow every other operation, so they exist
// only here, on a working copy. The BDD is untouched until commit(), whatever fails before.
class Reordering {
 public:
  // `block_sizes` cuts the levels into runs that move as one.
  Reordering(Bdd& bdd, const std::vector<uint32_t>& block_sizes);

  size_t block_count() const { return blocks_.size(); }
  // Blocks are numbered by the position at which they started.
  uint32_t block_at(size_t position) const { return blocks_[position].id; }
  size_t nodes_at(size_t position) const;
  size_t node_count() const { return live_; }

  // Exchanges the blocks at `position` and `position + 1`.
  void swap_blocks(size_t position);

  // Puts the result into the BDD, whose roots keep their functions. Returns, for each new level,
  // the level at which its variable started.
  std::vector<Level> commit();

 private:
  struct Cell {
    Edge high;
    Edge low;
    uint32_t variable;
    uint32_t next;
    uint32_t references;
  };
  struct Variable {
    Buffer<uint32_t> buckets;
    size_t nodes = 0;
  };
  struct Block {
    uint32_t id;
    Level first;
    uint32_t size;
  };

  uint32_t& bucket(uint32_t variable, Edge high, Edge low);
  void link(uint32_t index);
  void resize_buckets(uint32_t variable, size_t count);
  template <class Wanted>
  void unlink_if(uint32_t variable, const Wanted& wanted);
  Edge acquire(uint32_t variable, Edge high, Edge low);
  void swap_levels(Level upper);

  Bdd& bdd_;
  Ticker ticker_;
  Buffer<Cell> cells_;
  Buffer<uint32_t> unlinked_;
  uint32_t first_free_ = 0;
  size_t live_ = 0;
  std::vector<Variable> variables_;
  std::vector<uint32_t> variable_at_;
  std::vector<Block> blocks_;
};

}  // namespace ftbdd::dd
