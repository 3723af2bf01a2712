#include "formats/csv/scenarios.hpp"

#include <set>

#include "formats/csv/csv.hpp"
#include "formats/words.hpp"
#include "support/encoding.hpp"
#include "support/pattern.hpp"
#include "support/unicode.hpp"

namespace ftbdd {
namespace {

struct Header {
  size_t of_names;
  std::vector<std::string> events;  // by column; empty where it has none
  std::set<size_t> of_remarks{};
  size_t of_frequencies = SIZE_MAX;
  // Only where each row is one change.
  size_t of_events = SIZE_MAX;
  size_t of_values = SIZE_MAX;

  bool is_sparse() const { return of_events != SIZE_MAX; }
};

bool heads_names(std::string_view cell) { return lower_case(cell) == "scenario"; }

bool heads_remarks(std::string_view cell) {
  std::string word = lower_case(cell);
  if (word.ends_with('s')) word.pop_back();
  return word == "remark" || word == "comment" || word == "note" || word == "description" ||
         word.starts_with('#');
}

// Moves to the header. A title may be the word "scenario" alone, and so may a header without
// events.
bool find_header(CsvReader& rows, size_t least_cells) {
  constexpr size_t kMostTitleRows = 100;  // a page
  for (size_t skipped = 0; skipped <= kMostTitleRows && rows.next(); ++skipped) {
    const size_t filled = rows.cells().size() - std::ranges::count(rows.cells(), "");
    if (filled >= least_cells && std::ranges::any_of(rows.cells(), heads_names)) return true;
  }
  return false;
}

// A title may hold a separator that the table does not use.
CsvReader reader_at_header(std::string_view text, const std::string& name) {
  std::optional<Error> first_fault;
  for (const size_t least_cells : {2, 1}) {
    for (const char separator : {'\0', ',', ';', '\t'}) {
      CsvReader rows(text, name, CsvReader::Comments::kHashAndBlank, separator);
      try {
        if (find_header(rows, least_cells)) return rows;
      } catch (const Error& fault) {
        if (separator == 0) first_fault = fault;
      }
    }
  }
  if (first_fault) throw Error(*first_fault);
  CsvReader rows(text, name, CsvReader::Comments::kHashAndBlank);
  if (!rows.next()) fail(FTBDD_ERROR_INPUT, name, ": the file is empty");
  rows.reject("no row is a header with the cell 'scenario'; the first begins with ",
              excerpt(rows.cell(0)));
}

// The events of a model by their names in any letter case or Unicode form.
class LooseNames {
 public:
  explicit LooseNames(const Model& model) : model_(model) {}

  const std::vector<std::string>& like(std::string_view cell) {
    if (!std::exchange(is_filled_, true)) {
      for (std::string& name : model_.events.names())
        names_[folded_form(name)].push_back(std::move(name));
    }
    return names_[folded_form(cell)];
  }

