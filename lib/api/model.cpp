// A model as a whole: loading, checking and writing it.
#include "api/model.hpp"

#include "analysis/analysis.hpp"
#include "api/settings.hpp"
#include "api/summary.hpp"
#include "formats/load.hpp"
#include "formats/mef/writer.hpp"
#include "model/resolve.hpp"
#include "report/report.hpp"
#include "support/warnings.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

struct ModelBudget : Budget {
  explicit ModelBudget(const ftbdd_model& model) : Budget(memory_limit(model.settings)) {
    start(model.settings.limits.seconds.value_or(0), model.settings.threads, model.control);
  }
};

template <class Load>
ftbdd_status load_into(ftbdd_model* model, int32_t flags, const Load& load) {
  return call(model, [&] {
    const LoadOptions options{up_to(flags, FTBDD_LOAD_INCLUDES_ANYWHERE, "flags") != 0,
                              model->settings.encoding};
    load(options, ModelBudget(*model));
  });
}

Model with_trees(Model whole, const Catalog<ftbdd_model::ListedTree>& trees, bool has_removals,
                 const Budget& budget) {
  Ticker ticker(budget);
  ticker.check();
  for (uint32_t at = 0; at < trees.size(); ++at) {
    const ftbdd_model::ListedTree& listed = trees[at];
    if (listed.sequences.empty() || trees.is_removed(at)) continue;
    EventTree tree{listed.definition};
    tree.initial_state = add_sequence_trie(whole, tree, listed.tops, listed.sequences, ticker);
    whole.add(std::move(tree));
  }
  if (has_removals) whole.drop_removed();
  return whole;
}

Model resolved(const ftbdd_model& model) {
  Model whole = model.resolved();
  if (model.settings.strict) refuse_warnings(whole.warnings);
  return whole;
}

}  // namespace

Definition ftbdd::api::named(const char* name) {
  return {std::string(required_text(name, "name"))};
}

Model ftbdd_model::snapshot() const {
  return with_trees(model, listed_trees, has_removals, ModelBudget(*this));
}

Model ftbdd_model::resolved() const {
  Model whole = snapshot();
  resolve(whole, ModelBudget(*this), settings.loops == Loops::kBreak);
  return whole;
}

Model ftbdd_model::take() {
  // Ids that are issued from now on do not repeat the void ones.
  id_offset_ += static_cast<uint32_t>(ids_.size());
  id_offset_ %= kOffsets;
  ids_.resize(1);
  const Catalog<ListedTree> trees = std::exchange(listed_trees, {});
  return with_trees(std::exchange(model, {}), trees, std::exchange(has_removals, false),
                    ModelBudget(*this));
}

ftbdd_status ftbdd_model_create(ftbdd_model** model) { return create(model); }

ftbdd_status ftbdd_model_destroy(ftbdd_model* model) { return destroy(model); }

ftbdd_status ftbdd_model_set_control(ftbdd_model* model, ftbdd_control* control) {
  return call(model, [&] { model->control = control_of(control); });
}

ftbdd_status ftbdd_model_set_limits(ftbdd_model* model, ftbdd_settings* settings) {
  return call(model,
              [&] { model->settings = settings != nullptr ? settings_of(settings) : Settings(); });
}

ftbdd_status ftbdd_model_load_file(ftbdd_model* model, const char* path, int32_t flags) {
  return load_into(model, flags, [&](const LoadOptions& options, const Budget& budget) {
    load_file(model->model, required_path(path, "path"), options, budget);
  });
}

ftbdd_status ftbdd_model_load_buffer(ftbdd_model* model, const char* bytes, int64_t size,
                                     const char* name, int32_t flags) {
  return load_into(model, flags, [&](const LoadOptions& options, const Budget& budget) {
    NamedBytes file = named_bytes(bytes, size, name);
    load_buffer(model->model, std::move(file.bytes), file.name, options, budget);
  });
}

ftbdd_status ftbdd_model_check(ftbdd_model* model, ftbdd_listing** summary) {
  give_optional(summary, nullptr);
  return call(model, [&] {
    Analysis analysis(model->snapshot(), model->control, model->settings);
    const Review review = analysis.review(model->settings);
    if (summary == nullptr) return;
    const Model& checked = analysis.model();
    // Only the expansion of CCF groups makes a second copy necessary.
    auto listing = checked.ccf_groups.empty() ? summary_of(checked, review.warnings)
                                              : summary_of(resolved(*model), review.warnings);
    listing->add_table(FTBDD_INITIATOR_NAME, FTBDD_INITIATOR_IS_COMPLETE);
    for (const auto& [initiator, is_complete] : review.completeness) {
      listing->add_row(FTBDD_INITIATOR_NAME, checked.initiators[initiator].name,
                       is_complete ? int32_t{*is_complete} : -1);
    }
    *summary = listing.release();
  });
}

ftbdd_status ftbdd_model_write_mef(ftbdd_model* model, const char* path, ftbdd_write_fn write,
                                   void* user, ftbdd_listing** notes) {
  give_optional(notes, nullptr);
  return call(model, [&] {
    const Destination destination(path, write, user);
    const Model whole = resolved(*model);
    auto listing = std::make_unique<ftbdd_listing>();
    listing->add_notes(whole.warnings);
    destination.write([&](const Sink& sink) { listing->add_notes(write_mef(whole, sink)); });
    if (notes != nullptr) *notes = listing.release();
  });
}

ftbdd_status ftbdd_model_write_dot(ftbdd_model* model, const char* gate, const char* path,
                                   ftbdd_write_fn write, void* user) {
  return call(model, [&] {
    const Destination destination(path, write, user);
    const std::string_view top = optional_text(gate, "gate");
    const Model whole = resolved(*model);
    destination.write([&](const Sink& sink) { write_tree_dot(whole, top, sink); });
  });
}
