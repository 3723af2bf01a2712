// An analysis as a worker: the jobs that another process has shared out.
#include "analysis/batch.hpp"
#include "analysis/schedule.hpp"
#include "analysis/sections/sections.hpp"

namespace ftbdd {

// What a worker keeps from one job to the next of the same call.
class Service {
 public:
  explicit Service(Analysis::State& state) : state_(state) {}

  // False to decline.
  bool answer(Unpacker& job, const Overrides& wanted, Packer& answer) {
    constexpr double kMoment = 1e-9;  // since 0 would be no limit
    const auto seconds_left = job.take<double>();
    const double seconds = seconds_left == kInfinity ? 0 : std::max(seconds_left, kMoment);
    state_.begin_call(wanted, seconds);
    state_.budget->set_workers(nullptr);
    switch (job.take<JobKind>()) {
      case JobKind::kGroup: return solve_group(job, wanted, answer);
      case JobKind::kSlice: Portfolio::do_slice_job(job, answer, *state_.budget); return true;
      case JobKind::kSamples: return sample(job, wanted, seconds, answer);
      case JobKind::kScenarios: return run_scenarios(job, wanted, answer);
    }
    return false;
  }

 private:
  // The other process's run, up to where it began to sample. Its evaluator then gives the same
  // bits.
  struct Replay {
    Replay(const Analysis::State& origin, const Overrides& wanted, std::vector<size_t> of_rows)
        : state(origin, origin.budget->memory()), rows(std::move(of_rows)) {
      state.begin_call(wanted);
      rehearsal.emplace(state, wanted, Occasion{.awaited_rows = &rows});
      try {
        perform(rehearsal->run);
      } catch (const SamplingReached& reached) {
        evaluator = reached.evaluator;
      }
    }

    Analysis::State state;
    std::vector<size_t> rows;
    std::optional<Rehearsal> rehearsal;
    std::shared_ptr<const TargetEvaluator> evaluator;
  };

  // Whether the job belongs to another call than the last. What was kept for that is then dropped.
  bool is_new_call(const Overrides& wanted, const std::string& common) {
    std::string key = Packer()(state_.fingerprint(), wanted, common).bytes;
    if (key == key_ && (batch_ || replay_)) return false;
    batch_.reset();
    replay_.reset();
    key_ = std::move(key);
    return true;
  }

  bool solve_group(Unpacker& job, const Overrides& wanted, Packer& answer) {
    const auto question = Unpacker(job.take<std::string>()).take<Question>();
    Settings settings = state_.settings;
    job(settings.engine);
    const Overrides all = state_.in_force(wanted, settings);
    const Stochastics::Request now{settings.mission_time, &all};
    state_.cache->begin_run(question, now, [&](const Question& kept) { return kept == question; });
    const Calculation calculation(state_.cache->stages_for(question, now), settings, all,
                                  state_.plugins, *state_.budget);
    return calculation.ground().solver.do_job(job, answer, *state_.budget);
  }

  bool sample(Unpacker& job, const Overrides& wanted, double seconds, Packer& answer) {
    const auto common = job.take<std::string>();
    if (is_new_call(wanted, common))
      replay_.emplace(state_, wanted, Unpacker(common).take<std::vector<size_t>>());
    if (!replay_->evaluator) return false;
    replay_->state.begin_call(wanted, seconds);
    const Settings& settings = state_.settings;
    const Run& run = replay_->rehearsal->run;
    do_sampling_job({*replay_->evaluator, *run.main().problem().stochastics, run.overrides(),
                     settings.mission_time, settings.uncertainty, settings.seed},
                    job, answer, *replay_->state.budget);
    return true;
  }

  bool run_scenarios(Unpacker& job, const Overrides& wanted, Packer& answer) {
    const auto common = job.take<std::string>();
    const auto cases = job.take<std::vector<Case>>();
    if (!job.take<bool>()) return false;  // the batch has stopped
    if (is_new_call(wanted, common))
      batch_.emplace(state_, wanted, Unpacker(common).take<Batch::Plan>());
    const Batch::Block block = batch_->run(cases, state_.budget->threads());
    answer(block);
    return block.stop.status != FTBDD_CANCELLED;
  }

  Analysis::State& state_;
  std::string key_;
  std::optional<Batch> batch_;
  std::optional<Replay> replay_;
};

std::string Analysis::do_job(std::string_view bytes) {
  State& state = *state_;
  Unpacker job(unsealed(bytes));
  if (job.take<uint64_t>() != state.fingerprint()) {
    fail(FTBDD_ERROR_ARGUMENT,
         "this job is for another model, other settings or another release of the library");
  }
  const auto wanted = job.take<Overrides>();
  if (!state.service) state.service = std::make_shared<Service>(state);
  Packer answer;
  bool is_done = false;
  // Whatever went wrong, the other process will meet it in its proper place.
  try {
    is_done = state.service->answer(job, wanted, answer(true));
  } catch (const std::exception&) {
    is_done = false;
  }
  if (!is_done) answer = Packer()(false);
  seal(answer.bytes);
  return std::move(answer.bytes);
}

}  // namespace ftbdd
