#pragma once

#include <fmt/format.h>

#include "clrip/parameters.hpp"
#include "engine/support/text.hpp"

namespace clrip {

/// The values of a key whose entries have names, such as `fleet`: the list of names under that key,
/// and what `values_of` gives for each entry under `fleet.NAME.`.
Settings::Values describe_entries(const std::string& key, const auto& entries,
                                  const auto& values_of) {
  Settings::Values values;
  std::vector<std::string> names;
  for (const auto& entry : entries) {
    names.push_back(entry.name);
    for (const auto& [own_key, value] : values_of(entry))
      values[fmt::format("{}.{}.{}", key, entry.name, own_key)] = value;
  }
  values[key] = names.empty() ? Value{} : join(names, ", ");
  return values;
}

}  // namespace clrip
