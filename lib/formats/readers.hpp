#pragma once

#include "formats/load.hpp"
#include "formats/source.hpp"
#include "support/json.hpp"

// One reader per format. load.hpp chooses among them.
namespace ftbdd {

// `is_file`: the source's name is a path, from which includes are found.
void read_mef(Model& model, Source source, bool is_file, const LoadOptions& options, Meter& meter);

void read_saphsolve(Model& model, uint32_t file, const Json& root, Meter& meter);
void read_dependent_groups(Model& model, uint32_t file, const Json& root, Meter& meter);

bool looks_like_ftap(std::string_view text);
void read_ftap(Model& model, const Source& source, Meter& meter);

bool looks_like_cut_set_list(std::string_view text);
void read_cut_set_list(Model& model, const Source& source, Meter& meter);

}  // namespace ftbdd
