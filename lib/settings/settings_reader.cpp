#include "settings/settings_reader.hpp"

#include <algorithm>
#include <cmath>

#include "support/encoding.hpp"
#include "support/files.hpp"

namespace ftbdd {
namespace {

using Key = SettingsKey;
using Kind = Json::Kind;

Json parse(std::string_view json, const std::string& source = "") {
  return Json::parse(json, source, FTBDD_ERROR_SETTINGS);
}

// The key that `name` is, or of which it names a member.
const Key* key_for(std::string_view name) {
  for (const Key& key : settings_keys()) {
    if (!name.starts_with(key.name)) continue;
    const std::string_view rest = name.substr(key.name.size());
    if (rest.empty() || (rest.size() > 1 && rest[0] == '.' && key.has_members())) return &key;
  }
  return nullptr;
}

const Key* key_with_choice(std::string_view word) {
  Settings any;
  for (const Key& key : settings_keys()) {
    const Key::Field field = key.field(any);
    const auto* choice = std::get_if<Key::Choice>(&field);
    if (choice != nullptr && std::ranges::count(choice->names, word) != 0) return &key;
  }
  return nullptr;
}

std::string unknown_key(std::string_view name) {
  if (name == "dependent_groups") {
    return "dependent groups are part of the model, not of the settings: give this file beside the "
           "model's others";
  }
  std::vector<std::string> known;
  for (const KeyHelp& row : settings_help({})) known.push_back(row.name);
  for (const Key& key : settings_keys()) {
    if (!key.group().empty()) known.emplace_back(key.group());
  }
  return cat("unknown setting '", name, "'.", suggestion(name, known));
}

// Paths are fixed when they are read, so that a later change of folder cannot matter.
std::string located(std::string_view path, const Json& origin) {
  return canonical_path(path_from(folder_of(origin.source()), std::string(path)));
}

// The types of options are the plugin's, so only what is plainly a relative path is taken for one.
std::string option_json(const Json& value) {
  if (value.kind() == Kind::kString) {
    const bool is_path = value.string().starts_with("./") || value.string().starts_with("../");
    return is_path ? json_quoted(located(value.string(), value)) : value.dump();
  }
  const bool is_object = value.kind() == Kind::kObject;
  if (!is_object && value.kind() != Kind::kArray) return value.dump();
  std::vector<std::string> parts;
  for (const Json& child : is_object ? value.members() : value.array()) {
    parts.push_back(cat(is_object ? cat(json_quoted(child.key()), ": ") : "", option_json(child)));
  }
  return cat(is_object ? '{' : '[', join(parts, ", "), is_object ? '}' : ']');
}

// Reads a value into a field, and refuses it in the words of the key.
struct Assign {
  const Key& key;
  const Json& value;

  [[noreturn]] void refuse(const std::string& hint = "") const {
    value.reject("the setting '", key.name, "' takes ", key.type_text(), ", not ", value.dump(),
                 hint.empty() ? "" : ".", hint);
  }
  const Json& expect(const Json& item, Kind kind) const {
    if (item.kind() != kind) refuse();
    return item;  // NOLINT(bugprone-return-const-ref-from-parameter): callers read it at once
  }

  void read(const Json& item, bool& field) const { field = expect(item, Kind::kBool).boolean(); }
  void read(const Json& item, std::string& field) const {
    field = expect(item, Kind::kString).string();
    if (field.find('\0') != std::string::npos) refuse();
  }
  template <class T>
  requires std::is_arithmetic_v<T>
  void read(const Json& item, T& field) const {
    const double number = expect(item, Kind::kNumber).number();
    if (!key.range.holds(number) || (std::is_integral_v<T> && number != std::floor(number)))
      refuse();
    field = static_cast<T>(number);
  }
  template <class T>
  void read(const Json& item, std::optional<T>& field) const {
    read(item, field.emplace());
  }
  template <class T>
  void read(const Json& item, std::vector<T>& field) const {
    field.clear();
    for (const Json& each : item.kind() == Kind::kArray ? item.array() : std::vector{item}) {
      read(each, field.emplace_back());
    }
  }

