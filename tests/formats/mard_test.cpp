#include <cmath>

#include "formats/bundle.hpp"
#include "formats/reading.hpp"

namespace ftbdd::test {
namespace {

// The sample project in a folder, after a change to its files or to their list.
Model project(const std::string& bundle,
              const std::function<void(std::string&)>& change_list = {}) {
  const Folder folder;
  std::string list;
  for (const auto& [extension, text] : unbundled(bundle)) {
    folder.write("in/Subs/P." + extension, text);
    list += "Subs\\P." + extension + "\r\n";
  }
  folder.write("P.GTD", "");
  list += "Subs\\P.FTC\r\n";
  if (change_list) change_list(list);
  Model model;
  load_file(model, folder.write("in/P.MARD", list), {}, Budget());
  resolve(model, Budget());
  return model;
}

TEST_CASE("a MAR-D project has its logic, laws, labels, end states and flag sets") {
  const Model model = project(sample("mard/project.txt"));
  CHECK(gate_text(model, "FEED") == "or(VALVE, PUMPS)");
  CHECK(event_named(model, "PUMP-A").label == "The first pump fails to run");
  CHECK(expression_text(model, event_named(model, "PUMP-A").probability) ==
        "exponential(0.001, 24)");
  CHECK(expression_text(model, event_named(model, "VALVE").probability) == "0.03");
  CHECK(model.consequences[model.consequences.find("DAMAGE")].members ==
        std::vector<std::string>{"TRANS:2"});
  CHECK(model.cutoffs.cutoff == 1e-12);
  const std::string plain =
      replaced(sample("mard/project.txt"), "3, , , 0, 0, 1.000E-003", "1, , , 0, 0.5, 0");
  const double feed = 1 - 0.97 * 0.95;
  check_close(brute_force(project(plain)),
              {{"TRANS:1", 2 * (1 - feed)}, {"TRANS:2", 2 * feed}, {"TRANS:3", 2 * 0.1}});
}

TEST_CASE("what a MAR-D project holds and cannot be read is refused by name") {
  const auto check = [](const char* from, const char* to, const char* part,
                        ftbdd_status status = FTBDD_ERROR_UNSUPPORTED) {
    check_failure([&] { project(replaced(sample("mard/project.txt"), from, to)); }, part, status);
  };
  check("| No rules", "if PUMP-A then DeleteRoot; endif", "P.FTY:2: SAPHIRE's recovery rules");
  check("VALVE, C", "VALVE, 7", "P.BEI:7: event 'VALVE' has the calculation type '7'");
  check("FEED OR", "FEED TBL", "P.FTL:2: gate 'FEED': the type 'TBL'");
  check("PUMP-A, T,", "PUMP-A, 1,", "P.CSI:3: the flag set 'FIRE'");
  check("2/2", "2/3", "does not fit its 2 inputs", FTBDD_ERROR_INPUT);
  check("1.000E-003", "fast", "P.BEI:5: 'fast' in the column 'Lambda'", FTBDD_ERROR_INPUT);
}

TEST_CASE("a MAR-D file that is cut off anywhere gives an error, or the same numbers") {
  const std::string whole =
      replaced(sample("mard/project.txt"), "3, , , 0, 0, 1.000E-003", "1, , , 0, 0.5, 0");
  const Values expected = brute_force(project(whole));
  size_t refused = 0;
  for (const auto& file : unbundled(whole)) {
    const std::string& text = file.second;
    for (size_t length = 0; length < text.size(); length += 7) {
      CAPTURE(text.substr(0, length));
      try {
        check_close(brute_force(project(replaced(whole, text, text.substr(0, length) + '\n'))),
                    expected);
      } catch (const Error& error) {
        CHECK(std::string(error.what()).find("Subs/P.") != std::string::npos);
        ++refused;
      }
    }
  }
  CHECK(refused > 100);
}

TEST_CASE("a fault tree that the FTL file has lost is not taken for its own event") {
  std::string whole = replaced(sample("mard/project.txt"), "VALVE, C", "FEED, C");
  whole = replaced(whole, "PLANT, FEED =\nFEED OR VALVE PUMPS\nPUMPS TRAN\n^EOS\n", "");
  check_failure([&] { project(whole); }, "fault tree 'FEED' is not in the FTL file");
}

TEST_CASE("a MAR-D list names no file that is missing, or outside its folder") {
  const auto check = [](const char* line, const char* part, ftbdd_status status) {
    check_failure(
        [&] {
          project(sample("mard/project.txt"),
                  [&](std::string& list) { list.insert(0, cat(line, '\n')); });
        },
        part, status);
  };
  check("Subs\\P.GTD", "P.MARD:1: the project's file 'Subs/P.GTD' is missing", FTBDD_ERROR_IO);
  check("..\\P.GTD", "P.MARD:1: cannot read '../P.GTD': it is outside", FTBDD_ERROR_UNSUPPORTED);
  check("C:\\P.GTD", "outside the project's folder", FTBDD_ERROR_UNSUPPORTED);
  check("Subs\\P.BEI", "a second BEI file", FTBDD_ERROR_INPUT);
}

}  // namespace
}  // namespace ftbdd::test
