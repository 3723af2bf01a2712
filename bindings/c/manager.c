/* Uses the BDD manager alone: the probability and the cut sets of "two of three channels fail".
 * Exits with 0 only if the values are the textbook's. */
#include <ftbdd/ftbdd.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
  const double p[3] = {0.1, 0.1, 0.1};
  ftbdd_manager* manager = NULL;
  ftbdd_family* family = NULL;
  ftbdd_function channels[3];
  ftbdd_function top = 0;
  double probability = 0;
  double pairs = 0;

  ftbdd_status status = ftbdd_manager_create(NULL, &manager);
  for (int32_t i = 0; i < 3 && !status; ++i)
    status = ftbdd_manager_variable(manager, i + 1, &channels[i]);
  if (!status) status = ftbdd_manager_at_least(manager, 2, channels, 3, &top);
  if (!status) status = ftbdd_manager_probability(manager, top, p, NULL, 3, &probability, NULL);
  if (!status) status = ftbdd_manager_minimal_cut_sets(manager, top, &family);
  if (!status) status = ftbdd_family_count(family, 2, NULL, &pairs);

  if (status) {
    fprintf(stderr, "%s: %s\n", ftbdd_status_text(status), ftbdd_message(manager));
  } else {
    printf("probability %g, %g cut sets of two events\n", probability, pairs);
  }
  ftbdd_family_destroy(family);
  ftbdd_manager_destroy(manager); /* releases its functions too */
  return pairs == 3 && probability > 0.028 - 1e-15 && probability < 0.028 + 1e-15 ? EXIT_SUCCESS
                                                                                  : EXIT_FAILURE;
}
