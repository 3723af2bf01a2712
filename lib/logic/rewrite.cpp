#include "logic/rewrite.hpp"

#include <algorithm>
#include <unordered_map>

#include "support/hash.hpp"

namespace ftbdd {
namespace {

constexpr Lit kUnknown = UINT32_MAX;

// Copies the reachable part of a graph, with `make(node, result, image)` giving each node's image.
template <class Make>
Formulas rebuild(const Graph& graph, std::span<const Lit> roots, const std::vector<uint32_t>& uses,
                 const Budget& budget, const Make& make) {
  Ticker ticker(budget);
  Formulas result;
  std::vector<Lit> images(graph.size(), kLitFalse);
  const auto image = [&](Lit lit) { return images[node_of(lit)] ^ sign_of(lit); };
  for (uint32_t node = 1; node < graph.size(); ++node) {
    if (uses[node] == 0) continue;
    ticker.tick(1 + graph.arguments(node).size());
    images[node] = make(node, result.graph, image);
  }
  for (const Lit root : roots) result.roots.push_back(image(root));
  return result;
}

// Rebuilds the trees of gates that have one parent. Within such a tree an AND absorbs the ANDs
// below it, and each of its shared arguments is true wherever it occurs further down.
class TreeRewriter {
 public:
  TreeRewriter(const Graph& graph, const std::vector<uint32_t>& uses, std::span<const Lit> roots)
      : graph_(graph), inner_(graph.size()), known_(graph.size(), kUnknown) {
    for (uint32_t node = 0; node < graph.size(); ++node) {
      inner_[node] = uses[node] == 1 && graph.is_gate(node);
    }
    for (const Lit root : roots) inner_[node_of(root)] = false;
  }

  template <class Image>
  Lit operator()(uint32_t top, Graph& result, const Image& image) {
    if (inner_[top]) return kLitFalse;
    if (!graph_.is_gate(top)) return result.copy_of(graph_, top, {});
    open(top << 1U);
    while (true) {
      Frame& frame = frames_.back();
      if (frame.next < lits_.size()) {
        const size_t at = frame.next++;
        const Lit lit = lits_[at];
        if (inner_[node_of(lit)]) {
          open(lit);
        } else {
          lits_[at] = image(lit);
        }
        continue;
      }
      const Lit done =
          result.copy_of(graph_, node_of(frame.lit), std::span(lits_).subspan(frame.first)) ^
          sign_of(frame.lit);
      lits_.resize(frame.first);
      for (; assumed_.size() > frame.first_assumed; assumed_.pop_back()) {
        known_[assumed_.back()] = kUnknown;
      }
      frames_.pop_back();
      if (frames_.empty()) return done;
      lits_[frames_.back().next - 1] = done;
    }
  }

 private:
  struct Frame {
    Lit lit;
    size_t first;
    size_t next;
    size_t first_assumed;
  };

  void open(Lit gate) {
    frames_.push_back({gate, lits_.size(), lits_.size(), assumed_.size()});
    const bool is_and = graph_.op(node_of(gate)) == Op::kAnd;
    const auto expand = [&](Lit lit) {
      const auto arguments = graph_.arguments(node_of(lit));
      pending_.insert(pending_.end(), arguments.rbegin(), arguments.rend());
    };
    for (expand(gate); !pending_.empty();) {
      const Lit lit = pending_.back();
      const uint32_t node = node_of(lit);
      pending_.pop_back();
      if (known_[node] != kUnknown) {
        lits_.push_back(known_[node] ^ sign_of(lit));
      } else if (is_and && inner_[node] && sign_of(lit) == 0 && graph_.op(node) == Op::kAnd) {
        expand(lit);
      } else {
        lits_.push_back(lit);
        if (!is_and || inner_[node]) continue;
        known_[node] = kLitTrue ^ sign_of(lit);
        assumed_.push_back(node);
      }
    }
  }

  const Graph& graph_;
  std::vector<bool> inner_;
  std::vector<Lit> known_;
  std::vector<uint32_t> assumed_;
  std::vector<Frame> frames_;
  std::vector<Lit> lits_;
  std::vector<Lit> pending_;
};

Formulas flatten_trees(const Graph& graph, std::span<const Lit> roots, const Budget& budget) {
  const std::vector<uint32_t> uses = graph.count_uses(roots);
  TreeRewriter rewriter(graph, uses, roots);
  return rebuild(graph, roots, uses, budget, [&](uint32_t node, Graph& result, const auto& image) {
    return rewriter(node, result, image);
  });
}

// ax + ay = a(x + y), and its dual, among the arguments of one gate that have no other parent.
class Factoring {
 public:
  Factoring(const Graph& graph, const std::vector<uint32_t>& uses)
      : graph_(graph), uses_(uses), counts_(2 * size_t{graph.size()}) {}

  template <class Image>
  Lit operator()(uint32_t node, Graph& result, const Image& image) {
    const auto arguments = graph_.arguments(node);
    images_.clear();
    for (const Lit argument : arguments) images_.push_back(image(argument));
    if (graph_.op(node) != Op::kAnd) return result.copy_of(graph_, node, images_);
    std::vector<bool> taken(arguments.size());
    for (std::vector<uint32_t>& terms : terms_by_factor(arguments)) {
      std::erase_if(terms, [&](uint32_t term) { return taken[term]; });
      if (terms.size() < 2) continue;
      const Lit merged = merge(arguments, terms, result, image);
      for (const uint32_t term : terms) {
        taken[term] = true;
        images_[term] = merged;
      }
    }
    return result.conjoin(images_);
  }

