#include "ftbdd/group.h"

#include <mutex>
#include <numeric>

#include "api/model.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

// `make_law` receives the number of members, and the group's name for messages.
template <class MakeLaw>
ftbdd_status add_group(ftbdd_model* model, const char* name, const ftbdd_id* members, int32_t count,
                       const MakeLaw& make_law) {
  return call(model, [&] {
    DependentGroup group{named(name)};
    group.members = model->events(members, count, "members");
    group.law = make_law(group.members.size(), cat("dependent group '", name, '\''));
    model->model.add(std::move(group));
  });
}

JointLaw table_law(bool by_count, const uint64_t* states, const double* probabilities,
                   int32_t count) {
  const std::span<const uint64_t> listed = array(states, count, "states");
  const std::span<const double> chances = array(probabilities, count, "probabilities");
  return {by_count, {listed.begin(), listed.end()}, {chances.begin(), chances.end()}};
}

Repair repair_by(int32_t crews, double rate) {
  return {rate, static_cast<uint32_t>(not_negative(crews, "crews"))};
}

}  // namespace

ftbdd_status ftbdd_model_add_ccf_group(ftbdd_model* model, const char* name, const char* kind,
                                       const ftbdd_id* members, int32_t member_count,
                                       ftbdd_id distribution, const ftbdd_id* factors,
                                       const int32_t* levels, int32_t factor_count) {
  return call(model, [&] {
    CcfGroup group{named(name)};
    const std::optional<CcfModel> known = ccf_model_named(required_text(kind, "kind"));
    if (!known) bad_argument('\'', kind, "' is not beta-factor, MGL, alpha-factor or phi-factor");
    group.model = *known;
    group.members = model->events(members, member_count, "members");
    group.distribution = model->expression(distribution, "distribution");
    for (const ftbdd_id factor : array(factors, factor_count, "factors")) {
      const size_t level =
          levels != nullptr ? not_negative(levels[group.factors.size()], "levels") : 0;
      group.factors.push_back({static_cast<uint32_t>(level), model->expression(factor, "factors")});
    }
    model->model.add(std::move(group));
  });
}

ftbdd_status ftbdd_model_add_group_table(ftbdd_model* model, const char* name,
                                         const ftbdd_id* members, int32_t member_count,
                                         const uint64_t* states, const double* probabilities,
                                         int32_t state_count) {
  return add_group(model, name, members, member_count,
                   [&](size_t /*size*/, const std::string& /*subject*/) {
                     return table_law(false, states, probabilities, state_count);
                   });
}

ftbdd_status ftbdd_model_add_group_by_count(ftbdd_model* model, const char* name,
                                            const ftbdd_id* members, int32_t member_count,
                                            const double* probabilities,
                                            int32_t probability_count) {
  return add_group(model, name, members, member_count,
                   [&](size_t size, const std::string& subject) {
                     return law_by_count(array(probabilities, probability_count, "probabilities"),
                                         size, subject);
                   });
}

ftbdd_status ftbdd_model_add_group_chain(ftbdd_model* model, const char* name,
                                         const ftbdd_id* members, int32_t member_count,
                                         int32_t by_count, const uint64_t* states,
                                         const double* probabilities, int32_t state_count,
                                         const int32_t* from, const int32_t* to,
                                         const double* rates, int32_t transition_count) {
  return add_group(
      model, name, members, member_count, [&](size_t /*size*/, const std::string& /*subject*/) {
        JointLaw law = table_law(by_count != 0, states, probabilities, state_count);
        const std::span<const int32_t> sources = array(from, transition_count, "from");
        const std::span<const int32_t> targets = array(to, transition_count, "to");
        for (const double rate : array(rates, transition_count, "rates")) {
          const size_t at = law.transitions.size();
          law.transitions.push_back(
              {static_cast<uint32_t>(sources[at]), static_cast<uint32_t>(targets[at]), rate});
        }
        return law;
      });
}

ftbdd_status ftbdd_model_add_group_callback(ftbdd_model* model, const char* name,
                                            const ftbdd_id* members, int32_t member_count,
                                            int32_t by_count, ftbdd_law_fn law, void* user) {
  return add_group(
      model, name, members, member_count, [&](size_t size, const std::string& subject) {
        if (law == nullptr) bad_argument("the argument 'law' is null");
        if (by_count == 0 && size > kMaxCallbackMembers) {
          fail(FTBDD_ERROR_UNSUPPORTED, subject, " has ", size,
               " members; the limit for a callback over all states is ", kMaxCallbackMembers);
        }
        const size_t states = by_count != 0 ? size + 1 : size_t{1} << size;
        JointLaw made{by_count != 0, std::vector<uint64_t>(states), std::vector<double>(states)};
        std::iota(made.states.begin(), made.states.end(), uint64_t{0});
        // Analyses of one model share the callback, and may run on different threads.
        made.callback = [law, user, turn = std::make_shared<std::mutex>()](
                            double time, std::span<double> probabilities) {
          const std::lock_guard lock(*turn);
          return law(user, time, probabilities.data(),
                     static_cast<int32_t>(probabilities.size())) == 0;
        };
        return made;
      });
}

ftbdd_status ftbdd_model_add_group_load_sharing(ftbdd_model* model, const char* name,
                                                const ftbdd_id* members, int32_t member_count,
                                                const double* failure_rates, int32_t rate_count,
                                                double repair_rate, int32_t crews) {
  return add_group(model, name, members, member_count,
                   [&](size_t size, const std::string& subject) {
                     return load_sharing_law(array(failure_rates, rate_count, "failure_rates"),
                                             repair_by(crews, repair_rate), size, subject);
                   });
}

ftbdd_status ftbdd_model_add_group_shared_repair(ftbdd_model* model, const char* name,
                                                 const ftbdd_id* members, int32_t member_count,
                                                 double failure_rate, double repair_rate,
                                                 int32_t crews) {
  return add_group(
      model, name, members, member_count, [&](size_t size, const std::string& subject) {
        return shared_repair_law(failure_rate, repair_by(crews, repair_rate), size, subject);
      });
}

ftbdd_status ftbdd_model_add_group_standby(ftbdd_model* model, const char* name,
                                           const ftbdd_id* members, int32_t member_count,
                                           int32_t active, double failure_rate, double standby_rate,
                                           double repair_rate, int32_t crews) {
  return add_group(model, name, members, member_count,
                   [&](size_t size, const std::string& subject) {
                     return standby_law(failure_rate, standby_rate,
                                        static_cast<uint32_t>(not_negative(active, "active")),
                                        repair_by(crews, repair_rate), size, subject);
                   });
}
