#include "engines/proofs.hpp"

#include <cmath>
#include <set>

#include "support/threads.hpp"

namespace ftbdd {

Proofs::Proofs(const Problem& problem, const Instances& instances)
    : problem_(problem), instances_(instances) {
  for (const ProvingEngine& engine : Portfolio::proving_engines()) engines_.push_back({engine});
}

void Proofs::index(Engine& engine) {
  engine.homes.clear();
  for (const std::unique_ptr<Prover>& prover : engine.provers) {
    for (uint32_t root = 0; root < prover->roots().size(); ++root) {
      engine.homes[prover->roots()[root]] = {prover.get(), root};
    }
  }
}

void Proofs::inherit(const Proofs& other) {
  for (size_t at = 0; at < engines_.size(); ++at) {
    if (!engines_[at].definition.lasts) continue;
    for (const auto& prover : other.engines_[at].provers)
      engines_[at].provers.push_back(prover->copy());
    index(engines_[at]);
  }
  valuation_ = other.valuation_;
}

double Proofs::work() const {
  double sum = 0;
  for (const Engine& engine : engines_) sum += engine.spent;
  return sum;
}

void Proofs::begin_run() {
  is_current_ = false;
  setback_ = {FTBDD_LIMIT_WORK, "no engine can narrow the interval any further"};
  for (Engine& engine : engines_) {
    engine.spent = 0;
    engine.has_failed = false;
    if (engine.definition.lasts) continue;
    engine.homes.clear();
    engine.provers.clear();
  }
}

void Proofs::catch_up(const Setting& setting) {
  if (is_current_) return;
  if (!valuation_ || !valuation_->has_numbers_of(setting.valuation)) {
    valuation_.reset();
    for (Engine& engine : engines_) {
      std::vector<uint8_t> serves(engine.provers.size());
      parallel_for(setting.budget, serves.size(), [&](size_t at) {
        serves[at] = engine.provers[at]->revalue(setting.valuation, setting.budget) ? 1 : 0;
      });
      engine.homes.clear();
      for (size_t at = 0; at < serves.size(); ++at) {
        if (serves[at] == 0) engine.provers[at].reset();
      }
      std::erase(engine.provers, nullptr);
      index(engine);
    }
  }
  is_current_ = true;
}

std::optional<Estimate> Proofs::find(Formula formula, Kind kind) const {
  const std::optional<Location> best =
      kind == Kind::kApproximating ? approximation_of(formula) : std::nullopt;
  std::optional<Estimate> found;
  for (const Engine& engine : engines_) {
    const auto home = engine.homes.find(formula);
    if (!is_current_ || home == engine.homes.end()) continue;
    if (kind == Kind::kApproximating &&
        (!best || home->second.prover->approximation() != best->approximation)) {
      continue;
    }
    Estimate own = home->second.prover->estimate(home->second.root);
    if (found) {
      if (found->bounds.width() <= own.bounds.width()) own.value = found->value;
      own.bounds = {std::max(own.bounds.lower, found->bounds.lower),
                    std::min(own.bounds.upper, found->bounds.upper)};
      FTBDD_ASSERT(own.bounds.lower <= own.bounds.upper);
      own.value = std::min(std::max(own.value, own.bounds.lower), own.bounds.upper);
    }
    found = own;
  }
  return found;
}

std::optional<Proofs::Location> Proofs::approximation_of(Formula formula) const {
  std::optional<Location> found;
  double least = kInfinity;
  for (const Engine& engine : engines_) {
    const auto home = engine.homes.find(formula);
    if (!is_current_ || home == engine.homes.end()) continue;
    const auto [prover, root] = home->second;
    const double width = prover->estimate(root).bounds.width();
    if (!prover->approximation() || width >= least) continue;
    least = width;
    found = {prover->approximation(), root};
  }
  return found;
}

Proofs::Move Proofs::plan(Engine& engine, std::span<const Wish> wishes) {
  // To group the goals of one initiator and to order its modules: about 40 ms on a large plant.
  constexpr double kWorkToStart = 2e6;
  Move move{&engine};
  std::unordered_map<const Prover*, Aim> aims;
  std::set<uint32_t> initiators;
  for (const Wish& wish : wishes) {
    const auto home = engine.homes.find(wish.goal.formula);
    if (home == engine.homes.end()) {
      move.width += 1;
      if (engine.has_failed) continue;
      move.newcomers.push_back(wish.goal);
      initiators.insert(wish.goal.initiator);
      continue;
    }
    const double width = home->second.prover->estimate(home->second.root).bounds.width();
    move.width += width;
    if (wish.width >= width && wish.of_importance >= 1) continue;
    Aim& aim = aims[home->second.prover];
    if (wish.width < width) aim.of_values = std::min(aim.of_values, wish.width / width);
    aim.of_importance = std::min(aim.of_importance, wish.of_importance);
  }
  move.work = kWorkToStart * static_cast<double>(initiators.size());
  for (const std::unique_ptr<Prover>& prover : engine.provers) {
    const auto aim = aims.find(prover.get());
    if (!move.newcomers.empty() || aim == aims.end()) continue;
    const Work work = prover->next_step(aim->second);
    if (work == kAnyWork) continue;
    move.steps.emplace_back(prover.get(), aim->second);
    move.work += static_cast<double>(work);
  }
  return move;
}

bool Proofs::step(std::span<const Wish> wishes, double& credit, const Setting& setting) {
  // So the others take about a tenth of the work, and can still overtake the leader.
  constexpr double kHandicap = 16;
  catch_up(setting);
  if (!valuation_) valuation_ = setting.valuation;
  std::vector<Move> moves;
  for (Engine& engine : engines_) {
    Move move = plan(engine, wishes);
    if (!move.newcomers.empty() || !move.steps.empty()) moves.push_back(std::move(move));
  }
  if (moves.empty()) return false;
  constexpr double kClearLead = 4;  // in width
  const double narrowest = std::ranges::min(moves, {}, &Move::width).width;
  // Until the first engine has had its say, nothing tells that another is better. It is made for
  // event trees, so on fault trees the others get this much first: enough for most generated ones.
  constexpr double kHeadStart = 8e6;
  const auto is_sequence = [](const Wish& wish) { return wish.goal.initiator != kNone; };
  const bool has_sequences = std::ranges::any_of(wishes, is_sequence);
  Move& move = *std::ranges::min_element(moves, {}, [&](const Move& each) {
    const bool is_first = each.engine == engines_.data();
    if (is_first && each.engine->spent == 0) return has_sequences ? 0 : kHeadStart;
    const double work = each.engine->spent + each.work;
    if (each.width > kClearLead * narrowest) return kHandicap * work;
    return has_sequences && !is_first ? std::sqrt(kHandicap) * work : work;  // its odds are poor
  });
  if (move.newcomers.empty() ? move.work > credit : credit <= 0) return false;
  setting.budget.check();
  if (!move.newcomers.empty()) {
    start(move, setting);
    return true;
  }
  const double work = advance(move, setting);
  move.engine->spent += work;
  credit -= work;
  return true;
}

void Proofs::start(Move& move, const Setting& setting) {
  Engine& engine = *move.engine;
  const Stop stop = until_stopped([&] {
    for (auto& prover :
         engine.definition.start({problem_, instances_, move.newcomers, setting.valuation,
                                  setting.options, setting.budget})) {
      engine.provers.push_back(std::move(prover));
    }
    index(engine);
  });
  if (stop && stop.status != FTBDD_LIMIT_MEMORY) stop.raise();
  if (stop) setback_ = stop;
  engine.has_failed = static_cast<bool>(stop);
}

double Proofs::advance(const Move& move, const Setting& setting) {
  std::vector<OrStop<Work>> done(move.steps.size());
  parallel_for(setting.budget, done.size(), [&](size_t at) {
    done[at] = OrStop<Work>::from([&] {
      return move.steps[at].first->advance(move.steps[at].second, setting.valuation,
                                           setting.budget);
    });
  });
  double work = 0;
  for (const auto& [own, stop] : done) {
    if (stop && stop.status != FTBDD_LIMIT_MEMORY) stop.raise();
    if (stop) setback_ = stop;
    work += own ? static_cast<double>(*own) : move.work / static_cast<double>(done.size());
  }
  return work;
}

}  // namespace ftbdd
