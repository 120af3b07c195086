#pragma once

#include <filesystem>
#include <string>

#include "clrip/instance.hpp"
#include "engine/files/node.hpp"

namespace clrip {

/// These two do not ask whether the instance is feasible, since a spec may yet change its model.
Instance load_instance(const std::filesystem::path& file);
Instance instance_from(const Node& document);

/// YAML that reads back as the same instance, bit for bit. A nameless instance gets no name line.
std::string instance_to_yaml(const Instance& instance);

}  // namespace clrip
