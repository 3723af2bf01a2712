#include "analysis/edited_terms.hpp"

#include <numeric>

#include "cutsets/bdd_trials.hpp"
#include "logic/cone.hpp"
#include "logic/monotone_edits.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

// A piece on its way from its own formula to that of its edited cut sets.
struct Draft {
  TermId term;
  Term::Piece piece;
  std::optional<Formula> widened{};  // with the exclusions made, if the logic allows that
  std::optional<Formula> edited{};   // and the rules too
  CutSetFinder::Found found{};
};

constexpr size_t kMostRulesInLogic = 64;  // each is a pass over the logic of every sequence

class TermEditor {
 public:
  TermEditor(const Model& model, Problem& problem, const Instances& instances,
             const Request& request)
      : model_(model),
        problem_(problem),
        graph_(problem.graph),
        instances_(instances),
        request_(request),
        ticker_(request.budget) {}

  std::optional<EffectsOfTerms> run(std::shared_ptr<const Plugins> plugins) {
    for (const TermId id : problem_.terms.ids()) {
      for (const Term::Piece& piece : problem_.terms[id].pieces)
        edit_in_logic(drafts_.emplace_back(Draft{id, piece}));
    }
    const bool needs_families =
        std::ranges::any_of(drafts_, [](const Draft& draft) { return !draft.edited; });
    const bool has_families = find_families(std::move(plugins), needs_families);
    if (needs_families && !has_families) throw FamiliesOutOfReach();
    EffectsOfTerms effects;
    std::map<TermId, Formula> edited;
    for (const Draft& draft : drafts_) {
      if (draft.found.effects) effects.emplace_back(draft.term, draft.found.effects);
      const Formula after = graph_.conjoin(draft.piece.successes, draft.piece.conditions);
      const Formula own = graph_.conjoin(draft.edited ? *draft.edited : union_of(draft), after);
      edited[draft.term] = graph_.disjoin(edited[draft.term], own);
    }
    const std::vector<Formula> plain = with_true_negations();
    for (const auto& [id, formula] : edited) {
      Term& term = problem_.terms[id];
      term.formula = plain[node_of(formula)] ^ sign_of(formula);
      term.pieces.clear();
      term.rule_scope = kNone;
    }
    // Only dependent groups still need their blocks.
    if (model_.dependent_groups.empty()) problem_.blocks.clear();
    for (uint32_t& block : problem_.blocks)
      block = block < model_.dependent_groups.size() ? block : kNoBlock;
    return has_families ? std::optional(std::move(effects)) : std::nullopt;
  }

 private:
  void edit_in_logic(Draft& draft) {
    if (!draft.piece.is_edited) draft.edited = draft.piece.formula;
    if (!draft.piece.is_edited || !problem_.exchanges.empty()) return;
    draft.widened = widen_exclusions(graph_, draft.piece.formula, draft.piece.successes, ticker_);
    std::vector<uint32_t> rules(std::min(model_.edits.rules.size(), kMostRulesInLogic + 1));
    std::iota(rules.begin(), rules.end(), 0);
    if (draft.widened && are_monotone(rules)) draft.edited = in_logic(draft, rules, false);
  }

  // If they are not needed, they only tell what each rule did, and that is worth less patience.
  bool find_families(std::shared_ptr<const Plugins> plugins, bool are_needed) {
    constexpr double kShareOfTime = 0.5;  // the rest is for their values, or for truncated lists
    // About a second, which suffices for the Generic PWR.
    constexpr Work kWorkForReport = 40'000'000;
    std::vector<Draft*> needy;
    std::vector<Goal> goals;
    for (Draft& draft : drafts_) {
      if (draft.edited && model_.edits.rules.empty()) continue;
      needy.push_back(&draft);
      goals.push_back({draft.piece.formula, problem_.terms[draft.term].initiator});
    }
    if (needy.empty()) return true;
    Settings settings = request_.settings;
    settings.engine = ValueEngine::kAuto;
    Solver solver(problem_, instances_);
    solver.begin_run(settings, std::move(plugins), request_.valuation);
    CutSetFinder finder(model_, problem_, instances_, solver);
    finder.begin_run({.cutoff = 0, .max_order = kNone, .engine = CutSetEngine::kBdd},
                     request_.valuation);
    bool gives_up = false;
    const Stop stop = until_stopped([&] {
      const Budget::TimeShare time(request_.budget, kShareOfTime);
      gives_up =
          gives_up_on_bdds(solver, goals, request_.budget, are_needed ? kAnyWork : kWorkForReport);
      if (gives_up) return;
      with_stack_for(3 * instances_.size(), [&] {
        parallel_for(request_.budget, needy.size(), [&](size_t at) {
          const Cutoff whole{.rule_scope = problem_.terms[needy[at]->term].rule_scope};
          needy[at]->found = finder.find(goals[at].formula, whole, request_.budget);
        });
      });
    });
    if (stop.status == FTBDD_CANCELLED) stop.raise();
    return !stop && !gives_up;
  }

