#pragma once

#include "api/handle.hpp"
#include "ftbdd/settings.h"
#include "host/settings_reader.hpp"

struct ftbdd_settings : ftbdd::api::HandleOf<ftbdd::api::Kind::kSettings> {
  ftbdd::SettingsReader reader;
};
