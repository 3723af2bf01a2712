// The command line on several MPI ranks. Rank 0 runs it, and the others are its workers: each loads
// the same model, and then answers one job after another.
#define OMPI_SKIP_MPICXX
#define MPICH_SKIP_MPICXX
#include <mpi.h>

#include <climits>
#include <mutex>
#include <thread>

#include "commands.hpp"
#include "heap.hpp"
#include "program.hpp"

namespace cli {
namespace {

enum Tag : int { kStart, kJob, kEnd, kAnswer, kFault };

// MPI is called by one thread at a time. Any failure in it ends the whole job, as is its default.
class Post {
 public:
  void send(int rank, Tag tag, std::string_view bytes = {}) {
    const std::lock_guard lock(calling_);
    MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, tag, MPI_COMM_WORLD);
  }

  // MPI's own wait would spin, and take a core from the threads that compute.
  int receive(int rank, std::string& bytes) {
    constexpr std::chrono::microseconds kLongestPause(500);
    for (std::chrono::microseconds pause(10);; pause = std::min(2 * pause, kLongestPause)) {
      if (const std::optional<int> tag = try_to_receive(rank, bytes)) return *tag;
      std::this_thread::sleep_for(pause);
    }
  }

 private:
  std::optional<int> try_to_receive(int rank, std::string& bytes) {
    const std::lock_guard lock(calling_);
    MPI_Status status;
    int has_come = 0;
    MPI_Iprobe(rank, MPI_ANY_TAG, MPI_COMM_WORLD, &has_come, &status);
    if (has_come == 0) return {};
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    bytes.resize(size);
    MPI_Recv(bytes.data(), size, MPI_BYTE, rank, status.MPI_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return status.MPI_TAG;
  }

  std::mutex calling_;
};

constexpr std::string_view kTooLarge = "a job or its answer is larger than MPI's 2 GB";

class Ranks : public Team {
 public:
  explicit Ranks(int count) : answers_(count - 1) {}

  void start() override { tell_all(kStart); }

  void enlist(ftbdd_analysis* analysis) override {
    ftbdd_analysis_set_workers(analysis, static_cast<int32_t>(answers_.size()), send_job, this);
  }

  void dismiss() override {
    if (std::exchange(is_dismissed_, true)) return;
    tell_all(kEnd);
    MPI_Finalize();
  }

 private:
  void tell_all(Tag tag) {
    for (size_t worker = 0; worker < answers_.size(); ++worker)
      post_.send(static_cast<int>(worker) + 1, tag);
  }

  static int32_t send_job(void* user, int32_t worker, const char* job, int64_t size,
                          const char** answer, int64_t* answer_size) noexcept {
    Ranks& ranks = *static_cast<Ranks*>(user);
    std::string& bytes = ranks.answers_[worker];
    try {
      if (size > INT_MAX) throw std::length_error(std::string(kTooLarge));
      ranks.post_.send(worker + 1, kJob, {job, static_cast<size_t>(size)});
      if (ranks.post_.receive(worker + 1, bytes) != kAnswer) throw std::runtime_error(bytes);
    } catch (const std::exception& fault) {
      std::fprintf(stderr, "ftbdd: error: rank %d: %s\n", worker + 1, fault.what());
      return 1;
    }
    *answer = bytes.data();
    *answer_size = static_cast<int64_t>(bytes.size());
    return 0;
  }

  Post post_;
  std::vector<std::string> answers_;  // by worker
  bool is_dismissed_ = false;
};

int32_t append_to(void* user, const char* bytes, int64_t size) noexcept {
  try {
    static_cast<std::string*>(user)->append(bytes, size);
    return 0;
  } catch (const std::exception&) {
    return 1;
  }
}

// A fault is kept until there is a job to answer with it. If the input is bad, none ever comes, and
// rank 0 alone says why.
void serve(const std::vector<std::string>& arguments) {
  Post post;
  std::optional<Analysis> analysis;
  std::string fault;
  std::string job;
  for (int tag = 0; (tag = post.receive(0, job)) != kEnd;) {
    std::string answer;
    try {
      if (tag == kStart) {
        Request request;
        parse_arguments(arguments, request);
        analysis.emplace(analysis_for(request));
      } else if (analysis) {
        analysis->call(ftbdd_analysis_do_job, job.data(), static_cast<int64_t>(job.size()), nullptr,
                       append_to, &answer);
        if (answer.size() > INT_MAX) fault = kTooLarge;
      }
    } catch (const std::exception& error) {
      fault = error.what();
    }
    if (tag == kJob) post.send(0, fault.empty() ? kAnswer : kFault, fault.empty() ? answer : fault);
  }
  MPI_Finalize();
}

}  // namespace
}  // namespace cli

int main(int argc, char** argv) {
  cli::prepare_heap();
  int support = 0;
  int rank = 0;
  int count = 1;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &support);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &count);
  if (support < MPI_THREAD_SERIALIZED) {
    cli::tell("error", "this MPI cannot be called from threads");
    MPI_Abort(MPI_COMM_WORLD, cli::kBadInput);
  }
  const std::vector<std::string> arguments = cli::start_console(argc, argv);
  if (rank != 0) {
    cli::serve(arguments);
    return cli::kDone;
  }
  cli::Ranks ranks(count);
  const int status = cli::run_program(arguments, &ranks);
  ranks.dismiss();
  return status;
}
