#include "methods/exact/method.hpp"

#include <cmath>
#include <set>

#include "logic/cone.hpp"
#include "methods/exact/sensitivities.hpp"
#include "methods/exact/solved_values.hpp"
#include "support/sorted.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

class ExactMethod : public Method {
 public:
  explicit ExactMethod(const Ground& ground)
      : Method(ground),
        problem_(ground.problem),
        solver_(ground.solver),
        blender_(ground),
        values_(ground),
        pursuit_(ground, [this](const Part& part) { return terms_of(part); }) {
    std::set<TermId> seen;
    for (const Target& target : problem_.targets) {
      for (const Part& part : target.parts) {
        if (!part.united) {
          plain_terms_.insert(plain_terms_.end(), part.terms.begin(), part.terms.end());
        } else if (seen.insert(*part.united).second) {
          united_parts_.push_back(&part);
        }
      }
    }
    sort_distinct(plain_terms_);
  }

  void inherit(const Method& other) override {
    pursuit_.inherit(static_cast<const ExactMethod&>(other).pursuit_);
  }

  void begin_run(const Request& request) override {
    values_.outdate();
    pursuit_.begin_run();
    uses_solver_ = request.settings.engine != ValueEngine::kBounds;
    uses_intervals_ = !uses_solver_ || request.settings.tolerance > 0;
  }

  void quantify(const Request& request) override {
    Pursuit::Chase chase = chase_values(request);
    if (uses_solver_) values_.evaluate(all_terms(), request);
    if (pursuit_.look(chase) || (uses_solver_ && solve_targets(chase))) return;
    if (uses_intervals_ && request.limit == kAnyWork) pursuit_.go_all_the_way(chase);
  }

  // An interval on a union is as narrow as that on any one of its sequences.
  std::span<const TermId> terms_of(const Part& part) const override {
    if (!part.united) return part.terms;
    const std::span<const TermId> united(&*part.united, 1);
    if (is_solved(united)) return united;
    return pursuit_.has_begun() && !is_solved(part.terms) ? united : part.terms;
  }

  TermValue value_of(TermId term) const override {
    TermValue value = solved_value_of(term);
    if (!value.stop) return value;
    const std::optional<Estimate> estimate = pursuit_.estimate_of(term);
    if (estimate && std::isnan(estimate->value)) return uses_solver_ ? value : TermValue{};
    if (estimate && (estimate->is_closed() || pursuit_.is_settled(term))) {
      return {estimate->value, estimate->is_closed(), {}, estimate->bounds};
    }
    if (estimate) value.interval = estimate->bounds;
    if (pursuit_.stop() && (uses_intervals_ || value.stop.status == FTBDD_LIMIT_WORK)) {
      value.stop = pursuit_.stop();
    }
    return value;
  }

  bool is_exact() const override { return true; }
  bool conjoins_negations() const override { return true; }
  bool proves_intervals() const override { return true; }
  bool estimates() const override { return uses_intervals_ && pursuit_.has_begun(); }

  void prove_intervals(const Request& request) override {
    Pursuit::Chase chase = chase_values(request);
    pursuit_.go_all_the_way(chase);
  }

  ByTerm<Sensitivities> sensitivities(std::span<const TermId> terms,
                                      const Request& request) override {
    const Abilities abilities =
        kDerivatives | (request.settings.importance.fussell_vesely ? kDiagram : 0);
    const std::vector<TermId> unsolved = serve(terms, {abilities}, pursuit_, request);
    values_.evaluate(terms, request);
    blender_.prepare();
    ByTerm<Sensitivities> found(problem_.terms.size());
    const LocatedTerms located = locate(terms, abilities);
    for (const auto& [term, stop] : located.stops) found[term].stop = stop;
    parallel_for(request.budget, located.solutions.size(), [&](size_t at) {
      const LocatedTerms::InSolution& own = located.solutions[at];
      request.budget.set_progress(
          "importance", static_cast<double>(at) / static_cast<double>(located.solutions.size()));
      const Stop stop = until_stopped([&] {
        add_solved_sensitivities(own, values_.of(*own.solution), blender_, request, found);
      });
      for (const TermId term : own.terms) {
        if (!found[term].value) found[term].stop = stop;
      }
    });
    const auto has_value = [&](TermId term) { return !value_of(term).stop; };
    const Stop stop = until_stopped([&] {
      pursuit_.add_sensitivities(unsolved, std::ranges::all_of(unsolved, has_value), request,
                                 found);
    });
    for (const TermId term : unsolved) {
      if (found[term].value)
        add_cancelled_events({&term, 1}, blender_, request.valuation, *found[term].value);
      if (!found[term].value && stop) found[term].stop = stop;
    }
    return found;
  }

