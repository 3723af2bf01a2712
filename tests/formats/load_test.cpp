#include "formats/csv/scenarios.hpp"
#include "formats/mef/writer.hpp"
#include "formats/mef/xml_census.hpp"
#include "formats/sha256.hpp"
#include "reading.hpp"

namespace ftbdd::test {
namespace {

TEST_CASE("SHA-256 gives the examples of FIPS 180") {
  const auto digest = [](std::string_view bytes) { return sha256(bytes, Budget()); };
  CHECK(digest("abc") == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  CHECK(digest("abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq") ==
        "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1");
  CHECK(digest(std::string(1'000'000, 'a')) ==
        "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0");
}

TEST_CASE("a file that is no model says so") {
  check_refused("<?xml encoding='x\xFF'?>", "the encoding 'x?'", FTBDD_ERROR_UNSUPPORTED);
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

// `item` for each number below `count`, which takes the place of its '@'.
std::string numbered(const std::string& item, int count) {
  const size_t mark = item.find('@');
  std::string text;
  for (int i = 0; i < count; ++i) text += cat(item.substr(0, mark), i, item.substr(mark + 1));
  return text;
}

TEST_CASE("every format obeys the memory limit and the time limit") {
  constexpr int kCount = 3000;
  const std::vector<std::string> files{
      mef(numbered("<define-basic-event name='e@'/>", kCount)),
      cat(numbered("G@ + A B\n", kCount), "ENDTREE\n"), numbered("event,e@,0.5\n", kCount),
      cat(R"({"dependent_groups": [)",
          numbered(R"({"name": "g@", "members": ["a"], "by_count": [1, 0]},)", kCount / 3),
          R"({"name": "g", "members": ["a"], "by_count": [1, 0]}]})")};
  for (const std::string& file : files) {
    CAPTURE(file.substr(0, 20));
    const auto load = [&](const Budget& budget) {
      Model model;
      load_buffer(model, file, "f", {}, budget);
    };
    // The text fits, and what is made of it does not.
    check_failure([&] { load(Budget(2 * file.size())); }, "limits.memory_mb", FTBDD_LIMIT_MEMORY);
    CHECK_NOTHROW(load(Budget(size_t{4} << 20U)));
    Budget hurried;
    hurried.start(1e-12, 1, nullptr);
    check_failure([&] { load(hurried); }, "limits.seconds", FTBDD_LIMIT_TIME);
  }
}

TEST_CASE("a file that cannot fit is not read, nor recoded") {
  const Folder folder;
  const std::string path = folder.write("f", std::string(1000, '\xE0'));
  check_failure([&] { read_file(path, Budget(999)); }, "limits.memory_mb", FTBDD_LIMIT_MEMORY);
  CHECK(read_file(path, Budget(1001)).size() == 1000);
  Model model;
  check_failure([&] { load_file(model, path, {}, Budget(2500)); }, "limits.memory_mb",
                FTBDD_LIMIT_MEMORY);
}

TEST_CASE("the census of an XML text is right wherever its strides end") {
  for (size_t padding = 0; padding < 140; ++padding) {
    const XmlCensus census(std::string(padding, ' ') +
                           "<define-gate name='g'>\n<label>text</label><x/></define-gate>");
    CHECK(std::vector{census.elements, census.end_tags, census.definitions, census.texts,
                      census.attributes, census.lines} == std::vector<size_t>{3, 2, 1, 1, 1, 2});
  }
}

TEST_CASE("a misspelt element gets a hint") {
  const auto gate = [](const std::string& tag) {
    return mef(cat("<define-gate name='g'><", tag, "><event name='a'/></", tag, "></define-gate>"));
  };
  check_refused(gate("AND"), "<AND> in <define-gate> 'g'. Case matters: write <and>");
  check_refused(gate("at-least"), "'g'. Did you mean 'atleast'?");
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

TEST_CASE("threads: a file that is hashed beside its reading has the digest of its bytes") {
  const std::string padding = "<!--" + std::string(100'000, 'x') + "-->\r\n";
  const std::string bytes = "<opsa-mef>" + padding + "</opsa-mef>";
  Budget budget;
  budget.start(0, 2, nullptr);
  Model model;
  load_buffer(model, bytes, "good", {}, budget);
  check_failure([&] { load_buffer(model, "<opsa-mef>" + padding, "cut", {}, budget); }, "cut:");
  REQUIRE(model.inputs.size() == 1);
  CHECK(model.inputs[0].sha256 == sha256(bytes, Budget()));
}

TEST_CASE("every format reads the same however the file was saved") {
  const Folder folder;
  const auto load = [&](const std::string& bytes) {
    Model model;
    load_file(model, folder.write("mod\xC3\xA8le 1.txt", bytes), {}, Budget());
    for (const DependentGroup& group : model.dependent_groups) {
      for (const EventId member : group.members) {
        model.add(Event{{std::string(model.reference(member).name)}});
      }
    }
    resolve(model, Budget());
    CHECK(model.inputs.at(0).sha256 == sha256(bytes, Budget()));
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

TEST_CASE("a file that fails at its end leaves nothing behind, and replaces nothing") {
  const auto load = [](Model& model, const std::string& text) {
    load_buffer(model, text, "f", {}, Budget());
  };
  const auto content = [](Model model) {
    resolve(model, Budget());
    return cat(content_of(model), model.warnings.size(), ' ', model.inputs.size(), ' ',
               model.events.size(), ' ', model.cutoffs.cutoff.value_or(0));
  };
  const auto spoilt_mef = [](const char* name) {
    std::string spoilt = sample(name);
    spoilt.insert(spoilt.rfind("</"), "<bogus/>");
    return std::pair(sample(name), spoilt);
  };
  const std::string saphsolve = sample("saphsolve/plant.JSInp");
  const std::string list = sample("cut_set_list/list.csv");
  for (const auto& [good, bad] :
       {spoilt_mef("mef/fault_tree.xml"), spoilt_mef("mef/event_tree.xml"),
        spoilt_mef("mef/stochastic.xml"), std::pair(list, list + "\nbogus,row\n"),
        std::pair(saphsolve, replaced(replaced(saphsolve, "1.0E-1,", "0.6,"), "1.0E-12", "-1"))}) {
    const std::string start = good.substr(0, 60);
    CAPTURE(start);
    Model clean;
    load(clean, good);
    Model model;
    CHECK_THROWS_AS(load(model, bad), Error);
    load(model, good);
    CHECK(content(model) == content(clean));
    CHECK_THROWS_AS(load(model, bad), Error);
    CHECK(content(model) == content(clean));
  }
}

}  // namespace
}  // namespace ftbdd::test