  template <class T>
  void operator()(T* field) const {
    read(value, *field);
  }
  void operator()(Key::Plugin field) const {
    std::string& plugin = field.settings->plugin;
    read(value, plugin);
    field.settings->places[""] = value.where();
    if (plugin == "none") plugin.clear();
    if (plugin.find_first_of("/\\") != std::string::npos || plugin.ends_with(".so") ||
        plugin.ends_with(".dll")) {
      plugin = located(plugin, value);
    }
  }
  void operator()(Key::Paths field) const {
    read(value, *field.paths);
    for (std::string& path : *field.paths) {
      if (path.empty()) refuse();
      path = located(path, value);
    }
  }
  void operator()(Key::Choice field) const {
    const std::string_view word = expect(value, Kind::kString).string();
    const auto found = std::ranges::find(field.names, word);
    if (found == field.names.end()) {
      if (const Key* other = key_with_choice(word)) {
        refuse(cat(" Did you mean ", other->name, '=', word, '?'));
      }
      refuse(suggestion(word, std::vector<std::string>(field.names.begin(), field.names.end())));
    }
    *field.index = static_cast<uint8_t>(found - field.names.begin());
  }
  // Keys with members are read one member at a time.
  void operator()(Key::Flags* /*field*/) const { refuse(); }
  void operator()(Key::Groups* /*field*/) const { refuse(); }
  void operator()(Key::Options /*field*/) const { refuse(); }

  template <class T>
  void member(std::map<std::string, T>& map, const std::string& name) const {
    if (value.kind() == Kind::kNull) {
      map.erase(name);
    } else {
      read(value, map[name]);
    }
  }
  void option(PluginSettings& plugin, const std::string& name) const {
    plugin.places[name] = value.where();
    std::string& json = plugin.options;
    std::map<std::string, std::string> options;
    for (const Json& old : parse(json).members()) options.emplace(old.key(), old.dump());
    options.erase(name);
    if (value.kind() != Kind::kNull) options.emplace(name, option_json(value));
    std::vector<std::string> parts;
    for (const auto& [each, text] : options) parts.push_back(cat(json_quoted(each), ": ", text));
    json = cat('{', join(parts, ", "), '}');
  }
};

struct Restore {
  const Key::Field& defaults;

