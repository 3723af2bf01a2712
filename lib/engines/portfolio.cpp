#include "engines/portfolio.hpp"

#include <array>

#include "engines/bdd/engine.hpp"
#include "engines/bounding.hpp"
#include "engines/conditioning/engine.hpp"
#include "engines/elimination/engine.hpp"
#include "engines/elimination/slice_jobs.hpp"
#include "engines/enclosure/engine.hpp"

namespace ftbdd {
namespace {

struct Engine {
  ValueEngine name;  // the value of the setting `engine` that chooses it; kAuto for none
  Abilities abilities;
  std::unique_ptr<Attempt> (*start)(const Task& task);  // null if it declines
};

// In the order in which they lead.
constexpr auto kEngines = std::to_array<Engine>({
    {ValueEngine::kBdd, kValues | kDerivatives | kFlows | kDiagram, start_bdd},
    {ValueEngine::kElimination, kValues | kDerivatives | kFlows, start_elimination},
    {ValueEngine::kAuto, kInterval, start_enclosure},
});

constexpr auto kProvingEngines = std::to_array<ProvingEngine>({
    {true, start_conditioning},
    {false, start_bounding_modules},
});

// A step of about 10 ms. Below it, the others could save less than it costs to ask them.
constexpr Work kLargeStep = 500'000;

// The attempts at one task.
class Contest {
 public:
  Contest(const Task& task, uint32_t engines, Work limit)
      : task_(task), unasked_(engines), limit_(limit) {}

  // Nothing if every engine declines.
  std::optional<Portfolio::Outcome> run() {
    if (!find_leader()) return {};
    while (true) {
      const Stop stop = until_stopped([&] { lead(); });
      if (!stop && outcome_.solved) return Portfolio::Outcome{std::move(outcome_.solved)};
      if (!outcome_.setback.stop) salvage(stop);
      if (stop && stop.status != FTBDD_LIMIT_MEMORY) outcome_.setback = {stop};
      attempts_[leader_].reset();
      if (stop.status != FTBDD_LIMIT_MEMORY || !find_leader()) return std::move(outcome_);
      // Whatever would take longer than this, ten minutes, is better left to the provers.
      constexpr double kMostWork = 3e10;
      to_beat_ = kMostWork;
    }
  }

 private:
  // An engine is asked only when it is needed, as most modules are solved by the first.
  Attempt* attempt_of(size_t engine) {
    if ((unasked_ >> engine & 1U) != 0) {
      unasked_ &= ~(1U << engine);
      attempts_[engine] = kEngines[engine].start(task_);
    }
    return attempts_[engine].get();
  }

  bool find_leader() {
    for (leader_ = 0; leader_ < kEngines.size(); ++leader_) {
      if (attempt_of(leader_) != nullptr) return true;
    }
    return false;
  }

  bool has_rivals() const {
    const auto is_open = [](const std::unique_ptr<Attempt>& attempt) { return attempt != nullptr; };
    return unasked_ != 0 || std::ranges::count_if(attempts_, is_open) > 1;
  }

  // Until the leader is done, or has reached the limit on work.
  void lead() {
    for (Outlook outlook; !(outlook = attempts_[leader_]->outlook()).is_done;) {
      if (outlook.spent + outlook.next_step / 2 > limit_) return;
      if (is_overtaken(outlook)) continue;
      const bool is_alone = !has_rivals();
      const Work step = std::max(outlook.next_step, kLargeStep);
      attempts_[leader_]->advance(
          {is_alone && limit_ == kAnyWork ? kAnyWork : step, to_beat_, is_alone});
    }
    for (size_t engine = 0; engine < kEngines.size(); ++engine) {
      if (engine != leader_) attempts_[engine].reset();
    }
    outcome_.solved = attempts_[leader_]->finish();
    FTBDD_ASSERT(outcome_.solved && includes(outcome_.solved->abilities(), task_.need.abilities));
  }

