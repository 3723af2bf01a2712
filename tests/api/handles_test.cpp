// Misuse gets a status, and harms nothing.
#include <array>
#include <cmath>

#include "client.hpp"

using namespace client;

namespace {

template <class Handle, class... Arguments>
ftbdd_status call_with_zeros(ftbdd_status (*function)(Handle*, Arguments...), void* handle) {
  return function(static_cast<Handle*>(handle), Arguments{}...);
}

// Each function must refuse all handles but `own`, and survive zeros for its other arguments.
template <class... Functions>
void check_kind(void* own, const std::vector<void*>& handles, Functions... functions) {
  const auto check = [&](auto function) {
    for (void* handle : handles) {
      const ftbdd_status status = call_with_zeros(function, handle);
      CHECK((handle == own ? status != FTBDD_ERROR_INTERNAL : status == FTBDD_ERROR_ARGUMENT));
    }
  };
  (check(functions), ...);
}

}  // namespace

TEST_CASE("null, foreign and wrong-kind handles are refused") {
  const Control control;
  const Settings settings;
  const Model model = example("cooling.xml");
  const Analysis analysis = analysis_of(model, R"({"cut_sets": true})");
  const Results results = run(analysis);
  Cursor cursor;
  Listing listing;
  Manager manager;
  Family family;
  results(ftbdd_results_open_cursor, 0, FTBDD_SETS_ALL, cursor.receive());
  model(ftbdd_model_check, listing.receive());
  ok(ftbdd_manager_create(nullptr, manager.receive()));
  manager(ftbdd_manager_minimal_cut_sets, manager.get<ftbdd_function>(ftbdd_manager_variable, 1),
          family.receive());
  std::array<double, 2> foreign{1, 2};
  const std::vector<void*> all{
      nullptr,  foreign.data(), reinterpret_cast<char*>(foreign.data()) + 1,
      control,  settings,       model,
      analysis, results,        cursor,
      listing,  manager,        family};

  check_kind(control, all, ftbdd_control_cancel, ftbdd_control_reset, ftbdd_control_set_progress);
  check_kind(settings, all, ftbdd_settings_load_file, ftbdd_settings_load_json, ftbdd_settings_set,
             ftbdd_settings_get, ftbdd_settings_append, ftbdd_settings_check, ftbdd_settings_write,
             ftbdd_settings_list_keys, ftbdd_settings_list_plugins);
  check_kind(
      model, all, ftbdd_analysis_create, ftbdd_analysis_take_model, ftbdd_model_add_sequence,
      ftbdd_model_add_initiator, ftbdd_model_add_consequence, ftbdd_model_add_to_consequence_group,
      ftbdd_model_add_to_initiator_group, ftbdd_model_add_step, ftbdd_model_add_event_tree,
      ftbdd_model_add_functional_event, ftbdd_model_add_routine, ftbdd_model_add_alignment,
      ftbdd_model_add_ccf_group, ftbdd_model_add_group_table, ftbdd_model_add_group_by_count,
      ftbdd_model_add_group_chain, ftbdd_model_add_group_callback,
      ftbdd_model_add_group_load_sharing, ftbdd_model_add_group_shared_repair,
      ftbdd_model_add_group_standby, ftbdd_model_set_control, ftbdd_model_set_limits,
      ftbdd_model_load_file, ftbdd_model_load_buffer, ftbdd_model_check, ftbdd_model_write_mef,
      ftbdd_model_write_dot, ftbdd_model_refer, ftbdd_model_add_basic_event, ftbdd_model_add_event,
      ftbdd_model_add_gate, ftbdd_model_add_number, ftbdd_model_add_expression,
      ftbdd_model_add_named_expression, ftbdd_model_add_parameter, ftbdd_model_add_substitution,
      ftbdd_model_add_flag, ftbdd_model_add_exclusion, ftbdd_model_add_recovery_rule,
      ftbdd_model_add_end_state, ftbdd_model_add_distribution, ftbdd_model_add_cut_set,
      ftbdd_model_set_label, ftbdd_model_set_attribute);
  check_kind(analysis, all, ftbdd_analysis_set_control, ftbdd_analysis_configure,
             ftbdd_analysis_set_probability, ftbdd_analysis_set_parameter,
             ftbdd_analysis_set_mission_time, ftbdd_analysis_reset, ftbdd_analysis_run,
             ftbdd_analysis_what_if_file, ftbdd_analysis_what_if_buffer,
             ftbdd_analysis_get_probability, ftbdd_analysis_reset_probability,
             ftbdd_analysis_get_parameter, ftbdd_analysis_reset_parameter,
             ftbdd_analysis_get_mission_time, ftbdd_analysis_list_model,
             ftbdd_analysis_list_diagram, ftbdd_analysis_write_dot);
  check_kind(results, all, ftbdd_results_set_control, ftbdd_results_count, ftbdd_results_find,
             ftbdd_results_rows, ftbdd_results_integer, ftbdd_results_number, ftbdd_results_numbers,
             ftbdd_results_text, ftbdd_results_open_cursor, ftbdd_results_write);
  check_kind(cursor, all, ftbdd_cursor_next, ftbdd_cursor_next_batch, ftbdd_cursor_literals,
             ftbdd_cursor_name, ftbdd_cursor_origin);
  check_kind(listing, all, ftbdd_listing_rows, ftbdd_listing_integer, ftbdd_listing_number,
             ftbdd_listing_numbers, ftbdd_listing_text);
  check_kind(manager, all, ftbdd_manager_set_control, ftbdd_manager_release, ftbdd_manager_constant,
             ftbdd_manager_variable, ftbdd_manager_not, ftbdd_manager_and, ftbdd_manager_or,
             ftbdd_manager_xor, ftbdd_manager_ite, ftbdd_manager_at_least, ftbdd_manager_restrict,
             ftbdd_manager_exists, ftbdd_manager_forall, ftbdd_manager_equal,
             ftbdd_manager_probability, ftbdd_manager_node_count, ftbdd_manager_minimal_cut_sets,
             ftbdd_manager_prime_implicants, ftbdd_manager_significant_cut_sets,
             ftbdd_manager_get_order, ftbdd_manager_set_order, ftbdd_manager_reorder,
             ftbdd_manager_collect, ftbdd_manager_statistic);
  check_kind(family, all, ftbdd_family_count, ftbdd_family_max_order, ftbdd_family_open_cursor);

  CHECK(call_with_zeros(ftbdd_model_destroy, settings) == FTBDD_ERROR_ARGUMENT);
  CHECK(call_with_zeros(ftbdd_control_destroy, foreign.data()) == FTBDD_ERROR_ARGUMENT);
  CHECK(ftbdd_model_destroy(nullptr) == FTBDD_OK);
  CHECK(ftbdd_model_create(nullptr) == FTBDD_ERROR_ARGUMENT);
  CHECK(ftbdd_analysis_configure(analysis, static_cast<ftbdd_settings*>(all[3])) ==
        FTBDD_ERROR_ARGUMENT);
  CHECK(ftbdd_model_set_control(model, static_cast<ftbdd_control*>(all[4])) ==
        FTBDD_ERROR_ARGUMENT);
  CHECK(std::string(ftbdd_message(foreign.data())).find("handle") != std::string::npos);
  CHECK(foreign == std::array<double, 2>{1, 2});
}

