#pragma once

// The figures of a run that have names of the user's own: a solver's metrics, and the amounts of
// the model's terms.

#include <optional>
#include <string>
#include <string_view>

#include "clrip/solve.hpp"
#include "experiments/run_fields.hpp"

namespace clrip {

/// A field that holds such figures. A column or a claim names the metric `moves` as
/// `metrics.moves`.
struct FigureList {
  std::string_view field;
  std::string RunResult::*member;
};

inline constexpr FigureList metric_list{"metrics", &RunResult::metrics};
inline constexpr FigureList term_list{"terms", &RunResult::terms};

struct NamedFigure {
  FigureList list;
  std::string name;

  /// Empty where the run failed, or lacks it.
  [[nodiscard]] std::optional<double> value_in(const RunResult& result) const;
};

/// What a value such as `metrics.moves` or `terms.carbon` names; empty for any other value.
std::optional<NamedFigure> figure_named_by(std::string_view value);

/// A JSON object of the finite ones, or the empty text where there are none.
std::string encode_metrics(const Metrics& metrics);
Metrics decode_metrics(const std::string& json);

}  // namespace clrip
