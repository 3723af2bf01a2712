#include "analysis/harness.hpp"

#include <cmath>

#include "engines/solver.hpp"
#include "formats/mef/writer.hpp"
#include "logic/cone.hpp"
#include "model/resolve.hpp"
#include "settings/settings_reader.hpp"
#include "support/checks.hpp"

namespace ftbdd::test {
namespace {

std::string text_of(const Model& model, const CutSet& set) {
  std::vector<std::string> literals;
  for (const auto [event, negated] : set.literals) {
    literals.push_back(cat(negated ? "/" : "", model.events[event].name));
  }
  return join(literals, " ");
}

std::string text_of(const Sets& sets) {
  std::string text;
  for (const auto& [set, value] : sets) text += cat('{', set, '}');
  return text;
}

// Of one event, summed over the parts of a target.
struct Measures {
  double probability = 0;
  double failed = 0;
  double working = 0;
  double in_cut_sets = 0;
};

Measures measure(const Oracle& oracle, const Parts& parts, State bit) {
  Measures sums{oracle.probability(Product{bit})};
  for (const auto& [factor, table] : parts) {
    sums.failed += factor * probability_given(oracle, table, {bit, 0});
    sums.working += factor * probability_given(oracle, table, {0, bit});
    Products sets = oracle.minimal_cut_sets(table);
    std::erase_if(sets, [&](Product set) { return (set.failed & bit) == 0; });
    sums.in_cut_sets += factor * oracle.probability(oracle.table(sets));
  }
  return sums;
}

// Loading them costs more than solving a small model, so each choice is loaded once.
std::shared_ptr<const Plugins> plugins_for(const Settings& settings) {
  static std::vector<std::pair<Settings, std::shared_ptr<const Plugins>>> loaded;
  for (const auto& [earlier, plugins] : loaded) {
    if (earlier.ordering == settings.ordering && earlier.reordering == settings.reordering)
      return plugins;
  }
  return loaded.emplace_back(settings, std::make_shared<Plugins>(settings)).second;
}

}  // namespace

double probability_given(const Oracle& oracle, const Table& table, Product condition) {
  const State bit = condition.failed | condition.working;
  for (const DependentGroup& group : oracle.model().dependent_groups) {
    for (const EventId member : group.members) {
      if (oracle.bit_of(oracle.model().events[member].name) != bit) continue;
      const Table together = both(table, oracle.table(Products{condition}));
      return oracle.probability(together) / oracle.probability(condition);
    }
  }
  return oracle.probability_with(table, condition);
}

Settings settings_from(const std::string& text) {
  SettingsReader reader;
  reader.set("threads", "1");
  if (text.starts_with('{')) {
    reader.load_json(text);
    return reader.checked();
  }
  for (size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find(' ', start), text.size());
    const std::string pair = text.substr(start, end - start);
    if (!pair.empty()) reader.set(pair.substr(0, pair.find('=')), pair.substr(pair.find('=') + 1));
  }
  return reader.checked();
}

const std::vector<std::string>& plugin_settings() {
  static const std::vector<std::string> all = [] {
    std::vector<std::string> found;
    for (const char* ordering : {
             "restart",
             R"(restart ordering.options={"first_work":1,"growth":1.1} seed=7)",
             R"(restart ordering.options={"first_work":2,"heuristics":["weighted"]})",
             "depth-first",
             R"(depth-first ordering.options={"visit":"rightmost"})",
             R"(depth-first ordering.options={"visit":"events-first"})",
             R"(depth-first ordering.options={"visit":"most-shared-first"})",
             "weighted",
             R"(weighted ordering.options={"first":"heaviest"})",
             R"(weighted ordering.options={"update":false})",
             "arrangement",
             R"(arrangement ordering.options={"starts":1,"refinements":0,"reverse":true})",
         }) {
      for (const char* upkeep : {
               "",
               "collection.min_nodes=0",
               "collection.min_nodes=0 reordering.plugin=sifting reordering.min_nodes=0",
               R"(reordering.plugin=sifting reordering.min_nodes=0 )"
               R"(reordering.options={"max_growth":1000,"max_blocks":2})",
           }) {
        found.push_back(cat(" ordering.plugin=", ordering, ' ', upkeep, ' '));
      }
    }
    return found;
  }();
  return all;
}

