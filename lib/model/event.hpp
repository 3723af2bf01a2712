#pragma once

#include <optional>
#include <string_view>

#include "model/expression.hpp"
#include "model/place.hpp"

namespace ftbdd {

// An index into Model::events or, until resolve() has run, a reference from Model::refer().
using EventId = uint32_t;

enum class EventKind : uint8_t { kBasic, kHouse, kGate };

// With more than two arguments, xor is true for an odd number of true ones, and iff for an even
// number of false ones: both are associative.
enum class Connective : uint8_t {
  kAnd,
  kOr,
  kNot,
  kXor,
  kIff,
  kNand,
  kNor,
  kImply,
  kAtLeast,
  kCardinality
};

// The MEF's element name.
std::string_view name_of(Connective connective);
std::optional<Connective> connective_named(std::string_view name);

// "basic event", "house event", "gate".
std::string_view name_of(EventKind kind);

struct Argument {
  EventId event = kNone;
  bool negated = false;
  // Marks a negation as a success: classical methods delete the cut sets that fail the event.
  // They push any other negation down to the basic events.
  bool delete_term = false;
};

// A nested formula is a gate without a name, and a constant is a house event without one.
struct Event : Definition {
  EventKind kind = EventKind::kBasic;

  Connective connective = Connective::kOr;
  uint32_t min = 0;
  uint32_t max = 0;
  std::vector<Argument> arguments{};

  ExpressionId probability = kNone;  // of a basic event; may be missing
  bool initiator = false;            // its value is then a frequency
  bool state = false;                // of a house event

  // A variant, NAME#2, is how some files flag or value the component that others define as NAME. A
  // later file's copy of a fault tree is one too.
  EventId variant_of = kNone;
};

// The stated limit on the events that all CCF groups of a model expand into.
inline constexpr size_t kMaxCcfEvents = 1'000'000;

enum class CcfModel : uint8_t { kBetaFactor, kMgl, kAlphaFactor, kPhiFactor };

std::string_view name_of(CcfModel model);
std::optional<CcfModel> ccf_model_named(std::string_view name);

struct CcfGroup : Definition {
  struct Factor {
    uint32_t level = 0;  // 0: the one after the previous factor's
    ExpressionId value = kNone;
  };

  CcfModel model = CcfModel::kBetaFactor;
  std::vector<EventId> members{};  // references that need no definition of their own
  ExpressionId distribution = kNone;
  std::vector<Factor> factors{};
};

// A cut set that satisfies the hypothesis loses the source events and gains the target. Without a
// source it is the constraint "hypothesis implies target".
struct Substitution : Definition {
  Argument hypothesis{};
  std::vector<EventId> source{};
  EventId target = kNone;  // a basic event or a constant
};

}  // namespace ftbdd
