#pragma once

#include "analysis/results.hpp"
#include "api/column.hpp"
#include "api/handle.hpp"
#include "ftbdd/results.h"

struct ftbdd_results : ftbdd::api::HandleOf<ftbdd::api::Kind::kResults> {
  ftbdd_results() { keep_messages_by_thread(); }

  std::shared_ptr<const ftbdd::Results> results;
  std::shared_ptr<ftbdd::Control> control;

  // Totals follow the targets.
  const ftbdd::Result& at(int32_t result) const;
  ftbdd::api::Column column(int32_t result, int32_t field);

 private:
  ftbdd::api::Column run_column(int32_t field);

  std::mutex making_;
  std::string settings_json_;  // made on first use
};

namespace ftbdd::api {

// In an FTBDD_FORMAT_; `table` is an FTBDD_TABLE_.
void write_report(const Results& results, int32_t format, int32_t table, const Sink& sink,
                  const Budget& budget);

// A call that gives the results which `run` returns, and their limit as its status.
template <class H, class Run>
ftbdd_status call_running(H* handle, ftbdd_results** results, const Run& run) noexcept {
  give_optional(results, nullptr);
  return call(handle, [&] {
    required(results, "results");
    auto made = std::make_unique<ftbdd_results>();
    const auto found = std::make_shared<Results>();
    *found = run();
    made->results = found;
    *results = made.release();
    if (found->stop) found->stop.raise();
  });
}

}  // namespace ftbdd::api
