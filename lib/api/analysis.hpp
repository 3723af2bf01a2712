#pragma once

#include <map>

#include "analysis/analysis.hpp"
#include "api/handle.hpp"
#include "ftbdd/analysis.h"

struct ftbdd_analysis : ftbdd::api::HandleOf<ftbdd::api::Kind::kAnalysis> {
  ftbdd_analysis(ftbdd::Model model, std::shared_ptr<ftbdd::Control> control)
      : analysis_(std::move(model), std::move(control)) {}

  // The analysis with the host's own changes and no others, even after a scenario that failed.
  ftbdd::Analysis& current();
  // The same, for changes that last only until the next call of either.
  ftbdd::Analysis& for_scenario();

  void change(bool is_parameter, std::string_view name, double value);
  void reset();

 private:
  ftbdd::Analysis analysis_;
  std::map<std::pair<bool, std::string>, double> changes_;
  bool strayed_ = false;
};
