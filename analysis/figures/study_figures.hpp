#pragma once

#include <vector>

#include "analysis/figures/figure.hpp"
#include "analysis/observations.hpp"

// Each adds the figures of its kind that fit the study, which may be none.

namespace clrip {

/// For each table with published figures, ours with their spread beside those.
void add_published_figures(const Observations& observations, std::vector<Figure>& figures);

/// Cost along each factor, the budget's curve among them, and heat maps of a grid.
void add_factor_figures(const Observations& observations, std::vector<Figure>& figures);

/// Gap and runtime by size, and performance profiles.
void add_benchmark_figures(const Observations& observations, std::vector<Figure>& figures);

/// Convergence and route maps on the study's largest instance.
void add_run_figures(const Observations& observations, const Results& results,
                     std::vector<Figure>& figures);

}  // namespace clrip
