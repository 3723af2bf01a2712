#include "formats/source.hpp"

#include <algorithm>
#include <charconv>

#include "formats/sha256.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"

namespace ftbdd {

Source open_source(Model& model, std::string bytes, const std::string& name) {
  if (bytes.size() > kMaxFileBytes) {
    fail(FTBDD_ERROR_UNSUPPORTED, name, ": the input is larger than the limit of ",
         kMaxFileBytes >> 20U, " MB");
  }
  model.inputs.push_back({name, "", sha256(bytes)});
  return {static_cast<uint32_t>(model.inputs.size() - 1),
          decode_text(std::move(bytes), name, model.warnings)};
}

void expect_additions(Model& model, size_t events, size_t references) {
  constexpr size_t kMost = size_t{1} << 15U;  // a wrong guess must stay cheap
  if (model.inputs.size() > 1) return;
  model.events.reserve(std::min(events, kMost));
  model.expressions.reserve(std::min(events, kMost));
  model.references.reserve(std::min(references, kMost));
}

bool is_basic_event(const Model& model, EventId event, std::optional<double> value,
                    bool initiator) {
  const Event& found = model.events[event];
  if (found.kind != EventKind::kBasic || found.initiator != initiator) return false;
  if (found.probability == kNone) return !value;
  const Expression& probability = model.expressions[found.probability];
  return probability.op == Operator::kConstant && probability.value == value;
}

EventId share_basic_event(Model& model, Definition definition, std::optional<double> value,
                          bool initiator) {
  const EventId old = model.events.find(definition.name);
  if (old != kNone && is_basic_event(model, old, value, initiator)) return old;
  Event event{std::move(definition)};
  if (value) event.probability = model.add_number(*value, event.place);
  event.initiator = initiator;
  return model.add(std::move(event));
}

void adopt_truncation(Model& model, Place place, std::optional<double> cutoff,
                      std::optional<uint32_t> max_order) {
  const bool is_first =
      std::none_of(model.inputs.begin(), model.inputs.begin() + place.file, [](const Input& input) {
        return input.format == kSaphsolveFormat || input.format == kFtapFormat;
      });
  if (!is_first && (model.cutoff != cutoff || model.max_order != max_order)) {
    cutoff = std::min(cutoff, model.cutoff);
    max_order = max_order && model.max_order ? std::max(max_order, model.max_order) : std::nullopt;
    model.warn(place, "the files ask for different truncations; all get the finest: ",
               cutoff ? cat("the cutoff ", *cutoff) : "no cutoff", " and ",
               max_order ? cat("orders up to ", *max_order) : "no limit on the order");
  }
  model.cutoff = cutoff;
  model.max_order = max_order;
}

std::string list_briefly(std::span<const std::string> names) {
  constexpr size_t kMostShown = 5;
  if (names.size() <= kMostShown) return join(names, ", ");
  return cat(join(names.first(kMostShown), ", "), " and ", names.size() - kMostShown, " more");
}

std::string excerpt(std::string_view text) {
  constexpr size_t kLongest = 60;
  const size_t shown = utf8_prefix(text.substr(0, std::min(kLongest, text.find('\n'))));
  return cat('\'', text.substr(0, shown), shown < text.size() ? "...'" : "'");
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::optional<uint32_t> parse_count(std::string_view text) {
  uint32_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc() || end != text.data() + text.size()) return {};
  return count;
}

}  // namespace ftbdd
