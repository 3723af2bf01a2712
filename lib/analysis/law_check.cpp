#include "analysis/law_check.hpp"

#include <array>
#include <cmath>

#include "model/stochastics.hpp"
#include "settings/settings.hpp"

namespace ftbdd {
namespace {

// In a model without gates or event trees, every event may be meant as a target.
std::vector<bool> used_events(const Model& model) {
  std::vector<bool> used(model.events.size());
  bool has_logic = false;
  const auto use = [&](EventId event) {
    if (event != kNone) used[event] = has_logic = true;
  };
  for (const Event& event : model.events) {
    for (const Argument& argument : event.arguments) use(argument.event);
  }
  for (const Step& step : model.steps) {
    use(step.formula.event);
    use(step.classical.event);
  }
  for (const Initiator& initiator : model.initiators) use(initiator.event);
  for (const EventId target : model.listed_targets) use(target);
  for (const Substitution& each : model.substitutions) {
    use(each.hypothesis.event);
    use(each.target);
  }
  if (!has_logic) used.flip();
  return used;
}

// The first thing that is wrong with these events, if any.
std::optional<Error> fault_among(const Model& model, const std::vector<EventId>& events,
                                 double time, const Budget& budget) {
  if (events.empty()) return {};
  try {
    Stochastics stochastics(model);
    const uint32_t as_written = stochastics.add_circumstances({});
    for (const EventId id : events) {
      const ExpressionId law = model.events[id].probability;
      if (model.events[id].initiator) {
        stochastics.add_factor(std::array{stochastics.frequency(id, law, as_written)});
      } else {
        stochastics.add_instance(id, law, as_written);
      }
    }
    stochastics.evaluate({time}, budget);
  } catch (const Error& error) {
    if (error.status() >= FTBDD_ERROR_INTERNAL) throw;
    return error;
  }
  return {};
}

// The unused ones, and then the used.
std::array<std::vector<EventId>, 2> events_to_check(const Model& model, bool with_plain_numbers) {
  std::array<std::vector<EventId>, 2> found;
  std::vector<bool> used;
  for (EventId id = 0; id < model.events.size(); ++id) {
    const Event& event = model.events[id];
    if (event.kind != EventKind::kBasic || event.probability == kNone) continue;
    const Expression& given = model.expressions[event.probability];
    const bool is_plain = given.op == Operator::kConstant;
    if (is_plain != with_plain_numbers) continue;
    if (is_plain && given.value >= 0 && (given.value <= 1 || event.initiator)) continue;
    if (used.empty()) used = used_events(model);
    found[used[id] ? 1 : 0].push_back(id);
  }
  return found;
}

std::string as_unused(const Error& fault) { return cat(fault.what(), "; but nothing uses it"); }

// The formula divides by their weighted sum, so a wrong factor would otherwise pass unseen.
void warn_of_alpha_factors(Model& model) {
  constexpr double kTolerance = 5e-3;  // published factors have three digits
  std::optional<Stochastics> stochastics;
  std::vector<std::string> names;
  Place first_place;
  double first_sum = 0;
  for (const CcfGroup& group : std::as_const(model).ccf_groups) {
    if (group.model != CcfModel::kAlphaFactor) continue;
    if (!stochastics) stochastics.emplace(model);
    double sum = 0;
    try {
      for (const CcfGroup::Factor& factor : group.factors) {
        sum += stochastics->value_of(
            stochastics->compile(factor.value, stochastics->add_circumstances({})), {});
      }
    } catch (const Error& error) {
      if (error.status() != FTBDD_ERROR_INPUT) throw;
      continue;  // a run that needs it says what is wrong
    }
    if (!(std::abs(sum - 1) > kTolerance)) continue;
    if (names.empty()) std::tie(first_place, first_sum) = std::pair(group.place, sum);
    names.push_back(group.name);
  }
  if (names.empty()) return;
  model.warn(first_place, "the alpha factors of CCF group '", names[0], "' sum to ",
             format_general(first_sum, 6), ", not to 1, and are taken in proportion",
             names.size() > 1 ? "; nor do those of " : "",
             list_briefly(std::span(names).subspan(1)));
}

}  // namespace

void check_numbers(Model& model, const Budget& budget) {
  const auto [unused, used] = events_to_check(model, true);
  if (const auto fault = fault_among(model, used, 0, budget)) throw Error(*fault);
  if (const auto fault = fault_among(model, unused, 0, budget)) model.warn({}, as_unused(*fault));
  warn_of_alpha_factors(model);
}

std::vector<std::string> check_laws(const Model& model, std::optional<double> mission_time,
                                    const Budget& budget) {
  const double time = mission_time.value_or(Settings().mission_time);
  const auto [unused, used] = events_to_check(model, false);
  std::vector<std::string> warnings;
  if (const auto fault = fault_among(model, used, time, budget)) {
    const std::vector<EventId>& events = used;
    const auto is_valid_at = [&](double hours) {
      return !fault_among(model, events, hours, budget);
    };
    if (mission_time || (!is_valid_at(24) && !is_valid_at(1))) throw Error(*fault);
    warnings.push_back(
        cat(fault->what(), "; the model needs a shorter mission_time than the default"));
  }
  if (const auto fault = fault_among(model, unused, time, budget))
    warnings.push_back(as_unused(*fault));
  return warnings;
}

}  // namespace ftbdd
