#pragma once

#include <vector>

#include "analysis/figures/figure.hpp"
#include "analysis/inference/decision.hpp"
#include "analysis/inference/fronts.hpp"

// Each adds the figures of its kind that fit the study, which may be none.

namespace clrip {

/// For each table with published figures, ours with their spread beside those.
void add_published_figures(const Observations& observations, std::vector<Figure>& figures);

/// Cost along each factor, the budget's curve among them, and heat maps of a grid.
void add_factor_figures(const Observations& observations, std::vector<Figure>& figures);

void add_front_figure(const Front& front, std::vector<Figure>& figures);

/// Gap and runtime by size, and performance profiles.
void add_benchmark_figures(const Observations& observations, std::vector<Figure>& figures);

/// Convergence and route maps on the study's largest instance.
void add_run_figures(const Observations& observations, const Results& results,
                     std::vector<Figure>& figures);

/// The settings for short and long runs, cost against CPU time with its Pareto front, and parallel
/// coordinates for three factors or more.
void add_decision_figures(const Observations& observations, const Decision& decision,
                          std::vector<Figure>& figures);

/// The settings' mean ranks, with those marked that are not ruled out.
void add_rank_diagram(const Ranking& ranking, std::vector<Figure>& figures);

/// The share of runs that have reached a target gap by each time. A decision, if there is one, says
/// which of many settings to show.
void add_target_figure(const Observations& observations, const std::optional<Decision>& decision,
                       std::vector<Figure>& figures);

}  // namespace clrip
