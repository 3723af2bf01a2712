#include "logic/coverage.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "logic/cone.hpp"
#include "support/sorted.hpp"

namespace ftbdd {
namespace {

// Shares are written to about three digits, and a success is often rounded to 1.
constexpr double kTolerance = 2e-3;

struct Way {
  std::vector<Formula> conjuncts;
  double share;
  uint32_t summand;  // ways with the same number are united, and count once
  uint32_t sequence;
};

class Expansion {
 public:
  // Suspects get their conditions in `graph`, unless that is null.
  Expansion(const std::vector<Way>& ways, Graph* graph, bool with_gaps, const Budget& budget)
      : ways_(ways), graph_(graph), with_gaps_(with_gaps), ticker_(budget) {}

  Coverage run() {
    // A tree that needs more than a few passes over its paths has no forks to speak of.
    constexpr uint64_t kPasses = 50;
    constexpr uint64_t kLeastSteps = 200'000;
    constexpr size_t kMostSuspects = 256;  // each may take a BDD
    uint64_t most_steps = kLeastSteps;
    open_.emplace_back();
    for (uint32_t way = 0; way < ways_.size(); ++way) {
      most_steps += kPasses * (1 + ways_[way].conjuncts.size()) * (1 + ways_[way].conjuncts.size());
      open_[0].ways.push_back(way);
    }
    while (!open_.empty() && ticker_.steps() < most_steps) {
      Cofactor next = std::move(open_.back());
      open_.pop_back();
      expand(next);
      if (found_.overlaps.size() >= (graph_ != nullptr ? kMostSuspects : 1)) break;
      if (found_.gaps.size() < kMostSuspects || !with_gaps_) continue;
      with_gaps_ = found_.has_all_suspects = false;
    }
    found_.has_all_suspects = found_.has_all_suspects && open_.empty();
    return std::move(found_);
  }

 private:
  // What is left of the sum once some formulas are assumed.
  struct Cofactor {
    std::vector<Formula> assumed{};  // sorted
    std::vector<uint32_t> ways{};    // that agree with it
  };

  void expand(const Cofactor& whole) {
    const auto is_open = [&](Formula each) {
      return !std::ranges::binary_search(whole.assumed, each);
    };
    // One way cannot overlap, whatever else it collects.
    if (!with_gaps_ && whole.ways.size() < 2) return;
    for (const uint32_t way : whole.ways) {
      const std::vector<Formula>& conjuncts = ways_[way].conjuncts;
      ticker_.tick(1 + conjuncts.size());
      const auto pivot = std::ranges::find_if(conjuncts, is_open);
      if (pivot == conjuncts.end()) continue;
      assume(whole, negate(*pivot));
      return assume(whole, *pivot);
    }
    judge(whole);
  }

  void assume(const Cofactor& whole, Formula formula) {
    Cofactor& part = open_.emplace_back(Cofactor{whole.assumed});
    part.assumed.insert(std::ranges::lower_bound(part.assumed, formula), formula);
    for (const uint32_t way : whole.ways) {
      const std::vector<Formula>& conjuncts = ways_[way].conjuncts;
      ticker_.tick(1 + conjuncts.size());
      if (std::ranges::count(conjuncts, negate(formula)) == 0) part.ways.push_back(way);
    }
  }

  void judge(const Cofactor& settled) {
    std::map<uint32_t, const Way*> summands;
    for (const uint32_t way : settled.ways) summands.emplace(ways_[way].summand, &ways_[way]);
    double sum = 0;
    for (const auto& [number, way] : summands) sum += way->share;
    if (std::isnan(sum)) found_.has_all_suspects = false;
    if (!(sum > 1 + kTolerance || (with_gaps_ && sum < 1 - kTolerance))) return;
    const Formula when = graph_ != nullptr ? graph_->conjoin(settled.assumed) : kTrueFormula;
    if (when == kFalseFormula) return;
    if (sum < 1) return found_.gaps.push_back({when});
    FTBDD_ASSERT(summands.size() > 1);
    found_.overlaps.push_back(
        {when, summands.begin()->second->sequence, summands.rbegin()->second->sequence});
  }

