#pragma once

#include <map>

#include "analysis/analysis.hpp"
#include "api/handle.hpp"
#include "ftbdd/analysis.h"
#include "model/stochastics.hpp"

struct ftbdd_analysis : ftbdd::api::HandleOf<ftbdd::api::Kind::kAnalysis> {
  enum class Subject : uint8_t { kEvent, kParameter };

  ftbdd_analysis(ftbdd::Model model, std::shared_ptr<ftbdd::Control> control,
                 const ftbdd::Settings& checking)
      : analysis_(std::move(model), std::move(control), checking) {}

  // The analysis with the host's own overrides and no others, even after a scenario that failed.
  ftbdd::Analysis& current();
  // The same, for changes that last only until the next call of either.
  ftbdd::Analysis& for_scenario();

  void set(Subject subject, std::string_view name, double value);
  void reset(Subject subject, std::string_view name);
  void reset();
  double probability(std::string_view name) const;
  double parameter(std::string_view name) const;

 private:
  // One thing may have several names, so it is known by its index.
  using Key = std::pair<Subject, uint32_t>;

  // Throws if the name takes no override.
  Key key_of(Subject subject, std::string_view name) const;
  ftbdd::Overrides overrides() const;
  void apply(Subject subject, std::string_view name, double value);

  ftbdd::Analysis analysis_;
  std::map<Key, ftbdd::NamedValue> overrides_;
  bool out_of_step_ = false;  // analysis_ may hold other changes than overrides_
};
