#pragma once

#include "self_test/checks.hpp"
#include "settings/settings_reader.hpp"
#include "support/files.hpp"

// What a self-test found, in a form that a quality programme can file.
namespace ftbdd::self_test {

struct Outcome {
  Check check;
  double found = kUndefined;
  std::string problem{};  // empty if it passed
};

struct Record {
  struct File {
    std::string name;
    std::string sha256;
  };

  size_t failures() const;
  std::string verdict() const;

  std::string date;  // UTC, as in ISO 8601
  std::vector<std::pair<std::string, std::string>> platform;
  std::vector<File> files;  // the library, the plugins and the built-in models
  std::vector<Outcome> outcomes;
};

// Each check's settings go on top of `base`. Whatever goes wrong in a check is its outcome.
Record perform(const SettingsReader& base);

void write_text(const Record& record, const Sink& sink);
void write_json(const Record& record, const Sink& sink);

}  // namespace ftbdd::self_test
