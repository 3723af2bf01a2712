#include "methods/mcs_bdd/method.hpp"

#include <unordered_map>

#include "methods/cut_set_method.hpp"
#include "methods/mcs_bdd/mcs_bdd.hpp"

namespace ftbdd {
namespace {

class McsBddMethod : public CutSetMethod {
 public:
  explicit McsBddMethod(const Ground& ground)
      : CutSetMethod(ground), structures_(ground.problem.terms.size()) {}

  // The probabilities steer the construction, so a structure holds only under its own.
  void begin_run(const Request& request) override {
    CutSetMethod::begin_run(request);
    success_ = request.settings.success;
    if (request.settings.mcs_bdd == settings_ && request.valuation.has_numbers_of(built_under_)) {
      return;
    }
    for (std::optional<Structure>& structure : structures_) structure.reset();
    settings_ = request.settings.mcs_bdd;
    built_under_ = request.valuation;
  }

  Workings workings(std::span<const TermId> terms) const override {
    Workings found = CutSetMethod::workings(terms);
    McsBdd::Statistics sum;
    for (const TermId term : terms) {
      if (value_of(term).stop) return found;
      sum += bdd_of(term).statistics();
    }
    found.mcs_bdd = {sum.bdd_cut_sets, sum.tail_cut_sets, sum.exact_nodes, sum.approximate_nodes,
                     sum.modules};
    return found;
  }

  bool conjoins_negations() const override { return success_ == Success::kExact; }

  std::vector<std::string> warnings() const override {
    double negligible = 0;
    for (const std::optional<Structure>& structure : structures_) {
      if (structure) negligible = std::max(negligible, structure->bdd.statistics().negligible);
    }
    if (negligible <= settings_.negligible) return {};
    return {cat("mcs_bdd.negligible: the work allowed reached only ", format_general(negligible, 3),
                ", so some values are more conservative")};
  }

 private:
  struct Structure {
    McsBdd bdd;
    // What it was made from.
    std::shared_ptr<const Family> failed;
    std::shared_ptr<const Family> success;
  };

  const McsBdd& bdd_of(TermId term) const { return structures_[term]->bdd; }

  Cutoff success_cutoff(Cutoff usual, const Settings& settings) const override {
    // A success probability is near 1, so cut sets far below this cannot change it.
    constexpr double kLeastSuccessCutoff = 1e-10;
    if (usual.probability > 0) usual.probability = std::max(usual.probability, kLeastSuccessCutoff);
    usual.probability = settings.mcs_bdd.success_cutoff.value_or(usual.probability);
    return usual;
  }

  void digest(TermId term, Lists& lists, const Request& request) override {
    const Budget& budget = request.budget;
    std::shared_ptr<const Family> success;
    if (success_ == Success::kExact) success = std::move(lists.success);
    std::optional<Structure>& kept = structures_[term];
    if (kept && kept->failed == lists.failed.family && kept->success == success) return;
    kept.reset();
    McsBdd bdd(CutSetList(*lists.failed.family, budget),
               success ? CutSetList(*success, budget) : CutSetList(budget.memory()),
               request.valuation.events, settings_, budget);
    kept.emplace(Structure{std::move(bdd), lists.failed.family, std::move(success)});
  }

  double probability(TermId term, const Family& family, double scale, const Valuation& valuation,
                     const Budget& budget) const override {
    return scale * importance_base(term, family, valuation, budget);
  }

  double importance_base(TermId term, const Family& /*family*/, const Valuation& valuation,
                         const Budget& budget) const override {
    budget.check();
    return bdd_of(term).probability(valuation.events);
  }

  // An event keeps its share of the list, since the structure has no cut sets of its own.
  Sensitivities sensitivities_of(TermId term, const Family& family, const Valuation& valuation,
                                 const Budget& budget) const override {
    const Sensitivities of_list = CutSetMethod::sensitivities_of(term, family, valuation, budget);
    std::unordered_map<EventId, double> shares;
    for (const Sensitivity& each : of_list.events) {
      shares[each.event] = of_list.base > 0 ? each.in_cut_sets / of_list.base : 0;
    }
    Sensitivities found{bdd_of(term).probability(valuation.events), {}};
    for (const auto& [number, failed, working] :
         bdd_of(term).conditionals(valuation.events, budget)) {
      const InstanceId instance{number};
      const EventId event = ground_.instances.event_of(instance);
      found.events.push_back({event, valuation.chance(instance).p, failed, working,
                              failed - working, shares[event] * found.base});
    }
    return found;
  }

  bool is_exact_for(TermId term) const override {
    const CutSetSettings& lists = ground_.finder.settings();
    const bool has_whole_lists =
        !lists.cutoff && !lists.max_order && settings_.success_cutoff.value_or(0) == 0 &&
        ground_.model.substitutions.empty() && !ground_.model.edits.edits_cut_sets() &&
        !ground_.model.has_cut_set_lists();
    return has_whole_lists && success_ == Success::kExact &&
           !ground_.problem.terms[term].may_overlap && bdd_of(term).exact();
  }

  IdVector<TermId, std::optional<Structure>> structures_;
  McsBddSettings settings_;
  Success success_ = Success::kExact;
  Valuation built_under_;
};

}  // namespace

void check_mcs_bdd(const Model& model, const Settings& /*settings*/) {
  require_independence(model, "method=mcs-bdd");
}

void shape_mcs_bdd(const Settings& settings, Question& question) {
  question.reading = settings.success == Success::kExact ? Reading::kLiterals : Reading::kClassical;
  question.successes_apart = settings.success != Success::kDeleteTerm;
}

std::unique_ptr<Method> make_mcs_bdd(const Ground& ground) {
  return std::make_unique<McsBddMethod>(ground);
}

}  // namespace ftbdd
