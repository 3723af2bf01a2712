#include "api/analysis.hpp"

#include "api/listing.hpp"
#include "api/model.hpp"
#include "api/results.hpp"
#include "api/settings.hpp"
#include "report/report.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

void apply(Analysis& analysis, bool is_parameter, std::string_view name, double value) {
  is_parameter ? analysis.set_parameter(name, value) : analysis.set_probability(name, value);
}

DiagramView view_of(ftbdd_analysis& analysis, const char* target, int32_t max_nodes) {
  return analysis.current().diagram(required_text(target, "target"),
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

Analysis& ftbdd_analysis::current() {
  if (strayed_) {
    analysis_.reset_changes();
    for (const auto& [what, value] : changes_) apply(analysis_, what.first, what.second, value);
    strayed_ = false;
  }
  return analysis_;
}

Analysis& ftbdd_analysis::for_scenario() {
  current();
  strayed_ = true;
  return analysis_;
}

void ftbdd_analysis::change(bool is_parameter, std::string_view name, double value) {
  // Made first, so that nothing can fail between applying the change and recording it.
  decltype(changes_) record{{{is_parameter, std::string(name)}, value}};
  apply(current(), is_parameter, name, value);
  changes_.insert(record.extract(record.begin())).position->second = value;
}

void ftbdd_analysis::reset() {
  changes_.clear();
  strayed_ = true;
}

ftbdd_status ftbdd_analysis_create(ftbdd_model* model, ftbdd_analysis** analysis) {
  return call_making(model, analysis, [&] {
    return std::make_unique<ftbdd_analysis>(model->snapshot(), model->control);
  });
}

ftbdd_status ftbdd_analysis_destroy(ftbdd_analysis* analysis) { return destroy(analysis); }

ftbdd_status ftbdd_analysis_set_control(ftbdd_analysis* analysis, ftbdd_control* control) {
  return call(analysis, [&] { analysis->current().set_control(control_of(control)); });
}

ftbdd_status ftbdd_analysis_configure(ftbdd_analysis* analysis, ftbdd_settings* settings) {
  return call(analysis, [&] {
    analysis->current().configure(other_handle(settings, "settings").reader.checked());
  });
}

ftbdd_status ftbdd_analysis_set_probability(ftbdd_analysis* analysis, const char* event,
                                            double probability) {
  return call(analysis,
              [&] { analysis->change(false, required_text(event, "event"), probability); });
}

ftbdd_status ftbdd_analysis_set_parameter(ftbdd_analysis* analysis, const char* parameter,
                                          double value) {
  return call(analysis,
              [&] { analysis->change(true, required_text(parameter, "parameter"), value); });
}

ftbdd_status ftbdd_analysis_set_mission_time(ftbdd_analysis* analysis, double hours) {
  return call(analysis, [&] { analysis->current().set_mission_time(hours); });
}

ftbdd_status ftbdd_analysis_reset(ftbdd_analysis* analysis) {
  return call(analysis, [&] { analysis->reset(); });
}

ftbdd_status ftbdd_analysis_run(ftbdd_analysis* analysis, ftbdd_results** results) {
  give_optional(results, nullptr);
  return call(analysis, [&] {
    required(results, "results");
    auto made = std::make_unique<ftbdd_results>();
    const auto found = std::make_shared<Results>();
    *found = analysis->current().run();
    made->results = found;
    *results = made.release();
    if (found->stop) found->stop.raise();
  });
}

ftbdd_status ftbdd_analysis_diagram(ftbdd_analysis* analysis, const char* target, int32_t max_nodes,
                                    ftbdd_listing** diagram) {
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
