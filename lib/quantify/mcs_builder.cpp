#include "quantify/mcs_builder.hpp"

#include <cmath>
#include <numeric>
#include <queue>

#include "support/hash.hpp"

namespace ftbdd::mcs {
namespace {

using Kind = Circuit::Kind;

// Lists this short are solved rather than cut.
constexpr size_t kFewSets = 4;
// A success set that takes this share from a branch is kept, up to kFewSets of them, even where the
// whole branch is negligible. Such branches are many, and it takes the same from each.
constexpr double kLikely = 0.01;

double scaled(double weight, double probability) {
  return std::isinf(weight) ? weight : weight * probability;
}

// Estimates the probability that a set occurs together with a list, from the list's mass and the
// part of it that holds each of the set's variables.
class Overlap {
 public:
  void add(double probability, double mass) {
    shared_ = shared_ * probability + alone_ * mass + std::min(shared_, mass);
    alone_ *= probability;
  }
  double with(double list_mass) const { return std::min(alone_, shared_ + alone_ * list_mass); }

 private:
  double alone_ = 1;
  double shared_ = 0;
};

}  // namespace

// Pivots on one variable after another along the branch where they work. The rows are indexed once
// and struck out as it goes, so that a step costs little more than its failed branch.
class Builder::Chain {
 public:
  Chain(Builder& builder, Matrix& matrix)
      : builder_(builder), matrix_(matrix), struck_(matrix.rows.size()) {
    starts_.resize(matrix.columns.size() + 1);
    for (const uint32_t cell : matrix.cells) ++starts_[cell / 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    occurrences_.resize(matrix.cells.size());
    for (auto row = static_cast<uint32_t>(matrix.rows.size()); row-- > 0;) {
      for (const uint32_t cell : matrix[row]) {
        occurrences_[--starts_[cell / 2]] = 2 * row + cell % 2;
      }
      ++count_[matrix.side(row)];
      mass_[matrix.side(row)] += matrix.rows[row].probability;
    }
    for (size_t side = 0; side < 2; ++side) first_mass_[side] = mass_[side] + 1e-300;
    certain_ = matrix.rows[0].size == 0;
    std::vector<Candidate> all;
    all.reserve(matrix.columns.size());
    for (uint32_t column = 0; column < matrix.columns.size(); ++column) all.push_back(rank(column));
    candidates_ = std::priority_queue<Candidate>({}, std::move(all));
  }

  Id run(double weight) {
    std::vector<Step> steps;
    Lists freed;  // what is left of the sets in which the last pivot was negated
    // Once enough has gone, components and modules are worth seeking again.
    const size_t rows = matrix_.rows.size();
    const size_t enough = rows <= 16 ? rows - 1 : rows / 2;
    while (freed.size() == 0 && count_[0] > 0 && count_[0] + count_[1] > enough) {
      const Candidate best = next_pivot();
      if (!steps.empty() && !certain_ && count_[1] > 0 && best.urgency < kShared) break;
      steps.push_back(pivot(best, weight, freed));
      weight = steps.back().kind == Kind::kExact ? scaled(weight, variable(best.column).chance.q)
                                                 : weight;
    }
    Lists rest = remaining(kInfinity);
    merge_into(rest, std::move(freed));
    Id node = builder_.solve(std::move(rest), weight);
    Circuit& circuit = builder_.circuit_;
    for (size_t i = steps.size(); i-- > 0;) {
      const auto [kind, test, high] = steps[i];
      node = kind == Kind::kApproximate
                 ? circuit.node(kind, circuit.both(test, high), Circuit::kAlways, node)
                 : circuit.node(kind, test, high, node);
    }
    return node;
  }

 private:
  enum Urgency : uint8_t { kGone, kOrdinary, kImportant, kShared, kNegated };
  struct Candidate {
    Urgency urgency;
    double score;
    uint32_t column;

    auto operator<=>(const Candidate&) const = default;
  };
  struct Step {
    Kind kind;
    Id test;
    Id high;
  };

  Variable variable(uint32_t column) const {
    return builder_.sets_.variables[matrix_.columns[column].variable];
  }

  // By the share of the sets, and of their probability, that hold the variable. It only ever falls.
  Candidate rank(uint32_t column) const {
    const Matrix::Column& counts = matrix_.columns[column];
    const size_t side = certain_ ? 1 : 0;
    const uint32_t occurrences = counts.count[0] + counts.count[1];
    const double score = counts.mass[side] / first_mass_[side] +
                         occurrences / static_cast<double>(matrix_.rows.size());
    if (occurrences == 0) return {kGone, 0, column};
    if (certain_) return {kShared, score, column};
    if (counts.count[0] == 0) return {kOrdinary, 0, column};
    if (variable(column).negated) return {kNegated, score, column};
    if (counts.count[1] > 0) return {kShared, score, column};
    return {variable(column).important ? kImportant : kOrdinary, score, column};
  }

  Candidate next_pivot() {
    for (;;) {
      const Candidate best = rank(candidates_.top().column);
      candidates_.pop();
      if (candidates_.empty() || !(best < candidates_.top())) return best;
      candidates_.push(best);
    }
  }

  void strike(uint32_t row) {
    const size_t side = matrix_.side(row);
    const double probability = matrix_.rows[row].probability;
    struck_[row] = 1;
    --count_[side];
    mass_[side] = std::max(0.0, mass_[side] - probability);
    for (const uint32_t cell : matrix_[row]) {
      Matrix::Column& column = matrix_.columns[cell / 2];
      --column.count[side];
      column.mass[side] = std::max(0.0, column.mass[side] - probability);
    }
  }

  // The rows that are left. Where the failure is certain, a success set matters by its probability
  // alone, so the negligible ones need not even be copied.
  Lists remaining(double weight, bool with_failed = true) {
    Lists lists;
    if (with_failed) lists.failed.reserve(count_[0]);
    for (size_t row = 0; with_failed && row < matrix_.failed_rows; ++row) {
      if (struck_[row] == 0) lists.failed.push_back(matrix_.rows[row]);
    }
    double left = mass_[1];
    for (size_t row = matrix_.failed_rows; row < matrix_.rows.size(); ++row) {
      if (struck_[row] != 0) continue;
      if (!std::isinf(weight) && weight * left < 1 && lists.success.size() > kFewSets) {
        ++builder_.approximations_;
        break;
      }
      lists.success.push_back(matrix_.rows[row]);
      left -= matrix_.rows[row].probability;
    }
    builder_.spend(lists.size() / 4);
    return lists;
  }

  // Estimates that, once the pivot has failed, a set that held it occurs together with a failed set
  // that did not. This is all that a branch misses by leaving out the latter.
  double overlap(uint32_t pivot, std::span<const uint32_t> rows) const {
    double sum = 0;
    for (const uint32_t row : rows) {
      Overlap overlap;
      for (const uint32_t cell : matrix_[row]) {
        const Matrix::Column& column = matrix_.columns[cell / 2];
        if (cell / 2 == pivot) continue;
        overlap.add(builder_.sets_.probability(2 * column.variable + cell % 2), column.mass[0]);
      }
      sum += overlap.with(mass_[0]);
    }
    return std::min({sum, mass_[0], 1.0});
  }

  // An approximate node and a sum both leave out of the failed branch the failed sets that do not
  // hold the pivot. The former takes them as independent, which is conservative only without a
  // success list.
  Kind treatment(Candidate pivot, double weight, std::span<const uint32_t> rows) const {
    if (certain_ || pivot.urgency == kNegated || count_[0] == 0) return Kind::kExact;
    if (pivot.urgency == kOrdinary) return Kind::kApproximate;
    if (std::isinf(weight) || weight * overlap(pivot.column, rows) >= 1) return Kind::kExact;
    return matrix_.failed_rows == matrix_.rows.size() ? Kind::kApproximate : Kind::kSum;
  }

  Step pivot(Candidate pivot, double weight, Lists& freed) {
    const Variable tested = variable(pivot.column);
    Lists high;
    std::vector<uint32_t> rows;
    for (uint32_t i = starts_[pivot.column]; i < starts_[pivot.column + 1]; ++i) {
      const uint32_t row = occurrences_[i] / 2;
      if (struck_[row] != 0) continue;
      strike(row);
      rows.push_back(row);
      Lists& into = occurrences_[i] % 2 == 0 ? high : freed;
      (matrix_.side(row) == 0 ? into.failed : into.success)
          .push_back(
              builder_.sets_.without(matrix_.rows[row], matrix_.columns[pivot.column].variable));
    }
    builder_.spend(16 * rows.size());
    weight = scaled(weight, tested.chance.p);
    const Kind kind = treatment(pivot, weight, rows);
    if (kind != Kind::kExact) ++builder_.approximations_;
    Lists lists = remaining(certain_ ? weight : kInfinity, kind == Kind::kExact);
    merge_into(lists, std::move(high));
    return {kind, tested.node, builder_.solve(std::move(lists), weight)};
  }

  Builder& builder_;
  Matrix& matrix_;
  bool certain_ = false;  // the failed list holds the empty set, so only success is in question
  std::vector<uint8_t> struck_;
  std::vector<uint32_t> starts_;       // of each column's occurrences
  std::vector<uint32_t> occurrences_;  // a row, doubled, plus 1 if the variable is negated there
  std::array<size_t, 2> count_{};      // by side, of the rows that are left
  std::array<double, 2> mass_{};
  std::array<double, 2> first_mass_{};
  std::priority_queue<Candidate> candidates_;
};

Circuit::Id Builder::build(const Lists& lists, const List& tail, double weight, double work_limit) {
  work_limit_ = work_limit;
  approximations_ = 0;
  return with_tail(solve(lists, weight), tail, lists.success, weight);
}

void Builder::spend(size_t steps) {
  ticker_.tick(steps);
  if (work() > work_limit_) throw OutOfWork();
}

Circuit::Id Builder::solve(Lists lists, double weight) {
  if (lists.failed.empty() || always_occurs(lists.success)) return Circuit::kNever;
  if (always_occurs(lists.failed)) lists.failed.resize(1);
  if (lists.size() == 1) return sets_.product(lists.failed[0]);
  spend(32 + lists.size());
  absorb(lists);
  if (lists.failed.empty()) return Circuit::kNever;
  if (std::isinf(weight)) return remembered(lists, weight);
  thin_out_success(lists, weight);
  if (lists.failed.size() <= kFewSets) return remembered(lists, weight);
  List tail;
  List negated;
  for (const Set& set : take_least(lists.failed, 1 / weight)) {
    (sets_.fits_tail(set) ? tail : negated).push_back(set);
  }
  const Id node = with_tail(remembered(lists, weight), tail, lists.success, weight);
  if (negated.empty()) return node;
  // Without this plain sum, n negated events would make 2^n branches, however negligible.
  ++approximations_;
  std::vector<Id> parts = sets_.products(negated);
  parts.push_back(node);
  return circuit_.sum_of(std::move(parts));
}

// With h for the rest and s for success alone, h + t (s - h). The tail's sets are increasing in its
// events, and "neither the rest nor a success set" is decreasing, so by Harris' inequality taking
// them as independent is conservative.
Circuit::Id Builder::with_tail(Id rest, const List& tail, const List& success, double weight) {
  if (tail.empty()) return rest;
  ++approximations_;
  const Id tail_node = sets_.mcub(tail);
  const double tail_weight = scaled(weight, circuit_.probability_of(tail_node));
  return circuit_.choice(tail_node, holds(success, tail_weight), rest);
}

// The paper's limited minimisation: a set of one literal absorbs the others that hold it. One in
// the success list also deletes failed sets.
void Builder::absorb(Lists& lists) {
  alone_.resize(2 * sets_.variables.size());
  std::vector<uint32_t> marked;
  const auto absorb_in = [&](List& list, uint8_t mark) {
    for (const Set& set : list) {
      if (set.size != 1 || alone_[sets_.literals(set)[0]] != 0) continue;
      marked.push_back(sets_.literals(set)[0]);
      alone_[marked.back()] = mark;
    }
    if (marked.empty()) return;
    std::erase_if(list, [&](const Set& set) {
      return std::ranges::any_of(sets_.literals(set), [&](uint32_t literal) {
        return alone_[literal] != 0 && (set.size > 1 || alone_[literal] != mark);
      });
    });
  };
  absorb_in(lists.success, 1);
  absorb_in(lists.failed, 2);
  for (const uint32_t literal : marked) alone_[literal] = 0;
}

// Drops the success sets that take least from the failed list, which is always conservative.
void Builder::thin_out_success(Lists& lists, double weight) {
  List& success = lists.success;
  if (success.empty()) return;
  masses_.resize(sets_.variables.size());
  for (const Set& set : lists.failed) {
    for (const uint32_t literal : sets_.literals(set)) masses_[literal / 2] += set.probability;
  }
  const double mass = std::min(1.0, mass_of(lists.failed));
  // Effects are summed by their binary exponent, which spares a sort.
  constexpr int kClasses = 48;
  std::array<float, kClasses + 1> sums{};
  std::vector<uint8_t> classes;
  classes.reserve(success.size());
  size_t likely = 0;
  for (const Set& set : success) {
    double effect = set.probability;
    if (!always_occurs(lists.failed)) {
      Overlap overlap;
      for (const uint32_t literal : sets_.literals(set)) {
        overlap.add(sets_.probability(literal), masses_[literal / 2]);
      }
      effect = overlap.with(mass);
    }
    const bool kept = weight * effect >= 1 || (effect > kLikely * mass && ++likely <= kFewSets);
    const int halvings = kept ? 0 : -std::ilogb(std::max(weight * effect, 0x1p-48));
    classes.push_back(static_cast<uint8_t>(halvings));
    sums[halvings] += kept ? 0 : static_cast<float>(weight * effect);
  }
  for (const Set& set : lists.failed) {
    for (const uint32_t literal : sets_.literals(set)) masses_[literal / 2] = 0;
  }
  int last_kept = kClasses;
  for (double dropped = 0; last_kept > 0 && dropped + sums[last_kept] < 1; --last_kept) {
    dropped += sums[last_kept];
  }
  size_t size = 0;
  for (size_t i = 0; i < success.size(); ++i) {
    if (classes[i] <= last_kept) success[size++] = success[i];
  }
  if (size < success.size()) ++approximations_;
  success.resize(size);
  spend(lists.failed.size() + classes.size());
}

Builder::Memo& Builder::memo_for(Key key) {
  for (uint64_t place = key.first;; ++place) {
    Memo& memo = memo_[place & (memo_.size() - 1)];
    if (!memo.used || memo.key == key) return memo;
  }
}

// Lists are known by 128 pseudo-random bits, as keeping them would take most of the memory.
Circuit::Id Builder::remembered(const Lists& lists, double weight) {
  if (lists.failed.empty()) return Circuit::kNever;
  if (lists.size() == 1) return sets_.product(lists.failed[0]);
  Key key;
  for (const List* list : {&lists.failed, &lists.success}) {
    for (const Set& set : *list) {
      const uint64_t bits = mix(uint64_t{set.id} * 2 + (list == &lists.failed ? 0 : 1));
      key = {key.first + bits, key.second + mix(bits)};
    }
  }
  if (const Memo& memo = memo_for(key); memo.used && (memo.exact || memo.weight >= weight)) {
    if (!memo.exact) ++approximations_;
    return memo.node;
  }
  const uint64_t before = approximations_;
  const Id node = decompose(lists, weight);
  if (2 * ++memo_count_ > memo_.size()) {
    const Buffer<Memo> old = std::exchange(memo_, Buffer<Memo>(memo_.memory(), 2 * memo_.size()));
    for (const Memo& memo : old) {
      if (memo.used) memo_for(memo.key) = memo;
    }
  }
  memo_for(key) = {key, weight, node, true, approximations_ == before};
  return node;
}

Circuit::Id Builder::decompose(const Lists& lists, double weight) {
  if (always_occurs(lists.failed) && lists.success.size() == 1) {
    return circuit_.choice(sets_.product(lists.success[0]), Circuit::kNever, Circuit::kAlways);
  }
  auto matrix = std::make_unique<Matrix>(lists, sets_, numbers_);
  spend(128 + 2 * matrix->cells.size() + 8 * matrix->columns.size());
  if (Components components = components_of(*matrix); components.size() > 0) {
    matrix.reset();
    return join(std::move(components), always_occurs(lists.failed), weight);
  }
  if (const std::optional<Lists> modular = with_modules(*matrix, sets_)) {
    matrix.reset();
    return remembered(*modular, weight);
  }
  return std::make_unique<Chain>(*this, *matrix)->run(weight);
}

Circuit::Id Builder::join(Components components, bool certain, double weight) {
  std::vector<Id> parts;
  for (List& failed : components.failed)
    parts.push_back(remembered({std::move(failed), {}}, weight));
  Id failure = certain ? Circuit::kAlways : circuit_.any_of(std::move(parts));
  if (components.mixed.size() > 0) {
    const Id success =
        failure == Circuit::kNever
            ? Circuit::kNever
            : holds(components.mixed.success, scaled(weight, circuit_.probability_of(failure)));
    failure = circuit_.choice(failure, success, remembered(components.mixed, weight));
  }
  weight = scaled(weight, circuit_.probability_of(failure));
  parts = {failure};
  for (List& success : components.success) {
    parts.push_back(remembered({{kEmptySet}, std::move(success)}, weight));
  }
  return circuit_.all_of(std::move(parts));
}

}  // namespace ftbdd::mcs
