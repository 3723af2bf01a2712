// The values that the host puts in place of the model's own, and reading either back.
#include "api/analysis.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

ftbdd_status ftbdd_analysis_set_probability(ftbdd_analysis* analysis, const char* event,
                                            double probability) {
  return call(analysis, [&] {
    analysis->analysis.set_probability(required_text(event, "event"), probability);
  });
}

ftbdd_status ftbdd_analysis_get_probability(ftbdd_analysis* analysis, const char* event,
                                            double* probability) {
  return call(analysis, [&] {
    required(probability, "probability") =
        analysis->analysis.probability(required_text(event, "event"));
  });
}

ftbdd_status ftbdd_analysis_reset_probability(ftbdd_analysis* analysis, const char* event) {
  return call(analysis,
              [&] { analysis->analysis.reset_probability(required_text(event, "event")); });
}

ftbdd_status ftbdd_analysis_set_flag(ftbdd_analysis* analysis, const char* event, int32_t state) {
  return call(analysis,
              [&] { analysis->analysis.set_flag(required_text(event, "event"), state != 0); });
}

ftbdd_status ftbdd_analysis_reset_flag(ftbdd_analysis* analysis, const char* event) {
  return call(analysis, [&] { analysis->analysis.reset_flag(required_text(event, "event")); });
}

ftbdd_status ftbdd_analysis_set_parameter(ftbdd_analysis* analysis, const char* parameter,
                                          double value) {
  return call(analysis, [&] {
    analysis->analysis.set_parameter(required_text(parameter, "parameter"), value);
  });
}

ftbdd_status ftbdd_analysis_get_parameter(ftbdd_analysis* analysis, const char* parameter,
                                          double* value) {
  return call(analysis, [&] {
    required(value, "value") = analysis->analysis.parameter(required_text(parameter, "parameter"));
  });
}

ftbdd_status ftbdd_analysis_reset_parameter(ftbdd_analysis* analysis, const char* parameter) {
  return call(analysis,
              [&] { analysis->analysis.reset_parameter(required_text(parameter, "parameter")); });
}

ftbdd_status ftbdd_analysis_reset(ftbdd_analysis* analysis) {
  return call(analysis, [&] { analysis->analysis.reset_overrides(); });
}
