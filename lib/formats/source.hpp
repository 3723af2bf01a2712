#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/words.hpp"
#include "model/meter.hpp"

// What the readers of all formats share.
namespace ftbdd {

// The decoded text of one of Model::inputs.
struct Source {
  uint32_t file;
  std::string text;
};

// Records the input and decodes it. The text stays on the meter. The SHA-256 of the bytes is found
// here, unless the caller sees to it.
Source open_source(Model& model, std::string bytes, const std::string& name,
                   std::string_view encoding, Meter& meter, std::optional<std::string> digest = {});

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

}  // namespace ftbdd