  template <class T>
  void operator()(T* field) const {
    *field = *std::get<T*>(defaults);
  }
  void operator()(Key::Plugin field) const {
    field.settings->plugin = std::get<Key::Plugin>(defaults).settings->plugin;
    field.settings->places.erase("");
  }
  void operator()(Key::Options field) const { field.settings->options = "{}"; }
  void operator()(Key::Paths field) const { field.paths->clear(); }
  void operator()(Key::Choice field) const {
    *field.index = *std::get<Key::Choice>(defaults).index;
  }
};

template <class... Types>
bool holds_one_of(const Key::Field& field) {
  return (std::holds_alternative<Types>(field) || ...);
}

// A name that looks like a number or a flag is still a name.
Json word_as_json(std::string_view word, bool is_name) {
  const std::string_view text = trim(word);
  if (const auto number = is_name ? std::nullopt : parse_number(text)) return parse(cat(*number));
  if (!is_name || text == "null" || text.starts_with('[') || text.starts_with('"')) {
    try {
      return parse(text);
    } catch (const Error&) {  // a bare word after all
    }
  }
  return parse(json_quoted(word));
}

}  // namespace

void SettingsReader::load_file(const std::string& path) {
  std::vector<std::string> warnings;
  load(decode_text(read_file(path), path, warnings), path);
}

void SettingsReader::load_json(std::string_view json) { load(json, "settings"); }

void SettingsReader::load(std::string_view json, const std::string& source) {
  const Json document = parse(json, source);
  if (document.kind() != Kind::kObject) document.reject("settings must be a JSON object");
  apply_members("", document);
}

void SettingsReader::set(std::string_view key, std::string_view value) {
  bool is_name = false;
  if (const Key* found = key_for(key)) {
    const Key::Field field = found->field(settings_);
    is_name =
        holds_one_of<std::string*, std::vector<std::string>*, Key::Plugin, Key::Paths>(field) ||
        (holds_one_of<Key::Groups*>(field) && key != found->name);
  }
  apply(std::string(key), word_as_json(value, is_name));
}

void SettingsReader::append(std::string_view key, std::string_view name) {
  const Key* found = key_for(key);
  if (found == nullptr) fail(FTBDD_ERROR_SETTINGS, unknown_key(key));
  const Key::Field field = found->field(settings_);
  std::vector<std::string> list;
  if (holds_one_of<Key::Groups*>(field) && key != found->name) {
    list = (*std::get<Key::Groups*>(field))[std::string(key.substr(found->name.size() + 1))];
  } else if (holds_one_of<Key::Paths>(field)) {
    list = *std::get<Key::Paths>(field).paths;
  } else if (holds_one_of<std::vector<std::string>*>(field)) {
    list = *std::get<std::vector<std::string>*>(field);
  } else {
    fail(FTBDD_ERROR_SETTINGS, "the setting '", key, "' is not a list of names");
  }
  list.emplace_back(name);
  for (std::string& item : list) item = json_quoted(item);
  apply(std::string(key), parse(cat('[', join(list, ", "), ']')));
}

void SettingsReader::apply_members(const std::string& prefix, const Json& object) {
  // A change of plugin drops options, which must not include those given beside it.
  const auto chooses_plugin = [&](const Json& member) {
    const std::string name = cat(prefix, member.key());
    const Key* key = key_for(name);
    if (key != nullptr) return holds_one_of<Key::Plugin>(key->field(settings_));
    return member.kind() == Kind::kObject && member.find("plugin").has_value();
  };
  for (const bool first : {true, false}) {
    for (const Json& member : object.members()) {
      if (chooses_plugin(member) == first) apply(cat(prefix, member.key()), member);
    }
  }
}

void SettingsReader::apply(const std::string& name, const Json& value) {
  if (name == "$schema" && value.kind() == Kind::kString) return;
  if (name == "version") {
    if (value.dump() == "1") return;
    value.reject("these settings have version ", value.dump(), "; this release reads version 1");
  }
  if (const Key* key = key_for(name)) {
    if (name != key->name) return assign_member(*key, name.substr(key->name.size() + 1), value);
    return assign(*key, value);
  }
  const auto keys = settings_keys();
  const auto first = std::ranges::find(keys, name, &Key::group);
  if (name.empty() || first == keys.end()) value.reject(unknown_key(name));
  apply_group(first->group(), value);
}

void SettingsReader::apply_group(std::string_view group, const Json& value) {
  const SettingsSection* section = section_named(group);
  const bool is_switch = section != nullptr && value.kind() == Kind::kBool;
  const bool off = value.kind() == Kind::kNull || (is_switch && !value.boolean());
  if (!off && !is_switch && value.kind() != Kind::kObject) {
    const auto first = std::ranges::find(settings_keys(), group, &Key::group);
    value.reject("the setting '", group, "' takes ", section != nullptr ? "true, false or " : "",
                 "keys such as '", first->name, "', not ", value.dump());
  }
  for (const Key& key : settings_keys()) {
    if (off && key.group() == group) restore(key);
  }
  if (section != nullptr) {
    section->on(settings_) = !off;
    given_.erase(group);
    if (!off) given_.insert(group);
  }
  if (value.kind() == Kind::kObject) apply_members(cat(group, '.'), value);
}

void SettingsReader::assign(const Key& key, const Json& value) {
  const Key::Field field = key.field(settings_);
  const auto* plugin = std::get_if<Key::Plugin>(&field);
  const bool was_chosen = plugin != nullptr && given_.contains(key.name);
  const std::string earlier = was_chosen ? plugin->settings->plugin : "";
  if (value.kind() == Kind::kNull) {
    restore(key);
  } else if (value.kind() == Kind::kObject && key.has_members()) {
    for (const Json& member : value.members())
      assign_member(key, std::string(member.key()), member);
  } else {
    std::visit(Assign{key, value}, field);
    mark_given(key);
  }
  if (!earlier.empty() && plugin->settings->plugin != earlier) {
    restore(*key_for(cat(key.group(), ".options")));
  }
}

void SettingsReader::assign_member(const Key& key, const std::string& member, const Json& value) {
  const Key::Field field = key.field(settings_);
  const Assign reader{key, value};
  if (holds_one_of<Key::Flags*>(field)) {
    reader.member(*std::get<Key::Flags*>(field), member);
  } else if (holds_one_of<Key::Groups*>(field)) {
    reader.member(*std::get<Key::Groups*>(field), member);
  } else {
    reader.option(*std::get<Key::Options>(field).settings, member);
  }
  if (key.json(settings_) == "{}") return restore(key);
  mark_given(key);
}

void SettingsReader::restore(const Key& key) {
  Settings defaults;
  std::visit(Restore{key.field(defaults)}, key.field(settings_));
  given_.erase(key.name);
}

void SettingsReader::mark_given(const Key& key) {
  given_.insert(key.name);
  if (const SettingsSection* section = section_named(key.group())) section->on(settings_) = true;
}

const Settings& SettingsReader::checked() const {
  check_settings(settings_);
  for (const Key& key : settings_keys()) {
    if (given_.contains(key.name)) key.refuse_if_idle(settings_);
  }
  return settings_;
}

}  // namespace ftbdd