TEST_CASE("ids, text and numbers are checked, and a success clears the message") {
  const Model model;
  const ftbdd_id number = model.number(0.5);
  const ftbdd_id event = model.event("a", 0.5);
  const Model other;
  other.number(0.5);
  const ftbdd_id foreign = other.event("a", 0.5);
  for (const ftbdd_id bad : {0, number, event + 1, INT32_MIN, foreign}) {
    CHECK(ftbdd_model_add_gate(model, "g", FTBDD_GATE_OR, 0, 0, &bad, 1, nullptr) ==
          FTBDD_ERROR_ARGUMENT);
  }
  CHECK(model.says("is not a formula"));
  CHECK(ftbdd_model_add_gate(model, "g", FTBDD_GATE_OR, 1, 0, &event, 1, nullptr) ==
        FTBDD_ERROR_ARGUMENT);
  CHECK(ftbdd_model_add_expression(model, "neg", &event, 1, nullptr) == FTBDD_ERROR_ARGUMENT);
  CHECK(ftbdd_model_add_expression(model, "pow", &number, 1, nullptr) == FTBDD_ERROR_INPUT);
  CHECK(ftbdd_model_add_basic_event(model, "b", std::nan(""), nullptr) == FTBDD_ERROR_INPUT);
  CHECK(ftbdd_model_add_basic_event(model, "caf\xE9", 0.5, nullptr) == FTBDD_ERROR_ARGUMENT);
  CHECK(model.says("UTF-8"));
  model.event("caf\xC3\xA9", 0.5);
  CHECK(model.message().empty());
}

TEST_CASE("a callback cannot reenter or destroy its handle, and can stop a document") {
  const Model model = example("cooling.xml");
  const ftbdd_write_fn meddle = [](void* user, const char* /*bytes*/, int64_t /*size*/) {
    auto* own = static_cast<ftbdd_model*>(user);
    CHECK(ftbdd_model_add_number(own, 1, nullptr) == FTBDD_ERROR_BUSY);
    CHECK(ftbdd_model_destroy(own) == FTBDD_ERROR_BUSY);
    CHECK(std::string(ftbdd_message(own)).find("in use") != std::string::npos);
    return 1;
  };
  CHECK(ftbdd_model_write_mef(model, nullptr, meddle, model, nullptr) == FTBDD_ERROR_IO);
  model(ftbdd_model_check, nullptr);
}

TEST_CASE("settings that fail to load change nothing") {
  const Settings settings;
  CHECK(ftbdd_settings_load_json(settings, R"({"seed": 5, "method": "exakt"})") ==
        FTBDD_ERROR_SETTINGS);
  CHECK(std::string(settings.get<const char*>(ftbdd_settings_get, "seed")) == "1");
  const char* json = nullptr;
  CHECK(ftbdd_settings_get(settings, "sed", &json) == FTBDD_ERROR_SETTINGS);
  CHECK(settings.says("'seed'"));
}

TEST_CASE("settings that are in use are refused as a further argument too") {
  const Settings settings;
  const Model model;
  std::pair<ftbdd_model*, ftbdd_settings*> both(model, settings);
  const ftbdd_write_fn meddle = [](void* user, const char* /*bytes*/, int64_t /*size*/) {
    const auto* handles = static_cast<decltype(both)*>(user);
    return ftbdd_model_set_limits(handles->first, handles->second) == FTBDD_ERROR_BUSY ? 0 : 1;
  };
  settings(ftbdd_settings_write, FTBDD_DOCUMENT_SETTINGS, nullptr, meddle, &both);
  CHECK(model.says("'settings' is in use"));
  model(ftbdd_model_set_limits, both.second);
}