 private:
  // For each literal that several terms hold, their positions; the commonest literal first.
  std::vector<std::vector<uint32_t>> terms_by_factor(std::span<const Lit> arguments) {
    const auto for_each_factor = [&](const auto& visit) {
      for (uint32_t term = 0; term < arguments.size(); ++term) {
        const uint32_t node = node_of(arguments[term]);
        if (sign_of(arguments[term]) == 0 || graph_.op(node) != Op::kAnd) continue;
        if (uses_[node] != 1) continue;
        for (const Lit factor : graph_.arguments(node)) visit(term, factor);
      }
    };
    std::vector<std::vector<uint32_t>> terms;
    std::unordered_map<Lit, size_t> position;
    for_each_factor([&](uint32_t /*term*/, Lit factor) { ++counts_[factor]; });
    for_each_factor([&](uint32_t term, Lit factor) {
      if (counts_[factor] < 2) return;
      const auto [entry, is_new] = position.try_emplace(factor, terms.size());
      if (is_new) terms.emplace_back();
      terms[entry->second].push_back(term);
    });
    for_each_factor([&](uint32_t /*term*/, Lit factor) { counts_[factor] = 0; });
    std::ranges::stable_sort(terms, std::greater{}, &std::vector<uint32_t>::size);
    return terms;
  }

  template <class Image>
  Lit merge(std::span<const Lit> arguments, const std::vector<uint32_t>& terms, Graph& result,
            const Image& image) {
    const auto factors_of = [&](uint32_t term) {
      return graph_.arguments(node_of(arguments[term]));
    };
    for (const uint32_t term : terms) {
      for (const Lit factor : factors_of(term)) ++counts_[factor];
    }
    std::vector<Lit> common;
    std::vector<Lit> remainders;
    std::vector<Lit> remainder;
    for (const uint32_t term : terms) {
      remainder.clear();
      for (const Lit factor : factors_of(term)) {
        (counts_[factor] == terms.size() ? common : remainder).push_back(image(factor));
      }
      remainders.push_back(result.conjoin(remainder));
    }
    for (const uint32_t term : terms) {
      for (const Lit factor : factors_of(term)) counts_[factor] = 0;
    }
    common.push_back(result.disjoin(remainders));
    return negate(result.conjoin(common));
  }

  const Graph& graph_;
  const std::vector<uint32_t>& uses_;
  std::vector<uint32_t> counts_;  // by literal; zero between uses
  std::vector<Lit> images_;
};

Formulas draw_out_factors(const Formulas& formulas, const Budget& budget) {
  const std::vector<uint32_t> uses = formulas.graph.count_uses(formulas.roots);
  Factoring factoring(formulas.graph, uses);
  return rebuild(formulas.graph, formulas.roots, uses, budget,
                 [&](uint32_t node, Graph& result, const auto& image) {
                   return factoring(node, result, image);
                 });
}

// Literals that have the same several parents, all of them ANDs, become one shared AND.
Formulas gather_companions(const Formulas& formulas, const Budget& budget) {
  const Graph& graph = formulas.graph;
  const std::vector<uint32_t> uses = graph.count_uses(formulas.roots);
  // A hash of each literal's parents. A collision would only gather in vain.
  std::vector<uint64_t> parents(2 * size_t{graph.size()});
  for (uint32_t node = 1; node < graph.size(); ++node) {
    if (uses[node] == 0) continue;
    for (const Lit argument : graph.arguments(node)) {
      const bool is_and = graph.op(node) == Op::kAnd;
      parents[argument] += is_and ? mix(node) : mix(node, argument);
      parents[negate(argument)] += mix(node, argument);
    }
  }
  std::vector<Lit> images;
  std::vector<std::pair<uint64_t, uint32_t>> shared;
  std::vector<Lit> companions;
  const auto make = [&](uint32_t node, Graph& result, const auto& image) {
    images.clear();
    shared.clear();
    for (const Lit argument : graph.arguments(node)) {
      if (graph.op(node) == Op::kAnd && uses[node_of(argument)] > 1) {
        shared.emplace_back(parents[argument], images.size());
      }
      images.push_back(image(argument));
    }
    std::ranges::sort(shared);
    for (size_t first = 0, end = 0; first < shared.size(); first = end) {
      companions.clear();
      for (; end < shared.size() && shared[end].first == shared[first].first; ++end) {
        companions.push_back(images[shared[end].second]);
      }
      const Lit gathered = result.conjoin(companions);
      for (size_t i = first; i < end; ++i) images[shared[i].second] = gathered;
    }
    return result.copy_of(graph, node, images);
  };
  return rebuild(graph, formulas.roots, uses, budget, make);
}

size_t edge_count(const Formulas& formulas) {
  size_t edges = 0;
  for (const uint32_t uses : formulas.graph.count_uses(formulas.roots)) edges += uses;
  return edges;
}

}  // namespace

Formulas rewrite(const Graph& graph, std::span<const Lit> roots, const Budget& budget) {
  constexpr int kMostRounds = 8;
  Formulas formulas = flatten_trees(graph, roots, budget);
  size_t edges = edge_count(formulas);
  for (int round = 0; round < kMostRounds; ++round) {
    formulas = draw_out_factors(formulas, budget);
    formulas = flatten_trees(formulas.graph, formulas.roots, budget);
    formulas = gather_companions(formulas, budget);
    const size_t before = std::exchange(edges, edge_count(formulas));
    if (edges >= before) break;
  }
  return flatten_trees(formulas.graph, formulas.roots, budget);
}

}  // namespace ftbdd
