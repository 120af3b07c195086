#pragma once

// A solver's own figures, as a run stores them and as a spec names them.

#include <optional>
#include <string>
#include <string_view>

#include "clrip/solve.hpp"

namespace clrip {

/// A column or a claim names the metric `moves` as `metrics.moves`.
inline constexpr std::string_view metric_prefix = "metrics.";

/// The metric that a value such as `metrics.moves` names; empty for any other value.
std::optional<std::string> metric_named_by(std::string_view value);

/// A JSON object of the finite ones, or the empty text where there are none.
std::string encode_metrics(const Metrics& metrics);
Metrics decode_metrics(const std::string& json);

}  // namespace clrip
