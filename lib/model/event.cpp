#include "model/event.hpp"

#include <algorithm>
#include <array>

namespace ftbdd {
namespace {

constexpr auto kConnectiveNames = std::to_array<std::string_view>(
    {"and", "or", "not", "xor", "iff", "nand", "nor", "imply", "atleast", "cardinality"});
constexpr auto kCcfModelNames =
    std::to_array<std::string_view>({"beta-factor", "MGL", "alpha-factor", "phi-factor"});

template <class Enum>
std::optional<Enum> enumerator_named(std::span<const std::string_view> names,
                                     std::string_view name) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) return {};
  return static_cast<Enum>(found - names.begin());
}

}  // namespace

std::string_view name_of(Connective connective) {
  return kConnectiveNames[static_cast<size_t>(connective)];
}

std::optional<Connective> connective_named(std::string_view name) {
  return enumerator_named<Connective>(kConnectiveNames, name);
}

std::string_view name_of(EventKind kind) {
  return kind == EventKind::kBasic   ? "basic event"
         : kind == EventKind::kHouse ? "house event"
                                     : "gate";
}

std::string_view name_of(CcfModel model) { return kCcfModelNames[static_cast<size_t>(model)]; }

std::optional<CcfModel> ccf_model_named(std::string_view name) {
  return enumerator_named<CcfModel>(kCcfModelNames, name);
}

}  // namespace ftbdd
