#pragma once

#include <functional>

#include "experiments/run/runner.hpp"
#include "experiments/tune/tuning_spec.hpp"

namespace clrip {

struct TuningResult {
  Configuration winner;
  std::size_t runs = 0;
  std::size_t failures = 0;
};

/// Iterated racing: races sampled configurations, then samples again round the survivors. Every
/// decision rests on the seed and on stored costs alone, so a rerun resumes, and the thread count
/// changes nothing. Empty where interrupted.
std::optional<TuningResult> tune(TuningSpec& spec, StoreWriter& store, const RunOptions& options,
                                 const std::function<void(const std::string&)>& log);

}  // namespace clrip
