#pragma once

#include "analysis/results.hpp"
#include "api/column.hpp"
#include "api/handle.hpp"
#include "ftbdd/results.h"

struct ftbdd_results : ftbdd::api::HandleOf<ftbdd::api::Kind::kResults> {
  std::shared_ptr<const ftbdd::Results> results;
  std::shared_ptr<ftbdd::Control> control;

  // Totals follow the targets.
  const ftbdd::Result& at(int32_t result) const;
  ftbdd::api::Column column(int32_t result, int32_t field);

 private:
  ftbdd::api::Column run_column(int32_t field);

  std::string settings_json_;  // made on first use
};
