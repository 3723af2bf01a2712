#include "methods/cut_set_method.hpp"

#include <cmath>

#include "cutsets/approximate.hpp"
#include "support/threads.hpp"

namespace ftbdd {

class CutSetMethod::Evaluator : public TermEvaluator {
 public:
  Evaluator(const CutSetMethod& method, std::span<const TermId> terms, Purpose purpose,
            const Budget& budget)
      : method_(method), terms_(terms.begin(), terms.end()), purpose_(purpose), budget_(budget) {}

  const Stop* stop(TermId term) const override {
    const OrStop<Quantified>& own = method_.quantified_[term];
    return own.value ? nullptr : &own.stop;
  }

  void evaluate(std::span<const Valuation> valuations, BatchWorkspace& /*workspace*/,
                std::span<double> probabilities) const override {
    parallel_for(budget_, valuations.size() * terms_.size(), [&](size_t at) {
      const size_t index = at / terms_.size();
      const TermId term = terms_[at % terms_.size()];
      if (stop(term) != nullptr) return;
      probabilities[index * method_.quantified_.size() + number_of(term)] =
          probability(term, valuations[index]);
    });
  }

 private:
  // Importance holds the chance of success constant, as the tools with that reading do.
  double probability(TermId term, const Valuation& valuation) const {
    const Quantified& nominal = method_.quantified_[term].get();
    const Family& family = *nominal.lists.failed.family;
    if (purpose_ == Purpose::kImportance) {
      return nominal.scale * method_.importance_base(term, family, valuation, budget_);
    }
    const double scale = method_.scale_of(nominal.lists, valuation, budget_);
    return method_.probability(term, family, scale, valuation, budget_);
  }

  const CutSetMethod& method_;
  std::vector<TermId> terms_;
  Purpose purpose_;
  const Budget& budget_;
};

CutSetMethod::CutSetMethod(const Ground& ground)
    : Method(ground), terms_(terms_of_targets(ground.problem)) {}

void CutSetMethod::begin_run(const Request& /*request*/) {
  // Nothing else keeps quantify() from giving each term a value or a stop of its own.
  quantified_.assign(ground_.problem.terms.size(), {.stop = out_of_memory()});
}

void CutSetMethod::quantify(const Request& request) {
  std::vector<TermId> open = terms_;
  std::erase_if(open, [&](TermId term) { return quantified_[term].value.has_value(); });
  std::vector<CutSetFinder::Wish> wishes;
  for (const TermId id : open) {
    const Term& term = ground_.problem.terms[id];
    const Cutoff cutoff = ground_.finder.cutoff_for(term);
    wishes.push_back({term.goal(), cutoff});
    if (term.success == kFalseFormula) continue;
    wishes.push_back({{term.success, term.initiator},
                      success_cutoff({cutoff.probability, cutoff.max_order}, request.settings)});
  }
  ground_.finder.prepare(wishes, request.limit, request.budget);
  for_each_term(open, "finding cut sets", request.budget, [&](TermId term) {
    quantified_[term] = OrStop<Quantified>::from([&] { return quantify_term(term, request); });
  });
}

CutSetMethod::Quantified CutSetMethod::quantify_term(TermId id, const Request& request) {
  const Term& term = ground_.problem.terms[id];
  const Cutoff cutoff = ground_.finder.cutoff_for(term);
  Lists lists{ground_.finder.find(term.formula, cutoff, request.budget)};
  if (term.success != kFalseFormula && lists.failed.family->root() != dd::kEmpty) {
    const Cutoff own = success_cutoff({cutoff.probability, cutoff.max_order}, request.settings);
    lists.success = ground_.finder.find(term.success, own, request.budget).family;
  }
  digest(id, lists, request);
  // Lists that were found in time must not be lost to the deadline, for the sake of a few passes.
  Budget grace(request.budget.memory());
  const double scale = scale_of(lists, request.valuation, grace);
  const double value = probability(id, *lists.failed.family, scale, request.valuation, grace);
  return {std::move(lists), scale, value};
}

double CutSetMethod::scale_of(const Lists& lists, const Valuation& valuation,
                              const Budget& budget) const {
  return lists.success ? chance_of_none(*lists.success, valuation, budget) : 1;
}

double CutSetMethod::chance_of_none(const Family& success, const Valuation& valuation,
                                    const Budget& budget) const {
  return min_cut_upper_bound(success, weigh(success, ground_.instances, valuation), 1, budget).q;
}

double CutSetMethod::importance_base(TermId /*term*/, const Family& family,
                                     const Valuation& valuation, const Budget& budget) const {
  return rare_event(family, weigh(family, ground_.instances, valuation), budget);
}

Sensitivities CutSetMethod::sensitivities_of(TermId /*term*/, const Family& family,
                                             const Valuation& valuation,
                                             const Budget& budget) const {
  return cut_set_sensitivities(family, ground_.instances, valuation, budget);
}

TermValue CutSetMethod::value_of(TermId term) const {
  const OrStop<Quantified>& own = quantified_[term];
  if (!own.value) return {.stop = own.stop};
  return {own.value->probability, is_exact_for(term)};
}

ByTerm<TermCutSets> CutSetMethod::cut_sets(std::span<const TermId> terms,
                                           const Request& /*request*/) {
  ByTerm<TermCutSets> found(quantified_.size());
  for (const TermId term : terms) {
    const OrStop<Quantified>& own = quantified_[term];
    found[term].stop = own.stop;
    if (own.value) found[term].value = {own.value->lists.failed, own.value->scale};
  }
  return found;
}

ByTerm<Sensitivities> CutSetMethod::sensitivities(std::span<const TermId> terms,
                                                  const Request& request) {
  ByTerm<Sensitivities> found(quantified_.size());
  for_each_term(terms, "importance", request.budget, [&](TermId term) {
    found[term] = OrStop<Sensitivities>::from([&] {
      request.budget.check();
      const Quantified& own = quantified_[term].get();
      Sensitivities scaled =
          sensitivities_of(term, *own.lists.failed.family, request.valuation, request.budget);
      scaled.base *= own.scale;
      for (Sensitivity& each : scaled.events) {
        for (double* value :
             {&each.given_failed, &each.given_working, &each.mif, &each.in_cut_sets}) {
          *value *= own.scale;
        }
      }
      return scaled;
    });
  });
  return found;
}

std::unique_ptr<TermEvaluator> CutSetMethod::evaluator(std::span<const TermId> terms,
                                                       Purpose purpose, const Request& request) {
  return std::make_unique<Evaluator>(*this, terms, purpose, request.budget);
}

// A BDD that an earlier run left, and that gave none of these lists, is not how they were found.
Workings CutSetMethod::workings(std::span<const TermId> terms) const {
  const auto is_from_bdd = [&](TermId term) {
    const std::optional<Quantified>& own = quantified_[term].value;
    return own && own->lists.failed.engine == CutSetEngine::kBdd;
  };
  return std::ranges::all_of(terms, is_from_bdd) ? Method::workings(terms) : Workings{};
}

void require_independence(const Model& model, std::string_view what) {
  if (model.dependent_groups.empty()) return;
  fail(FTBDD_ERROR_UNSUPPORTED, what,
       " needs independent events, and the model has the dependent group '",
       model.dependent_groups[0].name, "'; use method=exact");
}

}  // namespace ftbdd
