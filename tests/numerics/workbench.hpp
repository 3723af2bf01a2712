#pragma once

#include <doctest/doctest.h>

#include <bit>
#include <cmath>

#include "model/ccf.hpp"
#include "model/resolve.hpp"
#include "studies/evaluator.hpp"

namespace ftbdd::test {

inline doctest::Approx near(double expected, double tolerance = 1e-12) {
  return doctest::Approx(expected).epsilon(tolerance).scale(1e-300);
}

template <class Work>
std::string error_of(const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

#define CHECK_REFUSED(work, text)                                   \
  do {                                                              \
    const std::string said = test::error_of([&] { (void)(work); }); \
    CHECK_MESSAGE(said.find(text) != std::string::npos, said);      \
  } while (false)

// A model built in memory, as if all of it stood on line 7 of m.xml.
class Workbench {
 public:
  // An expression, or a number that becomes one.
  struct Term {
    Term(double number) : value(number) {}  // NOLINT(google-explicit-constructor)
    double value;
    ExpressionId id = kNone;
  };
  static constexpr Place kPlace{0, 7};

  Workbench() { model.inputs.push_back({"m.xml", "mef", ""}); }

  ExpressionId id(Term term) {
    return term.id != kNone ? term.id : model.add_number(term.value, kPlace);
  }
  Term operator()(Operator op, const std::vector<Term>& terms = {}, const std::string& name = "") {
    Expression expression{op, {}, 0, kPlace, name};
    for (const Term& term : terms) expression.arguments.push_back(id(term));
    Term made = 0;
    made.id = model.add(std::move(expression));
    return made;
  }
  Term time() { return (*this)(Operator::kMissionTime); }
  Term use(const std::string& name) { return (*this)(Operator::kParameter, {}, name); }
  Term parameter(const std::string& name, Term value) {
    model.add(Parameter{{name, kPlace}, id(value)});
    return use(name);
  }
  // Named e0, e1 and so on.
  EventId event(Term probability) {
    Event made{{cat('e', model.events.size()), kPlace}};
    made.probability = id(probability);
    return model.add(std::move(made));
  }
  // Its members are new events.
  const DependentGroup& group(size_t members, JointLaw law) {
    DependentGroup made{{"pumps", kPlace}, {}, std::move(law)};
    for (size_t i = 0; i < members; ++i) made.members.push_back(event(0.5));
    model.add(std::move(made));
    return model.dependent_groups[0];
  }

  // Gives each basic event an instance, in order.
  Stochastics& compile() {
    if (stochastics_) return *stochastics_;
    resolve(model, budget);
    expand_ccf_groups(model, budget);
    stochastics_ = std::make_unique<Stochastics>(model);
    for (EventId i = 0; i < model.events.size(); ++i) {
      if (model.events[i].kind != EventKind::kBasic) continue;
      stochastics_->add_instance(i, model.events[i].probability,
                                 stochastics_->add_circumstances({}));
    }
    return *stochastics_;
  }
  Valuation at(double hours, bool flows = false) {
    return compile().evaluate({hours, &overrides, {}, flows}, budget);
  }

  Model model;
  Budget budget;
  Overrides overrides;

 private:
  std::unique_ptr<Stochastics> stochastics_;
};

// By enumeration of the independent instances: a target for each k, failed when k of them are.
class Voting : public Evaluator {
 public:
  explicit Voting(std::vector<int> thresholds) : thresholds_(std::move(thresholds)) {}

  size_t target_count() const override { return thresholds_.size(); }
  std::span<const double> values(std::span<const Valuation> valuations,
                                 Scratch& scratch) const override {
    std::vector<double>& all = scratch.values;
    all.clear();
    for (const Valuation& valuation : valuations) {
      for (const Rate& rate : rates(valuation)) all.push_back(rate.unavailability.p);
    }
    return all;
  }
  std::vector<Rate> rates(const Valuation& valuation) const override {
    std::vector<Rate> all;
    for (const int k : thresholds_) {
      Rate& rate = all.emplace_back(Rate{{0, 0}, 0});
      for (unsigned failed = 0; failed < 1U << valuation.events.size(); ++failed) {
        const int count = std::popcount(failed);
        (count >= k ? rate.unavailability.p : rate.unavailability.q) +=
            weight(valuation, failed, SIZE_MAX);
        for (size_t i = 0; count == k - 1 && i < valuation.event_flows.size(); ++i) {
          if ((failed >> i & 1U) != 0) continue;
          rate.intensity += valuation.event_flows[i] * weight(valuation, failed, i);
        }
      }
    }
    return all;
  }

 private:
  static double weight(const Valuation& valuation, unsigned failed, size_t except) {
    double product = 1;
    for (size_t i = 0; i < valuation.events.size(); ++i) {
      if (i != except)
        product *= (failed >> i & 1U) != 0 ? valuation.events[i].p : valuation.events[i].q;
    }
    return product;
  }

  std::vector<int> thresholds_;
};

}  // namespace ftbdd::test
