#pragma once

#include "model/model.hpp"
#include "support/budget.hpp"

namespace ftbdd {

// What a path collects when a functional event fails or succeeds.
struct Collected {
  Argument formula{};
  Argument classical{};
};

struct TopEvent {
  Definition definition;
  Collected failure{};
  Collected success{};
};

// A sequence given as the list of its outcomes.
struct ListedSequence {
  struct Entry {
    uint32_t top;
    bool success;
  };

  std::string name;
  Place place;
  std::vector<Entry> entries{};
};

// Adds the forks that give each sequence exactly its list, and returns the first step. Sequences
// share a path as far as their lists agree; those that do not ask a fork's question take a path
// "bypass". Adds the functional events to `tree`. There must be at least one sequence.
StepId add_sequence_trie(Model& model, EventTree& tree, const std::vector<TopEvent>& tops,
                         const std::vector<ListedSequence>& sequences, Ticker& ticker);

// Adds a fork that collects nothing, with a path to each of `steps`.
StepId add_alternatives(Model& model, EventTree& tree, const std::vector<StepId>& steps);

}  // namespace ftbdd
