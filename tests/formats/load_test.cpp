#include "formats/mef_writer.hpp"
#include "formats/scenarios.hpp"
#include "formats/sha256.hpp"
#include "reading.hpp"

namespace ftbdd::test {
namespace {

TEST_CASE("SHA-256 gives the examples of FIPS 180, with and without the processor's help") {
  for (const auto digest : {sha256, portable_sha256}) {
    CHECK(digest("abc") == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    CHECK(digest("abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq") ==
          "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1");
    CHECK(digest(std::string(1'000'000, 'a')) ==
          "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0");
  }
  for (std::string bytes; bytes.size() < 300; bytes += static_cast<char>(37 * bytes.size())) {
    CHECK(sha256(bytes) == portable_sha256(bytes));
  }
}

TEST_CASE("a file that is no model says so") {
  check_refused(" \n", "f: the file is empty");
  check_refused("Dear reader,\nhello",
                "f: the format is not recognised; the file begins with 'Dear");
  check_refused("{\"seed\": 1}", "f:1: this JSON is not a model");
  check_refused("[1]", "f:1: this JSON is not a model");
}

TEST_CASE("loading stops when it is cancelled") {
  Budget budget;
  const auto control = std::make_shared<Control>();
  control->cancelled = true;
  budget.start(0, 1, control);
  Model model;
  check_failure([&] { load_buffer(model, mef(""), "f", {}, budget); }, "cancelled",
                FTBDD_CANCELLED);
}

// Each of the samples has an "à" and the number 1.0E-1.
std::vector<std::string> saved_variants(const std::string& text, bool allows_fortran) {
  std::string narrow = text;
  while (narrow.find("\xC3\xA0") != std::string::npos)
    narrow = replaced(narrow, "\xC3\xA0", "\xE0");
  std::string little = "\xFF\xFE";
  std::string big = "\xFE\xFF";
  for (const char c : narrow) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  std::string windows;
  std::string airy;
  for (const char c : text) {
    windows += c == '\n' ? "\r\n" : cat(c);
    airy += c == '\n' ? " \n\n" : cat(c);
  }
  std::vector variants{"\xEF\xBB\xBF" + text,          narrow, little, big, windows, airy,
                       text.substr(0, text.size() - 1)};
  if (allows_fortran) variants.push_back(replaced(text, "1.0E-1", "1.0D-1"));
  return variants;
}

// All that a file defines.
std::string content_of(const Model& model) {
  std::string text;
  const auto notes = write_mef(model, [&](std::string_view piece) { text += piece; });
  text += join(notes, "\n");
  for (const DependentGroup& group : model.dependent_groups) {
    for (const double probability : group.law.probabilities) text += cat(' ', probability);
  }
  return text;
}

TEST_CASE("every format reads the same however the file was saved") {
  const Folder folder;
  const auto load = [&](const std::string& bytes) {
    Model model;
    load_file(model, folder.write("mod\xC3\xA8le 1.txt", bytes), {}, Budget());
    for (const DependentGroup& group : model.dependent_groups) {
      for (const EventId member : group.members) model.add(Event{{model.reference(member).name}});
    }
    resolve(model, Budget());
    CHECK(model.inputs.at(0).sha256 == portable_sha256(bytes));
    return model;
  };
  const std::map<std::string, std::string> formats{
      {"mef/fault_tree.xml", "MEF"},
      {"saphsolve/plant.JSInp", "SAPHSOLVE"},
      {"ftap/plant.ftp", "FTAP"},
      {"dependent_groups/laws.json", "dependent groups"},
      {"cut_set_list/list.csv", "cut-set list"}};
  for (const auto& entry : formats) {
    CAPTURE(entry.first);
    const std::string text = sample(entry.first);
    const std::string expected = content_of(load(text));
    CHECK(expected.find("Pompe \xC3\xA0 eau") != std::string::npos);
    for (const std::string& variant : saved_variants(text, text[0] != '{')) {
      const Model model = load(variant);
      CHECK(model.inputs[0].format == entry.second);
      CHECK(content_of(model) == expected);
    }
  }
  std::vector<std::string> warnings;
  for (const std::string& variant : saved_variants(sample("scenarios/batch.csv"), true)) {
    CHECK(parse_scenarios(variant, "f", warnings).at(1).probabilities.at(1) ==
          std::pair<std::string, double>("Pompe \xC3\xA0 eau", 0.1));
  }
}

}  // namespace
}  // namespace ftbdd::test
