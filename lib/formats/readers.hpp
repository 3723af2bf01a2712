#pragma once

#include "formats/load.hpp"
#include "formats/source.hpp"
#include "support/json.hpp"

// Each format has a sniffer and a reader. The table in load.cpp chooses among them.
namespace ftbdd {

// A file or buffer on its way into a model.
struct Loading {
  Model& model;
  Meter& meter;
  const LoadOptions& options;
  Source source;
  size_t size;   // of the text
  bool is_file;  // the source's name is then a path, from which other files are found
  // Several formats are JSON, so that is parsed once, and then takes the place of the text.
  std::optional<Json> json{};

  std::string_view text() const { return trim(source.text); }
  bool has_json_member(std::string_view key) const {
    return json && json->kind() == Json::Kind::kObject && json->find(key);
  }
};

bool looks_like_mef(const Loading& file);
void read_mef(Loading& file);

bool looks_like_saphsolve(const Loading& file);
void read_saphsolve(Loading& file);

bool looks_like_dependent_groups(const Loading& file);
void read_dependent_groups(Loading& file);

bool looks_like_overlay(const Loading& file);
void read_overlay(Loading& file);

bool looks_like_mard(const Loading& file);
void read_mard(Loading& file);

bool looks_like_ftap(const Loading& file);
void read_ftap(Loading& file);

bool looks_like_cut_set_list(const Loading& file);
void read_cut_set_list(Loading& file);

}  // namespace ftbdd