  std::unique_ptr<TermEvaluator> evaluator(std::span<const TermId> terms, Purpose purpose,
                                           const Request& request) override {
    Abilities abilities = kValues;
    if (purpose == Purpose::kReliability) {
      // Only a diagram can tell whether the others are coherent.
      const bool are_plain = std::ranges::all_of(terms, [&](TermId term) {
        return looks_coherent(problem_.graph, problem_.terms[term].formula);
      });
      abilities = kFlows | (are_plain ? 0 : kDiagram);
    }
    // What is narrow under the run's probabilities must stay so for the other sections.
    std::optional<Pursuit> steered;
    if (request.steering != nullptr) {
      steered.emplace(ground_, [this](const Part& part) { return terms_of(part); });
      steered->begin_run();
    }
    Pursuit& pursuit = steered ? *steered : pursuit_;
    const std::vector<TermId> unsolved =
        serve(terms, {abilities, request.evaluations}, pursuit, request);
    return make_exact_evaluator(problem_, locate(terms, abilities), pursuit.locate(unsolved),
                                request.budget);
  }

  Workings workings(std::span<const TermId> terms) const override {
    return uses_solver_ ? Method::workings(terms) : Workings{};
  }

 private:
  bool is_solved(std::span<const TermId> terms, Abilities abilities = kValues) const {
    return uses_solver_ && std::ranges::all_of(terms, [&](TermId term) {
             return solver_.find(problem_.terms[term].formula, abilities).has_value();
           });
  }

  TermValue solved_value_of(TermId term) const {
    const Formula formula = problem_.terms[term].formula;
    if (!uses_solver_) return {.stop = not_yet()};
    const auto at = solver_.find(formula, kValues);
    if (!at) return {.stop = setback_of(term)};
    return values_.value_at(*at);
  }

  // The solver may never have been given a union that its sequences stood in for.
  Stop setback_of(TermId id) const {
    const Term& term = problem_.terms[id];
    if (solver_.has_tried(term.formula)) return solver_.setback(term.formula, kValues).stop;
    for (const TermId each : term.unites) {
      if (Stop stop = solved_value_of(each).stop) return stop;
    }
    return not_yet();
  }

  static Stop not_yet() { return {FTBDD_LIMIT_WORK, "no value was found within the work limit"}; }

  LocatedTerms locate(std::span<const TermId> terms, Abilities abilities) const {
    LocatedTerms located(problem_, solver_, uses_solver_ ? terms : terms.first(0), abilities);
    for (const TermId term : terms) {
      if (is_solved({&term, 1})) continue;
      const Stop own = value_of(term).stop;
      if (own || uses_intervals_)
        located.stops[term] = own ? own : pursuit_.stop() ? pursuit_.stop() : not_yet();
    }
    return located;
  }

  Pursuit::Chase chase_values(const Request& request) const {
    const auto exact = [this](TermId term) {
      const TermValue value = solved_value_of(term);
      return value.stop ? std::nullopt : std::optional(value.probability);
    };
    return {request, request.valuation, exact, Proofs::Kind::kAny};
  }

  // A union is usually far cheaper than its sequences, but it can be dearer. So the two take turns
  // of growing length, until either is solved. Returns whether the pursuit ended it.
  bool solve_targets(Pursuit::Chase& chase) {
    constexpr Work kFirstTurn = 64'000'000;  // what a group of twenty sequences would get
    constexpr Work kGrowth = 8;              // as the solver's turns grow
    const Work most = chase.request.limit;
    std::vector<const Part*> open = united_parts_;
    const auto drop_settled = [&] {
      std::erase_if(open, [&](const Part* part) { return is_solved(terms_of(*part)); });
    };
    drop_settled();
    for (Work turn = kFirstTurn; !open.empty();
         turn = std::min(turn, kAnyWork / kGrowth) * kGrowth) {
      const Work limit = std::min(turn, most);
      std::vector<TermId> terms = plain_terms_;
      for (const Part* part : open) terms.push_back(*part->united);
      if (solve_values(terms, limit, chase)) return true;
      drop_settled();
      terms.clear();
      for (const Part* part : open)
        terms.insert(terms.end(), part->terms.begin(), part->terms.end());
      if (solve_values(terms, limit, chase)) return true;
      drop_settled();
      std::erase_if(open, [&](const Part* part) { return !needs_more_work(*part); });
      if (limit == most) break;
    }
    const std::vector<TermId> terms = target_terms();
    return solve_values(terms, most, chase) || is_solved(terms);
  }

