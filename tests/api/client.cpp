#include "client.hpp"

#include <cstdlib>
#include <random>

namespace client {
namespace {

// Linked statically, the library has no folder of its own in which to look.
const int kPluginsFound = setenv("FTBDD_PLUGIN_PATH", FTBDD_PLUGIN_FOLDER, 1);  // NOLINT

}  // namespace

void ok(ftbdd_status status, const void* handle) {
  if (status != FTBDD_OK) FAIL("status ", status, ": ", std::string(ftbdd_message(handle)));
}

ftbdd_id Model::event(const std::string& name, double probability) const {
  return get<ftbdd_id>(ftbdd_model_add_basic_event, name.c_str(), probability);
}

ftbdd_id Model::gate(const std::string& name, int32_t connective, const Ids& arguments, int32_t min,
                     int32_t max) const {
  return get<ftbdd_id>(ftbdd_model_add_gate, name.c_str(), connective, min, max, arguments.data(),
                       length(arguments));
}

ftbdd_id Model::number(double value) const { return get<ftbdd_id>(ftbdd_model_add_number, value); }

ftbdd_id Model::expression(const char* operation, const Ids& arguments) const {
  return get<ftbdd_id>(ftbdd_model_add_expression, operation, arguments.data(), length(arguments));
}

void Model::load(const std::string& text) const {
  (*this)(ftbdd_model_load_buffer, text.data(), std::ssize(text), "text", 0);
}

std::string Model::mef() const {
  std::string document;
  (*this)(ftbdd_model_write_mef, nullptr, append_to, &document, nullptr);
  return document;
}

std::string example_path(const std::string& name) { return FTBDD_TEST_MODELS "/" + name; }

Model example(const std::string& name) {
  Model model;
  model(ftbdd_model_load_file, example_path(name).c_str(), 0);
  return model;
}

Model small_model() {
  Model model;
  const ftbdd_id a = model.event("a", 0.1);
  const Ids inner{model.event("b", 0.2), -model.event("c", 0.3)};
  model.gate("top", FTBDD_GATE_OR, {a, model.gate("inner", FTBDD_GATE_AND, inner)});
  return model;
}

Model hard_model() {
  Model model;
  model.gate("easy", FTBDD_GATE_AND, {model.event("a", 0.1), model.event("b", 0.2)});
  std::mt19937 random(1);
  Ids events;
  Ids terms;
  for (int i = 0; i < 200; ++i) events.push_back(model.event("e" + std::to_string(i), 0.05));
  const auto any = [&] { return events[random() % events.size()]; };
  for (int i = 0; i < 800; ++i)
    terms.push_back(model.gate("", FTBDD_GATE_AND, {any(), any(), any()}));
  model.gate("hard", FTBDD_GATE_OR, terms);
  return model;
}

Settings settings_of(const std::string& json) {
  Settings settings;
  settings(ftbdd_settings_load_json, json.c_str());
  return settings;
}

Analysis analysis_of(const Model& model, const std::string& json) {
  Analysis analysis;
  model(ftbdd_analysis_create, analysis.receive());
  ok(ftbdd_analysis_configure(analysis, settings_of(json)), analysis);
  return analysis;
}

Results run(const Analysis& analysis) {
  Results results;
  analysis(ftbdd_analysis_run, results.receive());
  return results;
}

double number(const Results& results, const char* name, int32_t field, int32_t row) {
  return results.get<double>(ftbdd_results_number, results.get<int32_t>(ftbdd_results_find, name),
                             field, row);
}

std::string text(const Results& results, const char* name, int32_t field, int32_t row) {
  return results.get<const char*>(ftbdd_results_text,
                                  results.get<int32_t>(ftbdd_results_find, name), field, row);
}

std::string report(const Results& results, int32_t format) {
  std::string document;
  results(ftbdd_results_write, format, 0, nullptr, append_to, &document);
  return document;
}

int32_t append_to(void* text, const char* bytes, int64_t size) {
  static_cast<std::string*>(text)->append(bytes, static_cast<size_t>(size));
  return 0;
}

}  // namespace client