Results solve(const Model& model, const std::string& settings) {
  Analysis analysis(model, nullptr);
  const Settings read = settings_from(settings);
  analysis.configure(read, plugins_for(read));
  return analysis.run();
}

Result solve_top(const Model& model, const std::string& settings) {
  return solve(model, R"(targets=["top"] )" + settings).results.at(0);
}

Results run_batch(Analysis& analysis, const std::vector<Scenario>& scenarios) {
  std::vector<Case> cases;
  cases.reserve(scenarios.size());
  for (const Scenario& each : scenarios) cases.push_back(case_of(analysis.model(), each, ""));
  return analysis.run_scenarios(cases);
}

Model converted(Model model) {
  resolve(model, Budget());
  std::string text;
  write_mef(model, [&](std::string_view bytes) { text += bytes; });
  return model_from(text);
}

Module as_one_module(const Graph& graph, Formula formula) {
  std::vector<uint32_t> nodes = nodes_under(graph, {&formula, 1});
  std::stable_partition(nodes.begin(), nodes.end(),
                        [&](uint32_t node) { return !graph.is_gate(node); });
  const auto renumbered = [&](Formula each) {
    const auto position = std::ranges::find(nodes, node_of(each)) - nodes.begin();
    return 2 * static_cast<Formula>(position) + sign_of(each);
  };
  Module module;
  module.block_starts = {0};
  module.outputs = {renumbered(formula)};
  for (const uint32_t node : nodes) {
    if (!graph.is_gate(node)) {
      module.inputs.emplace_back(graph.value(node));
      module.block_starts.push_back(static_cast<uint32_t>(module.inputs.size()));
      continue;
    }
    module.gates.push_back({graph.op(node), graph.value(node),
                            static_cast<uint32_t>(module.arguments.size()),
                            static_cast<uint32_t>(graph.arguments(node).size())});
    for (const Formula each : graph.arguments(node)) module.arguments.push_back(renumbered(each));
  }
  return module;
}

const Result& result_named(const Results& results, const std::string& name) {
  for (const std::vector<Result>* list : {&results.results, &results.totals}) {
    const auto found = std::ranges::find(*list, name, &Result::name);
    if (found != list->end()) return *found;
  }
  throw std::out_of_range("no result is named " + name);
}

bool is_eliminated(const Result& result) {
  return result.diagram && result.diagram->order.starts_with("elimination");
}

bool is_sliced(const Result& result) {
  return is_eliminated(result) && result.diagram->order.find("slices=") != std::string::npos;
}

Sets cut_sets_of(const Results& results, const Result& result) {
  const CutSetResult& section = result.cut_sets.value();
  Sets sets;
  std::vector<size_t> by_order(section.tally->by_order.size());
  std::vector<double> values;
  const auto cursor = section.tally->open_cursor();
  for (CutSet set; cursor->next(set);) {
    sets.emplace(text_of(*results.model, set), set.value);
    ++by_order.at(set.literals.size());
    values.push_back(set.value);
  }
  CHECK(section.tally->count == cat(sets.size()));
  for (size_t k = 0; k < by_order.size(); ++k)
    CHECK(section.tally->by_order[k] == cat(by_order[k]));
  CHECK(section.items.size() == std::min<size_t>(results.settings.cut_sets.list, sets.size()));
  if (std::isnan(result.value)) return sets;
  std::ranges::sort(values, std::greater{});
  Sets unlisted = sets;
  for (size_t rank = 0; rank < section.items.size(); ++rank) {
    const CutSet& item = section.items[rank];
    CHECK(item.value == Near{values.at(rank)});
    const auto [first, end] = unlisted.equal_range(text_of(*results.model, item));
    const auto same =
        std::find_if(first, end, [&](const auto& set) { return set.second == item.value; });
    REQUIRE((same != end));
    unlisted.erase(same);
  }
  return sets;
}

