#include "api/analysis.hpp"

#include "api/model.hpp"
#include "api/results.hpp"
#include "api/settings.hpp"
#include "api/summary.hpp"
#include "report/report.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

DiagramView view_of(ftbdd_analysis& analysis, const char* target, int32_t max_nodes) {
  return analysis.analysis.diagram(required_text(target, "target"),
                                   not_negative(max_nodes, "max_nodes"));
}

std::unique_ptr<ftbdd_listing> list_diagram(const DiagramView& view) {
  auto listing = std::make_unique<ftbdd_listing>();
  listing->add_table(FTBDD_NODE_NAME, FTBDD_NODE_IS_GROUP);
  listing->add_table(FTBDD_EDGE_FROM, FTBDD_EDGE_IS_MACRO);
  listing->add_table(FTBDD_ENTRY_NODE, FTBDD_ENTRY_ORIGIN);
  for (size_t from = 0; from < view.nodes.size(); ++from) {
    const DiagramView::Node& node = view.nodes[from];
    listing->add_row(FTBDD_NODE_NAME, node.name, node.is_group);
    for (const DiagramView::Edge& edge : node.edges) {
      listing->add_row(FTBDD_EDGE_FROM, from, edge.to, edge.label, edge.probability, edge.is_macro);
    }
  }
  for (const DiagramView::Entry& entry : view.entries) {
    listing->add_row(FTBDD_ENTRY_NODE, entry.node == kNone ? -1 : int64_t{entry.node}, entry.factor,
                     entry.origin);
  }
  return listing;
}

}  // namespace

ftbdd_status ftbdd_analysis_create(ftbdd_model* model, ftbdd_analysis** analysis) {
  return call_making(model, analysis, [&] {
    return std::make_unique<ftbdd_analysis>(model->snapshot(), model->control, model->settings);
  });
}

ftbdd_status ftbdd_analysis_take_model(ftbdd_model* model, ftbdd_analysis** analysis) {
  return call_making(model, analysis, [&] {
    return std::make_unique<ftbdd_analysis>(model->take(), model->control, model->settings);
  });
}

ftbdd_status ftbdd_analysis_destroy(ftbdd_analysis* analysis) { return destroy(analysis); }

ftbdd_status ftbdd_analysis_set_control(ftbdd_analysis* analysis, ftbdd_control* control) {
  return call(analysis, [&] { analysis->analysis.set_control(control_of(control)); });
}

ftbdd_status ftbdd_analysis_configure(ftbdd_analysis* analysis, ftbdd_settings* settings) {
  return call(analysis, [&] { analysis->analysis.configure(settings_of(settings)); });
}

ftbdd_status ftbdd_analysis_set_mission_time(ftbdd_analysis* analysis, double hours) {
  return call(analysis, [&] { analysis->analysis.set_mission_time(hours); });
}

ftbdd_status ftbdd_analysis_get_mission_time(ftbdd_analysis* analysis, double* hours) {
  return call(analysis,
              [&] { required(hours, "hours") = analysis->analysis.settings().mission_time; });
}

ftbdd_status ftbdd_analysis_run(ftbdd_analysis* analysis, ftbdd_results** results) {
  return call_running(analysis, results, [&] { return analysis->analysis.run(); });
}

ftbdd_status ftbdd_analysis_clone(ftbdd_analysis* analysis, ftbdd_analysis** clone) {
  return call_making(analysis, clone,
                     [&] { return std::make_unique<ftbdd_analysis>(analysis->analysis); });
}

ftbdd_status ftbdd_analysis_set_workers(ftbdd_analysis* analysis, int32_t count, ftbdd_send_fn send,
                                        void* user) {
  return call(analysis, [&] {
    constexpr int32_t kMostWorkers = 10'000;  // each has a thread that waits for it
    if (up_to(count, kMostWorkers, "count") > 0 && send == nullptr)
      bad_argument("the argument 'send' is null");
    analysis->analysis.set_workers(count, [send, user](uint32_t worker, std::string_view job) {
      const char* answer = nullptr;
      int64_t size = 0;
      if (send(user, static_cast<int32_t>(worker), job.data(), static_cast<int64_t>(job.size()),
               &answer, &size) != 0)
        fail(FTBDD_ERROR_IO, "a worker has failed, and the run cannot go on");
      const std::span<const char> bytes = array(answer, size, "answer");
      return std::string_view(bytes.data(), bytes.size());
    });
  });
}

ftbdd_status ftbdd_analysis_do_job(ftbdd_analysis* analysis, const char* job, int64_t size,
                                   const char* path, ftbdd_write_fn write, void* user) {
  return call(analysis, [&] {
    const Destination destination(path, write, user);
    const std::span<const char> bytes = array(job, size, "job");
    const std::string answer = analysis->analysis.do_job({bytes.data(), bytes.size()});
    destination.write([&](const Sink& sink) { sink(answer); });
  });
}

ftbdd_status ftbdd_analysis_list_model(ftbdd_analysis* analysis, ftbdd_listing** summary) {
  return call_making(analysis, summary, [&] {
    const Model& model = analysis->analysis.model();
    return summary_of(model, model.warnings);
  });
}

ftbdd_status ftbdd_analysis_list_diagram(ftbdd_analysis* analysis, const char* target,
                                         int32_t max_nodes, ftbdd_listing** diagram) {
  return call_making(analysis, diagram,
                     [&] { return list_diagram(view_of(*analysis, target, max_nodes)); });
}

ftbdd_status ftbdd_analysis_write_dot(ftbdd_analysis* analysis, const char* target,
                                      int32_t max_nodes, const char* path, ftbdd_write_fn write,
                                      void* user) {
  return call(analysis, [&] {
    const Destination destination(path, write, user);
    const DiagramView view = view_of(*analysis, target, max_nodes);
    destination.write([&](const Sink& sink) { write_diagram_dot(view, sink); });
  });
}
