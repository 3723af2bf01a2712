// Taking back a load that failed. Readers append to the plain lists and change nothing that was in
// them, so their lengths are enough; catalogs also keep the old state of what is redefined.
#include "model/model.hpp"

namespace ftbdd {

template <class Visit>
void Model::for_each_catalog(const Visit& visit) {
  const auto each = [&](auto&... catalogs) { (visit(catalogs), ...); };
  each(containers, events, parameters, ccf_groups, dependent_groups, substitutions, alignments,
       event_trees, sequences, branches, rules, initiators, initiator_groups, consequences,
       variants);
}

Model::Savepoint::Savepoint(Model& model)
    : model_(&model),
      name_(model.name),
      label_(model.label),
      cutoffs_(model.cutoffs),
      inputs_(model.inputs.size()),
      warnings_(model.warnings.size()),
      references_(model.references.size()),
      expressions_(model.expressions.size()),
      steps_(model.steps.size()),
      listed_targets_(model.listed_targets.size()),
      overlays_(model.overlays.size()),
      loose_bytes_(model.loose_bytes_) {
  model.for_each_catalog([](auto& catalog) { catalog.set_savepoint(); });
}

void Model::Savepoint::commit() noexcept {
  std::exchange(model_, nullptr)->for_each_catalog([](auto& catalog) { catalog.commit(); });
}

Model::Savepoint::~Savepoint() {
  if (model_ == nullptr) return;
  Model& model = *model_;
  model.for_each_catalog([](auto& catalog) { catalog.roll_back(); });
  model.name = std::move(name_);
  model.label = std::move(label_);
  model.cutoffs = cutoffs_;
  truncate(model.inputs, inputs_);
  truncate(model.warnings, warnings_);
  model.references.keep_first(references_);
  truncate(model.expressions, expressions_);
  truncate(model.steps, steps_);
  truncate(model.listed_targets, listed_targets_);
  truncate(model.overlays, overlays_);
  model.loose_bytes_ = loose_bytes_;
  std::erase_if(model.listed_groups_,
                [&](const auto& group) { return group.second >= model.events.size(); });
}

}  // namespace ftbdd
