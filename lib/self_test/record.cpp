#include "self_test/record.hpp"

#include "support/json_writer.hpp"

namespace ftbdd::self_test {

size_t Record::failures() const {
  return std::ranges::count_if(outcomes, [](const Outcome& each) { return !each.problem.empty(); });
}

std::string Record::verdict() const {
  if (failures() == 0) return cat("the self-test passed all ", outcomes.size(), " checks");
  return cat("the self-test FAILED ", failures(), " of ", outcomes.size(), " checks");
}

void write_text(const Record& record, const Sink& sink) {
  Output out(sink);
  out.write("Self-test of ftbdd " FTBDD_VERSION_TEXT ", at ", record.date, "\n\nPlatform\n");
  for (const auto& [name, value] : record.platform) out.write("  ", name, ": ", value, '\n');
  out.write("\nSHA-256 digests\n");
  for (const Record::File& file : record.files) out.write("  ", file.sha256, "  ", file.name, '\n');
  out.write("\nChecks\n");
  for (const auto& [check, found, problem] : record.outcomes) {
    out.write(problem.empty() ? "  ok      " : "  FAILED  ", check.model, ": ", check.quantity,
              "\n          settings  ", check.settings, "\n          expected  ", check.expected,
              ", from ", check.reference, "\n          found     ", found,
              ", with a relative tolerance of ", check.tolerance, '\n');
    if (!problem.empty()) out.write("          problem   ", problem, '\n');
  }
  out.write("\nResult: ", record.verdict(), ".\n");
  out.flush();
}

void write_json(const Record& record, const Sink& sink) {
  Output out(sink);
  JsonWriter json(out);
  json.object(JsonWriter::kLines, [&] {
    json.member("schema", 1);
    json.member("version", FTBDD_VERSION_TEXT);
    json.member("date", record.date);
    json.member("passed", record.failures() == 0);
    json.key("platform").object(JsonWriter::kLines, [&] {
      for (const auto& each : record.platform) json.member(each.first, each.second);
    });
    json.objects("files", JsonWriter::kOneLine, record.files, [&](const Record::File& file) {
      json.member("name", file.name);
      json.member("sha256", file.sha256);
    });
    json.objects("checks", JsonWriter::kOneLine, record.outcomes, [&](const Outcome& outcome) {
      json.member("model", outcome.check.model);
      json.key("settings").raw(outcome.check.settings);
      json.member("quantity", outcome.check.quantity);
      json.member("reference", outcome.check.reference);
      json.member("expected", outcome.check.expected);
      json.member("found", outcome.found);
      json.member("tolerance", outcome.check.tolerance);
      json.member("passed", outcome.problem.empty());
      if (!outcome.problem.empty()) json.member("problem", outcome.problem);
    });
  });
  out.flush();
}

}  // namespace ftbdd::self_test
