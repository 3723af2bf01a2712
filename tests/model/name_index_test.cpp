#include "model/name_index.hpp"

#include <map>

#include "model/model.hpp"
#include "support/checks.hpp"

namespace ftbdd::test {
namespace {

TEST_CASE("a name index agrees with a map as it grows") {
  std::mt19937 random(1);
  NameIndex index;
  std::map<std::string, uint32_t> expected;
  for (uint32_t i = 0; i < 2000; ++i) {
    // Short names over two letters: many are prefixes of others, and one is empty.
    std::string name(random() % 11, 'a');
    for (char& letter : name) letter = random() % 2 == 0 ? 'a' : 'b';
    const uint32_t before = expected.try_emplace(name, kNone).first->second;
    CHECK(index.find(name) == before);
    CHECK(std::exchange(index[name], i) == before);
    expected[name] = i;
  }
  for (const auto& entry : expected) CHECK(index.find(entry.first) == entry.second);
}

TEST_CASE("a model finds events by name and path as a map of all their keys would") {
  std::mt19937 random(2);
  const std::vector<std::string> containers{"", "s", "t", "s.t"};
  const auto any_name = [&] { return cat('e', random() % 8); };
  for (int round = 0; round < 30; ++round) {
    Model model;
    std::map<std::string, EventId> keys;
    std::string container;
    for (int i = 0; i < 12; ++i) {
      if (random() % 3 == 0) container = containers[random() % 4];
      if (random() % 4 == 0) model.add_constant(true);
      const std::string name = any_name();
      const std::string path = container.empty() ? name : cat(container, '.', name);
      const bool is_private = random() % 12 == 0;
      const EventId expected =
          keys.try_emplace(is_private ? path : name, model.events.size()).first->second;
      keys[path] = expected;
      CHECK(model.add(Event{{name}}, {container, is_private}) == expected);
    }
    const auto known = [&](const std::string& key) {
      return keys.contains(key) ? keys[key] : kNone;
    };
    for (int i = 0; i < 8; ++i) {
      const std::string name = cat('e', i);
      for (const char* prefix : {"", "s.", "t.", "s.t."}) {
        CHECK(model.events.find(prefix + name) == known(prefix + name));
      }
      const EventId inner = known("s.t." + name);
      const EventId outer = known("s." + name);
      CHECK(model.events.find(name, "s.t") == (inner != kNone   ? inner
                                               : outer != kNone ? outer
                                                                : known(name)));
    }
  }
}

}  // namespace
}  // namespace ftbdd::test
