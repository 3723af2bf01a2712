#include "engines/conditioning/signals.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <unordered_set>

#include "engines/conditioning/cohesion.hpp"
#include "engines/conditioning/propagation.hpp"

namespace ftbdd::conditioning {
namespace {

// By node: the most systems of one root that rest on it, if it is where they meet; else 0.
class Sharing {
 public:
  Sharing(const Plant& plant, const Storeys& storeys, const Budget& budget)
      : plant_(plant), ticker_(budget), above_(budget.memory()), counts_(plant.graph.size()) {
    constexpr size_t kMostNumbered = 2048;  // more are no systems, and their sets would be large
    std::set<std::vector<uint32_t>> of_roots;
    for (const Formula root : plant.roots) {
      std::vector<uint32_t> own = systems_of(plant, storeys, root);
      ticker_.tick(own.size());
      for (uint32_t& system : own)
        system = numbers_.try_emplace(system, numbers_.size()).first->second;
      if (own.size() > 1) of_roots.insert(std::move(own));
    }
    if (of_roots.empty() || numbers_.size() > kMostNumbered) return;
    width_ = words_for(numbers_.size());
    above_.assign(size_t{width_} * plant.graph.size(), 0);
    const std::vector<bool> is_meeting = spread_down();
    for (uint32_t node = 1; node < plant.graph.size(); ++node) {
      if (!is_meeting[node]) continue;
      for (const std::vector<uint32_t>& systems : of_roots) {
        ticker_.tick(systems.size());
        const auto count = std::ranges::count_if(
            systems, [&](uint32_t system) { return has_bit(above(node), system); });
        counts_[node] = std::max(counts_[node], static_cast<uint32_t>(count));
      }
    }
  }

  uint32_t operator[](uint32_t node) const { return counts_[node]; }

 private:
  Word* above(uint32_t node) { return &above_[size_t{node} * width_]; }

  // Returns the nodes that serve more systems than one of their users does.
  std::vector<bool> spread_down() {
    const Graph& graph = plant_.graph;
    std::vector<bool> is_meeting(graph.size());
    const auto pass = [&](uint32_t from, uint32_t to) {
      ticker_.tick(width_);
      const bool was_reached = std::any_of(above(to), above(to) + width_, std::identity{});
      if (was_reached && !std::equal(above(to), above(to) + width_, above(from))) {
        is_meeting[to] = true;
      }
      for (uint32_t word = 0; word < width_; ++word) above(to)[word] |= above(from)[word];
    };
    for (const auto& [node, number] : numbers_) above(node)[number / kWordBits] |= bit_of(number);
    for (uint32_t node = graph.size(); node-- > 1;) {
      if (std::none_of(above(node), above(node) + width_, std::identity{})) continue;
      for (const Formula argument : graph.arguments(node)) pass(node, node_of(argument));
    }
    for (const std::vector<uint32_t>& members : plant_.ties) {
      for (const uint32_t member : members) pass(member, members[0]);
    }
    return is_meeting;
  }

