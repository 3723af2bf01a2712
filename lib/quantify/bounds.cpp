#include "quantify/bounds.hpp"
namespace ftbdd {
std::vector<Interval> prove_bounds(const Graph&, std::span<const Lit> formulas, const Ties&, const Membership&, const Valuation&, const CompileOptions&, const Budget&) { return std::vector<Interval>(formulas.size()); }
}
