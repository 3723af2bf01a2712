#include "report/summary.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace ftbdd::report {
namespace {

constexpr size_t kHeadlineResults = 4;   // the cards that fit across a page
constexpr size_t kConditionsNamed = 12;  // about three lines
constexpr size_t kFilesNamed = 3;        // that a title has room for

// `direction` is -1 to round down, and 1 to round up.
std::string rounded(double value, double direction, int digits) {
  std::string text = scientific(value, digits);
  const double shown = parse_number(text).value_or(value);
  if (!((shown - value) * direction < 0)) return text;
  const double unit = std::pow(10.0, std::floor(std::log10(value)) - (digits - 1));
  return scientific(shown + direction * unit, digits);
}

ResultList totals_of(const Results& results, Result::Scope scope) {
  ResultList list = list_of(results.totals);
  std::erase_if(list, [&](const Result* total) { return total->scope != scope; });
  return largest_first(list);
}

}  // namespace

std::string scientific(double value, int digits) {
  if (std::isnan(value)) return "-";
  return value == 0 ? "0" : format_scientific(value, digits);
}

std::string plain(double value, int digits) {
  const double size = std::abs(value);
  if (!(size >= 0.01 && size < 1e6)) return scientific(value, std::min(digits, 3));
  return size >= std::pow(10.0, digits - 1) ? cat(std::lround(value))
                                            : format_general(value, digits);
}

std::string percent(double share) {
  if (!(share >= 0 && share < 1e6)) return "-";
  const long tenths = std::lround(1000 * share);
  if (tenths == 0) return share == 0 ? "0%" : "<0.1%";
  if (tenths == 1000 && share < 1 - 1e-12) return ">99.9%";
  return cat(tenths / 10, '.', tenths % 10, '%');
}

std::string counted(uint64_t count, std::string_view noun) {
  return cat(count, ' ', noun, count == 1 ? "" : "s");
}

std::string logic_of(const Event& event) {
  if (event.kind == EventKind::kHouse) return event.state ? "TRUE" : "FALSE";
  const size_t count = event.arguments.size();
  if (event.connective == Connective::kAtLeast) return cat(event.min, '/', count);
  if (event.connective == Connective::kCardinality) {
    return cat(event.min, "..", event.max, '/', count);
  }
  std::string word(name_of(event.connective));
  for (char& letter : word) letter = static_cast<char>(letter - 'a' + 'A');
  return word;
}

std::string description_of(const Result& result) {
  if (result.scope != Result::Scope::kInitiator) return result.label;
  return result.label.empty() ? "Sum of its sequences" : result.label + ": sum of its sequences";
}

std::string_view scope_of(const Result& result) {
  switch (result.scope) {
    case Result::Scope::kEvent: return "event";
    case Result::Scope::kSequence: return "sequence";
    case Result::Scope::kConsequence: return "consequence";
    case Result::Scope::kInitiator: return "initiator";
    default: return "model";
  }
}

std::string_view kind_of(const Result& result) {
  return result.is_frequency ? "frequency" : "probability";
}

std::string_view accuracy_of(double value, bool exact, bool has_bounds) {
  if (std::isnan(value)) return has_bounds ? "bounds only" : "no value";
  return exact ? "exact" : has_bounds ? "proven" : "approximate";
}

std::string_view accuracy_of(const Result& result) {
  return accuracy_of(result.value, result.exact, result.bounds.has_value());
}

std::string interval_text(Interval bounds) {
  // Enough digits for the rounding to add only a few hundredths to the width.
  const double agreeing = bounds.width() > 0 ? std::log10(bounds.upper / bounds.width()) : 0;
  const int digits = static_cast<int>(std::fmin(std::fmax(agreeing + 3, 6), 14));
  return cat("between ", rounded(bounds.lower, -1, digits), " and ",
             rounded(bounds.upper, 1, digits));
}

std::string at_most(double error) { return rounded(error, 1, 2); }

double error_of(const Result& result) {
  if (!result.bounds || std::isnan(result.value)) return kUndefined;
  return Estimate{result.value, *result.bounds}.error();
}

bool has_estimates(const std::vector<Importance>& rows) {
  return std::ranges::any_of(rows, [](const Importance& row) { return row.bounds != nullptr; });
}

double classical_ratio(const Result& result) {
  return result.classical.value_or(kUndefined) / result.value;
}

ResultList list_of(const std::vector<Result>& results) {
  ResultList list;
  for (const Result& result : results) list.push_back(&result);
  return list;
}

ResultList everything(const Results& results) {
  ResultList list = list_of(results.results);
  for (const Result& total : results.totals) list.push_back(&total);
  return list;
}

bool is_larger(double a, double b) {
  // Values that differ only by rounding, as those of twin components do, keep their order.
  const auto coarse = [](double value) {
    int exponent = 0;
    const double mantissa = std::frexp(value, &exponent);
    return std::ldexp(std::round(std::ldexp(mantissa, 36)), exponent - 36);
  };
  return coarse(a) > coarse(b) || (std::isnan(b) && !std::isnan(a));
}

