// The values that the host puts in place of the model's own, and reading either back.
#include "analysis/changes.hpp"
#include "api/analysis.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

using Subject = ftbdd_analysis::Subject;

Analysis& ftbdd_analysis::current() {
  if (out_of_step_) {
    analysis_.reset_changes();
    for (const auto& [key, given] : overrides_) apply(key.first, given.name, given.value);
    out_of_step_ = false;
  }
  return analysis_;
}

Analysis& ftbdd_analysis::for_scenario() {
  current();
  out_of_step_ = true;
  return analysis_;
}

void ftbdd_analysis::apply(Subject subject, std::string_view name, double value) {
  if (subject == Subject::kParameter) return analysis_.set_parameter(name, value);
  analysis_.set_probability(name, value);
}

ftbdd_analysis::Key ftbdd_analysis::key_of(Subject subject, std::string_view name) const {
  const Model& model = analysis_.model();
  if (subject == Subject::kEvent) {
    const EventId event = model.events.find(name);
    if (event != kNone && model.events[event].kind == EventKind::kHouse) return {subject, event};
    return {subject, basic_event_named(model, name, "cannot set or get a probability",
                                       FTBDD_ERROR_NOT_FOUND)};
  }
  return {subject, parameter_named(model, name)};
}

void ftbdd_analysis::set(Subject subject, std::string_view name, double value) {
  // Made first, so that nothing can fail between applying the override and recording it.
  decltype(overrides_) record;
  record.emplace(key_of(subject, name), NamedValue{std::string(name), value});
  apply(subject, name, value);
  overrides_.insert(record.extract(record.begin())).position->second.value = value;
}

void ftbdd_analysis::reset(Subject subject, std::string_view name) {
  if (overrides_.erase(key_of(subject, name)) != 0) out_of_step_ = true;
}

void ftbdd_analysis::reset() {
  overrides_.clear();
  out_of_step_ = true;
}

Overrides ftbdd_analysis::overrides() const {
  Overrides all;
  for (const auto& [key, given] : overrides_) {
    if (key.first == Subject::kParameter) {
      all.parameters[key.second] = given.value;
    } else if (analysis_.model().events[key.second].kind == EventKind::kBasic) {
      all.events[key.second] = given.value;
    }
  }
  return all;
}

double ftbdd_analysis::probability(std::string_view name) const {
  const Key key = key_of(Subject::kEvent, name);
  if (const auto given = overrides_.find(key); given != overrides_.end())
    return given->second.value;
  const Event& event = analysis_.model().events[key.second];
  if (event.kind == EventKind::kHouse) return event.state ? 1 : 0;
  const Budget unlimited;
  Stochastics stochastics(analysis_.model(), unlimited);
  const uint32_t flavour = stochastics.add_flavour({});
  const Overrides others = overrides();
  const Stochastics::Request request{analysis_.settings().mission_time, &others};
  if (event.initiator) {
    return stochastics.value_of(stochastics.frequency(key.second, event.probability, flavour),
                                request);
  }
  const uint32_t instance = stochastics.add_instance(key.second, event.probability, flavour);
  return stochastics.evaluate(request).events[instance].p;
}

double ftbdd_analysis::parameter(std::string_view name) const {
  const Key key = key_of(Subject::kParameter, name);
  if (const auto given = overrides_.find(key); given != overrides_.end())
    return given->second.value;
  const Budget unlimited;
  Stochastics stochastics(analysis_.model(), unlimited);
  const ExpressionId definition = analysis_.model().parameters[key.second].value;
  const Overrides others = overrides();
  return stochastics.value_of(stochastics.compile(definition, stochastics.add_flavour({})),
                              {analysis_.settings().mission_time, &others});
}

ftbdd_status ftbdd_analysis_set_probability(ftbdd_analysis* analysis, const char* event,
                                            double probability) {
  return call(analysis,
              [&] { analysis->set(Subject::kEvent, required_text(event, "event"), probability); });
}

ftbdd_status ftbdd_analysis_get_probability(ftbdd_analysis* analysis, const char* event,
                                            double* probability) {
  return call(analysis, [&] {
    required(probability, "probability") = analysis->probability(required_text(event, "event"));
  });
}

ftbdd_status ftbdd_analysis_reset_probability(ftbdd_analysis* analysis, const char* event) {
  return call(analysis, [&] { analysis->reset(Subject::kEvent, required_text(event, "event")); });
}

ftbdd_status ftbdd_analysis_set_parameter(ftbdd_analysis* analysis, const char* parameter,
                                          double value) {
  return call(analysis, [&] {
    analysis->set(Subject::kParameter, required_text(parameter, "parameter"), value);
  });
}

ftbdd_status ftbdd_analysis_get_parameter(ftbdd_analysis* analysis, const char* parameter,
                                          double* value) {
  return call(analysis, [&] {
    required(value, "value") = analysis->parameter(required_text(parameter, "parameter"));
  });
}

ftbdd_status ftbdd_analysis_reset_parameter(ftbdd_analysis* analysis, const char* parameter) {
  return call(analysis,
              [&] { analysis->reset(Subject::kParameter, required_text(parameter, "parameter")); });
}

ftbdd_status ftbdd_analysis_reset(ftbdd_analysis* analysis) {
  return call(analysis, [&] { analysis->reset(); });
}
