#pragma once

#include <string>

#include "support/files.hpp"

namespace ftbdd {

// The JSON Schema of what write_json() makes of results.
std::string results_schema();

// Lays out a JSON document for reading.
void write_indented(std::string_view json, const Sink& sink);

}  // namespace ftbdd
