#include "commands.hpp"

#include <algorithm>
#include <array>

#include "program.hpp"

namespace cli {
namespace {

const char* path_of(const Request& request) { return request.output.c_str(); }
ftbdd_write_fn writer_of(const Request& request) {
  return request.output.empty() ? write_output : nullptr;
}

Settings read_settings(const Request& request) {
  Settings all(ftbdd_settings_create);
  for (const std::string& path : request.configs) all.call(ftbdd_settings_load_file, path.c_str());
  for (const auto& [key, value] : request.settings)
    all.call(ftbdd_settings_set, key.c_str(), value.c_str());
  if (!request.targets.empty()) all.call(ftbdd_settings_set, "targets", "[]");
  for (const std::string& name : request.targets)
    all.call(ftbdd_settings_append, "targets", name.c_str());
  all.call(ftbdd_settings_check);
  return all;
}

bool seeks_exact_values(const Settings& settings) {
  const char* tolerance = "";
  settings.call(ftbdd_settings_get, "tolerance", &tolerance);
  return std::string_view(tolerance) == "0";
}

Model load_model(const Request& request, ftbdd_control* control, const Settings& chosen) {
  Model model(ftbdd_model_create);
  model.call(ftbdd_model_set_limits, chosen.get());
  model.call(ftbdd_model_set_control, control);
  for (const std::string& path : request.files) {
    model.call(ftbdd_model_load_file, path.c_str(),
               request.includes_anywhere ? FTBDD_LOAD_INCLUDES_ANYWHERE : 0);
  }
  return model;
}

// Empties the model, which saves copying it.
Analysis configured(const Model& model, const Settings& chosen) {
  Analysis analysis;
  model.call(ftbdd_analysis_take_model, analysis.receive());
  analysis.call(ftbdd_analysis_configure, chosen.get());
  return analysis;
}

void tell_notes(const Listing& notes) {
  for (int32_t row = 0; row < notes.rows(FTBDD_NOTE_TEXT); ++row)
    tell("warning", notes.text(FTBDD_NOTE_TEXT, row));
}

void tell_warnings(const Results& results) {
  int32_t rows = 0;
  results.call(ftbdd_results_rows, 0, FTBDD_WARNING_TEXT, &rows);
  for (int32_t row = 0; row < rows; ++row) {
    const char* text = nullptr;
    results.call(ftbdd_results_text, 0, FTBDD_WARNING_TEXT, row, &text);
    tell("warning", text);
  }
}

// Fills lines of 80 columns, the first of which starts with `head` and the others with blanks.
void print_wrapped(std::string head, std::string_view text) {
  constexpr size_t kColumns = 80;
  const size_t indent = head.size();
  std::string line = std::move(head);
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(text.size(), word.size() + 1));
    if (line.size() > indent && line.size() + 1 + word.size() > kColumns) {
      print(std::exchange(line, std::string(indent, ' ')) + '\n');
    }
    line.append(line.size() > indent ? " " : "").append(word);
  }
  print(line + '\n');
}

void print_option(const Listing& list, int32_t option) {
  std::string values;
  for (int32_t row = 0; row < list.rows(FTBDD_CHOICE_NAME); ++row) {
    if (list.integer(FTBDD_CHOICE_OPTION, row) != option) continue;
    values += (values.empty() ? "one of " : ", ") + list.text(FTBDD_CHOICE_NAME, row);
  }
  if (values.empty()) values = list.text(FTBDD_OPTION_TYPE, option);
  print_wrapped("    " + list.text(FTBDD_OPTION_NAME, option) + ": ",
                values + "; default " + list.text(FTBDD_OPTION_DEFAULT, option));
  print_wrapped("        ", list.text(FTBDD_OPTION_HELP, option));
}

std::string brief(const std::vector<std::string>& names) {
  constexpr size_t kMostNames = 20;  // a few lines
  std::string text;
  for (size_t at = 0; at < std::min(names.size(), kMostNames); ++at)
    text += (at == 0 ? "" : ", ") + names[at];
  if (names.size() > kMostNames)
    text += " and " + std::to_string(names.size() - kMostNames) + " more";
  return text;
}

