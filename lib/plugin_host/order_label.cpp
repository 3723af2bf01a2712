#include "plugin_host/order_label.hpp"

#include <charconv>

#include "support/json.hpp"

namespace ftbdd {
namespace {

bool take_suffix(std::string_view& text, std::string_view suffix) {
  if (!text.ends_with(suffix)) return false;
  text.remove_suffix(suffix.size());
  return true;
}

// A comma parts two options only outside brackets, and where a name and '=' follow it.
std::vector<std::string_view> options_in(std::string_view text) {
  std::vector<std::string_view> options;
  size_t start = 0;
  int depth = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    depth += text[at] == '[' || text[at] == '{' ? 1 : text[at] == ']' || text[at] == '}' ? -1 : 0;
    const size_t next = text.find_first_of("=,/\\", at + 1);
    if (text[at] != ',' || depth != 0 || next == text.npos || text[next] != '=') continue;
    options.push_back(trim(text.substr(start, at - start)));
    start = at + 1;
  }
  if (!trim(text.substr(start)).empty()) options.push_back(trim(text.substr(start)));
  return options;
}

std::string member_for(std::string_view option, const std::string& label) {
  const size_t equals = option.find('=');
  if (equals == option.npos) {
    fail(FTBDD_ERROR_SETTINGS, "ordering.plugin: in '", label, "', '", option,
         "' is not NAME=VALUE");
  }
  const std::string_view value = trim(option.substr(equals + 1));
  const bool is_json = value == "true" || value == "false" || parse_number(value).has_value() ||
                       value.starts_with('[') || value.starts_with('{');
  return cat(json_quoted(trim(option.substr(0, equals))), ": ",
             is_json ? std::string(value) : json_quoted(value));
}

}  // namespace

OrderLabel OrderLabel::read(const PluginSettings& settings) {
  OrderLabel label{settings};
  std::string_view text = settings.plugin;
  constexpr std::string_view kSeed = ", seed ";
  if (const size_t at = text.rfind(kSeed); at != text.npos) {
    uint64_t seed = 0;
    const char* const end = text.data() + text.size();
    const std::from_chars_result read = std::from_chars(&text[at] + kSeed.size(), end, seed);
    if (read.ec == std::errc() && read.ptr == end) {
      label.seed = seed;
      text = text.substr(0, at);
    }
  }
  label.shuffles = take_suffix(text, ", shuffled");
  const size_t open = text.find_first_of("(/\\");
  if (open != text.npos && text[open] == '(' && take_suffix(text, ")")) {
    std::vector<std::string> members;
    for (const std::string_view option : options_in(text.substr(open + 1)))
      members.push_back(member_for(option, settings.plugin));
    for (const Json& given : Json::parse(settings.options, "", FTBDD_ERROR_SETTINGS).members())
      members.push_back(cat(json_quoted(given.key()), ": ", given.dump()));
    label.plugin.options = cat('{', join(members, ", "), '}');
    text = text.substr(0, open);
  }
  label.plugin.plugin = text == "as given" ? "fixed" : text;
  label.eliminates = text == "elimination";
  if (label.eliminates) label.plugin = {Settings().ordering.plugin, settings.options};
  return label;
}

}  // namespace ftbdd
