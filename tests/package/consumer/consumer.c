/* Solves the model in the given file, and prints its probability and its number of cut sets. */
#include <ftbdd/ftbdd.h>
#include <stdio.h>

static int ok(ftbdd_status status, const void* handle) {
  if (status != FTBDD_OK) fprintf(stderr, "%s\n", ftbdd_message(handle));
  return status == FTBDD_OK;
}

int main(int argc, char** argv) {
  ftbdd_model* model = NULL;
  ftbdd_settings* settings = NULL;
  ftbdd_analysis* analysis = NULL;
  ftbdd_results* results = NULL;
  double value = 0;
  double count = 0;
  const int solved = argc == 2 && ok(ftbdd_model_create(&model), NULL) &&
                     ok(ftbdd_model_load_file(model, argv[1], 0), model) &&
                     ok(ftbdd_settings_create(&settings), NULL) &&
                     ok(ftbdd_settings_set(settings, "cut_sets", "true"), settings) &&
                     ok(ftbdd_analysis_create(model, &analysis), model) &&
                     ok(ftbdd_analysis_configure(analysis, settings), analysis) &&
                     ok(ftbdd_analysis_run(analysis, &results), analysis) &&
                     ok(ftbdd_results_number(results, 0, FTBDD_RESULT_VALUE, 0, &value), results) &&
                     ok(ftbdd_results_number(results, 0, FTBDD_CUT_SETS_COUNT, 0, &count), results);
  if (solved) printf("%.17g %.0f\n", value, count);
  ftbdd_results_destroy(results);
  ftbdd_analysis_destroy(analysis);
  ftbdd_settings_destroy(settings);
  ftbdd_model_destroy(model);
  return !solved;
}
