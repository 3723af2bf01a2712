#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/model.hpp"
#include "support/budget.hpp"

// What the readers of all formats share.
namespace ftbdd {

// The values of Input::format.
inline constexpr std::string_view kMefFormat = "MEF";
inline constexpr std::string_view kSaphsolveFormat = "SAPHSOLVE";
inline constexpr std::string_view kFtapFormat = "FTAP";
inline constexpr std::string_view kDependentGroupsFormat = "dependent groups";
inline constexpr std::string_view kCutSetListFormat = "cut-set list";

// The decoded text of one of Model::inputs.
struct Source {
  uint32_t file;
  std::string text;
};

// Records the input and decodes it.
Source open_source(Model& model, std::string bytes, const std::string& name);

// Makes room for about as much as a first file will add. Growing step by step touches twice the
// memory, and page faults are most of the time that loading takes.
void expect_additions(Model& model, size_t events, size_t references);

// Refuses what is valid but not implemented, or past a stated limit.
template <class... Parts>
[[noreturn]] void refuse(const Model& model, Place place, const Parts&... parts) {
  fail(FTBDD_ERROR_UNSUPPORTED, model.at(place), parts...);
}

// Whether `event` is a basic event with this constant value, or with none if that is empty.
bool is_basic_event(const Model& model, EventId event, std::optional<double> value, bool initiator);
// Defines a basic event, unless the model has an equal one already.
EventId share_basic_event(Model& model, Definition definition, std::optional<double> value,
                          bool initiator);

// Takes over a vendor file's truncation. Where files disagree, the one that keeps more holds.
void adopt_truncation(Model& model, Place place, std::optional<double> cutoff,
                      std::optional<uint32_t> max_order);

// "a, b, c and 4 more".
std::string list_briefly(std::span<const std::string> names);
// The text in quotes, shortened if it is long.
std::string excerpt(std::string_view text);
std::string lower_case(std::string_view text);
// Removes the first line from `text`, and returns it without its line end.
std::string_view take_line(std::string_view& text);
// Only digits are allowed.
std::optional<uint32_t> parse_count(std::string_view text);

}  // namespace ftbdd
