#include "engine/model/fleet.hpp"

#include <algorithm>

namespace clrip {

std::vector<Model> vehicle_models(const Model& model) {
  if (model.fleet.empty()) return {model};
  Model plain = model;
  plain.fleet.clear();
  std::vector<Model> models(model.fleet.size(), plain);
  for (std::size_t type = 0; type < models.size(); ++type) {
    for (const VehicleKey& key : vehicle_keys)
      models[type].*key.of_model = (model.fleet[type].*key.of_type).value_or(model.*key.of_model);
    for (const auto& [name, value] : model.fleet[type].numbers)
      models[type].constants[name] = value;
  }
  return models;
}

bool limits_length(const Model& model) {
  return std::ranges::any_of(vehicle_models(model),
                             [](const Model& own) { return own.max_route_length < unlimited; });
}

}  // namespace clrip
