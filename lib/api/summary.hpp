#pragma once

#include "api/listing.hpp"
#include "model/model.hpp"

namespace ftbdd::api {

// An FTBDD_EVENT_KIND_.
int32_t kind_of(const Event& event);

// The FTBDD_MODEL_, FTBDD_DEFINITION_ and FTBDD_TOP_GATE_ fields of a resolved model, and `notes`.
std::unique_ptr<ftbdd_listing> summary_of(const Model& model, std::span<const std::string> notes);

}  // namespace ftbdd::api
