#pragma once

#include "cutsets/live_family.hpp"

namespace ftbdd {

// The minimal cut sets for a set of significant literals: the prime implicants of the function once
// it is widened to ignore the others. With every literal significant, they are its prime
// implicants. `positive_literal` gives the literal for each of the BDD's variables.
LiveFamily significant_products(const dd::Diagram& bdd, dd::Edge root,
                                const std::function<uint32_t(uint32_t)>& positive_literal,
                                const std::vector<bool>& significant, const Budget& budget);

// The same for a BDD with one root, whose variable v has the literals 2v and, negated, 2v + 1.
Family significant_products(const dd::Diagram& bdd, const std::vector<bool>& significant,
                            const Budget& budget);

}  // namespace ftbdd