ResultList largest_first(ResultList list) {
  const auto size = [](const Result* result) {
    return result->bounds && std::isnan(result->value) ? result->bounds->upper : result->value;
  };
  std::ranges::stable_sort(list, is_larger, size);
  return list;
}

ResultList headline(const Results& results) {
  ResultList list = totals_of(results, Result::Scope::kConsequence);
  if (list.empty()) {
    const ResultList initiators = totals_of(results, Result::Scope::kInitiator);
    if (initiators.size() != 1) list = totals_of(results, Result::Scope::kModel);
    list.insert(list.end(), initiators.begin(), initiators.end());
  }
  if (list.empty() || results.results.size() == 1) {
    list = list_of(results.results);
    if (list.size() > kHeadlineResults) list = largest_first(list);
  }
  list.resize(std::min(list.size(), kHeadlineResults));
  return list;
}

ResultList by_interest(const Results& results) {
  const ResultList leading = headline(results);
  ResultList others = largest_first(list_of(results.results));
  const Model& model = *results.model;
  std::set<std::pair<uint32_t, uint32_t>> harmful;
  for (const Consequence& consequence : model.consequences) {
    if (consequence.is_group) continue;
    harmful.emplace(model.initiators.find(consequence.initiator),
                    model.sequences.find(consequence.sequence));
  }
  std::stable_partition(others.begin(), others.end(), [&](const Result* result) {
    return harmful.contains({result->initiator, result->sequence});
  });
  for (const Result* total : largest_first(list_of(results.totals))) others.push_back(total);
  std::erase_if(others,
                [&](const Result* other) { return std::ranges::count(leading, other) > 0; });
  others.insert(others.begin(), leading.begin(), leading.end());
  return others;
}

const Result* leading_total(const Results& results) {
  const ResultList leading = headline(results);
  const bool has_parts = everything(results).size() > 1;
  return has_parts && !leading.empty() && leading[0]->is_total() ? leading[0] : nullptr;
}

std::string title_of(const Model& model) {
  if (!model.label.empty()) return model.label;
  if (!model.name.empty()) return model.name;
  if (model.inputs.empty()) return "Analysis";
  const auto name_in = [](std::string_view path) {
    return path.substr(path.find_last_of("/\\") + 1);
  };
  const auto folder_of = [&](const Input& input) {
    const std::string_view path = input.name;
    return path.substr(0, std::max<size_t>(path.size() - name_in(path).size(), 1) - 1);
  };
  if (model.inputs.size() <= kFilesNamed) {
    std::vector<std::string> names;
    for (const Input& input : model.inputs) names.emplace_back(name_in(input.name));
    return join(names, ", ");
  }
  const std::string_view folder = folder_of(model.inputs[0]);
  const bool is_shared = std::ranges::all_of(
      model.inputs, [&](const Input& each) { return folder_of(each) == folder; });
  const bool has_name = name_in(folder).find_first_not_of('.') != std::string_view::npos;
  const std::string files = counted(model.inputs.size(), "file");
  return is_shared && has_name ? cat(name_in(folder), " (", files, ')') : "A model of " + files;
}

std::vector<std::string> caveats(const Results& results) {
  const Settings& settings = results.settings;
  std::vector<std::string> sentences;
  const size_t targets = results.results.size();
  const auto exact = static_cast<size_t>(std::ranges::count_if(
      results.results, [](const Result& result) { return accuracy_of(result) == "exact"; }));
  if (targets == 0) sentences.emplace_back("There are no results.");
  if (targets > 1) {
    sentences.push_back(exact == targets
                            ? cat("All ", targets, " results are exact.")
                            : cat("Not exact: ", targets - exact, " of ", targets, " results."));
  }
  const auto is_proven = [](const Result* result) { return accuracy_of(*result) == "proven"; };
  if (std::ranges::any_of(everything(results), is_proven)) {
    sentences.push_back(
        cat("A proven value is an estimate inside an interval that certainly holds the "
            "true one. The tolerance is ",
            settings.tolerance, '.'));
  }
  if (settings.method != MethodName::kExact) {
    sentences.push_back(cat("Computed from cut sets, with method=", name_of(settings.method),
                            " and success=", name_of(settings.success), '.'));
  }
  if (settings.cut_sets.prime_implicants)
    sentences.emplace_back("The cut sets are prime implicants.");
  if (!settings.alignment.empty()) sentences.push_back(cat("Alignment: ", settings.alignment, '.'));
  std::vector<std::string> given;
  for (const auto& [event, failed] : settings.given) {
    given.push_back(cat(event, failed ? " is failed" : " is working"));
  }
  if (!given.empty())
    sentences.push_back(cat("Given that ", list_briefly(given, kConditionsNamed), '.'));
  std::vector<std::string> changes;
  for (const NamedValue& change : results.changes) {
    changes.push_back(cat(change.name, " = ", change.value));
  }
  if (!changes.empty())
    sentences.push_back(
        cat("Changed from the model: ", list_briefly(changes, kConditionsNamed), '.'));
  return sentences;
}

}  // namespace ftbdd::report