std::string fingerprint(const Results& results) {
  std::string text;
  const auto add = [&](const auto&... parts) { ((text += cat(parts, ' ')), ...); };
  for (const std::vector<Result>* list : {&results.results, &results.totals}) {
    for (const Result& result : *list) {
      add('\n', result.name, result.value, result.classical.value_or(0));
      if (result.bounds) add(result.bounds->lower, result.bounds->upper);
      if (result.diagram) add(result.diagram->nodes, result.diagram->order);
      for (const CutSet& set : result.cut_sets.value_or(CutSetResult{}).items) {
        add(text_of(*results.model, set), set.value);
      }
      if (result.cut_sets) add(result.cut_sets->tally->count);
      for (const Importance& row : result.importance.value_or(std::vector<Importance>{})) {
        add(row.name, row.given_failed, row.given_working, row.mif, row.fv, row.dim);
      }
      if (result.time) add(result.time->mean_unavailability, result.time->unavailability.back());
      if (result.uncertainty) add(result.uncertainty->mean, result.uncertainty->deviation);
    }
  }
  for (const ScenarioRow& row : results.scenarios.value_or(std::vector<ScenarioRow>{})) {
    add('\n', row.name);
    for (const double value : row.values) add(value);
  }
  return text;
}

bool operator==(double found, const Near& expected) {
  if (std::isnan(expected.value)) return std::isnan(found);
  if (std::isinf(expected.value)) return found == expected.value;
  const double scale = std::max(std::abs(expected.value), expected.scale);
  return std::abs(found - expected.value) <= expected.tolerance * scale;
}

doctest::String toString(const Near& expected) { return cat('~', expected.value).c_str(); }

void check_sets(const Sets& found, const Sets& expected) {
  CHECK(text_of(found) == text_of(expected));
  if (text_of(found) != text_of(expected)) return;
  using List = std::vector<std::pair<std::string, double>>;
  List left(found.begin(), found.end());
  List right(expected.begin(), expected.end());
  std::ranges::sort(left);
  std::ranges::sort(right);
  for (size_t i = 0; i < left.size(); ++i) CHECK(left[i].second == Near{right[i].second});
}

void check_refusal(const Model& model, const std::string& settings, const std::string& part,
                   ftbdd_status status) {
  check_failure([&] { solve(model, settings); }, part, status);
}

