/* Builds a fault tree in memory, solves it, lists its cut sets, takes a pump out of service and
 * quantifies it again without rebuilding. Exits with 0 only if the values are the textbook's. */
#include <ftbdd/ftbdd.h>
#include <stdio.h>
#include <stdlib.h>

/* The message of a failure is on the handle that was the call's first argument. */
static void check(ftbdd_status status, const void* handle) {
  if (status == FTBDD_OK) return;
  fprintf(stderr, "%s: %s\n", ftbdd_status_text(status), ftbdd_message(handle));
  exit(EXIT_FAILURE); /* NOLINT(concurrency-mt-unsafe) */
}

/* no-flow = valve or (pump-a and pump-b) */
static ftbdd_model* build_model(void) {
  ftbdd_model* model = NULL;
  ftbdd_id pumps[2];
  ftbdd_id causes[2];
  check(ftbdd_model_create(&model), NULL);
  check(ftbdd_model_add_basic_event(model, "pump-a", 0.02, &pumps[0]), model);
  check(ftbdd_model_add_basic_event(model, "pump-b", 0.03, &pumps[1]), model);
  check(ftbdd_model_add_basic_event(model, "valve", 0.001, &causes[0]), model);
  check(ftbdd_model_add_gate(model, "both-pumps", FTBDD_GATE_AND, 0, 0, pumps, 2, &causes[1]),
        model);
  check(ftbdd_model_add_gate(model, "no-flow", FTBDD_GATE_OR, 0, 0, causes, 2, NULL), model);
  return model;
}

static void print_cut_sets(ftbdd_results* results) {
  ftbdd_cursor* cursor = NULL;
  check(ftbdd_results_open_cursor(results, 0, FTBDD_SETS_LISTED, &cursor), results);
  for (;;) {
    int32_t order = 0;
    double value = 0;
    check(ftbdd_cursor_next(cursor, &order, &value), cursor);
    if (order < 0) break;
    int32_t literals[3]; /* the model has no more events than that */
    check(ftbdd_cursor_literals(cursor, literals, 3), cursor);
    printf("  %.3e ", value);
    for (int32_t i = 0; i < order; ++i) {
      const char* name = NULL;
      check(ftbdd_cursor_name(cursor, literals[i], &name), cursor);
      printf(" %s", name);
    }
    printf("\n");
  }
  ftbdd_cursor_destroy(cursor);
}

/* Returns whether the run went as expected. */
static int solve(ftbdd_analysis* analysis, double both_pumps, int64_t should_build) {
  const double expected = 0.001 + 0.999 * both_pumps;
  ftbdd_results* results = NULL;
  double value = 0;
  int64_t built = 0;
  check(ftbdd_analysis_run(analysis, &results), analysis);
  check(ftbdd_results_number(results, 0, FTBDD_RESULT_VALUE, 0, &value), results);
  check(ftbdd_results_integer(results, 0, FTBDD_RUN_REBUILT, 0, &built), results);
  printf("no-flow = %.6e (%s)\n", value, built ? "diagram built" : "diagram reused");
  print_cut_sets(results);
  ftbdd_results_destroy(results);
  return built == should_build && value > expected * (1 - 1e-12) && value < expected * (1 + 1e-12);
}

int main(void) {
  ftbdd_model* model = build_model();
  ftbdd_analysis* analysis = NULL;
  ftbdd_settings* settings = NULL;
  check(ftbdd_analysis_create(model, &analysis), model);
  check(ftbdd_settings_create(&settings), NULL);
  check(ftbdd_settings_load_json(settings, "{\"cut_sets\": {\"list\": 10}}"), settings);
  check(ftbdd_analysis_configure(analysis, settings), analysis);
  ftbdd_settings_destroy(settings);
  ftbdd_model_destroy(model);

  const int first = solve(analysis, 0.02 * 0.03, 1);
  check(ftbdd_analysis_set_probability(analysis, "pump-a", 1), analysis);
  const int second = solve(analysis, 0.03, 0);

  ftbdd_analysis_destroy(analysis);
  return first && second ? EXIT_SUCCESS : EXIT_FAILURE;
}
