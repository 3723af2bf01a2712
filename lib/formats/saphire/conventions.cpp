#include "formats/saphire/conventions.hpp"

#include "formats/words.hpp"

namespace ftbdd::saphire {

std::optional<bool> house_state(std::string_view name, std::string_view calculation_type) {
  if (name == "<TRUE>" || name == "<FALSE>") return name == "<TRUE>";
  if (calculation_type == "T" || calculation_type == "F") return calculation_type == "T";
  return {};
}

std::optional<uint32_t> least_inputs(std::string_view type, size_t inputs) {
  const uint32_t least = parse_count(take_until(type, '/')).value_or(0);
  if (least == 0 || least > inputs || parse_count(type) != inputs) return {};
  return least;
}

TopEvent top_event(Definition tree, EventId root, std::string_view process_flag,
                   const std::function<EventId()>& own_event) {
  TopEvent top{std::move(tree), {{root}}, {{root, true, true}}};
  if (process_flag == "I") top.success.classical = {root, true};
  if (process_flag == "W" || process_flag == "Y") top.success.classical = {own_event(), true};
  if (process_flag == "Y") top.failure.classical = {top.success.classical.event};
  return top;
}

void warn_of_process_flag(Model& model, Place place, std::string_view tree,
                          std::string_view process_flag) {
  if (process_flag.empty() || process_flag == "I" || process_flag == "W" || process_flag == "Y")
    return;
  model.warn(place, "fault tree '", tree, "' has the process flag ", excerpt(process_flag),
             ", whose meaning is not confirmed; the classical reading takes it as blank");
}

}  // namespace ftbdd::saphire
