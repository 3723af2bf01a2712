#include "report/fixtures.hpp"

#include "formats/load.hpp"
#include "model/resolve.hpp"

namespace ftbdd::test {
namespace {

class ListCursor : public CutSetCursor {
 public:
  explicit ListCursor(std::vector<CutSet> items) : items_(std::move(items)) {}

  bool next(CutSet& cut_set) override {
    if (next_ == items_.size()) return false;
    cut_set = items_[next_++];
    return true;
  }

 private:
  std::vector<CutSet> items_;
  size_t next_ = 0;
};

Result exact_result(std::string name, Result::Scope scope, double value) {
  Result result;
  result.name = std::move(name);
  result.scope = scope;
  result.is_frequency = scope != Result::Scope::kEvent;
  result.value = value;
  result.exact = true;
  return result;
}

Results plant_over(const std::shared_ptr<Model>& model) {
  Results results;
  results.model = model;
  double value = 8e-3;
  for (uint32_t id = 0; id < model->sequences.size(); ++id, value /= 10) {
    Result result =
        exact_result("LOOP:" + model->sequences[id].name, Result::Scope::kSequence, value);
    result.initiator = 0;
    result.sequence = id;
    result.classical = value * (1 + 0.25 * id);
    results.results.push_back(result);
  }
  results.totals = {exact_result("late-damage", Result::Scope::kConsequence, 8e-5),
                    exact_result("early-damage", Result::Scope::kConsequence, 2e-5),
                    exact_result("core-damage", Result::Scope::kConsequence, 1e-4),
                    exact_result("LOOP", Result::Scope::kInitiator, 8.8888e-3)};
  return results;
}

}  // namespace

std::shared_ptr<Model> model_from(std::string text) {
  auto model = std::make_shared<Model>();
  load_buffer(*model, std::move(text), "model.xml", {}, Budget());
  resolve(*model, Budget());
  return model;
}

std::shared_ptr<Model> example_model(std::string_view file) {
  return model_from(read_file(cat(FTBDD_TEST_MODELS "/", file)));
}

std::string mef_gate(std::string_view name, std::string_view connective,
                     const std::vector<std::string>& inputs) {
  std::string text = cat("<define-gate name='", name, "'><", connective, '>');
  for (const std::string& input : inputs) text += cat("<event name='", input, "'/>");
  return cat(text, "</", connective.substr(0, connective.find(' ')), "></define-gate>");
}

void fill_sections(Result& result, const Model& model, size_t events) {
  std::vector<CutSet> sets;
  std::vector<Importance> importance;
  std::vector<NamedValue> gates;
  for (EventId id = 0; id < model.events.size(); ++id) {
    const Event& event = model.events[id];
    if (event.kind == EventKind::kGate && !event.name.empty()) gates.push_back({event.name, 0.5});
    if (event.kind != EventKind::kBasic || importance.size() == events) continue;
    const auto rank = static_cast<double>(importance.size() + 1);
    CutSet set{{{id, false}}, result.value / (2 * rank), ""};
    if (!importance.empty()) set.literals.push_back({importance.front().event, true});
    sets.push_back(set);
    importance.push_back({event.name, id, 0.01, 0.5, 0.25, 0.125, rank / 4096, 0.75, 1 + rank,
                          kInfinity, kUndefined, 0.375, 0.625});
  }
  CutSetResult& cut_sets = result.cut_sets.emplace();
  cut_sets.items.assign(sets.begin(), sets.end() - 1);
  cut_sets.cutoff = 1e-12;
  cut_sets.tally =
      Deferred(CutSetTally{cat(sets.size()), {"0", "1", cat(sets.size() - 1)}, kUndefined, [sets] {
                             return std::make_unique<ListCursor>(sets);
                           }});
  result.importance = importance;
  result.group_importance = {{Importance{.name = "pumps", .cif = 0.5}}};
  result.gates = gates;
  result.phases = {{"running", 1e-3}, {"shut-down", 2e-3}};
  const std::vector<double> curve{0, 1e-3, 2e-3};
  const std::vector<double> undefined(3, kUndefined);
  result.time = {{0, 50, 100},
                 curve,
                 9.5e-4,
                 3,
                 {{curve, curve, curve, curve, curve, undefined, 3e-6, 2.5e-6, 1}}};
  result.uncertainty = {1000,
                        1.5e-3,
                        4e-4,
                        1.25e-5,
                        {{0.05, 2e-4}, {0.95, 6e-3}},
                        {{1e-4, 1e-3, 750}, {1e-3, 1e-2, 250}},
                        true,
                        7};
  result.diagram = {41, 16, 3, 1, "depth-first"};
  result.mcs_bdd = {30, 5, 12, 2, 1};
}

Results cooling_results() {
  Results results;
  results.model = example_model("cooling.xml");
  Result result = exact_result("no-cooling", Result::Scope::kEvent, 1.25e-3);
  result.event = results.model->events.find(result.name);
  fill_sections(result, *results.model, 3);
  results.results = {result};
  return results;
}

Results plant_results() { return plant_over(example_model("plant.xml")); }

Results large_plant_results() {
  const std::shared_ptr<Model> model = example_model("plant.xml");
  model->name = model->label = "";
  model->inputs.clear();
  for (int file = 0; file < 30; ++file)
    model->inputs.push_back({cat("in/unit-2/tree", file), "mef", ""});
  Results results;
  results.model = model;
  for (int at = 0; at <= 300; ++at) {
    const bool is_total = at == 300;
    Result& result = (is_total ? results.totals : results.results).emplace_back();
    result.name = is_total ? "total" : cat("part-", at);
    result.scope = is_total ? Result::Scope::kModel : Result::Scope::kEvent;
    result.event = is_total ? kNone : 0;
    result.value = is_total ? 0.3 : 0.001;
    result.exact = true;
    result.problem = "out of time";
    fill_sections(result, *model, 4);
  }
  return results;
}

Results plant_renamed(std::string_view text) {
  const std::shared_ptr<Model> model = example_model("plant.xml");
  Results results = plant_over(model);
  const auto rename = [&](auto& named) {
    named.name += text;
    named.label = text;
  };
  rename(*model);
  for (Event& event : model->events) rename(event);
  for (Routine& sequence : model->sequences) rename(sequence);
  for (Initiator& initiator : model->initiators) rename(initiator);
  for (Definition& event : model->event_trees[0].functional_events) rename(event);
  for (Step& step : model->steps) step.name += text;
  model->inputs[0].name = text;
  for (Result& total : results.totals) rename(total);
  for (Result& result : results.results) {
    rename(result);
    result.problem = text;
    fill_sections(result, *model, 4);
    result.diagram->order = text;
    result.cut_sets->items[0].origin = text;
  }
  results.warnings = {std::string(text)};
  results.changes = {{std::string(text), 1}};
  results.stop = {FTBDD_LIMIT_TIME, std::string(text)};
  results.settings.given[std::string(text)] = true;
  return results;
}

size_t occurrences(std::string_view text, std::string_view part) {
  size_t count = 0;
  for (size_t at = text.find(part); at != std::string_view::npos; at = text.find(part, at + 1)) {
    ++count;
  }
  return count;
}

}  // namespace ftbdd::test
