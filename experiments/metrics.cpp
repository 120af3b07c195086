#include "experiments/metrics.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "engine/support/text.hpp"

namespace clrip {

std::optional<double> NamedFigure::value_in(const RunResult& result) const {
  const Metrics figures = result.is_ok() ? decode_metrics(result.*list.member) : Metrics();
  const auto found = figures.find(name);
  return found == figures.end() ? std::nullopt : std::optional(found->second);
}

std::optional<NamedFigure> figure_named_by(std::string_view value) {
  for (const FigureList& list : {metric_list, term_list}) {
    const std::string prefix = std::string(list.field) + '.';
    if (value.starts_with(prefix) && value != prefix)
      return NamedFigure{list, std::string(value.substr(prefix.size()))};
  }
  return std::nullopt;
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