  // The rules that matched nothing can be forgotten. If the others are not monotone, the logic
  // still keeps the sets that none of them can have met, which leaves far less to be read from the
  // ZBDD.
  Formula union_of(const Draft& draft) {
    if (!draft.widened) return formula_of(*draft.found.family);
    if (!draft.found.effects) return *draft.widened;
    std::vector<uint32_t> rules;
    for (const RuleEffects::Match& match : draft.found.effects->matches)
      rules.push_back(match.rule);
    const bool is_all = are_monotone(rules);
    const std::optional<Formula> part = in_logic(draft, rules, !is_all);
    if (!part) return formula_of(*draft.found.family);
    return is_all ? *part : graph_.disjoin(*part, formula_of(draft.found.effects->met.value()));
  }

  // Whether they make no more of a set than of any that holds it, so that the order of minimising
  // and editing does not matter.
  bool are_monotone(std::span<const uint32_t> rules) const {
    return std::ranges::all_of(rules, [&](uint32_t number) {
      const Edits::Rule& rule = model_.edits.rules[number];
      return rule.removed.empty() && rule.unwanted.events.empty() &&
             (!rule.is_last || rule.deletes || number == rules.back());
    });
  }

  std::optional<Formula> in_logic(const Draft& draft, std::span<const uint32_t> rules,
                                  bool all_delete) {
    if (rules.size() > kMostRulesInLogic) return {};
    std::vector<MonotoneEdit> edits;
    for (const uint32_t number : rules) {
      const Problem::RuleScope& scope = problem_.rule_scopes[problem_.terms[draft.term].rule_scope];
      const Edits::Rule& rule = model_.edits.rules[number];
      if (scope.is_in(rule.unwanted)) continue;
      edits.push_back(edit_of(rule, scope));
      if (all_delete) edits.back().added = kFalseFormula;
    }
    return apply_monotone_edits(graph_, draft.widened.value(), edits, ticker_);
  }

  // By node: the same, with the negation of each event in place of the variable that stood for it.
  std::vector<Formula> with_true_negations() {
    std::vector<Formula> plain(graph_.size(), kFalseFormula);
    std::vector<Formula> arguments;
    for (uint32_t node = 1; node < plain.size(); ++node) {
      ticker_.tick();
      if (!graph_.is_gate(node)) {
        const Literal literal = literal_at(graph_, node);
        plain[node] = literal.is_negated() ? negate(graph_.variable((!literal).code())) : 2 * node;
        continue;
      }
      arguments.clear();
      for (const Formula each : graph_.arguments(node))
        arguments.push_back(plain[node_of(each)] ^ sign_of(each));
      plain[node] = graph_.copy_of(graph_, node, arguments);
    }
    return plain;
  }

  MonotoneEdit edit_of(const Edits::Rule& rule, const Problem::RuleScope& scope) {
    if (variables_.empty()) {
      for (uint32_t code = 0; code < 2 * instances_.size(); code += 2) {
        variables_.emplace(instances_.event_of(Literal::from_code(code).instance()),
                           graph_.variable(code));
      }
    }
    MonotoneEdit edit{{}, rule.deletes ? kFalseFormula : kTrueFormula};
    for (const Edits::Choice& choice : rule.wanted) {
      if (scope.is_in(choice)) continue;
      std::vector<Formula>& list = edit.wanted.emplace_back();
      for (const EventId event : choice.events) {
        for (auto [each, end] = variables_.equal_range(event); each != end; ++each)
          list.push_back(each->second);
      }
      std::ranges::sort(list);
    }
    for (const EventId event : rule.added) {
      const Problem::Addition& added = problem_.additions.at(event);
      if (added.is_false) edit.added = kFalseFormula;
      if (added.literal)
        edit.added = graph_.conjoin(edit.added, graph_.variable(added.literal->code()));
    }
    return edit;
  }

  // A node is its item and its high branch, or else its low one.
  Formula formula_of(const Family& family) {
    // Such a formula has lost the logic's shape. On the Generic PWR a third as many take 13 s, and
    // twice as many more than 100 s.
    constexpr size_t kMostNodes = 300'000;
    const dd::Diagram& diagram = family.diagram;
    nodes_read_ += diagram.size();
    if (nodes_read_ > kMostNodes) throw FamiliesOutOfReach();
    std::vector<Formula> made(diagram.nodes.size());
    const auto of_edge = [&](dd::Edge edge) {
      if (dd::is_terminal(edge)) return edge == dd::kBase ? kTrueFormula : kFalseFormula;
      return made[edge / 2];
    };
    for (const dd::Diagram::Layer& layer : diagram.layers) {
      Formula item = kTrueFormula;
      for (const Literal literal : family.items[layer.variable])
        item = graph_.conjoin(item, graph_.variable(literal.code()));
      for (uint32_t node = layer.first; node < layer.end; ++node) {
        ticker_.tick();
        const Formula with = graph_.conjoin(item, of_edge(diagram.nodes[node].high));
        made[node] = graph_.disjoin(with, of_edge(diagram.nodes[node].low));
      }
    }
    return of_edge(family.root());
  }

  const Model& model_;
  Problem& problem_;
  Graph& graph_;
  const Instances& instances_;
  const Request& request_;
  Ticker ticker_;
  std::vector<Draft> drafts_;
  std::multimap<EventId, Formula> variables_;
  size_t nodes_read_ = 0;
};

}  // namespace

std::optional<EffectsOfTerms> edit_terms(const Model& model, Problem& problem,
                                         const Instances& instances, const Request& request,
                                         std::shared_ptr<const Plugins> plugins) {
  return TermEditor(model, problem, instances, request).run(std::move(plugins));
}

}  // namespace ftbdd
