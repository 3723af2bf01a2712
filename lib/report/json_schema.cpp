#include "report/json_schema.hpp"

#include "report/summary.hpp"
#include "settings/settings_table.hpp"
#include "support/json_writer.hpp"

namespace ftbdd {
namespace {

// A name that ends in '?' is optional.
using Members = std::vector<std::pair<std::string_view, std::string>>;

std::string object(const Members& members) {
  std::vector<std::string> properties;
  std::vector<std::string> required;
  for (const auto& [name, schema] : members) {
    const bool optional = name.ends_with('?');
    const std::string key = json_quoted(name.substr(0, name.size() - (optional ? 1 : 0)));
    properties.push_back(cat(key, ": ", schema));
    if (!optional) required.push_back(key);
  }
  return cat(R"({"type": "object", "additionalProperties": false, "required": [)",
             join(required, ", "), R"(], "properties": {)", join(properties, ", "), "}}");
}

std::string list(std::string_view item) { return cat(R"({"type": "array", "items": )", item, '}'); }
std::string or_null(std::string_view schema) {
  return cat(R"({"anyOf": [{"type": "null"}, )", schema, "]}");
}
std::string defined(std::string_view name) {
  return cat(R"({"$ref": "#/definitions/)", name, "\"}");
}

constexpr const char* kText = R"({"type": "string"})";
constexpr const char* kFlag = R"({"type": "boolean"})";
constexpr const char* kWhole = R"({"type": "integer", "minimum": 0})";
constexpr const char* kCount = R"({"type": "string", "pattern": "^[0-9]+$"})";
constexpr const char* kNumber = R"({"$ref": "#/definitions/number"})";
constexpr const char* kLimit = R"({"enum": ["memory", "time", "work", "cancelled"]})";

std::string named_values() { return list(object({{"name", kText}, {"value", kNumber}})); }

std::string interval() { return object({{"lower", kNumber}, {"upper", kNumber}}); }

std::string cut_sets() {
  return object(
      {{"count", kCount},
       {"by_order", list(kCount)},
       {"value?", kNumber},
       {"engine", kText},
       {"cutoff?", kNumber},
       {"max_order?", kWhole},
       {"items", list(object({{"events", list(kText)}, {"value", kNumber}, {"origin?", kText}}))}});
}

std::string importance(std::string_view subject) {
  Members members{{subject, kText}};
  for (const char* measure : {"probability", "given_failed", "given_working", "mif", "cif", "dif",
                              "raw", "rrw", "fv?", "dim", "dim_proportional"}) {
    members.emplace_back(measure, kNumber);
  }
  Members bounds;
  for (const BoundedMeasure& measure : kBoundedMeasures)
    bounds.emplace_back(measure.key, interval());
  members.emplace_back("bounds?", object(bounds));
  return list(object(members));
}

std::string time_analysis() {
  Members reliability{{"mean_failure_rate", kNumber}, {"pfh", kNumber}, {"pfh_sil", kWhole}};
  for (const auto& curve : report::kReliabilityCurves)
    reliability.emplace_back(curve.key, list(kNumber));
  return object({{"mean_unavailability", kNumber},
                 {"pfd_sil", kWhole},
                 {"relative_error?", kNumber},
                 {"times", list(kNumber)},
                 {"unavailability", list(kNumber)},
                 {"reliability?", or_null(object(reliability))}});
}

std::string uncertainty() {
  return object(
      {{"trials", kWhole},
       {"mean", kNumber},
       {"deviation", kNumber},
       {"standard_error", kNumber},
       {"clamped", kWhole},
       {"relative_error?", kNumber},
       {"quantiles", list(object({{"level", kNumber}, {"value", kNumber}}))},
       {"logarithmic", kFlag},
       {"histogram", list(object({{"lower", kNumber}, {"upper", kNumber}, {"count", kWhole}}))}});
}

std::string result() {
  return object({
      {"name", kText},
      {"label?", kText},
      {"scope", R"({"enum": ["event", "sequence", "consequence", "initiator", "model"]})"},
      {"initiator?", kText},
      {"sequence?", kText},
      {"value", kNumber},
      {"kind", R"({"enum": ["probability", "frequency"]})"},
      {"exact", kFlag},
      {"problem?", kText},
      {"limit?", kLimit},
      {"bounds?", interval()},
      {"classical?", or_null(object({{"value", kNumber}, {"ratio", kNumber}}))},
      {"phases?", named_values()},
      {"cut_sets?", or_null(cut_sets())},
      {"importance?", or_null(importance("event"))},
      {"group_importance?", or_null(importance("group"))},
      {"gates?", or_null(named_values())},
      {"convergence?", or_null(list(object({{"cutoff", kNumber},
                                            {"count", kNumber},
                                            {"value", kNumber},
                                            {"change", kNumber},
                                            {"lost", kNumber}})))},
      {"crossings?", or_null(list(object({{"event", kText},
                                          {"raw", kNumber},
                                          {"cif", kNumber},
                                          {"classical_raw", kNumber},
                                          {"classical_cif", kNumber}})))},
      {"pairs?", list(object({{"first", kText},
                              {"second?", kText},
                              {"value", kNumber},
                              {"ratio", kNumber},
                              {"first_ratio", kNumber},
                              {"second_ratio?", kNumber},
                              {"exact", kFlag}}))},
      {"time?", or_null(time_analysis())},
      {"uncertainty?", or_null(uncertainty())},
      {"mcs_bdd?", object({{"bdd_cut_sets", kWhole},
                           {"tail_cut_sets", kWhole},
                           {"exact_nodes", kWhole},
                           {"approximate_nodes", kWhole},
                           {"modules", kWhole}})},
      {"diagram?", object({{"nodes", kWhole},
                           {"variables", kWhole},
                           {"modules", kWhole},
                           {"attempts", kWhole},
                           {"order", kText}})},
  });
}

void write_value(JsonWriter& json, const Json& value) {
  constexpr size_t kLongestLine = 60;
  const std::string whole = value.dump();
  if (value.kind() < Json::Kind::kArray || whole.size() <= kLongestLine) return json.raw(whole);
  if (value.kind() == Json::Kind::kArray) {
    return json.array(JsonWriter::kLines, [&] {
      for (const Json& item : value.array()) write_value(json, item);
    });
  }
  json.object(JsonWriter::kLines, [&] {
    for (const Json& member : value.members()) write_value(json.key(member.key()), member);
  });
}

}  // namespace

std::string results_schema() {
  const std::string document = object({
      {"schema", R"({"const": 1})"},
      {"version", kText},
      {"model", kText},
      {"inputs", list(object({{"name", kText}, {"format", kText}, {"sha256", kText}}))},
      {"settings", settings_schema()},
      {"changes", named_values()},
      {"warnings", list(kText)},
      {"stopped", or_null(object({{"limit", kLimit}, {"reason", kText}}))},
      {"results", list(defined("result"))},
      {"totals", list(defined("result"))},
      {"rules?",
       list(object(
           {{"name", kText}, {"matched", kNumber}, {"before", kNumber}, {"after", kNumber}}))},
  });
  return cat(R"({"$schema": "http://json-schema.org/draft-07/schema#", "title": "ftbdd results", )",
             document.substr(1, document.size() - 2), R"(, "definitions": {"number": )",
             R"({"anyOf": [{"type": ["number", "null"]}, {"enum": ["inf", "-inf"]}]}, "result": )",
             result(), "}}");
}

void write_indented(std::string_view json, const Sink& sink) {
  Output out(sink);
  JsonWriter writer(out);
  write_value(writer, Json::parse(json, "", FTBDD_ERROR_INTERNAL));
  out.flush();
}

}  // namespace ftbdd
