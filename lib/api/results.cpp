#include "api/results.hpp"

#include "api/cursor.hpp"
#include "report/report.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

static_assert(static_cast<int>(CsvTable::kUncertainty) == FTBDD_TABLE_UNCERTAINTY);

const Result& ftbdd_results::at(int32_t result) const {
  const size_t targets = results->results.size();
  const size_t index = not_negative(result, "result");
  if (index < targets) return results->results[index];
  if (index - targets < results->totals.size()) return results->totals[index - targets];
  bad_argument("there is no result ", result, ": there are ", targets + results->totals.size());
}

ftbdd_status ftbdd_results_destroy(ftbdd_results* results) { return destroy(results); }

ftbdd_status ftbdd_results_set_control(ftbdd_results* results, ftbdd_control* control) {
  return call(results, [&] { results->control = control_of(control); });
}

ftbdd_status ftbdd_results_count(ftbdd_results* results, int32_t* targets, int32_t* totals) {
  return call(results, [&] {
    give_optional(targets, results->results->results.size());
    give_optional(totals, results->results->totals.size());
  });
}

ftbdd_status ftbdd_results_find(ftbdd_results* results, const char* name, int32_t* result) {
  return call(results, [&] {
    const std::string_view wanted = required_text(name, "name");
    const auto count =
        static_cast<int32_t>(results->results->results.size() + results->results->totals.size());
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
  return call(results, [&] {
    required(rows, "rows") = static_cast<int32_t>(results->column(result, field).rows());
  });
}

ftbdd_status ftbdd_results_integer(ftbdd_results* results, int32_t result, int32_t field,
                                   int32_t row, int64_t* value) {
  return call(results,
              [&] { required(value, "value") = results->column(result, field).integer(row); });
}

ftbdd_status ftbdd_results_number(ftbdd_results* results, int32_t result, int32_t field,
                                  int32_t row, double* value) {
  return call(results,
              [&] { required(value, "value") = results->column(result, field).number(row); });
}

ftbdd_status ftbdd_results_numbers(ftbdd_results* results, int32_t result, int32_t field,
                                   double* values, int32_t capacity) {
  return call(results, [&] { results->column(result, field).numbers(values, capacity); });
}

ftbdd_status ftbdd_results_text(ftbdd_results* results, int32_t result, int32_t field, int32_t row,
                                const char** text) {
  return call(results, [&] { required(text, "text") = results->column(result, field).text(row); });
}

ftbdd_status ftbdd_results_open_cursor(ftbdd_results* results, int32_t result, int32_t sets,
                                       ftbdd_cursor** cursor) {
  return call_making(results, cursor, [&] {
    if (sets != FTBDD_SETS_ALL && sets != FTBDD_SETS_LISTED) {
      bad_argument(sets, " is not a value of 'sets'");
    }
    results->column(result, FTBDD_CUT_SETS_COUNT);  // says why, if there are none
    const CutSetResult& found = *results->at(result).cut_sets;
    return std::make_unique<ftbdd_cursor>(
        sets == FTBDD_SETS_ALL ? found.open_cursor() : walk_list({results->results, &found.items}),
        results->results->model);
  });
}

ftbdd_status ftbdd_results_write(ftbdd_results* results, int32_t format, int32_t table,
                                 const char* path, ftbdd_write_fn write, void* user) {
  return call(results, [&] {
    const Destination destination(path, write, user);
    up_to(format, FTBDD_FORMAT_HTML, "format");
    up_to(table, format == FTBDD_FORMAT_CSV ? FTBDD_TABLE_UNCERTAINTY : 0, "table");
    Budget budget;
    budget.start(0, 1, results->control);
    destination.write([&](const Sink& sink) {
      const Sink checked = [&](std::string_view piece) {
        budget.check();
        sink(piece);
      };
      const Results& found = *results->results;
      switch (format) {
        case FTBDD_FORMAT_TEXT: return write_text(found, checked);
        case FTBDD_FORMAT_JSON: return write_json(found, checked);
        case FTBDD_FORMAT_HTML: return write_html(found, checked);
        default: return write_csv(found, static_cast<CsvTable>(table), checked, budget);
      }
    });
  });
}
