#include "support/json.hpp"

#include "support/checks.hpp"
#include "support/json_writer.hpp"
#include "support/probability.hpp"

namespace ftbdd::test {
namespace {

Json parse(const std::string& text) { return Json::parse(text, "f", FTBDD_ERROR_SETTINGS); }

TEST_CASE("JSON values know their kind, key and line") {
  const Json root = parse("{\n  \"a\": 1.5\n  ,// why\n  \"b\": [true,\n \"\\u00e9\", null]\n}");
  CHECK(root.at("a").number() == 1.5);
  CHECK(root.at("a").line() == 2);
  CHECK(root.members()[1].key() == "b");
  const std::vector<Json> list = root.at("b").array();
  REQUIRE(list.size() == 3);
  CHECK(list[0].boolean());
  CHECK(list[1].string() == "\xC3\xA9");
  CHECK(list[1].line() == 5);
  CHECK(!root.find("c"));
  CHECK(root.dump() == "{\"a\": 1.5, \"b\": [true, \"\xC3\xA9\", null]}");
}

TEST_CASE("bad JSON is reported with its line and the caller's status") {
  const auto check = [](const auto& work, const std::string& part) {
    check_failure(work, part, FTBDD_ERROR_SETTINGS);
  };
  check([] { parse("{\n\"a\": }"); }, "f:2: malformed JSON");
  check([] { parse("{} 1"); }, "malformed JSON");
  check([] { parse("{\"a\": 1,\n\"a\": 2}"); }, "f:2: the key 'a' is given twice");
  check([] { parse(std::string(100'000, '[')); }, "deeper than the limit");
  check([] { parse("{\"a\": \"x\"}").at("a").number(); }, "'a' must be a number");
  check([] { parse("{}").at("a"); }, "'a' is missing");
  check([] { parse("2.5").integer(0, 9); }, "2.5 is not a whole number from 0 to 9");
  check([] { parse("{\"seeds\": 1}").allow_only({"seed"}); }, "Did you mean 'seed'?");
}

TEST_CASE("the JSON writer escapes text and spells what JSON has no number for") {
  std::string text;
  Output out([&](std::string_view piece) { text += piece; });
  JsonWriter json(out);
  json.object(JsonWriter::kLines, [&] {
    json.member("name", "a\"\n\xFF");
    json.member("values", std::vector{0.5, kInfinity, kUndefined});
    json.key("none").array(JsonWriter::kLines, [] {});
  });
  out.flush();
  CHECK(text == R"({
  "name": "a\"\u000a\ufffd",
  "values": [0.5, "inf", null],
  "none": []
}
)");
}

}  // namespace
}  // namespace ftbdd::test