  const Plant& plant_;
  Ticker ticker_;
  std::map<uint32_t, uint32_t> numbers_;  // of the systems, by node
  uint32_t width_ = 0;
  Buffer<Word> above_;  // a set of systems for each node
  std::vector<uint32_t> counts_;
};

// The combinations above a threshold grow about as its cube root falls. So a signal of probability
// p adds a share of about the cube root of p to them.
std::vector<bool> supports_at(const Plant& plant, const Sharing& sharing, double price) {
  const Graph& graph = plant.graph;
  std::vector<bool> is_support(graph.size());
  for (uint32_t node = graph.size(); node-- > 1;) {
    const double rarity = std::min(plant.rough[node], 1 - plant.rough[node]);
    if (sharing[node] > 1 && std::cbrt(rarity) <= price * (sharing[node] - 1)) {
      is_support[node] = true;
    }
    if (!is_support[node]) continue;
    for (const Formula argument : graph.arguments(node)) is_support[node_of(argument)] = true;
  }
  for (const std::vector<uint32_t>& members : plant.ties) {
    const bool any = std::ranges::any_of(members, [&](uint32_t node) { return is_support[node]; });
    for (const uint32_t member : members) is_support[member] = any;
  }
  return is_support;
}

// By node: the conjunctions that spell out the paths of an event tree. They show themselves by
// asking a system both ways. However much two systems on a path share, it must not pass for a
// system itself, or every path would be unfolded apart.
std::vector<bool> find_paths(const Plant& plant) {
  const Graph& graph = plant.graph;
  std::vector<bool> is_asked(2 * size_t{graph.size()});  // by formula
  const auto is_conjunction = [&](uint32_t node) {
    return graph.op(node) == Op::kAnd && is_asked[2 * node] && !is_asked[2 * node + 1];
  };
  for (const Formula root : plant.roots) is_asked[root] = true;
  for (uint32_t node = graph.size(); node-- > 1;) {
    if (!is_conjunction(node)) continue;
    for (const Formula argument : graph.arguments(node)) is_asked[argument] = true;
  }
  std::vector<bool> is_path(graph.size());
  const auto follows_fork = [&](Formula argument) {
    const uint32_t node = node_of(argument);
    return is_path[node] || (graph.is_gate(node) && is_asked[negate(argument)]);
  };
  for (uint32_t node = 1; node < graph.size(); ++node)
    is_path[node] =
        is_conjunction(node) && std::ranges::any_of(graph.arguments(node), follows_fork);
  return is_path;
}

}  // namespace

std::vector<uint32_t> systems_of(const Plant& plant, const Storeys& storeys, Formula root,
                                 std::vector<uint32_t>* gates) {
  std::vector<uint32_t> systems;
  std::unordered_set<uint32_t> seen{0};
  for (std::vector<uint32_t> pending{node_of(root)}; !pending.empty();) {
    const uint32_t node = pending.back();
    pending.pop_back();
    if (!seen.insert(node).second) continue;
    if (!storeys.is_top[node] || storeys.is_support[node]) {
      systems.push_back(node);
      continue;
    }
    if (gates != nullptr) gates->push_back(node);
    const std::span<const Formula> arguments = plant.graph.arguments(node);
    for (size_t at = arguments.size(); at-- > 0;) pending.push_back(node_of(arguments[at]));
  }
  return systems;
}

std::vector<Storeys> propose_storeys(const Plant& plant, const Budget& budget) {
  // Trains of one system share about an eighth, and two systems a few hundredths.
  constexpr std::array kCohesions{0.025, 0.008, 0.08, 0.3};
  // What it may cost to set one system apart. At the first, a train that two systems share leaves
  // them in one cluster; at the last, all that is shared is a signal.
  constexpr std::array kPrices{0.06, 0.12, 0.25, 1.0};
  const std::vector<double> cohesion = find_cohesion(plant, budget);
  const std::vector<bool> paths = find_paths(plant);
  const std::vector<bool> none(plant.graph.size());
  std::vector<Storeys> found;
  const auto add = [&](const Storeys& storeys) {
    if (std::ranges::find(found, storeys) == found.end()) found.push_back(storeys);
  };
  for (const double least : kCohesions) {
    Storeys storeys{paths, none};
    for (size_t node = 0; node < cohesion.size(); ++node) {
      if (cohesion[node] < least) storeys.is_top[node] = true;
    }
    const auto has_same_top = [&](const Storeys& other) { return other.is_top == storeys.is_top; };
    if (std::ranges::any_of(found, has_same_top)) continue;
    const Sharing sharing(plant, storeys, budget);
    for (const double price : kPrices) add({storeys.is_top, supports_at(plant, sharing, price)});
  }
  add({none, none});
  return found;
}

}  // namespace ftbdd::conditioning
