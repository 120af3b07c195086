#include "experiments/metrics.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "engine/support/text.hpp"

namespace clrip {

std::optional<std::string> metric_named_by(std::string_view value) {
  if (!value.starts_with(metric_prefix) || value == metric_prefix) return std::nullopt;
  return std::string(value.substr(metric_prefix.size()));
}

std::string encode_metrics(const Metrics& metrics) {
  nlohmann::json object;
  for (const auto& [name, value] : metrics) {
    if (std::isfinite(value)) object[as_utf8(name)] = value;
  }
  return object.empty() ? "" : object.dump();
}

Metrics decode_metrics(const std::string& json) {
  return json.empty() ? Metrics() : nlohmann::json::parse(json).get<Metrics>();
}

}  // namespace clrip
