#include "model/ccf.hpp"

#include <algorithm>
#include <numeric>

#include "model/meter.hpp"

namespace ftbdd {
namespace {

double binomial(size_t n, size_t k) {
  double count = 1;
  for (size_t i = 1; i <= std::min(k, n - k); ++i) {
    count = count * static_cast<double>(n + 1 - i) / static_cast<double>(i);
  }
  return count;
}

// Steps to the next subset of the same size, in lexicographic order.
bool advance(std::vector<size_t>& subset, size_t members) {
  size_t i = subset.size();
  while (i > 0 && subset[i - 1] == members - subset.size() + i - 1) --i;
  if (i == 0) return false;
  std::iota(subset.begin() + static_cast<ptrdiff_t>(i - 1), subset.end(), subset[i - 1] + 1);
  return true;
}

class Expansion {
 public:
  Expansion(Model& model, const CcfGroup& group)
      : model_(model),
        group_(group),
        subject_(cat("CCF group '", group.name, '\'')),
        members_(group.members.size()) {
    if (members_ < 2) model.reject(group.place, subject_, " needs at least 2 members");
    if (group.factors.empty()) model.reject(group.place, subject_, " has no factors");
    take_testing();
    if (group.model == CcfModel::kBetaFactor) {
      take_beta_factor();
    } else {
      take_factors(group.model == CcfModel::kMgl ? 2 : 1);
    }
  }

  // Adds the events of this group to `events`, and refuses if that passes the limit.
  void count(double& events) const {
    for (const size_t size : sizes_) {
      events += binomial(members_, size);
      if (events <= static_cast<double>(kMaxCcfEvents)) continue;
      fail(FTBDD_ERROR_UNSUPPORTED, model_.at(group_.place), subject_, " of ", members_,
           " members takes the model past the limit of ", kMaxCcfEvents, " common-cause events");
    }
  }

  void expand(Meter& meter) {
    for (const EventId member : group_.members) make_gate(member);
    const std::vector<ExpressionId> shares = shares_by_size();
    const ExpressionId total =
        group_.distribution == kNone
            ? kNone
            : guarded(Guard::kProbability, "the distribution", {group_.distribution});
    for (size_t i = 0; i < sizes_.size(); ++i) {
      const ExpressionId probability =
          total == kNone ? kNone : apply(Operator::kMul, {shares[i], total});
      std::vector<size_t> subset(sizes_[i]);
      std::iota(subset.begin(), subset.end(), size_t{0});
      do {
        meter.tick(subset.size());
        meter.hold(subset.size() * sizeof(Argument));  // in the members' gates
        add_event(subset, probability);
      } while (advance(subset, members_));
    }
  }

 private:
  void take_testing() {
    for (const auto& [name, value] : group_.attributes) {
      if (name != "testing") continue;
      is_staggered_ = value == "staggered";
      if (is_staggered_ ? group_.model == CcfModel::kAlphaFactor : value == "non-staggered")
        continue;
      model_.warn(
          group_.place, subject_, ": the attribute testing=", value,
          " has no effect; it is 'staggered' or 'non-staggered', and acts on alpha factors");
    }
  }

  void take_beta_factor() {
    if (group_.factors.size() != 1) {
      model_.reject(group_.place, subject_, " takes 1 factor, and has ", group_.factors.size());
    }
    // Tools number it either as the MGL's first factor or by the events that it weighs.
    const uint32_t level = group_.factors[0].level;
    if (level != 0 && level != 2 && level != members_) {
      model_.reject(group_.place, subject_, " has ", members_, " members, and a factor of level ",
                    level);
    }
    factors_ = {group_.factors[0].value};
    sizes_ = {1, members_};
  }

  void take_factors(size_t first) {
    const size_t last = first + group_.factors.size() - 1;
    if (last > members_) {
      model_.reject(group_.place, subject_, " has ", group_.factors.size(), " factors; its ",
                    members_, " members take ", members_ + 1 - first);
    }
    factors_.assign(group_.factors.size(), kNone);
    size_t level = first - 1;
    for (const CcfGroup::Factor& factor : group_.factors) {
      level = factor.level == 0 ? level + 1 : factor.level;
      if (level < first || level > last || factors_[level - first] != kNone) {
        model_.reject(group_.place, subject_, " has a stray factor of level ", level,
                      "; it needs one for each level from ", first, " to ", last);
      }
      factors_[level - first] = factor.value;
    }
    if (last < members_) {
      model_.warn(group_.place, subject_, " has no factors above level ", last,
                  ", so no common cause fails more than ", last, " of its ", members_, " members");
    }
    sizes_.resize(last);
    std::iota(sizes_.begin(), sizes_.end(), size_t{1});
  }