  const std::vector<Way>& ways_;
  Graph* graph_;
  bool with_gaps_;
  Ticker ticker_;
  std::vector<Cofactor> open_;
  Coverage found_;
};

std::vector<std::pair<uint32_t, uint32_t>> namesakes_among(const Model& model,
                                                           const std::vector<Path>& paths) {
  std::vector<std::pair<uint32_t, uint32_t>> found;
  std::map<std::string_view, uint32_t> first_named;
  for (const Path& path : paths) {
    const uint32_t first =
        first_named.try_emplace(model.sequences[path.sequence].name, path.sequence).first->second;
    if (first != path.sequence) found.emplace_back(first, path.sequence);
  }
  sort_distinct(found);
  return found;
}

}  // namespace

CoverageFinder::CoverageFinder(const Model& model, const Stochastics::Request& now,
                               const Budget& budget)
    : model_(model),
      now_(now),
      budget_(budget),
      stochastics_(model),
      translator_(model, stochastics_, graph_, Reading::kBoolean, house_states_, {}, budget) {}

Coverage CoverageFinder::find(uint32_t index, bool with_gaps) {
  const Initiator& initiator = model_.initiators[index];
  const EventTree& tree = model_.event_trees[model_.event_trees.find(initiator.tree)];
  const auto value_of = [&](ExpressionId expression, Translator::Context context) {
    return stochastics_.value_of(translator_.expression(expression, context), now_);
  };
  std::vector<Path> paths;
  walk_paths(
      model_, translator_, {&tree.initial_state, 1},
      translator_.with_initiator(0, initiator.name, model_.basic_event_of(initiator)),
      [&](ExpressionId condition, Translator::Context at) { return value_of(condition, at) != 0; },
      [&](const Path& path) {
        if (path.sequence != kNone) paths.push_back(path);
      },
      budget_);

  std::vector<Way> ways;
  std::map<std::tuple<std::string_view, uint32_t, double>, uint32_t> summands;
  for (const Path& path : paths) {
    double share = 1;
    // A factor above 1 is no share, but a frequency or a dose.
    for (const auto& [step, context] :
         std::span(path.expressions).subspan(path.common_expressions)) {
      share *= std::min(value_of(step->expression, context), 1.0);
    }
    const auto key = std::tuple(std::string_view(model_.sequences[path.sequence].name),
                                path.last_expression, std::isnan(share) ? -1 : share);
    ways.push_back(
        {{}, share, summands.try_emplace(key, summands.size()).first->second, path.sequence});
  }
  // `formula_of` may instead take the item into the way's share, and give true.
  const auto expand = [&](Graph* graph, bool gaps, const auto& formula_of) {
    std::vector<Way> filled;
    for (size_t at = 0; at < paths.size(); ++at) {
      Way way = ways[at];
      for (const Path::Collected& each : paths[at].formulas) {
        const Formula formula = formula_of(each, way);
        if (formula != kTrueFormula) way.conjuncts.push_back(formula);
      }
      if (std::ranges::count(way.conjuncts, kFalseFormula) == 0) filled.push_back(std::move(way));
    }
    Coverage found = Expansion(filled, graph, gaps, budget_).run();
    found.namesakes = namesakes_among(model_, paths);
    return found;
  };
  const auto is_proven = [](const Coverage& found) {
    return found.has_all_suspects && found.overlaps.empty() && found.gaps.empty();
  };

  // Most trees are proven by the names of what they collect, with no look inside.
  std::map<std::pair<EventId, Translator::Context>, Formula> numbers;
  Coverage found = expand(nullptr, with_gaps, [&](const Path::Collected& each, Way& /*way*/) {
    const auto next = static_cast<Formula>(2 * numbers.size() + 2);
    const Argument argument = each.step->formula;
    return numbers.try_emplace({argument.event, each.context}, next).first->second ^
           (argument.negated ? 1 : 0);
  });
  if (is_proven(found)) return found;

  // Basic events that sum to 1 at a fork are split fractions, and meant to exclude one another.
  const auto translated = [&](const Path::Collected& each, Way& /*way*/) {
    return translator_.formula(each.step->formula, each.context);
  };
  std::set<Formula> negated;
  for (const Path& path : paths) {
    for (const Path::Collected& each : path.formulas)
      negated.insert(negate(translated(each, ways[0])));
  }
  uint32_t splits = 0;
  found = expand(nullptr, true, [&](const Path::Collected& each, Way& way) {
    const Formula formula = translated(each, way);
    const uint32_t node = node_of(formula);
    if (graph_.op(node) != Op::kVariable || negated.contains(formula) || sign_of(formula) != 0) {
      return formula;
    }
    const InstanceId instance = literal_at(graph_, node).instance();
    way.share *= stochastics_.value_of(stochastics_.instances()[instance].value, now_);
    way.summand = static_cast<uint32_t>(ways.size()) + splits++;
    return kTrueFormula;
  });
  return is_proven(found) ? found : expand(&graph_, with_gaps, translated);
}

}  // namespace ftbdd