std::string only_top_gate(const Model& model) {
  Listing summary;
  model.call(ftbdd_model_check, summary.receive());
  if (summary.rows(FTBDD_TOP_GATE_NAME) == 1) return summary.text(FTBDD_TOP_GATE_NAME);
  throw Failure(FTBDD_ERROR_INPUT,
                "the model has no single top gate: choose what to draw with --target");
}

// `run` takes the analysis, and where its results go.
template <class Run>
void run_and_report(const Request& request, const Run& run) {
  Supervisor supervisor;
  const Settings chosen = read_settings(request);  // first, as a model may take long to load
  if (seeks_exact_values(chosen)) supervisor.offer_tolerance();
  if (request.team != nullptr) request.team->start();
  const Analysis analysis = configured(load_model(request, supervisor.control(), chosen), chosen);
  if (request.team != nullptr) request.team->enlist(analysis.get());
  Results results;
  const ftbdd_status status = run(analysis, results.receive());
  if (request.team != nullptr) request.team->dismiss();
  if (results.get() == nullptr) analysis.check(status);
  tell_warnings(results);
  if (status != FTBDD_CANCELLED) results.call(ftbdd_results_set_control, supervisor.control());
  const ftbdd_status written = ftbdd_results_write(results.get(), request.format, request.table,
                                                   path_of(request), writer_of(request), nullptr);
  // The limit is the reason why a table is missing.
  if (status == FTBDD_OK || written != FTBDD_ERROR_NOT_FOUND) results.check(written);
  analysis.check(status);
}

}  // namespace

Analysis analysis_for(const Request& request) {
  const Settings chosen = read_settings(request);
  return configured(load_model(request, nullptr, chosen), chosen);
}

void analyze(const Request& request) {
  run_and_report(request, [](const Analysis& analysis, ftbdd_results** results) {
    return ftbdd_analysis_run(analysis.get(), results);
  });
}

void what_if(const Request& request) {
  run_and_report(request, [&](const Analysis& analysis, ftbdd_results** results) {
    analysis.call(ftbdd_analysis_load_scenarios_file, request.scenarios.c_str());
    return ftbdd_analysis_run_scenarios(analysis.get(), results);
  });
}

void pairs(const Request& request) {
  std::string lines;
  for (const std::string& component : request.components) lines += component + '\n';
  run_and_report(request, [&](const Analysis& analysis, ftbdd_results** results) {
    return ftbdd_analysis_run_pairs(analysis.get(), lines.c_str(), request.factor, results);
  });
}

void check(const Request& request) {
  const Supervisor supervisor;
  Listing summary;
  const Settings chosen = read_settings(request);
  const Model model = load_model(request, supervisor.control(), chosen);
  model.call(ftbdd_model_check, summary.receive());
  if (!request.settings.empty() || !request.configs.empty()) configured(model, chosen);
  tell_notes(summary);
  const std::string name = summary.text(FTBDD_MODEL_NAME);
  print("The model " + (name.empty() ? "" : "'" + name + "' ") + "is valid" +
        (summary.rows(FTBDD_NOTE_TEXT) == 0 ? ".\n" : ", but see the warnings.\n"));
  int32_t field = FTBDD_MODEL_GATES;
  for (const char* kind :
       {"gates", "basic events", "house events", "parameters", "CCF groups", "dependent groups",
        "substitutions", "alignments", "event trees", "sequences", "initiators", "consequences"}) {
    const int64_t count = summary.integer(field++);
    if (count != 0) print("  " + std::string(kind) + ": " + std::to_string(count) + '\n');
  }
  const int32_t tops = summary.rows(FTBDD_TOP_GATE_NAME);
  std::vector<std::string> names(tops);
  for (int32_t row = 0; row < tops; ++row) names[row] = summary.text(FTBDD_TOP_GATE_NAME, row);
  if (tops != 0) print_wrapped("  top gates: ", brief(names));
  std::array<std::vector<std::string>, 3> initiators;
  for (int32_t row = 0; row < summary.rows(FTBDD_INITIATOR_NAME); ++row) {
    initiators.at(summary.integer(FTBDD_INITIATOR_IS_COMPLETE, row) + 1)
        .push_back(summary.text(FTBDD_INITIATOR_NAME, row));
  }
  const auto print_any = [](const char* verdict, const std::vector<std::string>& some) {
    if (!some.empty()) print_wrapped("  ", verdict + brief(some));
  };
  print_any("The sequences are complete for: ", initiators[2]);
  print_any("The sequences are incomplete, and leave some states out, for: ", initiators[1]);
  print_any("It could not be told whether the sequences are complete for: ", initiators[0]);
}

