#pragma once

// The search behind `clrip tune` (docs/tuning.md).

#include <functional>

#include "experiments/run/runner.hpp"
#include "experiments/spec/revisions.hpp"
#include "experiments/tune/tuning_spec.hpp"

namespace clrip {

/// `runs` counts the runs that the races used, those found in the store included. `failures` counts
/// those of them that failed.
struct TuningResult {
  Configuration winner;
  std::size_t runs = 0;
  std::size_t failures = 0;
  double spent = 0;  ///< Of the budget.
};

/// Iterated racing: races sampled configurations, then samples again round the survivors. Runs go
/// into `store`, and `log` gets a line after each round. Every decision rests on the seed and on
/// stored runs alone, so a rerun resumes, and the thread count changes no decision.
///
/// Returns nothing if interrupted. Throws InputError if no sampled values go together.
std::optional<TuningResult> tune(TuningSpec& spec, StoreWriter& store, Revisions& revisions,
                                 const RunOptions& options,
                                 const std::function<void(const std::string&)>& log);

}  // namespace clrip
