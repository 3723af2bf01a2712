// What an overlay file holds, item by item.
#include <cmath>

#include "api/model.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

NamePattern pattern_in(const char* text, const char* name) {
  return {std::string(required_text(text, name))};
}

std::vector<NamePattern> patterns_in(const char* text, const char* name) {
  std::vector<NamePattern> patterns;
  for (std::string& line : lines_in(text, name)) patterns.push_back({std::move(line)});
  return patterns;
}

}  // namespace

ftbdd_status ftbdd_model_add_flag(ftbdd_model* model, const char* events, int32_t action,
                                  const char* replacement, const char* initiators) {
  return call(model, [&] {
    const auto kind = static_cast<FlagAction>(up_to(action, FTBDD_FLAG_EXCHANGE, "action"));
    const std::string other(optional_text(replacement, "replacement"));
    if (other.empty() == (kind == FlagAction::kExchange))
      bad_argument("an exchange has a replacement, and no other flag has");
    model->model.overlays.push_back(
        {.flags = {{pattern_in(events, "events"),
                    kind,
                    other,
                    {std::string(optional_text(initiators, "initiators"))}}}});
  });
}

ftbdd_status ftbdd_model_add_exclusion(ftbdd_model* model, const char* gates) {
  return call(model, [&] {
    model->model.overlays.push_back({.exclusions = {pattern_in(gates, "gates")}});
  });
}

ftbdd_status ftbdd_model_add_recovery_rule(ftbdd_model* model, const char* name, const char* wanted,
                                           const char* unwanted, const char* removed,
                                           const char* added, int32_t effect) {
  return call(model, [&] {
    up_to(effect, FTBDD_RECOVERY_DELETE, "effect");
    model->model.overlays.push_back({.rules = {{std::string(optional_text(name, "name")),
                                                {},
                                                patterns_in(wanted, "wanted"),
                                                patterns_in(unwanted, "unwanted"),
                                                patterns_in(removed, "removed"),
                                                patterns_in(added, "added"),
                                                effect == FTBDD_RECOVERY_DELETE,
                                                effect == FTBDD_RECOVERY_LAST}}});
  });
}

ftbdd_status ftbdd_model_add_end_state(ftbdd_model* model, const char* name,
                                       const char* sequences) {
  return call(model, [&] {
    model->model.overlays.push_back(
        {.end_states = {{named(name).name, pattern_in(sequences, "sequences")}}});
  });
}

ftbdd_status ftbdd_model_add_distribution(ftbdd_model* model, const char* events, const char* kind,
                                          double spread, const char* correlation_class) {
  return call(model, [&] {
    const auto* const found =
        std::ranges::find(kDeviateNames, required_text(kind, "kind"), &DeviateName::name);
    if (found == kDeviateNames.end())
      bad_argument("'kind' is none of lognormal, normal, uniform, beta and gamma");
    if (!(spread > 0 && std::isfinite(spread))) bad_argument("'spread' must be finite and above 0");
    model->model.overlays.push_back(
        {.distributions = {{pattern_in(events, "events"),
                            static_cast<Deviate>(found - kDeviateNames.begin()), spread,
                            std::string(optional_text(correlation_class, "correlation_class"))}}});
  });
}