  ExpressionId number(double value) { return model_.add_number(value, group_.place); }
  ExpressionId apply(Operator op, std::vector<ExpressionId> arguments) {
    return model_.add(Expression{op, std::move(arguments), 0, group_.place});
  }
  ExpressionId guarded(Guard guard, std::string_view what, std::vector<ExpressionId> terms) {
    return model_.add(Expression{Operator::kAdd, std::move(terms), static_cast<double>(guard),
                                 group_.place, cat(what, " of ", subject_)});
  }
  ExpressionId complement(ExpressionId value) { return apply(Operator::kSub, {number(1), value}); }
  ExpressionId per_subset(ExpressionId share, size_t size) {
    return apply(Operator::kDiv, {share, number(binomial(members_ - 1, size - 1))});
  }

  // What multiplies the distribution for one subset of each size.
  std::vector<ExpressionId> shares_by_size() {
    for (ExpressionId& factor : factors_) {
      factor = guarded(Guard::kProbability, "a factor", {factor});
    }
    switch (group_.model) {
      case CcfModel::kBetaFactor: return {complement(factors_[0]), factors_[0]};
      case CcfModel::kMgl: return mgl_shares();
      case CcfModel::kAlphaFactor: return alpha_shares();
      default: return normalised(factors_, Guard::kUnitSum);
    }
  }

  std::vector<ExpressionId> mgl_shares() {
    std::vector<ExpressionId> shares;
    ExpressionId at_least = number(1);
    for (const ExpressionId factor : factors_) {
      const ExpressionId exactly = apply(Operator::kMul, {at_least, complement(factor)});
      shares.push_back(per_subset(exactly, shares.size() + 1));
      at_least = apply(Operator::kMul, {at_least, factor});
    }
    shares.push_back(per_subset(at_least, shares.size() + 1));
    return shares;
  }

  std::vector<ExpressionId> alpha_shares() {
    std::vector<ExpressionId> shares;
    for (const ExpressionId factor : factors_) {
      const auto size = is_staggered_ ? 1 : static_cast<double>(shares.size() + 1);
      shares.push_back(apply(Operator::kMul, {number(size), factor}));
    }
    shares = normalised(shares, Guard::kPositiveSum);
    for (size_t i = 0; i < shares.size(); ++i) shares[i] = per_subset(shares[i], i + 1);
    return shares;
  }

  std::vector<ExpressionId> normalised(std::vector<ExpressionId> terms, Guard guard) {
    const ExpressionId sum = guarded(guard, "the sum of the factors", terms);
    for (ExpressionId& term : terms) term = apply(Operator::kDiv, {term, sum});
    return terms;
  }

  void make_gate(EventId member) {
    Event& event = model_.events[member];
    if (event.probability != kNone) {
      model_.warn(event.place, "the probability of ", model_.describe(member),
                  " is replaced by that of ", subject_);
    }
    event.kind = EventKind::kGate;
    event.connective = Connective::kOr;
    event.probability = kNone;
  }

  void add_event(const std::vector<size_t>& subset, ExpressionId probability) {
    std::string name = "[";
    for (const size_t i : subset) name.append(model_.events[group_.members[i]].name).append(" ");
    name.back() = ']';
    if (const EventId other = model_.events.find(name); other != kNone) {
      model_.reject(group_.place, subject_, " needs the name of ", model_.describe(other));
    }
    Event event{{std::move(name), group_.place}};
    event.label = subset.size() == 1 ? "Independent failure" : "Common-cause failure";
    event.probability = probability;
    const EventId id = model_.add(std::move(event));
    for (const size_t i : subset) model_.events[group_.members[i]].arguments.push_back({id});
  }

  Model& model_;
  const CcfGroup& group_;
  std::string subject_;
  size_t members_;
  bool is_staggered_ = false;
  std::vector<ExpressionId> factors_;  // by level
  std::vector<size_t> sizes_;          // of the subsets that get events
};

}  // namespace

void expand_ccf_groups(Model& model, const Budget& budget) {
  std::vector<Expansion> expansions;
  double events = 0;
  for (const CcfGroup& group : model.ccf_groups) {
    expansions.emplace_back(model, group).count(events);
  }
  Meter meter(model, budget);
  for (Expansion& expansion : expansions) expansion.expand(meter);
}

bool is_ccf_member(const Model& model, EventId event) {
  const Event& gate = model.events[event];
  return !model.ccf_groups.empty() && !gate.arguments.empty() && !gate.name.empty() &&
         model.events[gate.arguments[0].event].name == cat('[', gate.name, ']');
}

Guard guard_of(const Expression& expression) {
  if (expression.op != Operator::kAdd || expression.name.empty()) return Guard::kNothing;
  return static_cast<Guard>(static_cast<int>(expression.value));
}

}  // namespace ftbdd
