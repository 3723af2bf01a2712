#include "analysis/subjects.hpp"

#include "analysis/overrides.hpp"
#include "model/apply_overlays.hpp"
#include "model/ccf.hpp"
#include "support/pattern.hpp"
#include "support/sorted.hpp"

namespace ftbdd {
namespace {

// A member of a CCF group fails by itself, and works only if no common cause has struck.
void enlist(const Model& model, EventId event, Subject& group) {
  const std::vector<Argument>& causes = model.events[event].arguments;
  group.failing.push_back(causes.empty() ? event : causes[0].event);
  if (causes.empty()) group.working.push_back(event);
  for (const Argument& cause : causes) group.working.push_back(cause.event);
}

bool is_component(const Model& model, EventId id) {
  const Event& event = model.events[id];
  return event.kind == EventKind::kBasic ? !event.initiator : is_ccf_member(model, id);
}

[[noreturn]] void matches_nothing(std::string_view key, std::string_view pattern,
                                  std::string_view what, const std::vector<std::string>& names) {
  fail(FTBDD_ERROR_SETTINGS, key, ": '", pattern, "' matches no ", what, '.',
       suggestion(pattern, names));
}

Subject group_of(const Model& model, const std::string& name,
                 const std::vector<std::string>& patterns) {
  Subject group{Subject::Kind::kGroup, name};
  for (const std::string& pattern : patterns) {
    std::vector<EventId> events =
        events_matching(model, pattern, [&](EventId id) { return is_component(model, id); });
    if (events.empty() && is_pattern(pattern))
      matches_nothing("importance.groups", pattern, "basic event", {});
    if (events.empty()) events.push_back(group_member_named(model, pattern));
    for (const EventId event : events) enlist(model, event, group);
  }
  return group;
}

void add_groups_by(const Model& model, const std::string& attribute,
                   std::vector<Subject>& subjects) {
  std::map<std::string, Subject> by_value;
  const auto add = [&](EventId id, const Definition& owner) {
    for (const auto& [name, value] : owner.attributes) {
      if (name != attribute || !is_component(model, id)) continue;
      enlist(model, id,
             by_value.try_emplace(value, Subject{Subject::Kind::kGroup, cat(name, '=', value)})
                 .first->second);
    }
  };
  for (EventId id = 0; id < model.events.size(); ++id) add(id, model.events[id]);
  for (const CcfGroup& group : model.ccf_groups) {
    for (const EventId member : group.members) add(member, group);
  }
  if (by_value.empty())
    matches_nothing("importance.by", attribute, "attribute of a basic event", {});
  for (auto& [value, group] : by_value) subjects.push_back(std::move(group));
}

}  // namespace

std::vector<Subject> subjects_of(const Model& model, const ImportanceSettings& settings) {
  std::vector<Subject> subjects;
  for (const auto& [name, patterns] : settings.groups)
    subjects.push_back(group_of(model, name, patterns));
  for (const std::string& attribute : settings.by) add_groups_by(model, attribute, subjects);
  for (const std::string& pattern : settings.members) {
    const std::vector<EventId> members =
        events_matching(model, pattern, [&](EventId id) { return is_ccf_member(model, id); });
    if (members.empty())
      matches_nothing("importance.members", pattern, "member of a CCF group", {});
    for (const EventId id : members) {
      enlist(model, id,
             subjects.emplace_back(
                 Subject{Subject::Kind::kMember, "member " + model.events[id].name, id}));
    }
  }
  for (const std::string& pattern : settings.parameters) {
    const size_t before = subjects.size();
    for (uint32_t at = 0; at < model.parameters.size(); ++at) {
      const std::string& name = model.parameters[at].name;
      if (matches(pattern, name))
        subjects.push_back({Subject::Kind::kParameter, "parameter " + name, at});
    }
    if (subjects.size() == before)
      matches_nothing("importance.parameters", pattern, "parameter", model.parameters.names());
  }
  for (const std::string& pattern : settings.gates) {
    const std::vector<EventId> gates = events_matching(
        model, pattern, [&](EventId id) { return model.events[id].kind == EventKind::kGate; });
    if (gates.empty()) matches_nothing("importance.gates", pattern, "gate", model.events.names());
    for (const EventId id : gates)
      subjects.push_back({Subject::Kind::kGate, "gate " + model.events[id].name, id});
  }
  for (Subject& subject : subjects) {
    sort_distinct(subject.failing);
    sort_distinct(subject.working);
  }
  return subjects;
}

}  // namespace ftbdd
