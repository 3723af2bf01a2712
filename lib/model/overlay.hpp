#pragma once

#include <array>
#include <map>
#include <set>

#include "model/event.hpp"

// What a production model keeps beside its logic. docs/overlays.md fixes the meanings.
namespace ftbdd {

// A name, or a pattern for several.
struct NamePattern {
  std::string text;
  Place place{};
};

enum class FlagAction : uint8_t { kFalse, kTrue, kIgnore, kExchange };
enum class Deviate : uint8_t { kLognormal, kNormal, kUniform, kBeta, kGamma };

// As it was written. Its names are looked up once the model is whole.
struct Overlay {
  struct Flag {
    NamePattern events;
    FlagAction action;
    std::string replacement{};
    NamePattern initiators{};  // empty for the whole model
  };
  struct Rule {
    std::string name;
    Place place{};
    std::vector<NamePattern> wanted{};
    std::vector<NamePattern> unwanted{};
    std::vector<NamePattern> removed{};
    std::vector<NamePattern> added{};
    bool deletes = false;
    bool is_last = false;
  };
  struct EndState {
    std::string name;
    NamePattern sequences;
  };
  // About the event's own value, as the mean.
  struct Distribution {
    NamePattern events;
    Deviate deviate;
    double spread;
    std::string correlation_class{};
  };

  std::vector<NamePattern> events{};  // those that it defines
  std::vector<Flag> flags{};
  std::vector<NamePattern> exclusions{};
  std::vector<Rule> rules{};
  std::vector<EndState> end_states{};
  std::vector<Distribution> distributions{};
  std::vector<std::vector<NamePattern>> exclusive{};
};

// The attribute of an event whose file gives it a distribution that we do not read.
inline constexpr std::string_view kUnreadDistribution = "unread-distribution";

// With the key of its one number.
struct DeviateName {
  std::string_view name;
  std::string_view spread;
};
inline constexpr std::array<DeviateName, 5> kDeviateNames{{{"lognormal", "error_factor"},
                                                           {"normal", "deviation"},
                                                           {"uniform", "half_width"},
                                                           {"beta", "alpha"},
                                                           {"gamma", "shape"}}};

// The flags, exclusions and rules of all overlays, with their names looked up.
struct Edits {
  struct Flag {
    FlagAction action;
    EventId replacement = kNone;
    Place place{};
    bool is_implied = false;  // ignored because its arguments are, or its replacement
  };
  // A gate all of whose arguments are ignored has that flag too.
  using Flags = std::map<EventId, Flag>;
  // Both are sorted. The events are basic ones.
  struct Choice {
    std::vector<EventId> events{};
    std::vector<uint32_t> initiators{};
  };
  struct Rule {
    std::string name;
    Place place;
    std::vector<Choice> wanted{};
    Choice unwanted{};
    std::vector<EventId> removed{};
    std::vector<EventId> added{};
    bool deletes = false;
    bool is_last = false;
  };

  bool edits_cut_sets() const { return !exclusions.empty() || !rules.empty(); }
  // Calls visit(event, replacement) for each flag "as", of the whole model or of an initiator.
  template <class Visit>
  void for_each_replacement(const Visit& visit) const {
    const auto visit_all = [&](const Flags& some) {
      for (const auto& [event, flag] : some) {
        if (flag.action == FlagAction::kExchange) visit(event, flag.replacement);
      }
    };
    visit_all(flags);
    for (const auto& [initiator, own] : flags_of_initiators) visit_all(own);
  }

  Flags flags;
  std::map<std::string, Flags> flags_of_initiators;  // each with those of the whole model
  std::set<EventId> exclusions;
  std::vector<EventId> unused_exclusions;  // which apply to every target
  std::vector<bool> holds_exclusion;       // by event: it is one, or may have one under it
  std::vector<Rule> rules;
};

}  // namespace ftbdd
