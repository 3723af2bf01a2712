#pragma once

#include <vector>

#include "analysis/results.hpp"
#include "report/svg.hpp"

// The size of each chart is bounded, whatever the size of the results.
namespace ftbdd::report {

// Each target's ratio of classical to exact, against its exact value.
Figure comparison_chart(const Results& results);
// RAW against Fussell-Vesely or, without that, against CIF.
Figure importance_chart(const std::vector<Importance>& rows);
std::vector<Figure> time_charts(const TimeResult& time, bool is_frequency);
Figure histogram_chart(const UncertaintyResult& uncertainty, bool is_frequency);

}  // namespace ftbdd::report
