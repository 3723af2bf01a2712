#include <algorithm>

#include "formats/readers.hpp"

namespace ftbdd {
namespace {

constexpr int kOverlayVersion = 1;
constexpr size_t kMaxOverlayItems = 100'000;  // the stated limit on each list

class OverlayReader {
 public:
  explicit OverlayReader(Loading& file)
      : model_(file.model), meter_(file.meter), file_(file.source.file) {}

  void read(const Json& json) {
    json.allow_only({"events", "flags", "initiators", "exclusions", "rules", "end_states",
                     "distributions", "exclusive"});
    for (const Json& event : members(json, "events")) read_event(event);
    read_flags(json, {});
    for (const Json& initiator : members(json, "initiators")) {
      initiator.allow_only({"flags"});
      read_flags(initiator, key_of(initiator));
    }
    overlay_.exclusions = patterns(json, "exclusions");
    for (const Json& rule : items(json, "rules")) read_rule(rule);
    for (const Json& end_state : members(json, "end_states")) {
      for (NamePattern& sequences : patterns(end_state)) {
        overlay_.end_states.push_back({key_of(end_state).text, std::move(sequences)});
      }
    }
    for (const Json& distribution : items(json, "distributions")) read_distribution(distribution);
    for (const Json& events : items(json, "exclusive")) {
      if (overlay_.exclusive.emplace_back(patterns(events)).empty())
        events.reject("this list is empty");
    }
    model_.overlays.push_back(std::move(overlay_));
  }

 private:
  Place place_of(const Json& value) const { return {file_, value.line()}; }

  std::vector<Json> counted(const Json& list, std::vector<Json> parts) const {
    constexpr size_t kBytesPerItem = 200;
    if (parts.size() > kMaxOverlayItems) {
      refuse(model_, place_of(list), '\'', list.key(), "' has more items than the limit of ",
             kMaxOverlayItems);
    }
    meter_.hold(kBytesPerItem * parts.size());
    return parts;
  }
  std::vector<Json> members(const Json& object, std::string_view key) const {
    const std::optional<Json> found = object.find(key);
    return found ? counted(*found, found->members()) : std::vector<Json>();
  }
  std::vector<Json> items(const Json& object, std::string_view key) const {
    const std::optional<Json> found = object.find(key);
    return found ? counted(*found, found->array()) : std::vector<Json>();
  }

  NamePattern pattern(const Json& value, std::string_view text) const {
    if (trim(text).empty()) value.reject("a name is empty");
    return {std::string(text), place_of(value)};
  }
  NamePattern key_of(const Json& member) const { return pattern(member, member.key()); }
  // One name stands for a list of one.
  std::vector<NamePattern> patterns(const Json& list) const {
    if (list.kind() == Json::Kind::kString) return {pattern(list, list.string())};
    std::vector<NamePattern> found;
    for (const Json& item : counted(list, list.array()))
      found.push_back(pattern(item, item.string()));
    return found;
  }
  std::vector<NamePattern> patterns(const Json& object, std::string_view key) const {
    const std::optional<Json> found = object.find(key);
    return found ? patterns(*found) : std::vector<NamePattern>();
  }

  void read_event(const Json& json) {
    const EventId old = model_.events.find(json.key());
    const bool is_initiator = old != kNone && model_.events[old].initiator;
    if (!(json.number() >= 0 && (json.number() <= 1 || is_initiator))) {
      json.reject("the probability of '", json.key(), "' is outside [0, 1]");
    }
    overlay_.events.push_back(key_of(json));
    if (old != kNone && model_.events[old].kind == EventKind::kBasic) {
      revalue(old, json);
    } else {
      share_basic_event(model_, {key_of(json).text, place_of(json)}, json.number(), false);
    }
  }

  // The event keeps its label, and the attributes that put it in an importance group.
  void revalue(EventId id, const Json& json) {
    Event event = model_.events[id];
    const EventId variant = model_.events.find(event.name + "#2");
    if (variant != kNone && model_.events[variant].variant_of == id) {
      model_.warn(place_of(json), "this value does not reach the variants of '", event.name,
                  "', such as '", event.name, "#2'; give each its own");
    }
    if (is_basic_event(model_, id, json.number(), event.initiator)) return;
    event.place = place_of(json);
    event.probability = model_.add_number(json.number(), event.place);
    std::erase_if(event.attributes,
                  [](const auto& attribute) { return attribute.first == kUnreadDistribution; });
    model_.add(std::move(event));
  }

  void read_flags(const Json& owner, const NamePattern& initiators) {
    for (const Json& json : members(owner, "flags")) {
      Overlay::Flag flag{key_of(json), FlagAction::kIgnore, "", initiators};
      if (json.kind() == Json::Kind::kBool) {
        flag.action = json.boolean() ? FlagAction::kTrue : FlagAction::kFalse;
      } else if (json.kind() == Json::Kind::kObject) {
        json.allow_only({"as"});
        flag.action = FlagAction::kExchange;
        flag.replacement = json.at("as").string();
      } else if (json.kind() != Json::Kind::kString || json.string() != "ignore") {
        json.reject("the flag on '", json.key(),
                    R"(' must be true, false, "ignore" or {"as": NAME})");
      }
      overlay_.flags.push_back(std::move(flag));
    }
  }

  void read_rule(const Json& json) {
    json.allow_only({"name", "if", "unless", "remove", "add", "delete", "last"});
    const auto is_on = [&](std::string_view key) {
      return json.find(key) && json.at(key).boolean();
    };
    overlay_.rules.push_back({std::string(json.find("name") ? json.at("name").string() : ""),
                              place_of(json), patterns(json, "if"), patterns(json, "unless"),
                              patterns(json, "remove"), patterns(json, "add"), is_on("delete"),
                              is_on("last")});
  }

  void read_distribution(const Json& json) {
    const Json type = json.at("type");
    const auto* const kind = std::ranges::find(kDeviateNames, type.string(), &DeviateName::name);
    if (kind == kDeviateNames.end()) {
      type.reject("the type ", excerpt(type.string()),
                  " is none of lognormal, normal, uniform, beta and gamma");
    }
    json.allow_only({"events", "type", kind->spread, "class"});
    const Json spread = json.at(kind->spread);
    if (!(spread.number() > 0)) spread.reject('\'', kind->spread, "' must be above 0");
    for (NamePattern& events : patterns(json.at("events"))) {
      overlay_.distributions.push_back(
          {std::move(events), static_cast<Deviate>(kind - kDeviateNames.begin()), spread.number(),
           std::string(json.find("class") ? json.at("class").string() : "")});
    }
  }

  Model& model_;
  Meter& meter_;
  uint32_t file_;
  Overlay overlay_;
};

}  // namespace

bool looks_like_overlay(const Loading& file) { return file.has_json_member("overlay"); }

void read_overlay(Loading& file) {
  file.json->allow_only({"overlay", "version"});
  if (const auto version = file.json->find("version"))
    version->integer(kOverlayVersion, kOverlayVersion);
  OverlayReader(file).read(file.json->at("overlay"));
}

}  // namespace ftbdd
