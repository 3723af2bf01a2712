#pragma once

#include "analysis/analysis.hpp"
#include "api/handle.hpp"
#include "ftbdd/analysis.h"
#include "ftbdd/batch.h"

struct ftbdd_analysis : ftbdd::api::HandleOf<ftbdd::api::Kind::kAnalysis> {
  ftbdd_analysis(ftbdd::Model model, std::shared_ptr<ftbdd::Control> control,
                 const ftbdd::Settings& checking)
      : analysis(std::move(model), std::move(control), checking) {}
  explicit ftbdd_analysis(const ftbdd::Analysis& original) : analysis(original) {}

  struct Scenarios {
    std::vector<ftbdd::Case> cases;
    std::vector<std::string> warnings;  // of their files
  };

  ftbdd::Analysis analysis;
  Scenarios scenarios;
};
