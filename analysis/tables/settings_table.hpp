#pragma once

#include <span>

#include "analysis/tables/table.hpp"
#include "clrip/parameters.hpp"

namespace clrip {

/// Each setting's name, default, accepted values and meaning, for help and the docs.
Table settings_table(std::span<const SettingSpec> specs);

}  // namespace clrip