  // Gets the terms what a section needs. Returns those for which an approximation may do instead.
  std::vector<TermId> serve(std::span<const TermId> terms, Need need, Pursuit& pursuit,
                            const Request& request) {
    const bool can_approximate = (need.abilities & (kDiagram | kFlows)) == 0;
    // What has no value has had its chance.
    std::vector<TermId> valued(terms.begin(), terms.end());
    std::erase_if(valued, [&](TermId term) {
      return !is_solved({&term, 1}) && value_of(term).stop;
    });
    if (uses_intervals_ && can_approximate && valued.size() == terms.size()) {
      chase_for_section(valued, need, pursuit, request);
    } else if (uses_solver_) {
      solver_.solve(ground_.goals_of(valued), need, request.limit, request.budget);
    }
    // A brief try must not settle for what a longer one would better.
    std::vector<TermId> unsolved;
    for (const TermId term : terms) {
      if (can_approximate && request.limit == kAnyWork && !is_solved({&term, 1}, need.abilities)) {
        unsolved.push_back(term);
      }
    }
    return unsolved;
  }

  void chase_for_section(std::span<const TermId> terms, Need need, Pursuit& pursuit,
                         const Request& request) {
    const auto exact = [&](TermId term) {
      const bool serves = is_solved({&term, 1}, need.abilities);
      return serves ? std::optional(solved_value_of(term).probability) : std::nullopt;
    };
    Pursuit::Chase chase{request,
                         request.steering != nullptr ? *request.steering : request.valuation, exact,
                         Proofs::Kind::kApproximating};
    if (pursuit.look(chase)) return;
    // The solver has failed at the others already.
    std::vector<TermId> solved(terms.begin(), terms.end());
    std::erase_if(solved, [&](TermId term) { return !is_solved({&term, 1}); });
    bool is_over = false;
    const auto after_turn = [&](Work work) { return is_over = pursuit.follow(chase, work); };
    solver_.solve(ground_.goals_of(solved), need, request.limit, request.budget, after_turn,
                  Pursuit::pace_for(request.settings));
    if (is_over || request.limit != kAnyWork || is_solved(terms, need.abilities)) return;
    pursuit.go_all_the_way(chase);
  }

  bool needs_more_work(const Part& part) const {
    const auto is_out_of_work = [&](TermId term) {
      return !is_solved({&term, 1}) &&
             solver_.setback(problem_.terms[term].formula, kValues).is_out_of_work;
    };
    return is_out_of_work(*part.united) || std::ranges::any_of(part.terms, is_out_of_work);
  }

  std::vector<TermId> target_terms() const {
    std::vector<TermId> terms = plain_terms_;
    for (const Part* part : united_parts_) {
      const std::span<const TermId> own = terms_of(*part);
      terms.insert(terms.end(), own.begin(), own.end());
    }
    return terms;
  }

  std::vector<TermId> all_terms() const {
    std::vector<TermId> terms = plain_terms_;
    for (const Part* part : united_parts_) {
      terms.push_back(*part->united);
      terms.insert(terms.end(), part->terms.begin(), part->terms.end());
    }
    for (const Target& total : problem_.totals) {
      for (const Part& part : total.parts) {
        if (part.united) terms.push_back(*part.united);
      }
    }
    return terms;
  }

  // An evaluation may be long too, and must not wait until a hopeless goal has used up the time.
  bool solve_values(std::span<const TermId> terms, Work limit, Pursuit::Chase& chase) {
    const Request& request = chase.request;
    bool is_over = false;
    const auto after_turn = [&](Work fruitless) {
      values_.evaluate(terms, request);
      return is_over = pursuit_.follow(chase, fruitless);
    };
    values_.evaluate(terms, request);
    solver_.solve(ground_.goals_of(terms), {kValues, request.evaluations}, limit, request.budget,
                  after_turn, Pursuit::pace_for(request.settings));
    return is_over;
  }

  const Problem& problem_;
  Solver& solver_;
  Blender blender_;
  std::vector<TermId> plain_terms_;
  std::vector<const Part*> united_parts_;
  SolvedValues values_;
  Pursuit pursuit_;
  bool uses_solver_ = true;
  bool uses_intervals_ = false;  // in place of values
};

}  // namespace

void check_exact(const Model& model, const Settings& /*settings*/) {
  for (const Substitution& substitution : model.substitutions) {
    if (substitution.source.empty()) continue;
    fail(FTBDD_ERROR_UNSUPPORTED, model.at(substitution.place), "substitution '", substitution.name,
         "' has a source, so it rewrites cut sets and has no exact meaning; use method=rare-event, "
         "mcub or mcs-bdd");
  }
}

void shape_exact(const Settings& settings, Question& question) {
  question.unites_totals = settings.targets.empty() &&
                           (settings.tolerance > 0 || settings.engine == ValueEngine::kBounds);
  question.reading = Reading::kBoolean;
  question.wants_pieces = true;
}

std::unique_ptr<Method> make_exact(const Ground& ground) {
  return std::make_unique<ExactMethod>(ground);
}

}  // namespace ftbdd