void check_importance(const Result& result, const Oracle& oracle, const Parts& parts,
                      bool fussell_vesely, bool may_list_more) {
  const double value = oracle.value(parts);
  CHECK(result.value == Near{value});
  std::map<std::string, Measures> expected;
  double all_mif = 0;
  double all_critical = 0;
  double all_sizes = 0;
  for (const EventId event : oracle.events()) {
    const std::string& name = oracle.model().events[event].name;
    const auto depends = [&](const Part& part) {
      return oracle.depends_on(part.table, oracle.bit_of(name));
    };
    const bool is_listed =
        std::ranges::count(result.importance.value(), name, &Importance::name) > 0;
    if (std::ranges::none_of(parts, depends) && !(may_list_more && is_listed)) continue;
    const Measures& own = expected[name] = measure(oracle, parts, oracle.bit_of(name));
    if (std::isnan(own.failed + own.working)) continue;
    all_mif += own.failed - own.working;
    all_critical += own.probability * (own.failed - own.working);
    all_sizes += own.failed + own.working;
  }
  REQUIRE(result.importance.value().size() == expected.size());
  for (const Importance& row : *result.importance) {
    CAPTURE(row.name);
    const auto [p, failed, working, in_cut_sets] = expected.at(row.name);
    const double mif = failed - working;
    CHECK(row.probability == Near{p});
    CHECK(row.given_failed == Near{failed});
    CHECK(row.given_working == Near{working});
    CHECK(row.mif == Near{mif, 1e-11, failed + working});
    CHECK(row.raw == Near{failed / value});
    CHECK(row.rrw == Near{value / working});
    if (value == 0) CHECK((std::isnan(row.cif) && std::isnan(row.dif) && std::isnan(row.fv)));
    if (value == 0 || std::isnan(mif)) continue;
    CHECK(row.cif == Near{p * mif / value, 1e-11, p * (failed + working) / value});
    CHECK(row.dif == Near{p * failed / value});
    CHECK(row.fv == Near{fussell_vesely ? in_cut_sets / value : kUndefined});
    // A share of a sum is only as well defined as that sum.
    const auto check_share = [&](double found, double part, double whole) {
      if (std::abs(whole) < 1e-3 * all_sizes) return;
      CHECK(found == Near{part / whole, 1e-10, all_sizes / std::abs(whole)});
    };
    check_share(row.dim, mif, all_mif);
    check_share(row.dim_proportional, p * mif, all_critical);
  }
}

// The oracle's own rounding is all that is allowed for.
void check_holds(Interval bounds, double truth, double scale) {
  if (std::isnan(truth)) return;
  const double rounding = std::isinf(truth) ? 0 : 1e-14 * std::max(std::abs(truth), scale);
  CHECK(bounds.lower <= truth + rounding);
  CHECK(bounds.upper >= truth - rounding);
}

void check_intervals(const Result& result, const Oracle& oracle, const Parts& parts) {
  CAPTURE(result.name);
  const double value = oracle.value(parts);
  if (result.exact) {
    CHECK(result.value == Near{value});
  } else {
    check_holds(result.bounds.value(), value);
    check_holds(*result.bounds, result.value);
  }
  if (!result.importance) return;
  std::map<std::string, Measures> expected;
  double all_mif = 0;
  double all_sizes = 0;
  for (const EventId event : oracle.events()) {
    const std::string& name = oracle.model().events[event].name;
    if (std::ranges::count(*result.importance, name, &Importance::name) == 0) {
      for (const Part& part : parts)
        CHECK_FALSE(oracle.depends_on(part.table, oracle.bit_of(name)));
      continue;
    }
    const Measures& own = expected[name] = measure(oracle, parts, oracle.bit_of(name));
    if (std::isnan(own.failed + own.working)) continue;
    all_mif += own.failed - own.working;
    all_sizes += own.failed + own.working;
  }
  for (const Importance& row : *result.importance) {
    CAPTURE(row.name);
    const auto [p, failed, working, in_cut_sets] = expected.at(row.name);
    if (!row.bounds) {
      CHECK(row.given_failed == Near{failed});
      CHECK(row.given_working == Near{working});
      continue;
    }
    check_holds(row.bounds->given_failed, failed);
    check_holds(row.bounds->given_working, working);
    check_holds(row.bounds->mif, failed - working, failed + working);
    for (const BoundedMeasure& each : kBoundedMeasures) {
      CAPTURE(each.key);
      if (std::isfinite(row.*each.value)) check_holds(*row.bounds.*each.bounds, row.*each.value);
    }
    if (value == 0) continue;
    check_holds(row.bounds->raw, failed / value);
    check_holds(row.bounds->rrw, value / working);
    check_holds(row.bounds->dif, p * failed / value);
    check_holds(row.bounds->cif, p * (failed - working) / value, p * (failed + working) / value);
    if (std::abs(all_mif) <= 1e-3 * all_sizes) continue;
    check_holds(row.bounds->dim, (failed - working) / all_mif, all_sizes / std::abs(all_mif));
  }
}

}  // namespace ftbdd::test