 private:
  const Model& model_;
  bool is_filled_ = false;
  std::unordered_map<std::string, std::vector<std::string>> names_;
};

// An event of the model keeps its column, whatever it is called.
size_t take_column(Header& header, std::initializer_list<std::string_view> words,
                   LooseNames* loose) {
  for (size_t at = 0; at < header.events.size(); ++at) {
    std::string& cell = header.events[at];
    if (std::ranges::count(words, lower_case(cell)) == 0) continue;
    if (loose != nullptr && !loose->like(cell).empty()) continue;
    cell.clear();
    return at;
  }
  return SIZE_MAX;
}

Header read_header(const CsvReader& rows, const Model* model, LooseNames* loose) {
  const std::vector<std::string>& cells = rows.cells();
  Header header{static_cast<size_t>(std::ranges::find_if(cells, heads_names) - cells.begin()),
                cells};
  header.events[header.of_names].clear();
  header.of_frequencies = take_column(header, {"frequency"}, loose);
  header.of_events = take_column(header, {"event"}, loose);
  if (header.is_sparse())
    header.of_values = take_column(header, {"value", "state", "probability"}, loose);
  std::set<std::string> seen;
  for (size_t i = 0; i < cells.size(); ++i) {
    std::string& event = header.events[i];
    if (event.empty()) continue;
    if (header.is_sparse() && !heads_remarks(event)) {
      rows.reject("column ", i + 1,
                  ": beside 'event', the columns are 'scenario', 'frequency', "
                  "'value' and 'remarks', and not '",
                  event, '\'');
    }
    if (header.is_sparse()) {
      header.of_remarks.insert(i);
      continue;
    }
    if (model == nullptr || model->events.find(event) == kNone) {
      const std::vector<std::string> like =
          loose != nullptr ? loose->like(event) : std::vector<std::string>();
      if (like.size() > 1) {
        rows.reject("column ", i + 1, ": '", event, "' could be any of ", list_briefly(like),
                    "; write it as the model does");
      }
      if (like.empty() && heads_remarks(event)) {
        header.of_remarks.insert(i);
        continue;
      }
      if (like.empty() && model != nullptr) {
        rows.reject("column ", i + 1, ": the model has no event '", event, "'.",
                    suggestion(event, model->events.names()));
      }
      if (!like.empty()) event = like[0];
    }
    if (!seen.insert(event).second) rows.reject("the event '", event, "' has two columns");
  }
  return header;
}

bool has_only_remarks(const CsvReader& rows, const Header& header) {
  for (size_t i = 0; i < rows.cells().size(); ++i) {
    if (!rows.cell(i).empty() && !header.of_remarks.contains(i)) return false;
  }
  return true;
}

double value_in(const CsvReader& rows, size_t column, const Scenario& scenario,
                std::string_view event) {
  const std::string cell = lower_case(rows.cell(column));
  if (cell.empty() || cell == "failed" || cell == "true") return 1;
  const std::optional<double> value =
      cell == "working" || cell == "false" ? 0.0 : rows.number(cell);
  if (value && *value >= 0) return *value;
  rows.reject("scenario '", scenario.name, "', event '", event, "': ", excerpt(rows.cell(column)),
              " is not failed, working or a number from 0 up");
}

void read_frequency(const CsvReader& rows, const Header& header, Scenario& scenario) {
  const std::string_view cell = rows.cell(header.of_frequencies);
  if (cell.empty()) return;
  const std::optional<double> frequency = rows.number(cell);
  if (!frequency || *frequency < 0) {
    rows.reject("scenario '", scenario.name, "': the frequency ", excerpt(cell),
                " is not a number from 0 up");
  }
  if (scenario.frequency && scenario.frequency != frequency)
    rows.reject("scenario '", scenario.name, "' has another frequency on an earlier line");
  scenario.frequency = frequency;
}

void read_cells(const CsvReader& rows, const Header& header, Scenario& scenario) {
  read_frequency(rows, header, scenario);
  for (size_t i = 0; i < rows.cells().size(); ++i) {
    if (rows.cell(i).empty() || header.of_remarks.contains(i) || i == header.of_names ||
        i == header.of_frequencies || i == header.of_events || i == header.of_values)
      continue;
    if (i >= header.events.size() || header.events[i].empty()) {
      rows.reject("scenario '", scenario.name, "' has a value in column ", i + 1,
                  ", for which the header names no event; a column of remarks is headed 'Remarks'");
    }
    scenario.probabilities.emplace_back(header.events[i],
                                        value_in(rows, i, scenario, header.events[i]));
  }
}

void read_change(const CsvReader& rows, const Header& header, const Model* model, LooseNames* loose,
                 Scenario& scenario) {
  std::string event(rows.cell(header.of_events));
  if (event.empty() && rows.cell(header.of_values).empty()) return;
  if (event.empty()) rows.reject("scenario '", scenario.name, "' has a value without an event");
  if (model != nullptr && model->events.find(event) == kNone && !is_pattern(event)) {
    const std::vector<std::string>& like = loose->like(event);
    if (like.size() != 1) {
      rows.reject("the model has no event '", event, "'.",
                  suggestion(event, model->events.names()));
    }
    event = like[0];
  }
  scenario.probabilities.emplace_back(event, value_in(rows, header.of_values, scenario, event));
}

}  // namespace

std::vector<Scenario> parse_scenarios(std::string bytes, const std::string& name,
                                      std::vector<std::string>& warnings, const Model* model,
                                      std::string_view encoding) {
  const std::string text = decode_text(std::move(bytes), name, warnings, Budget(), encoding);
  CsvReader rows = reader_at_header(text, name);
  std::optional<LooseNames> names_of_model;
  LooseNames* const loose = model != nullptr ? &names_of_model.emplace(*model) : nullptr;
  const Header header = read_header(rows, model, loose);
  std::vector<Scenario> scenarios;
  std::map<std::string, size_t, std::less<>> positions;
  size_t current = 0;
  while (rows.next()) {
    if (has_only_remarks(rows, header)) continue;
    const std::string own(rows.cell(header.of_names));
    const bool goes_on = header.is_sparse() && !scenarios.empty();
    if (own.empty() && !goes_on) rows.reject("the scenario has no name");
    const auto known = positions.find(own);
    if (goes_on && known != positions.end()) {
      current = known->second;
    } else if (!own.empty()) {
      if (scenarios.size() == kMaxScenarios) {
        fail(FTBDD_ERROR_UNSUPPORTED, name, ':', rows.line(),
             ": there are more scenarios than the limit of ", kMaxScenarios);
      }
      if (known != positions.end())
        warnings.push_back(
            cat(name, ':', rows.line(), ": an earlier scenario is also named '", own, '\''));
      positions[own] = current = scenarios.size();
      scenarios.push_back({own, rows.line(), {}});
    }
    read_cells(rows, header, scenarios[current]);
    if (header.is_sparse()) read_change(rows, header, model, loose, scenarios[current]);
  }
  if (scenarios.empty()) rows.reject("there is no scenario below the header");
  return scenarios;
}

}  // namespace ftbdd
