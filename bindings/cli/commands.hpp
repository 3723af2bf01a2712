#pragma once

#include "arguments.hpp"
#include "handles.hpp"

// Each throws a Failure, after a limit too, once it has written what there is to write.
namespace cli {

void analyze(const Request& request);
void what_if(const Request& request);
void pairs(const Request& request);
void check(const Request& request);
void convert(const Request& request);
void dot(const Request& request);
void plugins(const Request& request);
void settings(const Request& request);
void schema(const Request& request);
void self_test(const Request& request);

// The model and the settings of a run, for a worker.
Analysis analysis_for(const Request& request);

}  // namespace cli
