#include "api/results.hpp"

#include "api/cursor.hpp"
#include "report/report.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

static_assert(static_cast<int>(CsvTable::kOrder) == FTBDD_TABLE_ORDER);

const Result& ftbdd_results::at(int32_t result) const {
  const size_t index = not_negative(result, "result");
  if (index < results->count()) return results->at(index);
  bad_argument("there is no result ", result, ": there are ", results->count());
}

void ftbdd::api::write_report(const Results& results, int32_t format, int32_t table,
                              const Sink& sink, const Budget& budget) {
  const Sink checked = [&](std::string_view piece) {
    budget.check();
    sink(piece);
  };
  switch (format) {
    case FTBDD_FORMAT_TEXT: return write_text(results, checked);
    case FTBDD_FORMAT_JSON: return write_json(results, checked);
    case FTBDD_FORMAT_HTML: return write_html(results, checked);
    default: return write_csv(results, static_cast<CsvTable>(table), checked, budget);
  }
}

ftbdd_status ftbdd_results_destroy(ftbdd_results* results) { return destroy(results); }

ftbdd_status ftbdd_results_set_control(ftbdd_results* results, ftbdd_control* control) {
  return call(results, [&] { results->control = control_of(control); });
}

ftbdd_status ftbdd_results_count(ftbdd_results* results, int32_t* targets, int32_t* totals) {
  return call_reading(results, [&] {
    give_optional(targets, results->results->results.size());
    give_optional(totals, results->results->totals.size());
  });
}

ftbdd_status ftbdd_results_find(ftbdd_results* results, const char* name, int32_t* result) {
  return call_reading(results, [&] {
    const std::string_view wanted = required_text(name, "name");
    const auto count = static_cast<int32_t>(results->results->count());
    for (int32_t index = 0; index < count; ++index) {
      if (results->at(index).name != wanted) continue;
      required(result, "result") = index;
      return;
    }
    fail(FTBDD_ERROR_NOT_FOUND, "no result is called '", name, '\'');
  });
}

ftbdd_status ftbdd_results_rows(ftbdd_results* results, int32_t result, int32_t field,
                                int32_t* rows) {
  return call_reading(results, [&] {
    required(rows, "rows") = static_cast<int32_t>(results->column(result, field).rows());
  });
}

ftbdd_status ftbdd_results_integer(ftbdd_results* results, int32_t result, int32_t field,
                                   int32_t row, int64_t* value) {
  return call_reading(
      results, [&] { required(value, "value") = results->column(result, field).integer(row); });
}

ftbdd_status ftbdd_results_number(ftbdd_results* results, int32_t result, int32_t field,
                                  int32_t row, double* value) {
  return call_reading(
      results, [&] { required(value, "value") = results->column(result, field).number(row); });
}

ftbdd_status ftbdd_results_numbers(ftbdd_results* results, int32_t result, int32_t field,
                                   double* values, int32_t capacity) {
  return call_reading(results, [&] { results->column(result, field).numbers(values, capacity); });
}

ftbdd_status ftbdd_results_text(ftbdd_results* results, int32_t result, int32_t field, int32_t row,
                                const char** text) {
  return call_reading(results,
                      [&] { required(text, "text") = results->column(result, field).text(row); });
}

ftbdd_status ftbdd_results_open_cursor(ftbdd_results* results, int32_t result, int32_t sets,
                                       ftbdd_cursor** cursor) {
  give_optional(cursor, nullptr);
  return call_reading(results, [&] {
    required(cursor, "output handle");
    if (sets != FTBDD_SETS_ALL && sets != FTBDD_SETS_LISTED) {
      bad_argument(sets, " is not a value of 'sets'");
    }
    results->column(result, sets == FTBDD_SETS_ALL
                                ? FTBDD_CUT_SETS_COUNT
                                : FTBDD_CUT_SETS_LISTED);  // says why, if there are none
    const CutSetResult& found = *results->at(result).cut_sets;
    *cursor = new ftbdd_cursor(sets == FTBDD_SETS_ALL ? found.tally->open_cursor()
                                                      : walk_list({results->results, &found.items}),
                               results->results->model);
  });
}

ftbdd_status ftbdd_results_write(ftbdd_results* results, int32_t format, int32_t table,
                                 const char* path, ftbdd_write_fn write, void* user) {
  return call_reading(results, [&] {
    const Destination destination(path, write, user);
    up_to(format, FTBDD_FORMAT_HTML, "format");
    up_to(table, format == FTBDD_FORMAT_CSV ? FTBDD_TABLE_ORDER : 0, "table");
    Budget budget;
    budget.start(0, 1, results->control);
    const Results& found = *results->results;
    // The report would make them too, but not under the host's control.
    const bool shows_tallies = table == FTBDD_TABLE_RESULTS || table == FTBDD_TABLE_CUT_SETS;
    for (size_t at = 0; shows_tallies && at < found.count(); ++at) {
      if (found.at(at).cut_sets) found.at(at).cut_sets->tally.get(results->control);
    }
    destination.write([&](const Sink& sink) { write_report(found, format, table, sink, budget); });
  });
}
