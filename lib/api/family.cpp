#include "api/family.hpp"

#include "api/column.hpp"
#include "api/cursor.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

std::vector<Chance> ftbdd::api::chances(const double* p, const double* q, int32_t count) {
  std::vector<Chance> all;
  for (const double value : array(p, count, "p")) {
    all.push_back(q != nullptr ? Chance{value, q[all.size()]} : Chance::of(value));
  }
  return all;
}

ftbdd_status ftbdd_family_destroy(ftbdd_family* family) { return destroy(family); }

ftbdd_status ftbdd_family_count(ftbdd_family* family, int32_t order, const char** decimal,
                                double* rounded) {
  return call(family, [&] {
    const Counts& counts = family->products.counts();
    const char* digits = order == FTBDD_SETS_ALL ? counts.total.c_str()
                         : not_negative(order, "order") < counts.by_order.size()
                             ? counts.by_order[order].c_str()
                             : "0";
    give_optional(rounded, api::rounded({digits}));
    give_optional(decimal, digits);
  });
}

ftbdd_status ftbdd_family_max_order(ftbdd_family* family, int32_t* order) {
  return call(family, [&] {
    required(order, "order") = static_cast<int32_t>(family->products.counts().by_order.size()) - 1;
  });
}

ftbdd_status ftbdd_family_open_cursor(ftbdd_family* family, const double* p, const double* q,
                                      int32_t count, int32_t sets, ftbdd_cursor** cursor) {
  return call_making(family, cursor, [&] {
    const ProductFamily& products = family->products;
    const std::vector<Chance> variables = chances(p, q, count);
    return std::make_unique<ftbdd_cursor>(
        sets == FTBDD_SETS_ALL
            ? products.walk(variables)
            : walk_list(std::make_shared<std::vector<CutSet>>(
                  products.most_probable(variables, not_negative(sets, "sets")))),
        nullptr);
  });
}