void convert(const Request& request) {
  const Supervisor supervisor;
  Listing notes;
  load_model(request, supervisor.control(), read_settings(request))
      .call(ftbdd_model_write_mef, path_of(request), writer_of(request), nullptr, notes.receive());
  tell_notes(notes);
}

void dot(const Request& request) {
  const Supervisor supervisor;
  const Settings chosen = read_settings(request);
  const Model model = load_model(request, supervisor.control(), chosen);
  std::string target = request.targets.empty() ? "" : request.targets[0];
  if (!request.diagram) {
    return model.call(ftbdd_model_write_dot, target.c_str(), path_of(request), writer_of(request),
                      nullptr);
  }
  if (target.empty()) target = only_top_gate(model);
  configured(model, chosen)
      .call(ftbdd_analysis_write_dot, target.c_str(), request.max_nodes, path_of(request),
            writer_of(request), nullptr);
}

void plugins(const Request& request) {
  Listing list;
  read_settings(request).call(ftbdd_settings_list_plugins, list.receive());
  if (list.rows(FTBDD_PLUGIN_NAME) == 0) tell("warning", "no plugin was found");
  for (int32_t plugin = 0; plugin < list.rows(FTBDD_PLUGIN_NAME); ++plugin) {
    if (const std::string problem = list.text(FTBDD_PLUGIN_PROBLEM, plugin); !problem.empty()) {
      tell("warning", problem);
      continue;
    }
    print(list.text(FTBDD_PLUGIN_NAME, plugin) + " (" + list.text(FTBDD_PLUGIN_KIND, plugin) +
          ")\n  " + list.text(FTBDD_PLUGIN_PATH, plugin) + '\n');
    print_wrapped("  ", list.text(FTBDD_PLUGIN_DESCRIPTION, plugin));
    for (int32_t option = 0; option < list.rows(FTBDD_OPTION_NAME); ++option) {
      if (list.integer(FTBDD_OPTION_PLUGIN, option) == plugin) print_option(list, option);
    }
    print("\n");
  }
}

void settings(const Request& request) {
  const Settings chosen = read_settings(request);
  if (request.effective) {
    return chosen.call(ftbdd_settings_write, FTBDD_DOCUMENT_SETTINGS, nullptr, write_output,
                       nullptr);
  }
  Listing keys;
  chosen.call(ftbdd_settings_list_keys, keys.receive());
  bool found = false;
  for (int32_t row = 0; row < keys.rows(FTBDD_KEY_NAME); ++row) {
    const std::string name = keys.text(FTBDD_KEY_NAME, row);
    if (!name.starts_with(request.topic)) continue;
    found = true;
    print_wrapped(name + ": ", keys.text(FTBDD_KEY_TYPE, row) + "; default " +
                                   keys.text(FTBDD_KEY_DEFAULT, row));
    print_wrapped("    ", keys.text(FTBDD_KEY_HELP, row));
  }
  if (!found) throw Failure(FTBDD_ERROR_SETTINGS, "no key starts with '" + request.topic + "'");
}

void self_test(const Request& request) {
  read_settings(request).call(ftbdd_self_test, request.format, path_of(request), writer_of(request),
                              nullptr);
  if (!request.output.empty()) print("The self-test passed.\n");
}

void schema(const Request& request) {
  const int32_t document =
      request.topic == "settings" ? FTBDD_DOCUMENT_SETTINGS_SCHEMA : FTBDD_DOCUMENT_RESULTS_SCHEMA;
  Settings(ftbdd_settings_create)
      .call(ftbdd_settings_write, document, path_of(request), writer_of(request), nullptr);
}

}  // namespace cli
