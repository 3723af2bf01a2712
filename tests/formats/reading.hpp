#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "formats/load.hpp"
#include "model/resolve.hpp"
#include "support/checks.hpp"

namespace ftbdd::test {

// The resolved model of these files' bytes, which are named "f", "f2", "f3".
Model model_of(const std::vector<std::string>& files);
inline Model model_of(const std::string& file) { return model_of(std::vector{file}); }
void check_refused(const std::string& file, const std::string& part,
                   ftbdd_status status = FTBDD_ERROR_INPUT);
bool mentions(const std::vector<std::string>& lines, const std::string& part);
// `text` with its first `from`, which must be there, replaced.
std::string replaced(std::string text, const std::string& from, const std::string& to);
inline std::string mef(const std::string& content) {
  return "<opsa-mef>" + content + "</opsa-mef>";
}
// The content of a file in tests/fuzz/seeds.
std::string sample(const std::string& name);

const Event& event_named(const Model& model, const std::string& name);
// "and(a, -b, ~g)": `-` is a negation and `~` a delete term. Only unnamed gates are opened.
std::string formula_text(const Model& model, Argument argument);
std::string gate_text(const Model& model, const std::string& name);
std::string expression_text(const Model& model, ExpressionId id);

using Values = std::map<std::string, double>;
using Failed = std::function<bool(const Event&)>;

// An evaluator that shares nothing with the solver. Gives the frequency, or 1, of each target that
// holds when these basic events are failed: the sequences ("initiator:sequence") if there are any,
// else the named gates.
Values outcomes(const Model& model, const Failed& failed);
// The mean of outcomes() over all states of the basic events.
Values brute_force(const Model& model);
void check_close(const Values& found, const Values& expected);

}  // namespace ftbdd::test