  bool is_overtaken(const Outlook& leading) {
    // A leader may ask for any amount, and then finish with a fraction of it.
    constexpr Work kMostGrowth = 8;
    const Work step = std::min(leading.next_step, kMostGrowth * leading.spent);
    if (step < kLargeStep) return false;
    // A cost that is known may pass the limit a little: the next turn would cost more in waiting.
    constexpr double kLeeway = 4;
    const double to_beat = std::min(leading.expected, kLeeway * static_cast<double>(limit_));
    for (size_t engine = 0; engine < kEngines.size(); ++engine) {
      Attempt* const rival = engine != leader_ ? attempt_of(engine) : nullptr;
      if (rival == nullptr) continue;
      rival->advance({step, to_beat});
      if (rival->outlook().expected >= to_beat) continue;
      leader_ = engine;
      return true;
    }
    return false;
  }

  // What the first leader did finish is kept, and its lack of memory is the one to report.
  void salvage(const Stop& stop) {
    outcome_.setback = {stop, !stop};
    if (!stop)
      outcome_.setback.stop = {FTBDD_LIMIT_WORK, "no order was found within the work limit"};
    if (attempts_[leader_]->outlook().is_done) return;  // it was finish() that failed
    until_stopped([&] { outcome_.solved = attempts_[leader_]->finish(); });
  }

  const Task& task_;
  uint32_t unasked_;
  Work limit_;
  double to_beat_ = kInfinity;
  std::array<std::unique_ptr<Attempt>, kEngines.size()> attempts_;
  size_t leader_ = 0;
  Portfolio::Outcome outcome_;
};

uint32_t engines_named(ValueEngine name) {
  uint32_t found = 0;
  for (size_t engine = 0; engine < kEngines.size(); ++engine) {
    if (name != ValueEngine::kAuto && kEngines[engine].name == name) found |= 1U << engine;
  }
  return found;
}

}  // namespace

uint32_t Portfolio::engines_with(Abilities abilities) {
  uint32_t found = 0;
  for (size_t engine = 0; engine < kEngines.size(); ++engine) {
    if (includes(kEngines[engine].abilities, abilities)) found |= 1U << engine;
  }
  return found;
}

// Whoever names one ordering, and no strategy, wants the diagram of that order.
Abilities Portfolio::demanded(Abilities wanted) const {
  const bool wants_diagram =
      choice_ == ValueEngine::kBdd || options_.ordering->kind() != PluginKind::kStrategy;
  return wanted | kValues | (wants_diagram ? kDiagram : 0);
}

Portfolio::Outcome Portfolio::solve(Task task, Work limit) const {
  const uint32_t able = engines_with(task.need.abilities);
  const uint32_t chosen = able & engines_named(choice_);
  task.is_chosen = chosen != 0;
  std::optional<Outcome> outcome = Contest(task, chosen, limit).run();
  task.is_chosen = false;
  if (!outcome) outcome = Contest(task, able & ~chosen, limit).run();
  if (!outcome) fail(FTBDD_ERROR_INTERNAL, "every engine declined a module");
  return std::move(*outcome);
}

// Nothing is evaluated faster than a diagram, which takes one pass.
bool Portfolio::could_speed_up(const Solved& solved, uint64_t evaluations) const {
  return choice_ == ValueEngine::kAuto && !includes(solved.abilities(), kDiagram) &&
         solved.work_per_evaluation() * static_cast<double>(evaluations) > kLargeStep;
}

Portfolio::Outcome Portfolio::speed_up(Task task, const Solved& solved) const {
  constexpr double kMostWork = 1e18;  // that can be counted
  const double saving = solved.work_per_evaluation() * static_cast<double>(task.need.evaluations);
  task.need.abilities |= kDiagram;
  return solve(std::move(task), static_cast<Work>(std::min(saving, kMostWork)));
}

std::span<const ProvingEngine> Portfolio::proving_engines() { return kProvingEngines; }

void Portfolio::do_slice_job(Unpacker& job, Packer& answer, const Budget& budget) {
  elimination::do_slice_job(job, answer, budget);
}

std::unique_ptr<Attempt> Portfolio::start_bounding(const Task& task) {
  for (const Engine& engine : kEngines) {
    if (!includes(engine.abilities, kInterval)) continue;
    if (std::unique_ptr<Attempt> attempt = engine.start(task)) return attempt;
  }
  return nullptr;
}

}  // namespace ftbdd
